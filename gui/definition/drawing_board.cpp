#include "gui/definition/drawing_board.h"

#include "core/model/border.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/border_item.h"
#include "gui/style/wording.h"
#include "gui/symbol/part_values.h"
#include "gui/symbol/svg_artwork.h"

#include <QMouseEvent>
#include <QPainter>

namespace weir::gui {
namespace {

constexpr double step = gridStep / 2;
constexpr double reachPixels = 7;

QPointF onGrid(QPointF point) {
    return snapped(point * 2) / 2;
}

} // namespace

DrawingBoard::DrawingBoard() : drawing_({}) {
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setMinimumSize(120, 120);
}

void DrawingBoard::display(const QString& svg, SymbolPtr symbol) {
    svg_ = svg;
    symbol_ = std::move(symbol);
    hold_.reset();
    points_.clear();
    preview([](Drawing&) {});
    if (selection_ >= bounds_.size()) {
        selection_.reset();
    }
}

void DrawingBoard::setTool(std::optional<ShapeKind> tool) {
    tool_ = tool;
    points_.clear();
    setCursor(tool ? Qt::CrossCursor : Qt::ArrowCursor);
    preview([](Drawing&) {});
}

void DrawingBoard::setTrial(double value) {
    trial_ = value;
    update();
}

QTransform DrawingBoard::view() const {
    const QRectF frame = drawing_.frame();
    const double scale =
        std::clamp(std::min((width() - 140) / frame.width(), (height() - 70) / frame.height()), 0.2, 4.0);
    return QTransform::fromTranslate(width() / 2.0, height() / 2.0)
        .scale(scale, scale)
        .translate(-frame.center().x(), -frame.center().y());
}

QPointF DrawingBoard::placeOf(const QMouseEvent& event) const {
    return view().inverted().map(event.position());
}

/// Before anything is drawn the pins are those of a box of another size, so they are put where they will be.
QPointF DrawingBoard::pinPoint(const Pin& pin) const {
    const QRectF own = symbol_->artwork->frame();
    const QRectF frame = drawing_.frame();
    const QPointF offset = pin.anchor.point - own.center();
    return frame.center() +
           QPointF(offset.x() * frame.width() / own.width(), offset.y() * frame.height() / own.height());
}

void DrawingBoard::preview(const std::function<void(Drawing&)>& change) {
    drawing_ = Drawing(svg_);
    change(drawing_);
    bounds_ = drawing_.bounds();
    artwork_ = bounds_.empty() ? nullptr : svgArtwork(drawing_.text().toUtf8());
    update();
}

void DrawingBoard::commit() {
    if (const QString text = drawing_.text(); text != Drawing(svg_).text()) {
        emit drawn(text);
    }
    // If the edit was refused, this shows the symbol as it still is.
    display(QString(svg_), symbol_);
    emit selected();
}

void DrawingBoard::finishShape() {
    const QRectF box = points_.boundingRect();
    const bool isWhole = tool_ == ShapeKind::Text ? true
                         : tool_ == ShapeKind::Line
                             ? !box.isNull()
                             : !box.isEmpty() && (tool_ != ShapeKind::Polygon || points_.size() > 2);
    preview([&](Drawing& drawing) { isWhole ? drawing.add(*tool_, points_) : void(); });
    if (isWhole) {
        selection_ = bounds_.size() - 1;
    }
    commit();
    if (isWhole) {
        emit toolUsed();
    }
}

void DrawingBoard::select(std::optional<std::size_t> shape) {
    selection_ = shape;
    update();
    emit selected();
}

DrawingBoard::Hold DrawingBoard::grab(QPointF point) {
    const double reach = reachPixels / view().m11();
    const QPolygonF grips = selection_ ? drawing_.grips(*selection_) : QPolygonF();
    for (qsizetype grip = 0; grip < grips.size(); ++grip) {
        if (QLineF(grips[grip], point).length() <= reach) {
            return {point, grip};
        }
    }
    for (std::size_t pin = 0; pin < symbol_->pins.size(); ++pin) {
        if (QLineF(pinPoint(symbol_->pins[pin]), point).length() <= 1.5 * reach) {
            return {point, std::nullopt, pin};
        }
    }
    // The smallest of those under the pointer, since a large shape may be no more than an outline around it.
    std::optional<std::size_t> chosen;
    const auto areaOf = [&](std::size_t shape) { return (bounds_[shape].width() + 1) * (bounds_[shape].height() + 1); };
    for (std::size_t shape = 0; shape < bounds_.size(); ++shape) {
        if (grown(bounds_[shape], reach / 2).contains(point) && (!chosen || areaOf(shape) <= areaOf(*chosen))) {
            chosen = shape;
        }
    }
    select(chosen);
    return {point};
}

void DrawingBoard::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton) {
        return;
    }
    pointer_ = placeOf(*event);
    if (!tool_) {
        hold_ = grab(pointer_);
    } else if (tool_ == ShapeKind::Polygon && points_.size() > 2 && points_.front() == onGrid(pointer_)) {
        finishShape();
    } else if (points_.empty() || points_.back() != onGrid(pointer_)) {
        points_ << onGrid(pointer_);
    }
}

void DrawingBoard::mouseMoveEvent(QMouseEvent* event) {
    pointer_ = placeOf(*event);
    if (tool_ && tool_ != ShapeKind::Text && !points_.empty()) {
        preview([&](Drawing& drawing) { drawing.add(*tool_, QPolygonF(points_) << onGrid(pointer_)); });
    } else if (hold_ && hold_->pin) {
        update();
    } else if (hold_ && hold_->grip) {
        preview([&](Drawing& drawing) {
            QPolygonF grips = drawing.grips(*selection_);
            grips[*hold_->grip] = onGrid(pointer_);
            drawing.setGrips(*selection_, grips);
        });
    } else if (const QPointF shift = hold_ ? onGrid(pointer_ - hold_->from) : QPointF(); hold_ && selection_) {
        preview([&](Drawing& drawing) { shift.isNull() ? void() : drawing.move(*selection_, shift); });
    }
}

void DrawingBoard::mouseReleaseEvent(QMouseEvent* event) {
    const std::optional<Hold> hold = std::exchange(hold_, std::nullopt);
    if (tool_ && tool_ != ShapeKind::Polygon && !points_.empty()) {
        points_ << onGrid(placeOf(*event));
        finishShape();
    } else if (hold && hold->pin && !onGrid(pointer_ - hold->from).isNull()) {
        emit pinMoved(symbol_->pins[*hold->pin].name, placeOnEdge(drawing_.frame(), pointer_));
    } else if (hold && selection_) {
        commit();
    }
    update();
}

void DrawingBoard::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    if (tool_ == ShapeKind::Polygon) {
        finishShape();
    }
}

void DrawingBoard::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const QPointF nudge(key == Qt::Key_Right  ? 1
                        : key == Qt::Key_Left ? -1
                                              : 0,
                        key == Qt::Key_Down ? 1
                        : key == Qt::Key_Up ? -1
                                            : 0);
    if (key == Qt::Key_Escape) {
        hold_.reset();
        select(std::nullopt);
        emit toolUsed();
    } else if ((key == Qt::Key_Return || key == Qt::Key_Enter) && tool_ == ShapeKind::Polygon) {
        finishShape();
    } else if (selection_ && !hold_ && (key == Qt::Key_Delete || key == Qt::Key_Backspace)) {
        preview([&](Drawing& drawing) { drawing.remove(*std::exchange(selection_, std::nullopt)); });
        commit();
    } else if (selection_ && !hold_ && (key == Qt::Key_PageUp || key == Qt::Key_PageDown)) {
        preview([&](Drawing& drawing) { selection_ = drawing.restack(*selection_, key == Qt::Key_PageUp); });
        commit();
    } else if (selection_ && !hold_ && !nudge.isNull()) {
        preview([&](Drawing& drawing) { drawing.move(*selection_, nudge); });
        commit();
    } else {
        event->ignore();
    }
}

void DrawingBoard::paintEvent(QPaintEvent* /*event*/) {
    const Theme& theme = Theme::of(palette());
    QPainter painter(this);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    painter.fillRect(rect(), theme.paper);
    if (symbol_) {
        paintSymbol(painter, theme);
        paintMarks(painter, theme);
    }
}

void DrawingBoard::paintSymbol(QPainter& painter, const Theme& theme) const {
    const QRectF frame = drawing_.frame();
    const QTransform toView = view();
    painter.setPen(QPen(theme.grid, 2, Qt::SolidLine, Qt::RoundCap));
    const double pitch = toView.m11() >= 2 ? step : evenSize(10 / toView.m11());
    for (int column = 0; column * pitch <= frame.width() && column * pitch * toView.m11() < width(); ++column) {
        for (int row = 0; row * pitch <= frame.height() && row * pitch * toView.m11() < height(); ++row) {
            painter.drawPoint(toView.map(frame.topLeft() + QPointF(column, row) * pitch));
        }
    }
    painter.setPen(QPen(theme.tint(theme.ink, 0.25), 1));
    painter.drawRect(toView.mapRect(frame));
    const ArtworkPtr shown = artwork_ || symbol_->isBox || !svg_.isEmpty() ? artwork_ : symbol_->artwork;
    if (!shown) {
        painter.setPen(theme.muted);
        painter.drawText(toView.mapRect(frame), Qt::AlignCenter | Qt::TextWordWrap,
                         tr("Choose a shape above,\nand drag here."));
        return;
    }
    painter.save();
    painter.setTransform(QTransform::fromTranslate(frame.center().x(), frame.center().y()) * toView, true);
    shown->paint(painter, {}, theme, artwork_ ? PartValues(trial_) : PartValues());
    painter.restore();
}

void DrawingBoard::paintMarks(QPainter& painter, const Theme& theme) const {
    const QTransform toView = view();
    for (std::size_t index = 0; index < symbol_->pins.size(); ++index) {
        const Pin& pin = symbol_->pins[index];
        const model::Placement held = placeOnEdge(drawing_.frame(), pointer_);
        const QPointF point = toView.map(
            hold_ && hold_->pin == index ? toQt(model::pointOn(toModel(drawing_.frame()), *held.side, *held.position))
                                         : pinPoint(pin));
        painter.setPen(Qt::NoPen);
        painter.setBrush(pin.colour.isValid() ? pin.colour : theme.muted);
        painter.drawEllipse(point, 6, 6);
        painter.setPen(theme.muted);
        const QPoint out = pin.anchor.direction;
        const Qt::Alignment side = out.x() < 0 ? Qt::AlignRight : out.x() > 0 ? Qt::AlignLeft : Qt::AlignHCenter;
        painter.drawText(QRectF(point + QPointF(out.x() * 11, out.y() * 17), QSizeF(0, 0)),
                         static_cast<int>(side | Qt::AlignVCenter) | Qt::TextDontClip, toQt(pin.name));
    }
    if (selection_ && *selection_ < bounds_.size() && !tool_) {
        painter.setBrush(Qt::NoBrush);
        painter.setPen(QPen(theme.accent, 1, Qt::DashLine));
        painter.drawRect(grown(toView.mapRect(bounds_[*selection_]), 2));
        painter.setPen(QPen(theme.accent, 1));
        painter.setBrush(theme.paper);
        for (const QPointF& grip : drawing_.grips(*selection_)) {
            painter.drawRect(centredBox({8, 8}).translated(toView.map(grip)));
        }
    }
}

} // namespace weir::gui
