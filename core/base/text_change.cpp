#include "core/base/text_change.h"

#include "core/base/utf8.h"

#include <algorithm>

namespace weir {
namespace {

/// Never cuts within a character.
void trim(TextChange& change, std::string_view text) {
    std::string_view before = text.substr(change.begin, change.end - change.begin);
    std::string_view after = change.text;
    auto head = static_cast<std::size_t>(std::mismatch(before.begin(), before.end(), after.begin(), after.end()).first -
                                         before.begin());
    while (head > 0 && head < before.size() && !startsCharacter(before[head])) {
        --head;
    }
    before.remove_prefix(head);
    after.remove_prefix(head);
    auto tail = static_cast<std::size_t>(
        std::mismatch(before.rbegin(), before.rend(), after.rbegin(), after.rend()).first - before.rbegin());
    while (tail > 0 && !startsCharacter(before[before.size() - tail])) {
        --tail;
    }
    change = {static_cast<std::uint32_t>(change.begin + head), static_cast<std::uint32_t>(change.end - tail),
              std::string(after.substr(0, after.size() - tail))};
}

} // namespace

TextChanges inSequence(TextChanges changes, std::string_view text) {
    std::stable_sort(changes.begin(), changes.end(), [](const TextChange& a, const TextChange& b) {
        return std::pair(a.begin, a.end) < std::pair(b.begin, b.end);
    });
    std::uint32_t reached = 0;
    for (TextChange& change : changes) {
        change.begin = std::max(change.begin, reached);
        change.end = reached = std::max(change.end, change.begin);
        trim(change, text);
    }
    std::erase_if(changes, [](const TextChange& change) { return change.begin == change.end && change.text.empty(); });
    std::reverse(changes.begin(), changes.end());
    return changes;
}

TextChanges applyChanges(const TextChanges& changes, std::string& text) {
    TextChanges inverse;
    for (const TextChange& change : changes) {
        const std::size_t length = change.end - change.begin;
        inverse.push_back({change.begin, static_cast<std::uint32_t>(change.begin + change.text.size()),
                           text.substr(change.begin, length)});
        text.replace(change.begin, length, change.text);
    }
    std::reverse(inverse.begin(), inverse.end());
    return inverse;
}

} // namespace weir
