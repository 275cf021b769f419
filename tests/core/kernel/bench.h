// A system made by hand, to compile and run expressions on.
#pragma once

#include "core/kernel/machine.h"
#include "core/kernel/native/native_code.h"

#include <rapidcheck.h>

#include <bit>
#include <cmath>

namespace weir::test {

/// Where translation fails the interpreter steps in, and would be compared with itself.
inline void requireNativeCode([[maybe_unused]] const kernel::Program& program) {
#ifdef __x86_64__
    kernel::NativeCode native(program, kernel::Engine::Native);
    for (const kernel::RoutineId id : program.routines.ids()) {
        RC_ASSERT(program.routines[id].code.size() == 1 || native.ofRoutine(id) != nullptr);
    }
    for (std::uint32_t number = 0; number < program.sweeps.size() && __builtin_cpu_supports("avx2"); ++number) {
        const bool selects = std::ranges::any_of(program.routines[program.sweeps[number].body].code,
                                                 [](const auto& step) { return step.op == flat::Op::Select; });
        RC_ASSERT(selects || native.ofSweep(number) != nullptr);
    }
#endif
}

struct Bench : private kernel::Host {
    std::shared_ptr<analysis::System> system = std::make_shared<analysis::System>();
    analysis::Dae& dae = system->dae;

    flat::ExpressionId variable(double value) { return add(value, analysis::Source::Solver); }
    flat::ExpressionId parameter(double value) { return add(value, analysis::Source::Parameter); }

    /// What the registers hold after the routines. Nothing on a fault.
    std::optional<std::vector<double>> run(const kernel::Program& program, std::span<const kernel::RoutineId> routines,
                                           std::span<const kernel::Register> holders, kernel::Engine engine) {
        if (engine == kernel::Engine::Native) {
            requireNativeCode(program);
        }
        kernel::Machine machine(program, *this, {}, engine);
        for (const flat::VariableId id : dae.values.ids()) {
            machine[id] = dae.values[id];
        }
        if (!std::ranges::all_of(routines, [&](kernel::RoutineId routine) { return machine.run(routine); })) {
            return std::nullopt;
        }
        std::vector<double> values(holders.size());
        std::ranges::transform(holders, values.begin(), [&](kernel::Register holder) { return machine[holder]; });
        return values;
    }

private:
    flat::ExpressionId add(double value, analysis::Source source) {
        const flat::VariableId id = dae.add("v", flat::Type::Real, flat::Variability::Continuous, source, {});
        dae.values[id] = value;
        return dae.reference(id);
    }

    bool solve(std::size_t /*loop*/) override { return false; }
    bool settle(std::size_t /*mixedLoop*/) override { return false; }
    double delayed(std::size_t /*delay*/) override { return 0; }
    bool linearise(std::size_t /*loop*/) override { return false; }
    void applyInverse(std::size_t /*loop*/, std::span<double> /*values*/, bool /*isTransposed*/) override {}
};

/// To the last bit, except among the kinds of not a number.
inline bool areIdentical(const std::optional<std::vector<double>>& one,
                         const std::optional<std::vector<double>>& other) {
    const auto isIdentical = [](double a, double b) {
        return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b) || (std::isnan(a) && std::isnan(b));
    };
    return one && other ? std::ranges::equal(*one, *other, isIdentical) : !one && !other;
}

} // namespace weir::test
