#include "core/notation/weir/fields.h"

#include "core/base/suggestion.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace weir::notation::weir_format {
namespace {

[[noreturn]] void refuse(const yaml::Node& node, std::string_view expected, std::vector<Note> notes = {}) {
    const std::string found = node.isMapping()    ? "a map"
                              : node.isSequence() ? "a list"
                              : node.text.empty() ? "nothing"
                                                  : fmt::format("'{}'", node.text.substr(0, node.text.find('\n')));
    throw Error(
        {Severity::Invalid, fmt::format("expected {}, found {}", expected, found), node.range, std::move(notes)});
}

template <typename Number>
Number parsed(const yaml::Node& node, std::string_view expected) {
    std::string_view text = node.text;
    text.remove_prefix(text.starts_with('+') ? 1 : 0);
    Number value = 0;
    const auto [end, failure] = std::from_chars(text.begin(), text.end(), value);
    if (failure != std::errc() || end != text.end() || !std::isfinite(value)) {
        refuse(node, expected);
    }
    return value;
}

double shareIn(const yaml::Node& node) {
    const double share = numberIn(node);
    if (share < 0 || share > 1) {
        refuse(node, "a number from 0 to 1");
    }
    return share;
}

} // namespace

bool flagIn(const yaml::Node& node) {
    const std::string& text = node.text;
    const bool isTrue = text == "true" || text == "True" || text == "TRUE";
    if (!isTrue && text != "false" && text != "False" && text != "FALSE") {
        refuse(node, "true or false");
    }
    return isTrue;
}

double numberIn(const yaml::Node& node) {
    return parsed<double>(node, "a number");
}

double positiveNumberIn(const yaml::Node& node) {
    const double number = numberIn(node);
    if (number <= 0) {
        refuse(node, "a number above 0");
    }
    return number;
}

int wholeNumberIn(const yaml::Node& node) {
    return parsed<int>(node, "a whole number");
}

int countIn(const yaml::Node& node) {
    const int count = wholeNumberIn(node);
    if (count < 1) {
        refuse(node, "a whole number above 0");
    }
    return count;
}

std::string textIn(const yaml::Node& node) {
    if (!node.isScalar()) {
        refuse(node, "text", {{"text that has ': ', or begins with a bracket, needs quotes"}});
    }
    return node.text.substr(0, node.text.find_last_not_of('\n') + 1);
}

Name nameIn(const yaml::Node& node) {
    if (node.text.empty()) {
        refuse(node, "a name");
    }
    return Name(node.text);
}

NamePath pathIn(const yaml::Node& node) {
    NamePath path = splitDotted(node.text);
    if (std::ranges::any_of(path, &Name::empty)) {
        refuse(node, "a name");
    }
    return path;
}

model::TypeName typeNameIn(const yaml::Node& node) {
    const bool isGlobal = node.text.starts_with('.');
    NamePath path = splitDotted(std::string_view(node.text).substr(isGlobal ? 1 : 0));
    if (std::ranges::any_of(path, &Name::empty)) {
        refuse(node, "the name of a class");
    }
    return {std::move(path), isGlobal, node.inner()};
}

model::Point pointIn(const yaml::Node& node) {
    if (node.items.size() != 2) {
        throw Error(node.range, "expected a point, as in [120, 40]");
    }
    return {numberIn(node.items[0]), numberIn(node.items[1])};
}

Excerpt excerptIn(const yaml::Node& node, std::string_view what) {
    if (!node.isScalar()) {
        refuse(node, what, {{"text that has ': ', or begins with a bracket, needs quotes"}});
    }
    if (node.isNull()) {
        refuse(node, what);
    }
    const bool isCutShort = node.isInFlow && node.style == yaml::Style::Plain &&
                            node.range.file->text()[node.range.end] == ',' &&
                            std::ranges::count(node.text, '(') > std::ranges::count(node.text, ')');
    if (isCutShort) {
        throw Error(node.range, "within [...] or {...} a comma ends this text; put the whole of it in quotes");
    }
    return node.excerpt();
}

std::span<const yaml::Entry> entriesIn(const yaml::Node& node) {
    if (!node.isMapping() && !node.isNull() && !(node.isSequence() && node.items.empty())) {
        refuse(node, "a map, as in 'name: ...'");
    }
    return node.entries;
}

std::span<const yaml::Node> itemsIn(const yaml::Node& node) {
    const bool isEmpty = node.isNull() || (node.isMapping() && node.entries.empty());
    return node.isSequence() || isEmpty ? std::span(node.items) : std::span(&node, 1);
}

void refuseWord(const yaml::Node& node, const std::vector<std::string>& allowed) {
    refuse(node, fmt::format("one of {}", fmt::join(allowed, ", ")), didYouMean(node.text, allowed));
}

Fields::Fields(const yaml::Node& node, std::string_view what, Diagnostics& problems)
    : node_(node), what_(what), problems_(problems) {
    if (!node.isMapping() && !node.isNull()) {
        refuse(node, fmt::format("{}, which is a map", what));
    }
    known_.reserve(32);
}

const yaml::Node* Fields::find(std::string_view key) {
    known_.push_back(key);
    return node_.find(key);
}

void Fields::finish() {
    bool hasUnknown = false;
    each(std::span(node_.entries), [&](const yaml::Entry& entry) {
        if (std::ranges::find(known_, entry.key.text) != known_.end()) {
            return;
        }
        hasUnknown = true;
        const std::vector<std::string> known(known_.begin(), known_.end());
        std::vector<Note> notes = didYouMean(entry.key.text, known);
        if (entry.key.isInFlow && entry.value.extent.end == entry.key.extent.end) {
            notes.push_back({"within {...} a comma ends a value, and a key is followed by ': '"});
        } else if (notes.empty()) {
            notes.push_back({fmt::format("the keys here are {}", fmt::join(known, ", "))});
        }
        throw Error({Severity::Invalid, fmt::format("unknown key '{}' in {}", entry.key.text, what_), entry.key.inner(),
                     std::move(notes)});
    });
    if (!missing_.empty() && !hasUnknown) {
        attempt(problems_, [&] { throw Error(node_.range, fmt::format("{} needs the key '{}'", what_, missing_)); });
    }
}

model::Extent extentIn(const yaml::Node& node) {
    if (node.items.size() != 2) {
        refuse(node, "a width and a height, as in [80, 60]");
    }
    return {positiveNumberIn(node.items[0]), positiveNumberIn(node.items[1])};
}

void readPlacement(Fields& fields, model::Placement& placement) {
    fields.read("at", placement.at, pointIn);
    fields.with("side", [&](const yaml::Node& side) { placement.side = meaningIn(side, sides); });
    fields.read("position", placement.position, shareIn);
    fields.read("rotation", placement.rotation, numberIn);
    fields.read("flip", placement.isFlipped, flagIn);
    fields.read("extent", placement.extent, extentIn);
}

} // namespace weir::notation::weir_format
