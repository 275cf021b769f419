#include "core/flatten/expressions/constants.h"

#include "core/flatten/classes/copies.h"
#include "core/flatten/expressions/bindings.h"
#include "core/flatten/functions/function_table.h"

#include <unordered_set>

namespace weir::flatten {
namespace {

ExpressionId substitute(Translation& translation, ExpressionId expression);

ExpressionId substituteVariable(Translation& translation, ExpressionId expression) {
    const flat::VariableId id = translation.model.expressions.variableOf(expression);
    const Member* alike = translation.tree.memberOfVariable[id];
    if (alike == nullptr || alike->prefixes.variability > Variability::Parameter) {
        return expression;
    }
    Member* member = memberOf(translation, id);
    const Value leaf = parameterValue(translation, *member).elements()[id.value() - member->firstVariable.value()];
    translation.model.variables[id].isStructural = true;
    return substitute(translation, translation.algebra.expressionOf(leaf));
}

ExpressionId substituteOperands(Translation& translation, ExpressionId expression) {
    flat::ExpressionPool& pool = translation.model.expressions;
    const auto operands = pool.operands(expression);
    std::vector<ExpressionId> changed;
    for (const ExpressionId operand : operands) {
        changed.push_back(substitute(translation, operand));
        const auto condition = pool.op(expression) == Op::If ? pool.numberOf(changed.front()) : std::nullopt;
        if (condition) {
            return substitute(translation, operands[*condition != 0 ? 1 : 2]);
        }
    }
    return pool.remake(expression, changed);
}

ExpressionId substitute(Translation& translation, ExpressionId expression) {
    const flat::ExpressionPool& pool = translation.model.expressions;
    if (pool.op(expression) != Op::Variable && pool.operands(expression).empty()) {
        return expression;
    }
    // It stands for itself meanwhile, so a cycle ends here. The check of all parameters reports that cycle.
    const auto [entry, isNew] = translation.substituted.try_emplace(expression, expression);
    if (!isNew) {
        return entry->second;
    }
    try {
        const ExpressionId result = pool.op(expression) == Op::Variable ? substituteVariable(translation, expression)
                                                                        : substituteOperands(translation, expression);
        return translation.substituted[expression] = result;
    } catch (const Error&) {
        translation.substituted.erase(expression);
        throw;
    }
}

Value foldLeaf(Translation& translation, const Value& leaf) {
    if (!leaf.expression || leaf.variability > Variability::Parameter) {
        return leaf;
    }
    const Value folded =
        translation.algebra.leafOf(substitute(translation, leaf.expression), leaf.type, leaf.variability);
    if (folded.expression) {
        return leaf;
    }
    // The body of a function is kept for its later calls.
    std::optional<Influences::Scope> general;
    if (translation.functions.specialisationDepth > 0) {
        general.emplace(translation.influences, nullptr);
    }
    translation.influences.noteDecision(leaf, folded.number);
    return folded;
}

/// Why an expression, with its parameters put in, is still not a number.
std::string obstacle(const Translation& translation, ExpressionId expression) {
    const flat::ExpressionPool& pool = translation.model.expressions;
    std::vector<ExpressionId> pending{expression};
    std::unordered_set<ExpressionId> seen;
    std::string reason = "it has no finite value";
    while (!pending.empty()) {
        const ExpressionId next = pending.back();
        pending.pop_back();
        if (pool.op(next) == Op::Variable) {
            return fmt::format("it depends on '{}'", translation.model.variables[pool.variableOf(next)].name);
        }
        if (pool.op(next) == Op::Call) {
            reason = fmt::format("it needs a call of {}", translation.model.functions[pool.functionOf(next)].name);
        } else if (pool.op(next) == Op::Local || pool.op(next) == Op::Time) {
            reason = "it changes during the run";
        }
        for (const ExpressionId operand : pool.operands(next)) {
            if (seen.insert(operand).second) {
                pending.push_back(operand);
            }
        }
    }
    return reason;
}

} // namespace

Value foldParameters(Translation& translation, const Value& value) {
    if (isKnown(value)) {
        return value;
    }
    return mapLeaves(value, [&](const Value& leaf) {
        try {
            return foldLeaf(translation, leaf);
        } catch (const Circularity&) {
            // One element of an array may well be given by another, while the array's value is still being made.
            return leaf;
        }
    });
}

Value requireConstant(Translation& translation, const Value& value, SourceRange range, std::string_view what) {
    if (isKnown(value)) {
        return value;
    }
    return mapLeaves(value, [&](const Value& leaf) {
        Value folded = foldLeaf(translation, leaf);
        if (folded.expression) {
            const bool isParameter = leaf.variability <= Variability::Parameter;
            throw NotConstant(range,
                              fmt::format("{} must be known before the run, but {}", what,
                                          obstacle(translation, isParameter ? substitute(translation, leaf.expression)
                                                                            : leaf.expression)));
        }
        return folded;
    });
}

} // namespace weir::flatten
