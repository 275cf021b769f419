#include "core/base/text_lines.h"

#include <algorithm>

namespace weir {

TextLines::TextLines(std::string_view text) : text_(text) {
    const std::uint32_t end = endOfLine(0);
    lineEnd_ = end < text.size() ? text.substr(end, startOfNextLine(0) - end) : "\n";
}

std::uint32_t TextLines::startOfLine(std::uint32_t at) const {
    return static_cast<std::uint32_t>(text_.substr(0, at).find_last_of("\r\n") + 1);
}

std::uint32_t TextLines::endOfLine(std::uint32_t at) const {
    return static_cast<std::uint32_t>(std::min(text_.find_first_of("\r\n", at), text_.size()));
}

std::uint32_t TextLines::startOfNextLine(std::uint32_t at) const {
    const std::uint32_t end = endOfLine(at);
    return end + (text_.substr(end).starts_with("\r\n") ? 2 : end < text_.size() ? 1 : 0);
}

std::uint32_t TextLines::endOfPreviousLine(std::uint32_t at) const {
    const std::uint32_t start = startOfLine(at);
    return start - (text_.substr(0, start).ends_with("\r\n") ? 2 : start > 0 ? 1 : 0);
}

std::string_view TextLines::indentAt(std::uint32_t at) const {
    const std::string_view rest = text_.substr(startOfLine(at));
    return rest.substr(0, rest.find_first_not_of(" \t"));
}

TextChange TextLines::removalOfLines(std::uint32_t first, std::uint32_t last) const {
    std::uint32_t begin = endOfPreviousLine(first);
    const std::uint32_t next = startOfNextLine(last);
    if (begin > 0 && isBlankLine(begin) && (next == text_.size() || isBlankLine(next))) {
        begin = endOfPreviousLine(begin);
    }
    return {begin, endOfLine(last), {}};
}

} // namespace weir
