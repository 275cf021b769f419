#include "core/notation/jgrafchart/action_language.h"
#include "core/notation/weir/reading.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::weir_format {
namespace {

using namespace model;

void readContents(Fields& fields, ChartContents& contents, Reading& reading);

/// Each item of a list may leave out its last semicolon.
void appendLine(std::string& text, const yaml::Node& item) {
    if (!text.empty()) {
        const std::size_t lineStart = text.rfind('\n') + 1;
        text += text.ends_with(';') ? "\n" : text.find("//", lineStart) == std::string::npos ? ";\n" : "\n;";
    }
    text += textIn(item);
}

/// Reads a step, a procedure or a workspace: what they share, and through `readOwn` what they do not.
template <typename Element, typename ReadOwn>
Element elementIn(const yaml::Entry& entry, std::string_view kind, Reading& reading, ReadOwn readOwn) {
    Element element{.name = nameIn(entry.key), .range = entry.key.inner()};
    const std::string what = fmt::format("the {} '{}'", kind, entry.key.text);
    Fields fields(entry.value, what, reading.problems);
    if (const bool hasContents = readOwn(fields, element); hasContents) {
        element.contents.variables = readComponents(fields, ClassKind::Chart, reading);
        readContents(fields, element.contents, reading);
    }
    fields.read("doc", element.doc, textIn);
    readPlacement(fields, element.placement);
    fields.finish();
    return element;
}

Step stepIn(const yaml::Entry& entry, Reading& reading) {
    return elementIn<Step>(entry, "step", reading, [&](Fields& fields, Step& step) {
        fields.with("kind", [&](const yaml::Node& kind) { step.kind = meaningIn(kind, stepKinds); });
        fields.read("initial", step.isInitial, flagIn);
        fields.read("enter", step.isEnter, flagIn);
        fields.read("exit", step.isExit, flagIn);
        fields.eachItem("actions", [&](const yaml::Node& text) {
            std::ranges::move(jgrafchart::parseActions(excerptIn(text, "actions")), std::back_inserter(step.actions));
            appendLine(step.actionText, text);
        });
        if (step.kind == StepKind::Procedure || step.kind == StepKind::Process) {
            fields.require("call", [&](const yaml::Node& name) {
                step.procedure = jgrafchart::parseExpression(excerptIn(name, "the name of a procedure"));
                step.procedureText = textIn(name);
            });
            fields.eachItem("with", [&](const yaml::Node& text) {
                std::ranges::move(jgrafchart::parseArguments(excerptIn(text, "arguments")),
                                  std::back_inserter(step.arguments));
                appendLine(step.argumentText, text);
            });
        }
        if (step.kind == StepKind::Macro) {
            fields.with("resume", [&](const yaml::Node& mode) { step.resumption = meaningIn(mode, resumptions); });
        }
        const yaml::Entry* steps = entry.value.entry("steps");
        if (steps != nullptr && step.kind != StepKind::Macro) {
            reading.problems.error(steps->key.inner(), "only a macro step has steps; give this one 'kind: macro'");
        }
        return step.kind == StepKind::Macro || steps != nullptr;
    });
}

Procedure procedureIn(const yaml::Entry& entry, Reading& reading) {
    return elementIn<Procedure>(entry, "procedure", reading, [](Fields& fields, Procedure& procedure) {
        fields.read("capacity", procedure.capacity, countIn);
        return true;
    });
}

Workspace workspaceIn(const yaml::Entry& entry, Reading& reading) {
    return elementIn<Workspace>(entry, "workspace", reading, [](Fields& fields, Workspace& workspace) {
        fields.read("every", workspace.every, countIn);
        fields.read("enabled", workspace.isEnabled, flagIn);
        return true;
    });
}

StepReference stepReferenceIn(const yaml::Node& node) {
    if (node.text.starts_with('.')) {
        NamePath level = typeNameIn(node).path;
        const Name step = level.back();
        level.pop_back();
        return {step, {}, node.inner(), std::move(level)};
    }
    const NamePath path = pathIn(node);
    if (path.size() > 2) {
        throw Error(node.range, "a transition joins steps of its own level: write 'step' or 'macro.step', "
                                "or for one in a workspace '.workspace.step'");
    }
    return {path.front(), path.size() == 2 ? path.back() : Name(), node.inner()};
}

Transition transitionIn(const yaml::Node& node, Diagnostics& problems) {
    Fields fields(node, "a transition", problems);
    Transition transition{.range = node.range};
    fields.eachItem("from", [&](const yaml::Node& step) { transition.from.push_back(stepReferenceIn(step)); });
    fields.eachItem("to", [&](const yaml::Node& step) { transition.to.push_back(stepReferenceIn(step)); });
    fields.require("when", [&](const yaml::Node& condition) {
        transition.condition = jgrafchart::parseExpression(excerptIn(condition, "a condition"));
        transition.conditionText = textIn(condition);
    });
    fields.read("priority", transition.priority, wholeNumberIn);
    fields.read("exception", transition.isException, flagIn);
    fields.read("history", transition.entersHistory, flagIn);
    fields.eachItem("posts", [&](const yaml::Node& side) { transition.*meaningIn(side, postSides) = true; });
    readPlacement(fields, transition.placement);
    fields.finish();
    return transition;
}

void readContents(Fields& fields, ChartContents& contents, Reading& reading) {
    fields.eachEntry("steps", [&](const yaml::Entry& entry) { contents.steps.push_back(stepIn(entry, reading)); });
    fields.eachItem("transitions", [&](const yaml::Node& node) {
        contents.transitions.push_back(transitionIn(node, reading.problems));
    });
    fields.eachEntry("procedures",
                     [&](const yaml::Entry& entry) { contents.procedures.push_back(procedureIn(entry, reading)); });
    fields.eachEntry("workspaces",
                     [&](const yaml::Entry& entry) { contents.workspaces.push_back(workspaceIn(entry, reading)); });
}

Socket socketIn(const yaml::Node& node, Diagnostics& problems) {
    constexpr int lastPort = 65535;
    Fields fields(node, "a socket", problems);
    Socket socket;
    fields.require("port", [&](const yaml::Node& port) {
        socket.port = countIn(port);
        if (socket.port > lastPort) {
            throw Error(port.range, fmt::format("a port is a number from 1 to {}", lastPort));
        }
    });
    fields.read("host", socket.host, textIn);
    fields.read("server", socket.isServer, flagIn);
    fields.finish();
    return socket;
}

} // namespace

void readSignalKeys(Fields& fields, Component& component) {
    if (component.causality == Causality::Input) {
        fields.with("control", [&](const yaml::Node& kind) { component.control = meaningIn(kind, controls); });
    }
    if (component.causality != Causality::None) {
        fields.with("socket", [&](const yaml::Node& node) {
            const std::string identifier = textIn(node);
            if (identifier.find_first_of("|\r\n") != std::string::npos) {
                throw Error(node.range, "an identifier on a socket cannot hold '|' or a line break");
            }
            if (identifier != "false") {
                component.socket = identifier == "true" ? std::string() : identifier;
            }
        });
    }
}

Chart readChart(Fields& fields, Reading& reading) {
    Chart chart;
    fields.with("scan", [&](const yaml::Node& seconds) {
        chart.scan = positiveNumberIn(seconds);
        chart.isScanGiven = true;
    });
    fields.with("socket", [&](const yaml::Node& node) { chart.socket = socketIn(node, reading.problems); });
    readContents(fields, chart.contents, reading);
    return chart;
}

} // namespace weir::notation::weir_format
