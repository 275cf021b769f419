#include "core/flatten/expressions/written_walk.h"

namespace weir::flatten {
namespace {

template <typename Item>
model::Expressions collectExpressions(const std::vector<Item>& items) {
    model::Expressions found;
    const auto add = Overloaded{
        [&](const model::Equality& node) {
            found.insert(found.end(), {node.left, node.right});
        },
        [&](const model::Assignment& node) {
            found.insert(found.end(), {node.target, node.value});
        },
        [&](const model::Link& node) { found.insert(found.end(), node.ends.begin(), node.ends.end()); },
        [&](const model::Invocation& node) { found.push_back(node.call); },
        [&](const model::While& node) { found.push_back(node.condition); },
        [&](const auto& node) {
            if constexpr (requires { node.branches; }) {
                for (const auto& branch : node.branches) {
                    found.push_back(branch.condition);
                }
            }
        },
    };
    forEachNested(items, [&](const Item& item) { std::visit(add, item.node); });
    return found;
}

} // namespace

model::Expressions expressionsIn(const std::vector<model::Equation>& equations) {
    return collectExpressions(equations);
}

model::Expressions expressionsIn(const std::vector<model::Statement>& statements) {
    return collectExpressions(statements);
}

std::vector<const model::Reference*> targetsIn(const std::vector<model::Statement>& statements) {
    std::vector<const model::Reference*> targets;
    forEachNested(statements, [&](const model::Statement& statement) {
        const auto* assignment = std::get_if<model::Assignment>(&statement.node);
        if (assignment == nullptr) {
            return;
        }
        const auto* tuple = assignment->target->as<model::Tuple>();
        for (const model::ExpressionPtr& target :
             tuple != nullptr ? tuple->elements : model::Expressions{assignment->target}) {
            if (target && target->as<model::Reference>() != nullptr) {
                targets.push_back(target->as<model::Reference>());
            }
        }
    });
    return targets;
}

} // namespace weir::flatten
