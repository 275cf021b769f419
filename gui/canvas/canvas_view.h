// Looks at a diagram: the grid, zoom at the pointer, pan, fit, and the rubber band.
#pragma once

#include <QGraphicsView>
#include <QTimer>

#include <functional>

class QLabel;

namespace weir::gui {

class DiagramScene;

class CanvasView : public QGraphicsView {
    Q_OBJECT

public:
    explicit CanvasView(QWidget* parent = nullptr);

    /// Shows all of it. The scene may be null.
    void setDiagram(DiagramScene* scene);
    DiagramScene* diagram() const;

    /// Shows the whole diagram, and goes on doing so as the view is resized, until the user takes over.
    void fit();
    void zoomBy(double factor);
    double zoom() const { return transform().m11(); }
    /// Where something new belongs: under the pointer if that is here, else in the middle.
    QPointF insertionPoint() const;

    /// For a few seconds, at the foot of the view. Empty takes it away.
    void showHint(const QString& text);
    /// Lets the user type over a place of the diagram. `accept` gets the text if it was changed.
    void editInPlace(QPointF centre, const QString& text, const std::function<void(const QString&)>& accept);
    /// Likewise, but Enter accepts the proposal as it is too.
    void askInPlace(QPointF centre, const QString& proposal, const std::function<void(const QString&)>& accept);

signals:
    /// A letter that the scene had no use for.
    void typed(const QString& text);

protected:
    void drawBackground(QPainter* painter, const QRectF& area) override;
    void drawForeground(QPainter* painter, const QRectF& area) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void keyReleaseEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    void zoomAt(QPoint pointer, double factor);
    void scrollBy(QPoint pixels);
    void holdSpace(bool isHeld);

    QLabel* hint_;
    QTimer hintTimer_;
    bool keepsFitting_ = true;
    bool isSpaceHeld_ = false;
    std::optional<QPoint> panFrom_;
};

} // namespace weir::gui
