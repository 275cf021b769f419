#include "core/notation/modelica/lexer.h"

#include "core/base/utf8.h"
#include "core/model/reserved_words.h"

namespace weir::notation::modelica {
namespace {

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

bool isAsciiLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

std::size_t characterLength(std::string_view text) {
    std::size_t length = 1;
    while (length < text.size() && !startsCharacter(text[length])) {
        ++length;
    }
    return length;
}

/// Leaves out what comes with a formula pasted from a document: no-break spaces, dashes, quotes, dots and crosses.
bool isForeignLetter(std::string_view character) {
    const auto lead = static_cast<unsigned char>(character.front());
    return character == "µ" || (lead > 0xC2U && lead != 0xE2U && lead != 0xEFU && character != "×" && character != "÷");
}

bool isKeywordWhenBorrowed(std::string_view before, std::string_view word, std::string_view rest) {
    // It is the usual name of an inlet in MDL, and no loop has it beside a dot.
    if (word == "in" && (before.ends_with('.') || rest.starts_with('.'))) {
        return false;
    }
    const auto isAmong = [&](std::initializer_list<std::string_view> words) {
        return std::ranges::count(words, word) > 0;
    };
    if (isAmong({"annotation", "connect", "der", "initial", "pure"})) {
        const std::size_t next = rest.find_first_not_of(" \t\r\n");
        return next != std::string_view::npos && rest[next] == '(';
    }
    return isAmong({"and", "break", "else", "elseif", "elsewhen", "end", "false", "for", "function", "if", "in", "loop",
                    "not", "or", "return", "then", "true", "when", "while"});
}

} // namespace

Token Lexer::next() {
    while (peek() == ' ' || (peek() >= '\t' && peek() <= '\r')) {
        ++at_;
    }
    const std::size_t begin = at_;
    const TokenKind kind = scan();
    return {kind, text_.substr(begin, at_ - begin)};
}

Token Lexer::nextSignificant() {
    Token token = next();
    while (token.kind == TokenKind::Comment) {
        token = next();
    }
    return token;
}

TokenKind Lexer::scan() {
    if (at_ == text_.size()) {
        return TokenKind::End;
    }
    const char c = peek();
    if (letterLength() > 0) {
        return word();
    }
    if (isDigit(c) || (c == '.' && isDigit(peek(1)))) {
        return number();
    }
    if (c == '"' || c == '\'') {
        return quoted(c);
    }
    return c == '/' && (peek(1) == '/' || peek(1) == '*') ? comment() : symbol();
}

std::size_t Lexer::letterLength() const {
    if (isAsciiLetter(peek())) {
        return 1;
    }
    if (dialect_ == Dialect::Strict || static_cast<unsigned char>(peek()) < 0x80U) {
        return 0;
    }
    const std::size_t length = characterLength(text_.substr(at_));
    return isForeignLetter(text_.substr(at_, length)) ? length : 0;
}

void Lexer::skipDigits() {
    while (isDigit(peek())) {
        ++at_;
    }
}

TokenKind Lexer::word() {
    const std::size_t begin = at_;
    while (const std::size_t length = letterLength()) {
        at_ += length;
        skipDigits();
    }
    const std::string_view spelt = text_.substr(begin, at_ - begin);
    const bool isKeyword =
        model::isReservedWord(spelt) &&
        (dialect_ == Dialect::Strict || isKeywordWhenBorrowed(text_.substr(0, begin), spelt, text_.substr(at_)));
    return isKeyword ? TokenKind::Keyword : TokenKind::Identifier;
}

TokenKind Lexer::number() {
    TokenKind kind = TokenKind::Integer;
    skipDigits();
    if (peek() == '.') {
        kind = TokenKind::Real;
        ++at_;
        skipDigits();
    }
    const std::size_t firstDigit = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
    if ((peek() == 'e' || peek() == 'E') && isDigit(peek(firstDigit))) {
        kind = TokenKind::Real;
        at_ += firstDigit;
        skipDigits();
    }
    return kind;
}

TokenKind Lexer::quoted(char quote) {
    for (++at_; at_ < text_.size(); ++at_) {
        const char c = text_[at_];
        if (c == quote) {
            ++at_;
            return quote == '"' ? TokenKind::String : TokenKind::QuotedIdentifier;
        }
        if (c == '\\' && at_ + 1 < text_.size()) {
            ++at_;
        } else if (quote == '\'' && (c == '\n' || c == '\r')) {
            break;
        }
    }
    return TokenKind::Unclosed;
}

TokenKind Lexer::comment() {
    if (peek(1) == '/') {
        at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
        return TokenKind::Comment;
    }
    const std::size_t close = text_.find("*/", at_ + 2);
    at_ = close == std::string_view::npos ? text_.size() : close + 2;
    return close == std::string_view::npos ? TokenKind::Unclosed : TokenKind::Comment;
}

TokenKind Lexer::symbol() {
    const char second = peek(1);
    bool isPair = false;
    switch (peek()) {
    case '.': isPair = second == '+' || second == '-' || second == '*' || second == '/' || second == '^'; break;
    case '<': isPair = second == '=' || second == '>'; break;
    case '>':
    case '=':
    case ':': isPair = second == '='; break;
    default:
        if (std::string_view(",()[]{};+-*/^").find(peek()) == std::string_view::npos) {
            at_ += characterLength(text_.substr(at_));
            return TokenKind::Stray;
        }
    }
    at_ += isPair ? 2 : 1;
    return TokenKind::Symbol;
}

} // namespace weir::notation::modelica
