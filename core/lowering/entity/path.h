// The way from a class of MDL to one element of a part, or to all of them.
#pragma once

#include "core/model/entity_tree.h"

#include <functional>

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

/// One step further, through all elements of the part: its subscripts are new iterators.
Path within(Path path, Part& part);

/// Gives the step at `depth` new iterators for subscripts.
void runThrough(Path& path, std::size_t depth);

/// `name`, or a longer one if an iterator along the path has that.
Name unusedIterator(const Path& path, std::string name);

/// `Real`, `Integer` or `Boolean`.
std::string_view typeOf(const Part& variable);

/// The name of an iterator or of the time in a bound expression; empty for any other.
Name bareName(const model::Expression& bound);

/// Whether a bound expression holds an iterator for which `test` is true.
bool holdsIterator(const ExpressionPtr& bound, const std::function<bool(Name)>& test);

} // namespace weir::lowering::entity
