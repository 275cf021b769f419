#include "gui/canvas/canvas_view.h"

#include "gui/canvas/diagram_scene.h"
#include "gui/canvas/grid.h"

#include <QLabel>
#include <QLineEdit>
#include <QPointer>
#include <QScrollBar>
#include <QShortcut>
#include <QWheelEvent>

namespace weir::gui {
namespace {

constexpr double leastZoom = 0.02;
constexpr double mostZoom = 8;
constexpr double mostFittedZoom = 1.5;
/// The canvas has no edge that a user would meet.
constexpr double canvasRadius = 1e6;
constexpr int hintMilliseconds = 5000;

} // namespace

CanvasView::CanvasView(QWidget* parent) : QGraphicsView(parent), hint_(new QLabel(this)) {
    setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    setDragMode(RubberBandDrag);
    setTransformationAnchor(NoAnchor);
    setResizeAnchor(AnchorViewCenter);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setSceneRect(centredBox({2 * canvasRadius, 2 * canvasRadius}));
    viewport()->setMouseTracking(true);
    hint_->setObjectName("hint");
    hint_->setProperty("role", "toast");
    hint_->setTextFormat(Qt::PlainText);
    hint_->setAttribute(Qt::WA_TransparentForMouseEvents);
    hint_->hide();
    hintTimer_.setSingleShot(true);
    connect(&hintTimer_, &QTimer::timeout, hint_, &QWidget::hide);
}

void CanvasView::setDiagram(DiagramScene* scene) {
    setScene(scene);
    if (scene != nullptr) {
        connect(scene, &DiagramScene::hinted, this, &CanvasView::showHint);
    }
    hint_->hide();
    fit();
}

DiagramScene* CanvasView::diagram() const {
    return qobject_cast<DiagramScene*>(scene());
}

void CanvasView::fit() {
    keepsFitting_ = true;
    const QRectF all = scene() != nullptr ? scene()->itemsBoundingRect() : QRectF();
    const QSizeF room = QSizeF(viewport()->size() - QSize(16, 16)).expandedTo({1, 1});
    const double scale = all.isEmpty() ? 1
                                       : std::clamp(std::min(room.width() / all.width(), room.height() / all.height()),
                                                    leastZoom, mostFittedZoom);
    setTransform(QTransform::fromScale(scale, scale));
    centerOn(all.isEmpty() ? QPointF(room.width() / 2, room.height() / 2) : all.center());
}

void CanvasView::zoomBy(double factor) {
    zoomAt(viewport()->rect().center(), factor);
}

void CanvasView::zoomAt(QPoint pointer, double factor) {
    const QPointF fixed = mapToScene(pointer);
    const double scale = std::clamp(zoom() * factor, leastZoom, mostZoom);
    setTransform(QTransform::fromScale(scale, scale));
    scrollBy(pointer - mapFromScene(fixed));
}

void CanvasView::scrollBy(QPoint pixels) {
    keepsFitting_ = false;
    horizontalScrollBar()->setValue(horizontalScrollBar()->value() - pixels.x());
    verticalScrollBar()->setValue(verticalScrollBar()->value() - pixels.y());
}

QPointF CanvasView::insertionPoint() const {
    const QPoint pointer = viewport()->mapFromGlobal(QCursor::pos());
    return snapped(mapToScene(viewport()->rect().contains(pointer) ? pointer : viewport()->rect().center()));
}

void CanvasView::showHint(const QString& text) {
    hint_->setText(text);
    hint_->setWordWrap(false);
    hint_->ensurePolished();
    const int wanted = std::min(hint_->sizeHint().width() + 2, width() - 32);
    hint_->setWordWrap(true);
    hint_->resize(wanted, hint_->heightForWidth(wanted));
    hint_->move((width() - wanted) / 2, height() - hint_->height() - 16);
    hint_->setVisible(!text.isEmpty());
    hintTimer_.start(hintMilliseconds);
}

void CanvasView::editInPlace(QPointF centre, const QString& text, const std::function<void(const QString&)>& accept) {
    askInPlace(centre, text, [text, accept](const QString& typed) {
        if (typed != text) {
            accept(typed);
        }
    });
}

void CanvasView::askInPlace(QPointF centre, const QString& proposal,
                            const std::function<void(const QString&)>& accept) {
    auto* editor = new QLineEdit(proposal, this);
    editor->setAlignment(Qt::AlignCenter);
    editor->resize(std::max(120, editor->fontMetrics().horizontalAdvance(proposal) + 40), editor->sizeHint().height());
    editor->move(mapFromScene(centre) - editor->rect().center());
    const auto finish = [this, editor, accept, shown = QPointer(scene())](bool isAccepted) {
        editor->disconnect(this);
        if (editor->hasFocus()) {
            setFocus();
        }
        editor->hide();
        editor->deleteLater();
        if (const QString typed = editor->text().trimmed(); isAccepted && shown && !typed.isEmpty()) {
            accept(typed);
        }
    };
    // Queued, so that the editor still has the focus when its Return key reaches the canvas.
    connect(
        editor, &QLineEdit::editingFinished, this,
        [editor, finish] {
            if (editor->isVisible()) {
                finish(true);
            }
        },
        Qt::QueuedConnection);
    new QShortcut(
        QKeySequence::Cancel, editor, editor, [finish] { finish(false); }, Qt::WidgetShortcut);
    editor->selectAll();
    editor->show();
    editor->setFocus();
}

void CanvasView::drawBackground(QPainter* painter, const QRectF& area) {
    const Theme& theme = Theme::of(scene()->palette());
    painter->fillRect(grown(area, 2 / zoom()), theme.paper);
    double step = 2 * gridStep;
    while (step * zoom() < 13) {
        step *= 2;
    }
    QPolygonF dots;
    const auto first = [&](double edge) { return static_cast<int>(std::floor(edge / step)); };
    for (int column = first(area.left()); column <= first(area.right()) + 1; ++column) {
        for (int row = first(area.top()); row <= first(area.bottom()) + 1; ++row) {
            dots << QPointF(column, row) * step;
        }
    }
    QPen pen(theme.grid, devicePixelRatioF() > 1.5 ? 3 : 1);
    pen.setCosmetic(true);
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing, false);
    painter->setPen(pen);
    painter->drawPoints(dots);
    painter->restore();
}

void CanvasView::drawForeground(QPainter* painter, const QRectF& /*area*/) {
    if (diagram() != nullptr) {
        diagram()->paintOverlay(*painter);
    }
    if (const QString hint = diagram() != nullptr ? diagram()->emptyHint() : QString(); !hint.isEmpty()) {
        painter->save();
        painter->resetTransform();
        painter->setFont(font());
        painter->setPen(Theme::of(scene()->palette()).muted);
        painter->drawText(viewport()->rect().adjusted(24, 0, -24, 0), Qt::AlignCenter | Qt::TextWordWrap, hint);
        painter->restore();
    }
}

void CanvasView::resizeEvent(QResizeEvent* event) {
    QGraphicsView::resizeEvent(event);
    if (keepsFitting_) {
        fit();
    }
}

void CanvasView::wheelEvent(QWheelEvent* event) {
    const QPoint turn = event->angleDelta();
    if (event->modifiers().testFlag(Qt::ShiftModifier) || std::abs(turn.x()) > std::abs(turn.y())) {
        scrollBy({(turn.x() + turn.y()) / 2, 0});
    } else {
        zoomAt(event->position().toPoint(), std::pow(1.15, turn.y() / 120.0));
    }
    viewport()->update();
}

void CanvasView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::MiddleButton || isSpaceHeld_) {
        panFrom_ = event->pos();
        viewport()->setCursor(Qt::ClosedHandCursor);
    } else {
        QGraphicsView::mousePressEvent(event);
    }
}

void CanvasView::mouseMoveEvent(QMouseEvent* event) {
    if (panFrom_) {
        scrollBy(event->pos() - *std::exchange(panFrom_, event->pos()));
        viewport()->update();
    } else {
        QGraphicsView::mouseMoveEvent(event);
    }
}

void CanvasView::mouseReleaseEvent(QMouseEvent* event) {
    if (std::exchange(panFrom_, std::nullopt)) {
        holdSpace(isSpaceHeld_);
    } else {
        QGraphicsView::mouseReleaseEvent(event);
    }
}

void CanvasView::dropEvent(QDropEvent* event) {
    keepsFitting_ = false;
    QGraphicsView::dropEvent(event);
    setFocus();
}

void CanvasView::keyPressEvent(QKeyEvent* event) {
    if (const QWidget* focused = focusWidget(); focused != nullptr && focused != this && focused->isVisible()) {
        return; // The key comes from an editor that lies on the canvas.
    }
    const QString text = event->text();
    if (event->key() == Qt::Key_Space) {
        holdSpace(true);
    } else if (!text.isEmpty() && text.front().isLetter() &&
               !event->modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier)) {
        emit typed(text);
    } else {
        QGraphicsView::keyPressEvent(event);
    }
}

void CanvasView::keyReleaseEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Space && !event->isAutoRepeat()) {
        holdSpace(false);
    }
}

void CanvasView::focusOutEvent(QFocusEvent* event) {
    holdSpace(false);
    QGraphicsView::focusOutEvent(event);
}

void CanvasView::holdSpace(bool isHeld) {
    isSpaceHeld_ = isHeld;
    viewport()->setCursor(isHeld ? Qt::OpenHandCursor : Qt::ArrowCursor);
}

} // namespace weir::gui
