// Changes a Modelica file by its tokens and lines, and leaves the comments and the layout around them alone.
#pragma once

#include "core/base/source.h"
#include "core/base/text_lines.h"

namespace weir::notation::modelica {

/// All places are offsets in the unchanged text.
class TokenEditor {
public:
    explicit TokenEditor(const SourceFile& file);

    /// The first token that begins at or after a place, and the last that ends at or before it.
    SourceRange tokenAfter(std::uint32_t at) const;
    SourceRange tokenBefore(std::uint32_t at) const;
    /// The first token from here that is one of these single characters, and not within brackets that open later.
    SourceRange nextOf(std::string_view symbols, std::uint32_t at) const;
    /// The end of the bracketed list that comes next if it opens with `bracket`, or else the same place.
    std::uint32_t afterList(std::string_view bracket, std::uint32_t at) const;
    /// The description string that follows, after any closing brackets. If there is none, the empty place for one.
    SourceRange descriptionAfter(std::uint32_t at) const;
    std::string indentAt(std::uint32_t at) const { return std::string(lines_.indentAt(at)); }

    void replace(SourceRange range, std::string_view text);
    void insert(std::uint32_t at, std::string_view text) { replace({file_, at, at}, text); }
    /// Puts new lines after the token that ends at `at`, and after a comment that closes its line.
    void insertLines(std::uint32_t at, const std::string& indent, const std::vector<std::string>& lines);
    /// Removes an element or an equation with its semicolon, and its lines if it has them to itself.
    void removeStatement(SourceRange statement);
    /// Removes the tokens, and of the comments among and before them none.
    void removeTokens(std::uint32_t from, std::uint32_t to);

    TextChanges takeChanges() { return std::move(changes_); }

private:
    bool endsLine(std::uint32_t at) const;

    const SourceFile* file_;
    TextLines lines_;
    std::vector<SourceRange> tokens_; ///< The last is the empty one at the end of the text.
    TextChanges changes_;
};

} // namespace weir::notation::modelica
