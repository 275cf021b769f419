#include "core/export/classes/modifications.h"

#include <algorithm>

namespace weir::exports {
namespace {

using namespace model;

void collect(const Modifier& modifier, const Modification& around, Modifications& found) {
    Modification own = around;
    own.broadcasts |= modifier.broadcasts;
    for (const ElementModifier& element : modifier.elements) {
        Modification inner{own.levels,         nullptr,      own.broadcasts, false, element.component,
                           element.definition, element.range};
        for (const Name& name : element.path) {
            inner.levels.push_back({name, element.isEach && &name == &element.path.front(),
                                    element.isFinal && &name == &element.path.back()});
        }
        collect(element.modifier, inner, found);
    }
    own.value = modifier.value;
    own.removesValue = modifier.removesValue;
    if (own.value || own.removesValue || (modifier.elements.empty() && !own.levels.empty())) {
        found.push_back(std::move(own));
    }
}

} // namespace

NamePath Modification::path() const {
    NamePath names;
    std::ranges::transform(levels, std::back_inserter(names), &Level::name);
    return names;
}

Modifications modificationsOf(const Modifier& modifier) {
    Modifications found;
    collect(modifier, {.range = modifier.range}, found);
    return found;
}

Modifier modifierOf(const Modifications& modifications) {
    Modifier whole;
    for (const Modification& each : modifications) {
        Modifier* holder = &whole;
        for (const Modification::Level& level : each.levels) {
            const bool redeclares = each.isRedeclaration() && &level == &each.levels.back();
            std::vector<ElementModifier>& elements = holder->elements;
            auto element = std::ranges::find_if(elements, [&](const ElementModifier& other) {
                return other.path.front() == level.name && other.isEach == level.isEach &&
                       other.isFinal == level.isFinal && !other.component && !other.definition && !redeclares;
            });
            if (element == elements.end()) {
                element = elements.insert(element, {{level.name},
                                                    {},
                                                    level.isEach,
                                                    level.isFinal,
                                                    redeclares ? each.component : nullptr,
                                                    redeclares ? each.definition : nullptr,
                                                    each.range});
            }
            holder = &element->modifier;
        }
        if (each.value || each.removesValue) {
            holder->value = each.value;
            holder->removesValue = each.removesValue;
            holder->broadcasts = each.broadcasts;
        }
    }
    return whole;
}

Modification setting(std::span<const Name> path, ExpressionPtr value) {
    Modification result{.value = std::move(value), .broadcasts = true};
    for (const Name name : path) {
        result.levels.push_back({name});
    }
    return result;
}

void overrideIn(Modifier& modifier, const Modification& outer) {
    Modifications all = modificationsOf(modifier);
    const NamePath path = outer.path();
    for (Modification& inner : all) {
        // What lies within a redeclared component is modified there.
        if (inner.component && !outer.isRedeclaration() && inner.levels.size() <= path.size() &&
            std::ranges::equal(inner.path(), std::span(path).first(inner.levels.size()))) {
            auto component = std::make_shared<Component>(*inner.component);
            Modification rest = outer;
            rest.levels.erase(rest.levels.begin(), rest.levels.begin() + std::ssize(inner.levels));
            overrideIn(component->modifier, rest);
            inner.component = std::move(component);
            modifier = modifierOf(all);
            return;
        }
    }
    std::erase_if(all, [&](const Modification& inner) {
        return inner.isRedeclaration() == outer.isRedeclaration() && inner.path() == path;
    });
    if (outer.value || outer.removesValue || outer.isRedeclaration()) {
        all.push_back(outer);
    }
    modifier = modifierOf(all);
}

} // namespace weir::exports
