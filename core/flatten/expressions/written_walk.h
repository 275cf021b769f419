// Walks over written equations and statements, at every depth.
#pragma once

#include "core/base/overloaded.h"
#include "core/model/equation.h"

namespace weir::flatten {

/// Calls `visit` on each equation or statement in `items`, and on each one nested in those.
template <typename Item, typename Visit>
void forEachNested(const std::vector<Item>& items, const Visit& visit) {
    const auto inBranches = [&](const std::vector<model::Branch<Item>>& branches) {
        for (const model::Branch<Item>& branch : branches) {
            forEachNested(branch.body, visit);
        }
    };
    for (const Item& item : items) {
        visit(item);
        std::visit(
            [&](const auto& node) {
                if constexpr (requires { node.branches; }) {
                    inBranches(node.branches);
                }
                if constexpr (requires { node.otherwise; }) {
                    forEachNested(node.otherwise, visit);
                }
                if constexpr (requires { node.body; }) {
                    forEachNested(node.body, visit);
                }
            },
            item.node);
    }
}

/// The outermost expressions of all those equations or statements.
model::Expressions expressionsIn(const std::vector<model::Equation>& equations);
model::Expressions expressionsIn(const std::vector<model::Statement>& statements);

/// The references that the statements assign to.
std::vector<const model::Reference*> targetsIn(const std::vector<model::Statement>& statements);

} // namespace weir::flatten
