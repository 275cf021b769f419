// What a run cost: the time of each stage, the size of the program, and the solver's counts.
#pragma once

#include "core/solver/statistics.h"

#include <chrono>
#include <vector>

namespace weir::study {

struct Stage {
    std::string name;
    double seconds = 0;
};

struct Effort {
    std::vector<Stage> stages; ///< Those that were passed, in order.
    std::size_t variables = 0;
    std::size_t states = 0;
    std::size_t instructions = 0;
    std::size_t indexSets = 0;
    solver::Statistics solver;
};

/// Times stages that follow one another.
class Stopwatch {
public:
    /// The stage that has lasted since the last one, or since the watch was made.
    Stage lap(std::string name);

private:
    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

/// As a table, with no end to its last line.
std::string describe(const Effort& effort);

} // namespace weir::study
