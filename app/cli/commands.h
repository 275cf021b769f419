// Carries out a command of the `weir` program.
#pragma once

#include "app/cli/options.h"

namespace weir::cli {

/// Returns the exit status.
int execute(const Options& options);

} // namespace weir::cli
