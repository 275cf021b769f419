// The parser's place in the text: the token at hand, where it stands in the file, and how to complain about it.
#pragma once

#include "core/base/diagnostic.h"
#include "core/base/name.h"
#include "core/notation/modelica/lexer.h"

namespace weir::notation::modelica {

/// Skips comments. Each fault is thrown as an `Error`. The text must outlive the stream.
class TokenStream {
public:
    explicit TokenStream(const SourceFile& file);
    explicit TokenStream(const Excerpt& excerpt, Dialect dialect = Dialect::Borrowed);

    const Token& current() const { return current_; }
    /// The token after the current one.
    Token peek() const;
    void advance();

    /// Whether the current token is this keyword or symbol.
    bool at(std::string_view word) const { return current_.text == word; }
    bool at(TokenKind kind) const { return current_.kind == kind; }
    bool atName() const { return at(TokenKind::Identifier) || at(TokenKind::QuotedIdentifier); }
    bool accept(std::string_view word) {
        const bool found = at(word);
        if (found) {
            advance();
        }
        return found;
    }
    void expect(std::string_view word);
    Name expectName();
    std::string expectString();

    SourceRange here() const { return locate(current_.text); }
    SourceRange previous() const { return locate(previous_); }
    /// From `start` to the end of the last token taken.
    SourceRange since(SourceRange start) const { return start.through(previous()); }

    [[noreturn]] void fail(std::string message) const { throw Error(here(), std::move(message)); }
    /// "expected WHAT, found ...".
    [[noreturn]] void failExpecting(std::string_view what) const;

    /// Counts one level of nesting for as long as it lives, and refuses those past the limit.
    class Nesting {
    public:
        explicit Nesting(TokenStream& tokens);
        Nesting(const Nesting&) = delete;
        Nesting& operator=(const Nesting&) = delete;
        ~Nesting() { --tokens_.nesting_; }

    private:
        TokenStream& tokens_;
    };

    /// Tools write the empty array `{}` in annotations, though the grammar has none.
    bool allowsEmptyArrays = false;

private:
    SourceRange locate(std::string_view part) const;
    std::string unquoted() const;

    std::string_view text_;
    const SourceFile* file_ = nullptr;
    const Excerpt* excerpt_ = nullptr;
    Lexer lexer_;
    Token current_;
    std::string_view previous_;
    int nesting_ = 0;
};

} // namespace weir::notation::modelica
