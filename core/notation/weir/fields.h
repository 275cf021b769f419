// Takes typed values from YAML nodes, and goes on after a fault so that one pass finds them all.
#pragma once

#include "core/base/limits.h"
#include "core/notation/weir/vocabulary.h"
#include "core/notation/weir/yaml_tree.h"

namespace weir::notation::weir_format {

// Each of these throws an `Error` if the node is something else.

bool flagIn(const yaml::Node& node);
double numberIn(const yaml::Node& node);
double positiveNumberIn(const yaml::Node& node);
int wholeNumberIn(const yaml::Node& node);
int countIn(const yaml::Node& node);
std::string textIn(const yaml::Node& node);
Name nameIn(const yaml::Node& node);
/// A dotted name.
NamePath pathIn(const yaml::Node& node);
model::TypeName typeNameIn(const yaml::Node& node);
model::Point pointIn(const yaml::Node& node);
model::Extent extentIn(const yaml::Node& node);
/// Text in another language. `what` is such as "an equation".
Excerpt excerptIn(const yaml::Node& node, std::string_view what);
/// The entries of a mapping; none if nothing is written.
std::span<const yaml::Entry> entriesIn(const yaml::Node& node);
/// The items of a sequence. Anything else is a list of one, and nothing a list of none.
std::span<const yaml::Node> itemsIn(const yaml::Node& node);

[[noreturn]] void refuseWord(const yaml::Node& node, const std::vector<std::string>& allowed);

template <typename Meaning, std::size_t count>
Meaning meaningIn(const yaml::Node& node, const std::array<Word<Meaning>, count>& words) {
    std::vector<std::string> allowed;
    for (const Word<Meaning>& word : words) {
        if (word.text == node.text) {
            return word.meaning;
        }
        allowed.emplace_back(word.text);
    }
    refuseWord(node, allowed);
}

/// Runs `work`, and records what it throws. Once there are too many errors to show, it does nothing.
template <typename Work>
void attempt(Diagnostics& problems, Work work) {
    try {
        if (problems.errorCount() < limits::messages) {
            work();
        }
    } catch (const Error& error) {
        problems.add(error.diagnostic());
    }
}

/// A mapping with fixed keys. The keys that are asked for are the ones that are known.
class Fields {
public:
    /// `what` is such as "a variable". Throws an `Error` if the node is neither a mapping nor empty.
    Fields(const yaml::Node& node, std::string_view what, Diagnostics& problems);

    const yaml::Node* find(std::string_view key);
    Diagnostics& problems() const { return problems_; }

    /// Calls `work` with the key's value, if it is there.
    template <typename Work>
    void with(std::string_view key, Work work) {
        if (const yaml::Node* value = find(key)) {
            attempt(problems_, [&] { work(*value); });
        }
    }

    /// As `with`, for a key that must be there.
    template <typename Work>
    void require(std::string_view key, Work work) {
        with(key, work);
        missing_ = node_.find(key) == nullptr ? key : missing_;
    }

    template <typename Target, typename Value>
    void read(std::string_view key, Target& target, Value (*convert)(const yaml::Node&)) {
        with(key, [&](const yaml::Node& value) { target = convert(value); });
    }

    /// Calls `work` for each item of the key's list, or each entry of its mapping.
    template <typename Work>
    void eachItem(std::string_view key, Work work) {
        with(key, [&](const yaml::Node& list) { each(itemsIn(list), work); });
    }

    template <typename Work>
    void eachEntry(std::string_view key, Work work) {
        with(key, [&](const yaml::Node& mapping) { each(entriesIn(mapping), work); });
    }

    template <typename Item, typename Work>
    void each(std::span<const Item> items, Work work) {
        for (const Item& item : items) {
            attempt(problems_, [&] { work(item); });
        }
    }

    /// Reports the keys that were never asked for, or else one that is missing.
    void finish();

private:
    const yaml::Node& node_;
    std::string_view what_;
    Diagnostics& problems_;
    std::vector<std::string_view> known_;
    std::string_view missing_;
};

void readPlacement(Fields& fields, model::Placement& placement);

} // namespace weir::notation::weir_format
