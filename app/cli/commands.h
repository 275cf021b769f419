// Carries out a command of the `weir` program.
#pragma once

#include "app/cli/options.h"
#include "core/export/format.h"

namespace weir::cli {

/// Returns the exit status.
int execute(const Options& options, const exports::Draughtsman* draughtsman = nullptr);

} // namespace weir::cli
