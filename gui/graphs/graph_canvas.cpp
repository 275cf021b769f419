#include "gui/graphs/graph_canvas.h"

#include "core/base/diagnostic.h"
#include "gui/canvas/grid.h"
#include "gui/canvas/picture_export.h"
#include "gui/style/theme.h"

#include <QApplication>
#include <QContextMenuEvent>

namespace weir::gui {
namespace {

constexpr double leastReadableZoom = 0.7;
constexpr double readableZoom = 0.9;
constexpr double mostFirstZoom = 1.15;

/// The middle of a window of this length that lies within the picture if it can, and else near `start`.
double middleFor(double start, double first, double last, double length) {
    return last - first <= length ? (first + last) / 2 : std::clamp(start, first + length / 2, last - length / 2);
}

} // namespace

GraphCanvas::GraphCanvas() {
    setScene(new QGraphicsScene(this));
    scene()->setItemIndexMethod(QGraphicsScene::NoIndex);
    setDragMode(ScrollHandDrag);
    viewport()->setCursor(Qt::ArrowCursor);
}

void GraphCanvas::showReadably(QPointF start) {
    fit();
    if (zoom() > mostFirstZoom) {
        zoomBy(mostFirstZoom / zoom());
    } else if (zoom() < leastReadableZoom) {
        zoomBy(readableZoom / zoom());
        const QRectF all = grown(scene()->itemsBoundingRect(), 8);
        const QSizeF seen = QSizeF(viewport()->size()) / zoom();
        centerOn(middleFor(start.x(), all.left(), all.right(), seen.width()),
                 middleFor(start.y(), all.top(), all.bottom(), seen.height()));
    }
}

void GraphCanvas::follow(QPointF before, QPointF after) {
    if (before != after) {
        zoomBy(1);
        centerOn(mapToScene(viewport()->rect()).boundingRect().center() + after - before);
    }
}

void GraphCanvas::setEmptyHint(const QString& hint) {
    emptyHint_ = hint;
    viewport()->update();
}

void GraphCanvas::savePicture(const QString& path) const {
    if (scene()->items().empty()) {
        throw Error(Place(path.toStdString()), "the view has nothing to save yet");
    }
    exportPicture(*scene(), path);
}

void GraphCanvas::drawBackground(QPainter* painter, const QRectF& area) {
    painter->fillRect(grown(area, 2 / zoom()), Theme::of(scene()->palette()).paper);
}

void GraphCanvas::drawForeground(QPainter* painter, const QRectF& /*area*/) {
    if (!emptyHint_.isEmpty() && scene()->items().empty()) {
        painter->save();
        painter->resetTransform();
        painter->setPen(Theme::of(scene()->palette()).muted);
        painter->drawText(viewport()->rect(), Qt::AlignCenter | Qt::TextWordWrap, emptyHint_);
        painter->restore();
    }
}

void GraphCanvas::mousePressEvent(QMouseEvent* event) {
    pressedAt_ = event->button() == Qt::LeftButton ? std::optional(event->pos()) : std::nullopt;
    CanvasView::mousePressEvent(event);
}

void GraphCanvas::mouseReleaseEvent(QMouseEvent* event) {
    CanvasView::mouseReleaseEvent(event);
    viewport()->setCursor(Qt::ArrowCursor);
    if (const std::optional<QPoint> from = std::exchange(pressedAt_, std::nullopt)) {
        if ((event->pos() - *from).manhattanLength() < QApplication::startDragDistance()) {
            emit clicked(mapToScene(*from));
        } else {
            zoomBy(1); // The user has taken over, so a resize no longer fits the picture.
        }
    }
}

void GraphCanvas::mouseDoubleClickEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        emit doubleClicked(mapToScene(event->pos()));
    }
}

void GraphCanvas::contextMenuEvent(QContextMenuEvent* event) {
    emit menuRequested(mapToScene(event->pos()), event->globalPos());
}

} // namespace weir::gui
