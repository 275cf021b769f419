#include "core/kernel/emitter.h"

#include <algorithm>
#include <utility>

namespace weir::kernel {
namespace {

using flat::Op;

std::uint64_t keyOf(std::uint32_t scope, ExpressionId id) {
    return std::uint64_t{scope} << 32U | id.value();
}

/// In a run these are no more than their first operand.
bool isTransparent(Op op) {
    return op == Op::Event || op == Op::Homotopy || op == Op::WithDerivative;
}

Opcode opcodeOf(Op op) {
    switch (op) {
    case Op::Negate: return Opcode::Negate;
    case Op::Add: return Opcode::Add;
    case Op::Subtract: return Opcode::Subtract;
    case Op::Multiply: return Opcode::Multiply;
    case Op::Divide: return Opcode::Divide;
    case Op::Sqrt: return Opcode::Sqrt;
    case Op::Not: return Opcode::Not;
    case Op::Less:
    case Op::Greater: return Opcode::Less;
    case Op::LessEqual:
    case Op::GreaterEqual: return Opcode::LessEqual;
    case Op::Equal: return Opcode::Equal;
    case Op::NotEqual: return Opcode::NotEqual;
    case Op::Concatenate:
    case Op::Format:
    case Op::CompareText: return Opcode::Text;
    case Op::Power:
    case Op::Asin:
    case Op::Acos:
    case Op::Log:
    case Op::Log10: return Opcode::ApplyChecked;
    // An exponential may overflow, so that 1/(1 + exp(x)) is zero for a large x.
    default: return Opcode::Apply;
    }
}

} // namespace

Emitter::Emitter(Assembly& assembly, Emitter* once) : assembly_(assembly), pool_(assembly.dae().pool()), once_(once) {}

RoutineId Emitter::finish() {
    emit({Opcode::Return});
    forgetValues();
    return assembly_.program().routines.add(std::exchange(routine_, {}));
}

void Emitter::forgetValues() {
    unconditional_.clear();
    if (!scopeNumbers_.empty()) {
        conditional_ = std::unordered_map<std::uint64_t, Register>();
        scopeNumbers_.clear();
    }
}

std::uint32_t Emitter::emit(Instruction instruction) {
    assembly_.countInstruction(origin);
    routine_.code.push_back(instruction);
    return position() - 1;
}

std::uint32_t Emitter::emitFallible(Instruction instruction, ExpressionId source) {
    routine_.sites.push_back({position(), source, origin});
    return emit(instruction);
}

Register Emitter::place(ExpressionId leaf) const {
    return pool_.op(leaf) == Op::Local ? firstLocal + pool_.localOf(leaf).value()
                                       : assembly_.registerOf(pool_.variableOf(leaf));
}

/// Where the value is already, or can be had without code in this routine.
std::optional<Register> Emitter::find(ExpressionId id) {
    if (const Register* known = unconditional_.find(id)) {
        return *known;
    }
    switch (pool_.op(id)) {
    case Op::Number: return assembly_.number(*pool_.numberOf(id));
    case Op::Text: return assembly_.text(pool_.textOf(id));
    case Op::Variable: return assembly_.read(pool_.variableOf(id));
    case Op::Local: return place(id);
    case Op::Time: return assembly_.program().time;
    case Op::Initial:
    case Op::Terminal: return assembly_.number(0);
    default: break;
    }
    for (const std::uint32_t scope : scopes_) {
        if (const auto known = conditional_.find(keyOf(scope, id)); known != conditional_.end()) {
            return known->second;
        }
    }
    analysis::Constants& constants = assembly_.constants();
    const bool isCertain = scopes_.empty() && conditionDepth == 0;
    if (once_ != nullptr && pool_.op(id) != Op::Call && constants.contains(id) && (isCertain || constants.isSafe(id))) {
        once_->origin = origin;
        return once_->value(id);
    }
    return std::nullopt;
}

void Emitter::remember(ExpressionId id, Register holder) {
    if (scopes_.empty()) {
        unconditional_.set(id, holder);
    } else {
        conditional_[keyOf(scopes_.back(), id)] = holder;
    }
}

Register Emitter::value(ExpressionId id) {
    if (const std::optional<Register> known = find(id)) {
        return *known;
    }
    const Op op = pool_.op(id);
    if (isTransparent(op)) {
        return value(pool_.operand(id, 0));
    }
    if (op == Op::Result) {
        return value(pool_.operand(id, 0)) + static_cast<Register>(pool_.outputOf(id));
    }
    if (op == Op::Call) {
        return computeCall(id);
    }
    const Register target = assembly_.allocate();
    compute(target, id);
    remember(id, target);
    return target;
}

void Emitter::assign(Register target, ExpressionId id) {
    const Op op = pool_.op(id);
    // Logic writes its result twice, so it must not have a target that it may read.
    if (find(id) || isTransparent(op) || op == Op::Result || op == Op::And || op == Op::Or) {
        emit({Opcode::Move, op, target, value(id)});
        return;
    }
    compute(target, id);
    remember(id, target);
}

void Emitter::enterScope(ExpressionId condition, std::size_t outcome) {
    const auto next = static_cast<std::uint32_t>(scopeNumbers_.size() + 1);
    scopes_.push_back(
        scopeNumbers_.try_emplace({scopes_.empty() ? 0 : scopes_.back(), condition, outcome}, next).first->second);
}

void Emitter::assignWhen(Register target, ExpressionId id, ExpressionId condition, std::size_t outcome) {
    enterScope(condition, outcome);
    assign(target, id);
    scopes_.pop_back();
}

void Emitter::attempt(Register target, ExpressionId id) {
    const std::uint32_t start = emit({.code = Opcode::Try, .a = target});
    assignWhen(target, id, {}, start);
    emit({Opcode::Tried});
    land(start);
}

void Emitter::compute(Register target, ExpressionId id) {
    switch (pool_.op(id)) {
    case Op::And:
    case Op::Or: return computeLogic(target, id);
    case Op::If: return computeIf(target, id);
    case Op::Select: return computeSelect(target, id, false);
    case Op::Attempt: return attempt(target, pool_.operand(id, 0));
    case Op::Der:
    case Op::Pre:
    case Op::Sample:
    case Op::Delay: throw Error(origin.range, "der, pre, sample and delay cannot be used in a function or a parameter");
    default: return computeArithmetic(target, id);
    }
}

void Emitter::computeArithmetic(Register target, ExpressionId id) {
    const Op op = pool_.op(id);
    const std::span<const ExpressionId> operands = pool_.operands(id);
    Instruction instruction{opcodeOf(op), op, target, value(operands.front()), value(operands.back())};
    if (op == Op::Greater || op == Op::GreaterEqual) {
        std::swap(instruction.a, instruction.b);
    } else if (const double exponent = op == Op::Power ? pool_.numberOf(operands[1]).value_or(0) : 0;
               exponent == 2 || exponent == 3 || exponent == 4) {
        return computePower(target, instruction.a, static_cast<int>(exponent));
    }
    if (isChecked(instruction.code) || instruction.code == Opcode::Text) {
        emitFallible(instruction, id);
    } else {
        emit(instruction);
    }
}

void Emitter::computePower(Register target, Register base, int exponent) {
    const Register square = exponent == 2 ? target : assembly_.allocate();
    emit({Opcode::Multiply, Op::Power, square, base, base});
    if (exponent > 2) {
        emit({Opcode::Multiply, Op::Power, target, square, exponent == 3 ? base : square});
    }
}

void Emitter::computeLogic(Register target, ExpressionId id) {
    const bool isAnd = pool_.op(id) == Op::And;
    const ExpressionId first = pool_.operand(id, 0);
    emit({.code = Opcode::Move, .target = target, .a = value(first)});
    const std::uint32_t skip = emit({.code = isAnd ? Opcode::JumpUnless : Opcode::JumpIf, .a = target});
    assignWhen(target, pool_.operand(id, 1), first, isAnd ? 1 : 0);
    land(skip);
}

void Emitter::walkUnconditional(ExpressionId id, std::vector<ExpressionId>& found) {
    if (pool_.operands(id).empty() || seen_.find(id) != nullptr || unconditional_.find(id) != nullptr) {
        return;
    }
    seen_.set(id, true);
    found.push_back(id);
    const Op op = pool_.op(id);
    const std::span<const ExpressionId> operands =
        pool_.operands(id).first(isTransparent(op) ? 1 : pool_.operands(id).size());
    for (std::size_t index = 0; index < operands.size() && op != Op::Attempt && !flat::isLazyOperand(op, index);
         ++index) {
        walkUnconditional(operands[index], found);
    }
}

/// What both branches need is computed before them. A chain of choices would otherwise double at each link.
void Emitter::computeShared(ExpressionId then, ExpressionId otherwise) {
    if (pool_.operands(then).empty() || pool_.operands(otherwise).empty()) {
        return;
    }
    std::vector<ExpressionId> shared;
    seen_.clear();
    walkUnconditional(then, shared);
    std::vector<ExpressionId> others;
    seen_.clear();
    walkUnconditional(otherwise, others);
    std::erase_if(shared, [&](ExpressionId id) { return seen_.find(id) == nullptr; });
    for (const ExpressionId id : shared) {
        value(id);
    }
}

void Emitter::computeIf(Register target, ExpressionId id) {
    const std::span<const ExpressionId> operands = pool_.operands(id);
    const Register condition = value(operands[0]);
    computeShared(operands[1], operands[2]);
    const std::uint32_t toOtherwise = emit({.code = Opcode::JumpUnless, .a = condition});
    assignWhen(target, operands[1], operands[0], 1);
    const std::uint32_t toEnd = emit({Opcode::Jump});
    land(toOtherwise);
    assignWhen(target, operands[2], operands[0], 0);
    land(toEnd);
}

void Emitter::computeSelect(Register target, ExpressionId id, bool wantsAddress) {
    const ExpressionId index = pool_.operand(id, 0);
    const std::span<const ExpressionId> choices = pool_.operands(id).subspan(1);
    const auto count = static_cast<std::uint32_t>(choices.size());
    const Register chooser = value(index);
    if (std::all_of(choices.begin(), choices.end(), [&](ExpressionId each) { return pool_.operands(each).empty(); })) {
        std::vector<std::uint32_t> items{count};
        for (const ExpressionId choice : choices) {
            items.push_back(wantsAddress ? address(choice) : value(choice));
        }
        emitFallible({Opcode::Load, Op::Select, target, chooser, assembly_.list(items)}, id);
        return;
    }
    const std::uint32_t table = emitFallible({Opcode::Switch, Op::Select, 0, chooser, count}, id) + 1;
    for (std::uint32_t choice = 0; choice < count; ++choice) {
        emit({Opcode::Jump});
    }
    std::vector<std::uint32_t> exits;
    for (std::uint32_t choice = 0; choice < count; ++choice) {
        land(table + choice);
        if (wantsAddress) {
            enterScope(index, choice + 1);
            emit({.code = Opcode::Move, .target = target, .a = address(choices[choice])});
            scopes_.pop_back();
        } else {
            assignWhen(target, choices[choice], index, choice + 1);
        }
        exits.push_back(emit({Opcode::Jump}));
    }
    for (const std::uint32_t exit : exits) {
        land(exit);
    }
}

Register Emitter::address(ExpressionId target) {
    if (pool_.op(target) != Op::Select) {
        return assembly_.number(place(target));
    }
    const Register holder = assembly_.allocate();
    computeSelect(holder, target, true);
    return holder;
}

Register Emitter::computeCall(ExpressionId id) {
    std::vector<Register> arguments;
    for (const ExpressionId argument : pool_.operands(id)) {
        arguments.push_back(value(argument));
    }
    const flat::FunctionId function = pool_.functionOf(id);
    const Register results = assembly_.allocate(assembly_.dae().model.functions[function].outputs.size());
    emitFallible({Opcode::Call, Op::Call, results, assembly_.function(function), assembly_.list(arguments)}, id);
    remember(id, results);
    return results;
}

} // namespace weir::kernel
