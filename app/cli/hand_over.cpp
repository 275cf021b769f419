#include "app/cli/hand_over.h"

#include "core/export/export.h"

#include <filesystem>
#include <unistd.h>

namespace weir::cli {
namespace {

bool isDrawn(const Options& options) {
    try {
        return options.command == Command::Export && exports::findFormat(options.format, options.templates).isDrawn;
    } catch (const Error&) {
        return false; // The command itself says what is wrong.
    }
}

} // namespace

void handOverIfDrawn(const Options& options, int argc, char** argv) {
    if (!isDrawn(options)) {
        return;
    }
    std::error_code ignored;
    std::string program = std::filesystem::read_symlink("/proc/self/exe", ignored).replace_filename("weir-gui");
    std::string flag(commandFlag);
    std::vector<char*> arguments{program.data(), flag.data()};
    arguments.insert(arguments.end(), argv + 1, argv + argc + 1);
    ::execv(program.c_str(), arguments.data());
}

} // namespace weir::cli
