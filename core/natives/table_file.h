// Finds a named matrix in a file: a MAT file, a CSV file, or the Standard Library's text format for tables.
#pragma once

#include "core/natives/matrix.h"
#include "core/natives/model_files.h"

namespace weir::natives {

struct TableFile {
    std::string path; ///< Its suffix tells the format.
    std::string tableName;
    /// Of a CSV file, which holds one table.
    std::string delimiter = ",";
    std::size_t headerLines = 0;
};

/// Throws a `Failure` that names the file, and of a text file the line.
Matrix readMatrix(ModelFiles& files, const TableFile& file);

} // namespace weir::natives
