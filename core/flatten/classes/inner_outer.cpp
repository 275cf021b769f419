#include "core/flatten/classes/inner_outer.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/inheritance.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"

namespace weir::flatten {
namespace {

Member& missingInner(Translation& translation, Member& outer) {
    Instance& root = *translation.tree.root;
    const auto added = std::span(root.members).subspan(root.declaredCount);
    for (Member* member : added) {
        if (member->name() == outer.name()) {
            return *member;
        }
    }
    if (outer.facts().isPartial || (&outer.owner() != &root && findElement(translation, root, outer.name()))) {
        fail(outer.range(), "no inner '{}' is declared around this outer", outer.name());
    }
    translation.diagnostics.warning(
        outer.range(), fmt::format("no inner '{}' is declared, so one with default values is used", outer.name()));
    Member& inner = addMember(translation, root, *outer.declaration, *outer.type);
    inner.dimensions = outer.dimensions;
    inner.prefixes = outer.prefixes;
    inner.isInner = true;
    return inner;
}

bool haveOneShape(Translation& translation, Member& outer, Member& inner) {
    if (outer.dimensions.size() != inner.dimensions.size()) {
        return false;
    }
    for (std::size_t position = 0; position < outer.dimensions.size(); ++position) {
        if (!outer.dimensions[position].isOpen() &&
            dimensionOf(translation, outer, position).size != dimensionOf(translation, inner, position).size) {
            return false;
        }
    }
    return true;
}

} // namespace

Member* innerAround(Translation& translation, const Instance& instance, Name name) {
    for (Instance* around = instance.parent; around != nullptr; around = around->parent) {
        Member* found = findElement(translation, *around, name).member;
        if (found != nullptr && resolve(translation, *found).isInner) {
            return found;
        }
    }
    return nullptr;
}

Member& findInner(Translation& translation, Member& outer) {
    for (const Layer& layer : outer.modification) {
        if (!outer.isInner && !layer.isImplied && !layer.isEmpty() && layer.node->component == nullptr) {
            fail(outer.range(), "'{}' is outer, so it cannot be modified", translation.pathOf(outer));
        }
    }
    Member* found = innerAround(translation, outer.owner(), outer.name());
    Member& inner = found != nullptr ? *found : missingInner(translation, outer);
    const bool wasAdded = inner.position >= inner.owner().declaredCount;
    if (wasAdded && inner.facts().body->definition != outer.facts().body->definition) {
        fail(outer.range(), "no inner '{}' is declared, and the outers of that name differ in class", outer.name());
    }
    checkConstraint(translation, *inner.type, *outer.type, outer.range());
    if (!haveOneShape(translation, outer, inner)) {
        fail(outer.range(), "the outer '{}' and its inner differ in size", outer.name());
    }
    return inner;
}

} // namespace weir::flatten
