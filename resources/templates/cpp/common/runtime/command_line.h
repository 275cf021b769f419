// The options of the `simulate` program.
#pragma once

#include "catalogue.h"

namespace weir {

struct Request {
    Experiment experiment;
    std::vector<Setting> settings;
    std::vector<const Entry*> columns;
    std::string output; ///< Empty for standard output.
};

/// Reads the options, runs, and reports what goes wrong. Returns the exit status.
int run_command(int argc, char** argv, const Catalogue& catalogue, void (*run)(const Request&));

} // namespace weir
