// From a class to its flat hybrid DAE: lookup, inheritance, modifiers, arrays, functions and links.
#pragma once

#include "core/flat/model.h"
#include "core/model/snapshot.h"

#include <stop_token>

namespace weir::flatten {

/// A value from outside the model: of a parameter or a free input, or else the initial value of a variable.
struct Setting {
    std::string name;           ///< As in results, such as `r[2].R`. Without subscripts it is for each element.
    model::ExpressionPtr value; ///< Names in it are looked up in the model.
};

/// Whether instances that are alike share the work. Either way the flat model says the same.
enum class Sharing { On, Off };

/// Nothing if there are errors. A setting that fits no variable is an error of usage. Throws `Cancelled`.
/// Call it through `runOnDeepStack`.
std::optional<flat::Model> flatten(const model::SnapshotPtr& snapshot, const model::ClassEntry& root,
                                   std::span<const Setting> settings, Diagnostics& diagnostics,
                                   const std::stop_token& stop = {}, Sharing sharing = Sharing::On);

} // namespace weir::flatten
