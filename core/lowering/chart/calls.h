// How a call of a procedure begins: it takes a copy, and gives that copy's variables their first values.
#pragma once

#include "core/lowering/chart/expressions.h"

#include <functional>

namespace weir::lowering::chart {

/// Of a procedure step. `enter` writes what enters the enter step of the copy.
Statements startProcedure(const Lowering& lowering, const Step& step,
                          const std::function<void(const Scope& copy, Statements&)>& enter);

/// Of a process step or `spawn`. It raises `startsFlag` of the copy that it takes, and that of the chart.
Statements startProcess(const Lowering& lowering, const Step& step, const CallSite& site);

/// The flag of a call that has taken its copy and is yet to enter it. That of the chart is up if any is.
ExpressionPtr startsFlag(Bookkeeping& book, const Scope& scope);

/// Gives a variable or list of `scope` the value that its declaration says.
void restart(const Lowering& lowering, Scope& scope, const Variable& variable, Statements& statements);

/// Gives `list` the items of the list that `source` names within `scope`.
void assignList(const Variable& list, Scope& scope, const model::Expression& source, Statements& statements);

} // namespace weir::lowering::chart
