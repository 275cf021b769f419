// The sparse Jacobian of the derivatives by the states: analytic where it can be, and else from differences.
#pragma once

#include "core/kernel/tape.h"
#include "core/solver/integration/colouring.h"
#include "core/solver/integration/ode.h"

namespace weir::solver {

class Jacobian {
public:
    Jacobian(Ode& ode, Colouring colouring);

    const Graph& rows() const { return colouring_.rows; }
    /// Row by row.
    std::span<const double> entries() const { return entries_; }

    /// False if some operation has no finite derivative there, or none that is known.
    bool differentiate(double time, std::span<const double> states);
    /// If so, differences cost an evaluation for each state.
    bool hasLongRows() const { return !colouring_.longRows.empty(); }
    /// `slopes` are the derivatives at that point. False if those beside it cannot be computed.
    bool takeDifferences(double time, std::span<const double> states, std::span<const double> slopes);

private:
    struct Entry {
        int row = 0;
        int column = 0;
        std::size_t position = 0;
    };

    struct Group {
        std::vector<int> columns;
        std::vector<Entry> entries;
    };

    bool readColumns(std::span<const Group> groups);
    bool readRow(int row, std::size_t position);
    bool takeDifferences(const std::vector<Group>& groups, double time, std::span<const double> states,
                         std::span<const double> slopes);

    Ode& ode_;
    Colouring colouring_;
    std::vector<Group> groups_;
    std::vector<std::size_t> longRowPositions_;
    std::vector<double> entries_;
    kernel::Tape tape_;
    int pause_ = 0; ///< How many times differentiation is not to be tried, since it has met an obstacle.
};

} // namespace weir::solver
