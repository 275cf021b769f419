#include "core/flatten/statements/when_clause.h"

#include "core/flatten/expressions/evaluate.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// Whether it is `initial()`, or has that among the terms of an `or`.
bool asksForInitial(const flat::ExpressionPool& pool, ExpressionId condition) {
    const auto terms = pool.op(condition) == Op::Or ? pool.operands(condition) : std::span<const ExpressionId>();
    return pool.op(condition) == Op::Initial ||
           std::any_of(terms.begin(), terms.end(), [&](ExpressionId term) { return asksForInitial(pool, term); });
}

Value newCondition(Translation& translation, const Environment& environment, SourceRange range) {
    const flat::VariableId id = translation.addVariable("when", {.type = flat::Type::Boolean,
                                                                 .variability = Variability::Discrete,
                                                                 .role = flat::Role::WhenCondition,
                                                                 .owner = environment.frame->instance->id,
                                                                 .range = range});
    return Value::symbolic(booleanType, translation.model.expressions.variable(id, flat::Type::Boolean),
                           Variability::Discrete);
}

} // namespace

WhenTest makeWhenTest(Translation& translation, const Environment& environment, const model::Expression& condition) {
    const Value conditions = evaluate(translation, environment, condition);
    if (conditions.type.is(TypeKind::Clock) && conditions.isLeaf()) {
        return {conditions, {}};
    }
    if (!conditions.type.is(TypeKind::Boolean) || conditions.rank() > 1) {
        fail(condition.range, "the condition of a when must be Boolean or a vector of those, but this is {}",
             describe(conditions));
    }
    Algebra& algebra = translation.algebra;
    flat::ExpressionPool& pool = translation.model.expressions;
    const auto both = [&](const Value& a, const Value& b) { return algebra.apply(Op::And, booleanType, a, b); };
    const auto either = [&](const Value& a, const Value& b) { return algebra.apply(Op::Or, booleanType, a, b); };
    const Value isInitial = Value::symbolic(booleanType, pool.make(Op::Initial), Variability::Discrete);

    WhenTest test;
    Value atStart = Value::boolean(false);
    Value rises = Value::boolean(false);
    for (const Value& each : conditions.elements()) {
        if (each.variability <= Variability::Parameter || each.isKnownLeaf()) {
            continue;
        }
        if (asksForInitial(pool, each.expression)) {
            atStart = isInitial;
        }
        if (each.expression != isInitial.expression) {
            const Value held = newCondition(translation, environment, condition.range);
            test.conditions.emplace_back(held, each);
            rises = either(rises,
                           both(held, algebra.apply(Op::Not, booleanType, algebra.apply(Op::Pre, booleanType, held))));
        }
        if (each.variability == Variability::Continuous) {
            translation.discretenessChecks.push_back(
                {each.expression, condition.range, "the condition of a when may change only at events"});
        }
    }
    test.isActive = either(atStart, both(rises, algebra.apply(Op::Not, booleanType, isInitial)));
    // It is never taken for a constant, so that what a clause assigns is discrete even if the clause can never fire.
    test.isActive.variability = Variability::Discrete;
    return test;
}

Environment withinWhen(const Environment& environment) {
    Environment inner = environment.guarded();
    inner.isInWhen = true;
    return inner;
}

} // namespace weir::flatten
