// The equations of a flat model as they were written and in computing order, each with its place and its variables.
#pragma once

#include "core/study/run.h"

namespace weir::study {

/// An equation or an algorithm.
struct EquationRow {
    std::string text;
    std::string component; ///< The instance path of the module that has it; empty for the model itself.
    SourceRange range;
    std::size_t firstLine = 0;          ///< Of the matrix.
    std::size_t lineCount = 1;          ///< An algorithm takes a line for each variable that it gives.
    std::vector<std::uint32_t> columns; ///< The unknowns in it, in rising order.
    bool isResidual = false;            ///< It is not solved for its column, but iterated on with the rest of its loop.
};

/// Lines that are solved together, with the columns of the same numbers.
struct EquationLoop {
    std::size_t firstLine = 0;
    std::size_t lineCount = 0;
    std::string description; ///< Such as "linear loop of 3 equations".
};

/// With its incidence matrix, which has a column for each unknown.
struct EquationTable {
    std::vector<EquationRow> rows;
    std::vector<std::string> unknowns;
    std::vector<EquationLoop> loops; ///< By their first lines. One may lie within another, and then comes after it.

    std::size_t lineCount() const { return rows.empty() ? 0 : rows.back().firstLine + rows.back().lineCount; }
};

struct EquationListing {
    /// Its unknowns are all that is no parameter, and a derivative counts as its variable.
    EquationTable written;
    /// After aliases are removed and the index is reduced. Each line gives the unknown of its own number, so only loops
    /// and algorithms reach above the diagonal. Nothing if the model flattens but cannot be solved.
    std::optional<EquationTable> sorted;
    std::size_t stateCount = 0;
    /// Keeps alive the files that the ranges point into.
    std::shared_ptr<const void> sources;
};

/// Nothing if the model cannot be flattened, or if it was stopped. Any thread may call it, and it throws nothing.
std::optional<EquationListing> listEquations(const Request& request, Diagnostics& diagnostics,
                                             const std::stop_token& stop = {});

} // namespace weir::study
