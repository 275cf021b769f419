#include "core/lowering/chart/exclusion.h"

#include "core/lowering/chart/name_lookup.h"
#include "core/model/expression_text.h"

#include <algorithm>
#include <cmath>

namespace weir::lowering::chart {
namespace {

using model::BinaryOperator;

constexpr int mostTrials = 2000;

/// Something whose value a condition tests, and the values that are worth trying for it.
struct Quantity {
    ValueType type = ValueType::Real;
    std::vector<double> thresholds;
    std::optional<double> value;

    std::vector<double> candidates() const {
        if (type == ValueType::Boolean) {
            return {0, 1};
        }
        std::vector<double> values;
        for (const double threshold : thresholds) {
            const bool isWhole = type == ValueType::Integer;
            values.insert(values.end(), {isWhole ? std::ceil(threshold) - 1 : std::nextafter(threshold, -HUGE_VAL),
                                         isWhole ? std::floor(threshold) : threshold,
                                         isWhole ? std::floor(threshold) + 1 : std::nextafter(threshold, HUGE_VAL)});
        }
        return values;
    }
};

/// A junction of its operands, or a comparison of `sign * quantity` with `sign * threshold`.
struct Formula {
    BinaryOperator op = BinaryOperator::And;
    bool isNegated = false;
    std::vector<Formula> operands;
    const Quantity* quantity = nullptr;
    double threshold = 0;
    double sign = 1;
};

Formula negated(Formula formula) {
    formula.isNegated = !formula.isNegated;
    return formula;
}

Formula junction(BinaryOperator op, Formula left, Formula right) {
    Formula formula{.op = op};
    formula.operands.push_back(std::move(left));
    formula.operands.push_back(std::move(right));
    return formula;
}

bool compares(BinaryOperator op, double left, double right) {
    const std::array outcomes{(left < right), left <= right, (left > right),
                              left >= right,  left == right, left != right};
    return outcomes[static_cast<std::size_t>(op) - static_cast<std::size_t>(BinaryOperator::Less)];
}

/// Nothing while it depends on a quantity that has no value yet.
std::optional<bool> truthOf(const Formula& formula) {
    if (formula.quantity != nullptr) {
        const std::optional<double> value = formula.quantity->value;
        return value ? std::optional(compares(formula.op, formula.sign * *value, formula.sign * formula.threshold) !=
                                     formula.isNegated)
                     : std::nullopt;
    }
    const bool decisive = formula.op == BinaryOperator::Or;
    bool isKnown = true;
    for (const Formula& operand : formula.operands) {
        const std::optional<bool> truth = truthOf(operand);
        if (truth == decisive) {
            return decisive != formula.isNegated;
        }
        isKnown &= truth.has_value();
    }
    return isKnown ? std::optional(decisive == formula.isNegated) : std::nullopt;
}

class Search {
public:
    explicit Search(Scope& scope) : scope_(scope) {}

    bool canHold(const model::Expression& first, const model::Expression& second) {
        const Formula both = junction(BinaryOperator::And, formulaOf(first), formulaOf(second));
        return quantities_.size() < mostTrials && satisfy(both, quantities_.begin());
    }

private:
    using Quantities = std::map<std::string, Quantity>;

    bool satisfy(const Formula& formula, Quantities::iterator next) {
        if (const std::optional<bool> truth = truthOf(formula); truth || ++trials_ > mostTrials) {
            return truth.value_or(false);
        }
        for (const double value : next->second.candidates()) {
            next->second.value = value;
            if (satisfy(formula, std::next(next))) {
                return true;
            }
        }
        next->second.value.reset();
        return false;
    }

    const Variable* variableOf(const model::Expression& expression) const {
        const auto* const name = expression.as<model::Reference>();
        const std::optional<Found> found = name != nullptr ? find(scope_, name->parts) : std::nullopt;
        const auto* const variable = found && found->rest.empty() ? std::get_if<Variable*>(&found->symbol) : nullptr;
        return variable != nullptr ? *variable : nullptr;
    }

    std::optional<double> constantOf(const model::Expression& expression) {
        if (const auto* const text = expression.as<model::StringLiteral>()) {
            return texts_.emplace(text->value, texts_.size()).first->second;
        }
        const Variable* const variable = variableOf(expression);
        const bool isFixed = variable != nullptr && variable->source == Source::Fixed;
        const model::Expression& value =
            isFixed && variable->declaration->modifier.value ? *variable->declaration->modifier.value : expression;
        const auto* const flag = value.as<model::BooleanLiteral>();
        return flag != nullptr ? flag->value : model::literalNumber(value);
    }

    ValueType typeOf(const model::Expression& expression) const {
        if (const Variable* const variable = variableOf(expression)) {
            return variable->type.value_or(ValueType::Real);
        }
        const auto* const call = expression.as<model::Call>();
        const auto* const name = call != nullptr ? &call->function : expression.as<model::Reference>();
        const Name last = name != nullptr && name->parts.size() > 1 ? name->parts.back().name : Name();
        return last == "x" ? ValueType::Boolean : last == "t" || last == "size" ? ValueType::Integer : ValueType::Real;
    }

    Formula test(const std::string& what, ValueType type, BinaryOperator op, double threshold, double sign = 1) {
        Quantity& quantity = quantities_.try_emplace(what, Quantity{type}).first->second;
        quantity.thresholds.push_back(threshold);
        return {.op = op, .quantity = &quantity, .threshold = threshold, .sign = sign};
    }

    Formula comparison(const model::Binary& node) {
        const std::optional<double> left = constantOf(*node.left);
        const std::optional<double> right = constantOf(*node.right);
        if (left && right) {
            return {.isNegated = !compares(node.op, *left, *right)};
        }
        if (left || right) {
            const model::Expression& tested = right ? *node.left : *node.right;
            return test(textOf(tested), typeOf(tested), node.op, right ? *right : *left, right ? 1 : -1);
        }
        const std::string first = textOf(*node.left);
        const std::string second = textOf(*node.right);
        return test(std::min(first, second) + " less " + std::max(first, second), ValueType::Real, node.op, 0,
                    first < second ? 1 : -1);
    }

    Formula formulaOf(const model::Expression& expression) {
        if (const std::optional<double> value = constantOf(expression)) {
            return {.isNegated = std::trunc(*value) != 1};
        }
        if (const auto* const node = expression.as<model::Unary>(); node && node->op == model::UnaryOperator::Not) {
            return negated(formulaOf(*node->operand));
        }
        if (const auto* const node = expression.as<model::Binary>(); node && node->op >= BinaryOperator::Less) {
            return node->op >= BinaryOperator::And ? junction(node->op, formulaOf(*node->left), formulaOf(*node->right))
                                                   : comparison(*node);
        }
        const auto* const call = expression.as<model::Call>();
        const Name function = call != nullptr ? call->function.parts.back().name : Name();
        if (function == model::chart_operator::risingEdge || function == model::chart_operator::fallingEdge) {
            const model::Expression& watched = *call->arguments.front();
            const Formula now = formulaOf(watched);
            const Formula before = test(textOf(watched) + " before", ValueType::Boolean, BinaryOperator::Equal, 1);
            return function == model::chart_operator::risingEdge ? junction(BinaryOperator::And, now, negated(before))
                                                                 : junction(BinaryOperator::And, negated(now), before);
        }
        return test(textOf(expression), typeOf(expression), BinaryOperator::Equal, 1);
    }

    Scope& scope_;
    Quantities quantities_;
    std::map<std::string, double> texts_; ///< A number for each string that is compared with.
    int trials_ = 0;
};

} // namespace

bool canHoldTogether(Scope& scope, const model::Expression& first, const model::Expression& second) {
    return Search(scope).canHold(first, second);
}

} // namespace weir::lowering::chart
