// The words of Modelica that can be names only within single quotes.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace weir::model {

/// In alphabetical order.
constexpr auto reservedWords = std::to_array<std::string_view>(
    {"algorithm",    "and",           "annotation",  "block",     "break",      "class",     "connect",  "connector",
     "constant",     "constrainedby", "der",         "discrete",  "each",       "else",      "elseif",   "elsewhen",
     "encapsulated", "end",           "enumeration", "equation",  "expandable", "extends",   "external", "false",
     "final",        "flow",          "for",         "function",  "if",         "import",    "impure",   "in",
     "initial",      "inner",         "input",       "loop",      "model",      "not",       "operator", "or",
     "outer",        "output",        "package",     "parameter", "partial",    "protected", "public",   "pure",
     "record",       "redeclare",     "replaceable", "return",    "stream",     "then",      "true",     "type",
     "when",         "while",         "within"});

inline bool isReservedWord(std::string_view word) {
    return word.size() > 1 && word.front() >= 'a' &&
           std::binary_search(reservedWords.begin(), reservedWords.end(), word);
}

} // namespace weir::model
