#include "core/base/name.h"

#include <algorithm>
#include <mutex>
#include <unordered_set>

namespace weir {
namespace {

/// Within quotes, each of these is written as a backslash and its letter.
constexpr std::string_view controls = "\a\b\f\n\r\t\v";
constexpr std::string_view controlLetters = "abfnrtv";

struct TextHash {
    using is_transparent = void;
    std::size_t operator()(std::string_view text) const { return std::hash<std::string_view>()(text); }
};

// The one table that the whole process shares. It only grows and is never destroyed, so no caller can observe another.
const std::string* intern(std::string_view text) {
    static std::mutex mutex;
    static auto* const table = new std::unordered_set<std::string, TextHash, std::equal_to<>>();
    const std::scoped_lock lock(mutex);
    const auto found = table->find(text);
    return found != table->end() ? &*found : &*table->emplace(text).first;
}

bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

} // namespace

Name::Name(std::string_view text) : text_(text.empty() ? nullptr : intern(text)) {}

const std::string& Name::text() const {
    static const std::string none;
    return text_ != nullptr ? *text_ : none;
}

std::string quotedIfNeeded(Name name) {
    const std::string& text = name.text();
    const auto continues = [](char c) { return isLetter(c) || (c >= '0' && c <= '9'); };
    if (!text.empty() && isLetter(text.front()) && std::all_of(text.begin(), text.end(), continues)) {
        return text;
    }
    std::string quoted = "'";
    for (const char c : text) {
        const std::size_t control = controls.find(c);
        if (c == '\'' || c == '\\' || control != std::string_view::npos) {
            quoted += '\\';
        }
        quoted += control != std::string_view::npos ? controlLetters[control] : c;
    }
    return quoted + "'";
}

std::string dotted(std::span<const Name> path) {
    std::string text;
    for (const Name& name : path) {
        if (&name != path.data()) {
            text += '.';
        }
        text += name.text();
    }
    return text;
}

NamePath splitDotted(std::string_view text) {
    NamePath path;
    std::string part;
    bool quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (quoted && c == '\\' && at + 1 < text.size()) {
            const std::size_t control = controlLetters.find(text[++at]);
            part += control != std::string_view::npos ? controls[control] : text[at];
        } else if (c == '\'' && (quoted || part.empty())) {
            quoted = !quoted;
        } else if (c == '.' && !quoted) {
            path.emplace_back(part);
            part.clear();
        } else {
            part += c;
        }
    }
    path.emplace_back(part);
    return path;
}

} // namespace weir
