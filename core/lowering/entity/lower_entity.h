// Gives a class of MDL its meaning, as an ordinary class.
//
// Inheritance is worked out, and a slot that specialises its class gets a nested class, as ProMoT's internal part
// classes. Every path is led to the strong part that it means. What a nested class needs from outside is passed in by
// its modifier. A weak variable or terminal remains as an alias, for results and for other notations.
#pragma once

#include "core/model/snapshot.h"

namespace weir::lowering {

enum class Target {
    /// The components keep an `Entity` with what flattening must know: the system-theoretic type, the direction of a
    /// flux and the lower bounds.
    Flattening,
    /// Nothing but Modelica. Arrays count from 1, with their lower bounds in the annotation `__Weir_first`; a terminal
    /// with a flux is a plain class, and links are written out as coupling equations. Free inputs are left without an
    /// equation, and no start is fixed.
    Modelica,
};

/// The class that stands in for `entry` wherever it is used. Null if there are errors.
model::ClassPtr lowerEntity(const model::Snapshot& snapshot, const model::ClassEntry& entry, Diagnostics& diagnostics,
                            Target target = Target::Flattening);

/// Warns of each definition in the file that breaks a rule. One that is merely incomplete breaks none.
void checkEntities(const model::Snapshot& snapshot, const model::Document& document, Diagnostics& diagnostics);

} // namespace weir::lowering
