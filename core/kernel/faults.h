// Says what went wrong in an evaluation: the operation, the equation that holds it, and the values.
#pragma once

#include "core/kernel/machine.h"

namespace weir::kernel {

const Site& siteAt(const Routine& routine, std::uint32_t position);

/// For a site in the body of a sweep, what it is to one instance.
Site siteInInstance(const Program& program, const Site& site, const Sweep& sweep, std::uint32_t instance);

/// Without a `reason`, the instruction's operands were outside its domain.
Diagnostic describeFault(const Machine& machine, const Instruction& instruction, const Site& site,
                         const std::string& reason);

/// For a fault within a function: adds the equation whose call led there.
void addCaller(const Machine& machine, const Site& site, Diagnostic& fault);

/// Such as "level = 0.5 and open = true".
std::string valuesOf(const Machine& machine, std::span<const VariableId> variables);

/// Adds a note with the values of the variables in the expression, if it has any.
void addValues(const Machine& machine, ExpressionId expression, Diagnostic& diagnostic);

} // namespace weir::kernel
