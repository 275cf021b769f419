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

using TextChanges = std::vector<TextChange>;

/// Turns changes that all count their offsets in `text` into ones that can be made one by one, each trimmed of what it
/// leaves as it was. Of two insertions at one place, the one listed first ends up first. Removals may overlap.
TextChanges inSequence(TextChanges changes, std::string_view text);

/// Makes the changes one by one, and returns those that take them back.
TextChanges applyChanges(const TextChanges& changes, std::string& text);

} // namespace weir
