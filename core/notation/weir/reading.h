// What the parts of the `.weir` reader share, and what each offers the others.
#pragma once

#include "core/notation/weir/fields.h"

#include <unordered_set>

namespace weir::notation::weir_format {

struct Reading {
    Diagnostics problems;
    // The names that the file declares anywhere. They tell whether `x: Name` gives a type or a value.
    std::unordered_set<std::string_view> classNames;
    std::unordered_set<std::string_view> componentNames;
    bool isStrict = false; ///< The class being read follows the rules of Modelica.
};

/// An expression, or a list of them, which is an array.
model::ExpressionPtr valueIn(const yaml::Node& node);
/// Whether this is an array in Modelica's braces, such as `{1, 2}`, which YAML takes for a map without values.
bool isBracedArray(const yaml::Node& node);

model::Expressions dimensionsIn(const yaml::Node& node);
model::Modifier annotationIn(const yaml::Node& node);
void readPrefixes(Fields& fields, model::ElementPrefixes& prefixes, Reading& reading);
/// The keys `set`, `replace` and `modify`.
void readModifier(Fields& fields, model::Modifier& modifier, Reading& reading);
/// All the sections of components that `holder` has, in the order written or that of the key `order`.
std::vector<model::Component> readComponents(Fields& fields, model::ClassKind holder, Reading& reading);

model::ClassPtr readClass(const yaml::Entry& entry, Reading& reading);
/// The keys by which a chart's inputs and outputs meet the world during a run.
void readSignalKeys(Fields& fields, model::Component& component);
model::Chart readChart(Fields& fields, Reading& reading);

} // namespace weir::notation::weir_format
