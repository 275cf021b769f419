#include "core/study/running_chart.h"

#include "core/base/overloaded.h"
#include "core/flat/expression.h"
#include "core/lowering/chart/expressions.h"
#include "core/lowering/chart/lower_chart.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace weir::study {
namespace {

namespace chart = lowering::chart;
using flat::Op;
using model::BinaryOperator;
using Result = std::optional<LiveValue>;

constexpr auto operators =
    std::to_array<std::pair<BinaryOperator, Op>>({{BinaryOperator::Add, Op::Add},
                                                  {BinaryOperator::Subtract, Op::Subtract},
                                                  {BinaryOperator::Multiply, Op::Multiply},
                                                  {BinaryOperator::Divide, Op::Divide},
                                                  {BinaryOperator::Power, Op::Power},
                                                  {BinaryOperator::Less, Op::Less},
                                                  {BinaryOperator::LessEqual, Op::LessEqual},
                                                  {BinaryOperator::Greater, Op::Greater},
                                                  {BinaryOperator::GreaterEqual, Op::GreaterEqual},
                                                  {BinaryOperator::Equal, Op::Equal},
                                                  {BinaryOperator::NotEqual, Op::NotEqual}});

constexpr auto functions = std::to_array<std::pair<std::string_view, Op>>(
    {{"abs", Op::Abs},     {"sign", Op::Sign},   {"sqrt", Op::Sqrt},     {"sin", Op::Sin},   {"cos", Op::Cos},
     {"tan", Op::Tan},     {"asin", Op::Asin},   {"acos", Op::Acos},     {"atan", Op::Atan}, {"atan2", Op::Atan2},
     {"sinh", Op::Sinh},   {"cosh", Op::Cosh},   {"tanh", Op::Tanh},     {"exp", Op::Exp},   {"log", Op::Log},
     {"log10", Op::Log10}, {"floor", Op::Floor}, {"integer", Op::Floor}, {"ceil", Op::Ceil}, {"min", Op::Min},
     {"max", Op::Max}});

Result finite(std::optional<double> value) {
    return value && std::isfinite(*value) ? Result(*value) : std::nullopt;
}

template <typename Table, typename Key>
Result applied(const Table& table, const Key& key, double first, double second) {
    const auto entry = std::ranges::find_if(table, [&](const auto& each) { return each.first == key; });
    return entry != table.end() ? finite(flat::applyOperation(entry->second, first, second)) : std::nullopt;
}

/// Computes a lowered condition from results. What is unknown spoils only what depends on it.
class Evaluation {
public:
    Evaluation(const RunningChart& chart, const ValueSource& values) : chart_(chart), values_(values) {}

    std::optional<double> numberOf(const model::Expression& expression) {
        const Result value = valueOf(expression);
        return value && value->index() == 0 ? std::optional(std::get<double>(*value)) : std::nullopt;
    }

private:
    Result valueOf(const model::Expression& expression) {
        return std::visit(
            Overloaded{
                [](const model::IntegerLiteral& node) -> Result { return static_cast<double>(node.value); },
                [](const model::RealLiteral& node) -> Result { return node.value; },
                [](const model::BooleanLiteral& node) -> Result { return node.value ? 1.0 : 0.0; },
                [](const model::StringLiteral& node) -> Result { return node.value; },
                [this](const auto& node) { return of(node); },
            },
            expression.node);
    }

    template <typename Node>
    static Result of(const Node& /*node*/) {
        return std::nullopt;
    }

    Result of(const model::Reference& node) {
        std::string name;
        for (const model::ReferencePart& part : node.parts) {
            name += (name.empty() ? "" : ".") + part.name.text();
            for (const model::ExpressionPtr& subscript : part.subscripts) {
                name += fmt::format("[{}]", numberOf(*subscript).value_or(0));
            }
        }
        if (counter_ && counter_->first == name) {
            return counter_->second;
        }
        const Result own = values_(chart_.resultName(name));
        return !own && name == "time" ? values_(name) : own;
    }

    Result of(const model::Unary& node) {
        const std::optional<double> operand = numberOf(*node.operand);
        if (!operand) {
            return std::nullopt;
        }
        return node.op == model::UnaryOperator::Not      ? 1 - *operand
               : node.op == model::UnaryOperator::Negate ? -*operand
                                                         : *operand;
    }

    Result of(const model::Conditional& node) {
        const std::optional<double> condition = numberOf(*node.condition);
        return condition ? valueOf(*condition != 0 ? *node.then : *node.otherwise) : std::nullopt;
    }

    Result of(const model::Binary& node) {
        const Result left = valueOf(*node.left);
        const Result right = valueOf(*node.right);
        if (node.op == BinaryOperator::And || node.op == BinaryOperator::Or) {
            const Result decisive = node.op == BinaryOperator::Or ? 1.0 : 0.0;
            return left == decisive || right == decisive ? decisive : left ? right : std::nullopt;
        }
        if (!left || !right || left->index() != right->index()) {
            return std::nullopt;
        }
        if (const auto* const text = std::get_if<std::string>(&*left)) {
            const auto& other = std::get<std::string>(*right);
            return node.op == BinaryOperator::Add ? *text + other
                                                  : applied(operators, node.op, text->compare(other), 0);
        }
        return applied(operators, node.op, std::get<double>(*left), std::get<double>(*right));
    }

    Result of(const model::Call& node) {
        const Name name = node.function.parts.back().name;
        if (!node.iterators.empty()) {
            return least(*node.arguments.front(), node.iterators.front());
        }
        if (node.function.parts.size() > 1 || node.arguments.empty()) {
            return std::nullopt;
        }
        const std::optional<double> first = numberOf(*node.arguments.front());
        const std::optional<double> second = node.arguments.size() > 1 ? numberOf(*node.arguments[1]) : first;
        if (!first || !second) {
            return std::nullopt;
        }
        const double quotient = *first / *second;
        return name == "div"   ? finite(std::trunc(quotient))
               : name == "rem" ? finite(*first - std::trunc(quotient) * *second)
               : name == "mod" ? finite(*first - std::floor(quotient) * *second)
                               : applied(functions, name.text(), *first, *second);
    }

    /// The one reduction that a lowering makes, to search a list.
    Result least(const model::Expression& term, const model::Iterator& iterator) {
        const auto count = static_cast<int>(numberOf(*iterator.values->as<model::Range>()->last).value_or(0));
        const auto outer = counter_;
        std::optional<double> lowest = HUGE_VAL;
        for (int slot = 1; slot <= count && lowest; ++slot) {
            counter_ = {iterator.name, slot};
            const std::optional<double> value = numberOf(term);
            lowest = value ? std::optional(std::min(*lowest, *value)) : std::nullopt;
        }
        counter_ = outer;
        return finite(lowest);
    }

    const RunningChart& chart_;
    const ValueSource& values_;
    std::optional<std::pair<Name, double>> counter_;
};

std::string callOf(const chart::Scope* scope) {
    while (scope != nullptr && scope->procedure == nullptr) {
        scope = scope->enclosing;
    }
    return scope != nullptr ? dotted(scope->path) : std::string();
}

} // namespace

RunningChart::RunningChart(model::SnapshotPtr snapshot, const model::ClassEntry& entry, std::string path)
    : snapshot_(std::move(snapshot)), entry_(entry), author_(&lowering::sequenceHolder(*snapshot_, entry)),
      path_(std::move(path)) {
    Diagnostics ignored;
    chart::UnfoldedChart unfolded = chart::unfold(*snapshot_, *author_, ignored);
    chart::Bookkeeping book(unfolded.scopes.front(), 1);
    const chart::Lowering lowering{unfolded, book, ignored, true};
    for (chart::Scope& scope : unfolded.scopes) {
        Level& level = levels_[dotted(containerOf(scope))].emplace_back();
        level.path = scope.path.empty() ? path_ : resultName(dotted(scope.path));
        level.call = callOf(&scope);
        for (const auto& [name, symbol] : scope.symbols) {
            if (const auto* const variable = std::get_if<chart::Variable*>(&symbol)) {
                level.results[name] = resultName(dotted((*variable)->path));
            } else if (const auto* const step = std::get_if<chart::Step*>(&symbol)) {
                level.results[name] = resultName(dotted((*step)->path));
            }
        }
        std::ranges::transform(scope.steps, std::back_inserter(level.steps),
                               [](const chart::Step* step) { return step->definition->name; });
        for (const chart::Transition& transition : scope.transitions) {
            chart::attempt(ignored, [&] {
                chart::Statements before;
                const model::ExpressionPtr condition =
                    chart::ExpressionLowering(lowering, scope, before).condition(*transition.definition->condition);
                level.conditions[transition.definition->conditionText] = condition;
            });
        }
    }
}

std::optional<bool> RunningChart::holds(const model::Expression& condition, const ValueSource& values) const {
    const std::optional<double> value = Evaluation(*this, values).numberOf(condition);
    return value ? std::optional(*value != 0) : std::nullopt;
}

} // namespace weir::study
