#include "core/flatten/functions/activation.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/bindings.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/iteration.h"
#include "core/flatten/functions/function_table.h"
#include "core/flatten/values/conversion.h"

namespace weir::flatten {
namespace {

Value recordFromModifiers(Translation& translation, Activation& activation, Instance& instance) {
    Activation fields(instance, &activation);
    return recordOf(translation, fields, valueType(translation, *instance.type));
}

Value recordsFromModifiers(Translation& translation, Activation& activation, Member& member, const Shape& shape) {
    const Type type = valueType(translation, *member.type);
    if (elementCount(shape) == 0) {
        return Value::array(type, shape, {});
    }
    if (shape.empty() || member.modification.empty()) {
        if (member.elements.empty()) {
            member.elements.push_back(&instantiate(translation, member, {}, 0));
        }
        return filled(shape, recordFromModifiers(translation, activation, *member.elements.front()), member.range());
    }
    std::vector<Value> elements;
    elements.reserve(elementCount(shape));
    for (std::size_t offset = 0; offset < elementCount(shape); ++offset) {
        elements.push_back(
            recordFromModifiers(translation, activation, instantiate(translation, member, shape, offset)));
    }
    return Value::array(type, shape, std::move(elements));
}

Value declaredValue(Translation& translation, Activation& activation, Member& member) {
    const Type type = valueType(translation, *resolve(translation, member).type);
    const Layer* layer = valueLayer(member.modification);
    std::optional<Value> given;
    if (layer != nullptr) {
        given = layerValue(translation, *layer, member.dimensions.size(), &activation);
    }
    const Shape shape = declaredShape(translation, activation, member, given ? &*given : nullptr);
    if (type.is(TypeKind::Record) && layer != member.modification.data()) {
        // Fields are modified further out than any value for the whole is given.
        return recordsFromModifiers(translation, activation, member, shape);
    }
    if (given) {
        return fitted(*given, type, shape, layer->broadcasts, layer->node->value->range, member.name().text());
    }
    if (type.is(TypeKind::Record)) {
        return recordsFromModifiers(translation, activation, member, shape);
    }
    if (member.frame->definition().kind == model::ClassKind::Package && elementCount(shape) > 0) {
        fail(member.range(), "the constant '{}' has no value", member.name());
    }
    return filled(shape, Value::known(type, type.is(TypeKind::Enumeration) ? 1 : 0), member.range());
}

} // namespace

const Value& valueOutsideModel(Translation& translation, Activation* activation, Member& member) {
    while (activation != nullptr && &activation->instance != &member.owner()) {
        activation = activation->outer;
    }
    const bool isConstant = activation == nullptr;
    Activation& holder = isConstant ? translation.functions.constantsOf(member.owner()) : *activation;
    Slot& slot = holder.slotOf(member);
    if (!slot.value) {
        if (slot.isBeingEvaluated) {
            throw Circularity(member.range(), fmt::format("the value of '{}' depends on itself", member.name()));
        }
        const Raised guard(slot.isBeingEvaluated);
        const auto folded = [&] { return foldParameters(translation, declaredValue(translation, holder, member)); };
        Value value = isConstant ? translation.influences.forKeeping(nullptr, folded)
                                 : declaredValue(translation, holder, member);
        slot.value = std::move(value);
    }
    return *slot.value;
}

Shape declaredShape(Translation& translation, Activation& activation, Member& member, const Value* value) {
    Shape shape;
    for (const Dimension& dimension : resolve(translation, member).dimensions) {
        if (!dimension.isOpen()) {
            shape.push_back(measure(translation, {dimension.scope, &activation}, dimension).size);
        } else {
            shape.push_back(value != nullptr && shape.size() < value->rank() ? value->shape()[shape.size()] : 0);
        }
    }
    checkArraySize(shape, member.range());
    return shape;
}

Value recordOf(Translation& translation, Activation& activation, Type type) {
    std::vector<Value> fields;
    for (const Name name : type.detail->members) {
        fields.push_back(
            valueOutsideModel(translation, &activation, *findElement(translation, activation.instance, name).member));
    }
    return Value::composite(type, std::move(fields));
}

} // namespace weir::flatten
