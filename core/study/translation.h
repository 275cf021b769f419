// From a request to a program that can be run any number of times, with other parameter values too.
#pragma once

#include "core/flatten/flatten.h"
#include "core/solver/simulate.h"
#include "core/study/last_translation.h"
#include "core/study/run.h"

#include <functional>

namespace weir::study {

struct LiveInputs;

/// A model that is ready to run. Copies share the system and the program, which never change, so each copy can be
/// given values of its own and run on a thread of its own.
struct Translation {
    RunPlan plan;
    solver::Settings settings;
    analysis::SystemPtr system;
    kernel::ProgramPtr program;
    std::vector<Stage> stages;
    Displacement displacement; ///< From the places that the system names to those in the present text.
    Console* console = nullptr;
    std::shared_ptr<const LiveInputs> liveInputs; ///< Only with a console.
};

/// From `NAME=VALUE`. Throws an `Error` of usage.
flatten::Setting settingOf(const std::string& written);

/// The first stage alone. Nothing if there are errors. Call it through `runOnDeepStack`.
std::optional<flat::Model> flatModelOf(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop);

/// What is done with `Request::last`. A reused system has the values and places of an earlier model.
enum class Reuse { Never, WithoutKeeping, AndKeep };

/// Gives `use` the translated model, on a deep stack, and turns whatever either throws into a message.
Outcome withTranslation(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop,
                        const std::function<Outcome(Translation&)>& use, Reuse reuse = Reuse::Never);

/// The translation with other values for parameters that were given literals, by the model or by a setting.
/// Nothing if they decide the structure, and so need a new one. Call it through `runOnDeepStack`.
std::optional<Translation> withValues(Translation translation, std::span<const flat::ParameterValue> values);

/// Throws only what the observer throws. Call it through `runOnDeepStack`.
Outcome simulate(const Translation& translation, RunObserver& observer, Diagnostics& diagnostics,
                 const std::stop_token& stop = {});

} // namespace weir::study
