// What the user asks of the `weir` program.
#pragma once

#include "core/model/experiment.h"
#include "core/solver/statistics.h"

#include <variant>

namespace weir::cli {

enum class Command { Run, Check, Explain, Export, List };

struct Options {
    Command command = Command::Run;
    std::string file;
    std::string model;
    std::vector<std::string> libraryFolders;
    model::Experiment experiment;
    std::vector<std::string> settings;
    std::string inputTable;
    std::vector<std::string> columnLists; ///< Each as given to one `--vars`.
    std::string output;                   ///< Empty for standard output.
    std::string format;
    std::string templates;
    solver::Method method = solver::Method::Automatic;
    bool showsEffort = false;
    bool listsOnlyExamples = false;
};

/// The options, or else the exit status after it has printed the help, the version, or what is wrong.
std::variant<Options, int> parseOptions(int argc, const char* const* argv);

} // namespace weir::cli
