#include "core/flat/traversal.h"

#include "core/base/overloaded.h"

namespace weir::flat {
namespace {

void forEachIndex(const ExpressionPool& pool, ExpressionId target, const std::function<void(ExpressionId)>& visit) {
    if (pool.op(target) == Op::Select) {
        visit(pool.operand(target, 0));
        for (const ExpressionId choice : pool.operands(target).subspan(1)) {
            forEachIndex(pool, choice, visit);
        }
    }
}

ExpressionId withRewrittenIndices(ExpressionPool& pool, ExpressionId target, const Substitution& substitute) {
    if (pool.op(target) != Op::Select) {
        return target;
    }
    std::vector<ExpressionId> operands{substitute(pool.operand(target, 0))};
    for (const ExpressionId choice : pool.operands(target).subspan(1)) {
        operands.push_back(withRewrittenIndices(pool, choice, substitute));
    }
    return pool.remake(target, operands);
}

void rewriteInto(Statements& result, ExpressionPool& pool, const Statements& statements,
                 const Substitution& substitute) {
    for (const Statement& statement : statements) {
        if (const auto* branch = std::get_if<Branch>(&statement.node)) {
            const ExpressionId condition = substitute(branch->condition);
            if (const auto value = pool.numberOf(condition)) {
                rewriteInto(result, pool, *value != 0 ? branch->then : branch->otherwise, substitute);
            } else {
                result.push_back({Branch{condition, rewritten(pool, branch->then, substitute),
                                         rewritten(pool, branch->otherwise, substitute)},
                                  statement.range});
            }
        } else if (const auto* loop = std::get_if<Loop>(&statement.node)) {
            result.push_back(
                {Loop{substitute(loop->condition), rewritten(pool, loop->body, substitute)}, statement.range});
        } else {
            Statement simple = statement;
            rewriteOperands(pool, simple, substitute);
            const auto* check = std::get_if<Assert>(&simple.node);
            if (check == nullptr || pool.numberOf(check->condition) != 1.0) {
                result.push_back(std::move(simple));
            }
        }
    }
}

} // namespace

ExpressionId Rewriter::rewrite(ExpressionId id) {
    const ExpressionId replacement = rule_(id, *this);
    return results_.set(id, replacement ? replacement : remake(id));
}

ExpressionId Rewriter::remake(ExpressionId id) {
    const std::span<const ExpressionId> original = pool_.operands(id);
    if (original.empty()) {
        return id;
    }
    const Op op = pool_.op(id);
    const ExpressionId front = (*this)(original.front());
    if (const auto first = pool_.numberOf(front)) {
        if (op == Op::If) {
            return (*this)(original[*first != 0 ? 1 : 2]);
        }
        if ((op == Op::And && *first == 0) || (op == Op::Or && *first != 0)) {
            return pool_.boolean(op == Op::Or);
        }
    }
    if (original.size() <= 2) {
        const std::array few{front, (*this)(original.back())};
        return pool_.remake(id, std::span(few).first(original.size()));
    }
    std::vector<ExpressionId> operands;
    operands.reserve(original.size());
    for (const ExpressionId operand : original) {
        operands.push_back((*this)(operand));
    }
    return pool_.remake(id, operands);
}

void forEachStatement(const Statements& statements, const std::function<void(const Statement&)>& visit) {
    for (const Statement& statement : statements) {
        visit(statement);
        if (const auto* branch = std::get_if<Branch>(&statement.node)) {
            forEachStatement(branch->then, visit);
            forEachStatement(branch->otherwise, visit);
        } else if (const auto* loop = std::get_if<Loop>(&statement.node)) {
            forEachStatement(loop->body, visit);
        }
    }
}

void forEachOperand(const ExpressionPool& pool, const Statement& statement,
                    const std::function<void(ExpressionId)>& visit) {
    std::visit(Overloaded{[&](const Assign& assign) {
                              for (std::size_t index = 0; index < assign.targets.size(); ++index) {
                                  forEachIndex(pool, assign.targets[index], visit);
                                  visit(assign.values[index]);
                              }
                          },
                          [&](const Branch& branch) { visit(branch.condition); },
                          [&](const Loop& loop) { visit(loop.condition); },
                          [&](const Assert& check) {
                              visit(check.condition);
                              visit(check.message);
                          },
                          [&](const Reinit& reinit) { visit(reinit.value); },
                          [&](const Terminate& terminate) { visit(terminate.message); },
                          [&](const Invoke& invoke) { visit(invoke.call); }, [](const auto&) {}},
               statement.node);
}

void forEachPlace(const ExpressionPool& pool, ExpressionId target, const std::function<void(ExpressionId)>& visit) {
    if (pool.op(target) != Op::Select) {
        visit(target);
        return;
    }
    for (const ExpressionId choice : pool.operands(target).subspan(1)) {
        forEachPlace(pool, choice, visit);
    }
}

void rewriteOperands(ExpressionPool& pool, Statement& statement, const Substitution& substitute) {
    const auto replace = [&](ExpressionId& id) { id = substitute(id); };
    std::visit(Overloaded{[&](Assign& assign) {
                              for (std::size_t index = 0; index < assign.targets.size(); ++index) {
                                  assign.targets[index] = withRewrittenIndices(pool, assign.targets[index], substitute);
                                  replace(assign.values[index]);
                              }
                          },
                          [&](Branch& branch) { replace(branch.condition); },
                          [&](Loop& loop) { replace(loop.condition); },
                          [&](Assert& check) {
                              replace(check.condition);
                              replace(check.message);
                          },
                          [&](Reinit& reinit) { replace(reinit.value); },
                          [&](Terminate& terminate) { replace(terminate.message); },
                          [&](Invoke& invoke) { replace(invoke.call); }, [](auto&) {}},
               statement.node);
}

Statements rewritten(ExpressionPool& pool, const Statements& statements, const Substitution& substitute) {
    Statements result;
    rewriteInto(result, pool, statements, substitute);
    return result;
}

} // namespace weir::flat
