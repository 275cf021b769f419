#include "core/kernel/native/native_code.h"

#include "core/kernel/native/code_space.h"

namespace weir::kernel {
namespace {

#if defined(__x86_64__) && !defined(_WIN32)
constexpr bool isSupported = true;
#else
constexpr bool isSupported = false;
#endif

/// Addresses within the registers and lists must fit a signed 32-bit displacement.
constexpr std::size_t mostAddressed = std::size_t{1} << 27U;

/// The number of runs after which interpreting has cost about what translating would. Costs are in interpreted
/// instructions.
std::uint32_t runsToRepay(std::size_t costOfTranslating, std::size_t costOfRunning) {
    return static_cast<std::uint32_t>(1 + costOfTranslating / costOfRunning);
}

} // namespace

NativeCode::NativeCode(const Program& program, Engine engine)
    : program_(program), routines_(program.routines.size()), sweeps_(program.sweeps.size()) {
    if (!isSupported || engine == Engine::Interpreter || program.registers.size() > mostAddressed ||
        program.lists.size() > mostAddressed) {
        return;
    }
    const bool isEager = engine == Engine::Native;
    for (const RoutineId id : program.routines.ids()) {
        const std::size_t size = program.routines[id].code.size();
        routines_[id].runsToWait = size == 1 ? 0 : isEager ? 1 : runsToRepay(10'000 + 100 * size, size);
    }
    for (std::size_t number = 0; number < sweeps_.size(); ++number) {
        const Sweep& sweep = program.sweeps[number];
        const std::size_t size = program.routines[sweep.body].code.size() + sweep.inputs.size();
        sweeps_[number].runsToWait = isEager ? 1 : runsToRepay(30'000 + 2000 * size, size * sweep.count);
    }
}

NativeCode::~NativeCode() = default;

CodeSpace& NativeCode::space() {
    if (!space_) {
        space_ = std::make_unique<CodeSpace>();
    }
    return *space_;
}

void NativeCode::translate(RoutineId id) {
    routines_[id].code = translateRoutine(space(), program_.routines[id]);
    count_ += routines_[id].code ? 1 : 0;
}

void NativeCode::translate(std::uint32_t sweep) {
    if (asmjit::CpuInfo::host().features().x86().hasAVX2()) {
        const Sweep& source = program_.sweeps[sweep];
        sweeps_[sweep].code = translateSweep(space(), source, program_.routines[source.body]);
        count_ += sweeps_[sweep].code != nullptr ? 1 : 0;
    }
}

} // namespace weir::kernel
