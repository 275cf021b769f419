// Interned identifiers: one word each, compared and hashed by address.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace weir {

/// Any text can be a name. A quoted Modelica identifier is held without its quotes.
/// Names can be made and read on any thread, and stay valid until the program ends.
class Name {
public:
    Name() = default;
    explicit Name(std::string_view text);

    const std::string& text() const;
    bool empty() const { return text_ == nullptr; }
    bool operator==(const Name&) const = default;
    bool operator==(std::string_view other) const { return text() == other; }

private:
    friend struct std::hash<Name>;
    const std::string* text_ = nullptr;
};

using NamePath = std::vector<Name>;

/// The name as an expression must spell it: in single quotes unless it is a plain identifier.
std::string quotedIfNeeded(Name name);

/// The names joined by dots, without quotes.
std::string dotted(std::span<const Name> path);

/// Splits at the dots that are outside single quotes, and drops those quotes.
NamePath splitDotted(std::string_view text);

} // namespace weir

template <>
struct std::hash<weir::Name> {
    std::size_t operator()(weir::Name name) const noexcept { return std::hash<const std::string*>()(name.text_); }
};
