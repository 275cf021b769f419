// The lines around a place in a text, whatever their ends, for edits that keep a file's look.
#pragma once

#include "core/base/text_change.h"

namespace weir {

class TextLines {
public:
    explicit TextLines(std::string_view text);

    std::string_view text() const { return text_; }
    /// That of the first line, or a line feed.
    const std::string& lineEnd() const { return lineEnd_; }

    std::uint32_t startOfLine(std::uint32_t at) const;
    /// Before the line end.
    std::uint32_t endOfLine(std::uint32_t at) const;
    /// The size of the text if there is none.
    std::uint32_t startOfNextLine(std::uint32_t at) const;
    /// The blanks that begin the line.
    std::string_view indentAt(std::uint32_t at) const;
    /// Whether only blanks come before it on its line.
    bool beginsLine(std::uint32_t at) const { return startOfLine(at) + indentAt(at).size() >= at; }
    bool isBlankLine(std::uint32_t at) const { return beginsLine(endOfLine(at)); }

    /// Removes whole lines, with the line end before them, and one of two blank lines that would then meet.
    TextChange removalOfLines(std::uint32_t first, std::uint32_t last) const;

private:
    std::uint32_t endOfPreviousLine(std::uint32_t at) const;

    std::string_view text_;
    std::string lineEnd_;
};

} // namespace weir
