// Prepares simultaneous equations for Newton's method: tears them, and finds their partial derivatives.
#pragma once

#include "core/analysis/evaluation.h"
#include "core/analysis/isolation.h"
#include "core/analysis/system.h"
#include "core/analysis/tearing.h"

namespace weir::analysis {

class LoopBuilder {
public:
    LoopBuilder(Dae& dae, flat::ChainRule& rule, Isolation& isolation);

    /// Each member is an Assignment without a value, or an Execution. It may add equations to the schedule.
    Loop build(Schedule& schedule, std::span<const Work> members, std::span<const VariableId> unknowns);

private:
    TearingNode nodeOf(const Equation& equation);
    TearingNode nodeOf(const flat::Algorithm& algorithm);
    std::vector<flat::Partial> gradientIn(ExpressionId expression);
    void tearOutput(Schedule& schedule, Loop& loop, VariableId output);
    void differentiate(const Schedule& schedule, Loop& loop);

    Dae& dae_;
    flat::ChainRule& rule_;
    Isolation& isolation_;
    Incidence incidence_;
    Constants constants_;
    std::unordered_map<VariableId, int> numberOf_; ///< Of the unknowns of the loop in hand.
    std::vector<double> merits_;
};

} // namespace weir::analysis
