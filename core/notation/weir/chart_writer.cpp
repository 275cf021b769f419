#include "core/model/expression_text.h"
#include "core/notation/weir/writing.h"

namespace weir::notation::weir_format {
namespace {

using namespace model;
using yaml::Patch;

/// Blank lines and spaces at the ends say nothing, and would need quotes.
std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string actionsOf(const Step& step) {
    if (!step.actionText.empty()) {
        return std::string(trimmed(step.actionText));
    }
    std::string text;
    for (const Action& action : step.actions) {
        text += (text.empty() ? "" : " ") + std::string{"SPXAN"[static_cast<std::size_t>(action.qualifier)], ' '} +
                action.text + ';';
    }
    return text;
}

Patch endsPatch(std::span<const StepReference> ends) {
    std::vector<std::string> texts;
    for (const StepReference& end : ends) {
        NamePath path = end.level.value_or(NamePath());
        path.push_back(end.step);
        if (!end.port.empty()) {
            path.push_back(end.port);
        }
        const std::string plain = dotted(path);
        texts.push_back((end.level ? "." : "") + (splitDotted(plain) == path ? plain : nameText(path)));
    }
    return oneOrList(texts);
}

/// What a step, a procedure and a workspace have alike.
template <typename Element>
void writeRest(Keys& keys, const Element& element) {
    keys.text("doc", element.doc);
    writePlacement(keys, element.placement);
    writeComponents(keys, element.contents.variables, ClassKind::Chart, {Roles()});
    writeContents(keys, element.contents);
}

template <typename Element>
void writeNamed(Keys& keys, std::string_view key, const std::vector<Element>& elements) {
    Keys named;
    for (const Element& element : elements) {
        named.add(element.name.text(), patchOf(element));
    }
    keys.collection(key, named.block());
}

} // namespace

Patch patchOf(const Step& step) {
    Keys keys;
    keys.text("kind", step.kind != StepKind::Plain ? wordFor(step.kind, stepKinds) : "");
    keys.flag("initial", step.isInitial);
    keys.flag("enter", step.isEnter);
    keys.flag("exit", step.isExit);
    keys.text("resume", step.resumption != Resumption::ThroughHistory ? wordFor(step.resumption, resumptions) : "");
    keys.text("call",
              step.procedureText.empty() && step.procedure ? textOf(*step.procedure) : trimmed(step.procedureText));
    keys.text("with", trimmed(step.argumentText));
    const std::string actions = actionsOf(step);
    keys.text("actions", actions);
    writeRest(keys, step);
    return step.kind == StepKind::Macro || actions.find('\n') != std::string::npos ? keys.block() : keys.flow();
}

Patch patchOf(const Procedure& procedure) {
    Keys keys;
    keys.number("capacity", procedure.capacity);
    writeRest(keys, procedure);
    return keys.block();
}

Patch patchOf(const Workspace& workspace) {
    Keys keys;
    keys.text("every", workspace.every != 1 ? std::to_string(workspace.every) : "");
    keys.text("enabled", workspace.isEnabled ? "" : "false");
    writeRest(keys, workspace);
    return keys.block();
}

Patch patchOf(const Transition& transition) {
    Keys keys;
    keys.collection("from", endsPatch(transition.from));
    keys.collection("to", endsPatch(transition.to));
    keys.text("when", trimmed(transition.conditionText));
    keys.number("priority", transition.priority);
    keys.flag("exception", transition.isException);
    keys.flag("history", transition.entersHistory);
    std::vector<std::string> posts;
    for (const auto& [word, hasPosts] : postSides) {
        if (transition.*hasPosts) {
            posts.emplace_back(word);
        }
    }
    keys.collection("posts", oneOrList(posts));
    writePlacement(keys, transition.placement);
    return keys.flow();
}

void writeChartHead(Keys& keys, const Chart& chart) {
    keys.number("scan", chart.isScanGiven || chart.scan != Chart().scan ? std::optional(chart.scan) : std::nullopt);
    if (chart.socket) {
        Keys socket;
        socket.text("host", chart.socket->host);
        socket.number("port", chart.socket->port);
        socket.flag("server", chart.socket->isServer);
        keys.add("socket", socket.flow());
    }
}

void writeContents(Keys& keys, const ChartContents& contents) {
    writeNamed(keys, "steps", contents.steps);
    Patch transitions = blockList();
    for (const Transition& transition : contents.transitions) {
        transitions.append(patchOf(transition));
    }
    keys.collection("transitions", std::move(transitions));
    writeNamed(keys, "procedures", contents.procedures);
    writeNamed(keys, "workspaces", contents.workspaces);
}

} // namespace weir::notation::weir_format
