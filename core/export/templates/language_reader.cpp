#include "core/base/suggestion.h"
#include "core/export/templates/language.h"
#include "core/notation/weir/yaml_tree.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace weir::exports {
namespace {

using notation::yaml::Entry;
using notation::yaml::Node;

constexpr std::array formSections{"types",      "literals",   "operators", "elementwise",
                                  "references", "statements", "externals", "controller"};

const std::string& textOf(const Node& node) {
    if (!node.isScalar()) {
        throw Error(node.range, "text is expected here");
    }
    return node.text;
}

int numberOf(const Node& node, int least, int most) {
    const std::string& text = textOf(node);
    int value = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (failure != std::errc() || end != text.data() + text.size() || value < least || value > most) {
        throw Error(node.range, fmt::format("a whole number from {} to {} is expected here", least, most));
    }
    return value;
}

/// Of a map that may be left out.
std::span<const Entry> entriesOf(const Node* node) {
    if (node != nullptr && !node->isMapping() && !node->isNull()) {
        throw Error(node->range, "a map is expected here");
    }
    return node != nullptr ? std::span(node->entries) : std::span<const Entry>();
}

/// Of a list that may be left out.
std::span<const Node> itemsOf(const Node* node) {
    if (node != nullptr && !node->isSequence() && !node->isNull()) {
        throw Error(node->range, "a list is expected here");
    }
    return node != nullptr ? std::span(node->items) : std::span<const Node>();
}

void allowKeys(const Node& node, const std::vector<std::string>& keys) {
    for (const Entry& entry : entriesOf(&node)) {
        if (std::find(keys.begin(), keys.end(), entry.key.text) == keys.end()) {
            throw Error({Severity::Invalid, fmt::format("'{}' means nothing here", entry.key.text), entry.key.range,
                         didYouMean(entry.key.text, keys)});
        }
    }
}

const Node& required(const Node& map, std::string_view key) {
    const Node* const value = map.find(key);
    if (value == nullptr) {
        throw Error(map.range, fmt::format("'{}' is missing here", key));
    }
    return *value;
}

Form formOf(const Node& node) {
    Form form{.place = node.range};
    if (!node.isMapping()) {
        form.pattern = textOf(node);
        return form;
    }
    allowKeys(node, {"form", "level", "operands", "chains"});
    form.chains = node.find("chains") != nullptr && textOf(*node.find("chains")) == "true";
    form.pattern = textOf(required(node, "form"));
    if (const Node* level = node.find("level")) {
        form.level = numberOf(*level, 0, Phrase::tightest);
    }
    for (const Node& level : itemsOf(node.find("operands"))) {
        form.operandLevels.push_back(numberOf(level, 0, Phrase::tightest + 1));
    }
    return form;
}

Escape escapeOf(const Node& node) {
    allowKeys(node, {"replace", "ending", "control", "form", "form_with_controls"});
    Escape escape;
    for (const Entry& entry : entriesOf(node.find("replace"))) {
        if (entry.key.text.empty()) {
            throw Error(entry.key.range, "empty text cannot be replaced");
        }
        escape.replacements.emplace_back(entry.key.text, textOf(entry.value));
    }
    std::stable_sort(escape.replacements.begin(), escape.replacements.end(),
                     [](const auto& a, const auto& b) { return a.first.size() > b.first.size(); });
    for (const Entry& entry : entriesOf(node.find("ending"))) {
        if (entry.key.text.size() != 1) {
            throw Error(entry.key.range, "an ending is one ASCII character");
        }
        escape.endings[entry.key.text.front()] = textOf(entry.value);
    }
    if (const Node* control = node.find("control")) {
        escape.control = formOf(*control);
    }
    if (const Node* form = node.find("form")) {
        escape.around = formOf(*form);
    }
    const Node* const withControls = node.find("form_with_controls");
    escape.aroundControls = withControls != nullptr ? formOf(*withControls) : escape.around;
    return escape;
}

void readFiles(const Node& root, Language& language) {
    if (const Node* main = root.find("main")) {
        language.mainFile = textOf(*main);
    }
    for (const Node& path : itemsOf(root.find("executable"))) {
        language.executables.push_back(textOf(path));
    }
    for (const Node& group : itemsOf(root.find("files"))) {
        allowKeys(group, {"from", "if", "unless"});
        const Node* const unless = group.find("unless");
        const Node* const condition = unless != nullptr ? unless : group.find("if");
        language.fileGroups.push_back(
            {textOf(required(group, "from")), condition != nullptr ? textOf(*condition) : "", unless == nullptr});
    }
    if (const Node* delimiters = root.find("delimiters")) {
        const auto isUsable = [](const Node& each) {
            return !textOf(each).empty() && each.text.find_first_of("= \t\r\n") == std::string::npos;
        };
        const std::span<const Node> pair = itemsOf(delimiters);
        if (pair.size() != 2 || !std::all_of(pair.begin(), pair.end(), isUsable)) {
            throw Error(delimiters->range, "the delimiters are two pieces of text, without blanks or '='");
        }
        language.openingTag = pair[0].text;
        language.closingTag = pair[1].text;
    }
}

void readNames(const Node& names, Language& language) {
    allowKeys(names, {"longest", "reserved"});
    if (const Node* longest = names.find("longest")) {
        language.longestName = numberOf(*longest, 16, 1000);
    }
    for (const Node& node : itemsOf(names.find("reserved"))) {
        if (const std::string& word = textOf(node); word.ends_with('*')) {
            language.reservedPrefixes.push_back(word.substr(0, word.size() - 1));
        } else {
            language.reservedWords.push_back(word);
        }
    }
    std::sort(language.reservedWords.begin(), language.reservedWords.end());
}

} // namespace

Language readLanguage(std::string name, const SourceFile& file) {
    Diagnostics problems;
    const Node root = notation::yaml::parse(file, problems);
    if (problems.hasErrors()) {
        throw Error(problems.all().front());
    }
    std::vector<std::string> keys{"main", "executable", "files", "delimiters", "index_base", "names", "escapes"};
    keys.insert(keys.end(), formSections.begin(), formSections.end());
    allowKeys(root, keys);

    Language language{.name = std::move(name)};
    readFiles(root, language);
    if (const Node* base = root.find("index_base")) {
        language.indexBase = numberOf(*base, 0, 1);
    }
    if (const Node* names = root.find("names")) {
        readNames(*names, language);
    }
    language.escapes["text"] = {};
    for (const Entry& entry : entriesOf(root.find("escapes"))) {
        language.escapes[entry.key.text] = escapeOf(entry.value);
    }
    language.forms["operators.brackets"] = {"(@1)"};
    for (const std::string_view section : formSections) {
        for (const Entry& entry : entriesOf(root.find(section))) {
            language.forms[fmt::format("{}.{}", section, entry.key.text)] = formOf(entry.value);
        }
    }
    return language;
}

} // namespace weir::exports
