// The evaluation program: routines for each thing that a run needs to know, and where their results are found.
#pragma once

#include "core/analysis/system.h"
#include "core/kernel/compile.h"
#include "core/kernel/instruction.h"
#include "core/natives/natives.h"

namespace weir::kernel {

using flat::ExpressionId;
using flat::VariableId;

/// Each variable has the register of its own index.
inline Register registerOf(VariableId id) {
    return id.value();
}

/// Its locals and intermediate values are the registers from `first` up to `end`.
struct Function {
    flat::FunctionId source;
    RoutineId body;
    Register first = 0;
    Register end = 0;
};

struct NativeCall {
    natives::Function function = nullptr;
    const flat::CallNative* source = nullptr;
    Register firstLocal = 0;
};

/// Something that a statement does besides computing. It is recorded, and counts only if the run accepts the values.
struct EffectSite {
    enum class Kind : std::uint8_t { Print, Failure, Warning, Reinit, Terminate };
    Kind kind = Kind::Print;
    flat::Origin origin;
    ExpressionId condition; ///< Of an assertion.
    VariableId state;       ///< Of a `reinit`.
    bool isInWhen = false;  ///< It happens in one pass of an event, and need not last to the end of it.
};

/// The numerical attributes of a variable.
struct Range {
    double nominal = 1;
    double min = -std::numeric_limits<double>::infinity();
    double max = std::numeric_limits<double>::infinity();
};

struct Loop {
    const analysis::Schedule* schedule = nullptr;
    const analysis::Loop* source = nullptr;
    std::vector<Range> ranges; ///< Of the unknowns.
    RoutineId computeResiduals;
    RoutineId computePartials; ///< After the residuals. None if the source has no partials.
    std::vector<Register> residuals;
    std::vector<Register> partials;
};

struct MixedLoop {
    const analysis::MixedLoop* source = nullptr;
    RoutineId body;
};

struct Crossing {
    VariableId variable;
    flat::Op op = flat::Op::Less;
    Register left = 0;
    Register right = 0; ///< Zero for rounding, which has one operand.
    double scale = 1;
};

struct Sample {
    VariableId variable;
    Register start = 0;
    Register interval = 0;
};

struct Delay {
    Register input = 0;
    Register duration = 0;
    Register longest = 0;
    bool inputVaries = false;
    bool durationVaries = false;
};

struct State {
    VariableId variable;
    VariableId derivative;
    double nominal = 1;
};

struct StateSet {
    RoutineId computeCandidates; ///< And all else that the Jacobian reads.
    RoutineId computeJacobian;
    std::vector<Register> jacobian;
    std::vector<double> nominals; ///< Of the candidates.
};

struct Column {
    VariableId variable;
    Register source = 0;
    double sign = 1;
};

struct Program {
    analysis::SystemPtr system;
    IndexedVector<RoutineId, Routine> routines;
    std::vector<double> registers; ///< As they are before anything runs.
    std::vector<std::pair<Register, std::string>> texts;
    std::vector<std::uint32_t> lists;
    Register time = 0;

    /// Once, in this order.
    RoutineId parameters;
    RoutineId constants; ///< What the other routines compute from parameters alone.
    RoutineId guesses;   ///< Start values, and the values of free inputs.
    RoutineId initial;
    /// One pass through all equations and algorithms. Only this and `initial` change discrete variables.
    RoutineId event;
    /// Between events, each computing only what it needs from time, the states and the inputs.
    RoutineId derivatives;
    RoutineId watch;   ///< The operands of crossings and delays, and assertions.
    RoutineId outputs; ///< The columns, and the variables that have a `pre`.

    std::vector<Function> functions;
    std::vector<NativeCall> nativeCalls;
    std::vector<EffectSite> effects{EffectSite()}; ///< The first is for what native functions print.
    std::vector<Loop> loops;
    std::vector<MixedLoop> mixedLoops;
    std::vector<Crossing> crossings;
    std::vector<Register> instants; ///< Of time events, as of the last pass. Not a number if there is none.
    std::vector<Sample> samples;
    std::vector<Delay> delays;
    std::vector<State> states;
    std::vector<StateSet> stateSets;
    std::vector<Column> columns;

    /// The discrete variables that the derivatives depend on. An event that changes none of them, and no state,
    /// does not concern the integrator.
    std::vector<VariableId> drivers;
    /// For each state, the states that its derivative depends on. Nothing if that would be too much to hold.
    std::optional<std::vector<std::vector<int>>> sparsity;
};

} // namespace weir::kernel
