// Writes names into the scalars of a `.weir` file, with the quotes that Modelica and then YAML need.
#pragma once

#include "core/model/notation.h"
#include "core/notation/weir/yaml_tree.h"

namespace weir::notation::weir_format {

/// The names are in the order of the text.
TextChanges respellings(const yaml::Node& root, std::span<const model::Respelling> names);

/// Modelica text without the quotes around names that need none in a `.weir` file.
std::string withBareNames(std::string_view text);

} // namespace weir::notation::weir_format
