#include "core/notation/jgrafchart/action_tokens.h"

#include "core/base/diagnostic.h"

#include <fmt/core.h>

#include <array>

namespace weir::notation::jgrafchart {
namespace {

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}

class Scanner {
public:
    explicit Scanner(const Excerpt& excerpt) : excerpt_(excerpt), text_(excerpt.text) {}

    Token next() {
        skipBlanksAndComments();
        const std::size_t begin = at_;
        if (at_ == text_.size()) {
            return {TokenKind::End, {}, begin, begin};
        }
        if (peek() == '"' || peek() == '\'') {
            return quoted();
        }
        TokenKind kind = TokenKind::Sign;
        if (isLetter(peek())) {
            kind = TokenKind::Word;
            while (isLetter(peek()) || isDigit(peek())) {
                ++at_;
            }
        } else if (isDigit(peek()) || (peek() == '.' && isDigit(peek(1)))) {
            kind = TokenKind::Number;
            skipNumber();
        } else {
            skipSign();
        }
        return {kind, std::string(text_.substr(begin, at_ - begin)), begin, at_};
    }

private:
    char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
    bool lookingAt(std::string_view start) const { return text_.substr(at_).starts_with(start); }

    void skipBlanksAndComments() {
        while (true) {
            at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
            if (lookingAt("//")) {
                at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
            } else if (lookingAt("/*")) {
                const std::size_t close = text_.find("*/", at_ + 2);
                if (close == std::string_view::npos) {
                    throw Error(excerpt_.locate(at_, at_ + 2), "this comment has no closing '*/'");
                }
                at_ = close + 2;
            } else {
                return;
            }
        }
    }

    void skipDigits() {
        while (isDigit(peek())) {
            ++at_;
        }
    }

    void skipNumber() {
        skipDigits();
        if (peek() == '.') {
            ++at_;
            skipDigits();
        }
        const std::size_t exponent = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
        if ((peek() == 'e' || peek() == 'E') && isDigit(peek(exponent))) {
            at_ += exponent;
            skipDigits();
        }
    }

    void skipSign() {
        constexpr std::array<std::string_view, 8> pairs{"==", "!=", "<>", "<=", ">=", "&&", "||", ":="};
        for (const std::string_view pair : pairs) {
            if (lookingAt(pair)) {
                at_ += pair.size();
                return;
            }
        }
        if (std::string_view("?:|&<>+-*/%!.^\\(),;=").find(peek()) == std::string_view::npos) {
            const bool isVisible = peek() > ' ' && peek() <= '~';
            throw Error(excerpt_.locate(at_, at_ + 1),
                        isVisible ? fmt::format("'{}' has no meaning in a chart's actions and conditions", peek())
                                  : fmt::format("stray control character {}", static_cast<int>(peek())));
        }
        ++at_;
    }

    Token quoted() {
        const char quote = peek();
        Token token{quote == '"' ? TokenKind::String : TokenKind::QuotedName, {}, at_++};
        while (at_ < text_.size() && peek() != quote) {
            char c = text_[at_++];
            if (c == '\\' && at_ < text_.size()) {
                c = text_[at_++];
                c = c == 'n' ? '\n' : c == 't' ? '\t' : c;
            }
            token.text += c;
        }
        if (at_ == text_.size()) {
            throw Error(excerpt_.locate(token.begin, token.begin + 1), "this quotation mark is never closed");
        }
        token.end = ++at_;
        return token;
    }

    const Excerpt& excerpt_;
    std::string_view text_;
    std::size_t at_ = 0;
};

} // namespace

std::vector<Token> tokenise(const Excerpt& excerpt) {
    Scanner scanner(excerpt);
    std::vector<Token> tokens;
    do {
        tokens.push_back(scanner.next());
    } while (tokens.back().kind != TokenKind::End);
    return tokens;
}

} // namespace weir::notation::jgrafchart
