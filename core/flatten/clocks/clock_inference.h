// Divides a model into partitions that each have one clock, and works out when each ticks (Modelica 3.6, section 16.7).
#pragma once

#include "core/flatten/clocks/clock_table.h"
#include "core/flatten/translation.h"
#include "core/graph/disjoint_sets.h"

namespace weir::flatten {

/// The variables that equations tie together. A partition is known by its number.
class Partitions {
public:
    explicit Partitions(Translation& translation);

    std::size_t of(flat::VariableId variable) { return sets_.find(variable.value()); }
    /// Nothing for what has only parameters.
    std::optional<std::size_t> of(std::span<const ExpressionId> expressions);
    std::optional<std::size_t> of(const flat::Algorithm& algorithm);

private:
    std::optional<std::size_t> join(std::optional<std::size_t> first, std::optional<std::size_t> second);
    std::optional<std::size_t> visit(ExpressionId expression);

    const flat::Model& model_;
    DisjointSets sets_;
    std::unordered_map<ExpressionId, std::optional<std::size_t>> visited_;
};

/// The fastest clock of a group of partitions that conversions relate. Every tick of each of them is one of its ticks.
struct BaseClock {
    const ClockTable::Source* source = nullptr;
    Fraction period; ///< In the unit of the source.
};

/// A partition ticks at the base clock's ticks number `offset`, `offset + factor`, ..., counted from 0.
struct SubClock {
    std::size_t base = 0;
    std::int64_t factor = 1;
    std::int64_t offset = 0;
};

struct Schedule {
    std::vector<BaseClock> bases;
    std::map<std::size_t, SubClock> clocks; ///< By partition. Those that are not here run in continuous time.
};

/// Fails if a partition has no clock, or two that differ.
Schedule inferClocks(const Translation& translation, Partitions& partitions);

} // namespace weir::flatten
