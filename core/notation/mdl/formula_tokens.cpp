#include "core/notation/mdl/formula_tokens.h"

#include "core/base/utf8.h"

#include <algorithm>
#include <array>
#include <cctype>

namespace weir::notation::mdl {
namespace {

using Kind = FormulaToken::Kind;

/// Longer ones come before those that they begin with.
constexpr auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>({
    {".and.", "and"}, {".or.", "or"}, {".not.", "not"}, {".eq.", "=="}, {".ne.", "<>"}, {".lt.", "<"},
    {".le.", "<="},   {".gt.", ">"},  {".ge.", ">="},   {"**", "^"},    {"==", "=="},   {"<>", "<>"},
    {"!=", "<>"},     {"/=", "<>"},   {"<=", "<="},     {">=", ">="},   {"->", "->"},   {"=>", "->"},
    {"&&", "and"},    {"&", "and"},   {"||", "or"},     {"|", "or"},    {"!", "not"},   {"..", ".."},
});

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

bool isInName(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

const std::pair<std::string_view, std::string_view>* operatorAt(std::string_view text) {
    const auto* const found = std::ranges::find_if(spellings, [&](const auto& each) {
        return std::ranges::equal(text.substr(0, each.first.size()), each.first, {},
                                  [](unsigned char c) { return std::tolower(c); });
    });
    return found != spellings.end() ? found : nullptr;
}

std::size_t lengthOfNumber(std::string_view text) {
    const auto afterDigits = [&](std::size_t at) {
        return std::min(text.find_first_not_of("0123456789", at), text.size());
    };
    std::size_t at = afterDigits(0);
    if (text.substr(at).starts_with('.') && operatorAt(text.substr(at)) == nullptr) {
        at = afterDigits(at + 1);
    }
    if (at < text.size() && std::string_view("dDeE").find(text[at]) != std::string_view::npos) {
        const std::size_t digits =
            at + (text.substr(at + 1).starts_with('-') || text.substr(at + 1).starts_with('+') ? 2 : 1);
        at = afterDigits(digits) > digits ? afterDigits(digits) : at;
    }
    return at;
}

/// Its end is its length.
FormulaToken tokenAt(std::string_view text) {
    if (isDigit(text[0]) || (text[0] == '.' && text.size() > 1 && isDigit(text[1]))) {
        std::string number(text.substr(0, lengthOfNumber(text)));
        std::ranges::replace_if(
            number, [](char c) { return c == 'd' || c == 'D' || c == 'E'; }, 'e');
        return {Kind::Number, number, 0, number.size()};
    }
    if (isInName(text[0])) {
        const std::string name(text.begin(), std::ranges::find_if_not(text, isInName));
        return {Kind::Name, name, 0, name.size()};
    }
    if (const std::size_t quote = text[0] == '\'' ? text.find('\'', 2) : std::string_view::npos;
        quote != std::string_view::npos) {
        return {Kind::Name, std::string(text.substr(1, quote - 1)), 0, quote + 1};
    }
    if (const auto* spelling = operatorAt(text)) {
        return {Kind::Symbol, std::string(spelling->second), 0, spelling->first.size()};
    }
    const std::string character(text.begin(), std::find_if(text.begin() + 1, text.end(), startsCharacter));
    return {Kind::Symbol, character, 0, character.size()};
}

} // namespace

std::vector<FormulaToken> formulaTokens(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    std::vector<FormulaToken> tokens;
    for (std::size_t at = text.find_first_not_of(blanks); at != std::string_view::npos;
         at = text.find_first_not_of(blanks, at)) {
        FormulaToken& token = tokens.emplace_back(tokenAt(text.substr(at)));
        token.begin = at;
        at = token.end += at;
    }
    tokens.push_back({Kind::End, {}, text.size(), text.size()});
    return tokens;
}

} // namespace weir::notation::mdl
