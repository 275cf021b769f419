// Tearing: picks few variables of a loop from which the others follow one by one.
#pragma once

#include <optional>
#include <vector>

namespace weir::analysis {

/// No step may enlarge an error in the torn variables by more than this.
constexpr double largestGain = 1e6;
/// Taken for a coefficient whose value only a run knows.
constexpr double typicalWeight = 0.5;

/// An equation or an algorithm of the loop. Variables are numbered within the loop.
struct TearingNode {
    struct Use {
        int variable = 0;
        double weight = 0; ///< The size of its coefficient, or 0 if that is not known.
        bool isSolvable = false;
    };
    std::vector<Use> uses;
    std::vector<int> outputs; ///< Of an algorithm.
};

struct Tearing {
    struct Step {
        int node = 0;
        int variable = 0; ///< Means nothing for an algorithm.
    };
    std::vector<int> torn;
    std::vector<Step> steps;
    std::vector<int> residuals;
};

/// `merits` favours some variables for tearing; one below zero is torn only if nothing else is left.
/// Chains that would magnify rounding errors are broken. Nothing if it takes more than `mostTorn` variables.
std::optional<Tearing> tear(const std::vector<TearingNode>& nodes, const std::vector<double>& merits,
                            std::size_t mostTorn);

} // namespace weir::analysis
