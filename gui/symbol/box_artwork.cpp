#include "gui/symbol/box_artwork.h"

#include "gui/canvas/grid.h"
#include "gui/style/wording.h"

#include <QHash>
#include <QPainter>

namespace weir::gui {
namespace {

constexpr double rowHeight = 20;
constexpr double padding = 7;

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
    explicit BoxArtwork(std::span<const Pin> pins) : frame_(boxFrame(pins)) {
        for (const Pin& pin : pins) {
            labels_.emplace_back(toQt(pin.name), pin.anchor);
        }
    }

    QRectF frame() const override { return frame_; }

    void paint(QPainter& painter, const QTransform& placement, const Theme& theme,
               const PartValues& /*values*/) const override {
        painter.setPen(QPen(theme.ink, 1.4));
        painter.setBrush(theme.panel);
        painter.drawRoundedRect(placement.mapRect(frame_), 5, 5);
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
    QRectF frame_;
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

/// Positions that suit a large diagram may crowd the names on a small box. Then only their order is kept.
void spreadCrowded(std::span<Pin> pins, std::span<const std::optional<double>> positions, QPoint side,
                   const QRectF& frame) {
    const auto along = [&](Pin* pin) -> double& {
        return side.x() != 0 ? pin->anchor.point.ry() : pin->anchor.point.rx();
    };
    std::vector<Pin*> row;
    for (Pin& pin : pins) {
        if (pin.anchor.direction == side) {
            row.push_back(&pin);
        }
    }
    std::ranges::stable_sort(row, {}, [&](Pin* pin) { return std::pair(along(pin), positions[pin - pins.data()]); });
    const auto count = static_cast<double>(row.size());
    const double pitch = side.x() != 0 ? rowHeight : frame.width() / (count + 1);
    if (std::ranges::adjacent_find(
            row, [&](Pin* first, Pin* next) { return along(next) - along(first) < rowHeight; }) != row.end()) {
        double number = 0;
        for (Pin* pin : row) {
            along(pin) = snapped((++number - (count + 1) / 2) * pitch);
        }
    }
}

} // namespace

QRectF boxFrame(std::span<const Pin> pins) {
    const Row left = rowOf(pins, {-1, 0});
    const Row right = rowOf(pins, {1, 0});
    const Row top = rowOf(pins, {0, -1});
    const Row bottom = rowOf(pins, {0, 1});
    const auto widthOf = [](const Row& row) {
        return row.count * (row.widestName + 2 * padding) * (row.count > 1 ? 1.5 : 1);
    };
    const double width =
        std::max({80.0, left.widestName + right.widestName + 4 * padding, widthOf(top), widthOf(bottom)});
    const double rows = std::max({left.count, right.count, 1.0}) + (top.count + bottom.count > 0 ? 2 : 1);
    return centredBox({evenSize(width), rows * rowHeight});
}

ArtworkPtr boxArtwork(std::span<const Pin> pins) {
    return std::make_shared<BoxArtwork>(pins);
}

void placePins(std::span<Pin> pins, std::span<const std::optional<double>> positions, const QRectF& frame, bool isBox) {
    QHash<QPoint, double> counts;
    QHash<QPoint, double> numbers;
    for (const Pin& pin : pins) {
        ++counts[pin.anchor.direction];
    }
    for (std::size_t index = 0; index < pins.size(); ++index) {
        const QPoint side = pins[index].anchor.direction;
        const double length = side.x() != 0 ? frame.height() : frame.width();
        const double pitch = isBox && side.x() != 0 ? rowHeight : length / (counts[side] + 1);
        const double even = (++numbers[side] - (counts[side] + 1) / 2) * pitch;
        const double along =
            snapped(positions[index] ? (std::clamp(*positions[index], 0.0, 1.0) - 0.5) * length : even);
        pins[index].anchor.point = frame.center() + (side.x() != 0 ? QPointF(side.x() * frame.width() / 2, along)
                                                                   : QPointF(along, side.y() * frame.height() / 2));
    }
    for (const QPoint side : isBox ? counts.keys() : QList<QPoint>()) {
        spreadCrowded(pins, positions, side, frame);
    }
}

ArtworkPtr portArtwork(model::Role role, const QColor& colour) {
    return std::make_shared<PortArtwork>(role, colour);
}

} // namespace weir::gui
