#include "core/kernel/machine.h"

#include "core/base/cancellation.h"
#include "core/base/limits.h"
#include "core/kernel/crossing.h"
#include "core/kernel/faults.h"
#include "core/kernel/native/native_code.h"
#include "core/kernel/tape.h"

#include <fmt/printf.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir::kernel {
namespace {

/// In place of the next position.
constexpr std::uint32_t faulted = std::numeric_limits<std::uint32_t>::max();

} // namespace

Machine::Machine(const Program& program, Host& host, std::stop_token stop, Engine engine)
    : program_(program), host_(host), stop_(std::move(stop)), registers_(program.registers),
      activeCalls_(program.functions.size()), native_(std::make_unique<NativeCode>(program, engine)) {
    for (const auto& [holder, text] : program.texts) {
        registers_[holder] = context_.handleOf(text);
    }
    context_.print = [this](std::string_view line) { effects.push_back({0, context_.handleOf(line)}); };
}

Machine::~Machine() = default;

std::size_t Machine::nativeRoutineCount() const {
    return native_->count();
}

Site Machine::siteOf(const Routine& routine, std::uint32_t position) const {
    const Site& site = siteAt(routine, position);
    const bool isInSweep = turn_.sweep != nullptr && &routine == &program_.routines[turn_.sweep->body];
    return isInSweep ? siteInInstance(program_, site, *turn_.sweep, turn_.instance) : site;
}

bool Machine::fail(Diagnostic diagnostic) {
    fault = std::move(diagnostic);
    faultTime = time();
    return false;
}

bool Machine::failAt(const Routine& routine, std::uint32_t position, const std::string& reason) {
    return attempts_.empty() && fail(describeFault(*this, routine.code[position], siteOf(routine, position), reason));
}

bool Machine::run(RoutineId routine) {
    const Routine& body = program_.routines[routine];
    const std::size_t outerAttempts = attempts_.size();
    steps_ = callDepth_ == 0 ? 0 : steps_;
    for (std::uint32_t position = 0; !execute(routine, position);) {
        if (attempts_.size() == outerAttempts) {
            return false;
        }
        const Instruction& attempt = body.code[attempts_.back()];
        attempts_.pop_back();
        registers_[attempt.a] = std::numeric_limits<double>::quiet_NaN();
        if (tape_ != nullptr) {
            tape_->clear(attempt.a);
        }
        position = attempt.target;
    }
    return true;
}

bool Machine::record(RoutineId routine, Tape& tape) {
    tape.begin();
    tape_ = &tape;
    const bool succeeded = run(routine);
    tape_ = nullptr;
    return succeeded;
}

/// One instruction, other than Return. Gives the position of the next.
[[gnu::always_inline]] inline std::uint32_t Machine::step(const Routine& routine, std::uint32_t position) {
    double* const r = registers_.data();
    const Instruction& i = routine.code[position];
    const std::uint32_t next = position + 1;
    double result = 0;
    switch (i.code) {
    case Opcode::Move: r[i.target] = r[i.a]; return next;
    case Opcode::Negate: r[i.target] = -r[i.a]; return next;
    case Opcode::Add: r[i.target] = r[i.a] + r[i.b]; return next;
    case Opcode::Subtract: r[i.target] = r[i.a] - r[i.b]; return next;
    case Opcode::Multiply: r[i.target] = r[i.a] * r[i.b]; return next;
    case Opcode::Not: r[i.target] = r[i.a] == 0 ? 1 : 0; return next;
    case Opcode::Less: r[i.target] = r[i.a] < r[i.b] ? 1 : 0; return next;
    case Opcode::LessEqual: r[i.target] = r[i.a] <= r[i.b] ? 1 : 0; return next;
    case Opcode::Equal: r[i.target] = r[i.a] == r[i.b] ? 1 : 0; return next;
    case Opcode::NotEqual: r[i.target] = r[i.a] != r[i.b] ? 1 : 0; return next;
    case Opcode::Apply: r[i.target] = *flat::applyOperation(i.op, r[i.a], r[i.b]); return next;
    case Opcode::Divide: result = r[i.a] / r[i.b]; break;
    case Opcode::Sqrt: result = std::sqrt(r[i.a]); break;
    case Opcode::ApplyChecked: result = *flat::applyOperation(i.op, r[i.a], r[i.b]); break;
    case Opcode::Jump: return i.target;
    case Opcode::JumpIf: return r[i.a] != 0 ? i.target : next;
    case Opcode::JumpUnless: return r[i.a] == 0 ? i.target : next;
    case Opcode::Repeat: countSteps(routine, position, 1 + (next - i.target) / 16); return i.target;
    case Opcode::Switch:
        if (!(r[i.a] >= 1 && r[i.a] <= i.b)) {
            failAt(routine, position);
            return faulted;
        }
        return position + static_cast<std::uint32_t>(r[i.a]);
    case Opcode::Load:
        if (!(r[i.a] >= 1 && r[i.a] <= program_.lists[i.b])) {
            failAt(routine, position);
            return faulted;
        }
        move(i.target, program_.lists[i.b + static_cast<std::uint32_t>(r[i.a])]);
        return next;
    case Opcode::Store: move(static_cast<Register>(r[i.b]), i.a); return next;
    default: return executeRare(routine, position) ? next : faulted;
    }
    if (!std::isfinite(result)) {
        failAt(routine, position);
        return faulted;
    }
    r[i.target] = result;
    return next;
}

void Machine::move(Register target, Register source) {
    registers_[target] = registers_[source];
    if (tape_ != nullptr) {
        tape_->copy(target, source);
    }
}

/// From `position` to the end, or to a fault.
bool Machine::execute(RoutineId id, std::uint32_t position) {
    const Routine& routine = program_.routines[id];
    if (tape_ != nullptr) {
        return trace(routine, position);
    }
    const ScalarCode* const native = native_->ofRoutine(id);
    for (; position != faulted; position = step(routine, position)) {
        if (native != nullptr) {
            position = native->run(registers_.data(), position);
        }
        if (routine.code[position].code == Opcode::Return) {
            return true;
        }
    }
    return false;
}

bool Machine::trace(const Routine& routine, std::uint32_t position) {
    while (routine.code[position].code != Opcode::Return) {
        const Instruction& instruction = routine.code[position];
        const bool computes = isArithmetic(instruction.code);
        const double a = computes ? registers_[instruction.a] : 0;
        const double b = computes ? registers_[instruction.b] : 0;
        position = step(routine, position);
        if (position == faulted) {
            return false;
        }
        if (computes) {
            tape_->note(instruction, a, b, registers_[instruction.target]);
        } else {
            tape_->noteOther(instruction);
        }
    }
    return true;
}

bool Machine::sweep(std::uint32_t number) {
    const Sweep& set = program_.sweeps[number];
    // Vector code tells only that some instance has a fault. Going through them one by one finds it.
    if (const VectorCode native = tape_ == nullptr ? native_->ofSweep(number) : nullptr;
        native != nullptr && native(registers_.data(), program_.lists.data()) == 0) {
        return true;
    }
    for (turn_ = {&set, 0}; turn_.instance < set.count; ++turn_.instance) {
        for (const Access& input : set.inputs) {
            move(input.inBody, program_.locate(input, turn_.instance));
        }
        steps_ = 0;
        if (!execute(set.body, 0)) {
            return false;
        }
        move(program_.locate(set.output, turn_.instance), set.output.inBody);
    }
    return true;
}

/// The tape takes no note of the search, but of one evaluation at the solution.
bool Machine::solve(std::uint32_t loop) {
    Tape* const tape = std::exchange(tape_, nullptr);
    const bool isSolved = host_.solve(loop);
    if (!isSolved || tape == nullptr) {
        tape_ = tape;
        return isSolved;
    }
    if (!host_.linearise(loop)) {
        tape->giveUp();
    }
    tape_ = tape;
    tape->beginLoop(loop);
    const bool succeeded = run(program_.loops[loop].computeResiduals);
    tape->endLoop();
    return succeeded;
}

bool Machine::executeRare(const Routine& routine, std::uint32_t position) {
    const Instruction& instruction = routine.code[position];
    switch (instruction.code) {
    case Opcode::Try: attempts_.push_back(position); return true;
    case Opcode::Tried: attempts_.pop_back(); return true;
    case Opcode::Sweep: return sweep(instruction.a);
    case Opcode::Call: return call(routine, position);
    case Opcode::CallNative: return callNative(routine, position);
    case Opcode::Text: return computeText(routine, position);
    case Opcode::Hold:
        for (const std::uint32_t number : std::span(program_.lists).subspan(instruction.a, instruction.b)) {
            const Crossing& crossing = program_.crossings[number];
            double& held = (*this)[crossing.variable];
            held = wantedValue(crossing, {registers_[crossing.left], registers_[crossing.right], held}, hysteresis);
        }
        return true;
    case Opcode::Delay: registers_[instruction.target] = host_.delayed(instruction.a); return true;
    case Opcode::Solve: return solve(instruction.a);
    case Opcode::Settle: return host_.settle(instruction.a);
    case Opcode::Effect: effects.push_back({instruction.b, registers_[instruction.a]}); return true;
    default: return failAt(routine, position, "assertion failed: " + text(registers_[instruction.a]));
    }
}

void Machine::countSteps(const Routine& routine, std::uint32_t position, std::size_t count) {
    throwIfStopped(stop_);
    steps_ += count;
    if (steps_ > limits::evaluationSteps) {
        throw Error(siteOf(routine, position).origin.range,
                    fmt::format("this takes more than {} steps, which is the limit; does the loop or recursion end?",
                                limits::evaluationSteps));
    }
}

bool Machine::call(const Routine& routine, std::uint32_t position) {
    const Instruction& instruction = routine.code[position];
    const Function& function = program_.functions[instruction.a];
    const flat::Function& source = program_.system->dae.model.functions[function.source];
    if (callDepth_ >= limits::callDepth) {
        throw Error(siteOf(routine, position).origin.range,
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
    if (tape_ != nullptr) {
        tape_->enter(instruction, savedCount > 0);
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
        addCaller(*this, siteOf(routine, position), fault);
    }
    return succeeded;
}

bool Machine::callNative(const Routine& routine, std::uint32_t position) {
    const NativeCall& native = program_.nativeCalls[routine.code[position].a];
    nativeArguments_.clear();
    for (const flat::NativeArgument& argument : native.source->arguments) {
        const auto [first, size] = native.registersOf(argument);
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
