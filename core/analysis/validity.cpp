#include "core/analysis/validity.h"

#include "core/analysis/evaluation.h"
#include "core/analysis/system.h"
#include "core/analysis/tearing.h"

#include <algorithm>
#include <cmath>

namespace weir::analysis {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

bool areSame(double first, double second) {
    return first == second || (std::isnan(first) && std::isnan(second));
}

/// Compares all that analysis may have concluded from the values of parameters, before and after they change.
/// The pool keeps each expression that was ever made, so also those that a conclusion has since removed.
class Comparison {
public:
    explicit Comparison(const System& system)
        : system_(system), dae_(system.dae), pool_(dae_.pool()), constants_(dae_), values_(dae_.values),
          before_(dae_.model, dae_.values, unknown), after_(dae_.model, values_, unknown),
          isAffected_(pool_.size(), false) {}

    bool holdsFor(std::span<const flat::ParameterValue> values) {
        if (!takeValues(values)) {
            return false;
        }
        for (const ExpressionId id : isAffected_.ids()) {
            const auto operands = pool_.operands(id);
            isAffected_[id] =
                pool_.op(id) == Op::Variable
                    ? isChanged(pool_.variableOf(id))
                    : std::ranges::any_of(operands, [&](ExpressionId operand) { return isAffected(operand); });
            if (isAffected_[id] && !keepsItsForm(id)) {
                return false;
            }
        }
        const auto keepsLoops = [&](const Schedule& schedule) {
            return std::ranges::all_of(schedule.loops, [&](const Loop& loop) { return staysStable(loop); });
        };
        return std::ranges::none_of(dae_.stateCriteria, [&](ExpressionId id) { return isAffected(id); }) &&
               std::ranges::all_of(dae_.model.variables,
                                   [&](const flat::Variable& each) { return keepsRange(each); }) &&
               keepsLoops(system_.running) && keepsLoops(system_.initial);
    }

private:
    bool isChanged(VariableId id) const { return !areSame(values_[id], dae_.values[id]); }
    bool isAffected(ExpressionId id) const { return id && isAffected_[id]; }

    bool takeValues(std::span<const flat::ParameterValue> values) {
        for (const auto& [id, value] : values) {
            const flat::Variable& parameter = dae_.model.variables[id];
            if (parameter.variability != flat::Variability::Parameter || dae_.facts[id].source != Source::Parameter ||
                !pool_.numberOf(parameter.value) || !std::isfinite(value) ||
                (parameter.type != Type::Real && value != std::floor(value))) {
                return false;
            }
            values_[id] = value;
        }
        for (const VariableId id : dae_.parameters) {
            if (const ExpressionId value = dae_.model.variables[id].value; !pool_.numberOf(value)) {
                values_[id] = after_(value);
            }
            if (dae_.facts[id].isFolded && isChanged(id)) {
                return false;
            }
        }
        return true;
    }

    /// Whether a property of the expression's value stays as it was, or the value is not one of parameters alone.
    template <typename Property>
    bool keeps(ExpressionId id, const Property& property) {
        return !isAffected(id) || !constants_.contains(id) || property(before_(id)) == property(after_(id));
    }
    bool keepsValue(ExpressionId id) {
        return !isAffected(id) || !constants_.contains(id) || areSame(before_(id), after_(id));
    }
    bool keepsZero(ExpressionId id) {
        return keeps(id, [](double value) { return value == 0; });
    }
    /// A tiny start value or threshold sets the scale on which errors are judged.
    bool keepsScale(ExpressionId id) {
        return keeps(id, [](double value) { return std::abs(value) < 1e-4 ? value : 0; });
    }

    bool keepsItsForm(ExpressionId id) {
        const auto operands = pool_.operands(id);
        if (pool_.op(id) != Op::Call && !keeps(id, [](double value) { return std::isnan(value); })) {
            return false;
        }
        if (pool_.type(id) == Type::Boolean && !keepsValue(id)) {
            return false;
        }
        switch (pool_.op(id)) {
        case Op::Multiply: return constants_.contains(id) || (keepsZero(operands[0]) && keepsZero(operands[1]));
        // Solving divides by a coefficient, and a time event by the rate whose sign tells its direction.
        case Op::Divide:
            return (constants_.contains(id) || keepsZero(operands[0])) &&
                   keeps(operands[1], [](double value) { return std::pair(value<0, value> 0); });
        case Op::Select: return keepsValue(operands[0]);
        case Op::Delay: return keepsZero(operands[1]);
        case Op::Event:
            return std::ranges::all_of(pool_.operands(operands[0]),
                                       [&](ExpressionId side) { return keepsScale(side); });
        default: return true;
        }
    }

    bool keepsRange(const flat::Variable& variable) {
        return variable.variability <= flat::Variability::Parameter ||
               (keepsValue(variable.nominal) && keepsValue(variable.min) && keepsValue(variable.max) &&
                keepsScale(variable.start));
    }

    /// How much an error in the torn variables grows on its way through the steps.
    double gainOf(const Loop& loop, Evaluator& evaluate) {
        std::vector<double> squares(loop.unknowns.size(), 1);
        squares.resize(loop.unknowns.size() + loop.steps.size());
        for (const MatrixEntry& entry : *loop.partials) {
            if (entry.row < std::ssize(loop.steps)) {
                const double weight = constants_.contains(entry.value) ? evaluate(entry.value) : unknown;
                squares[loop.unknowns.size() + entry.row] +=
                    squares[entry.column] * std::pow(std::isnan(weight) ? typicalWeight : weight, 2);
            }
        }
        return squares.empty() ? 0 : std::sqrt(std::ranges::max(squares));
    }

    bool staysStable(const Loop& loop) {
        if (loop.partials) {
            return gainOf(loop, after_) <= std::max(largestGain, gainOf(loop, before_));
        }
        return std::ranges::none_of(loop.steps, [&](const Work& step) {
            const auto* assignment = std::get_if<Assignment>(&step);
            return assignment != nullptr && isAffected(assignment->value);
        });
    }

    const System& system_;
    const Dae& dae_;
    const flat::ExpressionPool& pool_;
    Constants constants_;
    IndexedVector<VariableId, double> values_;
    Evaluator before_;
    Evaluator after_;
    IndexedVector<ExpressionId, bool> isAffected_; ///< It uses a parameter whose value has changed.
};

} // namespace

bool holdsFor(const System& system, std::span<const flat::ParameterValue> values) {
    return values.empty() || Comparison(system).holdsFor(values);
}

} // namespace weir::analysis
