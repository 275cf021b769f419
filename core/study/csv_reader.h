// Reads a table of values over time, as people and spreadsheets write it.
#pragma once

#include "core/base/diagnostic.h"

#include <optional>

namespace weir::study {

struct TableColumn {
    std::string heading;
    SourceRange range; ///< Of the heading.
    std::vector<double> values;
    std::vector<SourceRange> cells;
    std::optional<Diagnostic> fault; ///< The first cell that is no number. It matters only if the column is used.
};

struct Table {
    std::vector<double> times; ///< At least one, never falling.
    std::vector<TableColumn> columns;
};

/// The header is the first line with a column named `time`; what is above it is a title. Commas, semicolons, tabs,
/// bars or blanks part the columns, and numbers have a decimal point or a decimal comma.
/// Throws an `Error` at a fault in the layout or the times. A number that could be read in two ways is a fault.
Table readTable(const SourceFile& file);

/// `level [m]` and `level (m)` as the name and the unit. Any other heading is all name.
std::pair<std::string_view, std::string_view> splitUnit(std::string_view heading);

} // namespace weir::study
