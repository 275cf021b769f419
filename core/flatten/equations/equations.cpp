#include "core/flatten/equations/equations.h"

#include "core/flatten/clocks/clock_table.h"
#include "core/flatten/equations/effective_equations.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/expressions/iteration.h"
#include "core/flatten/expressions/written_walk.h"
#include "core/flatten/functions/calls.h"
#include "core/flatten/links/written_links.h"
#include "core/flatten/statements/assignment.h"
#include "core/flatten/statements/effects.h"
#include "core/flatten/statements/when_clause.h"
#include "core/flatten/values/conversion.h"

namespace weir::flatten {
namespace {

using Equations = std::vector<model::Equation>;
using Branches = std::span<const model::Branch<model::Equation>>;

struct Section {
    std::vector<flat::Equation> equations;
    flat::Statements effects;
};

/// Orders `others` so that, where it can be, each has the left side of the equation at its place in `equations`.
void alignByLeftSide(const std::vector<flat::Equation>& equations, std::vector<flat::Equation>& others) {
    std::unordered_map<ExpressionId, std::size_t> places;
    for (std::size_t place = 0; place < equations.size(); ++place) {
        places.emplace(equations[place].left, place);
    }
    std::vector<std::optional<flat::Equation>> aligned(others.size());
    std::vector<flat::Equation> rest;
    for (flat::Equation other : others) {
        if (!places.contains(other.left) && places.contains(other.right)) {
            std::swap(other.left, other.right);
        }
        const auto place = places.find(other.left);
        if (place != places.end() && !aligned[place->second]) {
            aligned[place->second] = other;
        } else {
            rest.push_back(other);
        }
    }
    auto next = rest.begin();
    for (std::size_t place = 0; place < others.size(); ++place) {
        others[place] = aligned[place] ? *aligned[place] : *next++;
    }
}

class Expansion {
public:
    Expansion(Translation& translation, const flat::Origin& origin, bool isInitial)
        : translation_(translation), pool_(translation.model.expressions), origin_(origin), isInitial_(isInitial) {}

    void add(const Environment& environment, const model::Equation& equation, Section& section) {
        const Site site{translation_, environment, equation.range};
        if (shapesLinkGraph(equation)) {
            if (isInitial_ || environment.isInWhen) {
                fail(equation.range, "links cannot be made within a when or among initial equations");
            }
            return;
        }
        std::visit(Overloaded{[](const model::Link&) {}, [&](const auto& node) { add(site, node, section); }},
                   equation.node);
    }

private:
    flat::Origin originAt(SourceRange range) const { return {range, origin_.instance, origin_.kind, origin_.name}; }

    void add(const Environment& environment, const Equations& equations, Section& section) {
        for (const model::Equation& equation : equations) {
            add(environment, equation, section);
        }
    }

    void add(const Site& site, const model::Equality& equality, Section& section) {
        const auto* tuple = equality.left->as<model::Tuple>();
        if (tuple == nullptr) {
            const Value left = evaluate(translation_, site.environment, *equality.left);
            equate(site, left, evaluate(translation_, site.environment, *equality.right), section);
            return;
        }
        const std::vector<Value> outputs = outputsFor(translation_, site.environment, *tuple, *equality.right);
        for (std::size_t position = 0; position < tuple->elements.size(); ++position) {
            if (const model::ExpressionPtr& target = tuple->elements[position]) {
                const Value left = evaluate(translation_, site.environment, *target);
                variablesAssigned({translation_, site.environment, target->range}, left);
                equate(site, left, outputs[position], section);
            }
        }
    }

    void equate(const Site& site, const Value& left, const Value& right, Section& section) {
        const auto sides = unified(left, right);
        if (!sides || left.type.is(TypeKind::Function) || (site.environment.isInWhen && !conformed(right, left))) {
            fail(site.range, "the two sides of this equation do not fit: {} and {}", describe(left), describe(right));
        }
        equateParts(site, sides->first, sides->second, false, section);
    }

    void equateParts(const Site& site, const Value& left, const Value& right, bool isField, Section& section) {
        if (!left.isLeaf()) {
            for (std::size_t index = 0; index < left.parts().size(); ++index) {
                equateParts(site, left.parts()[index], right.parts()[index], isField || !left.isArray(), section);
            }
            return;
        }
        // The constants and parameters among a record's fields have their values already.
        if (isField && left.variability <= Variability::Parameter && right.variability <= Variability::Parameter &&
            !isInitial_) {
            return;
        }
        if (!site.environment.isInWhen) {
            // A record may well hold an Integer that a function of continuous values gives, such as the phase of a
            // fluid.
            section.equations.push_back(isInitial_ || isField
                                            ? flat::Equation{site.algebra().expressionOf(left),
                                                             site.algebra().expressionOf(right), originAt(site.range)}
                                            : scalarEquation(translation_, left, right, originAt(site.range)));
            return;
        }
        const std::vector<flat::VariableId> assigned = variablesAssigned(site, left);
        if (pool_.op(left.expression) != Op::Variable) {
            fail(site.range, "within a when, the subscripts on the left of an equation must be parameters");
        }
        translation_.assignInWhen(assigned.front());
        section.equations.push_back({left.expression, site.algebra().expressionOf(right), originAt(site.range), true});
    }

    void add(const Site& site, const model::Invocation& invocation, Section& section) {
        for (flat::Statement& effect : effectsOf(translation_, site.environment, *invocation.call)) {
            section.effects.push_back(std::move(effect));
        }
    }

    void add(const Site& site, const model::For<model::Equation>& loop, Section& section) {
        forEachIteration(
            translation_, site.environment, loop.iterators, [&] { return expressionsIn(loop.body); },
            [&](const Environment& inner) { add(inner, loop.body, section); });
    }

    void add(const Site& site, const model::If<model::Equation>& choice, Section& section) {
        choose(site, choice.branches, choice.otherwise, section);
    }

    void choose(const Site& site, Branches branches, const Equations& otherwise, Section& section) {
        if (branches.empty()) {
            add(site.environment, otherwise, section);
            return;
        }
        const Value condition = evaluateCondition(translation_, site.environment, *branches.front().condition);
        if (condition.isKnownLeaf()) {
            condition.number != 0 ? add(site.environment, branches.front().body, section)
                                  : choose(site, branches.subspan(1), otherwise, section);
            return;
        }
        const Environment guarded = site.environment.guarded();
        Section then;
        Section rest;
        add(guarded, branches.front().body, then);
        choose({translation_, guarded, site.range}, branches.subspan(1), otherwise, rest);
        if (then.equations.size() != rest.equations.size()) {
            fail(site.range,
                 "the condition can change during the run, so each branch needs as many equations, but they have {} "
                 "and {}",
                 then.equations.size(), rest.equations.size());
        }
        merge(site, condition.expression, std::move(then), std::move(rest), section);
    }

    /// One set of equations that is `then` while the condition holds, and else `otherwise`.
    void merge(const Site& site, ExpressionId condition, Section then, Section otherwise, Section& section) {
        alignByLeftSide(then.equations, otherwise.equations);
        for (std::size_t place = 0; place < then.equations.size(); ++place) {
            flat::Equation equation = then.equations[place];
            const flat::Equation& other = otherwise.equations[place];
            if (equation.isAssignment && equation.left != other.left) {
                fail(site.range, "within a when, all branches must give values to the same variables");
            }
            equation.left = pool_.make(Op::If, {condition, equation.left, other.left});
            equation.right = pool_.make(Op::If, {condition, equation.right, other.right});
            section.equations.push_back(equation);
        }
        if (!then.effects.empty() || !otherwise.effects.empty()) {
            section.effects.push_back(
                {flat::Branch{condition, std::move(then.effects), std::move(otherwise.effects)}, site.range});
        }
    }

    void add(const Site& site, const model::When<model::Equation>& clause, Section& section) {
        if (site.environment.isGuarded || isInitial_) {
            fail(site.range,
                 "a when cannot stand within another, among initial equations, or under a condition that changes");
        }
        std::optional<Section> rest;
        for (auto branch = clause.branches.rbegin(); branch != clause.branches.rend(); ++branch) {
            const WhenTest test = makeWhenTest(translation_, site.environment, *branch->condition);
            if (test.isActive.type.is(TypeKind::Clock)) {
                if (clause.branches.size() > 1) {
                    fail(site.range, "a when on a clock cannot have an elsewhen");
                }
                addOnClock(site, test.isActive.expression, branch->body, section);
                return;
            }
            for (const auto& [variable, value] : test.conditions) {
                section.equations.push_back(
                    {variable.expression, value.expression, originAt(branch->condition->range), true});
            }
            Section body;
            add(withinWhen(site.environment), branch->body, body);
            if (!rest) {
                rest.emplace().equations = body.equations;
                for (flat::Equation& held : rest->equations) {
                    held.right = pool_.make(Op::Pre, {held.left});
                }
            }
            if (body.equations.size() != rest->equations.size()) {
                fail(site.range, "within a when, all branches must give values to the same variables");
            }
            Section merged;
            merge(site, site.algebra().expressionOf(test.isActive), std::move(body), std::move(*rest), merged);
            rest = std::move(merged);
        }
        section.equations.insert(section.equations.end(), rest->equations.begin(), rest->equations.end());
        std::move(rest->effects.begin(), rest->effects.end(), std::back_inserter(section.effects));
    }

    /// The equations stay as they are written. All that the clause does is to put them on its clock.
    void addOnClock(const Site& site, ExpressionId clock, const Equations& equations, Section& section) {
        Section body;
        add(site.environment.guarded(), equations, body);
        for (const flat::Equation& equation : body.equations) {
            translation_.clocks.ties.push_back({equation.left, pool_.variableOf(clock)});
            translation_.clocks.ties.push_back({equation.right, pool_.variableOf(clock)});
            section.equations.push_back(equation);
        }
        if (!body.effects.empty()) {
            section.effects.push_back({flat::Branch{clock, std::move(body.effects), {}}, site.range});
        }
    }

    Translation& translation_;
    flat::ExpressionPool& pool_;
    flat::Origin origin_;
    bool isInitial_;
};

void addSection(Translation& translation, const Instance& instance, bool isInitial) {
    flat::Model& model = translation.model;
    const auto written = isInitial ? &model::Class::initialEquations : &model::Class::equations;
    forEachEffectiveEquation(instance, written, [&](Frame& frame, const model::Equation& equation) {
        translation.attempt(instance, [&] {
            const flat::Origin origin{equation.range, instance.id, flat::OriginKind::Written, equation.name};
            Section section;
            Expansion(translation, origin, isInitial)
                .add({.frame = &frame, .suppressesEvents = isInitial}, equation, section);
            auto& equations = isInitial ? model.initialEquations : model.equations;
            equations.insert(equations.end(), section.equations.begin(), section.equations.end());
            for (flat::Statement& effect : section.effects) {
                flat::Algorithm algorithm{
                    .origin = {effect.range, instance.id, flat::OriginKind::Written, equation.name}};
                algorithm.body.push_back(std::move(effect));
                (isInitial ? model.initialAlgorithms : model.algorithms).push_back(std::move(algorithm));
            }
        });
    });
}

} // namespace

void addEquations(Translation& translation, const Instance& instance) {
    addSection(translation, instance, false);
    addSection(translation, instance, true);
}

flat::Equation scalarEquation(Translation& translation, const Value& left, const Value& right,
                              const flat::Origin& origin) {
    for (const Value* side : {&left, &right}) {
        if (!side->type.is(TypeKind::Real) && !side->type.is(TypeKind::Any) &&
            side->variability == Variability::Continuous && side->expression) {
            translation.discretenessChecks.push_back(
                {side->expression, origin.range, "a value that is not Real may change only at events"});
        }
    }
    return {translation.algebra.expressionOf(left), translation.algebra.expressionOf(right), origin};
}

} // namespace weir::flatten
