// The result of analysis: the states, the events, and the equations in computing order.
#pragma once

#include "core/analysis/analyse.h"
#include "core/analysis/dae.h"

namespace weir::analysis {

/// An equation solved for one variable. Here and below, indices are into the lists of the same `Schedule`.
struct Assignment {
    VariableId variable;
    ExpressionId value;
    std::size_t equation = 0;
};

struct Execution {
    std::size_t algorithm = 0;
};

struct Solution {
    std::size_t loop = 0;
};

using Work = std::variant<Assignment, Execution, Solution>;

struct Residual {
    ExpressionId value;
    std::size_t equation = 0;
};

struct MatrixEntry {
    int row = 0;
    int column = 0;
    ExpressionId value;
};

/// Simultaneous equations, torn: given the unknowns, the steps compute the other variables and then the residuals.
struct Loop {
    std::vector<VariableId> unknowns;
    std::vector<Work> steps; ///< None is a Solution.
    std::vector<Residual> residuals;
    /// Rows are the steps and then the residuals, in order; columns are the unknowns and then the steps' variables.
    /// Nothing if some part has no symbolic derivative.
    std::optional<std::vector<MatrixEntry>> partials;
    bool isLinear = false;
    bool hasConstantMatrix = false;
};

struct Block {
    Work work;
    std::vector<VariableId> gives;
    std::vector<VariableId> reads;
    bool readsTime = false;
};

/// Blocks that depend on each other through discrete variables. They are repeated until those stay the same.
struct MixedLoop {
    std::size_t firstBlock = 0;
    std::size_t blockCount = 0;
    std::vector<VariableId> iterated;
};

struct Schedule : Equations {
    std::vector<Block> blocks;
    std::vector<Loop> loops;
    std::vector<MixedLoop> mixedLoops; ///< In the order of their blocks.
};

/// Constrained variables among which no one choice of states serves for every position.
/// The run sets each selector to the number, from 1, of the candidate that its state stands for.
struct StateSet {
    std::vector<VariableId> states;
    std::vector<VariableId> selectors;
    std::vector<VariableId> candidates; ///< Those that are the best guess at the start come first.
    /// The square count of constraints: the candidates that are not states, and the variables between them.
    std::size_t rowCount = 0;
    /// The constraints' Jacobian. Its columns are the candidates, and then the variables between them.
    std::vector<MatrixEntry> jacobian;
    flat::Origin origin;
};

/// An event whose operands change between events, so that a run must watch them.
struct Crossing {
    VariableId variable;
    double scale = 1; ///< The size of operands that are near zero, for hysteresis.
};

/// An event that compares time with a discrete value.
struct TimeEvent {
    VariableId variable;
    ExpressionId instant;
};

struct System {
    Dae dae;
    Counts counts;
    std::vector<VariableId> states;
    std::vector<StateSet> stateSets;
    Schedule running;
    Schedule initial;
    IndexedVector<VariableId, bool> varies; ///< Whether it can change between events.
    std::vector<Crossing> crossings;
    std::vector<TimeEvent> timeEvents;
    /// Set by the run. True if the present instant counts as passed, so that `time > t` holds at t.
    VariableId isInstantPassed;
    /// Set by the run, if the model uses `homotopy`: 0 for the simplified initial problem, 1 for the actual one.
    VariableId homotopy;
};

} // namespace weir::analysis
