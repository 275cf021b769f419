// Binds the names in MDL's expressions: each becomes a path from the class that is lowered to a strong part, an
// iterator, or the time.
#pragma once

#include "core/lowering/entity/findings.h"
#include "core/lowering/entity/path.h"
#include "core/model/slot_paths.h"

namespace weir::lowering::entity {

/// What an expression depends on.
struct Dependencies {
    struct Use {
        Part* variable = nullptr; ///< Null for the time.
        SourceRange range;
        /// Each element of the user needs that same element, so a circle of such uses is a circle of elements.
        bool isElementwise = true;
    };
    std::vector<Use> uses;
    bool isArray = false; ///< It names a whole array.
};

class Binder {
public:
    Binder(model::EntityTree& tree, Findings& findings) : tree_(tree), findings_(findings) {}

    model::EntityTree& tree() const { return tree_; }

    /// Of the path's last step. Empty for an array of another notation, which counts from 1.
    std::vector<Extent> extentsOf(Path path);

    /// `at` leads to the part whose definition holds the expression.
    ExpressionPtr bind(const Path& at, const model::Stated& formula, Dependencies& dependencies);
    /// The strong part that an `is-eq-to` or the end of a link means.
    Path resolve(const Path& at, const model::Stated& reference);
    /// The strong part that the path's last step is, or refers to.
    Path follow(Path path);

    ExpressionPtr referenceTo(Path path, SourceRange range);
    /// Null for anything but a bound reference to a part.
    const Path* pathOf(const model::Expression& bound) const;
    /// Makes an Integer of a bound expression that divides or raises integers. Any other is left as it is.
    ExpressionPtr whole(const ExpressionPtr& bound) const;

private:
    class Binding;

    bool isInteger(const model::Expression& reference) const;

    model::EntityTree& tree_;
    Findings& findings_;
    std::unordered_map<const model::Expression*, std::pair<ExpressionPtr, Path>> paths_;
    int depth_ = 0;
};

} // namespace weir::lowering::entity
