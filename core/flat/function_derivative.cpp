#include "core/flat/function_derivative.h"

#include "core/graph/graph.h"

#include <numeric>

namespace weir::flat {
namespace {

class FunctionDerivative {
public:
    FunctionDerivative(ChainRule& rule, FunctionId original, Respect respect)
        : pool_(rule.model().expressions), function_(rule.model().functions[original]),
          tangentOf_(function_.locals.size()),
          tangents_(rule, respect, [this](ExpressionId leaf) { return tangentOfLocal(leaf); }) {}

    Function make(const std::vector<bool>& isInputActive) {
        std::vector<LocalId> active;
        for (std::size_t index = 0; index < isInputActive.size(); ++index) {
            if (isInputActive[index]) {
                active.push_back(function_.inputs[index]);
            }
        }
        spreadActivity(active);
        for (const LocalId input : active) {
            function_.inputs.push_back(tangentOf_[input]);
        }
        const LocalId zero = function_.locals.add(Type::Real);
        for (LocalId& output : function_.outputs) {
            output = tangentOf_[output] ? tangentOf_[output] : zero;
        }
        differentiate(function_.body);
        function_.name = "der(" + function_.name + ")";
        return std::move(function_);
    }

private:
    /// For each local, those that are computed from it. The places of one target share their fate.
    Graph dataFlow() {
        Graph flow(function_.locals.size());
        Walker walker(pool_);
        const auto addAssignment = [&](ExpressionId target, ExpressionId value) {
            const auto hub = static_cast<int>(flow.size());
            flow.emplace_back();
            forEachPlace(pool_, target, [&](ExpressionId place) {
                flow[hub].push_back(static_cast<int>(pool_.localOf(place).value()));
                flow[pool_.localOf(place).value()].push_back(hub);
            });
            walker.forget();
            walker.walk(value, [&](ExpressionId id) {
                if (pool_.op(id) == Op::Local) {
                    flow[pool_.localOf(id).value()].push_back(hub);
                }
                return pool_.type(id) == Type::Real;
            });
        };
        forEachStatement(function_.body, [&](const Statement& statement) {
            if (const auto* assign = std::get_if<Assign>(&statement.node)) {
                for (std::size_t index = 0; index < assign->targets.size(); ++index) {
                    if (pool_.type(assign->targets[index]) == Type::Real) {
                        addAssignment(assign->targets[index], assign->values[index]);
                    }
                }
            }
        });
        return flow;
    }

    /// Gives a tangent to each local that depends on the active inputs. The others need none, which keeps
    /// the derivative of a constant such as sqrt(0) from failing.
    void spreadActivity(const std::vector<LocalId>& inputs) {
        const Graph flow = dataFlow();
        std::vector<bool> isReached(flow.size());
        std::vector<std::size_t> pending;
        pending.reserve(inputs.size());
        for (const LocalId input : inputs) {
            pending.push_back(input.value());
        }
        while (!pending.empty()) {
            const std::size_t node = pending.back();
            pending.pop_back();
            if (isReached[node]) {
                continue;
            }
            isReached[node] = true;
            if (node < tangentOf_.size()) {
                tangentOf_[LocalId(node)] = function_.locals.add(Type::Real);
            }
            pending.insert(pending.end(), flow[node].begin(), flow[node].end());
        }
    }

    ExpressionId tangentOfLocal(ExpressionId local) {
        const LocalId tangent = tangentOf_[pool_.localOf(local)];
        return tangent ? pool_.local(tangent, Type::Real) : pool_.number(0);
    }

    void differentiate(Statements& statements) {
        for (Statement& statement : statements) {
            if (auto* assign = std::get_if<Assign>(&statement.node)) {
                differentiate(*assign);
            } else if (auto* branch = std::get_if<Branch>(&statement.node)) {
                differentiate(branch->then);
                differentiate(branch->otherwise);
            } else if (auto* loop = std::get_if<Loop>(&statement.node)) {
                differentiate(loop->body);
            } else if (const auto* native = std::get_if<CallNative>(&statement.node)) {
                requireInactive(*native);
            }
        }
    }

    /// The tangents change in the same statement as the values, so each is computed from the values before it.
    void differentiate(Assign& assign) {
        const std::size_t count = assign.targets.size();
        for (std::size_t index = 0; index < count; ++index) {
            const ExpressionId target = tangents_.of(assign.targets[index]);
            if (!pool_.numberOf(target)) {
                assign.targets.push_back(target);
                assign.values.push_back(tangents_.of(assign.values[index]));
            }
        }
    }

    void requireInactive(const CallNative& native) const {
        for (const NativeArgument& argument : native.arguments) {
            const int size = std::accumulate(argument.shape.begin(), argument.shape.end(), 1, std::multiplies());
            for (int offset = 0; offset < size; ++offset) {
                if (tangentOf_[LocalId(argument.first.value() + offset)]) {
                    throw NotDifferentiable{"the external function " + function_.name};
                }
            }
        }
    }

    ExpressionPool& pool_;
    Function function_;
    IndexedVector<LocalId, LocalId> tangentOf_;
    Tangents tangents_;
};

} // namespace

Function derivativeOfFunction(ChainRule& rule, FunctionId original, const std::vector<bool>& isInputActive,
                              Respect respect) {
    return FunctionDerivative(rule, original, respect).make(isInputActive);
}

} // namespace weir::flat
