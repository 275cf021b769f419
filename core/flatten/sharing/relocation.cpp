#include "core/flatten/sharing/relocation.h"

#include "core/base/overloaded.h"

#include <algorithm>

namespace weir::flatten {

void Relocation::aim(const Instance& source, const Instance& target) {
    const Layout& layout = *source.layout;
    source_ = source.id;
    target_ = target.id;
    instances_ = {source.shift.of(layout.firstInstance).value(), layout.instanceCount,
                  target.shift.instances - source.shift.instances};
    variables_ = {source.shift.of(layout.firstVariable).value(), layout.variableCount,
                  target.shift.variables - source.shift.variables};
    added_ = {};
    copies_.clear();
}

void Relocation::pairAdded(flat::VariableId first, std::size_t count, flat::VariableId firstOfTarget) {
    added_ = {first.value(), count, firstOfTarget.value() - first.value()};
}

flat::VariableId Relocation::operator()(flat::VariableId id) const {
    const Block& block = variables_.holds(id.value()) ? variables_ : added_;
    return block.holds(id.value()) ? flat::VariableId(id.value() + block.distance) : id;
}

flat::InstanceId Relocation::operator()(flat::InstanceId id) const {
    if (id == source_) {
        return target_;
    }
    return instances_.holds(id.value()) ? flat::InstanceId(id.value() + instances_.distance) : id;
}

flat::Origin Relocation::operator()(flat::Origin origin) const {
    origin.instance = (*this)(origin.instance);
    return origin;
}

ExpressionId Relocation::operator()(ExpressionId id) {
    if (!id) {
        return id;
    }
    const ExpressionId* known = copies_.find(id);
    return known != nullptr ? *known : copies_.set(id, copyOf(id));
}

ExpressionId Relocation::copyOf(ExpressionId id) {
    if (pool_.op(id) == flat::Op::Variable) {
        return pool_.copy(id, (*this)(pool_.variableOf(id)));
    }
    const std::span<const ExpressionId> original = pool_.operands(id);
    std::array<ExpressionId, 3> few;
    std::vector<ExpressionId> many(original.size() > few.size() ? original.size() : 0);
    const std::span<ExpressionId> operands = many.empty() ? std::span(few).first(original.size()) : std::span(many);
    bool isChanged = false;
    for (std::size_t position = 0; position < original.size(); ++position) {
        operands[position] = (*this)(original[position]);
        isChanged = isChanged || operands[position] != original[position];
    }
    return isChanged ? pool_.copy(id, operands) : id;
}

flat::Equation Relocation::operator()(flat::Equation equation) {
    equation.left = (*this)(equation.left);
    equation.right = (*this)(equation.right);
    equation.origin = (*this)(equation.origin);
    return equation;
}

flat::Algorithm Relocation::operator()(flat::Algorithm algorithm) {
    for (flat::VariableId& output : algorithm.outputs) {
        output = (*this)(output);
    }
    std::sort(algorithm.outputs.begin(), algorithm.outputs.end());
    relocate(algorithm.body);
    algorithm.origin = (*this)(algorithm.origin);
    return algorithm;
}

void Relocation::relocate(flat::Statements& statements) {
    const auto move = [&](auto&... ids) { ((ids = (*this)(ids)), ...); };
    for (flat::Statement& statement : statements) {
        std::visit(Overloaded{[&](flat::Assign& assign) {
                                  for (std::size_t index = 0; index < assign.targets.size(); ++index) {
                                      move(assign.targets[index], assign.values[index]);
                                  }
                              },
                              [&](flat::Branch& branch) {
                                  move(branch.condition);
                                  relocate(branch.then);
                                  relocate(branch.otherwise);
                              },
                              [&](flat::Loop& loop) {
                                  move(loop.condition);
                                  relocate(loop.body);
                              },
                              [&](flat::Assert& check) { move(check.condition, check.message); },
                              [&](flat::Reinit& reinit) { move(reinit.state, reinit.value); },
                              [&](flat::Terminate& terminate) { move(terminate.message); },
                              [&](flat::Invoke& invoke) { move(invoke.call); }, [](flat::Break&) {},
                              [](flat::Return&) {}, [](flat::CallNative&) {}},
                   statement.node);
    }
}

} // namespace weir::flatten
