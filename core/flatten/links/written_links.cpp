#include "core/flatten/links/written_links.h"

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/equations/effective_equations.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/expressions/iteration.h"
#include "core/flatten/expressions/written_walk.h"
#include "core/flatten/links/link_ends.h"
#include "core/flatten/links/link_graph.h"
#include "core/flatten/links/terminal_rules.h"

#include <algorithm>

namespace weir::flatten {
namespace {

using Equations = std::vector<model::Equation>;

bool holdsLinks(const Equations& equations) {
    bool holds = false;
    forEachNested(equations, [&](const model::Equation& each) { holds = holds || shapesLinkGraph(each); });
    return holds;
}

void addToTrees(Translation& translation, const Environment& environment, const model::Expression& invocation) {
    const BuiltinCall call{{translation, environment, invocation.range}, *invocation.as<model::Call>()};
    const auto node = [&](const model::Expression* written) {
        const Part part = singlePart(translation, environment, *written);
        if (equalityConstraintOf(translation, *part.member) == nullptr) {
            fail(written->range, "Connections.{} takes a variable whose type has an equalityConstraint", call.name());
        }
        return part;
    };
    translation.influences.noteContext();
    SpanningTrees& trees = translation.links.trees;
    if (call.name() == "branch") {
        const auto ends = call.arguments({"A", "B"}, 2);
        trees.addBranch(node(ends[0]), node(ends[1]), call.range);
    } else if (call.name() == "root") {
        trees.addRoot(node(call.arguments({"A"}, 1)[0]), call.range);
    } else {
        const auto written = call.arguments({"A", "priority"}, 1);
        const int priority = written[1] != nullptr ? call.constantInteger(call.valueOf(written[1]), "the priority") : 0;
        if (priority < 0) {
            fail(call.range, "the priority of a root cannot be negative");
        }
        trees.addPotentialRoot(node(written[0]), priority, call.range);
    }
}

const Equations& chosenBranch(Translation& translation, const Environment& environment,
                              const model::If<model::Equation>& choice) {
    for (const auto& branch : choice.branches) {
        const Value condition = evaluateCondition(translation, environment, *branch.condition);
        if (requireConstant(translation, condition, branch.condition->range, "a condition around a link").number != 0) {
            return branch.body;
        }
    }
    return choice.otherwise;
}

/// Whether an `extends` on the way to this frame has `break connect` for it.
bool isRemoved(const Frame& frame, const model::Link& link) {
    const auto isSame = [&](const model::Link& other) {
        return std::is_permutation(link.ends.begin(), link.ends.end(), other.ends.begin(), other.ends.end(),
                                   [](const auto& a, const auto& b) { return a->range.text() == b->range.text(); });
    };
    for (const Frame* at = &frame; at->clause != nullptr; at = at->subclass) {
        const auto namesRemoved = [&](const model::ExpressionPtr& end) {
            const auto* reference = end->as<model::Reference>();
            const auto& removed = at->clause->removedComponents;
            return reference != nullptr &&
                   std::find(removed.begin(), removed.end(), reference->parts.front().name) != removed.end();
        };
        if (std::any_of(at->clause->removedLinks.begin(), at->clause->removedLinks.end(), isSame) ||
            std::any_of(link.ends.begin(), link.ends.end(), namesRemoved)) {
            return true;
        }
    }
    return false;
}

} // namespace

bool shapesLinkGraph(const model::Equation& equation) {
    const auto* invocation = std::get_if<model::Invocation>(&equation.node);
    if (invocation == nullptr) {
        return std::holds_alternative<model::Link>(equation.node);
    }
    const auto& parts = invocation->call->as<model::Call>()->function.parts;
    return parts.size() == 2 && parts[0].name == "Connections" &&
           (parts[1].name == "branch" || parts[1].name == "root" || parts[1].name == "potentialRoot");
}

void WrittenLinks::gather(Translation& translation, const Instance& instance) {
    forEachEffectiveEquation(instance, &model::Class::equations, [&](Frame& frame, const model::Equation& equation) {
        if (!std::holds_alternative<model::Equality>(equation.node)) {
            translation.attempt(instance, [&] { gather(translation, {&frame}, equation); });
        }
    });
}

void WrittenLinks::gather(Translation& translation, const Environment& environment, const model::Equation& equation) {
    const auto gatherAll = [&](const Environment& inner, const Equations& body) {
        for (const model::Equation& each : body) {
            gather(translation, inner, each);
        }
    };
    std::visit(Overloaded{
                   [&](const model::Link& link) { add(environment, link, equation.range); },
                   [&](const model::Invocation& invocation) {
                       if (shapesLinkGraph(equation)) {
                           addToTrees(translation, environment, *invocation.call);
                       }
                   },
                   [&](const model::If<model::Equation>& choice) {
                       const auto holds = [](const auto& branch) { return holdsLinks(branch.body); };
                       if (holdsLinks(choice.otherwise) ||
                           std::any_of(choice.branches.begin(), choice.branches.end(), holds)) {
                           gatherAll(environment, chosenBranch(translation, environment, choice));
                       }
                   },
                   [&](const model::For<model::Equation>& loop) {
                       if (holdsLinks(loop.body)) {
                           forEachIteration(
                               translation, environment, loop.iterators, [&] { return expressionsIn(loop.body); },
                               [&](const Environment& inner) { gatherAll(inner, loop.body); });
                       }
                   },
                   [](const auto&) {},
               },
               equation.node);
}

void WrittenLinks::add(const Environment& environment, const model::Link& link, SourceRange range) {
    if (!isRemoved(*environment.frame, link)) {
        links_.push_back({environment.frame, keep(environment.iterators), &link, range});
    }
}

const IteratorBinding* WrittenLinks::keep(const IteratorBinding* binding) {
    if (binding == nullptr) {
        return nullptr;
    }
    const IteratorBinding* outer = keep(binding->outer);
    return &bindings_.emplace_back(IteratorBinding{binding->name, binding->value, outer});
}

} // namespace weir::flatten
