#include "core/notation/weir/yaml_tree.h"

#include "core/base/utf8.h"

#include <algorithm>

namespace weir::notation::yaml {
namespace {

bool isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

/// Folding changes only white space, so the other characters of a scalar pair up with their spellings in order.
class Spelling {
public:
    Spelling(std::string_view raw, Style style) : raw_(raw), style_(style) {}

    std::size_t position() const { return std::min(at_, raw_.size()); }

    void skipBlanks() {
        while (at_ < raw_.size()) {
            const bool isBlankEscape =
                atEscape() && (isBlank(raw_[at_ + 1]) || std::string_view("nrt").find(raw_[at_ + 1]) != raw_.npos);
            if (!isBlankEscape && !isBlank(raw_[at_])) {
                return;
            }
            at_ += isBlankEscape ? 2 : 1;
        }
    }

    void skipCharacter() {
        if (atEscape()) {
            const char code = raw_[at_ + 1];
            at_ += code == 'x' ? 4 : code == 'u' ? 6 : code == 'U' ? 10 : 2;
            return;
        }
        at_ += style_ == Style::SingleQuoted && raw_.substr(position()).starts_with("''") ? 2 : 1;
        while (at_ < raw_.size() && !startsCharacter(raw_[at_])) {
            ++at_;
        }
    }

private:
    bool atEscape() const { return style_ == Style::DoubleQuoted && at_ + 1 < raw_.size() && raw_[at_] == '\\'; }

    std::string_view raw_;
    Style style_;
    std::size_t at_ = 0;
};

} // namespace

bool Node::isNull() const {
    return isScalar() && style == Style::Plain && (text.empty() || text == "~" || text == "null");
}

const Entry* Node::entry(std::string_view key) const {
    const auto found = std::ranges::find_if(entries, [&](const Entry& each) { return each.key.text == key; });
    return found != entries.end() ? &*found : nullptr;
}

const Node* Node::find(std::string_view key) const {
    const Entry* found = entry(key);
    return found != nullptr ? &found->value : nullptr;
}

SourceRange Node::inner() const {
    if (style == Style::SingleQuoted || style == Style::DoubleQuoted) {
        return {range.file, range.begin + 1, range.end - 1};
    }
    if (isScalar() && style == Style::Block) {
        const std::string_view raw = range.text();
        const std::size_t first = std::min(raw.find_first_not_of(" \r\n", raw.find_first_of("\r\n")), raw.size());
        return {range.file, range.begin + static_cast<std::uint32_t>(first), range.end};
    }
    return range;
}

Excerpt Node::excerpt() const {
    Excerpt result{text, inner()};
    if (result.range.text() == text) {
        return result;
    }
    Spelling spelling(result.range.text(), style);
    const auto here = [&] { return result.range.begin + static_cast<std::uint32_t>(spelling.position()); };
    result.offsets.reserve(text.size() + 1);
    for (const char byte : text) {
        if (!startsCharacter(byte) && !result.offsets.empty()) {
            result.offsets.push_back(result.offsets.back());
        } else if (isBlank(byte)) {
            result.offsets.push_back(here());
        } else {
            spelling.skipBlanks();
            result.offsets.push_back(here());
            spelling.skipCharacter();
        }
    }
    result.offsets.push_back(here());
    return result;
}

} // namespace weir::notation::yaml
