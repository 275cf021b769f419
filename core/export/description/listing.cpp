#include "core/export/description/listing.h"

#include "core/export/description/formula.h"
#include "core/flat/printing.h"

#include <cmath>

namespace weir::exports {
namespace {

using flat::ExpressionId;
using flat::Role;
using flat::VariableId;

/// Two references, so that each list's function can hold a copy.
class Listing {
public:
    Listing(const analysis::System& system, const Language& language)
        : system_(system), dae_(system.dae), language_(language) {}

    Data variables(bool wantsParameters) const {
        std::vector<VariableId> ids;
        for (const VariableId id : dae_.model.variables.ids()) {
            const flat::Variable& variable = dae_.model.variables[id];
            if (variable.role != Role::Internal && variable.role != Role::WhenCondition &&
                (variable.variability <= flat::Variability::Parameter) == wantsParameters) {
                ids.push_back(id);
            }
        }
        return listOf(std::move(ids), &Listing::variable);
    }

    Data components() const {
        const flat::Model& model = dae_.model;
        IndexedVector<flat::InstanceId, Component> all(model.instances.size());
        const auto ownerOf = [&](const flat::Origin& origin) -> Component& {
            flat::InstanceId id = origin.instance ? origin.instance : flat::InstanceId(0);
            while (model.instances[id].isTerminal && model.instances[id].parent) {
                id = model.instances[id].parent;
            }
            all[id].id = id;
            return all[id];
        };
        for (const flat::Equation& equation : model.equations) {
            ownerOf(equation.origin).equations.push_back(&equation);
        }
        for (const flat::Equation& equation : model.initialEquations) {
            ownerOf(equation.origin).initialEquations.push_back(&equation);
        }
        for (const flat::Algorithm& algorithm : model.algorithms) {
            ownerOf(algorithm.origin).algorithms.push_back(&algorithm);
        }
        std::vector<Component> stating;
        std::ranges::copy_if(all, std::back_inserter(stating), [](const Component& each) { return bool(each.id); });
        return listOf(std::move(stating), &Listing::component);
    }

    Data order() const {
        std::vector<analysis::Work> works;
        works.reserve(system_.running.blocks.size());
        for (const analysis::Block& block : system_.running.blocks) {
            works.push_back(block.work);
        }
        return listOf(std::move(works), &Listing::work);
    }

private:
    struct Component {
        flat::InstanceId id;
        std::vector<const flat::Equation*> equations;
        std::vector<const flat::Equation*> initialEquations;
        std::vector<const flat::Algorithm*> algorithms;
    };

    template <typename Item, typename Describe>
    Data listOf(std::vector<Item> items, Describe describe) const {
        const auto shared = std::make_shared<const std::vector<Item>>(std::move(items));
        return Data::List{shared->size(),
                          [*this, shared, describe](std::size_t index) { return (this->*describe)((*shared)[index]); }};
    }

    Data formula(ExpressionId id) const {
        return Data::deferred([*this, id] { return Code{id ? formulaOf(dae_, id, language_).text : ""}; });
    }

    Data variable(VariableId id) const {
        const flat::Variable& variable = dae_.model.variables[id];
        const double value = dae_.values[id];
        const bool isLiteral = variable.value && dae_.pool().numberOf(variable.value);
        const flat::Type shown = variable.type == flat::Type::Boolean ? variable.type : flat::Type::Integer;
        return Data::record({{"name", variable.name},
                             {"symbol", Code{symbolOf(dae_, id, language_).text}},
                             {"component", flat::componentOf(dae_.model, variable.owner)},
                             {"type", std::string(keyOf(variable.type))},
                             {"unit", variable.unit.text()},
                             {"doc", variable.doc.text()},
                             {"value", Code{std::isnan(value) ? "" : language_.literal(value, shown).text}},
                             {"binding", formula(isLiteral ? ExpressionId() : variable.value)},
                             {"start", formula(variable.start)},
                             {"is_fixed", variable.isFixed},
                             {"is_state", dae_.facts[id].isState},
                             {"is_input", variable.role == Role::FreeInput},
                             {"is_output", variable.role == Role::Output},
                             {"is_flow", variable.isFlow},
                             {"is_discrete", variable.variability == flat::Variability::Discrete},
                             {"is_alias", dae_.facts[id].source == analysis::Source::Alias}});
    }

    Data::Fields origin(const flat::Origin& origin) const {
        return {{"name", origin.name.text()},
                {"component", flat::componentOf(dae_.model, origin.instance)},
                {"source", std::string(origin.range.file != nullptr ? origin.range.text() : "")},
                {"is_link", origin.kind != flat::OriginKind::Written && origin.kind != flat::OriginKind::Binding}};
    }

    Data equation(const flat::Equation* equation) const {
        return Data::record(origin(equation->origin))
            .with({{"left", formula(equation->left)}, {"right", formula(equation->right)}});
    }

    Data algorithm(const flat::Algorithm* algorithm) const {
        std::vector<VariableId> outputs = algorithm->outputs;
        std::erase_if(outputs, [&](VariableId id) {
            return dae_.model.variables[id].role == Role::Internal ||
                   dae_.model.variables[id].role == Role::WhenCondition;
        });
        const auto isInternal = [&](VariableId id) { return dae_.model.variables[id].role == Role::Internal; };
        return Data::record(origin(algorithm->origin))
            .with({{"outputs", listOf(outputs, &Listing::variable)},
                   {"is_written", std::ranges::none_of(algorithm->outputs, isInternal)}});
    }

    Data component(const Component& component) const {
        const flat::Instance& instance = dae_.model.instances[component.id];
        return Data::record({{"path", instance.path},
                             {"class", instance.className.text()},
                             {"equations", listOf(component.equations, &Listing::equation)},
                             {"initial_equations", listOf(component.initialEquations, &Listing::equation)},
                             {"algorithms", listOf(component.algorithms, &Listing::algorithm)}});
    }

    /// Whether it only holds the outcome of a relation between events.
    bool isCondition(VariableId id) const {
        const flat::Variable& variable = dae_.model.variables[id];
        return variable.type == flat::Type::Boolean && variable.role == Role::Internal;
    }

    Data work(const analysis::Work& work) const {
        const analysis::Schedule& running = system_.running;
        const auto* const assignment = std::get_if<analysis::Assignment>(&work);
        const auto* const execution = std::get_if<analysis::Execution>(&work);
        const Data::Fields kind{{"is_assignment", assignment != nullptr},
                                {"is_algorithm", execution != nullptr},
                                {"is_simultaneous", assignment == nullptr && execution == nullptr}};
        if (assignment != nullptr) {
            return Data::record(origin(running.equations[assignment->equation].origin))
                .with({{"left", Code{symbolOf(dae_, assignment->variable, language_).text}},
                       {"right", formula(assignment->value)},
                       {"is_condition", isCondition(assignment->variable)}})
                .with(kind);
        }
        if (execution != nullptr) {
            return algorithm(&running.algorithms[execution->algorithm]).with(kind);
        }
        const analysis::Loop& loop = running.loops[std::get<analysis::Solution>(work).loop];
        std::vector<const flat::Equation*> residuals;
        residuals.reserve(loop.residuals.size());
        for (const analysis::Residual& residual : loop.residuals) {
            residuals.push_back(&running.equations[residual.equation]);
        }
        return Data::record({{"is_linear", loop.isLinear},
                             {"unknowns", listOf(loop.unknowns, &Listing::variable)},
                             {"steps", listOf(loop.steps, &Listing::work)},
                             {"residuals", listOf(std::move(residuals), &Listing::equation)}})
            .with(kind);
    }

    const analysis::System& system_;
    const analysis::Dae& dae_;
    const Language& language_;
};

} // namespace

Data::Fields listingOf(const analysis::System& system, const Language& language) {
    const Listing listing(system, language);
    return {{"variables", Data::deferred([listing] { return listing.variables(false); })},
            {"parameters", Data::deferred([listing] { return listing.variables(true); })},
            {"components", Data::deferred([listing] { return listing.components(); })},
            {"order", Data::deferred([listing] { return listing.order(); })}};
}

} // namespace weir::exports
