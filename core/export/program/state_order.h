// Orders the states so that the Jacobian is a narrow band, which every target language can solve quickly.
#pragma once

#include "core/export/program/program.h"

namespace weir::exports {

struct StateOrder {
    std::vector<int> states;
    Band band;
};

/// `uses` has, for each state, those that its derivative depends on. Their order is kept unless that of Cuthill and
/// McKee is clearly better.
StateOrder orderStates(const std::vector<std::vector<int>>& uses);

} // namespace weir::exports
