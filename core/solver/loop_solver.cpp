#include "core/solver/loop_solver.h"

#include "core/analysis/imbalance.h"
#include "core/flat/printing.h"
#include "core/kernel/faults.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace weir::solver {
namespace {

std::vector<flat::VariableId> variablesOf(const analysis::Loop& loop) {
    std::vector<flat::VariableId> variables = loop.unknowns;
    for (const analysis::Work& step : loop.steps) {
        if (const auto* assignment = std::get_if<analysis::Assignment>(&step)) {
            variables.push_back(assignment->variable);
        }
    }
    return variables;
}

} // namespace

LoopSolver::LoopSolver(kernel::Machine& machine, const kernel::Loop& loop)
    : machine_(machine), loop_(loop), system_(machine, loop), newton_(system_), starts_(system_.size()),
      last_(system_.size()) {}

bool LoopSolver::solve(Search search) {
    system_.markEffects();
    system_.read(last_);
    newton_.forget();
    const bool isLinear = loop_.source->isLinear;
    if (isLinear ? newton_.solveLinear() && !(loop_.source->hasConstantMatrix && system_.isSingular())
                 : solveNonlinear(search)) {
        return true;
    }
    system_.write(last_);
    if (!newton_.hasEvaluated() && !machine_.fault.message.empty() && machine_.faultTime == machine_.time()) {
        return false;
    }
    if (isLinear) {
        return failSingular();
    }
    Diagnostic fault = describe("no solution was found for " + names());
    fault.notes.push_back({"the search began at " + kernel::valuesOf(machine_, loop_.source->unknowns)});
    return machine_.fail(std::move(fault));
}

bool LoopSolver::linearise() {
    // Solving a linear loop has left the factors that are wanted.
    if (loop_.source->isLinear) {
        return !system_.isSingular();
    }
    std::vector<double> residuals(system_.size());
    system_.read(last_);
    const bool isRegular =
        system_.evaluate(last_, residuals) && system_.linearise(last_, residuals) && !system_.isSingular();
    system_.write(last_);
    return isRegular;
}

void LoopSolver::applyInverse(std::span<double> values, bool isTransposed) {
    if (isTransposed) {
        system_.solveTransposed(values);
    } else {
        system_.solve(values);
    }
}

bool LoopSolver::failSingular() {
    Diagnostic fault = describe(fmt::format("the equations for {} are singular", names()));
    const std::vector<std::string> terminals =
        loop_.source->hasConstantMatrix
            ? analysis::terminalsAmong(machine_.program().system->dae, variablesOf(*loop_.source))
            : std::vector<std::string>();
    if (!terminals.empty()) {
        fault.notes.push_back(
            {fmt::format("is there a ground, or another reference potential, for {}?", flat::listed(terminals))});
    }
    return machine_.fail(std::move(fault));
}

bool LoopSolver::solveNonlinear(Search search) {
    using Bounds = Newton::Bounds;
    bool isInside = true;
    bool hasBounds = false;
    for (std::size_t index = 0; index < last_.size(); ++index) {
        const kernel::Range& range = system_.range(index);
        last_[index] = std::isfinite(last_[index]) ? last_[index] : 0;
        isInside = isInside && last_[index] >= range.min && last_[index] <= range.max;
        hasBounds = hasBounds || std::isfinite(range.min) || std::isfinite(range.max);
    }
    const Bounds bounds = hasBounds && (isInside || search == Search::Wide) ? Bounds::Kept : Bounds::Ignored;
    // A slope of zero at the guess, as of x*abs(x), is left by a nudge.
    if (newton_.solveFrom(last_, bounds) || solveAround(last_, std::array{1e-6}, bounds)) {
        return true;
    }
    if (search == Search::Wide &&
        (newton_.solveFrom(starts_, bounds) ||
         solveAround(starts_, std::array{1e-3, 0.1, -0.1, 1.0, -1.0, 10.0, -10.0, 1e3, -1e3}, bounds))) {
        return true;
    }
    return (bounds == Bounds::Kept && newton_.solveFrom(last_, Bounds::Ignored)) ||
           (search != Search::Quick && newton_.continueFrom(last_));
}

bool LoopSolver::solveAround(std::span<const double> centre, std::span<const double> distances, Newton::Bounds bounds) {
    std::vector<double> guess(centre.size());
    return std::any_of(distances.begin(), distances.end(), [&](double distance) {
        for (std::size_t index = 0; index < guess.size(); ++index) {
            // Unequal moves, since equal ones would keep a difference of two unknowns at zero.
            const double unevenness = 1 + 0.3 * std::sin(static_cast<double>(index));
            guess[index] =
                centre[index] + distance * unevenness * std::max(std::abs(centre[index]), system_.range(index).nominal);
        }
        return newton_.solveFrom(guess, bounds);
    });
}

std::string LoopSolver::names() const {
    return flat::listed(machine_.program().system->dae.model, variablesOf(*loop_.source));
}

Diagnostic LoopSolver::describe(const std::string& message) const {
    constexpr std::size_t mostNotes = 4;
    const flat::Model& model = machine_.program().system->dae.model;
    const std::vector<analysis::Residual>& residuals = loop_.source->residuals;
    const auto originOf = [&](const analysis::Residual& residual) {
        return loop_.schedule->equations[residual.equation].origin;
    };
    Diagnostic diagnostic = analysis::diagnosticAt(model, originOf(residuals.front()), message, Severity::RunFailed);
    for (const analysis::Residual& residual :
         std::span(residuals).first(std::min(residuals.size(), mostNotes)).subspan(1)) {
        diagnostic.notes.push_back(
            {"together with " + flat::describe(model, originOf(residual)), originOf(residual).range});
        if (std::string component = flat::componentOf(model, originOf(residual).instance); !component.empty()) {
            diagnostic.components.push_back(std::move(component));
        }
    }
    return diagnostic;
}

} // namespace weir::solver
