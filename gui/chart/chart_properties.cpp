#include "gui/chart/chart_properties.h"

#include "core/base/limits.h"
#include "core/model/chart_names.h"
#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/transition_item.h"
#include "gui/chart/typing.h"
#include "gui/chart/variable_item.h"
#include "gui/style/wording.h"

namespace weir::gui {
namespace {

namespace change = model::chart_change;
using model::StepKind;
using Row = StepItem::Row;

QString tr(const char* text) {
    return QObject::tr(text);
}

/// Nothing for an empty text.
std::optional<int> wholeNumberIn(const QString& text, int least, int most = std::numeric_limits<int>::max()) {
    bool isNumber = false;
    const int number = text.toInt(&isNumber);
    if (!text.isEmpty() && (!isNumber || number < least || number > most)) {
        throw Error({}, (most < std::numeric_limits<int>::max()
                             ? tr("this must be a whole number from %1 to %2").arg(least).arg(most)
                             : tr("this must be a whole number, at least %1").arg(least))
                            .toStdString());
    }
    return text.isEmpty() ? std::nullopt : std::optional(number);
}

QString textOf(std::optional<int> number) {
    return number ? QString::number(*number) : QString();
}

/// Writes the fields of one element. Each says how its text changes a copy of the element.
template <typename Element>
class Form {
public:
    using Change = std::function<void(Element&, const QString&)>;

    Form(const ChartScene& scene, Properties& properties, Element element,
         std::function<model::ChartChange(Element)> changeFor)
        : properties_(properties), element_(std::make_shared<const Element>(std::move(element))),
          changeFor_(std::move(changeFor)), where_{scene.subject().entry->path(), scene.subject().container},
          isLocked_(!scene.whyLocked().isEmpty()) {}

    void add(const QString& label, const QString& text, const QString& doc, const Change& change,
             const QStringList& choices = {}) {
        Field& field = properties_.fields.emplace_back(
            Field{.section = section, .label = label, .text = text, .doc = doc, .isLocked = isLocked_});
        field.choices = choices;
        field.editFor = [element = element_, changeFor = changeFor_, where = where_,
                         change](const QString& typed) -> model::Edit {
            Element changed = *element;
            change(changed, typed);
            return model::edit::ChangeChart{where.owner, where.container,
                                            std::make_shared<const model::ChartChange>(changeFor(std::move(changed)))};
        };
    }

    /// The first word is the default.
    void addChoice(const QString& label, const QStringList& words, int chosen, const QString& doc,
                   const std::function<void(Element&, int)>& choose) {
        add(
            label, words[chosen], doc,
            [words, choose](Element& element, const QString& text) {
                if (!text.isEmpty() && !words.contains(text)) {
                    throw Error({}, tr("this must be one of %1").arg(words.join(", ")).toStdString());
                }
                choose(element, text.isEmpty() ? 0 : static_cast<int>(words.indexOf(text)));
            },
            words);
    }

    void addFlag(const QString& label, bool Element::*flag, const QString& doc) {
        addChoice(label, {"false", "true"}, (*element_).*flag ? 1 : 0, doc,
                  [flag](Element& element, int word) { element.*flag = word == 1; });
    }

    void addDoc() {
        add("doc", toQt(element_->doc), {},
            [](Element& element, const QString& text) { element.doc = text.toStdString(); });
    }

    QString section = tr("Settings");

private:
    Properties& properties_;
    std::shared_ptr<const Element> element_;
    std::function<model::ChartChange(Element)> changeFor_;
    model::edit::ChangeChart where_;
    bool isLocked_;
};

template <typename Element>
Form<Element> formOf(const ChartScene& scene, Properties& properties, const Element& element) {
    return {scene, properties, element,
            [](Element changed) { return model::ChartChange{change::Revise{std::move(changed)}}; }};
}

Properties propertiesOf(const ChartScene& scene, const model::Step& step) {
    const std::array kinds{tr("Step"), tr("Macro step"), tr("Procedure step"), tr("Process step")};
    Properties properties{toQt(step.name), kinds[static_cast<std::size_t>(step.kind)]};
    Form form = formOf(scene, properties, step);
    const auto addText = [&](const QString& label, const std::string& text, Row row, const QString& doc) {
        form.add(label, toQt(text), doc, [row](model::Step& changed, const QString& typed) {
            changed = typed.isEmpty() && row == Row::Call ? changed : withText(changed, row, typed);
        });
    };
    if (step.procedure) {
        addText("call", step.procedureText, Row::Call, tr("A procedure, or a string that names one"));
        addText("with", step.argumentText, Row::Argument, tr("V by value, R by reference"));
    }
    addText("actions", step.actionText, Row::Action,
            tr("S on entry, P at each scan, X on exit, A on abort, N while active"));
    form.addFlag("initial", &model::Step::isInitial, tr("It is active at the start"));
    if (!scene.subject().container.empty()) {
        form.addFlag("enter", &model::Step::isEnter, tr("Its macro step or procedure begins here"));
        form.addFlag("exit", &model::Step::isExit, tr("Its macro step or procedure ends here"));
    }
    if (step.kind == StepKind::Macro) {
        form.addChoice("resume", {"history", "always", "never"}, static_cast<int>(step.resumption),
                       tr("When it goes on where it was aborted"), [](model::Step& changed, int word) {
                           changed.resumption = static_cast<model::Resumption>(word);
                       });
    }
    form.addDoc();
    return properties;
}

Properties propertiesOf(const ChartScene& scene, const TransitionItem& bar) {
    using model::Transition;
    const auto namesOf = [](const std::vector<model::StepReference>& ends) {
        QStringList names;
        std::ranges::transform(ends, std::back_inserter(names),
                               [](const model::StepReference& end) { return toQt(end.step); });
        return names.empty() ? tr("nothing") : names.join(", ");
    };
    const Transition& transition = bar.transition();
    Properties properties{tr("Transition"), namesOf(transition.from) + " → " + namesOf(transition.to)};
    Form<Transition> form(scene, properties, transition, [index = bar.index()](Transition changed) {
        return model::ChartChange{change::ReviseTransition{index, std::move(changed)}};
    });
    form.add("when", toQt(transition.conditionText), tr("Its condition"), [](Transition& changed, const QString& text) {
        changed = text.isEmpty() ? changed : withCondition(changed, text);
    });
    form.add("priority", textOf(transition.priority), tr("Among alternatives the lowest wins"),
             [](Transition& changed, const QString& text) { changed.priority = wholeNumberIn(text, 0); });
    form.addFlag("exception", &Transition::isException, tr("It aborts the step before it"));
    form.addFlag("history", &Transition::entersHistory, tr("It resumes the macro step after it"));
    form.addChoice("posts", {"none", "from", "to", "both"},
                   (transition.hasPostsBefore ? 1 : 0) + (transition.hasPostsAfter ? 2 : 0),
                   tr("The links that are drawn as connection posts"), [](Transition& changed, int word) {
                       changed.hasPostsBefore = word % 2 == 1;
                       changed.hasPostsAfter = word >= 2;
                   });
    return properties;
}

Properties propertiesOf(const ChartScene& scene, const model::Procedure& procedure) {
    Properties properties{toQt(procedure.name), tr("Procedure")};
    Form form = formOf(scene, properties, procedure);
    form.add("capacity", textOf(procedure.capacity),
             tr("Calls that may run at once; else %1").arg(model::Procedure::defaultCapacity),
             [](model::Procedure& changed, const QString& text) {
                 changed.capacity = wholeNumberIn(text, 1, limits::chartCalls);
             });
    form.addDoc();
    return properties;
}

Properties propertiesOf(const ChartScene& scene, const model::Workspace& workspace) {
    Properties properties{toQt(workspace.name), tr("Workspace")};
    Form form = formOf(scene, properties, workspace);
    form.add(
        "every", textOf(workspace.every), tr("It runs on every so many scans"),
        [](model::Workspace& changed, const QString& text) { changed.every = wholeNumberIn(text, 1).value_or(1); });
    form.addChoice("enabled", {"true", "false"}, workspace.isEnabled ? 0 : 1, tr("At the start"),
                   [](model::Workspace& changed, int word) { changed.isEnabled = word == 0; });
    form.addDoc();
    return properties;
}

Properties propertiesOf(const ChartScene& scene, const model::Component& variable) {
    using model::Component;
    const QString type = toQt(dotted(variable.type.path));
    Properties properties{toQt(variable.name), type};
    Form form = formOf(scene, properties, variable);
    if (!type.endsWith("List")) {
        form.add("type", type, {},
                 [](Component& changed, const QString& text) {
                     changed.type.path = text.isEmpty() ? changed.type.path : splitDotted(text.toStdString());
                 },
                 {"Boolean", "Integer", "Real", "String"});
    } else {
        form.add("size", variable.dimensions.empty() ? QString() : toQt(model::textOf(*variable.dimensions.front())),
                 tr("The most items that it can hold"), [](Component& changed, const QString& text) {
                     const std::optional<int> size = wholeNumberIn(text, 1, limits::chartListItems);
                     changed.dimensions = size ? model::Expressions{model::makeExpression(model::IntegerLiteral{*size})}
                                               : model::Expressions();
                 });
    }
    const bool isInput = variable.causality == model::Causality::Input;
    form.add("value", declaredValue(variable), isInput ? tr("While nothing else gives one") : tr("At the start"),
             [](Component& changed, const QString& text) { changed = withValue(changed, text); });
    if (isInput) {
        form.addChoice("control", {"none", "button", "switch", "slider"}, static_cast<int>(variable.control),
                       tr("How it is worked during a run"),
                       [](Component& changed, int word) { changed.control = static_cast<model::Control>(word); });
    }
    for (const std::string_view bound :
         variable.control == model::Control::Slider ? std::vector{"min", "max"} : std::vector<const char*>()) {
        const model::ExpressionPtr value = model::valueWithin(variable.modifier, std::array{Name(bound)});
        form.add(toQt(bound), value ? toQt(model::textOf(*value)) : QString(), {},
                 [bound](Component& changed, const QString& text) { changed = withValue(changed, text, bound); });
    }
    if (variable.causality != model::Causality::None) {
        form.add("socket",
                 !variable.socket           ? "false"
                 : variable.socket->empty() ? "true"
                                            : toQt(*variable.socket),
                 tr("Whether it passes through the socket, or its identifier there"),
                 [](Component& changed, const QString& text) {
                     changed.socket = text.isEmpty() || text == "false"
                                          ? std::nullopt
                                          : std::optional(text == "true" ? "" : text.toStdString());
                 },
                 {"false", "true"});
    }
    form.addDoc();
    return properties;
}

void addSettings(const ChartScene& scene, const model::Chart& chart, Properties& properties) {
    using change::Configure;
    const Configure now{chart.isScanGiven ? std::optional(chart.scan) : std::nullopt, chart.socket};
    Form<Configure> form(scene, properties, now,
                         [](Configure changed) { return model::ChartChange{std::move(changed)}; });
    form.section = tr("Chart");
    form.add("scan", now.scan ? toQt(model::numberText(*now.scan)) : QString(), tr("Between scans; else 0.04"),
             [](Configure& changed, const QString& text) {
                 if (!text.isEmpty() && !(text.toDouble() > 0 && std::isfinite(text.toDouble()))) {
                     throw Error({}, "this must be a number above zero");
                 }
                 changed.scan = text.isEmpty() ? std::nullopt : std::optional(text.toDouble());
             });
    properties.fields.back().unit = "s";
    constexpr int lastPort = 65535;
    form.add("port", chart.socket ? textOf(chart.socket->port) : QString(), tr("For socket inputs and outputs"),
             [](Configure& changed, const QString& text) {
                 model::Socket socket = changed.socket.value_or(model::Socket());
                 socket.port = wholeNumberIn(text, 1, lastPort).value_or(0);
                 changed.socket = socket.port > 0 ? std::optional(socket) : std::nullopt;
             });
    if (chart.socket) {
        form.add("host", toQt(chart.socket->host), tr("To connect to, or to listen on; else this computer alone"),
                 [](Configure& changed, const QString& text) { changed.socket->host = text.toStdString(); });
        form.addChoice("server", {"false", "true"}, chart.socket->isServer ? 1 : 0,
                       tr("It listens, and the other side connects"),
                       [](Configure& changed, int word) { changed.socket->isServer = word == 1; });
    }
}

} // namespace

Properties chartProperties(const ChartScene& scene) {
    const Subject& subject = scene.subject();
    const std::vector<ChartItem*> selection = scene.selectedOwn<ChartItem>();
    if (const ChartItem* item = selection.size() == 1 ? selection.front() : nullptr) {
        if (const auto* step = dynamic_cast<const StepItem*>(item)) {
            return propertiesOf(scene, step->step());
        }
        if (const auto* bar = dynamic_cast<const TransitionItem*>(item)) {
            return propertiesOf(scene, *bar);
        }
        if (const auto* variable = dynamic_cast<const VariableItem*>(item)) {
            return propertiesOf(scene, variable->variable());
        }
        const model::Procedure* procedure = model::findNamed(subject.chart->procedures, item->name());
        return procedure != nullptr ? propertiesOf(scene, *procedure)
                                    : propertiesOf(scene, *model::findNamed(subject.chart->workspaces, item->name()));
    }
    Properties properties = gui::propertiesOf(subject, {});
    if (const std::optional<model::Chart>& chart = subject.entry->definition->chart;
        chart && subject.container.empty()) {
        addSettings(scene, *chart, properties);
    }
    return properties;
}

} // namespace weir::gui
