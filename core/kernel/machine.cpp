#include "core/kernel/machine.h"

#include "core/base/cancellation.h"
#include "core/base/limits.h"
#include "core/kernel/crossing.h"
#include "core/kernel/faults.h"

#include <fmt/printf.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace weir::kernel {

Machine::Machine(const Program& program, Host& host, std::stop_token stop)
    : program_(program), host_(host), stop_(std::move(stop)), registers_(program.registers),
      activeCalls_(program.functions.size()) {
    for (const auto& [holder, text] : program.texts) {
        registers_[holder] = context_.handleOf(text);
    }
    context_.print = [this](std::string_view line) { effects.push_back({0, context_.handleOf(line)}); };
}

bool Machine::fail(Diagnostic diagnostic) {
    fault = std::move(diagnostic);
    faultTime = time();
    return false;
}

bool Machine::failAt(const Routine& routine, std::uint32_t position, const std::string& reason) {
    return attempts_.empty() && fail(describeFault(*this, routine, position, reason));
}

bool Machine::run(RoutineId routine) {
    const Routine& body = program_.routines[routine];
    const std::size_t outerAttempts = attempts_.size();
    steps_ = callDepth_ == 0 ? 0 : steps_;
    for (std::uint32_t position = 0; !execute(body, position);) {
        if (attempts_.size() == outerAttempts) {
            return false;
        }
        const Instruction& attempt = body.code[attempts_.back()];
        attempts_.pop_back();
        registers_[attempt.a] = std::numeric_limits<double>::quiet_NaN();
        position = attempt.target;
    }
    return true;
}

/// From `position` to the end, or to a fault.
bool Machine::execute(const Routine& routine, std::uint32_t position) {
    double* const r = registers_.data();
    const Instruction* const code = routine.code.data();
    for (std::uint32_t next = position;;) {
        const Instruction& i = code[next++];
        double result = 0;
        switch (i.code) {
        case Opcode::Move: r[i.target] = r[i.a]; continue;
        case Opcode::Negate: r[i.target] = -r[i.a]; continue;
        case Opcode::Add: r[i.target] = r[i.a] + r[i.b]; continue;
        case Opcode::Subtract: r[i.target] = r[i.a] - r[i.b]; continue;
        case Opcode::Multiply: r[i.target] = r[i.a] * r[i.b]; continue;
        case Opcode::Not: r[i.target] = r[i.a] == 0 ? 1 : 0; continue;
        case Opcode::Less: r[i.target] = r[i.a] < r[i.b] ? 1 : 0; continue;
        case Opcode::LessEqual: r[i.target] = r[i.a] <= r[i.b] ? 1 : 0; continue;
        case Opcode::Equal: r[i.target] = r[i.a] == r[i.b] ? 1 : 0; continue;
        case Opcode::NotEqual: r[i.target] = r[i.a] != r[i.b] ? 1 : 0; continue;
        case Opcode::Apply: r[i.target] = *flat::applyOperation(i.op, r[i.a], r[i.b]); continue;
        case Opcode::Divide: result = r[i.a] / r[i.b]; break;
        case Opcode::Sqrt: result = std::sqrt(r[i.a]); break;
        case Opcode::ApplyChecked: result = *flat::applyOperation(i.op, r[i.a], r[i.b]); break;
        case Opcode::Jump: next = i.target; continue;
        case Opcode::JumpIf: next = r[i.a] != 0 ? i.target : next; continue;
        case Opcode::JumpUnless: next = r[i.a] == 0 ? i.target : next; continue;
        case Opcode::Repeat:
            countSteps(routine, next - 1, 1 + (next - i.target) / 16);
            next = i.target;
            continue;
        case Opcode::Switch:
            if (!(r[i.a] >= 1 && r[i.a] <= i.b)) {
                return failAt(routine, next - 1);
            }
            next += static_cast<std::uint32_t>(r[i.a]) - 1;
            continue;
        case Opcode::Load:
            if (!(r[i.a] >= 1 && r[i.a] <= program_.lists[i.b])) {
                return failAt(routine, next - 1);
            }
            r[i.target] = r[program_.lists[i.b + static_cast<std::uint32_t>(r[i.a])]];
            continue;
        case Opcode::Store: r[static_cast<Register>(r[i.b])] = r[i.a]; continue;
        case Opcode::Return: return true;
        default:
            if (!executeRare(routine, next - 1)) {
                return false;
            }
            continue;
        }
        if (!std::isfinite(result)) {
            return failAt(routine, next - 1);
        }
        r[i.target] = result;
    }
}

bool Machine::executeRare(const Routine& routine, std::uint32_t position) {
    const Instruction& instruction = routine.code[position];
    switch (instruction.code) {
    case Opcode::Try: attempts_.push_back(position); return true;
    case Opcode::Tried: attempts_.pop_back(); return true;
    case Opcode::Call: return call(routine, position);
    case Opcode::CallNative: return callNative(routine, position);
    case Opcode::Text: return computeText(routine, position);
    case Opcode::Hold: {
        const Crossing& crossing = program_.crossings[instruction.a];
        double& held = (*this)[crossing.variable];
        held = wantedValue(crossing, {registers_[crossing.left], registers_[crossing.right], held}, hysteresis);
        return true;
    }
    case Opcode::Delay: registers_[instruction.target] = host_.delayed(instruction.a); return true;
    case Opcode::Solve: return host_.solve(instruction.a);
    case Opcode::Settle: return host_.settle(instruction.a);
    case Opcode::Effect: effects.push_back({instruction.b, registers_[instruction.a]}); return true;
    default: return failAt(routine, position, "assertion failed: " + text(registers_[instruction.a]));
    }
}

void Machine::countSteps(const Routine& routine, std::uint32_t position, std::size_t count) {
    throwIfStopped(stop_);
    steps_ += count;
    if (steps_ > limits::evaluationSteps) {
        throw Error(siteAt(routine, position).origin.range,
                    fmt::format("this takes more than {} steps, which is the limit; does the loop or recursion end?",
                                limits::evaluationSteps));
    }
}

bool Machine::call(const Routine& routine, std::uint32_t position) {
    const Instruction& instruction = routine.code[position];
    const Function& function = program_.functions[instruction.a];
    const flat::Function& source = program_.system->dae.model.functions[function.source];
    if (callDepth_ >= limits::callDepth) {
        throw Error(siteAt(routine, position).origin.range,
                    fmt::format("{} is called more than {} deep, which is the limit", source.name, limits::callDepth));
    }
    countSteps(routine, position, 1 + source.locals.size() / 16);

    const auto frame = registers_.begin() + function.first;
    const std::size_t base = stack_.size();
    const std::size_t savedCount = activeCalls_[instruction.a]++ > 0 ? function.end - function.first : 0;
    stack_.insert(stack_.end(), frame, frame + static_cast<std::ptrdiff_t>(savedCount));
    // An argument may be in the frame that is about to be cleared, and a result in the one that is restored.
    const auto before = [&](Register index) {
        return index - function.first < savedCount ? stack_[base + index - function.first] : registers_[index];
    };
    std::fill_n(frame, source.locals.size(), 0);
    for (std::size_t index = 0; index < source.inputs.size(); ++index) {
        frame[source.inputs[index].value()] = before(program_.lists[instruction.b + index]);
    }
    ++callDepth_;
    const bool succeeded = run(function.body);
    --callDepth_;
    --activeCalls_[instruction.a];

    for (const flat::LocalId output : source.outputs) {
        stack_.push_back(frame[output.value()]);
    }
    const auto saved = stack_.begin() + static_cast<std::ptrdiff_t>(base);
    std::copy_n(saved, savedCount, frame);
    std::copy(saved + static_cast<std::ptrdiff_t>(savedCount), stack_.end(), registers_.begin() + instruction.target);
    stack_.resize(base);
    if (!succeeded && callDepth_ == 0 && attempts_.empty()) {
        addCaller(*this, siteAt(routine, position), fault);
    }
    return succeeded;
}

bool Machine::callNative(const Routine& routine, std::uint32_t position) {
    const NativeCall& native = program_.nativeCalls[routine.code[position].a];
    nativeArguments_.clear();
    for (const flat::NativeArgument& argument : native.source->arguments) {
        const auto size =
            std::accumulate(argument.shape.begin(), argument.shape.end(), std::size_t{1}, std::multiplies());
        const std::size_t first = size == 0 ? 0 : native.firstLocal + argument.first.value();
        nativeArguments_.push_back({argument.type, argument.shape, std::span(registers_).subspan(first, size)});
    }
    try {
        native.function(context_, nativeArguments_);
        return true;
    } catch (const natives::Failure& failure) {
        return failAt(routine, position, failure.what());
    } catch (const std::out_of_range&) {
        return failAt(routine, position, native.source->name + " is given an object that has not been made");
    }
}

bool Machine::computeText(const Routine& routine, std::uint32_t position) {
    const Instruction& instruction = routine.code[position];
    const double first = registers_[instruction.a];
    const std::string& second = text(registers_[instruction.b]);
    double& result = registers_[instruction.target];
    if (instruction.op == flat::Op::CompareText) {
        result = std::clamp(text(first).compare(second), -1, 1);
        return true;
    }
    try {
        const std::string made =
            instruction.op == flat::Op::Format ? fmt::sprintf(second, first) : text(first) + second;
        countSteps(routine, position, made.size() / 16);
        result = context_.handleOf(made);
        return true;
    } catch (const fmt::format_error&) {
        return failAt(routine, position, fmt::format("\"{}\" is not a format for a number", second));
    }
}

} // namespace weir::kernel
