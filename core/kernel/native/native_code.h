// The native code of one run: x86-64, made through asmjit for the routines and sweeps that are run often.
// It gives the interpreter's results to the last bit, and leaves every fault for the interpreter to find again.
#pragma once

#include "core/kernel/program.h"

namespace weir::kernel {

class CodeSpace;

/// One routine. It can be entered wherever a jump leads, and after each instruction that it hands back.
class ScalarCode {
public:
    using Function = std::uint32_t (*)(double* registers, std::uint32_t offset);
    static constexpr std::uint32_t noEntry = 0;

    ScalarCode(Function function, std::vector<std::uint32_t> entries)
        : function_(function), entries_(std::move(entries)) {}

    /// Goes on from the position as far as it can, and returns that of the first instruction that it has not done.
    std::uint32_t run(double* registers, std::uint32_t position) const {
        return entries_[position] == noEntry ? position : function_(registers, entries_[position]);
    }

private:
    Function function_;
    std::vector<std::uint32_t> entries_; ///< For each position, an offset into the code.
};

/// One sweep. Returns 0 unless some instance has a fault.
using VectorCode = int (*)(double* registers, const std::uint32_t* lists);

class NativeCode {
public:
    NativeCode(const Program& program, Engine engine);
    NativeCode(const NativeCode&) = delete;
    NativeCode& operator=(const NativeCode&) = delete;
    ~NativeCode();

    // To be asked before each run, which they count. Null where the interpreter is to do it.

    const ScalarCode* ofRoutine(RoutineId id) {
        Tier<std::optional<ScalarCode>>& tier = routines_[id];
        if (tier.isDue()) {
            translate(id);
        }
        return tier.code ? &*tier.code : nullptr;
    }
    VectorCode ofSweep(std::uint32_t number) {
        if (sweeps_[number].isDue()) {
            translate(number);
        }
        return sweeps_[number].code;
    }

    std::size_t count() const { return count_; }

private:
    template <typename Code>
    struct Tier {
        Code code{};
        std::uint32_t runsToWait = 0; ///< Zero if there is nothing to wait for.

        bool isDue() {
            if (runsToWait == 0) {
                return false;
            }
            return --runsToWait == 0;
        }
    };

    void translate(RoutineId id);
    void translate(std::uint32_t sweep);
    CodeSpace& space();

    const Program& program_;
    std::unique_ptr<CodeSpace> space_;
    IndexedVector<RoutineId, Tier<std::optional<ScalarCode>>> routines_;
    std::vector<Tier<VectorCode>> sweeps_;
    std::size_t count_ = 0;
};

} // namespace weir::kernel
