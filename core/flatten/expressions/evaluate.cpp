#include "core/flatten/expressions/evaluate.h"

#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/iteration.h"
#include "core/flatten/expressions/operators.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/expressions/subscripts.h"
#include "core/flatten/functions/calls.h"
#include "core/flatten/values/conversion.h"

namespace weir::flatten {
namespace {

using model::BinaryOperator;

class Evaluation {
public:
    Evaluation(Translation& translation, const Environment& environment, SourceRange range)
        : translation_(translation), environment_(environment), range_(range) {}

    Value operator()(const model::IntegerLiteral& node) const {
        return Value::integer(static_cast<double>(node.value));
    }
    Value operator()(const model::RealLiteral& node) const { return Value::real(node.value); }
    Value operator()(const model::BooleanLiteral& node) const { return Value::boolean(node.value); }
    Value operator()(const model::StringLiteral& node) const { return translation_.algebra.text(node.value); }
    Value operator()(const model::Reference& node) const { return evaluateReference(translation_, environment_, node); }
    Value operator()(const model::Range& node) const { return evaluateRange(translation_, environment_, node, range_); }
    Value operator()(const model::PartialApplication& node) const {
        return applyPartially(translation_, environment_, node);
    }
    Value operator()(const model::Unary& node) const { return applyUnary(site(), node.op, of(node.operand)); }

    Value operator()(const model::Binary& node) const {
        const Value left = of(node.left);
        if (node.op != BinaryOperator::And && node.op != BinaryOperator::Or) {
            return applyBinary(site(), node.op, left, of(node.right));
        }
        // The left operand often guards the right, as in `i <= n and x[i] > 0`.
        const bool isKnown = left.isKnownLeaf() && left.type.is(TypeKind::Boolean);
        const bool decides = isKnown && (left.number != 0) == (node.op == BinaryOperator::Or);
        if (decides && environment_.activation != nullptr) {
            return left;
        }
        const Environment inner = isKnown && !decides ? environment_ : environment_.guarded();
        return applyBinary(site(), node.op, left, evaluate(translation_, inner, *node.right));
    }

    Value operator()(const model::Conditional& node) const {
        const Value condition = evaluateCondition(translation_, environment_, *node.condition);
        if (condition.isKnownLeaf()) {
            return atLeast(of(condition.number != 0 ? node.then : node.otherwise), condition.variability);
        }
        const Value then = evaluate(translation_, environment_.guarded(), *node.then);
        const Value otherwise = evaluate(translation_, environment_.guarded(), *node.otherwise);
        const auto branches = unified(then, otherwise);
        if (!branches) {
            fail(range_, "the branches of this if-expression differ: {} and {}", describe(then), describe(otherwise));
        }
        return translation_.algebra.choose(condition, branches->first, branches->second);
    }

    Value operator()(const model::Call& node) const {
        CallResult result = evaluateCall(translation_, environment_, node, range_);
        if (result.outputs.empty()) {
            fail(range_, "{} gives no value", node.function.parts.back().name);
        }
        return std::move(result.outputs.front());
    }

    Value operator()(const model::ArrayConstructor& node) const {
        if (!node.iterators.empty()) {
            return comprehension(translation_, environment_, *node.elements.front(), node.iterators);
        }
        return stack({static_cast<int>(node.elements.size())}, allOf(node.elements), range_);
    }

    Value operator()(const model::Concatenation& node) const {
        std::vector<std::vector<Value>> rows;
        std::size_t rank = 2;
        for (const model::Expressions& row : node.rows) {
            for (const Value& value : rows.emplace_back(allOf(row))) {
                rank = std::max(rank, value.rank());
            }
        }
        std::vector<Value> joined;
        for (std::vector<Value>& row : rows) {
            for (Value& value : row) {
                value = promoted(value, rank);
            }
            joined.push_back(concatenate(1, row, range_));
        }
        return concatenate(0, joined, range_);
    }

    Value operator()(const model::Subscripted& node) const {
        const Value array = of(node.array);
        return subscripted(site(), array, evaluateSubscripts(site(), node.subscripts, array.shape()));
    }

    Value operator()(const model::End& /*node*/) const {
        if (environment_.end == nullptr) {
            fail(range_, "'end' has a value only within a subscript");
        }
        return *environment_.end;
    }

    Value operator()(const model::Tuple& /*node*/) const {
        fail(range_, "a list in brackets can only take the outputs of a function");
    }
    Value operator()(const model::Colon& /*node*/) const { fail(range_, "':' can only be a subscript or a dimension"); }

private:
    Site site() const { return {translation_, environment_, range_}; }
    Value of(const model::ExpressionPtr& operand) const { return evaluate(translation_, environment_, *operand); }

    std::vector<Value> allOf(const model::Expressions& operands) const {
        std::vector<Value> values;
        values.reserve(operands.size());
        for (const model::ExpressionPtr& operand : operands) {
            values.push_back(of(operand));
        }
        return values;
    }

    Translation& translation_;
    const Environment& environment_;
    SourceRange range_;
};

} // namespace

Value evaluate(Translation& translation, const Environment& environment, const model::Expression& expression) {
    Value value = std::visit(Evaluation(translation, environment, expression.range), expression.node);
    // Making a large array or string counts towards the limit too, or a short loop could take all time and memory.
    constexpr std::size_t sizePerStep = 8;
    const bool isText = value.isKnownLeaf() && value.type.is(TypeKind::String);
    const std::size_t size = isText ? translation.algebra.textOf(value).size() : value.parts().size();
    for (std::size_t work = size / sizePerStep; work > 0 && expression.as<model::Reference>() == nullptr; --work) {
        translation.step(expression.range);
    }
    return value;
}

Value evaluateScalar(Translation& translation, const Environment& environment, const model::Expression& expression,
                     Type type, std::string_view what) {
    const Value value = evaluate(translation, environment, expression);
    if (!value.isLeaf() || !converts(value.type, type)) {
        fail(expression.range, "{} must be {}, but this is {}", what, describe(type), describe(value));
    }
    return converted(value, type);
}

Value evaluateCondition(Translation& translation, const Environment& environment, const model::Expression& expression) {
    return foldParameters(translation,
                          evaluateScalar(translation, environment, expression, booleanType, "a condition"));
}

} // namespace weir::flatten
