// Lowers the equations and the links of MDL (the ProMoT manual, 5.2 and 6.2).
#pragma once

#include "core/lowering/entity/variables.h"

namespace weir::lowering::entity {

model::Equation lowerEquation(Lowering& lowering, Enclosure& enclosure, const Path& path);

/// A link, or for Modelica its coupling equations.
std::vector<model::Equation> lowerLink(Lowering& lowering, Enclosure& enclosure, const Path& path);

/// Within a loop over the extents, if there are any.
std::vector<model::Equation> repeated(Enclosure& enclosure, std::span<const Extent> extents,
                                      std::vector<model::Equation> body);

/// Whether another notation declares the terminal or signal, or its class.
bool isForeignTerminal(const Part& part);

} // namespace weir::lowering::entity
