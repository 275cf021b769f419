#include "core/base/suggestion.h"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace weir {
namespace {

bool sameLetter(char a, char b) {
    return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// Insertions, deletions, replacements and swaps of neighbours, each costing 1. Letter case is free.
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> twoBack(b.size() + 1);
    std::vector<std::size_t> previous(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(previous.begin(), previous.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] =
                std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (sameLetter(a[i - 1], b[j - 1]) ? 0 : 1)});
            if (i > 1 && j > 1 && sameLetter(a[i - 1], b[j - 2]) && sameLetter(a[i - 2], b[j - 1])) {
                row[j] = std::min(row[j], twoBack[j - 2] + 1);
            }
        }
        twoBack.swap(previous);
        previous.swap(row);
    }
    return previous[b.size()];
}

} // namespace

std::optional<std::string> closestSpelling(std::string_view given, std::span<const std::string> candidates) {
    constexpr std::size_t longestCompared = 200;
    if (given.size() > longestCompared) {
        return std::nullopt;
    }
    std::size_t bound = std::min<std::size_t>((given.size() + 1) / 3, 3) + 1;
    std::optional<std::string> closest;
    for (const std::string& candidate : candidates) {
        const std::size_t gap = std::max(candidate.size(), given.size()) - std::min(candidate.size(), given.size());
        if (gap >= bound || candidate == given) {
            continue;
        }
        if (const std::size_t distance = editDistance(given, candidate); distance < bound) {
            bound = distance;
            closest = candidate;
        }
    }
    return closest;
}

std::vector<Note> didYouMean(std::string_view given, std::span<const std::string> candidates) {
    if (const auto closest = closestSpelling(given, candidates)) {
        return {{"did you mean '" + *closest + "'?"}};
    }
    return {};
}

} // namespace weir
