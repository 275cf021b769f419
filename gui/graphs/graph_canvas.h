// A canvas for a picture that is looked at and not edited: dragging pans it, and a click is only reported.
#pragma once

#include "gui/canvas/canvas_view.h"

namespace weir::gui {

class GraphCanvas : public CanvasView {
    Q_OBJECT

public:
    /// It has a scene of its own.
    GraphCanvas();

    /// Fits the picture, unless that would make it too small to read. Then it shows the part around `start`.
    void showReadably(QPointF start);
    /// After the picture was made afresh: what was at `before` is now at `after`, and stays where it is on the screen.
    void follow(QPointF before, QPointF after);
    /// Shown in the middle while the scene is empty.
    void setEmptyHint(const QString& hint);
    /// All of the scene. Throws an `Error` if it is empty, or nothing is saved.
    void savePicture(const QString& path) const;

signals:
    // The scene may be emptied in answer to these.
    void clicked(QPointF point);
    void doubleClicked(QPointF point);
    void menuRequested(QPointF point, const QPoint& onScreen);

protected:
    void drawBackground(QPainter* painter, const QRectF& area) override;
    void drawForeground(QPainter* painter, const QRectF& area) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    QString emptyHint_;
    std::optional<QPoint> pressedAt_;
};

} // namespace weir::gui
