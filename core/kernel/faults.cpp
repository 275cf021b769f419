#include "core/kernel/faults.h"

#include "core/analysis/forms.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace weir::kernel {
namespace {

using flat::Op;

std::string reasonOf(const Machine& machine, const Instruction& instruction, ExpressionId expression) {
    const flat::Model& model = machine.program().system->dae.model;
    const double first = machine[instruction.a];
    if (instruction.op == Op::Select) {
        return fmt::format("the index {} is outside 1 to {}", first, model.expressions.operands(expression).size() - 1);
    }
    if (instruction.op == Op::Divide) {
        const double divisor = machine[instruction.b];
        return divisor == 0 ? "division by zero" : fmt::format("{:.6g}/{:.6g} is not a finite number", first, divisor);
    }
    if (instruction.op == Op::Power) {
        return fmt::format("({:.6g})^{:.6g} has no finite real value", first, machine[instruction.b]);
    }
    const std::string call = flat::print(model, expression);
    return fmt::format("{}({:.6g}) has no finite real value", call.substr(0, call.find('(')), first);
}

struct Leaves {
    std::vector<VariableId> variables;
    bool hasLocal = false;
};

/// A fault may be tried and discarded many times, so this takes no room that grows with the model.
Leaves leavesOf(const flat::ExpressionPool& pool, ExpressionId root) {
    Leaves leaves;
    std::unordered_set<ExpressionId> seen;
    std::vector<ExpressionId> pending{root};
    while (!pending.empty()) {
        const ExpressionId id = pending.back();
        pending.pop_back();
        if (!seen.insert(id).second) {
            continue;
        }
        if (pool.op(id) == Op::Variable) {
            leaves.variables.push_back(pool.variableOf(id));
        }
        leaves.hasLocal = leaves.hasLocal || pool.op(id) == Op::Local;
        const std::span<const ExpressionId> operands = flat::valueOperands(pool, id);
        pending.insert(pending.end(), operands.rbegin(), operands.rend());
    }
    return leaves;
}

} // namespace

const Site& siteAt(const Routine& routine, std::uint32_t position) {
    return *std::partition_point(routine.sites.begin(), routine.sites.end(),
                                 [&](const Site& site) { return site.position < position; });
}

Site siteInInstance(const Program& program, const Site& site, const Sweep& sweep, std::uint32_t instance) {
    const auto& first = std::get<analysis::Assignment>(sweep.schedule->blocks[sweep.blocks.front()].work);
    const auto& own = std::get<analysis::Assignment>(sweep.schedule->blocks[sweep.blocks[instance]].work);
    return {site.position, analysis::counterpartOf(program.system->dae.pool(), site.expression, first.value, own.value),
            sweep.schedule->equations[own.equation].origin};
}

Diagnostic describeFault(const Machine& machine, const Instruction& instruction, const Site& site,
                         const std::string& reason) {
    const flat::Model& model = machine.program().system->dae.model;
    Diagnostic fault = analysis::diagnosticAt(model, site.origin,
                                              reason.empty() ? reasonOf(machine, instruction, site.expression) : reason,
                                              Severity::RunFailed);
    if (site.origin.instance) {
        fault.message += ", in " + flat::describe(model, site.origin);
    }
    if (site.expression && !leavesOf(model.expressions, site.expression).hasLocal) {
        fault.notes.push_back({"while computing " + flat::print(model, site.expression)});
        addValues(machine, site.expression, fault);
    }
    return fault;
}

void addCaller(const Machine& machine, const Site& site, Diagnostic& fault) {
    const flat::Model& model = machine.program().system->dae.model;
    const std::string& function = model.functions[model.expressions.functionOf(site.expression)].name;
    fault.notes.push_back(
        {fmt::format("{} is called by {}", function, flat::describe(model, site.origin)), site.origin.range});
    fault.components = analysis::diagnosticAt(model, site.origin, {}).components;
    addValues(machine, site.expression, fault);
}

std::string valuesOf(const Machine& machine, std::span<const VariableId> variables) {
    constexpr std::size_t mostShown = 20;
    std::vector<std::string> items(variables.size());
    for (std::size_t index = 0; index < std::min(variables.size(), mostShown); ++index) {
        const flat::Variable& variable = machine.program().system->dae.model.variables[variables[index]];
        const double value = machine[variables[index]];
        if (variable.type == flat::Type::Boolean) {
            items[index] = fmt::format("{} is {}", variable.name, value != 0);
        } else if (variable.type == flat::Type::String) {
            items[index] = fmt::format("{} = \"{}\"", variable.name, machine.text(value));
        } else {
            items[index] = fmt::format("{} = {:.6g}", variable.name, value);
        }
    }
    return flat::listed(items);
}

void addValues(const Machine& machine, ExpressionId expression, Diagnostic& diagnostic) {
    const Leaves leaves = leavesOf(machine.program().system->dae.pool(), expression);
    if (!leaves.variables.empty()) {
        diagnostic.notes.push_back({"where " + valuesOf(machine, leaves.variables)});
    }
}

} // namespace weir::kernel
