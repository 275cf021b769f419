// The text of a file, and places in it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace weir {

/// Both count from 1; the column counts characters, not bytes.
struct LineColumn {
    int line = 0;
    int column = 0;
};

/// A file's text in UTF-8, with the line ends it was saved with.
class SourceFile {
public:
    SourceFile(std::string path, std::string text);

    /// As the user gave it, so that messages show it that way.
    const std::string& path() const { return path_; }
    const std::string& text() const { return text_; }
    LineColumn position(std::uint32_t offset) const;
    /// Without its line end.
    std::string_view line(int number) const;

private:
    std::string path_;
    std::string text_;
    std::vector<std::uint32_t> lineStarts_;
};

/// The bytes [begin, end) of a file. It does not own the file: whoever holds the document keeps it alive.
struct SourceRange {
    const SourceFile* file = nullptr;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    std::string_view text() const;
    /// From the start of this range to the end of a later one.
    SourceRange through(SourceRange last) const { return {file, begin, last.end}; }
    bool operator==(const SourceRange&) const = default;
};

/// Text of one language inside a file of another, such as an equation in a quoted or folded YAML scalar.
struct Excerpt {
    std::string text;
    SourceRange range;
    /// The file offset of each byte of `text`, and of its end. Empty where the file spells the text verbatim.
    std::vector<std::uint32_t> offsets;

    /// Where the bytes [begin, end) of `text` stand in the file.
    SourceRange locate(std::size_t begin, std::size_t end) const;
};

} // namespace weir
