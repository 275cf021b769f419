// A module as a class and a list of values, which is what edits can make again elsewhere.
#pragma once

#include "core/model/edit.h"

namespace weir::gui {

struct Setting {
    NamePath path; ///< Within the module.
    model::ExpressionPtr value;
};

/// Nothing if there is more to the module than values: a size, a condition, a prefix or a redeclaration.
std::optional<std::vector<Setting>> settingsOf(const model::Component& module);

/// Appends the edits that add a module like this one, under `addition.name`. It must have `settingsOf`.
void addLike(const model::Component& module, const model::edit::AddComponent& addition,
             std::vector<model::Edit>& edits);

} // namespace weir::gui
