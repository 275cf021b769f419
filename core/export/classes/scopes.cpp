#include "core/export/classes/scopes.h"

#include <algorithm>

namespace weir::exports {

using namespace model;

Meaning Scopes::within(const ClassEntry* holder, Name name) {
    if (holder == nullptr) {
        return {};
    }
    const auto [table, isNew] = members_.try_emplace(holder);
    std::unordered_map<Name, Meaning>& members = table->second;
    if (isNew) {
        for (const Member& member : lookup_.components(*holder)) {
            members[member.component->name] = {member.type, member.component, member.supplier};
        }
    }
    const auto known = members.find(name);
    return known != members.end() ? known->second : members[name] = {lookup_.nestedClass(*holder, name)};
}

Sighting Scopes::imported(const ClassEntry& level, Name name) {
    const std::vector<Import>& imports = level.definition->imports;
    if (const auto named = std::ranges::find(imports, name, &Import::alias); named != imports.end()) {
        return {follow(level, *named).back(), &level, &*named};
    }
    for (const Import& import : imports) {
        if (const Meaning found = import.alias.empty() ? within(follow(level, import).back().type, name) : Meaning()) {
            return {found, &level, &import};
        }
    }
    return {};
}

Sighting Scopes::find(const ClassEntry& scope, Name name, NameUse use, bool isGlobal) {
    // What a short class says, it says from outside.
    const bool isShort = scope.definition->form == ClassForm::Short || scope.definition->form == ClassForm::Derivative;
    for (const ClassEntry* level = isShort ? scope.parent : &scope; level != nullptr && !isGlobal;
         level = level->parent) {
        Meaning found = within(level, name);
        if (use == NameUse::Superclass && level == &scope) {
            found = found.type != nullptr && found.type->parent == level ? found : Meaning();
        }
        if (found && (found.component == nullptr || use == NameUse::Value || use == NameUse::Function)) {
            return {found, level};
        }
        if (const Sighting import = imported(*level, name); import.meaning || level->definition->isEncapsulated) {
            return import;
        }
    }
    return {{lookup_.resolve(scope, {{name}, true})}};
}

std::vector<Meaning> Scopes::follow(const Meaning& first, std::span<const Name> path) {
    std::vector<Meaning> meanings{first};
    for (const Name name : path.subspan(1)) {
        meanings.push_back(within(meanings.back().type, name));
    }
    return meanings;
}

std::vector<Meaning> Scopes::follow(const ClassEntry& scope, const Import& import) {
    return follow({lookup_.resolve(scope, {{import.path.front()}, true})}, import.path);
}

Meaning Scopes::meaningOf(const ClassEntry& scope, const Reference& reference, NameUse use) {
    return follow(find(scope, reference.parts.front().name, use, reference.isGlobal).meaning, namesOf(reference))
        .back();
}

std::size_t Scopes::rankOf(const Meaning& component) {
    if (component.component == nullptr) {
        return 0;
    }
    std::size_t rank = component.component->dimensions.size();
    if (component.type != nullptr) {
        for (const ClassEntry* base : lookup_.lineage(*component.type)) {
            rank += base->definition->dimensions.size();
        }
    }
    return rank;
}

NamePath namesOf(const Reference& reference) {
    NamePath names;
    std::ranges::transform(reference.parts, std::back_inserter(names), &ReferencePart::name);
    return names;
}

} // namespace weir::exports
