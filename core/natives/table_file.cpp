#include "core/natives/table_file.h"

#include "core/natives/mat_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace weir::natives {
namespace {

using Lines = std::vector<std::string>;

std::vector<std::string_view> wordsOf(std::string_view line, std::string_view separators) {
    line = line.substr(0, line.find('#'));
    std::vector<std::string_view> words;
    for (std::size_t at = line.find_first_not_of(separators); at != std::string_view::npos;) {
        const std::size_t end = line.find_first_of(separators, at);
        words.push_back(line.substr(at, end - at));
        at = line.find_first_not_of(separators, end);
    }
    return words;
}

template <typename Number>
Number numberIn(std::string_view word, std::size_t line) {
    Number value = 0;
    const char* const end = word.data() + word.size();
    const auto result = std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), end, value);
    if (result.ec != std::errc() || result.ptr != end) {
        throw Failure(fmt::format("in line {}, '{}' is not the number that is needed", line + 1, word));
    }
    return value;
}

bool isDeclaration(const std::vector<std::string_view>& words) {
    return !words.empty() && (words.front() == "double" || words.front() == "float");
}

Matrix readText(const Lines& lines, const std::string& name) {
    if (lines.empty() || !lines.front().starts_with("#1")) {
        throw Failure("a text file of tables starts with the line '#1'");
    }
    std::optional<Matrix> matrix;
    for (std::size_t line = 0; line < lines.size(); ++line) {
        const std::vector<std::string_view> words = wordsOf(lines[line], " \t,;()");
        if (matrix && isDeclaration(words)) {
            break;
        }
        if (matrix) {
            for (const std::string_view word : words) {
                matrix->values.push_back(numberIn<double>(word, line));
            }
        } else if (isDeclaration(words) && words.size() == 4 && words[1] == name) {
            matrix = {numberIn<std::uint32_t>(words[2], line), numberIn<std::uint32_t>(words[3], line)};
        }
    }
    if (!matrix) {
        throw Failure(fmt::format("there is no line 'double {}(rows, columns)'", name));
    }
    if (matrix->values.size() != matrix->rows * matrix->columns) {
        throw Failure(fmt::format("the table '{}' is declared with {} rows and {} columns, and has {} numbers", name,
                                  matrix->rows, matrix->columns, matrix->values.size()));
    }
    return std::move(*matrix);
}

Matrix readCsv(const Lines& lines, const TableFile& file) {
    Matrix matrix;
    for (std::size_t line = file.headerLines; line < lines.size(); ++line) {
        const std::vector<std::string_view> words = wordsOf(lines[line], file.delimiter + " \t");
        if (words.empty()) {
            continue;
        }
        if (matrix.rows++ > 0 && words.size() != matrix.columns) {
            throw Failure(fmt::format("line {} has {} numbers, and those before it have {}", line + 1, words.size(),
                                      matrix.columns));
        }
        matrix.columns = words.size();
        for (const std::string_view word : words) {
            matrix.values.push_back(numberIn<double>(word, line));
        }
    }
    return matrix;
}

} // namespace

Matrix readMatrix(ModelFiles& files, const TableFile& file) {
    const bool isMat = file.path.ends_with(".mat") || file.path.ends_with(".MAT");
    const bool isCsv = file.path.ends_with(".csv") || file.path.ends_with(".CSV");
    const std::string bytes = isMat ? files.bytes(file.path) : "";
    const Lines* const lines = isMat ? nullptr : &files.lines(file.path);
    try {
        return isMat   ? readMatMatrix(bytes, file.tableName)
               : isCsv ? readCsv(*lines, file)
                       : readText(*lines, file.tableName);
    } catch (const Failure& failure) {
        throw Failure(fmt::format("'{}': {}", file.path, failure.what()));
    }
}

} // namespace weir::natives
