// Derivatives, events and delays (Modelica 3.6, sections 3.7.4 and 3.7.5).

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/expressions/operators.h"
#include "core/flatten/values/conversion.h"

#include <array>

namespace weir::flatten {
namespace {

void refuseInFunction(const BuiltinCall& call) {
    if (call.environment.frame->definition().kind == model::ClassKind::Function) {
        fail(call.range, "{} cannot be used in a function", call.name());
    }
}

Value make(const BuiltinCall& call, Op op, Type type, std::span<const Value> operands, Variability variability) {
    refuseInFunction(call);
    std::vector<ExpressionId> expressions;
    for (const Value& operand : operands) {
        expressions.push_back(call.algebra().expressionOf(operand));
    }
    return call.algebra().leafOf(call.translation.model.expressions.make(op, expressions), type, variability);
}

Value derivative(const BuiltinCall& call) {
    refuseInFunction(call);
    const Value value = call.values({"expr"})[0];
    if (!converts(realType, value.type) && !value.type.is(TypeKind::Record)) {
        fail(call.range, "der takes a Real, but is given {}", describe(value));
    }
    return mapLeaves(value, [&](const Value& leaf) {
        if (leaf.variability <= Variability::Parameter || leaf.isKnownLeaf()) {
            return Value::real(0);
        }
        if (leaf.variability == Variability::Discrete) {
            fail(call.range, "this changes only at events, so it has no derivative");
        }
        return make(call, Op::Der, realType, std::span(&leaf, 1), Variability::Continuous);
    });
}

Value previous(const BuiltinCall& call, const Value& value) {
    return mapLeaves(value, [&](const Value& leaf) {
        if (leaf.variability <= Variability::Parameter) {
            return leaf;
        }
        if (!leaf.expression || call.translation.model.expressions.op(leaf.expression) != Op::Variable) {
            fail(call.range, "{} takes a variable, and no other expression", call.name());
        }
        if (leaf.variability == Variability::Continuous && !call.environment.isInWhen) {
            call.translation.discretenessChecks.push_back(
                {leaf.expression, call.range, "outside a when, pre takes only a variable that changes at events"});
        }
        return make(call, Op::Pre, leaf.type, std::span(&leaf, 1), Variability::Discrete);
    });
}

Value edge(const BuiltinCall& call) {
    const Value value = call.values({"b"})[0];
    return applyBinary(call, model::BinaryOperator::And, value,
                       applyUnary(call, model::UnaryOperator::Not, previous(call, value)));
}

Value change(const BuiltinCall& call) {
    const Value value = call.values({"v"})[0];
    return call.vectorised(std::array{value, previous(call, value)}, [&](std::span<const Value> x) {
        return withVariability(applyBinary(call, model::BinaryOperator::NotEqual, x[0], x[1]), Variability::Discrete);
    });
}

template <Op Phase>
Value phase(const BuiltinCall& call) {
    call.arguments({}, 0);
    return make(call, Phase, booleanType, {}, Variability::Discrete);
}

Value parameterArgument(const BuiltinCall& call, const model::Expression& written, std::string_view what) {
    Value value = evaluateScalar(call.translation, call.environment, written, realType, what);
    if (value.variability > Variability::Parameter) {
        fail(written.range, "{} cannot change during the run", what);
    }
    return value;
}

Value sample(const BuiltinCall& call) {
    const auto& named = call.call.namedArguments;
    const bool namesClock = !named.empty() && (named.back().name == "c" || named.back().name == "u");
    const auto written = namesClock ? call.arguments({"u", "c"}, 1) : call.arguments({"start", "interval"}, 1);
    const Value first = call.valueOf(written[0]);
    if (written[1] == nullptr) {
        return sampleOnClock(call, first, nullptr);
    }
    const Value second = call.valueOf(written[1]);
    if (second.isLeaf() && second.type.is(TypeKind::Clock)) {
        return sampleOnClock(call, first, &second);
    }
    const std::array times{parameterArgument(call, *written[0], "the start of sample"),
                           parameterArgument(call, *written[1], "the interval of sample")};
    return make(call, Op::Sample, booleanType, times, Variability::Discrete);
}

Value delay(const BuiltinCall& call) {
    const auto written = call.arguments({"expr", "delayTime", "delayMax"}, 2);
    const Value longest = parameterArgument(call, *written[written[2] != nullptr ? 2 : 1], "the longest delay");
    const Value time = evaluateScalar(call.translation, call.environment, *written[1], realType, "a delay");
    const Value isPossible = call.algebra().apply(
        Op::And, booleanType, call.algebra().apply(Op::GreaterEqual, booleanType, time, Value::real(0)),
        call.algebra().apply(Op::LessEqual, booleanType, time, longest));
    if (isPossible.isKnownLeaf() && isPossible.number == 0) {
        fail(written[1]->range, "a delay must lie between 0 and the longest delay");
    }
    return mapLeaves(call.valueOf(written[0]), [&](const Value& leaf) {
        if (leaf.variability <= Variability::Parameter) {
            return leaf;
        }
        return make(call, Op::Delay, leaf.type, std::array{leaf, time, longest}, Variability::Continuous);
    });
}

Value homotopy(const BuiltinCall& call) {
    return call.vectorised(call.values({"actual", "simplified"}), [&](std::span<const Value> x) {
        const Value actual = converted(call.numeric(x[0]), realType);
        if (call.environment.activation != nullptr || actual.variability <= Variability::Parameter) {
            return actual;
        }
        return call.algebra().apply(Op::Homotopy, realType, actual, call.numeric(x[1]));
    });
}

Value noEvent(const BuiltinCall& call) {
    return evaluate(call.translation, call.environment.withoutEvents(), *call.arguments({"expr"}, 1)[0]);
}

/// The expression is continuous, so the integrator needs no event where its branches meet.
Value smooth(const BuiltinCall& call) {
    const auto written = call.arguments({"p", "expr"}, 2);
    parameterArgument(call, *written[0], "the order of smooth");
    Value value = evaluate(call.translation, call.environment.withoutEvents(), *written[1]);
    return value.type.is(TypeKind::Record) ? value : call.numeric(value);
}

} // namespace

void addTimeBuiltins(BuiltinTable& table) {
    table["der"] = derivative;
    table["pre"] = [](const BuiltinCall& call) { return previous(call, call.values({"y"})[0]); };
    table["edge"] = edge;
    table["change"] = change;
    table["initial"] = phase<Op::Initial>;
    table["terminal"] = phase<Op::Terminal>;
    table["sample"] = sample;
    table["delay"] = delay;
    table["homotopy"] = homotopy;
    table["noEvent"] = noEvent;
    table["smooth"] = smooth;
    table["spatialDistribution"] = [](const BuiltinCall& call) -> Value {
        lack(call.range, "spatialDistribution is not supported");
    };
}

} // namespace weir::flatten
