// From equations in computing order to the program that evaluates them.
#pragma once

#include "core/analysis/analyse.h"

namespace weir::kernel {

struct Program;
using ProgramPtr = std::shared_ptr<const Program>;

enum class Engine : std::uint8_t {
    Automatic,   ///< Native code for each routine once it has run often enough to repay that.
    Interpreter, ///< The reference.
    Native,      ///< At once, as far as the processor allows.
};

struct Size {
    std::size_t instructions = 0;
    std::size_t indexSets = 0;
};

Size sizeOf(const Program& program);

/// `columns` are the variables, of any variability, that a run writes. The program keeps the system alive.
/// Null if there are errors. Throws `Cancelled`. Call it through `runOnDeepStack`.
ProgramPtr compile(analysis::SystemPtr system, std::span<const flat::VariableId> columns, Diagnostics& diagnostics,
                   const std::stop_token& stop = {});

} // namespace weir::kernel
