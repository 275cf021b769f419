#include "core/analysis/incidence.h"

#include "core/base/cancellation.h"

#include <algorithm>

namespace weir::analysis {
namespace {

/// Whether an equation of this type can be solved through the operation, for a variable within.
bool isInvertible(const flat::ExpressionPool& pool, ExpressionId id, Type equationType) {
    const Op op = pool.op(id);
    if (equationType != Type::Real) {
        return op == Op::Not || op == Op::Negate || op == Op::Add || op == Op::Subtract;
    }
    return pool.type(id) == Type::Real && op != Op::Delay;
}

/// Most equations are so small that it is quicker to walk them as trees than to mark their nodes in a table as large
/// as the pool.
constexpr int smallTree = 48;

/// Like `Walker::walk`, but a shared node is visited each time. False if `budget` nodes were not enough.
template <typename Visit>
bool walkTree(const flat::ExpressionPool& pool, ExpressionId id, int& budget, const Visit& visit) {
    if (--budget < 0) {
        return false;
    }
    if (visit(id)) {
        for (const ExpressionId operand : flat::valueOperands(pool, id)) {
            if (!walkTree(pool, operand, budget, visit)) {
                return false;
            }
        }
    }
    return true;
}

/// `visit` adds variables to `found`, where each ends up once. It may be called again for an expression.
template <typename Visit>
void gather(const flat::ExpressionPool& pool, flat::Walker& walker, std::span<const ExpressionId> roots,
            std::vector<VariableId>& found, const Visit& visit) {
    constexpr std::size_t usualCount = 4;
    found.reserve(usualCount);
    int budget = smallTree;
    if (std::all_of(roots.begin(), roots.end(), [&](ExpressionId id) { return walkTree(pool, id, budget, visit); })) {
        auto end = found.begin();
        for (const VariableId id : found) {
            if (std::find(found.begin(), end, id) == end) {
                *end++ = id;
            }
        }
        found.erase(end, found.end());
        return;
    }
    found.clear();
    walker.forget();
    for (const ExpressionId root : roots) {
        walker.walk(root, visit);
    }
}

} // namespace

Type typeOf(const flat::ExpressionPool& pool, const flat::Equation& equation) {
    return pool.type(equation.left) == pool.type(equation.right) ? pool.type(equation.left) : Type::Real;
}

std::vector<VariableId> Incidence::variablesIn(std::span<const ExpressionId> expressions) {
    const flat::ExpressionPool& pool = dae_.pool();
    sawTime_ = false;
    std::vector<VariableId> found;
    gather(pool, walker_, expressions, found, [&](ExpressionId id) {
        const Op op = pool.op(id);
        if (op == Op::Variable) {
            found.push_back(pool.variableOf(id));
        }
        sawTime_ = sawTime_ || op == Op::Time || op == Op::Delay;
        return op != Op::Pre;
    });
    return found;
}

std::vector<VariableId> Incidence::variablesIn(const flat::Equation& equation) {
    return variablesIn(std::array{equation.left, equation.right});
}

std::vector<VariableId> Incidence::variablesIn(const flat::Algorithm& algorithm) {
    std::vector<ExpressionId> operands;
    flat::forEachStatement(algorithm.body, [&](const flat::Statement& statement) {
        flat::forEachOperand(dae_.pool(), statement, [&](ExpressionId id) { operands.push_back(id); });
    });
    std::vector<VariableId> found = variablesIn(operands);
    std::vector<VariableId> outputs = algorithm.outputs;
    std::sort(outputs.begin(), outputs.end());
    std::erase_if(found, [&](VariableId id) { return std::binary_search(outputs.begin(), outputs.end(), id); });
    return found;
}

void Incidence::split(const flat::Equation& equation, std::vector<VariableId>& plain,
                      std::vector<ExpressionId>& conditions) {
    const flat::ExpressionPool& pool = dae_.pool();
    const Type type = typeOf(pool, equation);
    const auto visit = [&](ExpressionId id) {
        if (pool.op(id) == Op::Variable && pool.type(id) == type) {
            plain.push_back(pool.variableOf(id));
        } else if (pool.op(id) != Op::Pre && isInvertible(pool, id, type)) {
            return true;
        } else {
            conditions.push_back(id);
        }
        return false;
    };
    gather(pool, walker_, std::array{equation.left, equation.right}, plain, visit);
}

std::vector<VariableId> Incidence::solvableIn(const flat::Equation& equation) {
    if (equation.isAssignment) {
        return {dae_.pool().variableOf(equation.left)};
    }
    std::vector<VariableId> plain;
    std::vector<ExpressionId> conditions;
    split(equation, plain, conditions);
    return plain;
}

std::vector<VariableId> Incidence::conditionalIn(const flat::Equation& equation) {
    std::vector<VariableId> plain;
    std::vector<ExpressionId> conditions;
    split(equation, plain, conditions);
    return variablesIn(conditions);
}

std::vector<int> columnsOf(std::span<const VariableId> variables, const ColumnOf& columnOf) {
    std::vector<int> columns;
    columns.reserve(variables.size());
    for (const VariableId variable : variables) {
        if (const int column = columnOf(variable); column != Matching::none) {
            columns.push_back(column);
        }
    }
    std::sort(columns.begin(), columns.end());
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    return columns;
}

Matching matchingOf(const Dae& dae, const Equations& equations, const ColumnOf& columnOf) {
    Incidence incidence(dae);
    Matching matching(dae.facts.size());
    for (const Equation& equation : equations.equations) {
        throwIfStopped(dae.stop);
        matching.addRow(columnsOf(incidence.solvableIn(equation), columnOf));
    }
    for (const flat::Algorithm& algorithm : equations.algorithms) {
        for (const VariableId& output : algorithm.outputs) {
            matching.addRow(columnsOf(std::span(&output, 1), columnOf));
        }
    }
    return matching;
}

} // namespace weir::analysis
