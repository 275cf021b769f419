#include "core/flatten/sharing/growth.h"

#include "core/base/limits.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/settings.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// Each instance is compared with no more layouts than this, so a class whose instances all differ stays linear.
constexpr std::size_t mostCandidates = 8;

bool isUntouched(const Instance& instance) {
    return std::ranges::none_of(instance.members, &Member::isExpanded);
}

bool isWithin(const Member& member, const Instance& instance) {
    const Instance* at = &member.owner();
    while (at != nullptr && at != &instance) {
        at = at->parent;
    }
    return at != nullptr;
}

bool writesEquations(const Frame& frame) {
    const model::Class& written = frame.definition();
    return !written.equations.empty() || !written.initialEquations.empty() || !written.algorithms.empty() ||
           !written.initialAlgorithms.empty() ||
           std::ranges::any_of(frame.superclasses, [](const Frame* each) { return writesEquations(*each); });
}

/// Whether the member has, in this instance, the size and the structural values that it has in the original.
bool keepsLayout(Translation& translation, const Layout& layout, const Instance& instance,
                 const Difference& difference) {
    const Part& first = difference.path.back();
    const Member& member = *first.member;
    const bool isOpen = std::ranges::any_of(member.dimensions, &Dimension::isOpen);
    const std::span structural(
        std::ranges::lower_bound(layout.structural, first.variable()),
        std::ranges::lower_bound(layout.structural, first.after(elementCount(member.shape)).variable()));
    if (!isOpen && structural.empty()) {
        return true;
    }
    const std::optional<Value> value = valueFromOutside(translation, instance, difference);
    if (!value || (value->shape() != member.shape && (isOpen || !value->isLeaf()))) {
        return false;
    }
    const Type type = *member.facts().primitive;
    return std::ranges::all_of(structural, [&](flat::VariableId id) {
        const Value own = foldParameters(
            translation, value->isLeaf() ? *value : value->elements()[id.value() - first.variable().value()]);
        const ExpressionId variable = translation.model.expressions.variable(id, flatType(type));
        const Value original = foldParameters(translation, Value::symbolic(type, variable, Variability::Parameter));
        return own.isKnownLeaf() && original.isKnownLeaf() && own.number == original.number;
    });
}

std::string renamed(const std::string& name, const std::string& from, const std::string& to) {
    std::string result(to.size() + name.size() - from.size(), ' ');
    std::copy(name.begin() + std::ssize(from), name.end(), std::copy(to.begin(), to.end(), result.begin()));
    return result;
}

/// The rest of an array is likely to be copies too. Room is taken only where it at least doubles, which keeps the cost
/// of moving linear.
void reserveForArray(Translation& translation, const Instance& copy, const Layout& layout) {
    const std::size_t rest = copy.member->elements.size() - copy.offset;
    const auto reserve = [&](auto& list, std::size_t each) {
        if (copy.offset == 1 && rest * each > list.size()) {
            list.reserve(std::min(3 * rest * each, limits::modelSize));
        }
    };
    reserve(translation.model.variables, layout.variableCount);
    reserve(translation.model.instances, layout.instanceCount);
}

/// Gives the instance variables and flat instances like those beneath the original.
void makeCopy(Translation& translation, Instance& copy, const Layout& layout) {
    flat::Model& model = translation.model;
    InstanceTree& tree = translation.tree;
    checkModelSize(translation, *copy.member, layout.variableCount + layout.instanceCount);
    reserveForArray(translation, copy, layout);
    copy.original = layout.original;
    copy.layout = &layout;
    copy.shift = {static_cast<std::uint32_t>(model.variables.size() - layout.firstVariable.value()),
                  static_cast<std::uint32_t>(model.instances.size() - layout.firstInstance.value())};
    const std::string from = model.instances[layout.original->id].path;
    const std::string to = model.instances[copy.id].path;
    const auto ownerFor = [&](flat::InstanceId id) { return id == layout.original->id ? copy.id : copy.shift.of(id); };

    for (std::size_t offset = 0; offset < layout.instanceCount; ++offset) {
        const flat::InstanceId id(layout.firstInstance.value() + offset);
        const flat::Instance& part = model.instances[id];
        model.instances.add(
            {renamed(part.path, from, to), part.className, ownerFor(part.parent), part.isTerminal, part.range});
        tree.instanceOfId.add(tree.instanceOfId[id]);
    }
    for (std::size_t offset = 0; offset < layout.variableCount; ++offset) {
        const flat::VariableId id(layout.firstVariable.value() + offset);
        // The name is taken out so that it is not copied, only to be replaced.
        std::string name = std::move(model.variables[id].name);
        flat::Variable variable = model.variables[id];
        variable.name = renamed(name, from, to);
        variable.owner = ownerFor(variable.owner);
        variable.isStructural = false;
        model.variables[id].name = std::move(name);
        model.variables.add(std::move(variable));
        tree.memberOfVariable.add(tree.memberOfVariable[id]);
    }
    for (const flat::VariableId id : layout.structural) {
        model.variables[copy.shift.of(id)].isStructural = true;
    }
}

} // namespace

std::vector<Instance*> Growth::run() {
    Census whole;
    grow(*translation_.tree.root, whole);
    return std::exchange(originals_, {});
}

void Growth::grow(Instance& instance, Census& around) {
    const bool mayShare = mayBeShared(instance);
    if (mayShare) {
        adoptLayout(instance);
    }
    Census census;
    if (instance.original != nullptr) {
        census = {instance.layout->variableCount, instance.layout->instanceCount, true, instance.layout->inners};
    } else {
        const flat::Model& model = translation_.model;
        const bool isNew = mayShare && isUntouched(instance);
        Layout layout{&instance, flat::VariableId(model.variables.size()), 0, flat::InstanceId(model.instances.size())};
        const std::size_t peculiarities = translation_.influences.peculiarities();
        census = growMembers(instance);
        layout.variableCount = model.variables.size() - layout.firstVariable.value();
        layout.instanceCount = model.instances.size() - layout.firstInstance.value();
        // The counts differ if something outside the instance had to be expanded on the way.
        if (isNew && census.isShareable && census.variables == layout.variableCount &&
            census.instances == layout.instanceCount && peculiarities == translation_.influences.peculiarities()) {
            layout.inners = census.inners;
            addLayout(instance, std::move(layout));
        }
    }
    around.variables += census.variables;
    around.instances += census.instances + 1;
    around.isShareable = around.isShareable && census.isShareable;
    for (Member* inner : census.inners) {
        if (std::ranges::find(around.inners, inner) == around.inners.end()) {
            around.inners.push_back(inner);
        }
    }
}

Growth::Census Growth::growMembers(Instance& instance) {
    originals_.push_back(&instance);
    translation_.attempt(instance, [&] { open(translation_, instance); });
    instance.holdsEquations = writesEquations(*instance.frame);
    // Links add members to an expandable terminal, and those of MDL change the variables that they join.
    Census census{.isShareable = !instance.type->facts->isExpandable()};
    // A missing inner is added to the root while its members are gone through, so an iterator would not do.
    for (std::size_t position = 0; position != instance.members.size();) {
        Member& member = *instance.members[position++];
        growMember(translation_, member);
        census.isShareable = census.isShareable && !member.declaration->entity;
        census.variables += member.isExpanded && member.isPrimitive() ? elementCount(member.shape) : 0;
        if (member.isOuter && member.target != nullptr) {
            census.inners.push_back(member.target);
        }
        for (Instance* element : member.elements) {
            grow(*element, census);
            instance.holdsEquations = instance.holdsEquations || element->pattern().holdsEquations;
        }
    }
    std::erase_if(census.inners, [&](const Member* inner) { return isWithin(*inner, instance); });
    return census;
}

bool Growth::mayBeShared(const Instance& instance) const {
    if (instance.member == nullptr || instance.layout != nullptr || !translation_.influences.allowsSharing()) {
        return false;
    }
    const ClassFacts& facts = instance.member->facts();
    const bool isModule = facts.kind == model::ClassKind::Module || facts.kind == model::ClassKind::Block ||
                          facts.kind == model::ClassKind::Chart;
    return isModule && facts.dimensions.empty() && !instance.member->declaration->entity && isUntouched(instance) &&
           !translation_.settings.reachInto(translation_.model.instances[instance.id].path);
}

void Growth::adoptLayout(Instance& instance) {
    const auto found = candidates_.find(instance.type);
    if (found == candidates_.end()) {
        return;
    }
    const auto fits = [&](Candidate& candidate) {
        const Layout& layout = *candidate.layout;
        const std::vector<Difference>* differences = candidate.differences.from(translation_, instance);
        try {
            translation_.steps = 0;
            return differences != nullptr &&
                   concealmentOf(*instance.member) == concealmentOf(*layout.original->member) &&
                   std::ranges::all_of(*differences, [&](const Difference& difference) {
                       return keepsLayout(translation_, layout, instance, difference);
                   });
        } catch (const Error&) {
            // The instance is then grown by itself, which reports the error.
            return false;
        }
    };
    const auto candidate = std::find_if(found->second.rbegin(), found->second.rend(), fits);
    // A modifier may name something within the very instance that it modifies.
    if (candidate != found->second.rend() && isUntouched(instance) && translation_.influences.allowsSharing()) {
        makeCopy(translation_, instance, *candidate->layout);
    }
}

void Growth::addLayout(Instance& instance, Layout layout) {
    for (std::size_t offset = 0; offset < layout.variableCount; ++offset) {
        if (const flat::VariableId id(layout.firstVariable.value() + offset);
            translation_.model.variables[id].isStructural) {
            layout.structural.push_back(id);
        }
    }
    instance.layout = &layouts_.emplace_back(std::move(layout));
    std::vector<Candidate>& candidates = candidates_[instance.type];
    if (candidates.size() == mostCandidates) {
        candidates.erase(candidates.begin());
    }
    candidates.push_back({instance.layout, Differences(instance)});
}

} // namespace weir::flatten
