#include "core/notation/jgrafchart/xml_source.h"

#include "core/base/diagnostic.h"
#include "core/base/utf8.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <cstring>

namespace weir::notation::jgrafchart {
namespace {

constexpr std::string_view blanks = " \t\r\n";

} // namespace

XmlSource::XmlSource(const SourceFile& file) : file_(file), buffer_(file.text()) {
    // Line ends in attributes are kept, since they end the comments in actions.
    const pugi::xml_parse_result result =
        document_.load_buffer_inplace(buffer_.data(), buffer_.size(), pugi::parse_escapes, pugi::encoding_utf8);
    if (!result) {
        const auto offset = static_cast<std::uint32_t>(std::min<std::size_t>(result.offset, buffer_.size()));
        std::string cause = result.description();
        cause.front() = static_cast<char>(std::tolower(cause.front()));
        throw Error(SourceRange{&file, offset, offset}, "this is not well-formed XML: " + cause);
    }
}

SourceRange XmlSource::rangeOf(pugi::xml_node element) const {
    const std::uint32_t begin = offsetOf(element.name());
    return {&file_, begin, begin + static_cast<std::uint32_t>(std::strlen(element.name()))};
}

Excerpt XmlSource::attribute(pugi::xml_node element, const char* name) const {
    Excerpt excerpt{element.attribute(name).value(), rangeOf(element)};
    if (excerpt.text.empty()) {
        return excerpt;
    }
    const std::string& raw = file_.text();
    const std::uint32_t begin = offsetOf(element.attribute(name).value());
    const auto end = static_cast<std::uint32_t>(raw.find(raw[begin - 1], begin));
    excerpt.range = {&file_, begin, end};
    std::uint32_t at = begin;
    std::uint32_t next = begin;
    for (const char byte : excerpt.text) {
        // An entity stands for one character, of one byte or several.
        if (startsCharacter(byte) || raw[at] != '&') {
            at = std::min(next, end);
            next =
                raw[at] == '&' ? static_cast<std::uint32_t>(std::min<std::size_t>(raw.find(';', at), end)) + 1 : at + 1;
        }
        excerpt.offsets.push_back(at);
    }
    excerpt.offsets.push_back(end);
    return excerpt;
}

std::optional<double> XmlSource::number(pugi::xml_node element, const char* name) const {
    const Excerpt excerpt = attribute(element, name);
    return isBlank(excerpt.text) ? std::nullopt : std::optional(numberIn(excerpt.text, excerpt.range));
}

double numberIn(std::string_view text, SourceRange range) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    double value = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (failure != std::errc() || !isBlank(text.substr(end - text.data())) || !std::isfinite(value)) {
        throw Error(range, fmt::format("'{}' is not a number", text));
    }
    return value;
}

bool isBlank(std::string_view text) {
    return text.find_first_not_of(blanks) == std::string_view::npos;
}

} // namespace weir::notation::jgrafchart
