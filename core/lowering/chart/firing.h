// The first half of a scan: which transitions fire, and so which steps are left, aborted, entered or resumed.
// It only raises flags. Nothing that a condition can read changes until every transition has been decided.
#pragma once

#include "core/lowering/chart/expressions.h"

namespace weir::lowering::chart {

/// `sequences` are the scopes that run by themselves: the chart, its workspaces and its process calls.
Statements fireTransitions(const Lowering& lowering, std::span<Scope* const> sequences);

/// Raises the flags that enter a step, and of a macro step its enter step: `port`, or else its only one.
void flagEntry(Bookkeeping& book, const Step& step, const Step* port, SourceRange use, Statements& statements);

/// Whether the step is left by an exception, its own or that of a step around it.
ExpressionPtr isAborted(Bookkeeping& book, const Step& step);

/// Whether a macro step is entered through its history port.
ExpressionPtr isResumed(Bookkeeping& book, const Step& macro);

/// Whether a procedure step begins a new call, which it does not when it is resumed.
ExpressionPtr beginsCall(Bookkeeping& book, const Step& step);

} // namespace weir::lowering::chart
