#include "core/study/table_numbers.h"

#include "core/base/diagnostic.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

namespace weir::study {
namespace {

constexpr std::array<std::string_view, 4> blanks{" ", "\t", "\u00A0", "\u202F"};

void replaceAll(std::string& text, std::string_view old, std::string_view replacement) {
    for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old, at + replacement.size())) {
        text.replace(at, old.size(), replacement);
    }
}

/// Whether the digits stand in threes between the marks, after one to three that do not start with a zero.
bool isGrouped(std::string_view digits, char mark) {
    const std::size_t first = digits.find(mark);
    if (first == 0 || first > 3 || digits.front() == '0' || (digits.size() - first) % 4 != 0) {
        return false;
    }
    for (std::size_t at = 0; at < digits.size(); ++at) {
        const bool isMarkDue = at >= first && (at - first) % 4 == 0;
        if (isMarkDue ? digits[at] != mark : digits[at] < '0' || digits[at] > '9') {
            return false;
        }
    }
    return true;
}

std::optional<double> readWith(char decimalMark, std::string_view cell) {
    std::string text(cell);
    replaceAll(text, "\u2212", "-");
    replaceAll(text, "\u2019", "'");
    for (const std::string_view blank : blanks) {
        replaceAll(text, blank, " ");
    }
    const bool isNegative = text.starts_with('-');
    text.erase(0, isNegative || text.starts_with('+') ? 1 : 0);
    std::string whole = text.substr(0, text.find(decimalMark));
    const std::string fraction = whole.size() < text.size() ? '.' + text.substr(whole.size() + 1) : "";
    for (const char mark : {decimalMark == '.' ? ',' : '.', ' ', '\''}) {
        if (isGrouped(whole, mark)) {
            std::erase(whole, mark);
        }
    }
    if (whole.find_first_of(".,") != std::string::npos || whole.starts_with('-')) {
        return std::nullopt;
    }
    text = whole + fraction;
    double value = 0;
    const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
    if (result.ec != std::errc() || result.ptr != text.data() + text.size() || !std::isfinite(value)) {
        return std::nullopt;
    }
    return isNegative ? -value : value;
}

} // namespace

std::string_view trimmed(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view blank : blanks) {
            text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
            text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
        }
    }
    return text;
}

std::string lowerCase(std::string_view text) {
    std::string result(text);
    std::transform(result.begin(), result.end(), result.begin(),
                   [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
    return result;
}

void NumberReader::learnFrom(std::string_view cell) {
    hasCommas_ |= cell.find(',') != std::string_view::npos && readWith(',', cell).has_value();
    if (decimalMark_ != 0 || cell.find_first_of(".,") == std::string_view::npos) {
        return;
    }
    const bool fitsPoint = readWith('.', cell).has_value();
    if (fitsPoint != readWith(',', cell).has_value()) {
        decimalMark_ = fitsPoint ? '.' : ',';
        example_ = cell;
    }
}

double NumberReader::read(std::string_view cell, SourceRange range) const {
    // Semicolons are the habit of those who group digits with points, so only there is a lone point in doubt.
    const bool isInDoubt = decimalMark_ == 0 && (hasCommas_ || separator_ == ';');
    const char mark = decimalMark_ != 0 ? decimalMark_ : '.';
    const std::optional<double> value = readWith(mark, cell);
    if (value && !isInDoubt) {
        return *value;
    }
    const std::optional<double> other = readWith(mark == '.' ? ',' : '.', cell);
    if (value && other && *value != *other) {
        throw Error(range, fmt::format("'{}' may mean {} or {}, and no other number of the table tells which; write it "
                                       "without a thousands mark, or with one more decimal",
                                       cell, *value, *other));
    }
    if (value) {
        return *value;
    }
    if (other) {
        throw Error(range, fmt::format("'{}' has another decimal mark than '{}' in the same table", cell, example_));
    }
    const std::string word = lowerCase(cell);
    if (word != "true" && word != "false") {
        throw Error(range, fmt::format("'{}' is not a finite number", cell));
    }
    return word == "true" ? 1 : 0;
}

} // namespace weir::study
