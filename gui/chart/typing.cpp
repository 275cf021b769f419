#include "gui/chart/typing.h"

#include "core/lowering/chart/phrase_check.h"
#include "core/notation/jgrafchart/action_language.h"
#include "core/notation/modelica/parser.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_edits.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/phrase_editor.h"
#include "gui/chart/transition_item.h"
#include "gui/chart/variable_item.h"
#include "gui/style/wording.h"

namespace weir::gui {
namespace {

namespace change = model::chart_change;
namespace language = notation::jgrafchart;
using lowering::chart::PhraseCheck;
using Row = StepItem::Row;

/// Null for a chart that is past the limits.
std::shared_ptr<const PhraseCheck> checkFor(const Subject& subject) {
    try {
        return std::make_shared<const PhraseCheck>(subject.snapshot, *subject.entry, subject.container);
    } catch (const Error&) {
        return nullptr;
    }
}

void open(ChartScene& scene, Phrase phrase, QPointF corner) {
    // What the phrase holds of the model points into the text of this snapshot.
    phrase.accept = [accept = std::move(phrase.accept), kept = scene.subject().snapshot](const QString& text) {
        return accept(text);
    };
    scene.open(new PhraseEditor(std::move(phrase)), corner);
}

bool mayType(ChartScene& scene) {
    const QString reason = scene.whyLocked();
    emit scene.hinted(reason);
    return reason.isEmpty() && scene.canvas() != nullptr;
}

/// Statements share a line in the file, unless a comment needs the end of its own.
std::string statementsIn(QString text) {
    if (text.isEmpty() || text.contains("//")) {
        return text.toStdString();
    }
    constexpr qsizetype longestLine = 80;
    text += text.endsWith(';') ? "" : ";";
    return (text.size() <= longestLine ? text.replace('\n', ' ') : text).toStdString();
}

/// One action a line, if nothing of the text is lost by that.
QString linesOf(const model::Step& step) {
    if (step.actionText.find("//") != std::string::npos) {
        return toQt(step.actionText);
    }
    QStringList lines;
    for (const model::Action& action : step.actions) {
        lines << letterOf(action.qualifier) + ' ' + toQt(action.text) + ';';
    }
    return lines.join('\n');
}

void typeCondition(ChartScene& scene, const TransitionItem& bar, std::function<void(const QString&)> next) {
    const model::Transition& transition = bar.transition();
    Phrase phrase{.text = toQt(transition.conditionText),
                  .prompt = QObject::tr("The condition, as in  level > 1 & !stop"),
                  .parse = [](const QString& text) { withCondition({}, text); },
                  .accept =
                      [&scene, transition, index = bar.index()](const QString& text) {
                          return scene.apply(std::array{scene.editOf(
                                                 change::ReviseTransition{index, withCondition(transition, text)})},
                                             "Change condition");
                      },
                  .next = std::move(next)};
    if (const std::shared_ptr<const PhraseCheck> check = checkFor(scene.subject())) {
        phrase.check = [check](const QString& text) { check->checkCondition(*withCondition({}, text).condition); };
        phrase.names = std::bind_front(&PhraseCheck::namesAfter, check);
    }
    open(scene, std::move(phrase), bar.pos() + bar.label().topLeft() - QPointF(2, 6));
}

void typeInBox(ChartScene& scene, const StepItem& item, Row row) {
    const model::Step& step = item.step();
    Phrase phrase{
        .text = row == Row::Action ? linesOf(step) : toQt(row == Row::Call ? step.procedureText : step.argumentText),
        .prompt = row == Row::Action ? QObject::tr("Actions, as in  N valve;  S n = 0;  Shift+Enter adds a line")
                  : row == Row::Call ? QObject::tr("The procedure to call, or a string that names it")
                                     : QObject::tr("Arguments, as in  V amount = 2;  R total = salt;"),
        .hasLines = row != Row::Call,
        .parse = [row](const QString& text) { withText({}, row, text); },
        .accept =
            [&scene, step, row](const QString& text) {
                return scene.apply(std::array{scene.editOf(change::Revise{withText(step, row, text)})},
                                   "Change " + step.name.text());
            }};
    if (row == Row::Call) {
        phrase.next = [&scene, name = step.name](const QString&) { typeInto(scene, *scene.pick(name), Row::Argument); };
    }
    if (const std::shared_ptr<const PhraseCheck> check = checkFor(scene.subject())) {
        phrase.check = [check, row](const QString& text) { check->checkActions(withText({}, row, text).actions); };
        phrase.names = std::bind_front(&PhraseCheck::namesAfter, check);
    }
    open(scene, std::move(phrase), item.pos() + QPointF(item.body().right() + gridStep, -14));
}

void typeValue(ChartScene& scene, const VariableItem& item) {
    const model::Component& variable = item.variable();
    open(scene,
         {.text = declaredValue(variable),
          .prompt = item.isInput() ? QObject::tr("Its value while nothing else gives one")
                                   : QObject::tr("Its value at the start"),
          .parse = [](const QString& text) { withValue({}, text); },
          .accept =
              [&scene, variable](const QString& text) {
                  return scene.apply(std::array{scene.editOf(change::Revise{withValue(variable, text)})},
                                     "Set " + variable.name.text());
              }},
         item.pos() + item.body().topLeft());
}

void askForName(ChartScene& scene, const ChartItem& item, std::function<void(const QString&)> next) {
    std::unordered_set<Name> taken;
    for (const NodeItem* node : scene.nodes()) {
        if (node != &item && node->path().size() == 1) {
            taken.insert(node->path().back());
        }
    }
    const auto parse = [taken = std::move(taken)](const QString& text) {
        if (text.isEmpty() || text.startsWith('#') || taken.contains(toName(text))) {
            throw Error({}, text.startsWith('#') ? "a name cannot begin with '#'" : "something else has this name");
        }
    };
    const auto accept = [&scene, name = item.name()](const QString& text) {
        const model::Edit edit = renaming(scene, static_cast<ChartItem&>(*scene.findNode({name})), toName(text));
        return scene.apply({&edit, 1}, "Rename " + name.text()) && scene.pick(toName(text)) != nullptr;
    };
    open(scene,
         {.text = toQt(item.name()),
          .prompt = QObject::tr("The name"),
          .parse = parse,
          .accept = accept,
          .next = std::move(next)},
         item.pos() + QPointF(item.body().left(), -14));
}

} // namespace

model::Step withText(model::Step step, Row row, const QString& text) {
    if (row == Row::Action) {
        step.actions = language::parseActions({step.actionText = statementsIn(text)});
    } else if (row == Row::Argument) {
        step.arguments = language::parseArguments({step.argumentText = statementsIn(text)});
    } else {
        step.procedure = language::parseExpression({step.procedureText = text.toStdString()});
    }
    return step;
}

model::Transition withCondition(model::Transition transition, const QString& text) {
    transition.condition = language::parseExpression({transition.conditionText = text.toStdString()});
    return transition;
}

model::Component withValue(model::Component variable, const QString& text, std::string_view attribute) {
    const bool isList = text.startsWith('[') && text.endsWith(']');
    const QString written = isList ? '{' + text.mid(1).chopped(1) + '}' : text;
    const model::ExpressionPtr value =
        text.isEmpty() || text == "[]" ? nullptr : notation::modelica::parseExpression({written.toStdString()});
    const bool isGiven = variable.modifier.value || variable.variability <= model::Variability::Parameter ||
                         variable.causality == model::Causality::Input;
    if (attribute.empty() && isGiven) {
        variable.modifier.value = value;
        return variable;
    }
    const NamePath path{Name(attribute.empty() ? "start" : attribute)};
    std::erase_if(variable.modifier.elements,
                  [&](const model::ElementModifier& element) { return element.path == path; });
    if (value) {
        variable.modifier.elements.push_back({.path = path, .modifier = {.value = value, .broadcasts = true}});
    }
    return variable;
}

void typeInto(ChartScene& scene, const ChartItem& item, Row row) {
    if (!mayType(scene)) {
        return;
    }
    if (const auto* bar = dynamic_cast<const TransitionItem*>(&item)) {
        typeCondition(scene, *bar, nullptr);
    } else if (const auto* step = dynamic_cast<const StepItem*>(&item)) {
        typeInBox(scene, *step, row);
    } else if (const auto* variable = dynamic_cast<const VariableItem*>(&item)) {
        typeValue(scene, *variable);
    }
}

void typeName(ChartScene& scene, const ChartItem& item) {
    if (dynamic_cast<const TransitionItem*>(&item) != nullptr) {
        typeInto(scene, item);
    } else if (mayType(scene)) {
        askForName(scene, item, nullptr);
    }
}

void typeSequence(ChartScene& scene, std::optional<std::size_t> transition, Name step) {
    const ChartItem* item = step.empty() ? nullptr : scene.pick(step);
    const auto* bar =
        transition ? static_cast<TransitionItem*>(scene.findNode({TransitionItem::nameFor(*transition)})) : nullptr;
    if (!mayType(scene)) {
        return;
    }
    if (bar != nullptr) {
        if (item == nullptr) {
            scene.pick(bar->name());
        }
        typeCondition(scene, *bar, [&scene, step](const QString&) { typeSequence(scene, std::nullopt, step); });
    } else if (item != nullptr) {
        askForName(scene, *item, [&scene](const QString& name) {
            if (const auto* named = dynamic_cast<const StepItem*>(scene.findNode({toName(name)}))) {
                typeInto(scene, *named, named->step().procedure ? Row::Call : Row::Action);
            }
        });
    }
}

} // namespace weir::gui
