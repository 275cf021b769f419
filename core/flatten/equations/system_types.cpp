#include "core/flatten/equations/system_types.h"

#include "core/flat/traversal.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/links/link_graph.h"
#include "core/graph/disjoint_sets.h"
#include "core/model/entity.h"

#include <algorithm>

namespace weir::flatten {
namespace {

using flat::VariableId;
using model::SystemType;

/// Of a strong variable together with its weak parts.
struct Circumstances {
    bool isLinked = false;
    bool isExposed = false; ///< It is in a terminal of the model itself.
    bool isBound = false;
    bool isUsedOutside = false; ///< An equation outside its module names it.
    bool isDifferentiated = false;
};

class Settling {
public:
    explicit Settling(Translation& translation)
        : translation_(translation), model_(translation.model), pool_(model_.expressions) {}

    void run() {
        for (const VariableId id : model_.variables.ids()) {
            if (entityOf(id) != nullptr) {
                variables_.push_back(id);
            }
        }
        if (variables_.empty()) {
            return;
        }
        findCircumstances();
        settleInputs();
        const bool isAnyReported = std::ranges::any_of(variables_, [this](VariableId id) { return isReported(id); });
        for (const VariableId id : variables_) {
            settleState(id);
            flat::Variable& variable = model_.variables[id];
            variable.isUnitChecked = false;
            if (isAnyReported || entityOf(id)->report) {
                variable.isReported = isReported(id);
            }
            if (Member& member = memberAt(id); id == member.firstVariable && entityOf(id)->relativeError) {
                translation_.attempt(member.owner(), [&] { noteRelativeError(member); });
            }
        }
    }

private:
    Member& memberAt(VariableId id) const { return *translation_.tree.memberOfVariable[id]; }

    const model::Entity* entityOf(VariableId id) const {
        const Member* member = translation_.tree.memberOfVariable[id];
        return member != nullptr ? member->declaration->entity.get() : nullptr;
    }

    bool isReported(VariableId id) const {
        return entityOf(id)->report.value_or(model::Report::None) != model::Report::None;
    }
    Circumstances& circumstancesOf(VariableId id) { return circumstances_[aliases_.find(id.value())]; }

    /// The module that has the variable, or the terminal with it.
    const Instance& moduleOf(VariableId id) const {
        const Instance& owner = memberAt(id).owner();
        return owner.type->facts->isTerminal() ? *owner.parent : owner;
    }

    bool liesWithin(flat::InstanceId instance, const Instance& module) const {
        while (instance && instance != module.id) {
            instance = model_.instances[instance].parent;
        }
        return static_cast<bool>(instance);
    }

    /// The variable of MDL that a declaration gives its value by this equation, if any.
    VariableId boundBy(const flat::Equation& equation) const {
        const bool isBinding =
            equation.origin.kind == flat::OriginKind::Binding && pool_.op(equation.left) == Op::Variable;
        return isBinding && entityOf(pool_.variableOf(equation.left)) != nullptr ? pool_.variableOf(equation.left)
                                                                                 : VariableId();
    }

    void findCircumstances() {
        circumstances_.resize(model_.variables.size());
        for (const flat::Equation& equation : model_.equations) {
            if (const VariableId id = boundBy(equation);
                id && entityOf(id)->isImplied && pool_.op(equation.right) == Op::Variable) {
                aliases_.join(id.value(), pool_.variableOf(equation.right).value());
            }
        }
        for (const VariableId id : variables_) {
            const Instance& owner = memberAt(id).owner();
            Circumstances& facts = circumstancesOf(id);
            facts.isLinked = facts.isLinked || !translation_.links.sets.setOf({id, false}).empty();
            facts.isExposed =
                facts.isExposed || (owner.type->facts->isTerminal() && owner.parent == translation_.tree.root);
        }
        flat::Walker walker(pool_);
        for (const flat::Equation& equation : model_.equations) {
            const VariableId bound = boundBy(equation);
            if (bound && !entityOf(bound)->isImplied) {
                circumstancesOf(bound).isBound = true;
            }
            walker.forget();
            for (const ExpressionId side : {equation.left, equation.right}) {
                walker.walk(side, [&](ExpressionId each) {
                    noteUse(each, equation.origin);
                    return true;
                });
            }
        }
    }

    void noteUse(ExpressionId expression, const flat::Origin& origin) {
        if (pool_.op(expression) == Op::Der && pool_.op(pool_.operand(expression, 0)) == Op::Variable) {
            circumstancesOf(pool_.variableOf(pool_.operand(expression, 0))).isDifferentiated = true;
        }
        if (pool_.op(expression) == Op::Variable && origin.kind == flat::OriginKind::Written) {
            const VariableId id = pool_.variableOf(expression);
            if (entityOf(id) != nullptr && !liesWithin(origin.instance, moduleOf(id))) {
                circumstancesOf(id).isUsedOutside = true;
            }
        }
    }

    std::ptrdiff_t missingEquations() const {
        std::ptrdiff_t missing = std::ranges::count_if(model_.variables, [](const flat::Variable& each) {
            return each.variability > Variability::Parameter && each.role != flat::Role::FreeInput;
        });
        for (const flat::Algorithm& algorithm : model_.algorithms) {
            missing -= std::ssize(algorithm.outputs);
        }
        return missing - std::ssize(model_.equations);
    }

    void settleInputs() {
        // Whether a link or an outer equation determines these, or only reads them, only the count can tell.
        std::vector<VariableId> passedOn;
        std::vector<VariableId> usedOutside;
        for (const VariableId id : variables_) {
            const Circumstances& facts = circumstancesOf(id);
            if (!isInputOfMdl(memberAt(id)) || model_.variables[id].role == flat::Role::FreeInput || facts.isBound) {
                continue;
            }
            if (!facts.isLinked) {
                facts.isUsedOutside && !facts.isExposed ? usedOutside.push_back(id) : setFree(id);
            } else if (facts.isExposed) {
                passedOn.push_back(id);
            }
        }
        const std::ptrdiff_t missing = missingEquations();
        const bool areAllFree = missing == std::ssize(passedOn) + std::ssize(usedOutside);
        if (areAllFree || missing == std::ssize(passedOn)) {
            std::ranges::for_each(passedOn, [this](VariableId id) { setFree(id); });
        }
        if (areAllFree || (missing == std::ssize(usedOutside) && missing != std::ssize(passedOn))) {
            std::ranges::for_each(usedOutside, [this](VariableId id) { setFree(id); });
        }
    }

    void setFree(VariableId id) {
        flat::Variable& variable = model_.variables[id];
        const Member& member = memberAt(id);
        const Member* module = moduleOf(id).member;
        const bool isGiven = variable.isFixed || valueLayer(member.modification) != nullptr;
        if (!circumstancesOf(id).isExposed && !isGiven && module != nullptr && module->declaration->entity) {
            translation_.report(moduleOf(id),
                                {Severity::Warning,
                                 fmt::format("nothing is linked to the input '{}' of '{}', so it keeps its value",
                                             member.name(), module->name()),
                                 module->range()});
        }
        variable.role = flat::Role::FreeInput;
        variable.value = variable.start ? variable.start : pool_.number(0);
        variable.isFixed = false;
    }

    /// The value of any other variable is only a first guess.
    void settleState(VariableId id) {
        const model::Entity& entity = *entityOf(id);
        const bool isState = entity.systemType == SystemType::State || entity.systemType == SystemType::Output;
        if (!isState || !circumstancesOf(id).isDifferentiated) {
            return;
        }
        flat::Variable& variable = model_.variables[id];
        if (variable.start && valueLayer(ModifierTable::named(memberAt(id).modification, Name("fixed"))) == nullptr) {
            variable.isFixed = true;
        }
        if (entity.staysState.value_or(false)) {
            variable.stateSelect = flat::StateSelect::Prefer;
        }
    }

    void noteRelativeError(const Member& member) {
        const model::Expression& written = *member.declaration->entity->relativeError;
        const Value errors = requireConstant(translation_, evaluate(translation_, {member.frame}, written),
                                             written.range, "a relative error");
        for (const Value& error : errors.elements()) {
            if (error.number <= 0) {
                fail(written.range, "a relative error must be above zero, not {}", error.number);
            }
            model_.tolerance = std::min(model_.tolerance.value_or(error.number), error.number);
        }
    }

    Translation& translation_;
    flat::Model& model_;
    flat::ExpressionPool& pool_;
    std::vector<VariableId> variables_; ///< Those of MDL.
    DisjointSets aliases_;
    std::vector<Circumstances> circumstances_; ///< By the first of a set of aliases.
};

} // namespace

bool isInputOfMdl(const Member& member) {
    return member.declaration->entity && member.declaration->entity->systemType == SystemType::Input;
}

void settleSystemTypes(Translation& translation) {
    Settling(translation).run();
}

} // namespace weir::flatten
