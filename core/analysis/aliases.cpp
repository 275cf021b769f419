#include "core/analysis/aliases.h"

#include "core/analysis/incidence.h"
#include "core/analysis/linear_form.h"
#include "core/analysis/specialisation.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir::analysis {
namespace {

class AliasRemoval {
public:
    explicit AliasRemoval(Dae& dae)
        : dae_(dae), pool_(dae.pool()), links_(dae.facts.size()), isPinned_(dae.facts.size(), false),
          startFrom_(dae.facts.size()), depths_(dae.facts.size()) {
        pinVariables();
    }

    void run() {
        // A constant can turn a product into an alias, and so on. Stopping early leaves more equations, all true.
        const std::size_t rounds = std::max<std::size_t>(6, 1'000'000 / (dae_.running.equations.size() + 1));
        substitute();
        for (std::size_t round = 0; round < rounds && removeEquations(); ++round) {
            substitute();
        }
        dae_.running.equations.shrink_to_fit();
        flat::Rewriter resolve(pool_, [&](ExpressionId id, flat::Rewriter&) {
            return pool_.op(id) == Op::Variable ? replacementOf(pool_.variableOf(id)) : ExpressionId();
        });
        for (const VariableId id : dae_.facts.ids()) {
            if (Facts& facts = dae_.facts[id]; facts.source == Source::Alias) {
                facts.alias = facts.alias ? resolve(facts.alias) : replacementOf(id);
            }
        }
    }

private:
    /// A variable that something other than an equation gives or names must stay.
    void pinVariables() {
        flat::Walker walker(pool_);
        const auto pinUnderPre = [&](ExpressionId root) {
            walker.walk(root, [&](ExpressionId id) {
                if (pool_.op(id) == Op::Pre && pool_.op(pool_.operand(id, 0)) == Op::Variable) {
                    isPinned_[pool_.variableOf(pool_.operand(id, 0))] = true;
                }
                return true;
            });
        };
        for (const Equations* set : {&dae_.running, &dae_.initial}) {
            if (pool_.holds(Op::Pre)) {
                forEachExpression(dae_, *set, pinUnderPre);
            }
            for (const Equation& equation : set->equations) {
                if (equation.isAssignment) {
                    isPinned_[pool_.variableOf(equation.left)] = true;
                }
            }
            for (const flat::Algorithm& algorithm : set->algorithms) {
                for (const VariableId output : algorithm.outputs) {
                    isPinned_[output] = true;
                }
            }
        }
        for (const VariableId id : dae_.facts.ids()) {
            if (dae_.facts[id].isReinitialised || dae_.facts[id].source != Source::Equations) {
                isPinned_[id] = true;
            }
            const flat::Variable& variable = dae_.model.variables[id];
            startFrom_[id] = variable.start ? id : VariableId();
            depths_[id] = static_cast<int>(std::count(variable.name.begin(), variable.name.end(), '.'));
        }
    }

    /// The variable that stands for this one, with the sign between them.
    Term rootOf(VariableId id) {
        Term root{id, 1};
        while (links_[root.variable].variable) {
            root = {links_[root.variable].variable, root.coefficient * links_[root.variable].coefficient};
        }
        for (double sign = root.coefficient; id != root.variable;) {
            const Term next = std::exchange(links_[id], {root.variable, sign});
            sign *= next.coefficient;
            id = next.variable;
        }
        return root;
    }

    ExpressionId withSign(ExpressionId id, double sign) { return sign < 0 && id ? pool_.make(Op::Negate, {id}) : id; }

    ExpressionId replacementOf(VariableId id) {
        const Term root = rootOf(id);
        if (dae_.facts[root.variable].source == Source::Parameter) {
            const flat::Variable& variable = dae_.model.variables[root.variable];
            const bool isPromoted = variable.variability > flat::Variability::Parameter;
            if (const auto literal = isPromoted ? pool_.numberOf(variable.value) : std::nullopt) {
                return withSign(pool_.number(*literal, variable.type), root.coefficient);
            }
        }
        return withSign(dae_.reference(root.variable), root.coefficient);
    }

    void substitute() {
        Specialiser specialiser(dae_);
        flat::Rewriter rewriter(pool_, [&](ExpressionId id, flat::Rewriter& rewrite) {
            if (pool_.op(id) == Op::Variable) {
                if (dae_.facts[pool_.variableOf(id)].source == Source::Equations) {
                    return id;
                }
                if (const ExpressionId replacement = replacementOf(pool_.variableOf(id)); replacement != id) {
                    return rewrite(replacement);
                }
            }
            return specialiser.specialise(id, rewrite);
        });
        rewrite(dae_, std::ref(rewriter));
    }

    bool removeEquations() {
        Constants constants(dae_);
        definitions_.clear();
        LinearForms forms(dae_, constants);
        std::vector<Equation>& equations = dae_.running.equations;
        const std::size_t before = equations.size();
        std::size_t kept = 0;
        for (Equation& equation : equations) {
            if (equation.isAssignment || !absorb(equation, constants, forms)) {
                equations[kept++] = equation;
            }
        }
        equations.resize(kept);
        return kept < before;
    }

    bool absorb(Equation& equation, Constants& constants, LinearForms& forms) {
        const Type type = typeOf(pool_, equation);
        if (type != Type::Real && type != Type::Integer) {
            return absorbEquality(equation.left, equation.right, constants) ||
                   absorbEquality(equation.right, equation.left, constants);
        }
        LinearForm* form = forms.of(equation);
        if (form == nullptr) {
            return type == Type::Real &&
                   (absorbRepetition(equation.left, equation.right) || absorbRepetition(equation.right, equation.left));
        }
        if (form->terms.size() > 4) {
            return false;
        }
        for (Term& term : form->terms) {
            const Term root = rootOf(term.variable);
            term = {root.variable, term.coefficient * root.coefficient};
            if (dae_.facts[term.variable].source == Source::Parameter) {
                const ExpressionId part = pool_.make(
                    Op::Multiply, {pool_.number(std::exchange(term.coefficient, 0)), replacementOf(term.variable)});
                form->remainder = pool_.make(Op::Add, {form->remainder, part});
            }
        }
        collectTerms(form->terms);
        const std::vector<Term>& terms = form->terms;
        if (terms.empty()) {
            // Its variables cancel, and matching must not take it for an equation that could give them.
            equation.left = form->remainder;
            equation.right = pool_.number(0);
            return false;
        }
        if (std::any_of(terms.begin(), terms.end(), [&](const Term& term) {
                return dae_.model.variables[term.variable].type != type ||
                       (type == Type::Integer && std::abs(term.coefficient) != 1);
            })) {
            return false;
        }
        if (terms.size() == 1) {
            const ExpressionId value = pool_.make(Op::Divide, {form->remainder, pool_.number(-terms[0].coefficient)});
            return makeParameter(terms[0].variable, value, constants);
        }
        const bool isAlias = terms.size() == 2 && std::abs(terms[0].coefficient) == std::abs(terms[1].coefficient) &&
                             pool_.numberOf(form->remainder) == 0.0;
        return isAlias && join(terms[0].variable, terms[1].variable, -terms[0].coefficient / terms[1].coefficient);
    }

    /// Two variables that equal the same expression are equal, as the currents into and out of a winding are.
    bool absorbRepetition(ExpressionId side, ExpressionId other) {
        double sign = 1;
        for (ExpressionId* id : {&side, &other}) {
            if (pool_.op(*id) == Op::Negate) {
                *id = pool_.operand(*id, 0);
                sign = -sign;
            }
        }
        if (pool_.op(side) != Op::Variable || pool_.type(side) != Type::Real) {
            return false;
        }
        const auto* earlier = definitions_.find(other);
        if (earlier == nullptr) {
            definitions_.set(other, {pool_.variableOf(side), sign < 0});
            return false;
        }
        const Term first = rootOf(earlier->first);
        const Term second = rootOf(pool_.variableOf(side));
        return join(first.variable, second.variable,
                    (earlier->second ? -1 : 1) * first.coefficient * sign * second.coefficient);
    }

    bool absorbEquality(ExpressionId side, ExpressionId other, Constants& constants) {
        if (pool_.op(side) != Op::Variable) {
            return false;
        }
        const VariableId root = rootOf(pool_.variableOf(side)).variable;
        if (constants.contains(other)) {
            return makeParameter(root, other, constants);
        }
        return pool_.op(other) == Op::Variable && join(root, rootOf(pool_.variableOf(other)).variable, 1);
    }

    bool makeParameter(VariableId id, ExpressionId value, Constants& constants) {
        if (isPinned_[id]) {
            return false;
        }
        isPinned_[id] = true;
        dae_.facts[id].source = Source::Parameter;
        dae_.model.variables[id].value = value;
        dae_.values[id] = constants.valueOf(value).value_or(std::numeric_limits<double>::quiet_NaN());
        dae_.parameters.push_back(id);
        return true;
    }

    /// The variable that stays is the one that a user would look for in a message or a list of states.
    auto meritOf(VariableId id) const {
        const flat::Variable& variable = dae_.model.variables[id];
        return std::tuple(static_cast<bool>(isPinned_[id]), dae_.isContinuous(id), variable.stateSelect,
                          dae_.facts[id].isDifferentiated, variable.isFixed, -depths_[id]);
    }

    bool join(VariableId kept, VariableId dropped, double sign) {
        if (meritOf(kept) < meritOf(dropped)) {
            std::swap(kept, dropped);
        }
        if (kept == dropped || isPinned_[dropped]) {
            return false;
        }
        links_[dropped] = {kept, sign};
        dae_.facts[dropped].source = Source::Alias;
        if (dae_.facts[kept].source == Source::Equations) {
            mergeAttributes(kept, dropped, sign);
        }
        return true;
    }

    void mergeAttributes(VariableId keptId, VariableId droppedId, double sign) {
        flat::Variable& kept = dae_.model.variables[keptId];
        const flat::Variable& dropped = dae_.model.variables[droppedId];
        const auto weightOfStart = [&](VariableId id) {
            const flat::Variable& variable = dae_.model.variables[id];
            return std::tuple(variable.isFixed, pool_.numberOf(variable.start) != 0.0, -depths_[id]);
        };
        // The start of a variable under `pre` is more than a guess, and must stay its own.
        const bool isGuess = dae_.isContinuous(keptId) || !isPinned_[keptId];
        if (dropped.start && isGuess &&
            (!kept.start || weightOfStart(startFrom_[keptId]) < weightOfStart(startFrom_[droppedId]))) {
            kept.start = withSign(dropped.start, sign);
            startFrom_[keptId] = startFrom_[droppedId];
        }
        kept.isFixed = kept.isFixed || dropped.isFixed;
        kept.nominal = kept.nominal ? kept.nominal : dropped.nominal;
        const auto tighter = [&](Op op, ExpressionId own, ExpressionId other) {
            const bool areLiterals = own && other && pool_.numberOf(own) && pool_.numberOf(other);
            return areLiterals ? pool_.make(op, {own, other}) : own ? own : other;
        };
        kept.min = tighter(Op::Max, kept.min, withSign(sign > 0 ? dropped.min : dropped.max, sign));
        kept.max = tighter(Op::Min, kept.max, withSign(sign > 0 ? dropped.max : dropped.min, sign));
        // An unstated choice gives way to a stated one, unless a variable is differentiated under it.
        const auto choiceOf = [&](VariableId id) {
            const flat::StateSelect choice = dae_.model.variables[id].stateSelect;
            return std::pair(choice != flat::StateSelect::Default || dae_.facts[id].isDifferentiated, choice);
        };
        kept.stateSelect = std::max(choiceOf(keptId), choiceOf(droppedId)).second;
        dae_.facts[keptId].isDifferentiated |= dae_.facts[droppedId].isDifferentiated;
    }

    Dae& dae_;
    flat::ExpressionPool& pool_;
    IndexedVector<VariableId, Term> links_;
    /// The variable that an expression was first found to equal, and whether with the other sign.
    flat::ExpressionMap<std::pair<VariableId, bool>> definitions_;
    IndexedVector<VariableId, bool> isPinned_;
    IndexedVector<VariableId, VariableId> startFrom_; ///< The variable whose start it has taken.
    IndexedVector<VariableId, int> depths_;           ///< The dots in its name.
};

} // namespace

void removeAliases(Dae& dae) {
    AliasRemoval(dae).run();
}

} // namespace weir::analysis
