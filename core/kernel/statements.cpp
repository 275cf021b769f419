#include "core/kernel/statements.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace weir::kernel {
namespace {

using flat::Op;

class StatementCompiler {
public:
    StatementCompiler(Assembly& assembly, Emitter& emitter, bool isFunction)
        : assembly_(assembly), pool_(assembly.dae().pool()), emitter_(emitter), isFunction_(isFunction) {}

    void compile(const flat::Statements& statements) {
        for (const flat::Statement& statement : statements) {
            emitter_.forgetValues();
            if (statement.range.file != nullptr) {
                emitter_.origin.range = statement.range;
            }
            std::visit([this](const auto& node) { compileNode(node); }, statement.node);
        }
        emitter_.forgetValues();
    }

private:
    void compileConditional(const flat::Statements& statements) {
        ++emitter_.conditionDepth;
        compile(statements);
        --emitter_.conditionDepth;
    }

    /// A register that keeps the value while targets change.
    Register snapshot(ExpressionId id) {
        const Register holder = assembly_.allocate();
        emitter_.assign(holder, id);
        return holder;
    }

    void compileNode(const flat::Assign& assign) {
        if (assign.targets.size() == 1 && pool_.op(assign.targets[0]) != Op::Select) {
            emitter_.assign(emitter_.place(assign.targets[0]), assign.values[0]);
            return;
        }
        std::vector<Instruction> stores;
        for (std::size_t index = 0; index < assign.targets.size(); ++index) {
            const ExpressionId target = assign.targets[index];
            const ExpressionId value = assign.values[index];
            const bool isStable = pool_.op(value) == Op::Number || pool_.op(value) == Op::Result;
            const Register source = isStable ? emitter_.value(value) : snapshot(value);
            if (pool_.op(target) == Op::Select) {
                stores.push_back({.code = Opcode::Store, .a = source, .b = emitter_.address(target)});
            } else {
                stores.push_back({.code = Opcode::Move, .target = emitter_.place(target), .a = source});
            }
        }
        for (const Instruction& store : stores) {
            emitter_.emit(store);
        }
    }

    void compileNode(const flat::Branch& branch) {
        const std::uint32_t skip = emitter_.emit({.code = Opcode::JumpUnless, .a = emitter_.value(branch.condition)});
        const bool wasInWhen = std::exchange(isInWhen_, isInWhen_ || isWhenTest(assembly_.dae(), branch.condition));
        compileConditional(branch.then);
        isInWhen_ = wasInWhen;
        if (branch.otherwise.empty()) {
            emitter_.land(skip);
            return;
        }
        const std::uint32_t toEnd = emitter_.emit({Opcode::Jump});
        emitter_.land(skip);
        compileConditional(branch.otherwise);
        emitter_.land(toEnd);
    }

    void compileNode(const flat::Loop& loop) {
        const flat::Origin origin = emitter_.origin;
        const std::uint32_t start = emitter_.position();
        const std::uint32_t exit = emitter_.emit({.code = Opcode::JumpUnless, .a = emitter_.value(loop.condition)});
        std::vector<std::uint32_t> outerExits = std::exchange(exits_, {exit});
        compileConditional(loop.body);
        emitter_.origin = origin;
        emitter_.emitFallible({.code = Opcode::Repeat, .target = start});
        for (const std::uint32_t jump : std::exchange(exits_, std::move(outerExits))) {
            emitter_.land(jump);
        }
    }

    void compileNode(const flat::Break& /*node*/) { exits_.push_back(emitter_.emit({Opcode::Jump})); }
    void compileNode(const flat::Return& /*node*/) { emitter_.emit({Opcode::Return}); }
    void compileNode(const flat::Invoke& invoke) { emitter_.value(invoke.call); }

    void record(EffectSite site, ExpressionId value) {
        site.origin = emitter_.origin;
        site.isInWhen = isInWhen_;
        std::vector<EffectSite>& effects = assembly_.program().effects;
        effects.push_back(site);
        emitter_.emit(
            {.code = Opcode::Effect, .a = emitter_.value(value), .b = static_cast<std::uint32_t>(effects.size() - 1)});
    }

    void compileNode(const flat::Assert& check) {
        const std::uint32_t skip = emitter_.emit({.code = Opcode::JumpIf, .a = emitter_.value(check.condition)});
        ++emitter_.conditionDepth;
        if (isFunction_ && !check.isWarning) {
            // The rest of the function counts on it, so it cannot go on.
            emitter_.emitFallible({.code = Opcode::Fail, .a = emitter_.value(check.message)});
        } else {
            record({.kind = check.isWarning ? EffectSite::Kind::Warning : EffectSite::Kind::Failure,
                    .condition = check.condition},
                   check.message);
        }
        --emitter_.conditionDepth;
        emitter_.land(skip);
    }

    void compileNode(const flat::Reinit& reinit) {
        record({.kind = EffectSite::Kind::Reinit, .state = reinit.state}, reinit.value);
    }
    void compileNode(const flat::Terminate& end) { record({.kind = EffectSite::Kind::Terminate}, end.message); }

    void compileNode(const flat::CallNative& call) {
        const natives::Native* native = natives::find(call.name);
        if (native == nullptr || native->argumentCount != call.arguments.size()) {
            throw Error(
                emitter_.origin.range,
                fmt::format("Weir has no implementation of the external function {} with these arguments", call.name),
                Severity::Unsupported);
        }
        std::vector<NativeCall>& calls = assembly_.program().nativeCalls;
        calls.push_back({native->function, &call, emitter_.firstLocal});
        emitter_.emitFallible({.code = Opcode::CallNative, .a = static_cast<std::uint32_t>(calls.size() - 1)});
    }

    Assembly& assembly_;
    const flat::ExpressionPool& pool_;
    Emitter& emitter_;
    bool isFunction_;
    bool isInWhen_ = false;
    std::vector<std::uint32_t> exits_; ///< The jumps out of the innermost loop.
};

} // namespace

void compileAlgorithm(Assembly& assembly, Emitter& emitter, const flat::Algorithm& algorithm) {
    emitter.origin = algorithm.origin;
    emitter.firstLocal = assembly.allocate(algorithm.locals.size());
    StatementCompiler(assembly, emitter, false).compile(algorithm.body);
}

void compileFunctions(Assembly& assembly) {
    Emitter emitter(assembly, nullptr);
    std::vector<Function>& functions = assembly.program().functions;
    // NOLINTNEXTLINE(modernize-loop-convert): compiling one function adds those that it calls.
    for (std::size_t index = 0; index < functions.size(); ++index) {
        const flat::FunctionId id = functions[index].source;
        const flat::Function& source = assembly.dae().model.functions[id];
        emitter.origin = {source.range};
        emitter.firstLocal = assembly.allocate(source.locals.size());
        StatementCompiler(assembly, emitter, true).compile(source.body);
        functions[index] = {id, emitter.finish(), emitter.firstLocal, assembly.allocate(0)};
    }
}

bool isWhenTest(const analysis::Dae& dae, ExpressionId condition) {
    const flat::ExpressionPool& pool = dae.pool();
    const Op op = pool.op(condition);
    if (op == Op::Variable) {
        return dae.model.variables[pool.variableOf(condition)].role == flat::Role::WhenCondition;
    }
    const std::span<const ExpressionId> operands = pool.operands(condition);
    return (op == Op::And || op == Op::Or) && isWhenTest(dae, operands[0]);
}

bool hasStandingEffects(const analysis::Dae& dae, const flat::Statements& statements) {
    return std::any_of(statements.begin(), statements.end(), [&](const flat::Statement& statement) {
        if (const auto* branch = std::get_if<flat::Branch>(&statement.node)) {
            return (!isWhenTest(dae, branch->condition) && hasStandingEffects(dae, branch->then)) ||
                   hasStandingEffects(dae, branch->otherwise);
        }
        if (const auto* loop = std::get_if<flat::Loop>(&statement.node)) {
            return hasStandingEffects(dae, loop->body);
        }
        return std::holds_alternative<flat::Assert>(statement.node) ||
               std::holds_alternative<flat::Invoke>(statement.node) ||
               std::holds_alternative<flat::Terminate>(statement.node);
    });
}

} // namespace weir::kernel
