// Goes through the tokens of one formula, and looks ahead where a spelling has several readings.
#pragma once

#include "core/base/source.h"
#include "core/notation/mdl/formula_tokens.h"

namespace weir::notation::mdl {

/// Words are matched in any case. Whatever fails throws an `Error` at the token in hand.
class FormulaScanner {
public:
    explicit FormulaScanner(const Excerpt& text) : text_(text), tokens_(formulaTokens(text.text)) {}

    const FormulaToken& token(std::size_t ahead = 0) const;
    std::size_t position() const { return next_; }
    /// Returns the position before.
    std::size_t skip(std::size_t count = 1);
    SourceRange rangeAt(std::size_t position) const;
    /// Up to the last token that was taken.
    SourceRange rangeFrom(std::size_t first) const;

    bool isAt(std::string_view text, std::size_t ahead = 0) const;
    bool accept(std::string_view text);
    bool acceptAny(std::initializer_list<std::string_view> texts);
    void expect(std::string_view text);
    void expectEnd() const;
    /// Whether the brackets that open so far ahead hold several items.
    bool holdsSeparator(std::size_t ahead) const;

    [[noreturn]] void fail(std::string message) const;
    [[noreturn]] void unexpected(std::string_view wanted) const;

private:
    const Excerpt& text_;
    std::vector<FormulaToken> tokens_;
    std::size_t next_ = 0;
};

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words);

/// Modelica's name for a built-in function, which Fortran's names and capitals mean too. Empty for any other.
std::string builtinNamed(std::string_view spelling);

} // namespace weir::notation::mdl
