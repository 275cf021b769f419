#include "core/flatten/expressions/bindings.h"

#include "core/flatten/classes/members.h"
#include "core/flatten/classes/predefined.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/settings.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

constexpr std::array<std::string_view, static_cast<std::size_t>(Attribute::Count)> attributeNames{
    "start", "fixed", "min", "max", "nominal", "stateSelect", "unbounded", "unit", "displayUnit", "quantity"};

bool hasAttribute(Type type, Attribute attribute) {
    switch (attribute) {
    case Attribute::Start:
    case Attribute::Fixed:
    case Attribute::Quantity: return true;
    case Attribute::Min:
    case Attribute::Max: return !type.is(TypeKind::Boolean) && !type.is(TypeKind::String);
    default: return type.is(TypeKind::Real);
    }
}

Value wholeValue(Translation& translation, const Layer& layer, Activation* activation) {
    const Environment environment{layer.scope, activation};
    if (layer.selector == nullptr || activation != nullptr) {
        return evaluate(translation, environment, *layer.node->value);
    }
    const std::pair<const ModifierNode*, const Frame*> key(layer.node, layer.scope);
    auto found = translation.sharedValues.find(key);
    if (found == translation.sharedValues.end()) {
        Value value = translation.influences.forKeeping(
            nullptr, [&] { return evaluate(translation, environment, *layer.node->value); });
        found = translation.sharedValues.emplace(key, std::move(value)).first;
    }
    return found->second;
}

/// Takes the leading subscripts from `steps`, and gives that part of the value.
Value takeElement(const Value& value, std::span<const Selector* const>& steps, std::size_t rank, const Layer& layer) {
    std::size_t depth = 0;
    while (depth < steps.size() && steps[depth]->field.empty()) {
        ++depth;
    }
    const std::size_t wanted = depth + (depth == steps.size() ? rank : 0);
    const std::size_t skipped = layer.broadcasts && wanted > value.rank() ? std::min(depth, wanted - value.rank()) : 0;
    const auto used = steps.first(depth).subspan(skipped);
    steps = steps.subspan(depth);
    std::size_t offset = 0;
    for (std::size_t position = 0; position < used.size(); ++position) {
        if (position >= value.rank() || value.shape()[position] != used[position]->size) {
            fail(layer.node->value->range, "this value is for an array of {}, but it is {}{}", used[position]->size,
                 describe(value), value.rank() < used.size() ? "; write 'each' to give it to every element" : "");
        }
        offset =
            offset * static_cast<std::size_t>(used[position]->size) + static_cast<std::size_t>(used[position]->index);
    }
    return used.empty() ? value : subarray(value, used.size(), offset);
}

Value takeField(const Value& value, Name field, const Layer& layer) {
    const auto position =
        value.type.is(TypeKind::Record) && !value.isArray() ? value.type.detail->positionOf(field) : std::nullopt;
    if (!position) {
        fail(layer.node->value->range, "a record with the field '{}' is needed here, but this is {}", field,
             describe(value));
    }
    return value.parts()[*position];
}

/// A value for a whole record says nothing to a field that may change less often than that value does.
std::optional<std::pair<Value, const Layer*>> givenValue(Translation& translation, const Member& member) {
    for (const Layer& layer : member.modification) {
        if (layer.node->removesValue) {
            break;
        }
        if (layer.node->value != nullptr) {
            Value value = layerValue(translation, layer, member.dimensions.size(), nullptr);
            const bool isOwnConstant =
                member.declaration->variability <= model::Variability::Parameter && member.declaration->modifier.value;
            if (!(layer.isImplied && isOwnConstant && variabilityOf(value) > Variability::Parameter)) {
                return std::pair(std::move(value), &layer);
            }
        }
    }
    return std::nullopt;
}

void checkVariability(const Translation& translation, const Member& member, const Value& value, const Layer& layer) {
    const Variability allowed = member.prefixes.variability;
    const bool isExempt =
        member.facts().primitive->is(TypeKind::Object) && variabilityOf(value) <= Variability::Parameter;
    if (allowed > Variability::Parameter || variabilityOf(value) <= allowed || isExempt ||
        (layer.isImplied && (isKnown(value) || variabilityOf(value) == Variability::Parameter))) {
        return;
    }
    fail(layer.node->value->range, "the {} '{}' cannot take a value that {}",
         allowed == Variability::Constant ? "constant" : "parameter", translation.pathOf(member),
         variabilityOf(value) == Variability::Parameter ? "depends on a parameter" : "changes during the run");
}

/// Of a parameter that nothing gives a value: its start, or else itself.
Value fallbackValue(Translation& translation, Member& member) {
    const Attributes attributes(translation, expand(translation, member));
    const auto isFixed = attributes.constant(Attribute::Fixed);
    const auto start = attributes[Attribute::Start];
    Value value = variablesOf(translation, member);
    for (std::size_t offset = 0; offset < value.elements().size(); ++offset) {
        if (isFixed && isFixed->elements()[offset].number == 0) {
            continue;
        }
        const std::string& name = translation.model.variables[member.variable(offset)].name;
        const bool isConstant = member.prefixes.variability == Variability::Constant;
        if (!start || isConstant) {
            fail(member.range(), "the {} '{}' has no value", isConstant ? "constant" : "parameter", name);
        }
        translation.report(member.owner(),
                           {Severity::Warning,
                            fmt::format("the parameter '{}' has no value, so its start value is used", member.name()),
                            member.range()});
        (value.isArray() ? value.changeParts()[offset] : value) = start->elements()[offset];
    }
    return value;
}

} // namespace

Value layerValue(Translation& translation, const Layer& layer, std::size_t rank, Activation* activation) {
    Value value = wholeValue(translation, layer, activation);
    if (layer.broadcasts && value.isLeaf() && !layer.isImplied) {
        return value;
    }
    std::vector<const Selector*> path;
    for (const Selector* selector = layer.selector; selector != nullptr; selector = selector->outer) {
        path.insert(path.begin(), selector);
    }
    std::span<const Selector* const> steps(path);
    while (!steps.empty()) {
        if (steps.front()->field.empty()) {
            value = takeElement(value, steps, rank, layer);
        } else {
            value = takeField(value, steps.front()->field, layer);
            steps = steps.subspan(1);
        }
    }
    return value;
}

Value fitted(const Value& value, Type type, const Shape& shape, bool broadcasts, SourceRange range,
             std::string_view what) {
    if (converts(value.type, type)) {
        if (value.shape() == shape) {
            return converted(value, type);
        }
        if (value.elements().empty() && elementCount(shape) == 0) {
            return Value::array(type, shape, {});
        }
        const auto outer = shape.end() - static_cast<std::ptrdiff_t>(std::min(value.rank(), shape.size()));
        if (broadcasts && std::equal(outer, shape.end(), value.shape().begin(), value.shape().end())) {
            return filled(Shape(shape.begin(), outer), converted(value, type), range);
        }
    }
    fail(range, "'{}' is {}{}, but this value is {}", what, describe(type), shape.empty() ? "" : describe(shape),
         describe(value));
}

std::optional<Value> bindingOf(Translation& translation, Member& member) {
    const auto given = givenValue(translation, member);
    if (!given) {
        return std::nullopt;
    }
    const auto& [value, layer] = *given;
    checkVariability(translation, member, value, *layer);
    return fitted(value, *member.facts().primitive, expand(translation, member).shape, layer->broadcasts,
                  layer->node->value->range, member.name().text());
}

const Value& parameterValue(Translation& translation, Member& member) {
    if (member.binding) {
        return *member.binding;
    }
    if (member.isBeingBound) {
        throw Circularity(member.range(),
                          fmt::format("the value of '{}' depends on itself", translation.pathOf(member)));
    }
    const Raised guard(member.isBeingBound);
    Value value = translation.influences.forKeeping(&member, [&] {
        return translation.settings.apply(translation, expand(translation, member), "", [&] {
            auto binding = bindingOf(translation, member);
            return binding ? std::move(*binding) : fallbackValue(translation, member);
        });
    });
    return *(member.binding = std::make_unique<Value>(std::move(value)));
}

int sizeFromBinding(Translation& translation, Member& member, std::size_t position) {
    std::optional<Value> value = translation.settings.arrayFor(translation, member);
    if (!value) {
        const auto given = givenValue(translation, member);
        value = given ? std::optional(given->first) : std::nullopt;
    }
    if (!value && member.isPrimitive()) {
        const Modification starts = ModifierTable::named(member.modification, Name("start"));
        if (const Layer* start = valueLayer(starts); start != nullptr && !start->node->isEach) {
            value = layerValue(translation, *start, member.dimensions.size(), nullptr);
        }
    }
    if (!value) {
        fail(member.range(), "the size of '{}' is left open, and no value tells it", translation.pathOf(member));
    }
    if (value->rank() != member.dimensions.size()) {
        fail(member.range(), "'{}' has {} dimensions, but its value is {}", translation.pathOf(member),
             member.dimensions.size(), describe(*value));
    }
    return value->shape()[position];
}

Attributes::Attributes(Translation& translation, Member& member) : translation_(translation), member_(member) {
    for (const Layer& layer : member.modification) {
        add(layer, layer.broadcasts);
    }
    for (const Layer& layer : member.facts().modification) {
        add(layer, true);
    }
}

void Attributes::add(const Layer& layer, bool broadcasts) {
    const Type type = *member_.facts().primitive;
    for (const ModifierNode& child : layer.isImplied ? std::span<const ModifierNode>() : layer.node->children) {
        const auto index = static_cast<std::size_t>(
            std::find(attributeNames.begin(), attributeNames.end(), child.name.text()) - attributeNames.begin());
        if (index == attributeNames.size() || !hasAttribute(type, static_cast<Attribute>(index)) ||
            !child.children.empty()) {
            failUnknown(child.range, fmt::format("{} has no attribute '{}'", describe(type), child.name), child.name,
                        NamePath(attributeNames.begin(), attributeNames.end()));
        }
        Layer& chosen = layers_[index];
        if (chosen.node != nullptr && child.isFinal) {
            fail(chosen.node->range, "'{}' of '{}' is final, so it cannot be modified", child.name, member_.name());
        }
        if (chosen.node == nullptr && (child.value != nullptr || child.removesValue)) {
            chosen = {.node = &child,
                      .scope = layer.scope,
                      .selector = child.isEach ? nullptr : layer.selector,
                      .broadcasts = broadcasts || child.broadcasts || child.isEach};
        }
    }
}

std::optional<Value> Attributes::operator[](Attribute attribute) const {
    const Layer& layer = layers_[static_cast<std::size_t>(attribute)];
    if (layer.node == nullptr || layer.node->removesValue) {
        return std::nullopt;
    }
    Type type = *member_.facts().primitive;
    if (attribute == Attribute::Fixed || attribute == Attribute::Unbounded) {
        type = booleanType;
    } else if (attribute == Attribute::StateSelect) {
        type = *predefinedType(translation_.tree, Name("StateSelect"))->predefined;
    } else if (attribute >= Attribute::Unit) {
        type = stringType;
    }
    const SourceRange range = layer.node->value->range;
    const Value value = layerValue(translation_, layer, member_.shape.size(), nullptr);
    if (variabilityOf(value) > Variability::Parameter && !isKnown(value)) {
        fail(range, "'{}' of '{}' cannot take a value that changes during the run", layer.node->name, member_.name());
    }
    return fitted(value, type, member_.shape, layer.broadcasts, range,
                  (member_.declaration->entity ? member_.name() : layer.node->name).text());
}

std::optional<Value> Attributes::constant(Attribute attribute) const {
    const auto value = (*this)[attribute];
    if (!value) {
        return std::nullopt;
    }
    const ModifierNode& node = *layers_[static_cast<std::size_t>(attribute)].node;
    return requireConstant(translation_, *value, node.value->range, node.name.text());
}

} // namespace weir::flatten
