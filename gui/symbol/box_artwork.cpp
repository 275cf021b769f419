#include "gui/symbol/box_artwork.h"

#include "gui/canvas/grid.h"
#include "gui/style/wording.h"

#include <QPainter>

namespace weir::gui {
namespace {

constexpr double rowHeight = 20;
constexpr double padding = 7;

QFont titleFont() {
    return diagramFont(11, QFont::DemiBold);
}

QFont pinFont() {
    return diagramFont(11);
}

/// The pins on one side.
struct Row {
    double count = 0;
    double widestName = 0;
};

Row rowOf(std::span<const Pin> pins, QPoint direction) {
    Row row;
    for (const Pin& pin : pins) {
        if (pin.anchor.direction == direction) {
            ++row.count;
            row.widestName = std::max(row.widestName, QFontMetricsF(pinFont()).horizontalAdvance(toQt(pin.name)));
        }
    }
    return row;
}

class BoxArtwork : public Artwork {
public:
    BoxArtwork(QString title, std::span<const Pin> pins, std::span<const double> positions) : title_(std::move(title)) {
        const Row left = rowOf(pins, {-1, 0});
        const Row right = rowOf(pins, {1, 0});
        const Row top = rowOf(pins, {0, -1});
        const Row bottom = rowOf(pins, {0, 1});
        const auto widthOf = [](const Row& row) {
            return (row.count + 1) * (row.widestName + padding) + 2 * boxMargin;
        };
        const double width =
            std::max({60.0, QFontMetricsF(titleFont()).horizontalAdvance(title_) + 2 * padding,
                      left.widestName + right.widestName + 4 * padding, widthOf(top), widthOf(bottom)});
        const double extraRows = top.count > 0 ? 2 : 0;
        const double height = (std::max({left.count, right.count, 1.0}) + extraRows + 1) * rowHeight + 2 * boxMargin;
        frame_ = centredBox({evenSize(width), height});
        titleArea_ =
            QRectF(frame_.left(), frame_.top() + (top.count > 0 ? rowHeight : 2), frame_.width(), rowHeight - 2);
        for (std::size_t index = 0; index < pins.size(); ++index) {
            const QPoint direction = pins[index].anchor.direction;
            labels_.push_back(
                {toQt(pins[index].name), {pointOnSide(frame_, direction, positions[index], boxMargin), direction}});
        }
    }

    QRectF frame() const override { return frame_; }

    void paint(QPainter& painter, const QTransform& placement, const Theme& theme,
               const PartValues& /*values*/) const override {
        painter.setPen(QPen(theme.ink, 1.4));
        painter.setBrush(theme.paper);
        painter.drawRoundedRect(placement.mapRect(frame_), 5, 5);
        painter.setFont(titleFont());
        drawReadable(painter, placement, titleArea_, Qt::AlignCenter, title_);
        painter.setFont(pinFont());
        painter.setPen(theme.tint(theme.ink, 0.8));
        for (const auto& [text, anchor] : labels_) {
            const QPoint out = anchor.direction;
            const QPointF centre = anchor.point - QPointF(out.x() * (padding + 1), out.y() * (padding + 3));
            const Qt::Alignment alignment = out.x() < 0   ? Qt::AlignLeft
                                            : out.x() > 0 ? Qt::AlignRight
                                                          : Qt::AlignHCenter;
            drawReadable(painter, placement, centredBox({2, rowHeight}).translated(centre),
                         alignment | Qt::AlignVCenter, text);
        }
    }

private:
    QString title_;
    QRectF frame_;
    QRectF titleArea_;
    std::vector<std::pair<QString, Anchor>> labels_;
};

class PortArtwork : public Artwork {
public:
    PortArtwork(model::Role role, const QColor& colour) : role_(role), colour_(colour) {}

    QRectF frame() const override { return centredBox({20, 20}); }

    void paint(QPainter& painter, const QTransform& placement, const Theme& theme,
               const PartValues& /*values*/) const override {
        const QColor colour = colour_.isValid() ? colour_ : theme.ink;
        painter.setPen(QPen(colour, 1.4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.setBrush(role_ == model::Role::Output ? theme.paper : theme.tint(colour, 0.25));
        if (role_ == model::Role::Terminal) {
            painter.drawEllipse(placement.mapRect(frame()));
        } else {
            painter.drawPolygon(
                placement.map(QPolygonF(QList<QPointF>{{-10, -7}, {3, -7}, {10, 0}, {3, 7}, {-10, 7}})));
        }
    }

private:
    model::Role role_;
    QColor colour_;
};

} // namespace

ArtworkPtr boxArtwork(const QString& title, std::span<const Pin> pins, std::span<const double> positions) {
    return std::make_shared<BoxArtwork>(title, pins, positions);
}

QPointF pointOnSide(const QRectF& frame, QPoint direction, double position, double margin) {
    const QRectF inner = grown(frame, -margin);
    if (direction.x() != 0) {
        return {direction.x() < 0 ? frame.left() : frame.right(), snapped(inner.top() + position * inner.height())};
    }
    return {snapped(inner.left() + position * inner.width()), direction.y() < 0 ? frame.top() : frame.bottom()};
}

ArtworkPtr portArtwork(model::Role role, const QColor& colour) {
    return std::make_shared<PortArtwork>(role, colour);
}

} // namespace weir::gui
