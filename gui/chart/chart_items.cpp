#include "gui/chart/chart_items.h"

#include "core/model/expression_text.h"
#include "gui/canvas/grid.h"
#include "gui/run/recording.h"
#include "gui/style/wording.h"

#include <QGraphicsScene>
#include <QPainter>

namespace weir::gui {
namespace {

constexpr double lineWidth = 1.4;
constexpr double actionHeight = 20;
constexpr double qualifierWidth = 20;
constexpr double longestText = 240;
constexpr std::size_t mostActions = 6;
constexpr double barHalfWidth = 12;
/// From a bar to its double line.
constexpr double doubleLineOffset = 2 * gridStep;

QFont nameFont() {
    return diagramFont(13, QFont::Medium);
}

double widthOf(const QString& text, const QFont& font = diagramFont()) {
    return QFontMetricsF(font).horizontalAdvance(text);
}

QString shortened(std::string_view text) {
    return QFontMetricsF(diagramFont()).elidedText(toQt(text).simplified(), Qt::ElideRight, longestText);
}

QString letterOf(model::Qualifier qualifier) {
    using enum model::Qualifier;
    switch (qualifier) {
    case Entry: return "S";
    case Periodic: return "P";
    case Exit: return "X";
    case Abort: return "A";
    case Normal: return "N";
    }
    return {};
}

SourceRange textOf(const model::Step& step) {
    const bool hasActions = !step.actions.empty() && step.actions.back().range.end > step.range.begin;
    return hasActions && step.kind != model::StepKind::Macro ? step.range.through(step.actions.back().range)
                                                             : step.range;
}

QRectF doubleLineAt(double y) {
    return centredBox({4 * gridStep, 4}).translated(0, y);
}

} // namespace

double StepItem::widthFor(const model::Step& step) {
    return std::max(80.0,
                    evenSize(widthOf(toQt(step.name), nameFont()) + (step.kind == model::StepKind::Plain ? 24 : 48)));
}

StepItem::StepItem(NamePath path, const model::Step& step, double leastWidth)
    : ChartItem(std::move(path), textOf(step), step.placement), step_(step), column_(dotted(this->path()) + ".x") {
    box_ = centredBox({std::max(leastWidth, widthFor(step)), step.kind == model::StepKind::Plain ? 40.0 : 60.0});
    if (step.procedure) {
        actions_.emplace_back("▸", shortened(model::textOf(*step.procedure)));
    }
    for (const model::ProcedureArgument& argument : step.arguments) {
        actions_.emplace_back(argument.isByReference ? "R" : "V",
                              shortened(argument.parameter.text() + " = " + model::textOf(*argument.value)));
    }
    QString tip = "<b>" + toQt(step.name).toHtmlEscaped() + "</b>" +
                  (step.doc.empty() ? "" : "<br>" + toQt(step.doc).toHtmlEscaped());
    for (const model::Action& action : step.actions) {
        actions_.emplace_back(letterOf(action.qualifier), shortened(action.text));
        tip += "<br><nobr>" + letterOf(action.qualifier) + ' ' + toQt(action.text).toHtmlEscaped() + "</nobr>";
    }
    setTip(tip + (opens() ? "<br><i>" + QObject::tr("Double-click to go inside") + "</i>" : ""));
    if (actions_.size() > mostActions) {
        const QString more = QObject::tr("and %1 more").arg(actions_.size() - mostActions + 1);
        actions_.resize(mostActions);
        actions_.back() = {"…", more};
    }
    double width = 0;
    for (const auto& [qualifier, text] : actions_) {
        width = std::max(width, widthOf(text) + qualifierWidth + 14);
    }
    const double height = actionHeight * static_cast<double>(actions_.size());
    actionBox_ = actions_.empty() ? QRectF() : QRectF(box_.right() + gridStep, -height / 2, std::ceil(width), height);
}

void StepItem::showReadings(const Readings& readings) {
    const bool isActive = readings.value(column_).value_or(0) != 0;
    if (std::exchange(isActive_, isActive) != isActive) {
        update();
    }
}

void StepItem::draw(QPainter& painter, const Theme& theme) const {
    drawActions(painter, theme);
    const QColor line = isActive_ ? theme.active : theme.ink;
    painter.setPen(QPen(line, isActive_ ? 1.8 : lineWidth, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
    painter.setBrush(isActive_ ? theme.tint(theme.active, 0.2) : theme.paper);
    painter.drawRect(box_);
    painter.setPen(QPen(line, 1.1, Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin));
    drawMarks(painter, theme);
    painter.setPen(theme.ink);
    painter.setFont(nameFont());
    painter.drawText(box_.translated(0, isActive_ ? -4 : 0), Qt::AlignCenter, toQt(step_.name));
    if (isActive_) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(theme.active);
        painter.drawEllipse(QPointF(0, 9.5), 4.2, 4.2);
    }
}

void StepItem::drawMarks(QPainter& painter, const Theme& theme) const {
    painter.setBrush(Qt::NoBrush);
    if (step_.isInitial) {
        painter.drawRect(grown(box_, -3.5));
    }
    if (step_.kind == model::StepKind::Macro) {
        painter.drawRect(box_.adjusted(0, 8, 0, -8));
    } else if (step_.kind == model::StepKind::Procedure) {
        painter.drawRect(box_.adjusted(16, 0, -16, 0));
    } else if (step_.kind == model::StepKind::Process) {
        const QRectF inner = grown(box_, -12);
        painter.drawLines({QLineF(box_.left(), inner.top(), inner.left(), box_.top()),
                           {box_.right(), inner.top(), inner.right(), box_.top()},
                           {box_.left(), inner.bottom(), inner.left(), box_.bottom()},
                           {box_.right(), inner.bottom(), inner.right(), box_.bottom()}});
    }
    painter.setBrush(painter.pen().color());
    const auto drawArrowhead = [&](double top) {
        painter.drawPolygon(QList<QPointF>{{-4.5, top}, {4.5, top}, {0, top + 7}});
    };
    if (step_.isEnter) {
        drawArrowhead(box_.top() - 8);
    }
    if (step_.isExit) {
        drawArrowhead(box_.bottom() + 1);
    }
    if (!opens()) {
        return;
    }
    painter.setBrush(theme.paper);
    painter.setFont(diagramFont(9, QFont::Bold));
    for (const auto& [port, letter] : {std::pair(history(), "H"), std::pair(exception(), "!")}) {
        const QRectF area(port.point - QPointF(0, 6), QSizeF(12, 12));
        if (step_.kind == model::StepKind::Macro || port.point == exception().point) {
            painter.drawRect(area);
            painter.drawText(area, Qt::AlignCenter, letter);
        }
    }
}

void StepItem::drawActions(QPainter& painter, const Theme& theme) const {
    if (actions_.empty()) {
        return;
    }
    const QPen frame(isActive_ ? theme.active : theme.tint(theme.ink, 0.55), 1);
    painter.setPen(frame);
    painter.drawLine(QPointF(box_.right(), 0), QPointF(actionBox_.left(), 0));
    QRectF row(actionBox_.topLeft(), QSizeF(actionBox_.width(), actionHeight));
    for (const auto& [qualifier, text] : actions_) {
        const QRectF cell(row.topLeft(), QSizeF(qualifierWidth, actionHeight));
        painter.setPen(frame);
        painter.setBrush(theme.paper);
        painter.drawRect(row);
        painter.setBrush(theme.panel);
        painter.drawRect(cell);
        painter.setPen(theme.ink);
        painter.setFont(diagramFont(11, QFont::DemiBold));
        painter.drawText(cell, Qt::AlignCenter, qualifier);
        painter.setFont(diagramFont());
        painter.drawText(row.adjusted(qualifierWidth + 6, 0, 0, 0), Qt::AlignVCenter, text);
        row.translate(0, actionHeight);
    }
}

TransitionItem::TransitionItem(NamePath path, const model::Transition& transition, std::size_t index)
    : ChartItem(std::move(path), transition.range, transition.placement), index(index),
      condition_(shortened(transition.conditionText)),
      priority_(transition.priority ? QString::number(*transition.priority) : QString()),
      label_(barHalfWidth + 6, -7, widthOf(condition_) + 1, 14),
      join_(transition.from.size() > 1 ? doubleLineAt(-doubleLineOffset) : QRectF()),
      split_(transition.to.size() > 1 ? doubleLineAt(doubleLineOffset) : QRectF()) {
    setTip((transition.isException ? QObject::tr("Exception when %1") : QObject::tr("When %1"))
               .arg(toQt(transition.conditionText).toHtmlEscaped())
               .prepend("<nobr>"));
}

Anchor TransitionItem::entryFrom(double offset) {
    if (join_.isNull()) {
        return {{}, {0, -1}};
    }
    prepareGeometryChange();
    join_ |= doubleLineAt(-doubleLineOffset).translated(offset, 0);
    return {{offset, join_.top()}, {0, -1}};
}

Anchor TransitionItem::exitTo(double offset) {
    if (split_.isNull()) {
        return {{0, gridStep}, {0, 1}};
    }
    prepareGeometryChange();
    split_ |= doubleLineAt(doubleLineOffset).translated(offset, 0);
    return {{offset, split_.bottom()}, {0, 1}};
}

QRectF TransitionItem::body() const {
    return centredBox({2 * barHalfWidth, 4});
}

QRectF TransitionItem::reach() const {
    return body().adjusted(priority_.isEmpty() ? 0 : -20, 0, 0, gridStep - 2) | label_ | join_ | split_;
}

std::vector<QRectF> TransitionItem::obstacles() const {
    std::vector areas{body().adjusted(priority_.isEmpty() ? 0 : -20, 0, 0, 0), label_, join_, split_};
    std::erase_if(areas, [](const QRectF& area) { return area.isNull(); });
    return areas;
}

void TransitionItem::draw(QPainter& painter, const Theme& theme) const {
    painter.fillRect(body(), theme.ink);
    painter.setPen(QPen(theme.ink, lineWidth, Qt::SolidLine, Qt::FlatCap));
    painter.drawLine(QPointF(), QPointF(0, gridStep));
    for (const QRectF& lines : {join_, split_}) {
        if (!lines.isNull()) {
            painter.drawLines({QLineF(lines.topLeft(), lines.topRight()),
                               {lines.bottomLeft(), lines.bottomRight()},
                               {0, 0, 0, lines.top() < 0 ? lines.bottom() : lines.top()}});
        }
    }
    painter.setFont(diagramFont());
    painter.drawText(label_, Qt::AlignVCenter | Qt::TextDontClip, condition_);
    painter.setPen(theme.muted);
    painter.drawText(QRectF(-barHalfWidth - 24, -7, 20, 14), Qt::AlignVCenter | Qt::AlignRight | Qt::TextDontClip,
                     priority_);
}

SubchartItem::SubchartItem(NamePath path, SourceRange range, const model::Placement& placement, QString kind)
    : ChartItem(std::move(path), range, placement), kind_(std::move(kind)),
      box_(centredBox({evenSize(std::max(widthOf(toQt(this->path().back()), nameFont()), widthOf(kind_)) + 30), 60})) {
    setTip(QObject::tr("Double-click to go inside"));
}

void SubchartItem::draw(QPainter& painter, const Theme& theme) const {
    painter.setPen(QPen(theme.ink, lineWidth));
    painter.setBrush(theme.panel);
    painter.drawRoundedRect(box_, 8, 8);
    painter.setFont(nameFont());
    painter.drawText(box_.translated(0, 8), Qt::AlignCenter, toQt(path().back()));
    painter.setPen(theme.muted);
    painter.setFont(diagramFont(11));
    painter.drawText(box_.translated(0, -10), Qt::AlignCenter, kind_);
}

ExpansionItem::ExpansionItem(Name step, const QRectF& contents)
    : title_(QObject::tr("Inside %1").arg(toQt(step))), frame_(contents.adjusted(-16, -44, 16, 22)) {
    frame_.setWidth(std::max(frame_.width(), widthOf(title_) + 30));
    setZValue(-2);
}

void ExpansionItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    const Theme& theme = Theme::of(scene()->palette());
    painter->setPen(QPen(theme.border, 1));
    painter->setBrush(theme.tint(theme.panel, 0.7));
    painter->drawRoundedRect(frame_, 8, 8);
    painter->setPen(theme.muted);
    painter->setFont(diagramFont(12, QFont::Medium));
    painter->drawText(frame_.adjusted(16, 10, 0, 0), Qt::AlignLeft | Qt::AlignTop, title_);
}

} // namespace weir::gui
