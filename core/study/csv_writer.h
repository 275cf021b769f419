// Writes a run's result as CSV: a header with `time` first, and one line for each row.
#pragma once

#include "core/study/run.h"

#include <cstdio>

namespace weir::study {

/// Each function throws an `Error` that names the file if it cannot be written.
class CsvWriter {
public:
    /// Replaces the file, and writes the header. An empty path is standard output.
    CsvWriter(const std::string& path, std::span<const Column> columns);

    /// Each value reads back as the same number. The time has 15 digits, so that 3 times 0.1 shows as 0.3.
    void row(double time, std::span<const double> values);
    /// Makes sure that every row has reached the file. No row may follow.
    void close();

private:
    void write(std::string_view bytes);
    [[noreturn]] void fail(Severity severity) const;

    std::string name_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
    std::vector<char> line_;
};

} // namespace weir::study
