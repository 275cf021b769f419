// What one schedule made of the equations that another has too, as the initial problem has most of the running ones.
#pragma once

#include "core/analysis/system.h"

namespace weir::analysis {

class Precedents {
public:
    /// An equation counts if it is the same in both, and in the same place.
    Precedents(const Schedule& earlier, const Equations& later);

    /// Null unless the equation was solved by itself, for this variable.
    const Block* assignment(std::size_t equation, VariableId variable) const;
    /// Null unless just these equations were a loop, for just these unknowns.
    const Loop* loop(std::span<const Work> members, std::vector<VariableId> unknowns) const;

private:
    const Block* blockOf(std::size_t equation) const;
    const Loop* loopOf(const Block* block) const;

    const Schedule& earlier_;
    std::vector<const Block*> blockOf_;
};

} // namespace weir::analysis
