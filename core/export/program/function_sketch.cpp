#include "core/export/program/function_sketch.h"

#include <algorithm>

namespace weir::exports {

Quantity Quantity::of(flat::Op op, std::initializer_list<Quantity> operands) {
    flat::ExpressionPool& pool =
        *std::ranges::find_if(operands, [](const Quantity& each) { return each.pool_ != nullptr; })->pool_;
    std::vector<flat::ExpressionId> ids(operands.size());
    std::ranges::transform(operands, ids.begin(), [&](const Quantity& each) { return each.in(pool); });
    return {pool, pool.make(op, ids)};
}

Quantity FunctionSketch::input() {
    function_.inputs.emplace_back(function_.locals.size());
    return local();
}

Quantity FunctionSketch::output() {
    function_.outputs.emplace_back(function_.locals.size());
    return local();
}

Quantity FunctionSketch::local() {
    return {model_.expressions, model_.expressions.local(function_.locals.add(flat::Type::Real), flat::Type::Real)};
}

Quantity FunctionSketch::let(Quantity value) {
    const Quantity named = local();
    add(assign(named, value));
    return named;
}

flat::Statement FunctionSketch::assign(Quantity target, Quantity value) {
    flat::Assign assignment;
    assignment.targets = {target.in(model_.expressions)};
    assignment.values = {value.in(model_.expressions)};
    return {std::move(assignment)};
}

flat::Statement FunctionSketch::branch(Quantity condition, flat::Statements then, flat::Statements otherwise) {
    return {flat::Branch{condition.in(model_.expressions), std::move(then), std::move(otherwise)}};
}

flat::Statement FunctionSketch::loop(Quantity condition, flat::Statements body) {
    return {flat::Loop{condition.in(model_.expressions), std::move(body)}};
}

flat::Statement FunctionSketch::require(Quantity condition, Quantity message) {
    return {flat::Assert{condition.in(model_.expressions), message.in(model_.expressions)}};
}

} // namespace weir::exports
