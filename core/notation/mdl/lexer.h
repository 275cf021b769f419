// Splits MDL, which has the syntax of Lisp, into tokens. It never fails, so it serves for highlighting too.
#pragma once

#include <string>

namespace weir::notation::mdl {

enum class TokenKind {
    Open,
    Close,
    Symbol, ///< A command, an option with its colon, or any other bare word.
    String,
    UnclosedString, ///< It ends where the next command begins a line.
    Comment,
    End,
};

struct Token {
    TokenKind kind = TokenKind::End;
    std::string_view text;
};

class Lexer {
public:
    explicit Lexer(std::string_view text) : rest_(text) {}

    Token next();

private:
    Token take(TokenKind kind, std::size_t length);
    Token string();

    std::string_view rest_;
};

/// MDL tells capitals from small letters only in the names of classes and slots.
std::string lowerCase(std::string_view word);

/// Whether the text begins with the bracket and the name of a command.
bool beginsCommand(std::string_view text);

} // namespace weir::notation::mdl
