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

/// Which letters a name without quotes may have. Modelica allows only ASCII; text borrowed by `.weir` has any.
enum class Letters { Ascii, Any };

class Lexer {
public:
    explicit Lexer(std::string_view text, Letters letters = Letters::Ascii) : text_(text), letters_(letters) {}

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
    Letters letters_;
    std::size_t at_ = 0;
};

} // namespace weir::notation::modelica
