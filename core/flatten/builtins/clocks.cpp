// Clocks and the synchronous operators (Modelica 3.6, chapter 16). They only note what `clocks/` then works out.

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/classes/predefined.h"
#include "core/flatten/clocks/clock_table.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/values/conversion.h"

namespace weir::flatten {
namespace {

class Synchronous {
public:
    explicit Synchronous(const BuiltinCall& call)
        : call_(call), translation_(call.translation), table_(call.translation.clocks),
          pool_(call.translation.model.expressions) {
        translation_.influences.noteContext();
        if (call.environment.activation != nullptr) {
            fail(call.range, "{} cannot be used in a function", call.name());
        }
    }

    Value clock() {
        const auto& named = call_.call.namedArguments;
        model::Expressions written = call_.call.arguments;
        for (const model::NamedArgument& argument : named) {
            written.insert(argument.name == "solverMethod" || argument.name == "resolution" ||
                                   argument.name == "startInterval"
                               ? written.end()
                               : written.begin(),
                           argument.value);
        }
        if (written.size() > 2) {
            fail(call_.range, "Clock takes at most 2 arguments");
        }
        const Type type = *predefinedType(translation_.tree, Name("Clock"))->predefined;
        if (written.empty()) {
            return valueOf(newClocked(type), type);
        }
        Value first = call_.valueOf(written[0].get());
        if (first.type.is(TypeKind::Clock)) {
            // The solver method matters only to derivatives, which are refused where they are found.
            return first;
        }
        ClockTable::Source source = sourceFrom(first, written.size() == 2 ? written[1].get() : nullptr);
        source.clock = newClocked(type);
        table_.sources.push_back(source);
        return valueOf(source.clock, type);
    }

    Value sample(const Value& input, const Value* clock) {
        return mapLeaves(input, [&](const Value& leaf) {
            const flat::VariableId sampled = newClocked(leaf.type);
            table_.samples.push_back({variableFor(leaf), sampled});
            if (clock != nullptr) {
                table_.ties.push_back({clock->expression, sampled});
            }
            return valueOf(sampled, leaf.type);
        });
    }

    Value hold() {
        return mapLeaves(call_.values({"u"})[0], [&](const Value& leaf) {
            if (leaf.variability <= Variability::Parameter) {
                return leaf;
            }
            const flat::VariableId held = newVariable(leaf.type, Variability::Discrete);
            translation_.assignInWhen(held);
            table_.holds.push_back({clocked(variableFor(leaf)), held});
            return valueOf(held, leaf.type);
        });
    }

    Value previous() {
        return mapLeaves(call_.values({"u"})[0], [&](const Value& leaf) {
            if (leaf.variability <= Variability::Parameter) {
                return leaf;
            }
            if (!leaf.expression || pool_.op(leaf.expression) != Op::Variable) {
                fail(call_.range, "previous takes a variable, and no other expression");
            }
            clocked(pool_.variableOf(leaf.expression));
            return withVariability(call_.algebra().apply(Op::Pre, leaf.type, leaf), Variability::Discrete);
        });
    }

    Value changeRate(bool isFaster) {
        const auto written = call_.arguments({"u", "factor"}, 1);
        const std::int64_t factor = count(written[1], 0, 0);
        const Fraction ratio = isFaster ? Fraction{1, factor} : Fraction{factor, 1};
        return convert(*written[0], factor == 0 ? std::nullopt : std::optional(ratio), {});
    }

    Value shift(std::string_view counter, int direction) {
        const auto written = call_.arguments({"u", counter, "resolution"}, 2);
        return convert(*written[0], Fraction{1, 1}, {direction * count(written[1], 0, 0), count(written[2], 1, 1)});
    }

    Value noClock() { return convert(*call_.arguments({"u"}, 1)[0], std::nullopt, {}); }

    /// `interval` or `firstTick`, of the argument's clock or else of the equation's.
    Value property(Type type, std::vector<flat::VariableId> ClockTable::*list) {
        const model::Expression* written = call_.arguments({"u"}, 0)[0];
        const Value argument = written != nullptr ? call_.valueOf(written) : Value::real(0);
        const flat::VariableId id = newClocked(type);
        (table_.*list).push_back(id);
        for (const ExpressionId expression : call_.algebra().expressionsOf(argument)) {
            table_.ties.push_back({expression, id});
        }
        return valueOf(id, type);
    }

private:
    ClockTable::Source sourceFrom(const Value& first, const model::Expression* second) {
        ClockTable::Source source{.range = call_.range};
        if (!first.isLeaf() || !(first.type.isNumeric() || first.type.is(TypeKind::Boolean))) {
            fail(call_.range, "Clock takes an interval, a condition or a clock, but is given {}", describe(first));
        }
        if (first.type.is(TypeKind::Boolean)) {
            source.condition = call_.algebra().expressionOf(first);
            source.startInterval =
                second == nullptr ? pool_.number(0)
                                  : call_.algebra().expressionOf(evaluateScalar(translation_, call_.environment,
                                                                                *second, realType, "startInterval"));
        } else if (first.variability > Variability::Parameter) {
            lack(call_.range, "a clock whose interval changes during the run is not supported");
        } else if (first.type.is(TypeKind::Real)) {
            source.unit = call_.algebra().expressionOf(first);
        } else {
            source.period = {atLeast(call_.constantInteger(first, "the interval"), 1), count(second, 1, 1)};
        }
        return source;
    }

    std::int64_t atLeast(int value, int least) const {
        if (value < least) {
            fail(call_.range, "the counts in {} must be {} or more", call_.name(), least);
        }
        return value;
    }

    std::int64_t count(const model::Expression* written, int otherwise, int least) const {
        return written == nullptr ? otherwise
                                  : atLeast(call_.constantInteger(call_.valueOf(written), "a count"), least);
    }

    Value convert(const model::Expression& written, std::optional<Fraction> ratio, Fraction shift) {
        return mapLeaves(call_.valueOf(&written), [&](const Value& leaf) {
            const flat::VariableId from = clocked(variableFor(leaf));
            const flat::VariableId to = newClocked(leaf.type);
            table_.conversions.push_back({from, to, ratio, shift, call_.range});
            return valueOf(to, leaf.type);
        });
    }

    Value valueOf(flat::VariableId id, Type type) {
        return Value::symbolic(type, pool_.variable(id, flatType(type)), Variability::Discrete);
    }

    flat::VariableId newVariable(Type type, Variability variability) {
        const flat::VariableId id =
            translation_.addVariable(call_.name().text(), {.type = flatType(type),
                                                           .variability = variability,
                                                           .owner = call_.environment.frame->instance->id,
                                                           .range = call_.range});
        if (type.is(TypeKind::Clock)) {
            table_.clockVariables.push_back(id);
        }
        return id;
    }

    flat::VariableId clocked(flat::VariableId id) {
        table_.clocked.emplace_back(id, call_.range);
        return id;
    }

    flat::VariableId newClocked(Type type) { return clocked(newVariable(type, Variability::Discrete)); }

    /// The variable that the leaf is, or a new one that is equal to it.
    flat::VariableId variableFor(const Value& leaf) {
        const ExpressionId expression = call_.algebra().expressionOf(leaf);
        if (pool_.op(expression) == Op::Variable && leaf.variability > Variability::Parameter) {
            return pool_.variableOf(expression);
        }
        const flat::VariableId id =
            newVariable(leaf.type, leaf.type.is(TypeKind::Real) ? Variability::Continuous : Variability::Discrete);
        translation_.model.equations.push_back(
            {valueOf(id, leaf.type).expression, expression, {call_.range, call_.environment.frame->instance->id}});
        return id;
    }

    const BuiltinCall& call_;
    Translation& translation_;
    ClockTable& table_;
    flat::ExpressionPool& pool_;
};

Value refuseStateMachine(const BuiltinCall& call) {
    lack(call.range, "Modelica's state machines, and so {}, are not supported; a chart can do their work", call.name());
}

} // namespace

Value sampleOnClock(const BuiltinCall& call, const Value& input, const Value* clock) {
    return Synchronous(call).sample(input, clock);
}

void addClockBuiltins(BuiltinTable& table) {
    table["Clock"] = [](const BuiltinCall& call) { return Synchronous(call).clock(); };
    table["hold"] = [](const BuiltinCall& call) { return Synchronous(call).hold(); };
    table["previous"] = [](const BuiltinCall& call) { return Synchronous(call).previous(); };
    table["subSample"] = [](const BuiltinCall& call) { return Synchronous(call).changeRate(false); };
    table["superSample"] = [](const BuiltinCall& call) { return Synchronous(call).changeRate(true); };
    table["shiftSample"] = [](const BuiltinCall& call) { return Synchronous(call).shift("shiftCounter", 1); };
    table["backSample"] = [](const BuiltinCall& call) { return Synchronous(call).shift("backCounter", -1); };
    table["noClock"] = [](const BuiltinCall& call) { return Synchronous(call).noClock(); };
    table["interval"] = [](const BuiltinCall& call) {
        return Synchronous(call).property(realType, &ClockTable::intervals);
    };
    table["firstTick"] = [](const BuiltinCall& call) {
        return Synchronous(call).property(booleanType, &ClockTable::firstTicks);
    };
    for (const std::string_view name : {"transition", "initialState", "activeState", "ticksInState", "timeInState"}) {
        table[name] = refuseStateMachine;
    }
}

} // namespace weir::flatten
