#include "core/study/translation.h"

#include "core/analysis/units/unit_check.h"
#include "core/analysis/validity.h"
#include "core/base/cancellation.h"
#include "core/base/deep_stack.h"
#include "core/flatten/flatten.h"
#include "core/lowering/entity/lower_entity.h"
#include "core/notation/modelica/parser.h"
#include "core/study/columns.h"
#include "core/study/experiment.h"
#include "core/study/input_table.h"
#include "core/study/live_inputs.h"

#include <fmt/core.h>

namespace weir::study {
namespace {

Column columnOf(const flat::Variable& variable) {
    return {.name = variable.name,
            .unit = variable.unit.text(),
            .doc = variable.doc.text(),
            .type = variable.type,
            .isParameter = variable.variability <= flat::Variability::Parameter,
            .isDiscrete = variable.variability == flat::Variability::Discrete};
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

/// The stages after flattening. An earlier translation stands in for as many of them as it can.
class Compilation {
public:
    Compilation(const Request& request, Translation& result, Stopwatch& watch, const std::stop_token& stop)
        : request_(request), result_(result), watch_(watch), stop_(stop) {}

    void run(flat::Model model, std::vector<flat::VariableId> columns, Reuse reuse, Diagnostics& diagnostics) {
        LastTranslation* const last = reuse != Reuse::Never ? request_.last.get() : nullptr;
        LastTranslation::Kept made{.columns = std::move(columns)};
        std::optional<LastTranslation::Match> match;
        if (last != nullptr) {
            made.outline = std::make_shared<const flat::Outline>(flat::outlineOf(model));
            match = last->match(made.outline);
        }
        if (match && (reuse == Reuse::WithoutKeeping || match->kept->columns == made.columns)) {
            takeOver(std::move(*match), diagnostics);
            return;
        }
        Diagnostics found;
        compile(std::move(model), made, found);
        diagnostics.add(found.all());
        if (last != nullptr && reuse == Reuse::AndKeep && made.program) {
            made.warnings = found.all();
            last->keep(std::move(made));
        }
    }

private:
    void takeOver(LastTranslation::Match match, Diagnostics& diagnostics) {
        for (const Diagnostic& warning : match.kept->warnings) {
            diagnostics.add(match.displacement.applyTo(warning));
        }
        result_.plan.isRerun = true;
        result_.settings.parameters = std::move(match.changes);
        result_.system = match.kept->system;
        result_.program = match.kept->program;
        result_.displacement = std::move(match.displacement);
        result_.stages.push_back(watch_.lap("compare"));
    }

    void compile(flat::Model model, LastTranslation::Kept& made, Diagnostics& diagnostics) {
        warnOfUnits(*request_.snapshot, model, diagnostics);
        result_.system = made.system = analysis::analyse(std::move(model), diagnostics, stop_);
        result_.stages.push_back(watch_.lap("analyse"));
        if (made.system) {
            result_.program = made.program = kernel::compile(made.system, made.columns, diagnostics, stop_);
            result_.stages.push_back(watch_.lap("compile"));
        }
    }

    const Request& request_;
    Translation& result_;
    Stopwatch& watch_;
    const std::stop_token& stop_;
};

std::optional<Translation> translate(const Request& request, Reuse reuse, Diagnostics& diagnostics,
                                     const std::stop_token& stop) {
    const std::size_t earlierErrors = diagnostics.errorCount();
    Stopwatch watch;
    Translation result{.plan = planOf(request)};
    std::optional<flat::Model> model = flatModelOf(request, diagnostics, stop);
    if (!model) {
        return std::nullopt;
    }
    RunPlan& plan = result.plan;
    if (model->tolerance && !request.experiment.tolerance) {
        plan.tolerance = std::min(plan.tolerance, *model->tolerance);
    }
    if (request.model->definition->entity) {
        lowering::checkEntities(*request.snapshot, *request.model->document, diagnostics);
    }
    result.settings = {.start = plan.start,
                       .stop = plan.stop,
                       .interval = plan.interval,
                       .tolerance = plan.tolerance,
                       .method = request.method};
    std::vector<flat::VariableId> columns = selectColumns(*model, request.columns, diagnostics);
    plan.columns.reserve(columns.size());
    for (const flat::VariableId column : columns) {
        plan.columns.push_back(columnOf(model->variables[column]));
    }
    if (!request.inputTable.empty()) {
        result.settings.inputs = readInputTables(request.inputTable, *model, diagnostics);
    }
    if (diagnostics.errorCount() > earlierErrors) {
        return std::nullopt;
    }
    result.console = request.console;
    if (result.console != nullptr) {
        result.liveInputs =
            std::make_shared<const LiveInputs>(addLiveInputs(request.snapshot, *request.model, *model, columns));
    }
    result.stages.push_back(watch.lap("flatten"));
    Compilation(request, result, watch, stop).run(std::move(*model), std::move(columns), reuse, diagnostics);
    return result.program ? std::optional(std::move(result)) : std::nullopt;
}

} // namespace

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

std::optional<flat::Model> flatModelOf(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    std::vector<flatten::Setting> settings;
    settings.reserve(request.settings.size());
    for (const std::string& written : request.settings) {
        settings.push_back(settingOf(written));
    }
    return flatten::flatten(request.snapshot, *request.model, settings, diagnostics, stop);
}

Outcome withTranslation(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop,
                        const std::function<Outcome(Translation&)>& use, Reuse reuse) {
    Outcome outcome = Outcome::Failed;
    Severity severity = Severity::Invalid;
    const std::string name = request.model->fullName();
    try {
        runOnDeepStack([&] {
            if (std::optional<Translation> translation = translate(request, reuse, diagnostics, stop)) {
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

std::optional<Translation> withValues(Translation translation, std::span<const flat::ParameterValue> values) {
    std::vector<flat::ParameterValue>& parameters = translation.settings.parameters;
    parameters.insert(parameters.end(), values.begin(), values.end());
    return analysis::holdsFor(*translation.system, parameters) ? std::optional(std::move(translation)) : std::nullopt;
}

} // namespace weir::study
