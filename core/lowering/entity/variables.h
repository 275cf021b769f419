// Declares the variables of MDL as components (the ProMoT manual, 5.1).
#pragma once

#include "core/lowering/entity/enclosure.h"
#include "core/lowering/entity/rules.h"

namespace weir::lowering::entity {

/// What the lowering of one class, and of the classes nested in it, shares.
struct Lowering {
    const model::ClassEntry& root;
    model::EntityTree& tree;
    Findings& findings;
    Binder& binder;
    Rules& rules;

    /// The class as the lowered class can name it.
    model::TypeName nameOf(const model::ClassEntry& entry, SourceRange range) const;
};

/// Named and placed, with its documentation.
model::Component componentFor(const Part& part, Name name);

// Each takes the path to the variable, and gives nothing for an index.

std::optional<model::Component> declareVariable(Lowering& lowering, Enclosure& enclosure, const Path& path);
/// `path` leads to the slot that names the alias, and `target` to the strong variable.
std::optional<model::Component> declareAlias(Lowering& lowering, Enclosure& enclosure, const Path& path, Name name,
                                             const Path& target, std::optional<model::FluxDirection> direction);

/// What MDL says of a variable that another notation declares, or of a class of variables.
model::Modifier attributesOf(Lowering& lowering, Enclosure& enclosure, const Path& path);

/// The type of the values of a variable, or of a class of them.
model::TypeName valueTypeOf(const Lowering& lowering, const Part& variable);

} // namespace weir::lowering::entity
