// Which classes need which: uses, dependencies, dependents, and the order in which classes can be written.
#pragma once

#include "core/relations/class_graph.h"

namespace weir::relations {

enum class UseKind {
    Superclass,
    Part, ///< As the class of a component.
    Import,
    Other, ///< In a call, a redeclaration or an expression.
};

struct Use {
    const model::ClassEntry* user = nullptr;
    const model::ClassEntry* used = nullptr;
    UseKind kind = UseKind::Other;
    Name part;         ///< Of a use as a part.
    SourceRange range; ///< Of the name.
};

/// What a class's own text names, in the order written, without the classes nested in it. A package is used where it
/// is named for itself or for one of its constants, and not where it only leads to a class within it.
std::vector<Use> usesBy(const model::Snapshot& snapshot, const model::ClassEntry& user);

/// Where these users name the class, or from outside it a class within it. Throws `Cancelled`.
std::vector<Use> usesOf(const model::Snapshot& snapshot, const model::ClassEntry& used, const Classes& users,
                        const std::stop_token& stop = {});

/// The classes, and all that they and the classes nested in them need, directly or not. Each comes after what it
/// needs, as far as circles allow, and otherwise they keep their order. Of a package that is only needed, the classes
/// within are not.
Classes withDependencies(const model::Snapshot& snapshot, const Classes& classes);

/// These classes alone, in the order of `withDependencies`, without any that lies within another of them.
Classes inDependencyOrder(const model::Snapshot& snapshot, const Classes& classes);

/// For each of `users` that would break if the classes were gone, the use that breaks it. The nearest come first.
std::vector<Use> dependentsOf(const model::Snapshot& snapshot, const Classes& classes, const Classes& users);

} // namespace weir::relations
