// What the numerical methods need to know about a model.
#pragma once

#include "catalogue.h"

namespace weir {

/// A state, or an unknown of simultaneous equations.
struct Unknown {
    const char* name;
    double nominal;
    double min;
    double max;
};

/// A comparison or a rounding that raises an event when its value changes.
struct Crossing {
    const char* name;
    double scale; ///< Of operands that are near zero.
};

struct Delay {
    const char* name;
    bool limits_step;  ///< It reads only the past, so no step may be longer than the delay.
    bool passes_jumps; ///< The time at which a jump comes out is known in advance.
};

struct Loop {
    List<Unknown> unknowns;
    bool is_linear;
};

/// Constrained variables among which the states are chosen during the run.
struct StateSet {
    List<Unknown> candidates;
    List<int> states; ///< Their positions in the state vector.
    std::size_t constraint_count;
    /// Of the entries of the constraints' Jacobian. The candidates are its first columns.
    List<int> rows;
    List<int> columns;
};

struct Structure {
    List<Unknown> states;
    std::size_t lower_band; ///< How far below the diagonal the Jacobian has entries.
    std::size_t upper_band;
    List<Crossing> crossings;
    List<Delay> delays;
    List<Loop> loops;
    List<StateSet> state_sets;
    std::size_t sample_count;
    std::size_t instant_count;
    std::size_t driver_count;
    bool has_text_driver;
    bool is_watched; ///< Something must be looked at between the rows of a result.
    bool has_homotopy;
    bool has_terminal;
};

} // namespace weir
