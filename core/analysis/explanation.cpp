#include "core/analysis/system.h"
#include "core/base/overloaded.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace weir::analysis {
namespace {

class Explanation {
public:
    explicit Explanation(const System& system) : system_(system), dae_(system.dae), model_(dae_.model) {}

    std::string write() {
        writeCounts();
        writeStates();
        writeDifferentiated();
        text_ += "\nComputing order\n";
        writeBlocks(system_.running, true);
        if (!system_.initial.loops.empty() || !system_.initial.mixedLoops.empty()) {
            text_ += "\nLoops of the initial problem\n";
            writeBlocks(system_.initial, false);
        }
        return std::move(text_);
    }

private:
    void line(int depth, const std::string& content) {
        text_ += std::string(2 * static_cast<std::size_t>(depth), ' ') + content + '\n';
    }

    std::string placeOf(const flat::Origin& origin) const {
        const Place place(origin.range);
        const std::string component = flat::componentOf(model_, origin.instance);
        const std::string file = place.path.substr(place.path.find_last_of('/') + 1);
        return fmt::format("[{}{}{}:{}]", component, component.empty() ? "" : ", ", file, place.line);
    }

    void writeCounts() {
        std::size_t aliases = 0;
        std::size_t constants = 0;
        for (const VariableId id : dae_.facts.ids()) {
            const bool isVariable = model_.variables[id].variability > flat::Variability::Parameter;
            aliases += dae_.facts[id].source == Source::Alias ? 1 : 0;
            constants += isVariable && dae_.facts[id].source == Source::Parameter ? 1 : 0;
        }
        line(0, fmt::format("{}: {}, {}, {}", model_.name, flat::counted(system_.counts.variables, "variable"),
                            flat::counted(system_.counts.equations, "equation"),
                            flat::counted(system_.counts.states, "state")));
        line(1, fmt::format("removed: {} equal to another variable, {} constant", aliases, constants));
        line(1, fmt::format("loops: {} algebraic, {} mixed", system_.running.loops.size(),
                            system_.running.mixedLoops.size()));
        line(1, fmt::format("events: {} on states, {} on time, {} sampled", system_.crossings.size(),
                            system_.timeEvents.size(), dae_.samples.size()));
    }

    void writeStates() {
        text_ += system_.states.empty() ? "" : "\nStates\n";
        std::vector<VariableId> changing;
        for (const StateSet& set : system_.stateSets) {
            line(1, fmt::format("{} of {}, chosen during the run", set.states.size(),
                                flat::listed(model_, set.candidates)));
            changing.insert(changing.end(), set.states.begin(), set.states.end());
        }
        for (const VariableId state : system_.states) {
            if (!std::binary_search(changing.begin(), changing.end(), state)) {
                line(1, dae_.name(state));
            }
        }
    }

    void writeDifferentiated() {
        const char* heading = "\nDifferentiated to reduce the index\n";
        for (const Equation& equation : system_.running.equations) {
            if (equation.order > 0) {
                text_ += std::exchange(heading, "");
                line(1, fmt::format("derivative {} of {}: {}", equation.order, placeOf(equation.origin),
                                    flat::print(model_, equation)));
            }
        }
    }

    void writeBlocks(const Schedule& schedule, bool isComplete) {
        auto mixed = schedule.mixedLoops.begin();
        std::size_t mixedEnd = 0;
        for (std::size_t index = 0; index < schedule.blocks.size(); ++index) {
            if (mixed != schedule.mixedLoops.end() && mixed->firstBlock == index) {
                line(1, "mixed loop, repeated until these settle: " + flat::listed(model_, mixed->iterated));
                mixedEnd = index + (mixed++)->blockCount;
            }
            const Work& work = schedule.blocks[index].work;
            if (isComplete || index < mixedEnd || std::holds_alternative<Solution>(work)) {
                writeWork(schedule, work, index < mixedEnd ? 2 : 1);
            }
        }
    }

    void writeWork(const Schedule& schedule, const Work& work, int depth) {
        std::visit(Overloaded{[&](const Assignment& step) {
                                  const flat::Origin& origin = schedule.equations[step.equation].origin;
                                  line(depth,
                                       dae_.facts[step.variable].isEvent
                                           ? fmt::format("event {}  {}", dae_.name(step.variable), placeOf(origin))
                                           : fmt::format("{} := {}  {}", dae_.name(step.variable),
                                                         flat::print(model_, step.value), placeOf(origin)));
                              },
                              [&](const Execution& step) {
                                  const flat::Algorithm& algorithm = schedule.algorithms[step.algorithm];
                                  const std::string outputs = flat::listed(model_, algorithm.outputs);
                                  line(depth, fmt::format("{}  {}",
                                                          outputs.empty() ? "assertions and other effects"
                                                                          : "algorithm for " + outputs,
                                                          placeOf(algorithm.origin)));
                              },
                              [&](const Solution& step) { writeLoop(schedule, schedule.loops[step.loop], depth); }},
                   work);
    }

    void writeLoop(const Schedule& schedule, const Loop& loop, int depth) {
        line(depth, fmt::format("{} loop of {}, solved for {}", loop.isLinear ? "linear" : "nonlinear",
                                flat::counted(loop.steps.size() + loop.residuals.size(), "equation"),
                                flat::listed(model_, loop.unknowns)));
        for (const Work& step : loop.steps) {
            writeWork(schedule, step, depth + 1);
        }
        for (const Residual& residual : loop.residuals) {
            const Equation& equation = schedule.equations[residual.equation];
            line(depth + 1, fmt::format("{}  {}", flat::print(model_, equation), placeOf(equation.origin)));
        }
    }

    const System& system_;
    const Dae& dae_;
    const flat::Model& model_;
    std::string text_;
};

} // namespace

std::string explain(const System& system) {
    return Explanation(system).write();
}

} // namespace weir::analysis
