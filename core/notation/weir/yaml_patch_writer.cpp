// Turns a patch into changes of the text, in the style of what is around each.
#include "core/base/text_lines.h"
#include "core/base/utf8.h"
#include "core/notation/weir/yaml_patch.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

namespace weir::notation::yaml {
namespace {

bool has(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

bool isControl(char c) {
    return static_cast<unsigned char>(c) < ' ' || c == '\x7F';
}

/// The bytes of a character beyond ASCII that YAML forbids or takes for a line end, and its code. No bytes for any
/// other.
std::pair<std::size_t, unsigned> unprintableAt(std::string_view text) {
    if (text.size() > 1 && text[0] == '\xC2' && static_cast<unsigned char>(text[1]) < 0xA0U) {
        return {2, static_cast<unsigned char>(text[1])};
    }
    for (const auto& [spelt, code] : {std::pair("\u2028", 0x2028U),
                                      {"\u2029", 0x2029U},
                                      {"\uFEFF", 0xFEFFU},
                                      {"\uFFFE", 0xFFFEU},
                                      {"\uFFFF", 0xFFFFU}}) {
        if (text.starts_with(spelt)) {
            return {3, code};
        }
    }
    return {};
}

bool hasUnprintable(std::string_view text) {
    for (; !text.empty(); text.remove_prefix(1)) {
        if (static_cast<unsigned char>(text.front()) >= 0xC2U && unprintableAt(text).first > 0) {
            return true;
        }
    }
    return false;
}

bool canBePlain(std::string_view text, bool isInFlow) {
    if (text.empty() || text == "null" || text == "~" || text == "<<" || text == "-" || text.starts_with("- ") ||
        has(" ?:,[]{}#&*!|>'\"%@`", text.substr(0, 1)) || text.back() == ' ' || text.back() == ':') {
        return false;
    }
    return !has(text, ": ") && !has(text, " #") && (!isInFlow || text.find_first_of(",[]{}:?") == text.npos);
}

/// Whether it has several lines, and reads back the same from beneath a `|`.
bool suitsBlock(std::string_view text) {
    return has(text, "\n") && text.front() != ' ' && text.front() != '\n' && text.back() != '\n' &&
           text.back() != ' ' && !hasUnprintable(text) &&
           std::ranges::none_of(text, [](char c) { return c != '\n' && isControl(c); });
}

} // namespace

std::string spelling(std::string_view text, bool isInFlow) {
    const bool needsEscapes = std::ranges::any_of(text, isControl) || hasUnprintable(text);
    if (!needsEscapes && canBePlain(text, isInFlow)) {
        return std::string(text);
    }
    const char quote = !needsEscapes && text.find_first_of("\"\\") != text.npos ? '\'' : '"';
    std::string spelt(1, quote);
    for (; !text.empty(); text.remove_prefix(1)) {
        const char c = text.front();
        if (const auto [length, code] = unprintableAt(text); length > 0) {
            spelt += fmt::format("\\u{:04x}", code);
            text.remove_prefix(length - 1);
            continue;
        }
        if (isControl(c)) {
            spelt += c == '\n' ? "\\n" : fmt::format("\\x{:02x}", c);
            continue;
        }
        if (c == quote || (c == '\\' && quote == '"')) {
            spelt += quote == '"' ? '\\' : '\'';
        }
        spelt += c;
    }
    return spelt + quote;
}

class PatchWriter {
public:
    explicit PatchWriter(const Node& root) : lines_(root.range.file->text()) {
        for (const auto& [key, value] : root.entries) {
            if (value.isMapping() && value.style == Style::Block && !value.isShared) {
                step_ = columnOf(value.range.begin) - columnOf(key.extent.begin);
            }
        }
    }

    /// `column` is that of the key or the dash before it, if it stands in a block.
    void write(Patch& patch, int column) {
        const Node& slot = *patch.slot_;
        if (patch.source_ != &slot) {
            replace(patch, column);
            return;
        }
        const std::size_t before = changes.size();
        if (!patch.children_.empty()) {
            slot.style == Style::Flow ? reviseFlow(patch) : reviseBlock(patch);
        }
        if (slot.isShared && changes.size() > before) {
            throw Error(slot.extent, "this is shared through a YAML anchor, so it can be changed only in the text");
        }
    }

    TextChanges changes;

private:
    struct Lines {
        std::string head; ///< For the line of the key.
        std::string body; ///< Further lines, each with the line end before it.
    };

    int columnOf(std::uint32_t at) const {
        const std::uint32_t start = lines_.startOfLine(at);
        return characterCount(lines_.text().substr(start, at - start));
    }

    std::string newLine(int column) const { return lines_.lineEnd() + std::string(column, ' '); }
    void insert(std::uint32_t at, std::string text) {
        if (!text.empty()) {
            changes.push_back({at, at, std::move(text)});
        }
    }

    static std::uint32_t startOf(const Patch& child) {
        return (child.slotKey_ ? child.slotKey_ : child.slot_)->extent.begin;
    }
    static std::uint32_t endOf(const Patch& child) { return child.slot_->extent.end; }

    /// The next character that is neither white space nor in a comment.
    std::uint32_t nextToken(std::uint32_t at) const {
        for (const std::string_view text = lines_.text(); at < text.size() && has(" \t\r\n#", text.substr(at, 1));) {
            at = text[at] == '#' ? lines_.endOfLine(at) : at + 1;
        }
        return at;
    }

    /// Whether a comment after this line would be taken into a block scalar under a key at `column`.
    bool isFollowedByDeeper(std::uint32_t at, int column) const {
        for (at = lines_.startOfNextLine(at); at < lines_.text().size(); at = lines_.startOfNextLine(at)) {
            const bool isDeeper = std::ssize(lines_.indentAt(at)) > column;
            if (isDeeper || !lines_.isBlankLine(at)) {
                return isDeeper;
            }
        }
        return false;
    }

    static std::string oneLine(Patch& patch, bool isInFlow) {
        if (const Node* moved = patch.source_) {
            const std::string_view raw = moved->range.text();
            if (moved->style == Style::Flow && !patch.isOpen_ && has("[{", raw.substr(0, 1))) {
                return std::string(raw);
            }
            if (!moved->isScalar() && has(raw, " #")) {
                throw Error(moved->range, "this change would lose a comment, so it can be made only in the text");
            }
        }
        if (patch.kind_ == Kind::Scalar) {
            return patch.isNull() ? "{}" : spelling(patch.text_, isInFlow);
        }
        std::string inner;
        for (Patch* child : patch.children()) {
            inner += (inner.empty() ? "" : ", ") + flowChild(patch, *child);
        }
        return patch.kind_ == Kind::Mapping ? '{' + inner + '}' : '[' + inner + ']';
    }

    static std::string flowChild(const Patch& parent, Patch& child) {
        return (parent.kind_ == Kind::Mapping ? spelling(child.key_, true) + ": " : "") + oneLine(child, true);
    }

    /// A value under a key or a dash at `column`, which is to end the line that `at` is on.
    Lines inBlock(Patch& patch, int column, std::uint32_t at) const {
        Lines lines;
        if (patch.kind_ == Kind::Scalar && suitsBlock(patch.text_) && !isFollowedByDeeper(at, column)) {
            lines.head = "|";
            const TextLines own(patch.text_);
            for (std::uint32_t start = 0; start < own.text().size(); start = own.startOfNextLine(start)) {
                const std::string_view line = own.text().substr(start, own.endOfLine(start) - start);
                lines.body += newLine(line.empty() ? 0 : column + step_) + std::string(line);
            }
        } else if (patch.kind_ == Kind::Scalar || patch.style_ != Style::Block || patch.source_ != nullptr ||
                   patch.children().empty()) {
            lines.head = oneLine(patch, false);
        } else {
            for (Patch* child : patch.children()) {
                lines.body += child->standsApart_ && !lines.body.empty() ? lines_.lineEnd() : "";
                lines.body += newLine(column + step_) + blockChild(patch, *child, column + step_, at);
            }
        }
        return lines;
    }

    std::string blockChild(const Patch& parent, Patch& child, int column, std::uint32_t at) const {
        const Lines value = inBlock(child, column, at);
        return (parent.kind_ == Kind::Mapping ? spelling(child.key_, false) + ':' : "-") +
               (value.head.empty() ? "" : " ") + value.head + value.body;
    }

    void replace(Patch& patch, int column) {
        const Node& slot = *patch.slot_;
        const Lines value = slot.isInFlow ? Lines{oneLine(patch, true)} : inBlock(patch, column, slot.extent.end);
        TextChange change{slot.extent.begin, slot.extent.end, value.head};
        if (change.begin == change.end) {
            const bool hasColon = lines_.text()[change.begin - 1] == ':' || patch.slotKey_ == nullptr;
            change.text = (hasColon ? "" : ":") + (value.head.empty() ? "" : ' ' + value.head);
        } else if (value.head.empty()) {
            change.begin = static_cast<std::uint32_t>(lines_.text().find_last_not_of(' ', change.begin - 1) + 1);
        } else if (!slot.isInFlow && lines_.beginsLine(change.begin) && columnOf(change.begin) <= column) {
            change.text.insert(0, step_, ' '); // Only a block sequence may stand level with its key.
        }
        changes.push_back(std::move(change));
        insert(lines_.endOfLine(slot.extent.end), value.body);
    }

    void reviseBlock(Patch& parent) {
        const int column = columnOf(parent.slot_->range.begin);
        const bool isFirstKept = !std::ranges::find_if(parent.children_, &Patch::slot_)->isRemoved_;
        std::optional<std::uint32_t> reached;
        std::string waiting; // New children ahead of a first one that goes.
        for (Patch& child : parent.children_) {
            if (child.slot_ != nullptr) {
                const std::uint32_t start = nextToken(reached.value_or(parent.slot_->range.begin));
                reached = lines_.endOfLine(endOf(child));
                if (!child.isRemoved_) {
                    write(child, column);
                } else {
                    removeFromBlock(child, start);
                }
                insert(*reached, std::exchange(waiting, {}));
            } else if (child.isRemoved_) {
                continue;
            } else if (reached) {
                insert(*reached, (child.standsApart_ ? lines_.lineEnd() : "") + newLine(column) +
                                     blockChild(parent, child, column, *reached));
            } else if (const std::uint32_t first = parent.slot_->range.begin; isFirstKept) {
                insert(first, blockChild(parent, child, column, lines_.text().size()) + newLine(column));
            } else {
                waiting += newLine(column) + blockChild(parent, child, column, first);
            }
        }
    }

    /// A collection that goes because it has been emptied leaves the comments that stood between its children.
    void removeFromBlock(Patch& child, std::uint32_t start) {
        const bool isEmptied = child.slotKey_ != nullptr && child.source_ == child.slot_ &&
                               child.style_ == Style::Block && !child.slot_->isShared && !child.children_.empty() &&
                               child.children().empty();
        const std::uint32_t end = lines_.endOfLine(isEmptied ? start : endOf(child));
        changes.push_back(lines_.beginsLine(start) ? lines_.removalOfLines(start, end) : TextChange{start, end});
        if (isEmptied) {
            reviseBlock(child);
        }
        // A comment that is left deeper than what it now follows could become part of a block scalar.
        const auto column = static_cast<std::uint32_t>(columnOf(start));
        const std::uint32_t next = nextToken(endOf(child));
        for (std::uint32_t line = lines_.startOfNextLine(start); line < next; line = lines_.startOfNextLine(line)) {
            const auto indent = static_cast<std::uint32_t>(lines_.indentAt(line).size());
            if (indent > column && lines_.text().substr(line + indent).starts_with('#')) {
                changes.push_back({line + column, line + indent});
            }
        }
    }

    void reviseFlow(Patch& parent) {
        const auto isKept = [](const Patch& child) { return child.slot_ != nullptr && !child.isRemoved_; };
        const SourceRange whole = parent.slot_->range;
        auto keptAhead = std::ranges::count_if(parent.children_, isKept);
        if (keptAhead == 0 || !has("[{", whole.text().substr(0, 1))) {
            Patch fresh = parent;
            fresh.source_ = keptAhead == 0 ? nullptr : fresh.source_;
            changes.push_back({whole.begin, whole.end, oneLine(fresh, true)});
            return;
        }
        const Patch* lastKept = nullptr;
        const Patch* previous = nullptr;
        for (Patch& child : parent.children_) {
            if (isKept(child)) {
                write(child, 0);
                lastKept = &child;
                --keptAhead;
            } else if (child.slot_ != nullptr) {
                removeFromFlow(child, keptAhead > 0 ? nullptr : previous);
            } else if (!child.isRemoved_ && lastKept != nullptr) {
                insert(endOf(*lastKept), separatorAfter(*lastKept) + flowChild(parent, child));
            } else if (!child.isRemoved_) {
                insert(nextToken(whole.begin + 1), flowChild(parent, child) + ", ");
            }
            previous = child.slot_ != nullptr ? &child : previous;
        }
    }

    std::string separatorAfter(const Patch& child) const {
        const bool endsInColon = child.isNull() && lines_.text()[endOf(child) - 1] == ':';
        return (endsInColon ? " ," : ",") +
               (lines_.beginsLine(startOf(child)) ? newLine(columnOf(startOf(child))) : " ");
    }

    /// Takes the comma after `previous` with it, or without one its own. Comments stay.
    void removeFromFlow(const Patch& child, const Patch* previous) {
        const std::uint32_t comma = nextToken(endOf(previous != nullptr ? *previous : child));
        const auto afterComma = static_cast<std::uint32_t>(lines_.text().find_first_not_of(" \t\r\n", comma + 1));
        const bool isCommentNext = lines_.text()[afterComma] == '#';
        changes.push_back({comma, isCommentNext ? comma + 1 : afterComma});
        changes.push_back({startOf(child), endOf(child)});
    }

    TextLines lines_;
    int step_ = 2; ///< Of indentation.
};

TextChanges changesOf(Patch& root) {
    PatchWriter writer(*root.source());
    writer.write(root, 0);
    return std::move(writer.changes);
}

} // namespace weir::notation::yaml
