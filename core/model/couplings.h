// Which variables of MDL's terminals a link couples, and whether two terminals fit (the ProMoT manual, 6.2).
#pragma once

#include "core/model/entity_tree.h"

namespace weir::model {

struct CoupledVariable {
    Part* slot = nullptr;   ///< As the terminal names it.
    Part* target = nullptr; ///< The strong part that this is, or refers to.
    std::optional<FluxDirection> direction;
    bool isParameter = false; ///< It must have its like in the other terminals, and gets no equation.
};

/// Nothing for an index, a structure parameter and what is no variable.
std::optional<CoupledVariable> coupledVariable(EntityTree& tree, Part& slot);

/// Of a strong terminal.
std::vector<CoupledVariable> coupledVariables(EntityTree& tree, Part& terminal);

/// Why two strong terminals or signals, which the message calls by the given names, cannot be linked.
std::optional<std::string> couplingMisfit(EntityTree& tree, Part& first, Part& second, const std::string& firstName,
                                          const std::string& secondName);

} // namespace weir::model
