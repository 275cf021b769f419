#include "core/base/source.h"

#include "core/base/utf8.h"

#include <algorithm>

namespace weir {

SourceFile::SourceFile(std::string path, std::string text) : path_(std::move(path)), text_(std::move(text)) {
    lineStarts_.push_back(0);
    for (std::size_t at = 0; at < text_.size(); ++at) {
        if (text_[at] == '\n' || (text_[at] == '\r' && text_[at + 1] != '\n')) {
            lineStarts_.push_back(static_cast<std::uint32_t>(at + 1));
        }
    }
}

LineColumn SourceFile::position(std::uint32_t offset) const {
    const auto next = std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset);
    const std::uint32_t start = *(next - 1);
    return {static_cast<int>(next - lineStarts_.begin()),
            characterCount(std::string_view(text_).substr(start, offset - start)) + 1};
}

std::string_view SourceFile::line(int number) const {
    if (number < 1 || static_cast<std::size_t>(number) > lineStarts_.size()) {
        return {};
    }
    const std::string_view rest = std::string_view(text_).substr(lineStarts_[number - 1]);
    return rest.substr(0, rest.find_first_of("\r\n"));
}

std::string_view SourceRange::text() const {
    if (file == nullptr || begin > file->text().size() || end < begin) {
        return {};
    }
    return std::string_view(file->text()).substr(begin, end - begin);
}

SourceRange Excerpt::locate(std::size_t begin, std::size_t end) const {
    const auto offsetOf = [this](std::size_t at) {
        return offsets.empty() ? std::min(range.begin + static_cast<std::uint32_t>(at), range.end)
                               : offsets[std::min(at, offsets.size() - 1)];
    };
    return {range.file, offsetOf(begin), offsetOf(end)};
}

} // namespace weir
