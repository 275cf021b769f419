// What a template is given: flags, text, code, lists and records. Copies are cheap, and a list can make its items
// one at a time, so that a million variables are never all described at once.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace weir::exports {

/// Already in the target language, so it is written as it is. Its later lines are indented like its first.
struct Code {
    std::string text;
};

class Data {
public:
    using Fields = std::vector<std::pair<std::string, Data>>;

    struct List {
        std::size_t size = 0;
        std::function<Data(std::size_t)> item;
    };

    Data() = default;
    Data(std::same_as<bool> auto flag) : value_(flag) {}
    /// A user's text, which a template escapes as it writes it.
    Data(std::string text) : value_(std::move(text)) {}
    Data(Code code) : value_(std::move(code)) {}
    Data(List list) : value_(std::move(list)) {}

    static Data count(std::size_t number) { return Code{std::to_string(number)}; }
    static Data record(Fields fields);
    static Data list(std::vector<Data> items);
    /// Made when a template first asks for it.
    static Data deferred(std::function<Data()> make);

    /// This record with more fields, which hide any of the same name.
    Data with(Fields fields) const;

    /// False for a false flag, and for empty text, code and lists.
    bool isTrue() const;
    // Each is null for data of another kind.
    const std::string* text() const { return std::get_if<std::string>(&made().value_); }
    const Code* code() const { return std::get_if<Code>(&made().value_); }
    const List* items() const { return std::get_if<List>(&made().value_); }
    const Fields* fields() const;
    const Data* field(std::string_view name) const;

private:
    struct Deferred;

    const Data& made() const;

    std::variant<bool, std::string, Code, List, std::shared_ptr<const Fields>, std::shared_ptr<Deferred>> value_;
};

} // namespace weir::exports
