// The values that modifiers give to a member and to its attributes.
#pragma once

#include "core/flatten/translation.h"

#include <array>

namespace weir::flatten {

class Activation;

/// The part of the layer's value that is meant for a target of this rank.
Value layerValue(Translation& translation, const Layer& layer, std::size_t rank, Activation* activation);

/// The value with the type and shape of its target. Fails if it does not fit; `what` names the target.
Value fitted(const Value& value, Type type, const Shape& shape, bool broadcasts, SourceRange range,
             std::string_view what);

/// What the modifiers give to a primitive member of the model.
std::optional<Value> bindingOf(Translation& translation, Member& member);

/// The value of a parameter or a constant. An element that the initial problem must find stands for itself.
const Value& parameterValue(Translation& translation, Member& member);

/// The size of a dimension written as `:`.
int sizeFromBinding(Translation& translation, Member& member, std::size_t position);

enum class Attribute { Start, Fixed, Min, Max, Nominal, StateSelect, Unbounded, Unit, DisplayUnit, Quantity, Count };

/// The attributes of one primitive member of the model, evaluated as they are asked for.
class Attributes {
public:
    /// Fails on an attribute that the type lacks, or a change to a final one.
    Attributes(Translation& translation, Member& member);

    /// With the shape of the member.
    std::optional<Value> operator[](Attribute attribute) const;
    /// Likewise, and known.
    std::optional<Value> constant(Attribute attribute) const;

private:
    void add(const Layer& layer, bool broadcasts);

    Translation& translation_;
    Member& member_;
    std::array<Layer, static_cast<std::size_t>(Attribute::Count)> layers_;
};

} // namespace weir::flatten
