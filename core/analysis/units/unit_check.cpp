#include "core/analysis/units/unit_check.h"

#include "core/analysis/units/unit_system.h"
#include "core/base/limits.h"
#include "core/flat/printing.h"
#include "core/flat/traversal.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::analysis {
namespace {

using flat::ExpressionId;
using flat::Op;

/// Two expressions that should have one unit. Without the second, one that should be a pure number.
struct Clash {
    ExpressionId first;
    ExpressionId second;
};

using ClashId = Index<Clash>;

class UnitCheck {
public:
    UnitCheck(const flat::Model& model, Diagnostics& diagnostics)
        : model_(model), pool_(model.expressions), diagnostics_(diagnostics), facts_(pool_.size()) {}

    void run() {
        for (const flat::Variable& variable : model_.variables) {
            system_.parse(variable.unit);
        }
        second_ = system_.parse(Name("s"));
        one_ = system_.parse(Name("1"));
        for (const ExpressionId id : facts_.ids()) {
            for (const ExpressionId operand : valueOperands(pool_, id)) {
                facts_[id].clash = std::min(facts_[id].clash, facts_[operand].clash);
            }
            const UnitId unit = infer(id);
            facts_[id].unit = pool_.hasLostFactor(id) ? UnitId() : unit;
        }
        for (const auto* equations : {&model_.equations, &model_.initialEquations}) {
            for (const flat::Equation& equation : *equations) {
                report(clashOf(equation.left, equation.right), equation.origin.range, equation.origin.instance);
            }
        }
        for (const auto* algorithms : {&model_.algorithms, &model_.initialAlgorithms}) {
            for (const flat::Algorithm& algorithm : *algorithms) {
                check(algorithm);
            }
        }
        for (Diagnostic& warning : warnings_) {
            diagnostics_.add(std::move(warning));
        }
    }

private:
    struct Facts {
        UnitId unit;
        ClashId clash; ///< The first within the expression. No clash is the highest index.
    };

    UnitId unitOf(ExpressionId id, std::size_t operand) const { return facts_[pool_.operand(id, operand)].unit; }

    UnitId infer(ExpressionId id) {
        switch (pool_.op(id)) {
        case Op::Variable: {
            const flat::Variable& variable = model_.variables[pool_.variableOf(id)];
            return variable.isUnitChecked ? system_.parse(variable.unit) : UnitId();
        }
        case Op::Der: return system_.quotient(unitOf(id, 0), second_);
        case Op::Multiply: return system_.product(unitOf(id, 0), unitOf(id, 1));
        case Op::Divide: return system_.quotient(unitOf(id, 0), unitOf(id, 1));
        case Op::Sqrt: return system_.power(unitOf(id, 0), 0.5);
        case Op::Power: {
            const std::optional<double> exponent = pool_.numberOf(pool_.operand(id, 1));
            return exponent ? system_.power(unitOf(id, 0), *exponent) : UnitId();
        }
        case Op::Pre:
        case Op::Negate:
        case Op::Abs:
        case Op::Delay:
        case Op::Homotopy:
        case Op::WithDerivative: return unitOf(id, 0);
        case Op::Add:
        case Op::Subtract:
        case Op::Min:
        case Op::Max: return common(id);
        // The branches of an if-equation become those of one expression, and may be about different quantities.
        case Op::If: return system_.agree(unitOf(id, 1), unitOf(id, 2)) ? eitherUnit(id, 1) : UnitId();
        case Op::Less:
        case Op::LessEqual:
        case Op::Greater:
        case Op::GreaterEqual:
        case Op::Equal:
        case Op::NotEqual:
        case Op::Atan2: common(id); return {};
        case Op::Sin:
        case Op::Cos:
        case Op::Tan:
        case Op::Exp:
            if (!system_.agree(unitOf(id, 0), one_)) {
                facts_[id].clash = std::min(facts_[id].clash, clashes_.add({pool_.operand(id, 0)}));
            }
            return {};
        default: return {};
        }
    }

    /// Of the two operands from this position on.
    UnitId eitherUnit(ExpressionId id, std::size_t position) const {
        return unitOf(id, position) ? unitOf(id, position) : unitOf(id, position + 1);
    }

    /// Of two operands that must agree.
    UnitId common(ExpressionId id) {
        facts_[id].clash = std::min(facts_[id].clash, clashOf(pool_.operand(id, 0), pool_.operand(id, 1)));
        return eitherUnit(id, 0);
    }

    /// Within either, or else between them.
    ClashId clashOf(ExpressionId first, ExpressionId second) {
        const ClashId within = std::min(facts_[first].clash, facts_[second].clash);
        return within || system_.agree(facts_[first].unit, facts_[second].unit) ? within
                                                                                : clashes_.add({first, second});
    }

    void check(const flat::Algorithm& algorithm) {
        forEachStatement(algorithm.body, [&](const flat::Statement& statement) {
            if (const auto* const assign = std::get_if<flat::Assign>(&statement.node)) {
                for (std::size_t at = 0; at < assign->targets.size(); ++at) {
                    report(clashOf(assign->targets[at], assign->values[at]), statement.range,
                           algorithm.origin.instance);
                }
            }
            forEachOperand(pool_, statement, [&](ExpressionId operand) {
                report(facts_[operand].clash, statement.range, algorithm.origin.instance);
            });
        });
    }

    std::string describe(ExpressionId id) const {
        const std::string unit = system_.nameOf(facts_[id].unit);
        return fmt::format("'{}' {}", print(model_, id), unit == "1" ? "is a pure number" : "is in " + unit);
    }

    void report(ClashId id, SourceRange range, flat::InstanceId instance) {
        if (!id) {
            return;
        }
        const auto [known, isNew] = warningAt_.try_emplace({range.file, range.begin}, warnings_.size());
        if (isNew && warnings_.size() < limits::messages) {
            const Clash& clash = clashes_[id];
            warnings_.push_back(
                {Severity::Warning,
                 clash.second
                     ? fmt::format("the units differ: {}, and {}", describe(clash.first), describe(clash.second))
                     : fmt::format("{}, and the function that takes it needs a pure number", describe(clash.first)),
                 range});
        }
        const std::string component = instance ? componentOf(model_, instance) : "";
        if (known->second < warnings_.size() && !component.empty()) {
            warnings_[known->second].components.push_back(component);
        }
    }

    const flat::Model& model_;
    const flat::ExpressionPool& pool_;
    Diagnostics& diagnostics_;
    UnitSystem system_;
    UnitId second_;
    UnitId one_;
    IndexedVector<ExpressionId, Facts> facts_;
    IndexedVector<ClashId, Clash> clashes_;
    std::vector<Diagnostic> warnings_;
    std::map<std::pair<const SourceFile*, std::uint32_t>, std::size_t> warningAt_;
};

} // namespace

void checkUnits(const flat::Model& model, Diagnostics& diagnostics) {
    const auto hasUnit = [](const flat::Variable& variable) {
        return !variable.unit.empty() && variable.isUnitChecked;
    };
    if (std::any_of(model.variables.begin(), model.variables.end(), hasUnit)) {
        UnitCheck(model, diagnostics).run();
    }
}

} // namespace weir::analysis
