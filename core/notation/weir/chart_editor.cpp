#include "core/notation/weir/chart_editor.h"

#include "core/base/overloaded.h"
#include "core/model/chart_change.h"
#include "core/model/chart_names.h"
#include "core/model/edit_targets.h"
#include "core/notation/weir/class_writer.h"
#include "core/notation/weir/vocabulary.h"

#include <fmt/core.h>

#include <utility>

namespace weir::notation::weir_format {
namespace {

using namespace model;
using yaml::Kind;
using yaml::Patch;
using yaml::Style;

/// The keys of steps, transitions, procedures and workspaces, in their usual order.
constexpr auto elementKeys = std::to_array<std::string_view>(
    {"kind",       "initial",   "enter",   "exit",        "resume",     "call",      "with",
     "capacity",   "every",     "enabled", "from",        "to",         "when",      "priority",
     "exception",  "history",   "posts",   "actions",     "doc",        "at",        "constants",
     "parameters", "variables", "steps",   "transitions", "procedures", "workspaces"});

bool areEqual(Patch* first, Patch* second) {
    return first != nullptr && second != nullptr && first->kind() == second->kind() &&
           first->text() == second->text() && std::ranges::equal(first->children(), second->children(), areEqual);
}

/// A map on one line is spread over several, before it takes what would not read well there.
void spreadOut(Patch& keys) {
    const yaml::Node* written = keys.source();
    if (written == nullptr || (keys.style() != Style::Flow && !keys.isNull()) ||
        written->range.text().find_first_of("#\n") != std::string_view::npos || written->isShared) {
        return;
    }
    Patch block = Patch::collection(Kind::Mapping, Style::Block);
    for (Patch* child : keys.children()) {
        block.put(child->key(), child->contents());
    }
    keys.assign(std::move(block));
}

/// Writes what differs between two versions of an element, and leaves the user's spelling of the rest.
void revise(Patch& written, Patch before, Patch after, std::span<const std::string_view> order = elementKeys) {
    for (Patch* key : before.children()) {
        if (after.find(key->key()) == nullptr) {
            written.erase(key->key());
        }
    }
    for (Patch* key : after.children()) {
        if (!areEqual(before.find(key->key()), key)) {
            if (key->text().find('\n') != std::string::npos) {
                spreadOut(written);
            }
            written.put(key->key(), key->contents(), order);
        }
    }
}

Patch patchOfChart(Chart chart) {
    Class holder{.kind = ClassKind::Chart, .nameClash = NameClash::FirstWins};
    holder.components = std::exchange(chart.contents.variables, {});
    holder.chart = std::move(chart);
    return patchOf(holder);
}

/// Among the sections of components that `keys` has, the one with this name in it.
Patch* sectionOf(Patch& keys, Name name) {
    for (const Word<Role>& word : sections) {
        if (Patch* section = keys.find(word.text); section != nullptr && section->find(name.text()) != nullptr) {
            return section;
        }
    }
    return nullptr;
}

Patch patchOfVariable(const Component& variable) {
    Patch holder = patchOfChart({.contents = {.variables = {variable}}});
    return sectionOf(holder, variable.name)->find(variable.name.text())->contents();
}

class ChartEditor {
public:
    ChartEditor(const ClassPatch& chart, const NamePath& container)
        : definition_(chart.definition()), level_(chartLevel(chart, container)), keys_(*level_.keys),
          isTop_(container.empty()) {}

    void operator()(const chart_change::Add& change) {
        std::unordered_set<Name> taken = namesOn(definition_, *level_.contents);
        Patch added = patchOfChart({.contents = change.elements});
        spreadOut(keys_);
        for (Patch* section : added.children()) {
            for (Patch* element : section->children()) {
                Patch& into = keys_.ensure(section->key(), section->kind(), Style::Block,
                                           isTop_ ? std::span<const std::string_view>(classKeys) : elementKeys);
                if (section->kind() == Kind::Sequence) {
                    into.append(element->contents());
                } else if (taken.emplace(element->key()).second) {
                    into.put(element->key(), element->contents());
                } else {
                    throw Error(definition_.nameRange,
                                fmt::format("there is already something named '{}' here", element->key()));
                }
            }
        }
    }

    void operator()(const chart_change::Remove& change) {
        const std::unordered_set<Name> names(change.names.begin(), change.names.end());
        const std::vector<Patch*> written = itemsOf(keys_.find("transitions"));
        std::vector<bool> goes(written.size());
        for (const std::size_t index : change.transitions) {
            elementAt(written, index);
            goes[index] = true;
        }
        for (std::size_t index = 0; index < written.size(); ++index) {
            const Transition& before = level_.contents->transitions[index];
            Transition after = before;
            const auto isRemoved = [&](const StepReference& end) { return !end.level && names.contains(end.step); };
            const bool losesBefore = std::erase_if(after.from, isRemoved) > 0;
            const bool losesAfter = std::erase_if(after.to, isRemoved) > 0;
            if (goes[index] || (losesBefore && after.from.empty()) || (losesAfter && after.to.empty())) {
                written[index]->remove();
            } else if (losesBefore || losesAfter) {
                revise(*written[index], patchOf(before), patchOf(after));
            }
        }
        keys_.eraseIfEmpty("transitions");
        for (const Name name : names) {
            Patch& section = sectionWith(name);
            section.erase(name.text());
            keys_.eraseIfEmpty(section.key());
        }
    }

    // The store turns this into respellings.
    void operator()(const chart_change::Rename& /*change*/) {}

    void operator()(const chart_change::Revise& change) {
        const ChartContents& contents = *level_.contents;
        std::visit(Overloaded{
                       [&](const Step& step) { reviseAmong(contents.steps, step); },
                       [&](const Procedure& procedure) { reviseAmong(contents.procedures, procedure); },
                       [&](const Workspace& workspace) { reviseAmong(contents.workspaces, workspace); },
                       [&](const Component& variable) { reviseVariable(variable); },
                   },
                   change.element);
    }

    void operator()(const chart_change::ReviseTransition& change) {
        const Transition& before = elementAt(level_.contents->transitions, change.index);
        revise(*itemsOf(keys_.find("transitions"))[change.index], patchOf(before), patchOf(change.transition));
    }

    void operator()(const chart_change::Configure& change) {
        const Chart& before = *definition_.chart;
        revise(keys_, patchOfChart({before.scan, {}, before.isScanGiven, before.socket}),
               patchOfChart({change.scan.value_or(Chart().scan), {}, change.scan.has_value(), change.socket}),
               classKeys);
    }

private:
    Error missing(Name name) const {
        return {definition_.nameRange, fmt::format("the chart does not declare '{}' here itself", name.text())};
    }

    Patch& sectionWith(Name name) {
        for (const std::string_view key : {"steps", "procedures", "workspaces"}) {
            if (Patch* section = keys_.find(key); section != nullptr && section->find(name.text()) != nullptr) {
                return *section;
            }
        }
        Patch* section = sectionOf(keys_, name);
        return section != nullptr ? *section : throw missing(name);
    }

    template <typename Element>
    void reviseAmong(const std::vector<Element>& elements, Element after) {
        const Element* present = findNamed(elements, after.name);
        Element before = present != nullptr ? *present : throw missing(after.name);
        before.contents = after.contents = {};
        revise(*sectionWith(after.name).find(after.name.text()), patchOf(before), patchOf(after));
    }

    void reviseVariable(const Component& variable) {
        const Component* present =
            findNamed(isTop_ ? definition_.components : level_.contents->variables, variable.name);
        Patch before = patchOfVariable(present != nullptr ? *present : throw missing(variable.name));
        Patch after = patchOfVariable(variable);
        Patch& written = *sectionWith(variable.name).find(variable.name.text());
        if (areEqual(&before, &after)) {
            return;
        }
        if (written.kind() != Kind::Mapping || before.kind() != Kind::Mapping || after.kind() != Kind::Mapping) {
            written.assign(std::move(after));
            return;
        }
        // A type that is not written follows from the value, and so could change with it.
        if (written.find("type") == nullptr && variable.type.path != NamePath{Name("Real")}) {
            written.put("type", Patch::scalar(dotted(variable.type.path)));
        }
        revise(written, std::move(before), std::move(after), {});
    }

    const Class& definition_;
    ChartLevel level_;
    Patch& keys_;
    bool isTop_;
};

} // namespace

ChartLevel chartLevel(ClassPatch chart, std::span<const Name> path) {
    levelIn(chart.definition(), path);
    ChartLevel level{&chart.definition().chart->contents, nullptr, &chart.body()};
    for (const Name name : path) {
        const auto enter = [&](const auto& elements, std::string_view key) {
            const auto* found = findNamed(elements, name);
            if (found != nullptr) {
                level = {&found->contents, &found->placement, level.keys->find(key)->find(name.text())};
            }
            return found != nullptr;
        };
        const ChartContents& here = *level.contents;
        if (!enter(here.workspaces, "workspaces") && !enter(here.procedures, "procedures")) {
            enter(here.steps, "steps");
        }
    }
    return level;
}

bool placeVariable(const ClassPatch& chart, const edit::PlaceStep& edit) {
    const NamePath container(edit.step.begin(), edit.step.end() - (edit.step.empty() ? 0 : 1));
    const Component* variable =
        edit.step.empty() ? nullptr : findNamed(levelIn(chart.definition(), container).variables, edit.step.back());
    if (variable != nullptr) {
        Component moved = *variable;
        moved.placement = edit.placement;
        ChartEditor(chart, container)(chart_change::Revise{moved});
    }
    return variable != nullptr;
}

void changeChart(const ClassPatch& chart, const edit::ChangeChart& edit) {
    std::visit(ChartEditor(chart, edit.container), edit.change->what);
}

} // namespace weir::notation::weir_format
