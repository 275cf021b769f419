#include "core/solver/integration/ode.h"

#include "core/solver/linear/vectorised.h"

#include <bit>

namespace weir::solver {
namespace {

/// Returns whether all are finite.
WEIR_VECTORISED bool copyFinite(const double* source, std::span<double> target) {
    // Adding one to an exponent of all ones carries into the sign.
    constexpr std::uint64_t exponentOne = std::uint64_t{1} << 52U;
    std::uint64_t carries = 0;
    for (std::size_t index = 0; index < target.size(); ++index) {
        target[index] = source[index];
        carries |= (std::bit_cast<std::uint64_t>(source[index]) & 0x7FF * exponentOne) + exponentOne;
    }
    return carries >> 63U == 0;
}

} // namespace

Ode::Ode(Instance& instance) : instance_(instance) {
    const kernel::Program& program = instance.program();
    for (const kernel::State& state : program.states) {
        areDerivativesInRow_ &= program.registerOf[state.derivative] == program.states.size() + nominals_.size();
        nominals_.push_back(state.nominal);
    }
}

bool Ode::evaluate(double time, std::span<const double> states, std::span<double> derivatives) {
    const kernel::Program& program = instance_.program();
    kernel::Machine& machine = instance_.machine();
    bool areFinite = false;
    const auto read = [&] {
        for (std::size_t index = 0; !areDerivativesInRow_ && index < size(); ++index) {
            derivatives[index] = machine[program.states[index].derivative];
        }
        areFinite = copyFinite(areDerivativesInRow_ ? &machine.registers()[size()] : derivatives.data(), derivatives);
    };
    ++instance_.statistics().evaluations;
    instance_.setTime(time);
    instance_.setStates(states);
    if (instance_.run(program.derivatives, search)) {
        read();
    } else if (!instance_.lookPastCrossing(read)) {
        hasFaulted = true;
    }
    return areFinite;
}

} // namespace weir::solver
