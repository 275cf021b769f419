// A class with `rules: mdl`: the options of MDL under the keys of the `.weir` format, for reading and for writing.
#pragma once

#include "core/model/class.h"
#include "core/notation/weir/yaml_patch.h"

#include <array>
#include <functional>

namespace weir::notation::weir_format {

model::ClassPtr readEntityClass(const yaml::Entry& entry, const std::function<bool(const std::string&)>& isDefined,
                                Diagnostics& problems);

yaml::Patch entityPatch(const model::Class& definition);

/// A key whose value is that of an option of MDL, as it stands.
struct EntityKey {
    std::string_view key;
    std::string_view option;
};

constexpr auto entityKeys = std::to_array<EntityKey>({
    {"class", "is-a"},
    {"refers", "is-eq-to"},
    {"doc", "documentation"},
    {"systemType", "system-theoretic"},
    {"direction", "positive-vector-direction"},
    {"value", "value"},
    {"min", "minimum"},
    {"max", "maximum"},
    {"absoluteError", "absolute-error"},
    {"relativeError", "relative-error"},
    {"unit", "unit"},
    {"report", "report"},
    {"dontOptimize", "dont-optimize"},
    {"relation", "relation"},
    {"route", "geometry-route"},
    {"side", "geometry-side"},
    {"position", "geometry-position"},
    {"rotation", "geometry-rotation"},
    {"flip", "geometry-flip"},
    {"icon", "icon"},
    {"linkColor", "link-color"},
});

} // namespace weir::notation::weir_format
