// Operations on leaves. Known operands give a known result without touching the expression pool.
#pragma once

#include "core/flatten/values/value.h"
#include "core/natives/natives.h"

namespace weir::flatten {

using flat::Op;

class Algebra {
public:
    explicit Algebra(flat::ExpressionPool& pool) : pool_(pool) {}

    ExpressionId expressionOf(const Value& leaf);
    /// Those of all its leaves, in order.
    std::vector<ExpressionId> expressionsOf(const Value& value);
    /// Known if the expression is a literal.
    Value leafOf(ExpressionId expression, Type type, Variability variability);

    Value text(std::string_view text) { return Value::known(stringType, natives_.handleOf(text)); }
    const std::string& textOf(const Value& knownLeaf) const { return natives_.text(knownLeaf.number); }
    natives::Context& natives() { return natives_; }

    /// An operation outside its domain stays symbolic, so that it fails only if a run reaches it.
    Value apply(Op op, Type type, const Value& operand);
    Value apply(Op op, Type type, const Value& left, const Value& right);
    /// Leaf by leaf between two values of the same structure.
    Value choose(const Value& condition, const Value& then, const Value& otherwise);
    /// Leaf by leaf among values of the same structure, by an index from 1 that only a run knows.
    Value select(const Value& index, std::span<const Value> choices);

    /// How many symbolic operations have been made so far.
    std::size_t operationCount() const { return operationCount_; }

private:
    Value make(Op op, Type type, std::span<const Value> operands);
    std::optional<Value> applyToTexts(Op op, const Value& left, const Value& right);

    flat::ExpressionPool& pool_;
    natives::Context natives_;
    std::size_t operationCount_ = 0;
};

} // namespace weir::flatten
