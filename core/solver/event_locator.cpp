#include "core/solver/event_locator.h"

#include "core/kernel/crossing.h"
#include "core/solver/agenda.h"

#include <algorithm>

namespace weir::solver {

EventLocator::EventLocator(Instance& instance, Trajectory& trajectory, Effects& effects)
    : instance_(instance), trajectory_(trajectory), effects_(effects) {}

void EventLocator::probe(Probe& probe, double time, bool needsOutputs) {
    const kernel::Program& program = instance_.program();
    const kernel::Machine& machine = instance_.machine();
    trajectory_.moveTo(time);
    probe.time = time;
    probe.margins.clear();
    changing_.clear();
    probe.isPast = (needsOutputs && !instance_.run(program.outputs, Search::Continuous)) ||
                   !instance_.run(program.watch, Search::Continuous);
    if (probe.isPast) {
        return;
    }
    for (const kernel::Crossing& crossing : program.crossings) {
        const kernel::CrossingState state{machine[crossing.left], machine[crossing.right], machine[crossing.variable]};
        probe.margins.push_back(kernel::marginOf(crossing, state, machine.hysteresis));
        if (kernel::wantedValue(crossing, state, machine.hysteresis) != state.held) {
            changing_.push_back(crossing.variable);
        }
    }
    probe.isPast = !changing_.empty() || effects_.wouldEndRun();
}

/// How far from the early probe to the late one the first margin falls through zero, if they are straight.
std::optional<double> EventLocator::secantShare(double earlyWeight) const {
    std::optional<double> first;
    for (std::size_t index = 0; index < std::min(early_.margins.size(), late_.margins.size()); ++index) {
        const double before = earlyWeight * early_.margins[index];
        const double after = late_.margins[index];
        if (before >= 0 && after < 0) {
            first = std::min(first.value_or(1), before / (before - after));
        }
    }
    return first;
}

/// The Illinois method, with halving where there is nothing to interpolate or it makes little headway.
std::optional<double> EventLocator::search(double from, double to, bool needsOutputs) {
    probe(late_, to, needsOutputs);
    if (!late_.isPast) {
        return std::nullopt;
    }
    needsOutputs = needsOutputs && late_.margins.empty();
    probe(early_, from, needsOutputs);
    const double resolution = std::max(slackAt(std::max(std::abs(from), std::abs(to))), 1e-11 * (to - from));
    double earlyWeight = 1;
    int lastSide = 0;
    for (int round = 1; late_.time - early_.time > resolution; ++round) {
        const double width = late_.time - early_.time;
        const std::optional<double> share = round > 12 && round % 2 == 0 ? std::nullopt : secantShare(earlyWeight);
        // Operands that are exactly at the threshold at the end most likely arrived just then.
        const double fallback = round == 1 && !late_.margins.empty() ? 1 : 0.5;
        const double offset = std::clamp(share.value_or(fallback) * width, resolution / 2, width - resolution / 2);
        probe(middle_, early_.time + offset, needsOutputs);
        const int side = middle_.isPast ? 1 : -1;
        earlyWeight = side != lastSide ? 1 : side > 0 ? earlyWeight / 2 : earlyWeight * 2;
        lastSide = side;
        std::swap(middle_.isPast ? late_ : early_, middle_);
    }
    probe(middle_, late_.time, false);
    return late_.time;
}

} // namespace weir::solver
