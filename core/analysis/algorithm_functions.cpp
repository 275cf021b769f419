#include "core/analysis/algorithm_functions.h"

#include "core/analysis/incidence.h"

#include <algorithm>

namespace weir::analysis {
namespace {

bool onlyComputes(const Dae& dae, const flat::Algorithm& algorithm) {
    bool hasEffects = false;
    flat::forEachStatement(algorithm.body, [&](const flat::Statement& statement) {
        const auto& node = statement.node;
        hasEffects = hasEffects || std::holds_alternative<flat::Assert>(node) ||
                     std::holds_alternative<flat::Reinit>(node) || std::holds_alternative<flat::Terminate>(node) ||
                     std::holds_alternative<flat::Invoke>(node);
    });
    return !hasEffects && !algorithm.outputs.empty() &&
           std::all_of(algorithm.outputs.begin(), algorithm.outputs.end(),
                       [&](VariableId output) { return dae.isContinuous(output); });
}

void replaceTargets(flat::Statements& statements, flat::Rewriter& rewrite) {
    for (flat::Statement& statement : statements) {
        if (auto* assign = std::get_if<flat::Assign>(&statement.node)) {
            std::transform(assign->targets.begin(), assign->targets.end(), assign->targets.begin(), std::ref(rewrite));
        } else if (auto* branch = std::get_if<flat::Branch>(&statement.node)) {
            replaceTargets(branch->then, rewrite);
            replaceTargets(branch->otherwise, rewrite);
        } else if (auto* loop = std::get_if<flat::Loop>(&statement.node)) {
            replaceTargets(loop->body, rewrite);
        }
    }
}

class Conversion {
public:
    explicit Conversion(Dae& dae)
        : dae_(dae), pool_(dae.pool()),
          toLocals_(pool_, [this](ExpressionId id, flat::Rewriter&) { return localFor(id); }) {}

    void convert(const flat::Algorithm& algorithm) {
        function_ = {.name = "algorithm", .locals = algorithm.locals, .range = algorithm.origin.range};
        arguments_.clear();
        outputs_.clear();
        toLocals_.forget();
        for (const VariableId output : algorithm.outputs) {
            function_.outputs.push_back(outputs_[output] = function_.locals.add(Type::Real));
        }
        function_.body = flat::rewritten(pool_, algorithm.body, std::ref(toLocals_));
        replaceTargets(function_.body, toLocals_);

        const ExpressionId call = pool_.call(dae_.model.functions.add(std::move(function_)), arguments_);
        for (std::size_t index = 0; index < algorithm.outputs.size(); ++index) {
            dae_.running.equations.push_back(
                {{dae_.reference(algorithm.outputs[index]), pool_.result(call, index, Type::Real), algorithm.origin}});
        }
    }

private:
    ExpressionId localFor(ExpressionId id) {
        const Op op = pool_.op(id);
        if (op == Op::Variable && outputs_.contains(pool_.variableOf(id))) {
            return pool_.local(outputs_[pool_.variableOf(id)], Type::Real);
        }
        if (op != Op::Variable && op != Op::Time && op != Op::Initial) {
            return {};
        }
        arguments_.push_back(id);
        function_.inputs.push_back(function_.locals.add(pool_.type(id)));
        return pool_.local(function_.inputs.back(), pool_.type(id));
    }

    Dae& dae_;
    flat::ExpressionPool& pool_;
    flat::Rewriter toLocals_;
    flat::Function function_;
    std::vector<ExpressionId> arguments_;
    std::unordered_map<VariableId, flat::LocalId> outputs_;
};

} // namespace

void turnAlgorithmsIntoFunctions(Dae& dae) {
    // Each of the equations uses every input, which for a long algorithm would be quadratic.
    constexpr std::size_t mostIncidences = 10'000;
    Incidence incidence(dae);
    Conversion conversion(dae);
    std::erase_if(dae.running.algorithms, [&](const flat::Algorithm& algorithm) {
        const bool fits = onlyComputes(dae, algorithm) &&
                          algorithm.outputs.size() * incidence.variablesIn(algorithm).size() <= mostIncidences;
        if (fits) {
            conversion.convert(algorithm);
        }
        return fits;
    });
}

} // namespace weir::analysis
