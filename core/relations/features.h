// What a class has by inheritance and by its own text: for each part, equation and attribute, the class that supplies
// it, and the classes whose word that overrides.
#pragma once

#include "core/model/members.h"

namespace weir::relations {

/// What one class says of a feature.
struct Contribution {
    const model::ClassEntry* giver = nullptr;
    std::string text; ///< A part's class, an equation, or a value.
    SourceRange range;
};

enum class FeatureKind { Part, Equation, Class, Attribute };

struct Feature {
    FeatureKind kind = FeatureKind::Part;
    /// An equation without a name goes by its text. Within a part: `value`, `start`, `area`, `h.unit` and so on.
    std::string name;
    /// The one that holds, and then those that it overrides, in the order in which they would hold.
    std::vector<Contribution> contributions;
    /// Of a part: what the class and its superclasses say of its inside. The last contributions to each may come from
    /// the part's own class.
    std::vector<Feature> attributes;
};

/// By kind, and within a kind the inherited first.
std::vector<Feature> featuresOf(const model::Snapshot& snapshot, const model::ClassEntry& entry);

/// On one line. Of a loop or a choice, only the head.
std::string textOf(const model::Equation& equation);

} // namespace weir::relations
