// Binds the names in MDL's expressions: each becomes a path from the class that is lowered to a strong part, an
// iterator, or the time.
#pragma once

#include "core/lowering/entity/findings.h"
#include "core/model/slot_paths.h"

namespace weir::lowering::entity {

using model::ExpressionPtr;
using model::Expressions;
using model::Part;

struct Step {
    Part* part = nullptr;
    Expressions subscripts; ///< Bound. None, for an indexed part, means all its elements.
    SourceRange range;

    std::size_t rank() const;
    bool isOpen() const { return subscripts.empty() && rank() > 0; }
    bool operator==(const Step& other) const { return part == other.part && subscripts == other.subscripts; }
};

/// It begins with the class itself.
using Path = std::vector<Step>;

/// One dimension. All three are bound; the iterator is null unless the step runs through the dimension.
struct Extent {
    ExpressionPtr iterator;
    ExpressionPtr lower;
    ExpressionPtr upper;
};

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
    Findings& findings() const { return findings_; }

    /// One step further, through all elements of the part: its subscripts are new iterators.
    Path within(Path path, Part& part) const;
    /// Gives the step at `depth` new iterators for subscripts.
    void runThrough(Path& path, std::size_t depth) const;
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
    /// `Real`, `Integer` or `Boolean`.
    std::string_view typeOf(const Part& variable) const;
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

/// The name of an iterator or of the time in a bound expression; empty for any other.
Name bareName(const model::Expression& bound);

/// Whether a bound expression holds an iterator for which `test` is true.
bool holdsIterator(const ExpressionPtr& bound, const std::function<bool(Name)>& test);

} // namespace weir::lowering::entity
