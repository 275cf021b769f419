#include "core/export/program/identifiers.h"

#include <fmt/core.h>

namespace weir::exports {

std::string Identifiers::add(std::string_view name) {
    constexpr std::size_t roomForNumber = 8;
    std::string stem;
    for (const char c : name) {
        const bool isDigit = c >= '0' && c <= '9';
        if (isDigit || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')) {
            stem += isDigit && stem.empty() ? "n" : "";
            stem += c;
        } else if (!stem.empty() && stem.back() != '_') {
            stem += '_';
        }
    }
    stem.resize(std::min(stem.size(), language_.longestName - roomForNumber));
    stem.erase(stem.find_last_not_of('_') + 1);
    if (stem.empty()) {
        stem = "unnamed";
    }
    const auto allowed = [&](const std::string& word) { return language_.isReserved(word) ? word + '_' : word; };
    std::string identifier = allowed(stem);
    const auto [first, isNew] = taken_.try_emplace(identifier, 1);
    if (int& number = first->second; !isNew) {
        do {
            identifier = allowed(fmt::format("{}_{}", stem, ++number));
        } while (!taken_.try_emplace(identifier, 1).second);
    }
    return identifier;
}

std::string withoutSubscripts(std::string_view name, std::string_view mark) {
    std::string text;
    for (std::size_t at = 0; at < name.size(); ++at) {
        if (const std::size_t end = name[at] == '[' ? name.find(']', at) : name.npos; end != name.npos) {
            text += mark;
            at = end;
        } else {
            text += name[at];
        }
    }
    return text;
}

} // namespace weir::exports
