// Reads the language of a chart's actions and conditions. Each function throws an `Error` at the first fault.
#pragma once

#include "core/model/chart.h"

namespace weir::notation::jgrafchart {

std::vector<model::Action> parseActions(const Excerpt& text);

/// A condition, or the expression that names a procedure.
model::ExpressionPtr parseExpression(const Excerpt& text);

std::vector<model::ProcedureArgument> parseArguments(const Excerpt& text);

} // namespace weir::notation::jgrafchart
