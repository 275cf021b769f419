#include "core/study/run.h"

#include "core/analysis/units/unit_check.h"
#include "core/base/cancellation.h"
#include "core/base/deep_stack.h"
#include "core/flatten/flatten.h"
#include "core/kernel/program.h"
#include "core/notation/modelica/parser.h"
#include "core/solver/simulate.h"
#include "core/study/columns.h"
#include "core/study/experiment.h"
#include "core/study/input_table.h"

#include <fmt/core.h>

namespace weir::study {
namespace {

flatten::Setting settingOf(const std::string& written) {
    // A name in quotes may hold the sign itself.
    const std::size_t sign = written.find('=', written.starts_with('\'') ? written.find('\'', 1) : 0);
    const std::vector<std::string> names = splitNames(written.substr(0, sign));
    if (sign == std::string::npos || names.size() != 1) {
        throw Error({}, fmt::format("a setting is written NAME=VALUE, not '{}'", written), Severity::Usage);
    }
    try {
        return {canonicalName(names.front()), notation::modelica::parseExpression({written.substr(sign + 1)})};
    } catch (const Error& error) {
        throw Error({}, fmt::format("in the setting '{}': {}", written, error.what()), Severity::Usage);
    }
}

Column columnOf(const flat::Variable& variable) {
    return {.name = variable.name,
            .unit = variable.unit.text(),
            .doc = variable.doc.text(),
            .type = variable.type,
            .isParameter = variable.variability <= flat::Variability::Parameter,
            .isDiscrete = variable.variability == flat::Variability::Discrete};
}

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

/// The Standard Library declares a few units wrongly. Its users can mend none of them, so they are not told.
void warnOfUnits(const model::Snapshot& snapshot, const flat::Model& model, Diagnostics& diagnostics) {
    Diagnostics found;
    analysis::checkUnits(model, found);
    const model::ClassEntry* const library =
        found.all().empty() ? nullptr : snapshot.findGlobal(Name("Modelica"), nullptr);
    const std::string root = library != nullptr ? library->document->source->path() : "";
    const std::string prefix = root.ends_with("/package.mo") ? root.substr(0, root.rfind('/') + 1) : root;
    for (const Diagnostic& warning : found.all()) {
        if (library == nullptr || !warning.place.path.starts_with(prefix)) {
            diagnostics.add(warning);
        }
    }
}

/// A model that is ready to run.
struct Translation {
    RunPlan plan;
    std::vector<solver::InputTable> inputs;
    analysis::SystemPtr system;
    kernel::ProgramPtr program;
};

std::optional<Translation> translate(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    const std::size_t earlierErrors = diagnostics.errorCount();
    Translation result{.plan = planOf(request)};
    std::vector<flatten::Setting> settings;
    settings.reserve(request.settings.size());
    for (const std::string& written : request.settings) {
        settings.push_back(settingOf(written));
    }
    std::optional<flat::Model> model = flatten::flatten(request.snapshot, *request.model, settings, diagnostics, stop);
    if (!model) {
        return std::nullopt;
    }
    const std::vector<flat::VariableId> columns = selectColumns(*model, request.columns, diagnostics);
    for (const flat::VariableId column : columns) {
        result.plan.columns.push_back(columnOf(model->variables[column]));
    }
    if (!request.inputTable.empty()) {
        result.inputs = readInputTables(request.inputTable, *model, diagnostics);
    }
    if (diagnostics.errorCount() > earlierErrors) {
        return std::nullopt;
    }
    warnOfUnits(*request.snapshot, *model, diagnostics);
    result.system = analysis::analyse(std::move(*model), diagnostics, stop);
    result.program = result.system ? kernel::compile(result.system, columns, diagnostics, stop) : nullptr;
    return result.program ? std::optional(std::move(result)) : std::nullopt;
}

/// Gives `use` the translated model, and turns whatever either throws into a message.
Outcome withTranslation(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop,
                        const std::function<Outcome(Translation&)>& use) {
    Outcome outcome = Outcome::Failed;
    Severity severity = Severity::Invalid;
    const std::string name = request.model->fullName();
    try {
        runOnDeepStack([&] {
            if (std::optional<Translation> translation = translate(request, diagnostics, stop)) {
                severity = Severity::RunFailed;
                outcome = use(*translation);
            }
        });
    } catch (const Cancelled&) {
        outcome = Outcome::Stopped;
    } catch (const Error& error) {
        diagnostics.add(error.diagnostic());
    } catch (const std::bad_alloc&) {
        diagnostics.add({severity, fmt::format("{} needs more memory than this computer can give", name),
                         request.model->definition->nameRange});
    } catch (const std::exception& exception) {
        diagnostics.add({severity,
                         fmt::format("Weir met a fault of its own while working on {}: {}", name, exception.what()),
                         request.model->definition->nameRange,
                         {{"please report it, with the model"}}});
    }
    return outcome;
}

class Relay : public solver::Observer {
public:
    explicit Relay(RunObserver& observer) : observer_(observer) {}

    void row(double time, std::span<const double> values) override { observer_.row(time, values); }
    void print(double time, std::string_view line) override { observer_.print(time, line); }

private:
    RunObserver& observer_;
};

} // namespace

std::optional<Summary> check(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    std::optional<Summary> summary;
    withTranslation(request, diagnostics, stop, [&](const Translation& translation) {
        const analysis::Counts counts = countsOf(*translation.system);
        summary = {counts.variables, counts.equations, counts.states};
        return Outcome::Finished;
    });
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
    return withTranslation(request, diagnostics, stop, [&](Translation& translation) {
        markAliases(translation.plan.columns, translation.program->columns);
        const RunPlan& plan = translation.plan;
        observer.begin(plan);
        Relay relay(observer);
        const solver::Settings settings{plan.start, plan.stop, plan.interval, plan.tolerance,
                                        std::move(translation.inputs)};
        const solver::Outcome outcome = simulate(*translation.program, settings, relay, diagnostics, stop);
        return outcome == solver::Outcome::Finished  ? Outcome::Finished
               : outcome == solver::Outcome::Stopped ? Outcome::Stopped
                                                     : Outcome::Failed;
    });
}

} // namespace weir::study
