#include "core/flatten/classes/copies.h"

#include "core/flatten/classes/members.h"

namespace weir::flatten {

Contents contentsOf(Translation& translation, const Part& part) {
    Instance& element = *part.member->elements[part.offset];
    const Shift shift = part.placement.shift;
    if (element.original != nullptr) {
        return {*element.original, {shift.of(element.id), shift + element.shift}};
    }
    return {open(translation, element), part.placement.owner ? Placement{shift.of(element.id), shift} : Placement()};
}

Instance& elementOf(Translation& translation, Member& member, std::size_t offset) {
    return open(translation, *member.elements[offset]);
}

Instance& instanceAt(Translation& translation, flat::InstanceId id) {
    if (const Instance& known = *translation.tree.instanceOfId[id]; known.id != id) {
        Instance& parent = instanceAt(translation, translation.model.instances[id].parent);
        expand(translation, *parent.members[known.member->position]);
    }
    return open(translation, *translation.tree.instanceOfId[id]);
}

Member& ownMember(Translation& translation, Member& member, const Placement& placement) {
    if (!placement.owner) {
        return member;
    }
    Member& own = *instanceAt(translation, placement.owner).members[member.position];
    return member.isExpanded ? expand(translation, own) : own;
}

Member& standsFor(Translation& translation, Member& named, Placement& placement) {
    // An original is fully grown, so each of its members that has a target knows it.
    if (named.target == nullptr || !placement.owner) {
        return standsFor(translation, named);
    }
    return standsFor(translation, ownMember(translation, named, std::exchange(placement, {})));
}

Member* memberOf(Translation& translation, flat::VariableId id) {
    Member* member = translation.tree.memberOfVariable[id];
    const flat::InstanceId owner = translation.model.variables[id].owner;
    return member == nullptr || member->owner().id == owner ? member : &ownMember(translation, *member, {owner});
}

} // namespace weir::flatten
