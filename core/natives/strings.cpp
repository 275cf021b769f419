// The functions behind Modelica.Utilities.Strings. Their indices count bytes from 1.

#include "core/natives/call.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace weir::natives {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";

/// A place in the text that a scanning function was given.
class Cursor {
public:
    explicit Cursor(const Call& call) : text_(call.text(0)), at_(std::max(call.integer(1), 1) - 1) {
        skip(" \t\r\n\f\v");
        start_ = at_;
    }

    bool accept(std::string_view characters) {
        const bool found = at_ < text_.size() && characters.find(text_[at_]) != std::string_view::npos;
        at_ += found ? 1 : 0;
        return found;
    }

    bool skip(std::string_view characters) {
        const std::size_t before = at_;
        while (accept(characters)) {
        }
        return at_ > before;
    }

    bool advance() { return at_++ < text_.size(); }
    std::string_view token() const { return text_.substr(std::min(start_, text_.size()), at_ - start_); }
    double index() const { return static_cast<double>(at_ + 1); }

private:
    std::string_view text_;
    std::size_t at_;
    std::size_t start_ = 0;
};

void length(const Call& call) {
    call.result() = static_cast<double>(call.text(0).size());
}

void substring(const Call& call) {
    const std::string& text = call.text(0);
    const int first = call.integer(1);
    const int last = call.integer(2);
    if (first < 1 || (last >= first && last > std::ssize(text))) {
        throw Failure(fmt::format("the string \"{}\" has no characters {} to {}", text, first, last));
    }
    call.setText(3, last < first ? std::string() : text.substr(first - 1, last - first + 1));
}

void compare(const Call& call) {
    const auto comparable = [&](std::string text) {
        for (char& c : text) {
            c = !call.flag(2) && c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
        }
        return text;
    };
    const int order = comparable(call.text(0)).compare(comparable(call.text(1)));
    call.result() = order < 0 ? 1 : order == 0 ? 2 : 3;
}

/// Partow's hash. Noise blocks take their seeds from it, so it must be the one that other tools use.
void hashString(const Call& call) {
    std::uint32_t hash = 0xAAAAAAAAU;
    bool isEven = true;
    for (const char c : call.text(0)) {
        const std::uint32_t byte = static_cast<unsigned char>(c);
        hash ^= isEven ? (hash << 7U) ^ (byte * (hash >> 3U)) : ~((hash << 11U) + (byte ^ (hash >> 5U)));
        isEven = !isEven;
    }
    call.result() = static_cast<std::int32_t>(hash);
}

void skipWhiteSpace(const Call& call) {
    call.result() = Cursor(call).index();
}

template <bool isReal>
void scanNumber(const Call& call) {
    Cursor cursor(call);
    const bool hasSign = cursor.accept("+-");
    bool isNumber = !(hasSign && call.flag(2)) && cursor.skip(digits);
    const bool hasFraction = cursor.accept(".");
    cursor.skip(digits);
    const bool hasExponent = cursor.accept("eE");
    if (hasExponent) {
        cursor.accept("+-");
        isNumber = cursor.skip(digits) && isNumber;
    }
    const std::string_view token = cursor.token().substr(cursor.token().starts_with('+') ? 1 : 0);
    double value = 0;
    isNumber = isNumber && (isReal || !(hasFraction || hasExponent)) &&
               std::from_chars(token.data(), token.data() + token.size(), value).ec == std::errc();
    call.number(3) = isNumber ? cursor.index() : call.number(1);
    call.number(4) = isNumber ? value : 0;
}

void scanString(const Call& call) {
    Cursor cursor(call);
    bool isString = cursor.accept("\"");
    while (isString && !cursor.accept("\"")) {
        cursor.accept("\\");
        isString = cursor.advance();
    }
    call.number(2) = isString ? cursor.index() : call.number(1);
    call.setText(3, isString ? cursor.token().substr(1, cursor.token().size() - 2) : "");
}

void scanIdentifier(const Call& call) {
    Cursor cursor(call);
    const bool isIdentifier = cursor.accept(letters);
    while (cursor.skip(letters) || cursor.skip(digits)) {
    }
    call.number(2) = isIdentifier ? cursor.index() : call.number(1);
    call.setText(3, isIdentifier ? cursor.token() : "");
}

} // namespace

void addStrings(Registry& registry) {
    registry.insert({
        {"ModelicaStrings_length", anywhere<length>(2)},
        {"ModelicaStrings_substring", anywhere<substring>(4)},
        {"ModelicaStrings_compare", anywhere<compare>(4)},
        {"ModelicaStrings_hashString", anywhere<hashString>(2)},
        {"ModelicaStrings_skipWhiteSpace", anywhere<skipWhiteSpace>(3)},
        {"ModelicaStrings_scanReal", anywhere<scanNumber<true>>(5)},
        {"ModelicaStrings_scanInteger", anywhere<scanNumber<false>>(5)},
        {"ModelicaStrings_scanString", anywhere<scanString>(4)},
        {"ModelicaStrings_scanIdentifier", anywhere<scanIdentifier>(4)},
    });
}

} // namespace weir::natives
