// Shows a symbol large, and lets the user draw on it, move its shapes, and slide its terminals along its edge.
#pragma once

#include "core/model/geometry.h"
#include "gui/definition/drawing.h"
#include "gui/symbol/symbol.h"

#include <QWidget>

namespace weir::gui {

class DrawingBoard : public QWidget {
    Q_OBJECT

public:
    DrawingBoard();

    /// `symbol` gives the pins, and with no `svg` also what is shown until something is drawn.
    void display(const QString& svg, SymbolPtr symbol);
    const Drawing& drawing() const { return drawing_; }
    std::optional<std::size_t> selection() const { return selection_; }
    /// Nothing selects and moves.
    void setTool(std::optional<ShapeKind> tool);
    /// The value that every variable is given, to see how the symbol follows.
    void setTrial(double value);
    /// Where a place of the drawing is in the widget.
    QTransform view() const;

signals:
    void drawn(const QString& svg);
    void pinMoved(weir::Name pin, const weir::model::Placement& placement);
    void selected();
    void toolUsed();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// What the button went down on.
    struct Hold {
        QPointF from;
        std::optional<qsizetype> grip;
        std::optional<std::size_t> pin;
    };

    QPointF placeOf(const QMouseEvent& event) const;
    QPointF pinPoint(const Pin& pin) const;
    Hold grab(QPointF point);
    /// Shows the drawing as `change` leaves it, and changes nothing yet.
    void preview(const std::function<void(Drawing&)>& change);
    void commit();
    void finishShape();
    void select(std::optional<std::size_t> shape);
    void paintSymbol(QPainter& painter, const Theme& theme) const;
    void paintMarks(QPainter& painter, const Theme& theme) const;

    QString svg_;
    Drawing drawing_;
    ArtworkPtr artwork_;
    std::vector<QRectF> bounds_;
    SymbolPtr symbol_;
    std::optional<ShapeKind> tool_;
    std::optional<std::size_t> selection_;
    std::optional<Hold> hold_;
    QPolygonF points_; ///< Of the shape that is being drawn.
    QPointF pointer_;
    double trial_ = 0;
};

} // namespace weir::gui
