// A replacement of some bytes of a text: what every edit comes down to, and what undo reverses.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace weir {

/// Replaces the bytes [begin, end) of UTF-8 text.
struct TextChange {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::string text;

    bool operator==(const TextChange&) const = default;
};

/// Changes that all count their offsets in the same text, and do not overlap.
using TextChanges = std::vector<TextChange>;

/// Puts the changes last first, so that they can be made one by one, trims what each leaves as it was, and drops those
/// that change nothing. Of two insertions at one place, the one listed first ends up first in the text.
TextChanges normalized(TextChanges changes, std::string_view text);

/// Makes normalized changes, and returns the normalized changes that take them back.
TextChanges applyChanges(const TextChanges& changes, std::string& text);

} // namespace weir
