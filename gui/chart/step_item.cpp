#include "gui/chart/step_item.h"

#include "core/model/expression_text.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_readings.h"
#include "gui/style/wording.h"

#include <QPainter>

namespace weir::gui {
namespace {

using model::StepKind;

constexpr double actionHeight = 20;
constexpr double qualifierWidth = 20;
constexpr std::size_t mostActions = 6;
constexpr double portSpacing = 6 * gridStep;
constexpr qsizetype mostTokens = 5;

SourceRange textOf(const model::Step& step) {
    const bool hasActions = !step.actions.empty() && step.actions.back().range.end > step.range.begin;
    return hasActions && step.kind != StepKind::Macro ? step.range.through(step.actions.back().range) : step.range;
}

/// The enter or exit steps of a macro step, from left to right. With fewer than two, one empty name.
std::vector<Name> portNames(const model::Step& macro, bool model::Step::*isPort) {
    std::vector<const model::Step*> steps;
    for (const model::Step& inner : macro.contents.steps) {
        if (inner.*isPort) {
            steps.push_back(&inner);
        }
    }
    std::ranges::stable_sort(steps, {},
                             [](const model::Step* step) { return step->placement.at.value_or(model::Point()).x; });
    std::vector<Name> names(std::max<std::size_t>(steps.size(), 1));
    if (steps.size() > 1) {
        std::ranges::transform(steps, names.begin(), &model::Step::name);
    }
    return names;
}

/// The 2 of `Dose[2]`.
QString numberOf(const std::string& call) {
    return call.ends_with(']') ? toQt(call).section('[', -1).chopped(1) : QString();
}

} // namespace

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

double StepItem::widthFor(const model::Step& step) {
    const std::size_t ports =
        std::max(portNames(step, &model::Step::isEnter).size(), portNames(step, &model::Step::isExit).size());
    return std::max({80.0, portSpacing * static_cast<double>(ports),
                     evenSize(widthOf(toQt(step.name), nameFont()) + (step.kind == StepKind::Plain ? 24 : 48))});
}

StepItem::StepItem(NamePath path, const model::Step& step, double leastWidth)
    : ChartItem(std::move(path), textOf(step), step.placement), step_(step),
      box_(centredBox({std::max(leastWidth, widthFor(step)), step.kind == StepKind::Plain ? 40.0 : 60.0})) {
    addPorts();
    addActionBox();
}

void StepItem::addPorts() {
    for (const bool isEntry : {true, false}) {
        const std::vector<Name> names = portNames(step_, isEntry ? &model::Step::isEnter : &model::Step::isExit);
        double x = -portSpacing * static_cast<double>(names.size() - 1) / 2;
        for (const Name name : names) {
            ports_.push_back({isEntry ? Port::Kind::Entry : Port::Kind::Exit,
                              name,
                              {{x, isEntry ? box_.top() : box_.bottom()}, {0, isEntry ? -1 : 1}}});
            x += portSpacing;
        }
    }
    if (step_.kind == StepKind::Macro) {
        ports_.push_back({Port::Kind::History, {}, {{box_.left(), -gridStep}, {-1, 0}}});
    }
    if (step_.kind == StepKind::Macro || step_.kind == StepKind::Procedure) {
        ports_.push_back({Port::Kind::Exception, {}, {{box_.left(), gridStep}, {-1, 0}}});
    }
}

void StepItem::addActionBox() {
    if (step_.procedure) {
        lines_.push_back({Row::Call, "▸", shortened(step_.procedureText)});
    }
    for (const model::ProcedureArgument& argument : step_.arguments) {
        lines_.push_back({Row::Argument, argument.isByReference ? "R" : "V",
                          shortened(argument.parameter.text() + " = " + model::textOf(*argument.value))});
    }
    QString tip = "<b>" + toQt(step_.name).toHtmlEscaped() + "</b>" +
                  (step_.doc.empty() ? "" : "<br>" + toQt(step_.doc).toHtmlEscaped());
    for (const model::Action& action : step_.actions) {
        lines_.push_back({Row::Action, letterOf(action.qualifier), shortened(action.text)});
        tip += "<br><nobr>" + letterOf(action.qualifier) + ' ' + toQt(action.text).toHtmlEscaped() + "</nobr>";
    }
    setTip(tip + (opens() ? "<br><i>" + QObject::tr("Double-click to go inside") + "</i>" : ""));
    if (lines_.size() > mostActions) {
        const QString more = QObject::tr("and %1 more").arg(lines_.size() - mostActions + 1);
        lines_.resize(mostActions);
        lines_.back() = {Row::Action, "…", more};
    }
    double width = 0;
    for (const Line& line : lines_) {
        width = std::max(width, widthOf(line.text) + qualifierWidth + 14);
    }
    const double height = actionHeight * static_cast<double>(lines_.size());
    actionBox_ = lines_.empty() ? QRectF() : QRectF(box_.right() + gridStep, -height / 2, std::ceil(width), height);
}

Port StepItem::port(Port::Kind kind, Name inner) const {
    auto found =
        std::ranges::find_if(ports_, [&](const Port& each) { return each.kind == kind && each.inner == inner; });
    found = found != ports_.end() ? found : std::ranges::find(ports_, kind, &Port::kind);
    // A plain step may have an exception, and shares a transition with a macro step that is resumed.
    return found != ports_.end() ? *found : port(kind == Port::Kind::History ? Port::Kind::Entry : Port::Kind::Exit);
}

std::optional<StepItem::Row> StepItem::rowAt(QPointF point) const {
    if (!actionBox_.contains(point)) {
        return std::nullopt;
    }
    return lines_[std::min(static_cast<std::size_t>((point.y() - actionBox_.top()) / actionHeight), lines_.size() - 1)]
        .row;
}

void StepItem::addPost(bool isEntry, const QString& label) {
    prepareGeometryChange();
    QString& labels = posts_[isEntry ? 1 : 0];
    labels = shortened((labels.isEmpty() ? label : labels + ", " + label).toStdString());
}

QRectF StepItem::postArea(bool isEntry) const {
    const QString& label = posts_[isEntry ? 1 : 0];
    const double width = widthOf(label, diagramFont(11)) + 16;
    return label.isEmpty() ? QRectF()
                           : QRectF(box_.left() + 18 - width, isEntry ? box_.top() - 18 : box_.bottom(), width, 18);
}

QRectF StepItem::reach() const {
    return box_ | actionBox_ | postArea(true) | postArea(false);
}

void StepItem::showRun(const ChartReadings& readings) {
    QStringList tokens;
    QString timer;
    for (const ChartReadings::Level* copy : readings.copies()) {
        if (readings.isActive(*copy, step_.name)) {
            const std::optional<study::LiveValue> seconds =
                readings.value(ChartReadings::resultOf(*copy, step_.name) + ".s");
            timer = tokens.empty() && seconds ? QString::number(std::get<double>(*seconds), 'f', 2) + " s" : QString();
            tokens << numberOf(copy->call);
        }
    }
    if (tokens != tokens_ || timer != timer_) {
        tokens_ = tokens;
        timer_ = timer;
        update();
    }
}

void StepItem::setBreakpoint(bool hasBreakpoint) {
    if (std::exchange(hasBreakpoint_, hasBreakpoint) != hasBreakpoint) {
        update();
    }
}

void StepItem::draw(QPainter& painter, const Theme& theme) const {
    const QColor line = hasToken() ? theme.active : theme.ink;
    if (showsText(painter)) {
        drawActions(painter, theme);
    }
    painter.setPen(QPen(line, hasToken() ? 1.8 : chartLineWidth, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
    painter.setBrush(hasToken() ? theme.tint(theme.active, showsText(painter) ? 0.2 : 1) : theme.paper);
    painter.drawRect(box_);
    if (!showsText(painter)) {
        return;
    }
    painter.setPen(QPen(line, 1.1, Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin));
    drawMarks(painter);
    drawPorts(painter, theme);
    painter.setPen(theme.ink);
    painter.setFont(nameFont());
    painter.drawText(box_.translated(0, hasToken() ? -6 : 0), Qt::AlignCenter, toQt(step_.name));
    drawTokens(painter, theme);
    if (hasBreakpoint_) {
        painter.setPen(QPen(theme.paper, 1.5));
        painter.setBrush(theme.error);
        painter.drawEllipse(box_.topRight(), 6, 6);
    }
}

void StepItem::drawMarks(QPainter& painter) const {
    painter.setBrush(Qt::NoBrush);
    if (step_.isInitial) {
        painter.drawRect(grown(box_, -3.5));
    }
    if (step_.kind == StepKind::Macro) {
        painter.drawRect(box_.adjusted(0, 8, 0, -8));
    } else if (step_.kind == StepKind::Procedure) {
        painter.drawRect(box_.adjusted(12, 0, -12, 0));
    } else if (step_.kind == StepKind::Process) {
        const QRectF inner = grown(box_, -12);
        painter.drawLines({QLineF(box_.left(), inner.top(), inner.left(), box_.top()),
                           {box_.right(), inner.top(), inner.right(), box_.top()},
                           {box_.left(), inner.bottom(), inner.left(), box_.bottom()},
                           {box_.right(), inner.bottom(), inner.right(), box_.bottom()}});
    }
    painter.setBrush(painter.pen().color());
    if (step_.isEnter) {
        drawArrowhead(painter, {0, box_.top() - 8});
    }
    if (step_.isExit) {
        drawArrowhead(painter, {0, box_.bottom() + 1});
    }
}

void StepItem::drawPorts(QPainter& painter, const Theme& theme) const {
    for (const bool isEntry : {true, false}) {
        if (const QRectF area = postArea(isEntry); !area.isNull()) {
            const double x = area.right() - 8;
            painter.drawLine(QPointF(x, area.top() + (isEntry ? 4 : 0)), QPointF(x, area.bottom() - (isEntry ? 0 : 8)));
            drawArrowhead(painter, {x, area.top() + (isEntry ? 3 : 8)});
            painter.setFont(diagramFont(11));
            painter.drawText(area, Qt::AlignVCenter | Qt::TextDontClip, posts_[isEntry ? 1 : 0]);
        }
    }
    painter.setBrush(theme.paper);
    for (const Port& port : ports_) {
        if (port.kind == Port::Kind::History || port.kind == Port::Kind::Exception) {
            const QRectF area(port.anchor.point - QPointF(0, 6), QSizeF(12, 12));
            painter.drawRect(area);
            painter.setFont(diagramFont(9, QFont::Bold));
            painter.drawText(area, Qt::AlignCenter, port.leadsIn() ? "H" : "!");
        } else if (!port.inner.empty()) {
            painter.setFont(diagramFont(10));
            painter.drawText(
                QRectF(port.anchor.point + QPointF(3, port.leadsIn() ? -14 : 0), QSizeF(portSpacing - 6, 14)),
                Qt::AlignVCenter, toQt(port.inner));
        }
    }
}

void StepItem::drawTokens(QPainter& painter, const Theme& theme) const {
    const QString beside =
        tokens_.size() > mostTokens ? "+" + QString::number(tokens_.size() - mostTokens + 1) : timer_;
    const qsizetype count = tokens_.size() > mostTokens ? mostTokens - 1 : tokens_.size();
    // The token stands still while the digits of the timer change.
    double x = beside.isEmpty() ? -7.0 * static_cast<double>(count - 1) : -7.0 * static_cast<double>(count) - 12;
    painter.setFont(diagramFont(9, QFont::Bold));
    painter.setBrush(theme.active);
    for (const QString& number : tokens_.first(count)) {
        const QRectF dot = centredBox(number.isEmpty() ? QSizeF(8.4, 8.4) : QSizeF(12, 12)).translated(x, 9.5);
        painter.setPen(Qt::NoPen);
        painter.drawEllipse(dot);
        painter.setPen(theme.paper);
        painter.drawText(dot, Qt::AlignCenter | Qt::TextDontClip, number);
        x += 14;
    }
    painter.setPen(theme.ink);
    painter.setFont(diagramFont(10));
    painter.drawText(QRectF(x - 5, 2.5, 1, 14), Qt::AlignVCenter | Qt::TextDontClip, beside);
}

void StepItem::drawActions(QPainter& painter, const Theme& theme) const {
    if (lines_.empty()) {
        return;
    }
    const QPen frame(hasToken() ? theme.active : theme.tint(theme.ink, 0.55), 1);
    painter.setPen(frame);
    painter.drawLine(QPointF(box_.right(), 0), QPointF(actionBox_.left(), 0));
    QRectF row(actionBox_.topLeft(), QSizeF(actionBox_.width(), actionHeight));
    for (const Line& line : lines_) {
        const QRectF cell(row.topLeft(), QSizeF(qualifierWidth, actionHeight));
        painter.setPen(frame);
        painter.setBrush(theme.paper);
        painter.drawRect(row);
        painter.setBrush(theme.panel);
        painter.drawRect(cell);
        painter.setPen(theme.ink);
        painter.setFont(diagramFont(11, QFont::DemiBold));
        painter.drawText(cell, Qt::AlignCenter, line.qualifier);
        painter.setFont(diagramFont());
        painter.drawText(row.adjusted(qualifierWidth + 6, 0, 0, 0), Qt::AlignVCenter, line.text);
        row.translate(0, actionHeight);
    }
}

} // namespace weir::gui
