#include "core/study/csv_writer.h"

#include <cerrno>
#include <charconv>
#include <cmath>
#include <system_error>

namespace weir::study {
namespace {

/// Of the longest number, with its comma.
constexpr std::size_t fieldWidth = 32;

std::string field(const std::string& name) {
    if (name.find_first_of(",\"\r\n") == std::string::npos) {
        return name;
    }
    std::string quoted = "\"";
    for (const char c : name) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

char* writeNumber(char* at, double value) {
    // Counts and states are common, and read better as 100000 than as 1e+05. This also writes -0 as 0.
    if (std::abs(value) < 1e15 && value == std::trunc(value)) {
        return std::to_chars(at, at + fieldWidth, static_cast<std::int64_t>(value)).ptr;
    }
    return std::to_chars(at, at + fieldWidth, std::isnan(value) ? std::abs(value) : value).ptr;
}

} // namespace

CsvWriter::CsvWriter(const std::string& path, std::span<const Column> columns)
    : name_(path.empty() ? "standard output" : path),
      file_(path.empty() ? stdout : std::fopen(path.c_str(), "wb"), path.empty() ? &std::fflush : &std::fclose),
      line_((columns.size() + 1) * fieldWidth) {
    if (!file_) {
        fail(Severity::Usage);
    }
    std::string header = "time";
    for (const Column& column : columns) {
        header += ',' + field(column.name);
    }
    write(header + '\n');
}

void CsvWriter::row(double time, std::span<const double> values) {
    char* const first = line_.data();
    char* at = std::to_chars(first, first + fieldWidth, time + 0.0, std::chars_format::general, 15).ptr;
    for (const double value : values) {
        *at++ = ',';
        at = writeNumber(at, value);
    }
    *at++ = '\n';
    write({first, at});
}

void CsvWriter::close() {
    if (file_ && file_.get_deleter()(file_.release()) != 0) {
        fail(Severity::RunFailed);
    }
}

void CsvWriter::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) {
        fail(Severity::RunFailed);
    }
}

void CsvWriter::fail(Severity severity) const {
    const std::string cause = std::generic_category().message(errno);
    throw Error(Place(name_), "cannot write the result: " + cause, severity);
}

} // namespace weir::study
