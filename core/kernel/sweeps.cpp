#include "core/kernel/sweeps.h"

#include <algorithm>

namespace weir::kernel {

using flat::Op;

SweepCompiler::SweepCompiler(Assembly& assembly, Emitter& emitter, Emitter& once)
    : assembly_(assembly), pool_(assembly.dae().pool()), emitter_(emitter), once_(once), body_(assembly, nullptr) {}

void SweepCompiler::emit(const analysis::Schedule& schedule, const analysis::IndexSet& set, ExpressionId part,
                         std::span<const Register> targets) {
    schedule_ = &schedule;
    set_ = &set;
    leavesOf_ = {};
    isShared_ = {};
    for (const std::vector<ExpressionId>& leaves : set.leaves) {
        leavesOf_[leaves.front()] = &leaves;
    }
    body_.origin = emitter_.origin;
    emitSweep(emitter_, part, accessTo(targets));
}

/// Whether it is the same expression in every instance.
bool SweepCompiler::isShared(ExpressionId id) {
    if (const auto known = isShared_.find(id); known != isShared_.end()) {
        return known->second;
    }
    if (const auto leaves = leavesOf_.find(id); leaves != leavesOf_.end()) {
        return isShared_[id] = std::ranges::count(*leaves->second, id) == std::ssize(*leaves->second);
    }
    const bool result = std::ranges::all_of(flat::valueOperands(pool_, id), [&](auto each) { return isShared(each); });
    return isShared_[id] = result;
}

/// What lies under a condition may fail where the condition does not hold, so only its leaves leave the body.
void SweepCompiler::findOperands(ExpressionId id, bool isCertain, Emitter& outer, Operands& operands) {
    if (!operands.met.insert(id).second) {
        return;
    }
    const Op op = pool_.op(id);
    const bool mayLeave = isCertain && op != Op::Call;
    if (isShared(id)) {
        if (mayLeave) {
            operands.shared.emplace_back(id, outer.value(id));
        }
    } else if (leavesOf_.contains(id)) {
        operands.own.emplace_back(id, accessToLeaves(*leavesOf_[id]));
    } else if (mayLeave && &outer != &once_ && assembly_.constants().contains(id)) {
        operands.constants.push_back(id);
    } else {
        const std::span<const ExpressionId> parts = flat::valueOperands(pool_, id);
        for (std::size_t position = 0; position < parts.size(); ++position) {
            const bool isLazy = flat::isLazyOperand(op, position) || (op == Op::Homotopy && position > 0);
            findOperands(parts[position], isCertain && !isLazy, outer, operands);
        }
    }
}

void SweepCompiler::emitSweep(Emitter& outer, ExpressionId value, Access output) {
    const auto count = static_cast<std::uint32_t>(set_->blocks.size());
    Operands operands;
    outer.origin = body_.origin;
    findOperands(value, true, outer, operands);
    for (const ExpressionId constant : operands.constants) {
        operands.own.emplace_back(constant, Access{.first = assembly_.allocate(count)});
        emitSweep(once_, constant, operands.own.back().second);
    }

    Sweep sweep{.count = count,
                .output = output,
                .isSequential = set_->isSequential && &outer != &once_,
                .schedule = schedule_,
                .blocks = set_->blocks};
    for (const auto& [id, holder] : operands.shared) {
        body_.bind(id, holder);
    }
    for (auto& [id, access] : operands.own) {
        access.inBody = assembly_.allocate();
        body_.bind(id, access.inBody);
        sweep.inputs.push_back(access);
    }
    sweep.output.inBody = body_.value(value);
    sweep.body = body_.finish();
    std::vector<Sweep>& sweeps = assembly_.program().sweeps;
    outer.emit({.code = Opcode::Sweep, .a = static_cast<std::uint32_t>(sweeps.size())});
    sweeps.push_back(std::move(sweep));
}

Access SweepCompiler::accessTo(std::span<const Register> registers) {
    const bool isInRow = std::ranges::adjacent_find(
                             registers, [](Register one, Register next) { return next != one + 1; }) == registers.end();
    return {.isInRow = isInRow, .first = isInRow ? registers.front() : assembly_.list(registers)};
}

Access SweepCompiler::accessToLeaves(const std::vector<ExpressionId>& leaves) {
    if (pool_.op(leaves.front()) == Op::Number) {
        const Register first = assembly_.allocate(leaves.size());
        std::transform(leaves.begin(), leaves.end(), assembly_.program().registers.begin() + first,
                       [&](ExpressionId leaf) { return *pool_.numberOf(leaf); });
        return {.first = first};
    }
    std::vector<Register> registers(leaves.size());
    std::transform(leaves.begin(), leaves.end(), registers.begin(),
                   [&](ExpressionId leaf) { return assembly_.read(pool_.variableOf(leaf)); });
    return accessTo(registers);
}

} // namespace weir::kernel
