// Gives, changes and takes away values within a modifier or an annotation of a Modelica file.
#pragma once

#include "core/model/modifier.h"
#include "core/notation/modelica/token_editor.h"

#include <optional>

namespace weir::notation::modelica {

struct Setting {
    NamePath path;                    ///< Empty for the modifier's own value.
    std::optional<std::string> value; ///< Nothing takes it away.
    bool isForEach = false;           ///< If it has to be added, it gets `each`.
    bool isRedeclaration = false;     ///< `value` is a whole argument to be added; without one, the argument goes.
};

using Settings = std::vector<Setting>;

/// `place` is where the modifier would begin, should there be none yet.
void reviseModifier(TokenEditor& editor, const model::Modifier& modifier, std::uint32_t place,
                    const Settings& settings);

/// As a list in brackets, such as `(v(start=1), R=2)`. Empty if none has a value.
std::string argumentsText(const Settings& settings);

} // namespace weir::notation::modelica
