// Turns the expressions of the chart language into typed Modelica.
#pragma once

#include "core/lowering/chart/bookkeeping.h"
#include "core/lowering/chart/name_lookup.h"

namespace weir::lowering::chart {

/// What every part of one lowering works with.
struct Lowering {
    const UnfoldedChart& chart;
    Bookkeeping& book;
    Diagnostics& diagnostics;
    /// At the start time nothing came before, so inputs are read as they are.
    bool isAtStart = false;
};

/// Some expressions need statements run first: a check of an index, a draw of a random number. Those are appended to
/// the statements given. Each function throws an `Error` at the first fault.
class ExpressionLowering {
public:
    ExpressionLowering(const Lowering& lowering, Scope& scope, Statements& before)
        : lowering_(lowering), scope_(scope), before_(&before) {}

    Value valueOf(const model::Expression& expression);
    ExpressionPtr as(ValueType type, const model::Expression& expression) { return convert(valueOf(expression), type); }
    /// A transition's condition, which alone may hold edges.
    ExpressionPtr condition(const model::Expression& expression);

private:
    /// A variable that can be read, and whether it is read with the value from before the scan.
    struct Readable {
        NamePath path;
        ValueType type = ValueType::Real;
        bool isSampled = false;
    };

    Readable locate(const model::Reference& name, SourceRange range) const;
    Readable locateIn(const Variable& variable, Parts members, SourceRange range) const;
    Value read(const Readable& readable, SourceRange range) const;
    Value numberOf(const model::Expression& expression);
    Value valueIf(const ExpressionPtr& guard, const model::Expression& expression);
    Value operation(const model::Binary& node, SourceRange range);
    Value called(const model::Call& node, SourceRange range);
    Value edge(const model::Call& node, SourceRange range);
    std::optional<Value> method(const model::Call& node, SourceRange range);
    std::optional<Value> builtIn(const model::Call& node, SourceRange range);
    Value function(const model::Call& node, SourceRange range);

    const Lowering& lowering_;
    Scope& scope_;
    Statements* before_;
    bool isCondition_ = false;
};

/// The names of the functions that every chart has.
std::vector<std::string> builtInFunctions();

/// Throws an `Error` unless the call has this many arguments.
void requireArguments(const model::Call& call, std::size_t count, SourceRange range);

} // namespace weir::lowering::chart
