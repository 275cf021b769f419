// Writes classes of any notation in the `.weir` format, so that reading them gives classes with the same meaning.
// Names are written as they stand: `core/export` gathers the classes that they mean.
#pragma once

#include "core/model/edit.h"
#include "core/notation/weir/yaml_patch.h"

#include <unordered_map>

namespace weir::notation::weir_format {

/// Tells terminals, modules and variables apart, which takes a look at their classes. It only chooses the section, so
/// for a component that it lacks a guess will do.
using Roles = std::unordered_map<const model::Component*, model::Role>;

/// A whole file. `uses` are paths relative to it.
std::string fileText(std::span<const model::ClassPtr> classes, std::span<const std::string> uses = {},
                     const Roles& roles = {});

// Each of these gives what stands after the element's name, for an editor to put into a file.

yaml::Patch patchOf(const model::Class& definition, const Roles& roles = {});
yaml::Patch patchOf(const model::Step& step);
yaml::Patch patchOf(const model::Procedure& procedure);
yaml::Patch patchOf(const model::Workspace& workspace);
/// An item of `transitions`.
yaml::Patch patchOf(const model::Transition& transition);

} // namespace weir::notation::weir_format
