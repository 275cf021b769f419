#include "app/cli/commands.h"

int main(int argc, char** argv) {
    const auto parsed = weir::cli::parseOptions(argc, argv);
    const auto* const options = std::get_if<weir::cli::Options>(&parsed);
    return options != nullptr ? weir::cli::execute(*options) : std::get<int>(parsed);
}
