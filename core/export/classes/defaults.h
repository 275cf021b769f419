// Writes what a request says of a run into the exported class, so that the export runs the same with no options.
#pragma once

#include "core/export/classes/bundle.h"
#include "core/flat/model.h"
#include "core/study/run.h"

namespace weir::exports {

/// The settings and the input table become values in the root, or in a new subclass of it where the root has no
/// place for them. `model` is the request's flat model; without one it can have neither.
Bundle withSettings(const Bundle& bundle, const study::Request& request, const flat::Model* model,
                    Diagnostics& diagnostics);

/// The root gets the request's times, and is made the class that a run of the file would choose.
Bundle withExperiment(const Bundle& bundle, const study::Request& request);

} // namespace weir::exports
