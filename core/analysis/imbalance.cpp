#include "core/analysis/imbalance.h"

#include "core/analysis/incidence.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace weir::analysis {
namespace {

constexpr std::size_t mostNotes = 8;

/// With those that were removed as equal to them, and without those that analysis added.
std::vector<VariableId> withAliases(const Dae& dae, std::span<const VariableId> variables) {
    const std::set<VariableId> given(variables.begin(), variables.end());
    const flat::ExpressionPool& pool = dae.pool();
    std::vector<VariableId> all;
    for (const VariableId id : dae.facts.ids()) {
        ExpressionId alias = dae.facts[id].alias;
        alias = alias && pool.op(alias) == Op::Negate ? pool.operand(alias, 0) : alias;
        if (given.contains(id) || (alias && pool.op(alias) == Op::Variable && given.contains(pool.variableOf(alias)))) {
            all.push_back(id);
        }
    }
    return all;
}

/// Those of terminals that carry a flow.
std::vector<VariableId> potentialsAmong(const flat::Model& model, std::vector<VariableId> variables) {
    std::set<flat::InstanceId> physical;
    for (const flat::Variable& variable : model.variables) {
        if (variable.isFlow) {
            physical.insert(variable.owner);
        }
    }
    std::erase_if(variables, [&](VariableId id) {
        const flat::Variable& variable = model.variables[id];
        return variable.isFlow || variable.role == flat::Role::Internal || !physical.contains(variable.owner);
    });
    return variables;
}

void sortAndDropRepeats(std::vector<std::string>& names) {
    std::erase(names, "");
    std::sort(names.begin(), names.end());
    names.erase(std::unique(names.begin(), names.end()), names.end());
}

class Report {
public:
    Report(const Dae& dae, const Equations& equations, const Matching& matching, const std::vector<int>& unknowns,
           bool expandsAliases)
        : dae_(dae), model_(dae.model) {
        const Imbalance imbalance = dulmageMendelsohn(matching, unknowns);
        std::vector<Equation> rows = equations.equations;
        for (const flat::Algorithm& algorithm : equations.algorithms) {
            rows.insert(rows.end(), algorithm.outputs.size(), {{.origin = algorithm.origin}});
        }
        for (const int row : imbalance.surplusRows) {
            surplus_.push_back(rows[row]);
        }
        std::stable_partition(surplus_.begin(), surplus_.end(), [](const Equation& equation) {
            return equation.origin.kind != flat::OriginKind::LinkEquality &&
                   equation.origin.kind != flat::OriginKind::LinkBalance;
        });
        contested_ = std::vector<VariableId>(imbalance.contestedColumns.begin(), imbalance.contestedColumns.end());
        loose_ = std::vector<VariableId>(imbalance.looseColumns.begin(), imbalance.looseColumns.end());
        extra_ = surplus_.size() - contested_.size();
        missing_ = loose_.size() - imbalance.scarceRows.size();
        if (expandsAliases) {
            contested_ = withAliases(dae, contested_);
            loose_ = withAliases(dae, loose_);
        }
        // A differentiated variable is seldom the one that lacks an equation.
        std::stable_partition(loose_.begin(), loose_.end(),
                              [&](VariableId id) { return !dae.facts[id].isDifferentiated; });
    }

    void addTo(Diagnostics& diagnostics) const {
        const bool repeatsOthers = std::any_of(surplus_.begin(), surplus_.end(), [&](const Equation& equation) {
            return equation.left && isIdentity(equation);
        });
        if (repeatsOthers && !potentialsAmong(model_, loose_).empty()) {
            diagnostics.add(noReference());
            return;
        }
        if (extra_ > 0) {
            diagnostics.add(tooMany());
        }
        if (missing_ > 0) {
            diagnostics.add(tooFew());
        }
    }

private:
    bool isIdentity(const Equation& equation) const {
        const flat::ExpressionPool& pool = dae_.pool();
        const auto left = pool.numberOf(equation.left);
        return equation.left == equation.right || (left && left == pool.numberOf(equation.right));
    }

    bool hasFlow(const std::vector<VariableId>& variables) const {
        return std::any_of(variables.begin(), variables.end(),
                           [&](VariableId id) { return model_.variables[id].isFlow; });
    }

    std::vector<std::string> ownersOf(const std::vector<VariableId>& variables) const {
        std::vector<std::string> owners;
        owners.reserve(variables.size());
        for (const VariableId id : variables) {
            owners.push_back(flat::componentOf(model_, model_.variables[id].owner));
        }
        sortAndDropRepeats(owners);
        return owners;
    }

    Diagnostic noReference() const {
        const std::vector<VariableId> potentials = potentialsAmong(model_, loose_);
        const flat::Instance& terminal = model_.instances[model_.variables[potentials.front()].owner];
        return {Severity::Invalid,
                "there is no reference potential: the equations give only the differences between " +
                    flat::listed(model_, potentials),
                terminal.parent ? model_.instances[terminal.parent].range : terminal.range,
                {{"link one of these terminals to a ground, or to another component that fixes its potential"}},
                ownersOf(potentials)};
    }

    Diagnostic tooMany() const {
        const std::string count = flat::counted(extra_, "equation");
        Diagnostic diagnostic{.place = surplus_.front().origin.range};
        diagnostic.message = contested_.empty() ? fmt::format("{} too many, with no variable left to decide", count)
                                                : fmt::format("{} too many: {} decide only {}", count,
                                                              flat::counted(surplus_.size(), "equation"),
                                                              flat::listed(model_, contested_));
        bool hasOpenTerminal = false;
        for (const Equation& equation : surplus_) {
            if (diagnostic.notes.size() < mostNotes) {
                diagnostic.notes.push_back({flat::describe(model_, equation.origin), equation.origin.range});
            }
            diagnostic.components.push_back(flat::componentOf(model_, equation.origin.instance));
            if (equation.origin.kind == flat::OriginKind::OpenTerminal && !hasOpenTerminal) {
                hasOpenTerminal = true;
                diagnostic.message +=
                    fmt::format("; nothing is linked to a terminal, so that {}", flat::print(model_, equation));
            }
        }
        sortAndDropRepeats(diagnostic.components);
        std::string cause;
        if (hasOpenTerminal) {
            cause = "link the open terminal: no flow can pass through it";
        } else if (hasFlow(loose_) && !hasFlow(contested_)) {
            cause = "this happens when two sources of potential are in parallel, or one is "
                    "short-circuited: put a resistance between them, or remove one";
        } else if (!potentialsAmong(model_, loose_).empty()) {
            cause = "this happens when two sources of flow are in series: give the flow another "
                    "path, or remove one";
        }
        if (!cause.empty()) {
            diagnostic.notes.push_back({cause});
        }
        return diagnostic;
    }

    /// The variables of components that no link mentions, and that no equation has as its left side.
    std::vector<VariableId> unlinkedInputs() const {
        Incidence incidence(dae_);
        std::set<VariableId> given;
        for (const flat::Equation& equation : model_.equations) {
            if (equation.origin.kind == flat::OriginKind::LinkEquality) {
                const std::vector<VariableId> linked = incidence.variablesIn(equation);
                given.insert(linked.begin(), linked.end());
            } else if (dae_.pool().op(equation.left) == Op::Variable) {
                given.insert(dae_.pool().variableOf(equation.left));
            }
        }
        std::vector<VariableId> inputs = loose_;
        std::erase_if(inputs, [&](VariableId id) {
            const flat::Variable& variable = model_.variables[id];
            return given.contains(id) || variable.isFlow || dae_.facts[id].isDifferentiated ||
                   flat::componentOf(model_, variable.owner).empty();
        });
        return inputs;
    }

    Diagnostic tooFew() const {
        const std::vector<VariableId> inputs = unlinkedInputs();
        const std::vector<VariableId>& blamed = inputs.empty() ? loose_ : inputs;
        Diagnostic diagnostic{.place = model_.variables[blamed.front()].range, .components = ownersOf(blamed)};
        diagnostic.message = fmt::format("{} too few: nothing decides {}", flat::counted(missing_, "equation"),
                                         flat::listed(model_, loose_));
        if (!inputs.empty()) {
            diagnostic.notes.push_back({fmt::format("nothing is linked to {}; an input needs a link or a value",
                                                    flat::listed(model_, inputs))});
        } else if (loose_.size() > missing_) {
            diagnostic.notes.push_back({"add what is missing for any of these, or make one a parameter"});
        }
        return diagnostic;
    }

    const Dae& dae_;
    const flat::Model& model_;
    std::vector<Equation> surplus_;
    std::vector<VariableId> contested_;
    std::vector<VariableId> loose_;
    std::size_t extra_ = 0;
    std::size_t missing_ = 0;
};

} // namespace

void reportImbalance(const Dae& dae, const Equations& equations, const Matching& matching,
                     const std::vector<int>& unknowns, Diagnostics& diagnostics) {
    Equations written{.algorithms = dae.model.algorithms};
    for (const flat::Equation& equation : dae.model.equations) {
        written.equations.push_back({equation});
    }
    const auto columnOf = [&](VariableId id) {
        const flat::Variable& variable = dae.model.variables[id];
        const bool isUnknown = id.value() < dae.writtenVariables && variable.role != flat::Role::FreeInput &&
                               variable.variability > flat::Variability::Parameter;
        return isUnknown ? static_cast<int>(id.value()) : Matching::none;
    };
    std::vector<int> writtenUnknowns;
    for (const VariableId id : dae.facts.ids()) {
        if (columnOf(id) != Matching::none) {
            writtenUnknowns.push_back(columnOf(id));
        }
    }
    Matching asWritten = matchingOf(dae, written, columnOf);
    if (!asWritten.maximise().empty() || asWritten.graph().size() != writtenUnknowns.size()) {
        Report(dae, written, asWritten, writtenUnknowns, false).addTo(diagnostics);
    } else {
        Report(dae, equations, matching, unknowns, true).addTo(diagnostics);
    }
}

std::vector<std::string> terminalsAmong(const Dae& dae, std::span<const VariableId> variables) {
    std::vector<std::string> terminals;
    for (const VariableId id : potentialsAmong(dae.model, withAliases(dae, variables))) {
        terminals.push_back(dae.model.instances[dae.model.variables[id].owner].path);
    }
    sortAndDropRepeats(terminals);
    return terminals;
}

} // namespace weir::analysis
