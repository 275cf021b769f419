// What the work on one instance or member added to the flat model, and the adding of the same for another.
#pragma once

#include "core/flatten/sharing/relocation.h"
#include "core/flatten/translation.h"

namespace weir::flatten {

/// The length of each list that a step can add to.
struct Marks {
    std::uint32_t variables = 0;
    std::uint32_t equations = 0;
    std::uint32_t initialEquations = 0;
    std::uint32_t algorithms = 0;
    std::uint32_t initialAlgorithms = 0;
    std::uint32_t discretenessChecks = 0;
    std::uint32_t assignedInWhen = 0;
    std::uint32_t joints = 0;
    std::uint32_t linkEnds = 0;

    bool operator==(const Marks&) const = default;
};

Marks marksOf(const Translation& translation);

struct Step {
    flat::InstanceId instance;
    std::optional<std::uint32_t> member; ///< Its position. Without one, the work was on the instance itself.
    /// The variables whose attributes and values it filled in.
    flat::VariableId firstVariable;
    std::uint32_t variableCount = 0;
    Marks begin;
    Marks end;
    bool isPeculiar = false;    ///< It serves no other instance.
    bool tookDecisions = false; ///< It serves only one whose structural parameters have the same values.
};

/// False if the target's variables differ in something that the step's algorithms took from them.
bool canCopy(const Translation& translation, const Step& step, Relocation& relocation);

/// Adds the same for the target of the relocation, and returns the step that this was.
Step copy(Translation& translation, Step step, Relocation& relocation);

} // namespace weir::flatten
