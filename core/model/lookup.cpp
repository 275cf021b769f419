#include "core/model/lookup.h"

#include "core/base/limits.h"
#include "core/model/slot_members.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace weir::model {

bool isPredefined(const TypeName& type) {
    const auto isIt = [&](std::string_view name) { return type.path.front() == name; };
    const auto names = {"Real",  "Integer",  "Boolean",     "String",      "StateSelect", "AssertionLevel",
                        "Clock", "RealList", "IntegerList", "BooleanList", "StringList"};
    return type.path.size() == 1 && std::ranges::any_of(names, isIt);
}

const ClassEntry* Lookup::resolve(const ClassEntry& scope, const TypeName& type) {
    return resolve(scope, type, Inherited::Searched);
}

const ClassEntry* Lookup::resolve(const ClassEntry& scope, const TypeName& type, Inherited inherited) {
    if (type.path.empty() || isPredefined(type)) {
        return nullptr;
    }
    return type.isGlobal ? global(scope, type.path)
                         : descend(visible(scope, type.path.front(), inherited), std::span(type.path).subspan(1));
}

const ClassEntry* Lookup::visible(const ClassEntry& scope, Name name, Inherited inherited) {
    for (const ClassEntry* level = &scope; level != nullptr; level = level->parent) {
        const bool isOwnOnly = level == &scope && inherited == Inherited::Skipped;
        const ClassEntry* found = isOwnOnly ? declared(*level, name) : nestedClass(*level, name);
        found = found != nullptr ? found : imported(*level, name);
        if (found != nullptr || level->definition->isEncapsulated) {
            return found;
        }
    }
    return global(scope, {&name, 1});
}

const ClassEntry* Lookup::imported(const ClassEntry& scope, Name name) {
    const std::vector<Import>& imports = scope.definition->imports;
    if (const auto named = std::ranges::find(imports, name, &Import::alias); named != imports.end()) {
        return global(scope, named->path);
    }
    for (const Import& import : imports) {
        if (const ClassEntry* found =
                import.alias.empty() ? descend(global(scope, import.path), {&name, 1}) : nullptr) {
            return found;
        }
    }
    return nullptr;
}

const ClassEntry* Lookup::global(const ClassEntry& from, std::span<const Name> path) {
    try {
        return descend(snapshot_.findGlobal(path.front(), from.document), path.subspan(1));
    } catch (const Error&) {
        return nullptr;
    }
}

const ClassEntry* Lookup::descend(const ClassEntry* entry, std::span<const Name> path) {
    for (const Name name : path) {
        entry = entry != nullptr ? nestedClass(*entry, name) : nullptr;
    }
    return entry;
}

const ClassEntry* Lookup::declared(const ClassEntry& owner, Name name) const {
    try {
        return snapshot_.findMember(owner, name);
    } catch (const Error&) {
        return nullptr;
    }
}

const ClassEntry* Lookup::nestedClass(const ClassEntry& owner, Name name) {
    const ClassEntry* found = declared(owner, name);
    if (found == nullptr && !owner.definition->superclasses.empty()) {
        for (const ClassEntry* base : lineage(owner)) {
            found = found != nullptr ? found : declared(*base, name);
        }
    }
    return found;
}

/// What `model extends M` extends: the M that its enclosing class inherits.
const ClassEntry* Lookup::extended(const ClassEntry& extension) {
    if (extension.parent != nullptr) {
        for (const ClassEntry* base : superclasses(*extension.parent)) {
            if (const ClassEntry* found = descend(base, {&extension.definition->name, 1})) {
                return found;
            }
        }
    }
    return nullptr;
}

const std::vector<const ClassEntry*>& Lookup::superclasses(const ClassEntry& entry) {
    const std::vector<Superclass>& written = entry.definition->superclasses;
    // While they are being found they count as missing, which ends any cycle.
    const auto [slot, isNew] = superclasses_.try_emplace(&entry, written.size(), nullptr);
    std::vector<const ClassEntry*>& found = slot->second;
    if (isNew && depth_ < limits::instanceNesting) {
        ++depth_;
        for (std::size_t index = 0; index < written.size(); ++index) {
            const bool isExtension = index == 0 && entry.definition->form == ClassForm::Extension;
            found[index] = isExtension ? extended(entry) : resolve(entry, written[index].type, Inherited::Skipped);
        }
        --depth_;
    }
    return found;
}

std::vector<const ClassEntry*> Lookup::lineage(const ClassEntry& entry) {
    std::vector<const ClassEntry*> order;
    if (entry.definition->entity) {
        // In MDL a class that two superclasses share yields to both of them.
        order = basesFirst(entry, Order::LastToFirst);
        std::ranges::reverse(order);
        return order;
    }
    for (std::vector<const ClassEntry*> waiting{&entry}; !waiting.empty();) {
        const ClassEntry* next = waiting.back();
        waiting.pop_back();
        if (next != nullptr && std::ranges::find(order, next) == order.end()) {
            order.push_back(next);
            const std::vector<const ClassEntry*>& bases = superclasses(*next);
            waiting.insert(waiting.end(), bases.rbegin(), bases.rend());
        }
    }
    return order;
}

std::vector<const ClassEntry*> Lookup::basesFirst(const ClassEntry& entry, Order direction) {
    std::vector<const ClassEntry*> order;
    std::unordered_set<const ClassEntry*> met{&entry, nullptr};
    for (std::vector<const ClassEntry*> open{&entry}; !open.empty();) {
        const std::vector<const ClassEntry*>& bases = superclasses(*open.back());
        const ClassEntry* next = nullptr;
        for (std::size_t index = 0; index < bases.size() && next == nullptr; ++index) {
            const ClassEntry* base = bases[direction == Order::FirstToLast ? index : bases.size() - 1 - index];
            next = met.insert(base).second ? base : nullptr;
        }
        if (next != nullptr) {
            open.push_back(next);
        } else {
            order.push_back(open.back());
            open.pop_back();
        }
    }
    return order;
}

Role Lookup::roleOf(const Component& component, const ClassEntry* type) {
    if (component.variability <= Variability::Parameter) {
        return component.variability == Variability::Constant ? Role::Constant : Role::Parameter;
    }
    if (component.isSignal) {
        return component.causality == Causality::Input ? Role::Input : Role::Output;
    }
    if (type == nullptr) {
        return isPredefined(component.type)                          ? Role::Variable
               : component.placement.side && !component.placement.at ? Role::Terminal
                                                                     : Role::Module;
    }
    const ClassKind kind = type->definition->kind;
    if (kind != ClassKind::Terminal && kind != ClassKind::ExpandableTerminal) {
        return kind == ClassKind::Type || kind == ClassKind::Record ? Role::Variable : Role::Module;
    }
    Causality causality = component.causality;
    for (const ClassEntry* base : lineage(*type)) {
        causality = causality != Causality::None ? causality : base->definition->causality;
    }
    return causality == Causality::None ? Role::Terminal : causality == Causality::Input ? Role::Input : Role::Output;
}

Member Lookup::member(const Component& component, const ClassEntry& supplier) {
    if (component.entity && depth_ < limits::instanceNesting) {
        // Weak parts may refer to one another in a circle.
        ++depth_;
        const Member slot = slotMember(*this, component, supplier);
        --depth_;
        return slot;
    }
    const ClassEntry* type = resolve(supplier, component.type);
    return {&component, &supplier, type, roleOf(component, type)};
}

Member Lookup::redeclared(const Component& component, const ClassEntry& supplier, const Modifiers& modifiers) {
    for (const auto& [modifier, giver] : modifiers) {
        for (const ElementModifier& element : modifier->elements) {
            const bool replacesIt = element.component && element.component->name == component.name;
            const bool replacesItsClass =
                element.definition && element.path == component.type.path && !element.definition->superclasses.empty();
            if (replacesIt || replacesItsClass) {
                const ClassEntry* type =
                    resolve(*giver, replacesIt ? element.component->type : element.definition->superclasses[0].type);
                if (type != nullptr) {
                    return {&component, &supplier, type, roleOf(component, type), giver};
                }
            }
        }
    }
    return member(component, supplier);
}

std::optional<Member> Lookup::component(const ClassEntry& entry, std::span<const Name> path) {
    Modifiers modifiers;
    return component(entry, path, modifiers);
}

std::optional<Member> Lookup::component(const ClassEntry& entry, std::span<const Name> path, Modifiers& modifiers) {
    std::optional<Member> found;
    const ClassEntry* holder = &entry;
    for (const Name name : path) {
        if (holder == nullptr) {
            return std::nullopt;
        }
        found.reset();
        for (const ClassEntry* base : lineage(*holder)) {
            const std::vector<Component>& own = base->definition->components;
            if (const auto named = std::ranges::find(own, name, &Component::name); named != own.end()) {
                found = redeclared(*named, *base, modifiers);
                if (!onlyRefines(*named)) {
                    break;
                }
            }
            for (const Superclass& superclass : base->definition->superclasses) {
                modifiers.push_back({&superclass.modifier, base});
            }
        }
        if (!found) {
            return std::nullopt;
        }
        for (const auto& [modifier, giver] : std::exchange(modifiers, {})) {
            for (const ElementModifier& element : modifier->elements) {
                if (element.path.size() == 1 && element.path.front() == name) {
                    modifiers.push_back({element.component ? &element.component->modifier : &element.modifier, giver});
                }
            }
        }
        modifiers.push_back({&found->component->modifier, found->supplier});
        holder = found->type;
    }
    return found;
}

std::vector<Member> Lookup::components(const ClassEntry& entry) {
    return components(entry, {});
}

std::vector<Member> Lookup::componentsWithin(const ClassEntry& entry, std::span<const Name> path) {
    Modifiers modifiers;
    const std::optional<Member> module = component(entry, path, modifiers);
    const ClassEntry* type = path.empty() ? &entry : module ? module->type : nullptr;
    return type != nullptr ? components(*type, std::move(modifiers)) : std::vector<Member>();
}

std::vector<Member> Lookup::components(const ClassEntry& entry, Modifiers modifiers) {
    std::unordered_map<Name, const Component*> winners;
    for (const ClassEntry* base : lineage(entry)) {
        for (const Component& component : base->definition->components) {
            const Component*& winner = winners.try_emplace(component.name, &component).first->second;
            winner = winner != nullptr && onlyRefines(*winner) ? &component : winner;
        }
        for (const Superclass& superclass : base->definition->superclasses) {
            modifiers.push_back({&superclass.modifier, base});
            for (const Name removed : superclass.removedComponents) {
                winners.try_emplace(removed, nullptr);
            }
        }
    }
    std::erase_if(modifiers, [](const Given& each) {
        return std::ranges::none_of(each.modifier->elements, [](const ElementModifier& element) {
            return element.component || element.definition;
        });
    });
    std::vector<Member> members;
    for (const ClassEntry* base : basesFirst(entry)) {
        for (const Component& component : base->definition->components) {
            if (winners[component.name] == &component) {
                members.push_back(redeclared(component, *base, modifiers));
            }
        }
    }
    return members;
}

} // namespace weir::model
