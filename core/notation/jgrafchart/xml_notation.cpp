#include "core/notation/jgrafchart/xml_notation.h"

#include "core/base/limits.h"
#include "core/notation/jgrafchart/action_language.h"
#include "core/notation/jgrafchart/xml_links.h"
#include "core/notation/jgrafchart/xml_variables.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_set>
#include <utility>

namespace weir::notation::jgrafchart {
namespace {

using namespace model;
using pugi::xml_node;

bool is(xml_node element, std::initializer_list<std::string_view> tags) {
    return std::find(tags.begin(), tags.end(), element.name()) != tags.end();
}

bool isStep(xml_node element) {
    return is(element,
              {"GCInitialStep", "GCStep", "EnterStep", "ExitStep", "MacroStep", "ProcedureStep", "ProcessStep"});
}

bool isTransition(xml_node element) {
    return is(element, {"GCTransition", "ExceptionTransition"});
}

/// Those of a document, with the members of its groups.
std::vector<xml_node> elementsOf(xml_node document) {
    std::vector<xml_node> elements;
    std::vector<xml_node> holders{document};
    while (!holders.empty()) {
        const xml_node holder = holders.back();
        holders.pop_back();
        for (const xml_node child : holder.children()) {
            if (child.type() == pugi::node_element) {
                (is(child, {"GCGroup"}) ? holders : elements).push_back(child);
            }
        }
    }
    return elements;
}

/// JGrafchart lets names be empty or repeated. The first to have a name keeps it.
class Names {
public:
    explicit Names(const std::vector<xml_node>& elements) {
        for (const xml_node element : elements) {
            written_.insert(element.attribute("name").value());
        }
    }

    Name claim(const std::string& written, std::string_view kind) {
        std::string name = written;
        const auto isFree = [&] {
            return !isBlank(name) && !claimed_.contains(name) && (name == written || !written_.contains(name));
        };
        while (!isFree()) {
            name = isBlank(written) ? fmt::format("{}{}", kind, ++count_) : fmt::format("{}_{}", written, ++count_);
        }
        return Name(*claimed_.insert(name).first);
    }

private:
    std::unordered_set<std::string> written_;
    std::unordered_set<std::string> claimed_;
    int count_ = 0;
};

class ChartReader {
public:
    ChartReader(const XmlSource& xml, Diagnostics& problems) : xml_(xml), problems_(problems), links_(xml) {}

    Class read() {
        const xml_node root = xml_.root();
        if (!is(root, {"GCDocument"})) {
            throw Error(xml_.rangeOf(root), "this XML is no chart of JGrafchart's, which starts with <GCDocument>");
        }
        const Excerpt name = xml_.attribute(root, "name");
        Class result{.name = Name(isBlank(name.text) ? "Chart" : name.text),
                     .kind = ClassKind::Chart,
                     .nameClash = NameClash::FirstWins,
                     .range = xml_.rangeOf(root),
                     .nameRange = name.range};
        result.chart = {xml_.number(root, "threadSpeed").value_or(40) / 1000, contentsOf(root, {}), true,
                        socketOf(root)};
        addTransitions(root, {}, result.chart->contents);
        result.components = std::exchange(result.chart->contents.variables, {});
        result.components.insert(result.components.end(), signals_.begin(), signals_.end());
        return result;
    }

private:
    template <typename Work>
    void attempt(const Work& work) {
        try {
            work();
        } catch (const Error& error) {
            problems_.add(error.diagnostic());
        }
    }

    std::optional<Socket> socketOf(xml_node root) {
        constexpr int lastPort = 65535;
        const int port = root.attribute("socketPort").as_int();
        if (port < 1 || port > lastPort) {
            return std::nullopt;
        }
        if (const Excerpt mode = xml_.attribute(root, "socketSendMode");
            !isBlank(mode.text) && mode.text != "Changed") {
            problems_.warning(mode.range,
                              "this send mode is not carried over: a socket output is sent when it changes");
        }
        // A server's host says nothing of where it is to listen.
        const bool isServer = root.attribute("socketIsServer").as_bool();
        return Socket{isServer ? "" : root.attribute("socketHost").value(), port, isServer};
    }

    ChartContents contentsOf(xml_node document, const NamePath& path) {
        if (std::ssize(path) > limits::syntaxNesting) {
            throw Error(xml_.rangeOf(document),
                        fmt::format("documents are nested past the limit of {} levels", limits::syntaxNesting));
        }
        const std::vector<xml_node> elements = elementsOf(document);
        Names names(elements);
        ChartContents contents;
        Step updates{.isInitial = true, .doc = "Recomputes the variables that have an expression"};
        for (const xml_node element : elements) {
            attempt([&] { add(element, path, names, contents, updates); });
        }
        if (!updates.actions.empty()) {
            updates.name = names.claim("", "Updates");
            updates.range = updates.actions.front().range;
            addUpdates(document, std::move(updates), names, contents);
        }
        attempt([&] { links_.add(elements); });
        return contents;
    }

    /// Once every step has its name, since connection posts may lead to any level.
    void addTransitions(xml_node document, const NamePath& path, ChartContents& contents) {
        std::unordered_map<Name, ChartContents*> inner;
        const auto note = [&](auto& element) { inner.emplace(element.name, &element.contents); };
        std::ranges::for_each(contents.steps, note);
        std::ranges::for_each(contents.procedures, note);
        std::ranges::for_each(contents.workspaces, note);
        for (const xml_node element : elementsOf(document)) {
            if (isTransition(element)) {
                attempt([&] { contents.transitions.push_back(transitionOf(element, path)); });
            } else if (is(element, {"MacroStep", "GrafcetProcedure", "WorkspaceObject"}) &&
                       inner.contains(names_[element])) {
                NamePath longer = path;
                longer.push_back(names_[element]);
                addTransitions(element.child("GCDocument"), longer, *inner[longer.back()]);
            }
        }
    }

    static void addUpdates(xml_node document, Step updates, Names& names, ChartContents& contents) {
        if (!is(document.parent(), {"MacroStep", "GrafcetProcedure"})) {
            contents.steps.push_back(std::move(updates));
            return;
        }
        // A procedure has no initial step, and one would make a macro step active. A workspace runs on by itself.
        contents.workspaces.push_back({.name = names.claim("", "Always"), .range = updates.range});
        contents.workspaces.back().contents.steps.push_back(std::move(updates));
    }

    void add(xml_node element, const NamePath& path, Names& names, ChartContents& contents, Step& updates) {
        const Excerpt written = xml_.attribute(element, "name");
        const auto claim = [&](std::string_view kind) {
            const Name name = names.claim(written.text, kind);
            if (!isBlank(written.text) && name != written.text) {
                problems_.warning(written.range,
                                  fmt::format("an earlier element is also named '{}', so this one is '{}'",
                                              written.text, name.text()));
            }
            return names_[element] = name;
        };
        const auto inner = [&] {
            NamePath longer = path;
            longer.push_back(names_[element]);
            return contentsOf(element.child("GCDocument"), longer);
        };
        if (std::optional<Component> variable = readVariable(xml_, element)) {
            variable->name = claim("Variable");
            variable->placement = placementOf(element);
            addUpdate(element, *variable, updates);
            contents.variables.push_back(path.empty() ? std::move(*variable) : withinChart(std::move(*variable), path));
        } else if (isStep(element)) {
            levels_[element] = path;
            contents.steps.push_back(stepOf(element, claim("Step")));
            contents.steps.back().contents = is(element, {"MacroStep"}) ? inner() : ChartContents();
        } else if (is(element, {"GrafcetProcedure"})) {
            contents.procedures.push_back({.name = claim("Procedure"),
                                           .contents = inner(),
                                           .placement = placementOf(element),
                                           .range = written.range});
        } else if (is(element, {"WorkspaceObject"})) {
            contents.workspaces.push_back({.name = claim("Workspace"),
                                           .contents = inner(),
                                           .every = std::max(element.attribute("scanCycle").as_int(), 1),
                                           .isEnabled = element.attribute("enabled").as_bool(true),
                                           .placement = placementOf(element),
                                           .range = written.range});
        } else if (is(element, {"StepFusionSet", "XMLMessageIn", "XMLMessageOut"})) {
            throw Error(xml_.rangeOf(element), fmt::format("Weir has nothing like JGrafchart's {}", element.name()),
                        Severity::Unsupported);
        } else if (is(element, {"GCLink"}) && element.attribute("manAdj").as_bool()) {
            problems_.warning(xml_.rangeOf(element), "the route of this link is not carried over: it is routed anew");
        } else if (!isTransition(element) && !is(element, {"GCLink"}) && !LinkGraph::isJunction(element)) {
            problems_.warning(xml_.rangeOf(element), fmt::format("this {} is not carried over", element.name()));
        }
    }

    void addUpdate(xml_node element, const Component& variable, Step& updates) {
        const Excerpt expression = xml_.attribute(element, "exp");
        if (!element.attribute("updated").as_bool() || isBlank(expression.text)) {
            return;
        }
        const Reference target{.parts = {{.name = variable.name, .range = variable.nameRange}}};
        for (const Qualifier qualifier : {Qualifier::Entry, Qualifier::Periodic}) {
            updates.actions.push_back(
                {qualifier, makeExpression(target, variable.nameRange), parseExpression(expression),
                 fmt::format("{} = {}", quotedIfNeeded(variable.name), expression.text), expression.range});
            updates.actionText += fmt::format(
                "{} {};", qualifier == Qualifier::Entry ? (updates.actionText.empty() ? "S" : "\nS") : "\nP",
                updates.actions.back().text);
        }
    }

    /// An input or output belongs to the chart itself, under its full path. Another name for it stays behind.
    Component withinChart(Component variable, NamePath path) {
        if (variable.causality == Causality::None) {
            return variable;
        }
        path.push_back(variable.name);
        Component& signal = signals_.emplace_back(variable);
        signal.name = Name(dotted(path));
        signal.placement = {};
        if (signal.socket && signal.socket->empty()) {
            signal.socket = variable.name.text();
        }
        variable.socket.reset();
        variable.referent = makeExpression(Reference{.parts = {{.name = signal.name}}}, variable.nameRange);
        return variable;
    }

    Step stepOf(xml_node element, Name name) {
        Step step{.name = name,
                  .kind = is(element, {"MacroStep"})       ? StepKind::Macro
                          : is(element, {"ProcedureStep"}) ? StepKind::Procedure
                          : is(element, {"ProcessStep"})   ? StepKind::Process
                                                           : StepKind::Plain,
                  .isInitial = is(element, {"GCInitialStep"}),
                  .isEnter = is(element, {"EnterStep"}),
                  .isExit = is(element, {"ExitStep"}),
                  .placement = placementOf(element),
                  .range = xml_.attribute(element, "name").range};
        attempt([&] {
            step.actions = parseActions(xml_.attribute(element, "actionText"));
            step.actionText = step.actions.empty() ? "" : element.attribute("actionText").value();
        });
        if (step.kind == StepKind::Procedure || step.kind == StepKind::Process) {
            attempt([&] { step.procedure = parseExpression(xml_.attribute(element, "grafcetProcedure")); });
            attempt([&] { step.arguments = parseArguments(xml_.attribute(element, "parameters")); });
            step.procedureText = element.attribute("grafcetProcedure").value();
            step.argumentText = step.arguments.empty() ? "" : element.attribute("parameters").value();
        }
        if (const std::string_view mode = element.attribute("resumeMode").value(); step.kind == StepKind::Macro) {
            step.resumption = mode == "Always"  ? Resumption::Always
                              : mode == "Never" ? Resumption::Never
                                                : Resumption::ThroughHistory;
        }
        return step;
    }

    Transition transitionOf(xml_node element, const NamePath& level) {
        const Excerpt condition = xml_.attribute(element, "actionText");
        Transition transition{.condition = parseExpression(condition),
                              .conditionText = condition.text,
                              .isException = is(element, {"ExceptionTransition"}),
                              .placement = placementOf(element),
                              .range = xml_.rangeOf(element)};
        if (const std::optional<double> priority = xml_.number(element, "priority"); priority >= 0.0) {
            transition.priority = element.attribute("priority").as_int();
        }
        for (const LinkEnd& end : links_.neighbours(element, Direction::Backward)) {
            transition.isException |= end.port == "E";
            transition.hasPostsBefore |= end.isPastPosts;
            transition.from.push_back(stepAt(end, level, transition.isException ? "" : "ExitStep", transition.range));
        }
        for (const LinkEnd& end : links_.neighbours(element, Direction::Forward)) {
            transition.entersHistory |= end.port == "H";
            transition.hasPostsAfter |= end.isPastPosts;
            transition.to.push_back(stepAt(end, level, "EnterStep", transition.range));
        }
        return transition;
    }

    /// A macro step's ports are numbered from left to right.
    StepReference stepAt(const LinkEnd& end, const NamePath& level, std::string_view portTag, SourceRange range) {
        if (!isStep(end.element)) {
            throw Error(range, fmt::format("this transition is linked to a {}, which is no step", end.element.name()));
        }
        const std::optional<NamePath> remote =
            levels_[end.element] != level ? std::optional(levels_[end.element]) : std::nullopt;
        std::vector<xml_node> ports = elementsOf(end.element.child("GCDocument"));
        std::erase_if(ports, [&](xml_node inner) { return !is(inner, {portTag}); });
        if (ports.size() < 2 || !end.port.starts_with('_')) {
            return {names_[end.element], {}, range, remote};
        }
        std::stable_sort(ports.begin(), ports.end(), [](xml_node a, xml_node b) {
            return a.attribute("x").as_llong() < b.attribute("x").as_llong();
        });
        const double number = numberIn(end.port.substr(1), range);
        if (number < 0 || number >= static_cast<double>(ports.size())) {
            throw Error(range, fmt::format("'{}' has no port {}", names_[end.element].text(), number));
        }
        return {names_[end.element], names_[ports[static_cast<std::size_t>(number)]], range, remote};
    }

    /// JGrafchart gives the top left corner, and counts a step's actions in its width.
    Placement placementOf(xml_node element) const {
        constexpr double stepWidth = 60;
        const std::optional<double> x = xml_.number(element, "x");
        const std::optional<double> y = xml_.number(element, "y");
        if (!x || !y) {
            return {};
        }
        const double width = isStep(element) ? stepWidth : xml_.number(element, "width").value_or(0);
        return {.at = Point{*x + width / 2, *y + xml_.number(element, "height").value_or(0) / 2}};
    }

    const XmlSource& xml_;
    Diagnostics& problems_;
    LinkGraph links_;
    std::map<xml_node, Name> names_;
    std::map<xml_node, NamePath> levels_; ///< Of the steps.
    std::vector<Component> signals_;      ///< The inputs and outputs that are drawn within something.
};

} // namespace

bool XmlNotation::recognises(std::string_view text) const {
    return text.substr(0, 1U << 12U).find("<GCDocument") != std::string_view::npos;
}

Document XmlNotation::read(std::shared_ptr<const SourceFile> source) const {
    Document document{.source = std::move(source)};
    Diagnostics problems;
    try {
        const XmlSource xml(*document.source);
        document.classes.push_back(std::make_shared<const Class>(ChartReader(xml, problems).read()));
    } catch (const Error& error) {
        problems.add(error.diagnostic());
    }
    document.problems = problems.all();
    return document;
}

} // namespace weir::notation::jgrafchart
