#include "core/notation/mdl/lexer.h"

#include <algorithm>
#include <cctype>

namespace weir::notation::mdl {
namespace {

constexpr std::string_view blanks = " \t\r\n\f\v";

std::string_view afterAny(std::string_view text, std::string_view skipped) {
    return text.substr(std::min(text.find_first_not_of(skipped), text.size()));
}

} // namespace

std::string lowerCase(std::string_view word) {
    std::string lower(word);
    std::ranges::transform(lower, lower.begin(), [](unsigned char c) { return std::tolower(c); });
    return lower;
}

bool beginsCommand(std::string_view text) {
    if (!text.starts_with('(')) {
        return false;
    }
    text = afterAny(text.substr(1), blanks);
    const auto begins = [&](std::string_view word) { return lowerCase(text.substr(0, word.size())) == word; };
    const auto namesFile = [&](std::string_view word) {
        const std::string_view rest = begins(word) ? afterAny(text.substr(word.size()), blanks) : "";
        return rest.starts_with('"') || rest.starts_with(':');
    };
    return begins("define-") || begins("define_") || namesFile("include") || namesFile("cd");
}

Token Lexer::next() {
    // Lisp's quote before a list changes nothing here.
    rest_ = afterAny(rest_, " \t\r\n\f\v'");
    if (rest_.empty()) {
        return {TokenKind::End, rest_};
    }
    if (rest_.starts_with("#|")) {
        const std::size_t end = rest_.find("|#", 2);
        return take(TokenKind::Comment, end == std::string_view::npos ? end : end + 2);
    }
    switch (rest_.front()) {
    case '(': return take(TokenKind::Open, 1);
    case ')': return take(TokenKind::Close, 1);
    case ';': return take(TokenKind::Comment, rest_.find_first_of("\r\n"));
    case '"': return string();
    default: return take(TokenKind::Symbol, rest_.find_first_of(" \t\r\n\f\v()\";"));
    }
}

Token Lexer::take(TokenKind kind, std::size_t length) {
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(text.size());
    return {kind, text};
}

Token Lexer::string() {
    for (std::size_t at = 1; at < rest_.size(); ++at) {
        const char c = rest_[at];
        if (c == '"') {
            return take(TokenKind::String, at + 1);
        }
        if ((c == '\n' || c == '\r') && beginsCommand(afterAny(rest_.substr(at + 1), " \t"))) {
            return take(TokenKind::UnclosedString, at);
        }
        at += c == '\\' ? 1 : 0;
    }
    return take(TokenKind::UnclosedString, rest_.size());
}

} // namespace weir::notation::mdl
