#include "core/notation/mdl/formula_scanner.h"

#include "core/base/diagnostic.h"
#include "core/notation/mdl/lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace weir::notation::mdl {

using Kind = FormulaToken::Kind;

const FormulaToken& FormulaScanner::token(std::size_t ahead) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
}

std::size_t FormulaScanner::skip(std::size_t count) {
    return std::exchange(next_, std::min(next_ + count, tokens_.size() - 1));
}

SourceRange FormulaScanner::rangeAt(std::size_t position) const {
    return text_.locate(tokens_[position].begin, tokens_[position].end);
}

SourceRange FormulaScanner::rangeFrom(std::size_t first) const {
    return rangeAt(first).through(rangeAt(std::max(next_, first + 1) - 1));
}

bool FormulaScanner::isAt(std::string_view text, std::size_t ahead) const {
    const FormulaToken& each = token(ahead);
    // A name in quotes is longer than its text, and never a word of the language.
    return each.kind == Kind::Name ? each.end - each.begin == text.size() && lowerCase(each.text) == text
                                   : each.text == text;
}

bool FormulaScanner::accept(std::string_view text) {
    const bool isThere = isAt(text);
    skip(isThere ? 1 : 0);
    return isThere;
}

bool FormulaScanner::acceptAny(std::initializer_list<std::string_view> texts) {
    return std::ranges::any_of(texts, [this](std::string_view each) { return accept(each); });
}

void FormulaScanner::expect(std::string_view text) {
    if (!accept(text)) {
        unexpected(fmt::format("'{}'", text));
    }
}

void FormulaScanner::expectEnd() const {
    if (token().kind != Kind::End) {
        unexpected("an operator");
    }
}

bool FormulaScanner::holdsSeparator(std::size_t ahead) const {
    for (int depth = 0; token(ahead).kind != Kind::End; ++ahead) {
        const std::string& text = token(ahead).text;
        const bool opensAngles = text == "<" && isAmong(lowerCase(token(ahead - 1).text), {"sum", "prod", "product"});
        while (opensAngles && token(ahead).kind != Kind::End && !isAt(">", ahead)) {
            ++ahead;
        }
        depth += isAmong(text, {"(", "[", "{"}) ? 1 : isAmong(text, {")", "]", "}"}) ? -1 : 0;
        if (depth == 0 || (depth == 1 && isAmong(text, {",", ";", "->"}))) {
            return depth == 1;
        }
    }
    return false;
}

void FormulaScanner::fail(std::string message) const {
    throw Error(rangeAt(next_), std::move(message));
}

void FormulaScanner::unexpected(std::string_view wanted) const {
    fail(token().kind == Kind::End ? fmt::format("the formula ends where {} is needed", wanted)
                                   : fmt::format("{} is needed here, and not '{}'", wanted,
                                                 text_.text.substr(token().begin, token().end - token().begin)));
}

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

std::string builtinNamed(std::string_view spelling) {
    const std::string word = lowerCase(spelling);
    const auto isBuiltin = [](std::string_view name) {
        return isAmong(name, {"abs", "acos", "asin",  "atan",    "atan2", "ceil",  "cos", "cosh",
                              "div", "exp",  "floor", "integer", "log",   "log10", "max", "min",
                              "mod", "rem",  "sign",  "sin",     "sinh",  "sqrt",  "tan", "tanh"});
    };
    constexpr auto synonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"ln", "log"},
        {"alog", "log"},
        {"lg", "log10"},
        {"alog10", "log10"},
        {"arcsin", "asin"},
        {"arccos", "acos"},
        {"arctan", "atan"},
        {"sgn", "sign"},
        {"ceiling", "ceil"},
        {"dmax1", "max"},
        {"dmin1", "min"},
        {"fabs", "abs"},
    });
    const auto synonym = std::ranges::find_if(synonyms, [&](const auto& each) { return each.first == word; });
    return synonym != synonyms.end()                            ? std::string(synonym->second)
           : isBuiltin(word)                                    ? word
           : word.starts_with('d') && isBuiltin(word.substr(1)) ? word.substr(1)
                                                                : "";
}

} // namespace weir::notation::mdl
