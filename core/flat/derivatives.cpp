#include "core/flat/derivatives.h"

#include "core/flat/function_derivative.h"

#include <algorithm>
#include <numbers>

namespace weir::flat {
namespace {

/// Lets the rules below be written as formulas.
struct Formula {
    ExpressionPool& pool;
    ExpressionId id;

    Formula with(Op op) const { return {pool, pool.make(op, {id})}; }
    Formula with(Op op, const Formula& other) const { return {pool, pool.make(op, {id, other.id})}; }
    Formula operator-() const { return with(Op::Negate); }
    Formula operator+(const Formula& other) const { return with(Op::Add, other); }
    Formula operator-(const Formula& other) const { return with(Op::Subtract, other); }
    Formula operator*(const Formula& other) const { return with(Op::Multiply, other); }
    Formula operator/(const Formula& other) const { return with(Op::Divide, other); }
    Formula choose(const Formula& then, const Formula& otherwise) const {
        return {pool, pool.make(Op::If, {id, then.id, otherwise.id})};
    }
};

/// The derivative of y = op(a, b), where b is a again if there is one operand.
Formula elementaryRule(const Formula& y, const Formula& a, const Formula& b, const Formula& da, const Formula& db) {
    const auto number = [&](double value) { return Formula{y.pool, y.pool.number(value)}; };
    const Formula one = number(1);
    switch (y.pool.op(y.id)) {
    case Op::Negate: return -da;
    case Op::Add: return da + db;
    case Op::Subtract: return da - db;
    case Op::Multiply: return da * b + a * db;
    case Op::Divide: return (da - y * db) / b;
    case Op::Power: return b * a.with(Op::Power, b - one) * da + y * a.with(Op::Log) * db;
    case Op::Abs: return a.with(Op::GreaterEqual, number(0)).choose(da, -da);
    case Op::Sqrt: return da / (number(2) * y);
    case Op::Sin: return a.with(Op::Cos) * da;
    case Op::Cos: return -(a.with(Op::Sin) * da);
    case Op::Tan: return (one + y * y) * da;
    case Op::Asin: return da / (one - a * a).with(Op::Sqrt);
    case Op::Acos: return -(da / (one - a * a).with(Op::Sqrt));
    case Op::Atan: return da / (one + a * a);
    case Op::Atan2: return (b * da - a * db) / (a * a + b * b);
    case Op::Sinh: return a.with(Op::Cosh) * da;
    case Op::Cosh: return a.with(Op::Sinh) * da;
    case Op::Tanh: return (one - y * y) * da;
    case Op::Exp: return y * da;
    case Op::Log: return da / a;
    case Op::Log10: return da / (number(std::numbers::ln10) * a);
    case Op::Min: return a.with(Op::Less, b).choose(da, db);
    case Op::Max: return a.with(Op::Greater, b).choose(da, db);
    case Op::Homotopy: return da.with(Op::Homotopy, db);
    case Op::Attempt: return da.with(Op::Attempt);
    case Op::WithDerivative: return da;
    default: throw NotDifferentiable{"a delay"};
    }
}

class Gradients {
public:
    Gradients(ChainRule& rule, const std::function<bool(ExpressionId)>& isWanted)
        : rule_(rule), pool_(rule.model().expressions), isWanted_(isWanted) {}

    std::vector<Partial> of(ExpressionId id) {
        const Stretch gradient = stretchOf(id);
        return {partials_.begin() + gradient.first, partials_.begin() + gradient.end};
    }

private:
    /// Of `partials_`, in the order of the leaves.
    struct Stretch {
        std::ptrdiff_t first = 0;
        std::ptrdiff_t end = 0;
    };

    struct Tangent {
        ExpressionId leaf;
        std::size_t input = 0;
        ExpressionId value;
    };

    Stretch stretchOf(ExpressionId id) {
        if (pool_.operands(id).empty() && isWanted_(id)) {
            partials_.push_back({id, pool_.number(1)});
            return {std::ssize(partials_) - 1, std::ssize(partials_)};
        }
        if (!rule_.applies(id)) {
            return {};
        }
        if (const auto known = gradients_.find(id); known != gradients_.end()) {
            return known->second;
        }
        const Stretch gradient = combine(id);
        gradients_.emplace(id, gradient);
        return gradient;
    }

    Stretch combine(ExpressionId id) {
        const std::span<const ExpressionId> inputs = rule_.inputs(id);
        const std::ptrdiff_t base = std::ssize(pending_);
        for (std::size_t input = 0; input < inputs.size(); ++input) {
            const Stretch gradient = stretchOf(inputs[input]);
            for (std::ptrdiff_t index = gradient.first; index < gradient.end; ++index) {
                pending_.push_back({partials_[index].leaf, input, partials_[index].value});
            }
        }
        std::sort(pending_.begin() + base, pending_.end(),
                  [](const Tangent& a, const Tangent& b) { return a.leaf < b.leaf; });
        const std::ptrdiff_t first = std::ssize(partials_);
        for (auto next = pending_.begin() + base; next != pending_.end();) {
            const ExpressionId leaf = next->leaf;
            tangents_.assign(inputs.size(), zero_);
            for (; next != pending_.end() && next->leaf == leaf; ++next) {
                tangents_[next->input] = next->value;
            }
            const ExpressionId value = rule_.apply(id, tangents_, Respect::Variable);
            if (pool_.numberOf(value) != 0.0) {
                partials_.push_back({leaf, value});
            }
        }
        pending_.resize(base);
        return {first, std::ssize(partials_)};
    }

    ChainRule& rule_;
    ExpressionPool& pool_;
    const std::function<bool(ExpressionId)>& isWanted_;
    ExpressionId zero_ = pool_.number(0);
    std::unordered_map<ExpressionId, Stretch> gradients_;
    std::vector<Partial> partials_;
    std::vector<Tangent> pending_; ///< A stack, with the tangents of the inputs of each expression in hand.
    std::vector<ExpressionId> tangents_;
};

} // namespace

bool ChainRule::applies(ExpressionId id) const {
    const ExpressionPool& pool = model_.expressions;
    return pool.type(id) == Type::Real && !pool.operands(id).empty() && pool.op(id) != Op::Pre;
}

std::span<const ExpressionId> ChainRule::inputs(ExpressionId id) const {
    const ExpressionPool& pool = model_.expressions;
    return valueOperands(pool, pool.op(id) == Op::Result ? pool.operand(id, 0) : id);
}

ExpressionId ChainRule::apply(ExpressionId id, std::span<const ExpressionId> tangents, Respect respect) {
    ExpressionPool& pool = model_.expressions;
    const Op op = pool.op(id);
    if (op != Op::Delay &&
        std::all_of(tangents.begin(), tangents.end(), [&](ExpressionId each) { return pool.numberOf(each) == 0.0; })) {
        return pool.number(0);
    }
    if (op == Op::Result) {
        return applyToCall(id, tangents, respect);
    }
    const std::span<const ExpressionId> operands = inputs(id);
    if (op == Op::If || op == Op::Select) {
        std::vector<ExpressionId> choices(tangents.begin(), tangents.end());
        choices[0] = operands[0];
        return pool.make(op, choices);
    }
    return elementaryRule({pool, id}, {pool, operands.front()}, {pool, operands.back()}, {pool, tangents.front()},
                          {pool, tangents.back()})
        .id;
}

ExpressionId ChainRule::applyToCall(ExpressionId result, std::span<const ExpressionId> tangents, Respect respect) {
    ExpressionPool& pool = model_.expressions;
    const ExpressionId call = pool.operand(result, 0);
    std::vector<ExpressionId> arguments(pool.operands(call).begin(), pool.operands(call).end());
    std::vector<bool> isActive;
    for (const ExpressionId tangent : tangents) {
        isActive.push_back(pool.numberOf(tangent) != 0.0);
        if (isActive.back()) {
            arguments.push_back(tangent);
        }
    }
    const auto [entry, isNew] = functions_.try_emplace({pool.functionOf(call), respect, isActive});
    if (isNew) {
        // The index is given out first, for a function that calls itself.
        const FunctionId id = model_.functions.add({});
        entry->second = id;
        try {
            Function derivative = derivativeOfFunction(*this, pool.functionOf(call), isActive, respect);
            model_.functions[id] = std::move(derivative);
        } catch (const NotDifferentiable& failure) {
            // Others that were made meanwhile may call this one.
            for (auto& other : functions_) {
                const auto* made = std::get_if<FunctionId>(&other.second);
                if (made != nullptr && *made >= id) {
                    other.second = failure;
                }
            }
        }
    }
    if (const auto* failure = std::get_if<NotDifferentiable>(&entry->second)) {
        throw NotDifferentiable(*failure);
    }
    return pool.result(pool.call(std::get<FunctionId>(entry->second), arguments), pool.outputOf(result), Type::Real);
}

Tangents::Tangents(ChainRule& rule, Respect respect, Substitution ofLeaf)
    : rule_(rule), pool_(rule.model().expressions), respect_(respect), ofLeaf_(std::move(ofLeaf)),
      expand_(pool_, [this](ExpressionId id, Rewriter& rewrite) {
          if (pool_.op(id) == Op::WithDerivative) {
              return pool_.remake(id, std::array{rewrite(pool_.operand(id, 0)), pool_.operand(id, 1)});
          }
          return pool_.op(id) == Op::Der ? of(rewrite(pool_.operand(id, 0))) : ExpressionId();
      }) {}

ExpressionId Tangents::expand(ExpressionId id) {
    return expand_(id);
}

ExpressionId Tangents::of(ExpressionId id) {
    const Op op = pool_.op(id);
    if (pool_.type(id) == Type::Real && (op == Op::Variable || op == Op::Local || op == Op::Time)) {
        return ofLeaf_(id);
    }
    if (!rule_.applies(id)) {
        return pool_.number(0);
    }
    if (const auto known = tangents_.find(id); known != tangents_.end()) {
        return known->second;
    }
    ExpressionId tangent;
    if (op == Op::WithDerivative && respect_ == Respect::Time) {
        tangent = expand(pool_.operand(id, 1));
    } else {
        std::vector<ExpressionId> tangents;
        for (const ExpressionId input : rule_.inputs(id)) {
            tangents.push_back(of(input));
        }
        tangent = rule_.apply(id, tangents, respect_);
    }
    return tangents_[id] = tangent;
}

std::vector<Partial> gradientOf(ChainRule& rule, ExpressionId id, const std::function<bool(ExpressionId)>& isWanted) {
    return Gradients(rule, isWanted).of(id);
}

} // namespace weir::flat
