#include "core/model/name_search.h"

#include "core/model/lookup.h"
#include "core/model/mentions.h"

#include <algorithm>
#include <set>

namespace weir::model {
namespace {

/// The innermost class around the offset. What is typed after a class of the top level counts as within it.
const ClassEntry* classAt(const Snapshot& snapshot, const Document& document, std::uint32_t offset) {
    const ClassEntry* found = nullptr;
    for (const ClassEntry* entry : allClassesOf(snapshot, document)) {
        const SourceRange range = entry->definition->range;
        const bool isOutermost = entry->parent == nullptr || entry->parent->document != &document;
        found = range.begin <= offset && (offset <= range.end || isOutermost) ? entry : found;
    }
    return found;
}

void addSteps(const ChartContents& contents, std::set<std::string>& names) {
    for (const Step& step : contents.steps) {
        names.insert(quotedIfNeeded(step.name));
        addSteps(step.contents, names);
    }
}

void addMembers(const Snapshot& snapshot, const ClassEntry& entry, std::set<std::string>& names) {
    for (const ClassEntry* base : lineageOf(snapshot, entry)) {
        const Class& definition = *base->definition;
        const auto add = [&](Name name) { names.insert(quotedIfNeeded(name)); };
        std::ranges::for_each(snapshot.memberNames(*base), add);
        std::ranges::for_each(definition.components, add, &Component::name);
        std::ranges::for_each(definition.literals, add, &EnumerationLiteral::name);
        if (definition.chart) {
            addSteps(definition.chart->contents, names);
        }
    }
}

} // namespace

std::optional<Declaration> declarationAt(const Snapshot& snapshot, const Document& document, std::uint32_t offset) {
    std::optional<Declaration> found;
    forEachMention(snapshot, document, [&](const Mention& mention) {
        if (mention.range.begin <= offset && offset <= mention.range.end) {
            found = {mention.entry, mention.component != nullptr ? mention.component->nameRange
                                                                 : mention.entry->definition->nameRange};
        }
    });
    return found;
}

std::vector<std::string> namesAt(const Snapshot& snapshot, const Document& document, std::uint32_t offset,
                                 std::span<const Name> qualifier) {
    const ClassEntry* scope = classAt(snapshot, document, offset);
    std::set<std::string> names;
    if (qualifier.empty()) {
        for (const ClassEntry* level = scope; level != nullptr; level = level->parent) {
            addMembers(snapshot, *level, names);
            for (const Import& import : level->definition->imports) {
                names.insert(quotedIfNeeded(import.alias.empty() ? import.path.front() : import.alias));
            }
        }
        std::ranges::transform(snapshot.globalNames(&document), std::inserter(names, names.end()), quotedIfNeeded);
    } else if (scope != nullptr) {
        const std::optional<Member> member = findComponent(snapshot, *scope, qualifier);
        if (const ClassEntry* holder =
                member ? member->type : resolve(snapshot, *scope, TypeName{{qualifier.begin(), qualifier.end()}})) {
            addMembers(snapshot, *holder, names);
        }
    }
    return {names.begin(), names.end()};
}

} // namespace weir::model
