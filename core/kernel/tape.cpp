#include "core/kernel/tape.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <ranges>
#include <utility>

namespace weir::kernel {
namespace {

using flat::Op;

/// A long loop in a function would fill the memory.
constexpr std::size_t mostTerms = 20'000'000;

struct Partials {
    double byA = 0;
    double byB = 0;
};

Partials partialsOfFunction(Op op, double a, double b, double result) {
    switch (op) {
    case Op::Power: return {b == 0 ? 0 : b * std::pow(a, b - 1), a > 0 ? result * std::log(a) : 0};
    case Op::Abs: return {a < 0 ? -1.0 : 1.0};
    case Op::Sin: return {std::cos(a)};
    case Op::Cos: return {-std::sin(a)};
    case Op::Tan: return {1 + result * result};
    case Op::Asin: return {1 / std::sqrt(1 - a * a)};
    case Op::Acos: return {-1 / std::sqrt(1 - a * a)};
    case Op::Atan: return {1 / (1 + a * a)};
    case Op::Atan2: return {b / (a * a + b * b), -a / (a * a + b * b)};
    case Op::Sinh: return {std::cosh(a)};
    case Op::Cosh: return {std::sinh(a)};
    case Op::Tanh: return {1 - result * result};
    case Op::Exp: return {result};
    case Op::Log: return {1 / a};
    case Op::Log10: return {std::numbers::log10e / a};
    case Op::Min:
    case Op::Max: return result == a ? Partials{1, 0} : Partials{0, 1};
    default: return {};
    }
}

Partials partialsOf(const Instruction& instruction, double a, double b, double result) {
    switch (instruction.code) {
    case Opcode::Move: return {1};
    case Opcode::Negate: return {-1};
    case Opcode::Add: return {1, 1};
    case Opcode::Subtract: return {1, -1};
    case Opcode::Multiply: return {b, a};
    case Opcode::Divide: return {1 / b, -result / b};
    case Opcode::Sqrt: return {0.5 / result};
    case Opcode::Apply:
    case Opcode::ApplyChecked: return partialsOfFunction(instruction.op, a, b, result);
    default: return {};
    }
}

} // namespace

void Tape::begin() {
    valueIn_.assign(program_.registers.size(), constant);
    std::iota(valueIn_.begin(), valueIn_.begin() + std::ssize(program_.states), 1);
    terms_.assign(1 + program_.states.size(), {});
    loops_.clear();
    isComplete_ = true;
}

Tape::Value Tape::add(const Term& term) {
    if (terms_.size() == mostTerms) {
        giveUp();
        return constant;
    }
    terms_.push_back(term);
    return static_cast<Value>(terms_.size() - 1);
}

void Tape::note(const Instruction& instruction, double a, double b, double result) {
    Term term{valueIn_[instruction.a], valueIn_[instruction.b]};
    if (term.a != constant || term.b != constant) {
        const auto [byA, byB] = partialsOf(instruction, a, b, result);
        term = {byA == 0 ? constant : term.a, byB == 0 ? constant : term.b, term.a == constant ? 0 : byA,
                term.b == constant ? 0 : byB};
    }
    const bool isCopy = term.b == constant && (term.a == constant || term.byA == 1);
    valueIn_[instruction.target] = isCopy ? term.a : add(term);
}

void Tape::noteOther(const Instruction& instruction) {
    const auto isActive = [&](Register holder) { return valueIn_[holder] != constant; };
    if (instruction.code == Opcode::Call) {
        const Function& function = program_.functions[instruction.a];
        Register target = instruction.target;
        for (const flat::LocalId output : program_.system->dae.model.functions[function.source].outputs) {
            copy(target++, function.first + output.value());
        }
    } else if (instruction.code == Opcode::CallNative) {
        const NativeCall& native = program_.nativeCalls[instruction.a];
        for (const flat::NativeArgument& argument : native.source->arguments) {
            const auto [first, size] = native.registersOf(argument);
            if (std::ranges::any_of(std::span(valueIn_).subspan(first, size), [](Value v) { return v != constant; })) {
                giveUp();
            }
        }
    } else if (instruction.code == Opcode::Delay) {
        const Delay& delay = program_.delays[instruction.a];
        if (isActive(delay.input) || isActive(delay.duration)) {
            giveUp();
        }
    }
}

void Tape::enter(const Instruction& call, bool isRecursive) {
    const Function& function = program_.functions[call.a];
    const flat::Function& source = program_.system->dae.model.functions[function.source];
    if (isRecursive) {
        giveUp();
    }
    std::fill_n(valueIn_.begin() + function.first, source.locals.size(), constant);
    for (std::size_t index = 0; index < source.inputs.size(); ++index) {
        copy(function.first + source.inputs[index].value(), program_.lists[call.b + index]);
    }
}

void Tape::beginLoop(std::uint32_t loop) {
    loops_.push_back({loop, static_cast<Value>(terms_.size())});
    for (const VariableId unknown : program_.loops[loop].source->unknowns) {
        valueIn_[program_.registerOf[unknown]] = add({});
    }
}

void Tape::endLoop() {
    Stretch& stretch = loops_.back();
    stretch.end = static_cast<Value>(terms_.size());
    for (const Register residual : program_.loops[stretch.loop].residuals) {
        stretch.residuals.push_back(valueIn_[residual]);
    }
}

std::span<Tape::Tangent> Tape::seeds() {
    tangents_.resize(terms_.size());
    return std::span(tangents_).subspan(1, program_.states.size());
}

void Tape::applyChainRule(Value begin, Value end) {
    for (Value value = begin; value < end; ++value) {
        const Term& term = terms_[value];
        const Tangent a = tangents_[term.a];
        const Tangent b = tangents_[term.b];
        for (std::size_t lane = 0; lane < a.size(); ++lane) {
            tangents_[value][lane] = term.byA * a[lane] + term.byB * b[lane];
        }
    }
}

/// The implicit function theorem: the unknowns move so as to undo what the residuals do while they stand still.
void Tape::resolve(const Stretch& stretch, Host& host) {
    const auto count = static_cast<Value>(stretch.residuals.size());
    column_.resize(count);
    applyChainRule(stretch.begin, stretch.end);
    bool isMoved = false;
    for (std::size_t lane = 0; lane < Tangent().size(); ++lane) {
        std::transform(stretch.residuals.begin(), stretch.residuals.end(), column_.begin(),
                       [&](Value residual) { return -tangents_[residual][lane]; });
        if (std::ranges::any_of(column_, [](double slope) { return slope != 0; })) {
            host.applyInverse(stretch.loop, column_, false);
            for (Value unknown = 0; unknown < count; ++unknown) {
                tangents_[stretch.begin + unknown][lane] = column_[unknown];
            }
            isMoved = true;
        }
    }
    if (isMoved) {
        applyChainRule(stretch.begin + count, stretch.end);
    }
}

void Tape::propagate(Host& host) {
    auto next = static_cast<Value>(1 + program_.states.size());
    for (const Stretch& stretch : loops_) {
        applyChainRule(next, stretch.begin);
        resolve(stretch, host);
        next = stretch.end;
    }
    applyChainRule(next, static_cast<Value>(terms_.size()));
}

/// Each term hands its adjoint on to its operands, and keeps none.
void Tape::passBack(Value begin, Value end) {
    for (Value value = end; value-- > begin;) {
        if (const double adjoint = std::exchange(adjoints_[value], 0); adjoint != 0) {
            adjoints_[terms_[value].a] += adjoint * terms_[value].byA;
            adjoints_[terms_[value].b] += adjoint * terms_[value].byB;
        }
    }
}

std::span<const double> Tape::gradientOf(Register holder, Host& host) {
    adjoints_.assign(terms_.size(), 0);
    adjoints_[valueIn_[holder]] = 1;
    auto end = static_cast<Value>(terms_.size());
    for (const Stretch& stretch : std::views::reverse(loops_)) {
        const auto count = static_cast<Value>(stretch.residuals.size());
        passBack(stretch.begin + count, end);
        column_.assign(adjoints_.begin() + stretch.begin, adjoints_.begin() + stretch.begin + count);
        host.applyInverse(stretch.loop, column_, true);
        for (Value row = 0; row < count; ++row) {
            adjoints_[stretch.residuals[row]] -= column_[row];
        }
        passBack(stretch.begin + count, stretch.end);
        end = stretch.begin;
    }
    passBack(static_cast<Value>(1 + program_.states.size()), end);
    return std::span(adjoints_).subspan(1, program_.states.size());
}

} // namespace weir::kernel
