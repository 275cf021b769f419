// Counting the characters of UTF-8 text.
#pragma once

#include <string_view>

namespace weir {

inline bool startsCharacter(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
}

inline int characterCount(std::string_view text) {
    int count = 0;
    for (const char byte : text) {
        count += startsCharacter(byte) ? 1 : 0;
    }
    return count;
}

} // namespace weir
