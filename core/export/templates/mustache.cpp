#include "core/export/templates/mustache.h"

#include "core/base/limits.h"
#include "core/base/suggestion.h"

#include <fmt/core.h>
#include <kainjow/mustache.hpp>

#include <algorithm>
#include <deque>
#include <ranges>

namespace weir::exports {
namespace {

namespace mustache = kainjow::mustache;

// The library neither indents what it inserts nor drops quite the lines that the specification does. So it renders
// these marks, which no escaped text holds, and `laidOut` acts on them.
constexpr char lineOfCode = '\x01';
constexpr char noCode = '\x02';
constexpr char keptLine = '\x03';

struct Tag {
    std::string name;
    SourceRange range;
};

/// Rewrites a template for the library: partials are put in, lines that hold only a section's tag or a comment are
/// dropped, and each name becomes its tag's number, by which a fault can be placed.
class Preparation {
public:
    Preparation(const PartialSource& partials, const Language& language) : partials_(partials), language_(language) {}

    void add(const SourceFile& file, const std::string& indent, int depth) {
        const std::string_view source = file.text();
        std::string opening = language_.openingTag;
        std::string closing = language_.closingTag;
        const std::size_t outerSections = sections_.size();
        for (std::size_t at = 0; at < source.size();) {
            const std::size_t begin = source.find(opening, at);
            if (begin == source.npos) {
                addText(source.substr(at), indent);
                break;
            }
            const bool isTriple = opening == "{{" && source.substr(begin).starts_with("{{{");
            const std::size_t inside = begin + opening.size() + (isTriple ? 1 : 0);
            const std::size_t close = source.find(isTriple ? "}}}" : closing, inside);
            if (close == source.npos) {
                throw Error(rangeOf(file, begin, inside), "this tag is not closed");
            }
            const std::size_t end = close + closing.size() + (isTriple ? 1 : 0);
            const std::string contents = mustache::trim(std::string(source.substr(inside, close - inside)));
            const char kind =
                !contents.empty() && std::string_view("#^/!>=&").find(contents[0]) != source.npos ? contents[0] : ' ';
            const Tag tag{mustache::trim(contents.substr(kind == ' ' ? 0 : 1)), rangeOf(file, begin, end)};

            const std::size_t line = source.substr(0, begin).find_last_not_of(" \t") + 1;
            const std::size_t lineEnd = std::min(source.find_first_not_of(" \t\r", end), source.size());
            const bool standsAlone = kind != ' ' && kind != '&' && (line == 0 || source[line - 1] == '\n') &&
                                     (lineEnd == source.size() || source[lineEnd] == '\n');
            addText(source.substr(at, (standsAlone ? line : begin) - at), indent);
            at = standsAlone ? lineEnd + 1 : end;
            if (kind == '=') {
                changeDelimiters(tag, opening, closing);
            } else if (kind == '>') {
                addPartial(tag, standsAlone ? indent + std::string(source.substr(line, begin - line)) : "", depth);
            } else if (kind != '!') {
                startLine(standsAlone ? "" : indent);
                addTag(kind, tag, outerSections);
            }
        }
        if (sections_.size() > outerSections) {
            const Tag& open = tags[sections_.back()];
            throw Error(open.range, fmt::format("the section '{}' is not closed", open.name));
        }
    }

    /// Its delimiters are control characters, so that no text of the template can be taken for one.
    std::string text = "{{=\x04 \x05=}}";
    std::vector<Tag> tags;

private:
    static SourceRange rangeOf(const SourceFile& file, std::size_t begin, std::size_t end) {
        return {&file, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
    }

    static void changeDelimiters(const Tag& tag, std::string& opening, std::string& closing) {
        const std::string pair = mustache::trim(tag.name.substr(0, tag.name.size() - 1));
        const std::size_t blank = pair.find(' ');
        if (!tag.name.ends_with('=') || blank == pair.npos) {
            throw Error(tag.range, "new delimiters are written as in {{=<% %>=}}");
        }
        opening = pair.substr(0, blank);
        closing = mustache::trim(pair.substr(blank));
    }

    void startLine(const std::string& indent) {
        if (isAtLineStart_ && !indent.empty()) {
            text += indent;
            isAtLineStart_ = false;
        }
    }

    void addText(std::string_view piece, const std::string& indent) {
        for (const char c : piece) {
            if (c == '\r') {
                continue;
            }
            if (c == '\n') {
                text += keptLine;
            } else {
                startLine(indent);
            }
            text += c >= 0 && c <= '\x05' ? ' ' : c;
            isAtLineStart_ = c == '\n';
        }
    }

    void addPartial(const Tag& tag, const std::string& indent, int depth) {
        const SourceFile* const partial = partials_(tag.name);
        if (partial == nullptr) {
            throw Error(tag.range, fmt::format("there is no file partials/{}.mustache", tag.name));
        }
        if (depth >= limits::syntaxNesting || text.size() > limits::fileSize / 64) {
            throw Error(tag.range, fmt::format("the partial '{}' includes itself, or too much", tag.name));
        }
        add(*partial, indent, depth + 1);
    }

    void addTag(char kind, const Tag& tag, std::size_t outerSections) {
        std::size_t number = tags.size();
        if (kind != '/') {
            tags.push_back(tag);
        } else if (sections_.size() == outerSections || tags[sections_.back()].name != tag.name) {
            throw Error(tag.range, fmt::format("'{}' is not the section that is open here", tag.name));
        } else {
            number = sections_.back();
            sections_.pop_back();
        }
        if (kind == '#' || kind == '^') {
            sections_.push_back(number);
        }
        if (std::ssize(sections_) > limits::syntaxNesting) {
            throw Error(tag.range, fmt::format("sections nest more than {} deep", limits::syntaxNesting));
        }
        // The library asks for a section and for a value alike, so the name tells which it is.
        const bool isValue = kind == ' ' || kind == '&';
        text += fmt::format("\x04{}{}{}\x05", isValue ? '&' : kind, isValue ? 'v' : 's', number);
        isAtLineStart_ = isAtLineStart_ && !isValue;
    }

    const PartialSource& partials_;
    const Language& language_;
    std::vector<std::size_t> sections_; ///< The numbers of the tags of those that are open.
    bool isAtLineStart_ = true;
};

/// Shows `Data` to the library, one value at a time.
class Context final : public mustache::basic_context<std::string> {
public:
    Context(const Data& root, std::span<const Tag> tags, const Language& language) : tags_(tags), language_(language) {
        frames_.push_back({.data = root});
    }

    void push(const mustache::data* shown) override {
        const Frame& outer = frames_.back();
        const Data::List* const list = outer.shown.is_non_empty_list() ? outer.found.items() : nullptr;
        if (list == nullptr) {
            frames_.push_back({.data = outer.found});
            return;
        }
        const auto index = static_cast<std::size_t>(shown - outer.shown.list_value().data());
        frames_.push_back({.data = list->item(index), .isItem = true, .index = index, .count = list->size});
    }

    void pop() override { frames_.pop_back(); }

    const mustache::data* get(const std::string& key) const override {
        const Tag& tag = tags_[std::stoul(key.substr(1))];
        Frame& frame = frames_.back();
        frame.found = find(tag);
        if (key.front() == 'v') {
            frame.shown = mustache::data(spelled(frame.found, tag));
        } else if (const Data::List* list = frame.found.items()) {
            frame.shown = mustache::data(mustache::list(list->size, mustache::data(true)));
        } else {
            frame.shown = mustache::data(frame.found.isTrue());
        }
        return &frame.shown;
    }

    const mustache::data* get_partial(const std::string& /*name*/) const override { return nullptr; }

private:
    struct Frame {
        Data data;
        bool isItem = false;
        std::size_t index = 0;
        std::size_t count = 0;
        /// What was last asked for within it, and that as the library sees it.
        Data found;
        mustache::data shown{false};
    };

    std::string spelled(const Data& data, const Tag& tag) const {
        if (const std::string* text = data.text()) {
            return language_.escaped("text", *text);
        }
        if (data.code() == nullptr && data.items() == nullptr && data.fields() == nullptr) {
            return language_.literal(data.isTrue() ? 1 : 0, flat::Type::Boolean).text;
        }
        if (data.code() == nullptr) {
            throw Error(tag.range, fmt::format("'{}' is not text, so it can only open a section", tag.name));
        }
        std::string code = data.code()->text;
        std::replace(code.begin(), code.end(), '\n', lineOfCode);
        return code.empty() ? std::string(1, noCode) : code;
    }

    Data find(const Tag& tag) const {
        if (tag.name == ".") {
            return frames_.back().data;
        }
        std::size_t dot = tag.name.find('.');
        Data data = dot == 0 ? frames_.back().data : findOutwards(tag.name.substr(0, dot), tag);
        while (dot != std::string::npos) {
            const std::size_t first = dot + 1;
            dot = tag.name.find('.', first);
            data = partOf(data, tag.name.substr(first, dot - first), tag);
        }
        return data;
    }

    Data findOutwards(const std::string& name, const Tag& tag) const {
        for (const Frame& frame : std::views::reverse(frames_)) {
            if (const Data* field = frame.data.field(name)) {
                return *field;
            }
            if (frame.isItem && (name == "is_first" || name == "is_last")) {
                return frame.index == (name == "is_first" ? 0 : frame.count - 1);
            }
        }
        std::vector<std::string> known;
        for (const Frame& frame : frames_) {
            addNames(frame.data, known);
        }
        failUnknown(name, known, tag);
    }

    Data partOf(const Data& data, const std::string& name, const Tag& tag) const {
        if (const Data* field = data.field(name)) {
            return *field;
        }
        if (data.text() != nullptr && language_.escapes.contains(name)) {
            return Code{language_.escaped(name, *data.text())};
        }
        if (data.items() != nullptr && (name == "any" || name == "count")) {
            return name == "any" ? Data(data.isTrue()) : Data::count(data.items()->size);
        }
        std::vector<std::string> known;
        addNames(data, known);
        for (const auto& escape : language_.escapes) {
            known.push_back(escape.first);
        }
        failUnknown(name, known, tag);
    }

    static void addNames(const Data& data, std::vector<std::string>& names) {
        for (std::size_t index = 0; data.fields() != nullptr && index < data.fields()->size(); ++index) {
            names.push_back((*data.fields())[index].first);
        }
    }

    [[noreturn]] static void failUnknown(const std::string& name, std::span<const std::string> known, const Tag& tag) {
        throw Error({Severity::Invalid, fmt::format("the description has nothing named '{}' here", name), tag.range,
                     didYouMean(name, known)});
    }

    std::span<const Tag> tags_;
    const Language& language_;
    mutable std::deque<Frame> frames_;
};

/// Indents the further lines of code, drops the lines that hold only empty code, and trims the ends of lines.
std::string laidOut(std::string_view rendered) {
    std::string text;
    std::size_t line = 0;
    std::string indent;
    bool hasEmptyCode = false;
    for (const char c : rendered) {
        if (c != '\n' && c != lineOfCode) {
            hasEmptyCode = hasEmptyCode || c == noCode;
            text.append(c == noCode || c == keptLine ? 0 : 1, c);
            continue;
        }
        const std::size_t content = text.find_first_not_of(" \t", line);
        if (indent.empty() && c == lineOfCode) {
            indent = '\n' + text.substr(line, content - line);
        }
        text.resize(content == text.npos ? line : text.find_last_not_of(" \t") + 1);
        const bool isDropped = content == text.npos && hasEmptyCode;
        line = text.size() + (isDropped ? 0 : 1);
        text += isDropped ? "" : c == lineOfCode ? indent.c_str() : "\n";
        indent.resize(c == lineOfCode ? indent.size() : 0);
        hasEmptyCode = false;
    }
    return text;
}

} // namespace

std::string renderTemplate(const SourceFile& file, const PartialSource& partials, const Data& data,
                           const Language& language) {
    Preparation prepared(partials, language);
    prepared.add(file, "", 0);
    mustache::mustache parsed(prepared.text);
    Context context(data, prepared.tags, language);
    return laidOut(parsed.render(context));
}

} // namespace weir::exports
