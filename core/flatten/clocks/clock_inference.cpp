#include "core/flatten/clocks/clock_inference.h"

#include "core/flat/traversal.h"

#include <numeric>

namespace weir::flatten {
namespace {

/// Exact arithmetic on the periods of clocks, which fails rather than overflow.
class Fractions {
public:
    explicit Fractions(SourceRange range) : range_(range) {}

    Fraction product(Fraction a, Fraction b) const {
        return reduced(times(a.numerator, b.numerator), times(a.denominator, b.denominator));
    }
    Fraction quotient(Fraction a, Fraction b) const { return product(a, {b.denominator, b.numerator}); }
    Fraction sum(Fraction a, Fraction b) const {
        return reduced(times(a.numerator, b.denominator) + times(b.numerator, a.denominator),
                       times(a.denominator, b.denominator));
    }
    /// The largest fraction of which both are whole multiples.
    Fraction commonDivisor(Fraction a, Fraction b) const {
        return reduced(std::gcd(times(a.numerator, b.denominator), times(b.numerator, a.denominator)),
                       times(a.denominator, b.denominator));
    }

private:
    static Fraction reduced(std::int64_t numerator, std::int64_t denominator) {
        const std::int64_t divisor = std::gcd(numerator, denominator);
        return {numerator / divisor, denominator / divisor};
    }
    std::int64_t times(std::int64_t a, std::int64_t b) const {
        constexpr double largest = 4e18;
        if (std::abs(static_cast<double>(a) * static_cast<double>(b)) > largest) {
            fail(range_, "the factors of these clocks pass the limit of 2^62");
        }
        return a * b;
    }

    SourceRange range_;
};

/// In the unit of the base clock's source.
struct Timing {
    Fraction period;
    Fraction shift;

    bool operator==(const Timing&) const = default;
};

class Inference {
public:
    Inference(const ClockTable& table, Partitions& partitions) : table_(table), partitions_(partitions) {}

    Schedule run(const flat::Model& model) {
        for (const ClockTable::Conversion& conversion : table_.conversions) {
            const std::size_t from = partitions_.of(conversion.from);
            const std::size_t to = partitions_.of(conversion.to);
            groups_.join(from, to);
            if (conversion.periodRatio) {
                conversionsAt_[from].push_back(&conversion);
                conversionsAt_[to].push_back(&conversion);
            }
        }
        for (const ClockTable::Source& source : table_.sources) {
            addSource(source);
        }
        for (const auto& [variable, range] : table_.clocked) {
            if (!timings_.contains(partitions_.of(variable))) {
                throw Error({Severity::Invalid,
                             "nothing tells on which clock this ticks",
                             range,
                             {},
                             {model.instances[model.variables[variable].owner].path}});
            }
        }
        return finish();
    }

private:
    void addSource(const ClockTable::Source& source) {
        const std::size_t partition = partitions_.of(source.clock);
        const auto [entry, isNew] = baseOfGroup_.try_emplace(groups_.find(partition), schedule_.bases.size());
        if (isNew) {
            schedule_.bases.push_back({&source, {}});
        }
        const ClockTable::Source& first = *schedule_.bases[entry->second].source;
        if (first.unit != source.unit || first.condition != source.condition) {
            throw Error({Severity::Invalid,
                         "these equations are on two clocks that are not exactly related",
                         source.range,
                         {{"the other clock is here", first.range}}});
        }
        std::vector<std::size_t> reached;
        set(partition, {Fractions(source.range).product(source.period, {1, 1}), {}}, source.range, reached);
        while (!reached.empty()) {
            const std::size_t next = reached.back();
            reached.pop_back();
            for (const ClockTable::Conversion* conversion : conversionsAt_[next]) {
                follow(*conversion, next, reached);
            }
        }
    }

    void follow(const ClockTable::Conversion& conversion, std::size_t known, std::vector<std::size_t>& reached) {
        const Fractions exact(conversion.range);
        const Timing timing = timings_.at(known);
        if (partitions_.of(conversion.from) == known) {
            set(partitions_.of(conversion.to),
                {exact.product(timing.period, *conversion.periodRatio),
                 exact.sum(timing.shift, exact.product(timing.period, conversion.shift))},
                conversion.range, reached);
            return;
        }
        const Fraction period = exact.quotient(timing.period, *conversion.periodRatio);
        const Fraction back{-conversion.shift.numerator, conversion.shift.denominator};
        set(partitions_.of(conversion.from), {period, exact.sum(timing.shift, exact.product(period, back))},
            conversion.range, reached);
    }

    void set(std::size_t partition, Timing timing, SourceRange range, std::vector<std::size_t>& reached) {
        const auto [entry, isNew] = timings_.try_emplace(partition, timing);
        if (entry->second != timing) {
            fail(range, "this gives a clock to equations that have a different one already");
        }
        if (timing.shift.numerator < 0) {
            fail(range, "this clock would tick before the clock that it is made from has started");
        }
        if (isNew) {
            reached.push_back(partition);
        }
    }

    Schedule finish() {
        for (const auto& [partition, timing] : timings_) {
            BaseClock& base = schedule_.bases[baseOfGroup_.at(groups_.find(partition))];
            const Fractions exact(base.source->range);
            base.period = exact.commonDivisor(base.period, exact.commonDivisor(timing.period, timing.shift));
        }
        for (BaseClock& base : schedule_.bases) {
            if (base.source->condition && base.period.denominator != 1) {
                fail(base.source->range, "a clock with a condition cannot be made to tick between its own ticks");
            }
            base.period = base.source->condition ? Fraction{1, 1} : base.period;
        }
        for (const auto& [partition, timing] : timings_) {
            const std::size_t number = baseOfGroup_.at(groups_.find(partition));
            const BaseClock& base = schedule_.bases[number];
            const Fractions exact(base.source->range);
            schedule_.clocks[partition] = {number, exact.quotient(timing.period, base.period).numerator,
                                           exact.quotient(timing.shift, base.period).numerator};
        }
        return std::move(schedule_);
    }

    const ClockTable& table_;
    Partitions& partitions_;
    DisjointSets groups_;
    std::unordered_map<std::size_t, std::vector<const ClockTable::Conversion*>> conversionsAt_;
    std::unordered_map<std::size_t, std::size_t> baseOfGroup_;
    std::map<std::size_t, Timing> timings_;
    Schedule schedule_;
};

} // namespace

Partitions::Partitions(Translation& translation) : model_(translation.model) {
    for (const flat::Equation& equation : model_.equations) {
        join(visit(equation.left), visit(equation.right));
    }
    for (const flat::Algorithm& algorithm : model_.algorithms) {
        of(algorithm);
    }
    for (const ClockTable::Tie& tie : translation.clocks.ties) {
        join(visit(tie.expression), tie.variable.value());
    }
}

std::optional<std::size_t> Partitions::of(std::span<const ExpressionId> expressions) {
    std::optional<std::size_t> partition;
    for (const ExpressionId expression : expressions) {
        partition = join(partition, visit(expression));
    }
    return partition;
}

std::optional<std::size_t> Partitions::of(const flat::Algorithm& algorithm) {
    std::optional<std::size_t> partition;
    for (const flat::VariableId output : algorithm.outputs) {
        partition = join(partition, output.value());
    }
    flat::forEachStatement(algorithm.body, [&](const flat::Statement& statement) {
        flat::forEachOperand(model_.expressions, statement,
                             [&](ExpressionId operand) { partition = join(partition, visit(operand)); });
    });
    return partition;
}

std::optional<std::size_t> Partitions::join(std::optional<std::size_t> first, std::optional<std::size_t> second) {
    if (first && second) {
        sets_.join(*first, *second);
    }
    return first || second ? std::optional(sets_.find(first ? *first : *second)) : std::nullopt;
}

std::optional<std::size_t> Partitions::visit(ExpressionId expression) {
    const flat::ExpressionPool& pool = model_.expressions;
    if (pool.op(expression) == Op::Variable) {
        const flat::VariableId id = pool.variableOf(expression);
        return model_.variables[id].variability > Variability::Parameter ? std::optional<std::size_t>(id.value())
                                                                         : std::nullopt;
    }
    const auto known = visited_.find(expression);
    return known != visited_.end() ? known->second : visited_[expression] = of(flat::valueOperands(pool, expression));
}

Schedule inferClocks(const Translation& translation, Partitions& partitions) {
    return Inference(translation.clocks, partitions).run(translation.model);
}

} // namespace weir::flatten
