// All levels of a hierarchy on one canvas, with an overview map. It keeps a camera of its own, because a few levels
// down the zoom is beyond what a QGraphicsView can scroll.
#pragma once

#include "core/relations/link_distance.h"
#include "gui/graphs/explorer_level.h"

#include <QVariantAnimation>
#include <QWidget>

namespace weir::gui {

class ExplorerCanvas : public QWidget {
    Q_OBJECT

public:
    ExplorerCanvas(Session& session, SymbolCache& symbols, RunControl& run);

    /// The camera and the fisheye stay as they are.
    void display(const Subject& subject);
    /// Nothing takes the highlighting away.
    void setDistances(std::optional<relations::LinkNetwork::Distances> distances);
    const std::optional<relations::LinkNetwork::Distances>& distances() const { return distances_; }
    /// What is seen now, without the map.
    void savePicture(const QString& path);

    // Places are in the widget's coordinates.

    /// To the deepest node that is seen there. Empty if there is none.
    Trail trailAt(QPointF point) const;
    /// Null if there is no such node. The empty trail gives the whole diagram.
    QRectF frameOf(std::span<const NamePath> trail) const;
    QRectF overview() const;

    void zoomAt(QPointF point, double factor);
    /// At once, and again after each resize until the user takes over.
    void fit();
    // These glide there.
    /// Fills the window with a node, or with the whole.
    void zoomTo(std::span<const NamePath> trail);
    /// The factor by which `zoomTo` would zoom.
    double zoomFor(std::span<const NamePath> trail) const;
    /// Brings all of a node into view with its inside open, and moves as little as that allows.
    void focusOn(std::span<const NamePath> trail);
    void setFisheye(const Trail& trail);
    const Trail& fisheye() const { return fisheye_; }
    bool isGliding() const { return glide_.state() == QAbstractAnimation::Running; }

signals:
    void clicked(const weir::gui::Trail& trail, Qt::KeyboardModifiers modifiers);
    void menuRequested(const weir::gui::Trail& trail, const QPoint& onScreen);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    struct Camera {
        QPointF centre; ///< On the top level.
        double zoom = 1;
    };

    /// A node, or with none the top level itself.
    struct Spot {
        ExplorerLevel* level = nullptr;
        const NodeItem* node = nullptr;
        QTransform placement; ///< From the level to the widget.
    };

    enum class Drag { None, Undecided, Pan, Overview };

    QTransform placement() const;
    /// Its level is null if there is no such node.
    Spot spotOf(std::span<const NamePath> trail) const;
    Camera cameraForAll() const;
    void moveTo(const Camera& camera);
    void glideTo(const Camera& camera, const Trail& fisheye);
    void paintHierarchy(QPainter& painter, const Theme& theme);
    void paintOverview(QPainter& painter, const Theme& theme);
    /// With everything in view, the map would only cover some of it.
    bool showsOverview() const;
    QTransform overviewPlacement() const;

    Session& session_;
    SymbolCache& symbols_;
    RunControl& run_;
    std::unique_ptr<ExplorerLevel> top_;
    Camera camera_;
    bool keepsFitting_ = true;
    Trail fisheye_;
    std::optional<relations::LinkNetwork::Distances> distances_;
    QVariantAnimation glide_;
    QPixmap map_; ///< Null if it is out of date.
    Drag drag_ = Drag::None;
    QPointF pointer_;
};

} // namespace weir::gui
