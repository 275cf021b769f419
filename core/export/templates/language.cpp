#include "core/export/templates/language.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace weir::exports {
namespace {

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

bool isLower(char c) {
    return c >= 'a' && c <= 'z';
}

/// Reads what follows an `@`: digits, letters, or either in braces.
std::string_view takeName(std::string_view pattern, std::size_t& at) {
    const std::size_t first = at;
    if (const std::size_t end = pattern.find('}', at); pattern.substr(at).starts_with('{') && end != pattern.npos) {
        at = end + 1;
        return pattern.substr(first + 1, end - first - 1);
    }
    const auto belongs = at < pattern.size() && isDigit(pattern[at]) ? isDigit : isLower;
    while (at < pattern.size() && belongs(pattern[at])) {
        ++at;
    }
    return pattern.substr(first, at - first);
}

/// Further lines of the piece are indented like the line in which it begins.
void appendIndented(std::string& text, std::string_view piece) {
    if (piece.find('\n') == piece.npos) {
        text += piece;
        return;
    }
    const std::size_t line = text.rfind('\n') + 1;
    const std::string indent = text.substr(line, text.find_first_not_of(" \t", line) - line);
    for (std::size_t at = 0; at < piece.size(); ++at) {
        text += piece[at];
        if (piece[at] == '\n' && !piece.substr(at + 1).starts_with('\n')) {
            text += indent;
        }
    }
}

std::string filled(const Form& form, std::span<const Phrase> operands, Language::Parts parts) {
    const std::string_view pattern = form.pattern;
    std::string text;
    for (std::size_t at = 0; at < pattern.size();) {
        if (const char c = pattern[at++]; c != '@' || pattern.substr(at).starts_with('@')) {
            text += c;
            at += c == '@' ? 1 : 0;
            continue;
        }
        const std::string_view name = takeName(pattern, at);
        const auto* part = std::find_if(parts.begin(), parts.end(), [&](auto each) { return each.first == name; });
        const std::size_t position = name.size() == 1 && isDigit(name[0]) ? name[0] - '1' : operands.size();
        if (part == parts.end() && position >= operands.size()) {
            throw Error({Severity::Invalid,
                         fmt::format("'@{}' stands for nothing in this form", name),
                         form.place,
                         {{"write @@ for the sign itself"}}});
        }
        appendIndented(text, part != parts.end() ? part->second : operands[position].text);
    }
    return text;
}

Phrase magnitude(const Language& language, double value, flat::Type type) {
    if (std::isinf(value)) {
        return language.phrase("literals.infinity");
    }
    if (value == std::trunc(value) && value < 1e15) {
        const Phrase digits(fmt::format("{:.0f}", value));
        const bool isMarked = type == flat::Type::Real && language.has("literals.whole_real");
        return isMarked ? language.phrase("literals.whole_real", {digits}) : digits;
    }
    const std::string digits = fmt::format("{}", value);
    const std::size_t mark = digits.find('e');
    if (mark == digits.npos) {
        return digits;
    }
    const Phrase mantissa(digits.substr(0, mark));
    const Phrase exponent(std::to_string(std::stoi(digits.substr(mark + 1))));
    return language.has("literals.scientific") ? language.phrase("literals.scientific", {mantissa, exponent})
                                               : Phrase(mantissa.text + 'e' + exponent.text);
}

} // namespace

Phrase Language::phrase(std::string_view form, std::span<const Phrase> operands, Parts parts) const {
    const auto found = forms.find(form);
    if (found == forms.end()) {
        throw Error({}, fmt::format("the templates for {} have no form '{}'", name, form), Severity::Unsupported);
    }
    const std::vector<int>& levels = found->second.operandLevels;
    std::vector<Phrase> fitted(operands.begin(), operands.end());
    for (std::size_t index = 0; index < std::min(levels.size(), fitted.size()) && form != "operators.brackets";
         ++index) {
        const bool isChained = found->second.chains && fitted[index].level == found->second.level;
        if (fitted[index].level < levels[index] && !isChained) {
            fitted[index] = phrase("operators.brackets", {fitted[index]});
        }
    }
    return {filled(found->second, fitted, parts), found->second.level};
}

Phrase Language::literal(double value, flat::Type type) const {
    if (type == flat::Type::Boolean) {
        return phrase(value != 0 ? "literals.true" : "literals.false");
    }
    if (std::isnan(value)) {
        return phrase("literals.not_a_number");
    }
    const Phrase size = magnitude(*this, std::abs(value), type);
    return value < 0 ? phrase("operators.negate", {size}) : size;
}

std::string Language::listed(std::span<const Phrase> items) const {
    const std::string separator = has("operators.separator") ? phrase("operators.separator").text : ", ";
    std::string text;
    for (const Phrase& item : items) {
        text += &item == items.data() ? item.text : separator + item.text;
    }
    return text;
}

std::string Language::escaped(std::string_view escape, std::string_view text) const {
    const auto found = escapes.find(escapes.contains(escape) ? escape : "text");
    const Escape& rules = found->second;
    std::string result;
    bool hasControls = false;
    while (!text.empty()) {
        const auto replacement = std::find_if(rules.replacements.begin(), rules.replacements.end(),
                                              [&](const auto& each) { return text.starts_with(each.first); });
        if (replacement != rules.replacements.end()) {
            result += replacement->second;
            text.remove_prefix(replacement->first.size());
            continue;
        }
        if (const auto code = static_cast<unsigned char>(text.front()); code < ' ' || code == 127) {
            hasControls = true;
            result += filled(rules.control, {},
                             {{"code", std::to_string(code)},
                              {"octal", fmt::format("{:03o}", code)},
                              {"hex", fmt::format("{:02x}", code)}});
        } else {
            result += text.front();
        }
        text.remove_prefix(1);
    }
    if (const std::size_t last = result.find_last_not_of(' '); last != result.npos) {
        if (const auto ending = rules.endings.find(result[last]); ending != rules.endings.end()) {
            result.replace(last, result.npos, ending->second);
        }
    }
    return filled(hasControls ? rules.aroundControls : rules.around, std::array{Phrase(std::move(result))}, {});
}

bool Language::isReserved(std::string_view word) const {
    return std::binary_search(reservedWords.begin(), reservedWords.end(), word) ||
           (std::none_of(word.begin(), word.end(), isLower) && !word.ends_with('_') &&
            std::any_of(reservedPrefixes.begin(), reservedPrefixes.end(),
                        [&](const std::string& prefix) { return word.starts_with(prefix); }));
}

Language Language::forController() const {
    constexpr std::string_view section = "controller.";
    Language changed = *this;
    for (const auto& [key, form] : forms) {
        if (key.starts_with(section)) {
            changed.forms[key.substr(section.size())] = form;
        }
    }
    return changed;
}

std::string_view keyOf(flat::Type type) {
    constexpr std::array keys{"real", "integer", "boolean", "string", "object"};
    return keys.at(static_cast<std::size_t>(type));
}

std::string_view keyOf(flat::Op op) {
    using flat::Op;
    switch (op) {
    case Op::Time: return "time";
    case Op::Initial: return "initial";
    case Op::Terminal: return "terminal";
    case Op::Der: return "der";
    case Op::Pre: return "pre";
    case Op::Negate: return "negate";
    case Op::Add: return "add";
    case Op::Subtract: return "subtract";
    case Op::Multiply: return "multiply";
    case Op::Divide: return "divide";
    case Op::Power: return "power";
    case Op::Abs: return "abs";
    case Op::Sign: return "sign";
    case Op::Sqrt: return "sqrt";
    case Op::Sin: return "sin";
    case Op::Cos: return "cos";
    case Op::Tan: return "tan";
    case Op::Asin: return "asin";
    case Op::Acos: return "acos";
    case Op::Atan: return "atan";
    case Op::Atan2: return "atan2";
    case Op::Sinh: return "sinh";
    case Op::Cosh: return "cosh";
    case Op::Tanh: return "tanh";
    case Op::Exp: return "exp";
    case Op::Log: return "log";
    case Op::Log10: return "log10";
    case Op::Floor: return "floor";
    case Op::Ceil: return "ceil";
    case Op::Truncate: return "truncate";
    case Op::Min: return "min";
    case Op::Max: return "max";
    case Op::Not: return "not";
    case Op::And: return "and";
    case Op::Or: return "or";
    case Op::Less: return "less";
    case Op::LessEqual: return "less_equal";
    case Op::Greater: return "greater";
    case Op::GreaterEqual: return "greater_equal";
    case Op::Equal: return "equal";
    case Op::NotEqual: return "not_equal";
    case Op::If: return "if";
    case Op::Select: return "select";
    case Op::Sample: return "sample";
    case Op::Delay: return "delay";
    case Op::Homotopy: return "homotopy";
    case Op::Attempt: return "attempt";
    case Op::Concatenate: return "concatenate";
    case Op::Format: return "format";
    case Op::CompareText: return "compare";
    default: return "call";
    }
}

} // namespace weir::exports
