#include "core/study/run.h"

#include "core/kernel/program.h"
#include "core/study/live_inputs.h"
#include "core/study/translation.h"

#include <utility>

namespace weir::study {
namespace {

/// Columns that the program reads from one register are aliases.
void markAliases(std::span<Column> columns, std::span<const kernel::Column> sources) {
    std::unordered_map<kernel::Register, std::size_t> originals;
    for (std::size_t index = 0; index < columns.size(); ++index) {
        if (const auto [first, isNew] = originals.try_emplace(sources[index].source, index); !isNew) {
            columns[index].original = first->second;
            columns[index].sign = sources[index].sign * sources[first->second].sign;
        }
    }
}

class Relay : public solver::Observer {
public:
    explicit Relay(RunObserver& observer) : observer_(observer) {}

    void row(double time, std::span<const double> values) override { observer_.row(time, values); }
    void print(double time, std::string_view line) override { observer_.print(time, line); }
    void end(const solver::Statistics& statistics) override { statistics_ = statistics; }

    const solver::Statistics& statistics() const { return statistics_; }

private:
    RunObserver& observer_;
    solver::Statistics statistics_;
};

} // namespace

std::optional<Summary> check(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    std::optional<Summary> summary;
    withTranslation(
        request, diagnostics, stop,
        [&](const Translation& translation) {
            const analysis::Counts counts = countsOf(*translation.system);
            summary = {counts.variables, counts.equations, counts.states};
            return Outcome::Finished;
        },
        Reuse::WithoutKeeping);
    return summary;
}

std::optional<std::string> explain(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    std::optional<std::string> explanation;
    withTranslation(request, diagnostics, stop, [&](const Translation& translation) {
        explanation = analysis::explain(*translation.system);
        return Outcome::Finished;
    });
    return explanation;
}

Outcome run(const Request& request, RunObserver& observer, Diagnostics& diagnostics, const std::stop_token& stop) {
    return withTranslation(
        request, diagnostics, stop,
        [&](const Translation& translation) { return simulate(translation, observer, diagnostics, stop); },
        Reuse::AndKeep);
}

Outcome simulate(const Translation& translation, RunObserver& observer, Diagnostics& diagnostics,
                 const std::stop_token& stop) {
    Stopwatch watch;
    RunPlan plan = translation.plan;
    markAliases(plan.columns, translation.program->columns);
    Relay relay(observer);
    solver::Settings settings = translation.settings;
    std::optional<ConsoleRelay> live;
    if (translation.console != nullptr && !translation.liveInputs->charts.empty()) {
        settings.intervention = &live.emplace(*translation.liveInputs, *translation.console, relay);
    }
    solver::Observer& first = live ? static_cast<solver::Observer&>(*live) : relay;
    observer.begin(plan);

    const std::size_t earlier = diagnostics.all().size();
    const solver::Outcome outcome = solver::simulate(*translation.program, settings, first, diagnostics, stop);
    if (plan.isRerun) {
        const Diagnostics said = std::exchange(diagnostics, {});
        for (std::size_t index = 0; index < said.all().size(); ++index) {
            diagnostics.add(index < earlier ? said.all()[index] : translation.displacement.applyTo(said.all()[index]));
        }
    }

    const analysis::Counts counts = countsOf(*translation.system);
    const kernel::Size size = sizeOf(*translation.program);
    Effort effort{.stages = translation.stages,
                  .variables = counts.variables,
                  .states = counts.states,
                  .instructions = size.instructions,
                  .indexSets = size.indexSets,
                  .solver = relay.statistics()};
    effort.stages.push_back(watch.lap("simulate"));
    observer.end(effort);
    return outcome == solver::Outcome::Finished  ? Outcome::Finished
           : outcome == solver::Outcome::Stopped ? Outcome::Stopped
                                                 : Outcome::Failed;
}

} // namespace weir::study
