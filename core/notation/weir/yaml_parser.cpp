// Builds the tree from libyaml's events, and puts its complaints in a modeller's terms.
#include "core/base/limits.h"
#include "core/base/utf8.h"
#include "core/notation/weir/yaml_tree.h"

#include <fmt/core.h>
#include <yaml.h>

#include <algorithm>
#include <unordered_map>

namespace weir::notation::yaml {
namespace {

constexpr const char* tagAdvice = "YAML takes a leading '!' for a tag; put the text in quotes, or write 'not'";

std::string_view textOf(const void* text) {
    return text != nullptr ? static_cast<const char*>(text) : "";
}

/// The events of one text, with libyaml's counts of characters turned into offsets.
class Events {
public:
    explicit Events(const SourceFile& file) : file_(file) {
        const std::string& text = file.text();
        if (yaml_parser_initialize(&parser_) == 0) {
            throw std::bad_alloc();
        }
        yaml_parser_set_encoding(&parser_, YAML_UTF8_ENCODING);
        yaml_parser_set_input_string(&parser_, reinterpret_cast<const unsigned char*>(text.data()), text.size());
        for (std::size_t at = 0; at < text.size(); ++at) {
            if (!startsCharacter(text[at])) {
                continuations_.push_back(at - continuations_.size());
            }
        }
    }
    Events(const Events&) = delete;
    Events& operator=(const Events&) = delete;
    ~Events() {
        yaml_event_delete(&event_);
        yaml_parser_delete(&parser_);
    }

    const yaml_event_t& current() const { return event_; }
    SourceRange range() const { return {&file_, offsetOf(event_.start_mark), offsetOf(event_.end_mark)}; }

    yaml_event_type_t advance() {
        yaml_event_delete(&event_);
        if (yaml_parser_parse(&parser_, &event_) == 0) {
            fail();
        }
        return event_.type;
    }

private:
    std::uint32_t offsetOf(const yaml_mark_t& mark) const {
        const auto extra = std::ranges::upper_bound(continuations_, mark.index) - continuations_.begin();
        return static_cast<std::uint32_t>(std::min(mark.index + static_cast<std::size_t>(extra), file_.text().size()));
    }

    std::string adviceFor(std::string_view problem, std::string_view context, char culprit) const {
        const auto has = [&](std::string_view part) { return problem.find(part) != std::string_view::npos; };
        if (culprit == '\t' || has("tab character")) {
            return "YAML is indented with spaces, not tabs";
        }
        if (context.find("flow") != std::string_view::npos) {
            return "within [...] or {...}, text that has brackets, commas or ': ' needs quotes";
        }
        if (has("mapping values")) {
            return "check the indentation; text that has ': ' needs quotes";
        }
        if (has("expected key") || has("expected '-'") || has("expected ':'")) {
            return "check the indentation; a key is followed by ': ', and quotes go around the whole of a text";
        }
        return has("cannot start any token") ? "text that begins with this character needs quotes" : "";
    }

    [[noreturn]] void fail() const {
        const std::string_view problem = textOf(parser_.problem);
        const std::string_view context = textOf(parser_.context);
        const auto at = [this](std::uint32_t offset) { return SourceRange{&file_, offset, offset}; };
        if (context.ends_with("a tag") || problem.ends_with("tag handle")) {
            throw Error(at(offsetOf(parser_.context_mark)), tagAdvice);
        }
        const bool isAtStart = context.ends_with("simple key") || problem.ends_with("end of stream");
        const std::uint32_t offset =
            parser_.error == YAML_READER_ERROR
                ? static_cast<std::uint32_t>(std::min(parser_.problem_offset, file_.text().size()))
                : offsetOf(isAtStart ? parser_.context_mark : parser_.problem_mark);
        Diagnostic diagnostic{Severity::Invalid, fmt::format("this is not valid YAML: {}", problem), at(offset)};
        if (context.find("flow") != std::string_view::npos && parser_.context_mark.line != parser_.problem_mark.line) {
            diagnostic.notes.push_back({"this bracket is still open", at(offsetOf(parser_.context_mark))});
        } else if (std::string advice = adviceFor(problem, context, file_.text()[offset]); !advice.empty()) {
            diagnostic.notes.push_back({std::move(advice)});
        }
        throw Error(std::move(diagnostic));
    }

    const SourceFile& file_;
    yaml_parser_t parser_{};
    yaml_event_t event_{};
    /// For each byte that continues a character, the number of characters begun before it.
    std::vector<std::size_t> continuations_;
};

struct Measure {
    std::size_t size = 0;
    int height = 0;
};

/// Marks the whole of a tree as shared, and measures it.
Measure share(Node& node) {
    Measure measure{node.text.size() + 1, 0};
    const auto add = [&](Node& child) {
        const Measure inner = share(child);
        measure = {measure.size + inner.size, std::max(measure.height, inner.height + 1)};
    };
    node.isShared = true;
    std::ranges::for_each(node.items, add);
    for (Entry& entry : node.entries) {
        add(entry.key);
        add(entry.value);
    }
    return measure;
}

class TreeBuilder {
public:
    TreeBuilder(const SourceFile& file, Diagnostics& problems)
        : text_(file.text()), events_(file), problems_(problems) {}

    Node document() {
        events_.advance();
        if (events_.advance() == YAML_STREAM_END_EVENT) {
            return {.range = events_.range(), .extent = events_.range()};
        }
        events_.advance();
        Node root = node(0, false);
        events_.advance();
        if (events_.advance() != YAML_STREAM_END_EVENT) {
            throw Error(events_.range(), "a second YAML document begins here; a file holds one");
        }
        return root;
    }

private:
    Node node(int depth, bool isInFlow) {
        const yaml_event_t& event = events_.current();
        Node result{.isInFlow = isInFlow, .range = events_.range(), .extent = events_.range()};
        if (event.type == YAML_ALIAS_EVENT) {
            return repeated(std::string(textOf(event.data.alias.anchor)), result, depth);
        }
        // Every other kind of event begins with the same two fields.
        const std::string anchor(textOf(event.data.scalar.anchor));
        const std::string_view tag = textOf(event.data.scalar.tag);
        if (!tag.empty() && tag != YAML_STR_TAG && tag != YAML_INT_TAG && tag != YAML_FLOAT_TAG &&
            tag != YAML_BOOL_TAG && tag != YAML_MAP_TAG && tag != YAML_SEQ_TAG) {
            throw Error(result.range, tagAdvice);
        }
        for (int properties = (anchor.empty() ? 0 : 1) + (tag.empty() ? 0 : 1); properties > 0; --properties) {
            skipProperty(result.range);
        }
        event.type == YAML_SCALAR_EVENT ? scalar(result) : collection(result, depth);
        result.extent.end = result.range.end;
        if (!anchor.empty()) {
            const Measure measure = share(result);
            charge(measure, result.extent, depth);
            anchors_[anchor] = {result, measure};
        }
        return result;
    }

    void skipProperty(SourceRange& range) const {
        std::size_t at = text_.find_first_of(" \t\r\n", range.begin);
        while ((at = text_.find_first_not_of(" \t\r\n", at)) < range.end && text_[at] == '#') {
            at = text_.find_first_of("\r\n", at);
        }
        range.begin = static_cast<std::uint32_t>(std::min<std::size_t>(at, range.end));
    }

    static void refuseDepth(int depth, SourceRange place) {
        if (depth >= limits::syntaxNesting) {
            throw Error(place, fmt::format("this is nested deeper than the limit of {} levels", limits::syntaxNesting));
        }
    }

    /// For each copy of an anchored node.
    void charge(Measure measure, SourceRange place, int depth) {
        refuseDepth(depth + measure.height, place);
        expansion_ += measure.size;
        if (expansion_ > limits::aliasExpansion) {
            throw Error(place, fmt::format("the aliases of this file stand for more than the limit of {} bytes",
                                           limits::aliasExpansion));
        }
    }

    Node repeated(const std::string& anchor, const Node& alias, int depth) {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) {
            throw Error(alias.range, fmt::format("no anchor '&{}' is complete before this alias", anchor));
        }
        charge(found->second.second, alias.range, depth);
        Node copy = found->second.first;
        copy.extent = alias.extent;
        copy.isInFlow = alias.isInFlow;
        return copy;
    }

    void scalar(Node& result) const {
        const auto& scalar = events_.current().data.scalar;
        result.text.assign(reinterpret_cast<const char*>(scalar.value), scalar.length);
        switch (scalar.style) {
        case YAML_PLAIN_SCALAR_STYLE: break;
        case YAML_SINGLE_QUOTED_SCALAR_STYLE: result.style = Style::SingleQuoted; break;
        case YAML_DOUBLE_QUOTED_SCALAR_STYLE: result.style = Style::DoubleQuoted; break;
        default:
            result.style = Style::Block;
            result.range.end = static_cast<std::uint32_t>(text_.find_last_not_of(" \t\r\n", result.range.end - 1) + 1);
        }
    }

    void collection(Node& result, int depth) {
        refuseDepth(depth, result.range);
        const yaml_event_t& event = events_.current();
        result.kind = event.type == YAML_MAPPING_START_EVENT ? Kind::Mapping : Kind::Sequence;
        const bool flows = result.isMapping() ? event.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE
                                              : event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
        result.style = flows ? Style::Flow : Style::Block;
        std::uint32_t reached = result.range.end;
        while (events_.advance() != (result.isMapping() ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT)) {
            Node first = node(depth + 1, flows);
            if (result.isSequence()) {
                reached = result.items.emplace_back(std::move(first)).extent.end;
                continue;
            }
            events_.advance();
            Node value = node(depth + 1, flows);
            if (value.extent.begin == value.extent.end) {
                placeEmptyValue(first, value);
            }
            reached = value.extent.end;
            result.entries.push_back({std::move(first), std::move(value)});
        }
        // The pair in `[a: b]` is a mapping with no brackets of its own.
        result.range.end = flows && events_.range().end > events_.range().begin ? events_.range().end : reached;
        dropBadKeys(result);
    }

    /// Just after the colon, or after a key that has none.
    void placeEmptyValue(const Node& key, Node& value) const {
        const std::size_t next = text_.find_first_not_of(' ', key.extent.end);
        const auto at =
            static_cast<std::uint32_t>(next < text_.size() && text_[next] == ':' ? next + 1 : key.extent.end);
        value.range = value.extent = {key.extent.file, at, at};
    }

    void dropBadKeys(Node& mapping) {
        // A value such as `{1, 1, 2}` is an array of Modelica's, in which an element may well come twice.
        if (std::ranges::all_of(mapping.entries,
                                [](const Entry& each) { return each.value.extent.end == each.key.extent.end; })) {
            return;
        }
        std::unordered_map<std::string, SourceRange> seen;
        std::erase_if(mapping.entries, [&](const Entry& entry) {
            const Node& key = entry.key;
            const auto [first, isNew] = seen.try_emplace(key.text, key.extent);
            const bool isMerge = key.text == "<<" && key.style == Style::Plain;
            if (problems_.errorCount() >= limits::messages) {
                return !isNew;
            }
            if (!key.isScalar() || isMerge) {
                problems_.error(key.extent,
                                isMerge ? "YAML 1.2 has no merge keys; use 'extends'" : "a key must be a name");
            } else if (!isNew) {
                problems_.add({Severity::Invalid,
                               fmt::format("'{}' is given twice", key.text),
                               key.extent,
                               {{"it is first given here", first->second}}});
            }
            return !key.isScalar() || isMerge || !isNew;
        });
    }

    std::string_view text_;
    Events events_;
    Diagnostics& problems_;
    std::unordered_map<std::string, std::pair<Node, Measure>> anchors_;
    std::size_t expansion_ = 0;
};

} // namespace

Node parse(const SourceFile& file, Diagnostics& problems) {
    return TreeBuilder(file, problems).document();
}

} // namespace weir::notation::yaml
