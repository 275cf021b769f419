// Writes assignments of one form once: as a loop over their index set, or on whole arrays if the language has that.
#pragma once

#include "core/analysis/index_sets.h"
#include "core/export/code/expression_writer.h"

namespace weir::exports {

/// Fewer assignments than this are written one by one.
constexpr std::size_t smallestSet = 3;

/// Splits a set into parts, in computing order, in each of which every leaf stays within one array. A part that is too
/// small for a loop comes as single blocks.
std::vector<analysis::IndexSet> splitByArrays(const analysis::IndexSet& set, const Vocabulary& vocabulary);

/// Of a part that `splitByArrays` gave.
void writeSet(const analysis::IndexSet& set, Vocabulary& vocabulary, Lines& lines, ExpressionWriter& expressions);

} // namespace weir::exports
