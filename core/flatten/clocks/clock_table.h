// What the synchronous operators of a model say about its clocks (Modelica 3.6, chapter 16).
// Each operator has left a new variable in its place, whose equation is written once the clocks are known.
#pragma once

#include "core/flat/model.h"

namespace weir::flatten {

/// An exact number of seconds, or of periods of another clock.
struct Fraction {
    std::int64_t numerator = 0;
    std::int64_t denominator = 1;

    bool operator==(const Fraction&) const = default;
};

struct ClockTable {
    /// `Clock(...)`.
    struct Source {
        flat::VariableId clock;
        Fraction period{1, 1};   ///< In seconds, or in units of `unit` or of `condition`.
        flat::ExpressionId unit; ///< Of a clock with a Real interval: that interval.
        flat::ExpressionId condition;
        flat::ExpressionId startInterval; ///< Of a clock with a condition.
        SourceRange range;
    };

    /// `to = subSample(from, ...)` and its kin. A tick of `to` comes `shift` periods of `from` late.
    struct Conversion {
        flat::VariableId from;
        flat::VariableId to;
        std::optional<Fraction> periodRatio; ///< Absent where the factor is left to be inferred.
        Fraction shift;
        SourceRange range;
    };

    /// `to = sample(from)` or `to = hold(from)`.
    struct Crossing {
        flat::VariableId from;
        flat::VariableId to;
    };

    /// The variables of the expression are on the clock of the variable.
    struct Tie {
        flat::ExpressionId expression;
        flat::VariableId variable;
    };

    std::vector<Source> sources;
    std::vector<Conversion> conversions;
    std::vector<Crossing> samples;
    std::vector<Crossing> holds;
    std::vector<flat::VariableId> intervals;
    std::vector<flat::VariableId> firstTicks;
    std::vector<Tie> ties;
    /// Those of type Clock. In the flat model each is a Boolean that is true at its ticks.
    std::vector<flat::VariableId> clockVariables;
    /// Every variable that must be on some clock, with what says so.
    std::vector<std::pair<flat::VariableId, SourceRange>> clocked;
};

} // namespace weir::flatten
