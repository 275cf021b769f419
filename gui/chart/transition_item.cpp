#include "gui/chart/transition_item.h"

#include "gui/canvas/grid.h"
#include "gui/chart/chart_readings.h"
#include "gui/style/wording.h"

#include <QPainter>

namespace weir::gui {
namespace {

constexpr double barHalfWidth = 12;
/// From a bar to its double line.
constexpr double doubleLineOffset = 2 * gridStep;

QRectF doubleLineAt(double y) {
    return centredBox({4 * gridStep, 4}).translated(0, y);
}

NamePath pathOf(NamePath level, std::size_t index) {
    level.push_back(TransitionItem::nameFor(index));
    return level;
}

} // namespace

bool hasPosts(const model::Transition& transition, const model::StepReference& end, bool isBefore) {
    return end.level || (isBefore ? transition.hasPostsBefore : transition.hasPostsAfter);
}

TransitionItem::TransitionItem(const NamePath& level, const model::Transition& transition, std::size_t index)
    : ChartItem(pathOf(level, index), transition.range, transition.placement), transition_(transition), index_(index),
      condition_(shortened(transition.conditionText)),
      priority_(transition.priority ? QString::number(*transition.priority) : QString()),
      label_(barHalfWidth + 6, -7, widthOf(condition_) + 1, 14), before_(sideOf(true)), after_(sideOf(false)) {
    setTip((transition.isException ? QObject::tr("Exception when %1") : QObject::tr("When %1"))
               .arg(toQt(transition.conditionText).toHtmlEscaped())
               .prepend("<nobr>"));
}

TransitionItem::Side TransitionItem::sideOf(bool isBefore) const {
    const std::vector<model::StepReference>& ends = isBefore ? transition_.from : transition_.to;
    const double sign = isBefore ? -1 : 1;
    QStringList posts;
    for (const model::StepReference& end : ends) {
        if (hasPosts(transition_, end, isBefore)) {
            posts << (end.level && !end.level->empty() ? toQt(dotted(*end.level)) + '.' : QString()) + toQt(end.step);
        }
    }
    Side side{ends.size() > 1 ? doubleLineAt(sign * doubleLineOffset) : QRectF(),
              shortened(posts.join(", ").toStdString())};
    if (!posts.empty()) {
        const double middle = sign * (ends.size() > 1 ? doubleLineOffset + 14 : 22);
        side.postArea = QRectF(-6, middle - 7, widthOf(side.posts, diagramFont(11)) + 16, 14);
    }
    return side;
}

Anchor TransitionItem::entryFrom(double offset) {
    if (before_.doubleLine.isNull()) {
        return {{}, {0, -1}};
    }
    prepareGeometryChange();
    before_.doubleLine |= doubleLineAt(-doubleLineOffset).translated(offset, 0);
    return {{offset, before_.doubleLine.top()}, {0, -1}};
}

Anchor TransitionItem::exitTo(double offset) {
    if (after_.doubleLine.isNull()) {
        return outlet();
    }
    prepareGeometryChange();
    after_.doubleLine |= doubleLineAt(doubleLineOffset).translated(offset, 0);
    return {{offset, after_.doubleLine.bottom()}, {0, 1}};
}

Anchor TransitionItem::outlet() const {
    return {{0, after_.doubleLine.isNull() ? gridStep : doubleLineOffset}, {0, 1}};
}

void TransitionItem::showRun(const ChartReadings& readings) {
    const auto enables = [&](const ChartReadings::Level* copy) {
        return std::ranges::all_of(transition_.from, [&](const model::StepReference& end) {
            return end.level || readings.isActive(*copy, end.step);
        });
    };
    const auto enabling = std::ranges::find_if(readings.copies(), enables);
    const bool isEnabled = enabling != readings.copies().end();
    const ChartReadings::Level* copy = isEnabled ? *enabling : readings.shownCopy();
    const std::optional<bool> holds = copy != nullptr ? readings.holds(*copy, transition_.conditionText) : std::nullopt;
    if (holds != holds_ || isEnabled != isEnabled_) {
        holds_ = holds;
        isEnabled_ = isEnabled;
        update();
    }
}

QRectF TransitionItem::body() const {
    return centredBox({2 * barHalfWidth, 4});
}

QRectF TransitionItem::reach() const {
    QRectF all = body().adjusted(0, 0, 0, gridStep - 2);
    for (const QRectF& area : obstacles()) {
        all |= area;
    }
    return all;
}

std::vector<QRectF> TransitionItem::obstacles() const {
    std::vector areas{body().adjusted(priority_.isEmpty() ? 0 : -20, 0, 0, 0),
                      label_,
                      before_.doubleLine,
                      after_.doubleLine,
                      before_.postArea,
                      after_.postArea};
    std::erase_if(areas, [](const QRectF& area) { return area.isNull(); });
    return areas;
}

void TransitionItem::draw(QPainter& painter, const Theme& theme) const {
    const QColor verdict = !holds_ ? theme.ink : *holds_ ? theme.active : theme.error;
    painter.setPen(QPen(theme.ink, chartLineWidth, Qt::SolidLine, Qt::FlatCap));
    painter.setBrush(theme.ink);
    painter.drawLine(QPointF(0, transition_.from.empty() ? -gridStep / 2 : 0), QPointF(0, gridStep));
    for (const Side* side : {&before_, &after_}) {
        const QRectF& lines = side->doubleLine;
        if (!lines.isNull()) {
            painter.drawLines({QLineF(lines.topLeft(), lines.topRight()),
                               {lines.bottomLeft(), lines.bottomRight()},
                               {0, 0, 0, side == &before_ ? lines.bottom() : lines.top()}});
        }
        if (const QRectF& area = side->postArea; !area.isNull()) {
            const double start = lines.isNull() ? 0 : side == &before_ ? lines.top() : lines.bottom();
            painter.drawLine(QPointF(0, start), QPointF(0, area.center().y()));
            drawArrowhead(painter, {0, area.center().y() - 3});
            painter.setFont(diagramFont(11));
            painter.drawText(area.adjusted(15, 0, 0, 0), Qt::AlignVCenter | Qt::TextDontClip, side->posts);
        }
    }
    // The bar takes the colour only while the transition has its tokens, so the eye goes to where the chart waits.
    painter.fillRect(body(), isEnabled_ ? verdict : theme.ink);
    if (showsText(painter)) {
        painter.setFont(diagramFont());
        painter.setPen(verdict);
        painter.drawText(label_, Qt::AlignVCenter | Qt::TextDontClip, condition_);
        painter.setPen(theme.muted);
        painter.drawText(QRectF(-barHalfWidth - 24, -7, 20, 14), Qt::AlignVCenter | Qt::AlignRight | Qt::TextDontClip,
                         priority_);
    }
}

} // namespace weir::gui
