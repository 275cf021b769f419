// The evaluation program: routines for each thing that a run needs to know, and where their results are found.
#pragma once

#include "core/analysis/system.h"
#include "core/kernel/compile.h"
#include "core/kernel/instruction.h"
#include "core/natives/natives.h"

#include <numeric>

namespace weir::kernel {

using flat::ExpressionId;
using flat::VariableId;

/// Where the instances of a sweep have one of their values.
struct Access {
    Register inBody = 0;
    bool isInRow = true;
    std::uint32_t first = 0; ///< The first of a row of registers, or else a list of them.
};

/// One assignment over an index set. For each instance in turn the inputs are fetched, the body runs, and the output
/// is put away.
struct Sweep {
    std::uint32_t count = 0;
    RoutineId body;
    std::vector<Access> inputs;
    Access output;
    bool isSequential = false;
    /// For messages: each instance's block. The body was compiled from the first.
    const analysis::Schedule* schedule = nullptr;
    std::vector<std::size_t> blocks;
};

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

    /// The first register of an argument, and their number.
    std::pair<Register, std::size_t> registersOf(const flat::NativeArgument& argument) const {
        const auto size =
            std::accumulate(argument.shape.begin(), argument.shape.end(), std::size_t{1}, std::multiplies());
        return {size == 0 ? 0 : firstLocal + argument.first.value(), size};
    }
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
    bool varies = false; ///< It can change between events.
};

struct Program {
    analysis::SystemPtr system;
    IndexedVector<RoutineId, Routine> routines;
    std::vector<double> registers; ///< As they are before anything runs.
    /// The variables have the first registers, beginning with the states in their order.
    IndexedVector<VariableId, Register> registerOf;
    std::vector<std::pair<Register, std::string>> texts;
    std::vector<std::uint32_t> lists;
    Register time = 0;

    /// Once, in this order.
    RoutineId parameters;
    RoutineId constants; ///< What the other routines compute from parameters alone.
    RoutineId guesses;   ///< Start values, and the values of free inputs.
    RoutineId initial;
    /// One pass through all equations and algorithms. Only this, the next and `initial` change discrete variables.
    RoutineId event;
    /// The same without the continuous variables that no discrete one, effect or column needs, if those are many.
    RoutineId decisions;
    /// Between events, each computing only what it needs from time, the states and the inputs.
    RoutineId derivatives;
    RoutineId watch;   ///< The operands of crossings and delays, and assertions.
    RoutineId outputs; ///< The columns, and the variables that have a `pre`.

    std::vector<Sweep> sweeps;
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

    Register locate(const Access& access, std::uint32_t instance) const {
        return access.isInRow ? access.first + instance : lists[access.first + instance];
    }
};

} // namespace weir::kernel
