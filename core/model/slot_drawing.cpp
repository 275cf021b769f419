#include "core/model/slot_drawing.h"

#include "core/model/slot_paths.h"

namespace weir::model {

Placement placementOf(const Snapshot& snapshot, const Member& member) {
    Placement placement = member.component->placement;
    if (member.role != Role::Terminal || member.type == nullptr || !member.type->definition->entity || placement.at) {
        return placement;
    }
    for (const ClassEntry* base : lineageOf(snapshot, *member.type)) {
        if (const Entity* entity = base->definition->entity.get()) {
            placement.side = placement.side ? placement.side : entity->placement.side;
            placement.position = placement.position ? placement.position : entity->placement.position;
        }
    }
    return placement;
}

std::string linkColourOf(const Snapshot& snapshot, const Member& terminal) {
    const Entity* slot = terminal.component->entity.get();
    if (slot != nullptr ? !slot->linkColour.empty() : terminal.type == nullptr || !terminal.type->definition->entity) {
        return slot != nullptr ? slot->linkColour : "";
    }
    EntityTree tree(snapshot);
    Part* named = tree.find(tree.of(*terminal.supplier), terminal.component->name);
    const auto isColoured = [](const Definition& each) {
        return each.entity() != nullptr && !each.entity()->linkColour.empty();
    };
    for (const Part* part : {named, named != nullptr ? targetOf(tree, *named) : nullptr}) {
        if (const Definition* coloured = part != nullptr ? part->firstWith(isColoured) : nullptr) {
            return coloured->entity()->linkColour;
        }
    }
    return {};
}

std::vector<Member> addedTerminalsOf(const Snapshot& snapshot, const Member& module) {
    std::vector<Member> terminals;
    const Entity* slot = module.component->entity.get();
    for (const Component& part : slot != nullptr ? std::span(slot->parts) : std::span<const Component>()) {
        if (part.entity->kind == EntityKind::Terminal &&
            (module.type == nullptr || !findComponent(snapshot, *module.type, {&part.name, 1}))) {
            terminals.push_back({&part, module.supplier,
                                 part.entity->isA ? resolve(snapshot, *module.supplier, *part.entity->isA) : nullptr,
                                 Role::Terminal});
        }
    }
    return terminals;
}

} // namespace weir::model
