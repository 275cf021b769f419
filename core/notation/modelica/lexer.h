// Splits Modelica text into tokens. It never fails, so that it can also colour text that is being typed.
#pragma once

#include <string>
#include <string_view>

namespace weir::notation::modelica {

enum class TokenKind {
    Identifier,
    QuotedIdentifier,
    Keyword,
    Symbol,
    Integer,
    Real,
    String,
    Comment,
    Unclosed, ///< A string, quoted identifier or comment with no end.
    Stray,    ///< A character that begins no token.
    End,
};

struct Token {
    TokenKind kind = TokenKind::End;
    std::string_view text; ///< Within the lexer's text, quotes included.
};

/// In text that another notation borrows, a name without quotes may have letters beyond ASCII, and may be a word such
/// as `operator` or `flow` that only declarations need.
enum class Dialect { Strict, Borrowed };

class Lexer {
public:
    explicit Lexer(std::string_view text, Dialect dialect = Dialect::Strict) : text_(text), dialect_(dialect) {}

    Token next();
    /// The next that is no comment.
    Token nextSignificant();

private:
    char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
    std::size_t letterLength() const;
    void skipDigits();
    TokenKind scan();
    TokenKind word();
    TokenKind number();
    TokenKind quoted(char quote);
    TokenKind comment();
    TokenKind symbol();

    std::string_view text_;
    Dialect dialect_;
    std::size_t at_ = 0;
};

} // namespace weir::notation::modelica
