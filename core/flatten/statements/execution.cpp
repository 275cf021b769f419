#include "core/flatten/statements/execution.h"

#include "core/flatten/classes/lookup.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/expressions/iteration.h"
#include "core/flatten/expressions/written_walk.h"
#include "core/flatten/functions/activation.h"
#include "core/flatten/functions/calls.h"
#include "core/flatten/statements/effects.h"
#include "core/flatten/statements/external_call.h"
#include "core/flatten/statements/when_clause.h"
#include "core/flatten/values/conversion.h"

#include <utility>

namespace weir::flatten {
namespace {

// Past these a call is cheaper than a copy of the function in each equation.
constexpr std::size_t mostInlinedOperations = 4000;
constexpr int mostInlinedBranches = 8;
// Past this a function's loops stay loops, unless their bodies need the value of the iterator.
constexpr std::size_t mostUnrolledCopies = 256;

/// What a variable is after an undecided branch. `leaf` joins two leaves that differ.
Value joined(const Value& then, const Value& otherwise, const Value& home,
             const std::function<Value(const Value&, const Value&, const Value&)>& leaf) {
    if (then.isLeaf()) {
        const bool isSame = then.expression == otherwise.expression && then.number == otherwise.number;
        return isSame ? then : leaf(then, otherwise, home);
    }
    if (then.sharesPartsWith(otherwise)) {
        return then;
    }
    if (then.shape() != otherwise.shape()) {
        throw NotInlinable();
    }
    std::vector<Value> parts;
    for (std::size_t index = 0; index < then.parts().size(); ++index) {
        parts.push_back(joined(then.parts()[index], otherwise.parts()[index], home.parts()[index], leaf));
    }
    return then.withParts(std::move(parts));
}

/// Drops what is known of each variable that the statements assign.
void forgetAssigned(const Site& site, const std::vector<model::Statement>& statements) {
    Activation* activation = site.environment.activation;
    if (activation == nullptr) {
        return;
    }
    for (const model::Reference* target : targetsIn(statements)) {
        const Member* member = findElement(site.translation, activation->instance, target->parts.front().name).member;
        if (member != nullptr && activation->slotOf(*member).home) {
            activation->slotOf(*member).value = activation->slotOf(*member).home;
        }
    }
}

bool holdsBreak(const std::vector<model::Statement>& statements) {
    bool holds = false;
    forEachNested(statements, [&](const model::Statement& each) {
        holds = holds || std::holds_alternative<model::Break>(each.node);
    });
    return holds;
}

} // namespace

Execution::Execution(Translation& translation, Emitter* emitter)
    : translation_(translation), emitter_(emitter), operationsAtStart_(translation.algebra.operationCount()) {}

void Execution::runFunction(const Signature& signature, Activation& activation) {
    if (signature.bodyFrame == nullptr) {
        return;
    }
    const model::Class& definition = signature.bodyFrame->definition();
    const Environment environment{
        .frame = signature.bodyFrame, .activation = &activation, .isGuarded = emitter_ != nullptr};
    if (definition.external) {
        callExternal({translation_, environment, definition.external->range}, emitter_, signature,
                     *definition.external);
    } else {
        run(environment, definition.algorithms.front().statements);
    }
}

void Execution::runAlgorithm(const Environment& environment, const model::Algorithm& algorithm, bool isInitial) {
    allowsWhen_ = !isInitial;
    try {
        run(environment, algorithm.statements);
    } catch (const NotConstant& error) {
        throw unsupportedAtRunTime(error);
    }
}

Execution::Flow Execution::run(const Environment& environment, const Statements& statements) {
    for (const model::Statement& statement : statements) {
        const Site site{translation_, environment, statement.range};
        const Flow flow = std::visit([&](const auto& node) { return run(site, node); }, statement.node);
        if (emitter_ == nullptr && translation_.algebra.operationCount() - operationsAtStart_ > mostInlinedOperations) {
            throw NotInlinable();
        }
        if (flow != Flow::Next) {
            return flow;
        }
    }
    return Flow::Next;
}

Execution::Flow Execution::run(const Site& site, const model::Assignment& assignment) {
    const auto* tuple = assignment.target->as<model::Tuple>();
    if (tuple == nullptr) {
        assign(site, emitter_, *assignment.target, evaluate(translation_, site.environment, *assignment.value));
        return Flow::Next;
    }
    std::vector<Value> outputs = outputsFor(translation_, site.environment, *tuple, *assignment.value);
    if (emitter_ != nullptr) {
        // One statement takes all the outputs, so the function is called once and on the old values.
        const Value all = Value::composite({}, outputs);
        const Value held = knownOrHome(all, emitter_->store(all, site.range));
        outputs.assign(held.parts().begin(), held.parts().end());
    }
    for (std::size_t position = 0; position < tuple->elements.size(); ++position) {
        if (tuple->elements[position]) {
            assign(site, emitter_, *tuple->elements[position], outputs[position]);
        }
    }
    return Flow::Next;
}

Execution::Flow Execution::run(const Site& site, const model::Invocation& invocation) {
    for (flat::Statement& effect : effectsOf(translation_, site.environment, *invocation.call)) {
        if (emitter_ == nullptr) {
            throw NotInlinable();
        }
        emitter_->hasEffects = emitter_->hasEffects || std::holds_alternative<flat::Invoke>(effect.node);
        emitter_->add(std::move(effect));
    }
    return Flow::Next;
}

Execution::Flow Execution::run(const Site& site, const model::If<model::Statement>& choice) {
    const Raised depth(controlDepth_);
    return choose(site, choice.branches, choice.otherwise);
}

Execution::Flow Execution::choose(const Site& site, Branches branches, const Statements& otherwise) {
    if (branches.empty()) {
        return run(site.environment, otherwise);
    }
    const Value condition = evaluateCondition(translation_, site.environment, *branches.front().condition);
    if (condition.isKnownLeaf()) {
        return condition.number != 0 ? run(site.environment, branches.front().body)
                                     : choose(site, branches.subspan(1), otherwise);
    }
    const Environment guarded = site.environment.guarded();
    branch(
        site, condition, [&] { return run(guarded, branches.front().body); },
        [&] {
            return choose({translation_, guarded, site.range}, branches.subspan(1), otherwise);
        });
    return Flow::Next;
}

void Execution::branch(const Site& site, const Value& condition, const std::function<Flow()>& then,
                       const std::function<Flow()>& otherwise) {
    std::vector<Slot> none;
    std::vector<Slot>& slots = site.environment.activation != nullptr ? site.environment.activation->slots : none;
    std::vector<Slot> other = slots;
    if (emitter_ != nullptr) {
        flat::Branch statement{translation_.algebra.expressionOf(condition), emitter_->nested(then), {}};
        slots.swap(other);
        statement.otherwise = emitter_->nested(otherwise);
        emitter_->add({std::move(statement), site.range});
    } else {
        if (++joins_ > mostInlinedBranches || then() != Flow::Next) {
            throw NotInlinable();
        }
        slots.swap(other);
        if (otherwise() != Flow::Next) {
            throw NotInlinable();
        }
    }
    for (std::size_t position = 0; position < slots.size(); ++position) {
        Slot& slot = slots[position];
        slot.value = joined(*other[position].value, *slot.value, slot.home ? *slot.home : *slot.value,
                            [&](const Value& a, const Value& b, const Value& home) {
                                return emitter_ != nullptr ? home : translation_.algebra.choose(condition, a, b);
                            });
    }
}

Execution::Flow Execution::run(const Site& site, const model::For<model::Statement>& loop) {
    const Raised depth(controlDepth_);
    const Raised loops(loopDepth_);
    return iterate(site, loop.iterators, loop.body);
}

Execution::Flow Execution::iterate(const Site& site, Iterators iterators, const Statements& body) {
    if (iterators.empty()) {
        return run(site.environment, body);
    }
    const model::Iterator& iterator = iterators.front();
    const auto* range = iterator.values && emitter_ != nullptr ? iterator.values->as<model::Range>() : nullptr;
    if (range != nullptr) {
        const Bounds bounds = evaluateBounds(translation_, site.environment, *range, iterator.values->range);
        if (!bounds.areKnown()) {
            countThrough(site, iterators, bounds, body);
            return Flow::Next;
        }
        Activation* activation = site.environment.activation;
        if (activation != nullptr &&
            bounds.count(site.algebra()).number * static_cast<double>(copies_) > mostUnrolledCopies) {
            const std::vector<Slot> before = activation->slots;
            try {
                emitter_->allOrNothing([&] { countThrough(site, iterators, bounds, body); });
                return Flow::Next;
            } catch (const NotConstant&) {
                activation->slots = before;
            }
        }
    }
    Value values = iteratorValues(translation_, site.environment, iterator, [&] { return expressionsIn(body); });
    values = foldParameters(translation_, values);
    if (emitter_ != nullptr && !isKnown(values)) {
        values = emitter_->store(values, site.range);
    }
    if (emitter_ == nullptr || !holdsBreak(body)) {
        return unroll(site, iterators, values, body);
    }
    // A loop that runs once gives the unrolled copies something to break out of.
    flat::Statements copies = emitter_->nested([&] {
        unroll(site, iterators, values, body);
        emitter_->add({flat::Break(), site.range});
    });
    emitter_->add({flat::Loop{translation_.model.expressions.boolean(true), std::move(copies)}, site.range});
    forgetAssigned(site, body);
    return Flow::Next;
}

Execution::Flow Execution::unroll(const Site& site, Iterators iterators, const Value& values, const Statements& body) {
    const std::size_t copiesAround = std::exchange(copies_, copies_ * values.elements().size());
    Flow flow = Flow::Next;
    for (std::size_t index = 0; flow == Flow::Next && index < values.elements().size(); ++index) {
        translation_.step(site.range);
        const IteratorBinding binding{iterators.front().name, values.elements()[index], site.environment.iterators};
        flow = iterate({translation_, site.environment.with(binding), site.range}, iterators.subspan(1), body);
    }
    copies_ = copiesAround;
    return flow == Flow::Return ? flow : Flow::Next;
}

void Execution::countThrough(const Site& site, Iterators iterators, const Bounds& bounds, const Statements& body) {
    Algebra& algebra = translation_.algebra;
    const auto fixed = [&](const Value& value) {
        return value.isKnownLeaf() ? value : emitter_->store(value, site.range);
    };
    const Value count = fixed(bounds.count(algebra));
    const Value step = fixed(bounds.step);
    const Value done = emitter_->store(Value::integer(0), site.range);
    const Value value = emitter_->newHome(converted(bounds.first, bounds.type));
    const Value first = fixed(bounds.first);
    emitLoop(
        site, body, [&] { return algebra.apply(Op::Less, booleanType, done, count); },
        [&] {
            emitter_->assign(
                value, algebra.apply(Op::Add, bounds.type, first, algebra.apply(Op::Multiply, bounds.type, done, step)),
                site.range);
            emitter_->assign(done, algebra.apply(Op::Add, integerType, done, Value::integer(1)), site.range);
            const IteratorBinding binding{iterators.front().name, value, site.environment.iterators};
            iterate({translation_, site.environment.guarded().withoutEvents().with(binding), site.range},
                    iterators.subspan(1), body);
        });
}

void Execution::emitLoop(const Site& site, const Statements& body, const std::function<Value()>& condition,
                         const std::function<void()>& fill) {
    forgetAssigned(site, body);
    const ExpressionId test = translation_.algebra.expressionOf(condition());
    emitter_->add({flat::Loop{test, emitter_->nested(fill)}, site.range});
    forgetAssigned(site, body);
}

Execution::Flow Execution::run(const Site& site, const model::While& loop) {
    const Raised depth(controlDepth_);
    const Raised loops(loopDepth_);
    const Environment inner = site.environment.withoutEvents();
    const auto condition = [&] { return evaluateCondition(translation_, inner, *loop.condition); };
    if (emitter_ != nullptr) {
        emitLoop(site, loop.body, condition, [&] { run(inner.guarded(), loop.body); });
        return Flow::Next;
    }
    Flow flow = Flow::Next;
    while (flow == Flow::Next) {
        translation_.step(site.range);
        const Value holds = condition();
        if (holds.expression) {
            throw NotInlinable();
        }
        flow = holds.number != 0 ? run(inner, loop.body) : Flow::Break;
    }
    return flow == Flow::Return ? flow : Flow::Next;
}

Execution::Flow Execution::run(const Site& site, const model::When<model::Statement>& clause) {
    if (!allowsWhen_ || controlDepth_ > 0) {
        fail(site.range, "a when cannot stand in a function, in an initial algorithm, or within another statement");
    }
    const Raised depth(controlDepth_);
    std::vector<ExpressionId> tests;
    for (const auto& each : clause.branches) {
        const WhenTest test = makeWhenTest(translation_, site.environment, *each.condition);
        for (const auto& [variable, value] : test.conditions) {
            emitter_->assign(variable, value, each.condition->range);
            emitter_->assigned.push_back(translation_.model.expressions.variableOf(variable.expression));
        }
        tests.push_back(translation_.algebra.expressionOf(test.isActive));
    }
    flat::Statements rest;
    for (std::size_t position = tests.size(); position-- > 0;) {
        flat::Statements body =
            emitter_->nested([&] { run(withinWhen(site.environment), clause.branches[position].body); });
        flat::Statement branch{flat::Branch{tests[position], std::move(body), std::move(rest)}, site.range};
        rest = flat::Statements();
        rest.push_back(std::move(branch));
    }
    emitter_->add(std::move(rest.front()));
    return Flow::Next;
}

Execution::Flow Execution::run(const Site& site, const model::Break& /*leave*/) {
    if (loopDepth_ == 0) {
        fail(site.range, "break can only be used within a loop");
    }
    if (emitter_ != nullptr) {
        emitter_->add({flat::Break(), site.range});
    }
    return Flow::Break;
}

Execution::Flow Execution::run(const Site& site, const model::Return& /*leave*/) {
    if (site.environment.activation == nullptr) {
        fail(site.range, "return can only be used in a function");
    }
    if (emitter_ != nullptr) {
        emitter_->add({flat::Return(), site.range});
    }
    return Flow::Return;
}

std::unordered_set<Name> variablesChangedBy(const Signature& signature) {
    std::unordered_set<Name> names;
    if (signature.bodyFrame == nullptr) {
        return names;
    }
    const model::Class& definition = signature.bodyFrame->definition();
    if (definition.external) {
        for (const Member* member : signature.scope->members) {
            names.insert(member->name());
        }
        return names;
    }
    for (const model::Reference* target : targetsIn(definition.algorithms.front().statements)) {
        names.insert(target->parts.front().name);
    }
    return names;
}

Error unsupportedAtRunTime(const NotConstant& error) {
    Diagnostic diagnostic = error.diagnostic();
    diagnostic.severity = Severity::Unsupported;
    diagnostic.notes.push_back({"arrays whose size only the run knows are not supported"});
    return Error(std::move(diagnostic));
}

} // namespace weir::flatten
