#include "core/base/encoding.h"

#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

namespace weir {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string_view input, const std::string& from, const std::string& to) {
    iconv_t handle = iconv_open(to.c_str(), from.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1) {
        return std::nullopt;
    }
    const std::unique_ptr<void, int (*)(iconv_t)> closer(handle, iconv_close);
    std::string output;
    std::array<char, 1U << 14U> buffer{};
    char* next = const_cast<char*>(input.data()); // iconv only reads it.
    for (std::size_t left = input.size(); left > 0;) {
        char* written = buffer.data();
        std::size_t room = buffer.size();
        if (iconv(handle, &next, &left, &written, &room) == static_cast<std::size_t>(-1) && errno != E2BIG) {
            return std::nullopt;
        }
        output.append(buffer.data(), written);
    }
    return output;
}

bool isBeyondAscii(char byte) {
    return static_cast<unsigned char>(byte) > 0x7FU;
}

bool isUtf8(std::string_view bytes) {
    return std::none_of(bytes.begin(), bytes.end(), isBeyondAscii) || convert(bytes, "UTF-8", "UTF-16LE");
}

std::optional<Encoding> markedEncoding(std::string_view bytes) {
    // The mark of UTF-32LE begins with that of UTF-16LE.
    constexpr std::array marks{std::pair{"UTF-8", "\xEF\xBB\xBF"sv}, std::pair{"UTF-32LE", "\xFF\xFE\0\0"sv},
                               std::pair{"UTF-32BE", "\0\0\xFE\xFF"sv}, std::pair{"UTF-16LE", "\xFF\xFE"sv},
                               std::pair{"UTF-16BE", "\xFE\xFF"sv}};
    for (const auto& [name, mark] : marks) {
        if (bytes.starts_with(mark)) {
            return Encoding{name, std::string(mark)};
        }
    }
    return std::nullopt;
}

/// Models and tables are mostly ASCII, so in UTF-16 every other byte is mostly zero.
std::optional<Encoding> unmarkedUtf16(std::string_view bytes) {
    std::array<std::size_t, 2> zeros{};
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        zeros[at % 2] += bytes[at] == '\0' ? 1 : 0;
    }
    if (std::max(zeros[0], zeros[1]) * 4 < bytes.size()) {
        return std::nullopt;
    }
    return Encoding{zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE"};
}

/// A few accents among ASCII are no evidence of a code page, and are nearly always Windows-1252. Whole words beyond
/// ASCII are another script, which uchardet tells reliably.
std::string detectedScript(std::string_view bytes) {
    constexpr int word = 4;
    constexpr int enoughWords = 3;
    int words = 0;
    int run = 0;
    for (const char byte : bytes) {
        run = isBeyondAscii(byte) ? run + 1 : 0;
        words += run == word ? 1 : 0;
    }
    if (words < enoughWords) {
        return {};
    }
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
    uchardet_data_end(detector.get());
    return uchardet_get_charset(detector.get());
}

std::optional<DecodedText> decodeAs(std::string_view bytes, const Encoding& encoding) {
    std::optional<std::string> text = convert(bytes.substr(encoding.byteOrderMark.size()), encoding.name, "UTF-8");
    if (!text || text->find('\0') != std::string::npos || encode(*text, encoding) != bytes) {
        return std::nullopt;
    }
    return DecodedText{std::move(*text), encoding};
}

} // namespace

std::optional<DecodedText> decode(std::string bytes) {
    if (const std::optional<Encoding> marked = markedEncoding(bytes)) {
        return decodeAs(bytes, *marked);
    }
    if (bytes.find('\0') != std::string::npos) {
        const std::optional<Encoding> wide = unmarkedUtf16(bytes);
        return wide ? decodeAs(bytes, *wide) : std::nullopt;
    }
    if (isUtf8(bytes)) {
        return DecodedText{std::move(bytes)};
    }
    for (const std::string& name : {detectedScript(bytes), std::string("WINDOWS-1252"), std::string("ISO-8859-1")}) {
        if (std::optional<DecodedText> decoded = name.empty() ? std::nullopt : decodeAs(bytes, {name})) {
            return decoded;
        }
    }
    return std::nullopt;
}

std::optional<std::string> encode(std::string_view text, const Encoding& encoding) {
    std::optional<std::string> bytes =
        encoding.name == "UTF-8" ? std::string(text) : convert(text, "UTF-8", encoding.name);
    if (bytes) {
        bytes->insert(0, encoding.byteOrderMark);
    }
    return bytes;
}

} // namespace weir
