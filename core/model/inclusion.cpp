#include "core/model/inclusion.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <unordered_set>

namespace weir::model {
namespace {

/// How far a file has been read.
struct Reading {
    const Document* document = nullptr;
    std::size_t use = 0;
    std::size_t definition = 0;
};

Diagnostic cycleAt(std::span<const Reading> open, const Document& again, const Use& use) {
    const auto nameOf = [](const Document& each) {
        return std::filesystem::path(each.source->path()).filename().string();
    };
    std::string chain;
    for (auto at = std::ranges::find(open, &again, &Reading::document); at != open.end(); ++at) {
        chain += nameOf(*at->document) + " includes ";
    }
    return {Severity::Invalid, fmt::format("the includes form a cycle: {}{}", chain, nameOf(again)), use.range};
}

} // namespace

Inclusion inclusionOf(const Document& head, const FindUsed& findUsed) {
    Inclusion result{.documents = {&head}};
    std::unordered_set<const Document*> met{&head};
    for (std::vector<Reading> open{{&head}}; !open.empty();) {
        Reading& reading = open.back();
        const Document& document = *reading.document;
        const Use* use = reading.use < document.uses.size() ? &document.uses[reading.use++] : nullptr;
        while (reading.definition < document.classes.size() &&
               (use == nullptr || document.classes[reading.definition]->range.begin < use->range.begin)) {
            result.classes.push_back({document.classes[reading.definition++].get(), &document});
        }
        const Document* included = use != nullptr && use->isInclusion ? findUsed(document, *use) : nullptr;
        if (use == nullptr) {
            open.pop_back();
        } else if (included != nullptr && met.insert(included).second) {
            result.documents.push_back(included);
            open.push_back({included});
        } else if (!result.cycle && std::ranges::count(open, included, &Reading::document) > 0) {
            result.cycle = cycleAt(open, *included, *use);
        }
    }
    return result;
}

} // namespace weir::model
