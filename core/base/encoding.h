// From the bytes of a file, however it was saved, to UTF-8, and back to the same bytes.
#pragma once

#include <optional>
#include <string>

namespace weir {

struct Encoding {
    std::string name = "UTF-8"; ///< As iconv knows it.
    std::string byteOrderMark;

    bool operator==(const Encoding&) const = default;
};

struct DecodedText {
    std::string text; ///< Without a byte-order mark, and with the line ends that it had.
    Encoding encoding;
};

/// Nothing if the bytes are no text, or not in the encoding that their mark states.
std::optional<DecodedText> decode(std::string bytes);

/// Nothing if the encoding lacks one of the text's characters.
std::optional<std::string> encode(std::string_view text, const Encoding& encoding);

} // namespace weir
