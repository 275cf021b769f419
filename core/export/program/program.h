// The routines of an exported program, in no language yet. Each is a list of blocks, and even the copying of states
// is a list of assignments, so that whatever repeats can become a loop over an index set.
#pragma once

#include "core/analysis/system.h"

#include <map>
#include <unordered_set>

namespace weir::exports {

using flat::ExpressionId;
using flat::VariableId;

/// Blocks of `Program::work`, in computing order.
using Routine = std::vector<std::size_t>;

/// Equations that are solved together: an algebraic loop, or a mixed loop that is repeated until it settles.
struct Simultaneous {
    bool isMixed = false;
    bool isLinear = false;
    std::vector<VariableId> unknowns;
    Routine read;  ///< Copies the unknowns to a vector.
    Routine write; ///< Copies them back.
    Routine body;  ///< Of an algebraic loop it ends with the residuals.
};

struct Program {
    /// The system's own, with a variable for each element of a port and a function for each service.
    analysis::Dae dae;
    /// A Solution in it counts in `loops`. Of its equations only the origins matter.
    analysis::Schedule work;
    std::vector<bool> isPlain; ///< For each equation: it only copies or sets a value, and needs no comment.
    std::vector<Simultaneous> loops;

    /// What the run owns and the routines read or fill, by its form under `references`. An element may be absent.
    std::map<std::string, std::vector<VariableId>> ports;
    /// What the run computes for the routines, with its form under `operators`.
    std::map<flat::FunctionId, std::string> services;
    /// The piecewise forms of the lookup tables, end to end, and the function that gives an element, counted from 0.
    std::vector<double> lookupData;
    flat::FunctionId lookupReader;

    /// They give the parameters and then the start values. The user's settings are put in after each.
    std::vector<Routine> stages;
    std::map<std::string, Routine> routines;
    std::unordered_set<VariableId> settable;
    std::unordered_set<VariableId> omitted; ///< Parameters that nothing needs, and that might fail.

    std::vector<VariableId> states; ///< In the order of the state vector.
    int bandBelow = 0;              ///< How far below the diagonal the Jacobian of the derivatives has entries.
    int bandAbove = 0;
    bool isWatched = false;     ///< Something must be looked at between the rows of a result.
    bool hasTextDriver = false; ///< The derivatives depend on a discrete variable that is no number.
};

/// The routines that a run of the system calls.
Program simulationOf(const analysis::System& system);

/// The routines of a class that is scanned. Nothing unless all that the system does happens at the ticks of one sample.
std::optional<Program> controllerOf(const analysis::System& system);

} // namespace weir::exports
