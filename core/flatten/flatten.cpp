#include "core/flatten/flatten.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/inheritance.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/classes/predefined.h"
#include "core/flatten/clocks/clock_lowering.h"
#include "core/flatten/clocks/clock_table.h"
#include "core/flatten/equations/algorithms.h"
#include "core/flatten/equations/equations.h"
#include "core/flatten/equations/final_checks.h"
#include "core/flatten/equations/system_types.h"
#include "core/flatten/equations/unreached_code.h"
#include "core/flatten/equations/variables.h"
#include "core/flatten/functions/function_table.h"
#include "core/flatten/links/expandable.h"
#include "core/flatten/links/link_graph.h"
#include "core/flatten/links/linking.h"
#include "core/flatten/links/terminal_rules.h"
#include "core/flatten/settings.h"
#include "core/flatten/sharing/growth.h"
#include "core/flatten/sharing/stage.h"

#include <algorithm>

namespace weir::flatten {
namespace {

using model::ClassKind;

void plantRoot(Translation& translation, const model::ClassEntry& entry) {
    ClassNode& type = classOf(translation, entry);
    const ClassFacts& facts = factsOf(translation, type);
    const model::Class& definition = *entry.definition;
    const bool isRunnable = facts.kind == ClassKind::Module || facts.kind == ClassKind::Block ||
                            facts.kind == ClassKind::Chart || facts.kind == ClassKind::Class;
    if (!isRunnable || facts.primitive || !facts.dimensions.empty()) {
        fail(definition.nameRange, "{} is a {}, so it cannot be run", definition.name, describe(facts.kind));
    }
    if (facts.isPartial) {
        fail(definition.nameRange, "{} is partial, so it cannot be run", definition.name);
    }
    Instance& root = translation.tree.instances.emplace_back();
    root.type = &type;
    root.id = translation.model.instances.add({"", definition.name, {}, false, definition.nameRange});
    translation.tree.root = &root;
    translation.tree.instanceOfId.add(&root);
    inherit(translation, root, *facts.body, facts.modification);
    for (const model::ClassPtr& nested : facts.body->definition->classes) {
        checkClassRules(*nested, translation.diagnostics);
    }
}

/// Looking a class up checks its redeclarations, which must be right even if nothing uses it.
void checkRedeclaredClasses(Translation& translation, Instance& instance) {
    for (const Frame* frame : distinctFrames(instance)) {
        for (const model::ClassPtr& nested : frame->definition().classes) {
            if (nested->prefixes.isReplaceable) {
                translation.attempt(instance, [&] { findElement(translation, instance, nested->name); });
            }
        }
    }
}

void completeMember(Translation& translation, Member& member) {
    if (member.isExpanded) {
        translation.attempt(member.owner(), [&] {
            if (member.facts().isTerminal()) {
                checkTerminal(translation, member);
            }
            if (member.isPrimitive()) {
                completeVariables(translation, member);
            }
        });
    }
}

void run(Translation& translation, const model::ClassEntry& root) {
    declarePredefinedTypes(translation.tree);
    plantRoot(translation, root);
    Growth growth(translation);
    std::vector<Instance*> instances = growth.run();

    WrittenLinks links;
    const bool hasExpandable = std::any_of(instances.begin(), instances.end(),
                                           [](const Instance* each) { return each->type->facts->isExpandable(); });
    if (hasExpandable) {
        runStage(translation,
                 {.onInstance = [&](const Instance& each) { links.gather(translation, each); }, .isShared = false});
        growExpandableTerminals(translation, links.all());
        instances = growth.run();
    }
    joinTerminals(translation, links, hasExpandable);

    runStage(translation, {.onInstance = [&](Instance& each) { checkRedeclaredClasses(translation, each); },
                           .onMember = [&](Member& each) { completeMember(translation, each); }});
    runStage(translation, {.onInstance = [&](const Instance& each) {
                 addEquations(translation, each);
                 addAlgorithms(translation, each);
             }});
    addLinkEquations(translation);
    checkUnreachedCode(translation, instances);
    if (!translation.diagnostics.hasErrors()) {
        settleSystemTypes(translation);
        translation.settings.reportUnused(translation);
        checkParameterCycles(translation);
        lowerClocks(translation);
        checkDiscreteness(translation);
    }
}

} // namespace

std::optional<flat::Model> flatten(const model::SnapshotPtr& snapshot, const model::ClassEntry& root,
                                   std::span<const Setting> settings, Diagnostics& diagnostics,
                                   const std::stop_token& stop, Sharing sharing) {
    flat::Model model{.name = root.fullName(), .sources = snapshot};
    Diagnostics found;
    Algebra algebra(model.expressions);
    InstanceTree tree;
    FunctionTable functions;
    LinkGraph links;
    ClockTable clocks;
    Settings given(settings);
    Translation translation{*snapshot, found, stop, model, algebra, tree, functions, links, clocks, given};
    if (sharing == Sharing::Off) {
        translation.influences.endSharing();
    }
    try {
        run(translation, root);
    } catch (const Error& error) {
        found.add(error.diagnostic());
    } catch (const Abandonment& abandonment) {
        found.add(abandonment.diagnostic);
    }
    diagnostics.add(found.all());
    return found.hasErrors() ? std::nullopt : std::optional(std::move(model));
}

} // namespace weir::flatten
