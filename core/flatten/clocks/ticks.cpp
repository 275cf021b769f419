#include "core/flatten/clocks/ticks.h"

namespace weir::flatten {

Ticks::Ticks(Translation& translation, const Schedule& schedule)
    : translation_(translation), pool_(translation.model.expressions) {
    std::vector<Base> bases;
    bases.reserve(schedule.bases.size());
    for (const BaseClock& base : schedule.bases) {
        bases.push_back(addBase(base));
    }
    std::map<std::tuple<std::size_t, std::int64_t, std::int64_t>, Clock> distinct;
    for (const auto& [partition, clock] : schedule.clocks) {
        Clock& made = distinct[{clock.base, clock.factor, clock.offset}];
        if (!made.tick) {
            made = addClock(clock, schedule.bases[clock.base], bases[clock.base]);
        }
        clocks_[partition] = made;
    }
}

Ticks::Base Ticks::addBase(const BaseClock& clock) {
    const ClockTable::Source& source = *clock.source;
    const auto flag = [&](ExpressionId value) {
        return define(flat::Type::Boolean, source.range, [&](ExpressionId) { return value; });
    };
    ExpressionId tick;
    if (source.condition) {
        // It ticks one event iteration after its condition rises, so the condition may depend on what it holds.
        const auto condition = [&](ExpressionId value) {
            const ExpressionId made = flag(value);
            flat::Variable& variable = translation_.model.variables[pool_.variableOf(made)];
            variable.isFixed = false;
            variable.role = flat::Role::WhenCondition;
            return made;
        };
        const ExpressionId held = condition(pool_.make(Op::Pre, {condition(source.condition)}));
        tick = pool_.make(Op::And, {held, pool_.make(Op::Not, {pool_.make(Op::Pre, {held})})});
    } else {
        tick = pool_.make(Op::Sample, {startTime(), seconds(clock, 1)});
    }
    tick = pool_.make(Op::And, {flag(tick), pool_.make(Op::Not, {pool_.make(Op::Initial)})});
    const ExpressionId count = define(flat::Type::Integer, source.range, [&](ExpressionId itself) {
        const ExpressionId before = pool_.make(Op::Pre, {itself});
        return pool_.make(Op::If, {tick, pool_.make(Op::Add, {before, pool_.number(1, flat::Type::Integer)}), before});
    });
    return {tick, pool_.make(Op::Pre, {count})};
}

Ticks::Clock Ticks::addClock(const SubClock& clock, const BaseClock& baseClock, const Base& base) {
    const auto whole = [&](std::int64_t value) {
        return pool_.number(static_cast<double>(value), flat::Type::Integer);
    };
    const ClockTable::Source& source = *baseClock.source;
    const ExpressionId since = pool_.make(Op::Subtract, {base.number, whole(clock.offset)});
    Clock made{base.tick, pool_.make(Op::Equal, {since, whole(0)}), seconds(baseClock, clock.factor)};
    if (clock.factor != 1 || clock.offset != 0) {
        const ExpressionId periods = pool_.make(Op::Floor, {pool_.make(Op::Divide, {since, whole(clock.factor)})});
        const ExpressionId isDue = pool_.make(
            Op::And, {pool_.make(Op::GreaterEqual, {since, whole(0)}),
                      pool_.make(Op::Equal, {pool_.make(Op::Multiply, {periods, whole(clock.factor)}), since})});
        const ExpressionId due = define(flat::Type::Boolean, source.range, [&](ExpressionId) {
            return pool_.make(Op::And, {base.tick, isDue});
        });
        made.tick = pool_.make(Op::And, {due, pool_.make(Op::Not, {pool_.make(Op::Initial)})});
    }
    if (source.condition) {
        const ExpressionId time = pool_.make(Op::Time);
        const ExpressionId last = define(flat::Type::Real, source.range, [&](ExpressionId itself) {
            return pool_.make(Op::If, {made.tick, time, pool_.make(Op::Pre, {itself})});
        });
        made.interval = pool_.make(
            Op::If, {made.isFirst, made.interval, pool_.make(Op::Subtract, {time, pool_.make(Op::Pre, {last})})});
    }
    return made;
}

ExpressionId Ticks::seconds(const BaseClock& clock, std::int64_t ticks) {
    const ClockTable::Source& source = *clock.source;
    const ExpressionId unit = source.condition ? source.startInterval : source.unit;
    const ExpressionId count = pool_.number(static_cast<double>(ticks) * static_cast<double>(clock.period.numerator));
    return pool_.make(Op::Divide, {unit ? pool_.make(Op::Multiply, {unit, count}) : count,
                                   pool_.number(static_cast<double>(clock.period.denominator))});
}

ExpressionId Ticks::define(flat::Type type, SourceRange range, const std::function<ExpressionId(ExpressionId)>& value) {
    const flat::InstanceId root = translation_.tree.root->id;
    const flat::VariableId id = translation_.addVariable(
        "tick", {.type = type, .variability = Variability::Discrete, .isFixed = true, .owner = root, .range = range});
    const ExpressionId variable = pool_.variable(id, type);
    translation_.model.equations.push_back({variable, value(variable), {range, root}, true});
    return variable;
}

ExpressionId Ticks::startTime() {
    if (!startTime_) {
        const flat::InstanceId root = translation_.tree.root->id;
        startTime_ =
            pool_.variable(translation_.addVariable("start", {.variability = Variability::Parameter, .owner = root}),
                           flat::Type::Real);
        translation_.model.initialEquations.push_back({startTime_, pool_.make(Op::Time), {{}, root}});
    }
    return startTime_;
}

} // namespace weir::flatten
