#include "core/flatten/classes/modification.h"

#include "core/flatten/values/fault.h"

#include <algorithm>
#include <set>

namespace weir::flatten {
namespace {

ModifierNode unfold(const model::Modifier& modifier);

ModifierNode unfold(const model::ElementModifier& element) {
    ModifierNode node = unfold(element.modifier);
    node.name = element.path.back();
    node.component = element.component.get();
    node.definition = element.definition.get();
    node.isFinal = element.isFinal;
    node.range = element.range;
    for (auto name = element.path.rbegin() + 1; name != element.path.rend(); ++name) {
        ModifierNode outer{.name = *name, .range = element.range};
        outer.children.push_back(std::move(node));
        node = std::move(outer);
    }
    node.isEach = element.isEach;
    return node;
}

ModifierNode unfold(const model::Modifier& modifier) {
    ModifierNode node{.value = modifier.value.get(),
                      .broadcasts = modifier.broadcasts,
                      .removesValue = modifier.removesValue,
                      .range = modifier.range};
    for (const model::ElementModifier& element : modifier.elements) {
        node.children.push_back(unfold(element));
    }
    return node;
}

void checkUnique(const ModifierNode& node, const std::string& prefix, std::set<std::string>& given) {
    for (const ModifierNode& child : node.children) {
        const std::string path = prefix + child.name.text();
        const bool sets = child.value != nullptr || child.component != nullptr || child.definition != nullptr;
        if (sets && !given.insert(path).second) {
            fail(child.range, "'{}' is modified twice", path);
        }
        checkUnique(child, path + ".", given);
    }
}

void addChildren(Modification& result, const Layer& layer, Name name) {
    if (layer.isImplied) {
        return;
    }
    for (const ModifierNode& child : layer.node->children) {
        if (child.name == name) {
            result.push_back({.node = &child,
                              .scope = layer.scope,
                              .selector = child.isEach ? nullptr : layer.selector,
                              .isFinal = child.isFinal,
                              .broadcasts = layer.broadcasts || child.broadcasts});
        }
    }
}

} // namespace

Layer ModifierTable::layer(const model::Modifier& modifier, Frame* scope) {
    auto found = nodes_.find(&modifier);
    if (found == nodes_.end()) {
        ModifierNode node = unfold(modifier);
        std::set<std::string> given;
        checkUnique(node, "", given);
        found = nodes_.emplace(&modifier, std::move(node)).first;
    }
    return {.node = &found->second, .scope = scope, .broadcasts = modifier.broadcasts};
}

Modification ModifierTable::named(const Modification& modification, Name name) {
    Modification result;
    for (const Layer& layer : modification) {
        addChildren(result, layer, name);
    }
    return result;
}

Modification ModifierTable::forComponent(const Modification& modification, Name name) {
    Modification result;
    for (const Layer& layer : modification) {
        if (layer.node->value != nullptr) {
            const Selector* field = &selectors_.emplace_back(Selector{.outer = layer.selector, .field = name});
            result.push_back({layer.node, layer.scope, field, false, layer.broadcasts, true});
        }
        addChildren(result, layer, name);
    }
    return result;
}

Modification ModifierTable::forElement(Modification modification, std::span<const int> shape, std::size_t offset) {
    if (modification.empty() || shape.empty()) {
        return modification;
    }
    std::vector<int> indices(shape.size());
    for (std::size_t dimension = shape.size(); dimension-- > 0;) {
        indices[dimension] = static_cast<int>(offset % static_cast<std::size_t>(shape[dimension]));
        offset /= static_cast<std::size_t>(shape[dimension]);
    }
    for (Layer& layer : modification) {
        for (std::size_t dimension = 0; dimension < shape.size(); ++dimension) {
            layer.selector =
                &selectors_.emplace_back(Selector{layer.selector, {}, indices[dimension], shape[dimension]});
        }
    }
    return modification;
}

void addInner(Modification& modification, const Layer& inner) {
    if (inner.isFinal || !inner.isEmpty()) {
        modification.push_back(inner);
    }
}

void addInner(Modification& modification, const Modification& inner) {
    modification.insert(modification.end(), inner.begin(), inner.end());
}

const Layer* valueLayer(const Modification& modification) {
    const auto found =
        std::find_if(modification.begin(), modification.end(), [](const Layer& layer) { return layer.givesValue(); });
    return found == modification.end() || found->node->removesValue ? nullptr : &*found;
}

void checkFinal(const Modification& modification, Name name) {
    const Layer* change = nullptr;
    for (const Layer& layer : modification) {
        // Several layers from one modifier, as in `final x = 1, x.start = 0`, do not override each other.
        if (layer.isFinal && change != nullptr && change->scope != layer.scope) {
            fail(change->node->range, "'{}' is final, so it cannot be modified", name);
        }
        if (change == nullptr && !layer.isImplied && !layer.isEmpty()) {
            change = &layer;
        }
    }
}

} // namespace weir::flatten
