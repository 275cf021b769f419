// Visiting and rewriting expressions and statements. An expression that is shared is handled once.
#pragma once

#include "core/flat/statement.h"

#include <functional>
#include <utility>

namespace weir::flat {

/// The operands that a value depends on: all but the derivative in a WithDerivative.
inline std::span<const ExpressionId> valueOperands(const ExpressionPool& pool, ExpressionId id) {
    return pool.op(id) == Op::WithDerivative ? pool.operands(id).first(1) : pool.operands(id);
}

/// Whether the operand in this position is evaluated only on some condition.
inline bool isLazyOperand(Op op, std::size_t position) {
    return position > 0 && (op == Op::If || op == Op::Select || op == Op::And || op == Op::Or);
}

/// A value for some expressions of a pool. It is as large as the pool, and emptied in constant time: keep one
/// for a whole pass.
template <typename Value>
class ExpressionMap {
public:
    const Value* find(ExpressionId id) const {
        return id.value() < entries_.size() && entries_[id.value()].age == age_ ? &entries_[id.value()].value : nullptr;
    }
    Value set(ExpressionId id, Value value) {
        if (id.value() >= entries_.size()) {
            constexpr std::size_t stride = 1024;
            entries_.resize(id.value() + stride);
        }
        entries_[id.value()] = {value, age_};
        return value;
    }
    void clear() { ++age_; }

private:
    struct Entry {
        Value value{};
        std::uint32_t age = 0;
    };
    std::vector<Entry> entries_;
    std::uint32_t age_ = 1;
};

/// Visits expressions from the root down, each once until it is told to forget them.
class Walker {
public:
    explicit Walker(const ExpressionPool& pool) : pool_(pool) {}

    /// `visit` returns whether to go on into the expression's value operands.
    template <typename Visit>
    void walk(ExpressionId root, const Visit& visit) {
        if (root.value() >= ages_.size()) {
            ages_.resize(pool_.size());
        }
        if (std::exchange(ages_[root], age_) != age_ && visit(root)) {
            for (const ExpressionId operand : valueOperands(pool_, root)) {
                walk(operand, visit);
            }
        }
    }
    void forget() { ++age_; }

private:
    const ExpressionPool& pool_;
    IndexedVector<ExpressionId, std::uint32_t> ages_; ///< Of the last visit.
    std::uint32_t age_ = 1;
};

/// Substitutes within expressions, and remembers each result until it is told to forget them.
class Rewriter {
public:
    /// Gives what replaces an expression, or none to have it remade from its rewritten operands.
    using Rule = std::function<ExpressionId(ExpressionId, Rewriter&)>;

    Rewriter(ExpressionPool& pool, Rule rule) : pool_(pool), rule_(std::move(rule)) {}

    ExpressionId operator()(ExpressionId id) {
        const ExpressionId* known = results_.find(id);
        return known != nullptr ? *known : rewrite(id);
    }
    /// The same operation on rewritten operands. Those that a constant condition rules out are not visited.
    ExpressionId remake(ExpressionId id);
    void forget() { results_.clear(); }

private:
    ExpressionId rewrite(ExpressionId id);

    ExpressionPool& pool_;
    Rule rule_;
    ExpressionMap<ExpressionId> results_;
};

/// Every statement at every depth, outer before inner.
void forEachStatement(const Statements& statements, const std::function<void(const Statement&)>& visit);

/// The expressions that one statement evaluates, without those of the statements within it.
void forEachOperand(const ExpressionPool& pool, const Statement& statement,
                    const std::function<void(ExpressionId)>& visit);

/// The Variables or Locals that the target of an assignment may stand for.
void forEachPlace(const ExpressionPool& pool, ExpressionId target, const std::function<void(ExpressionId)>& visit);

using Substitution = std::function<ExpressionId(ExpressionId)>;

/// Replaces the expressions that one statement evaluates, without those of the statements within it.
void rewriteOperands(ExpressionPool& pool, Statement& statement, const Substitution& substitute);

/// Replaces every expression that is evaluated, and drops what a constant condition rules out.
Statements rewritten(ExpressionPool& pool, const Statements& statements, const Substitution& substitute);

} // namespace weir::flat
