#include "app/cli/commands.h"
#include "app/cli/hand_over.h"

#include <mimalloc.h>

int main(int argc, char** argv) {
    // A large model spends much of its translation on page faults and misses of the address cache.
    mi_option_enable(mi_option_large_os_pages);
    mi_option_set(mi_option_eager_commit_delay, 0);
    mi_option_disable(mi_option_allow_decommit);
    const auto parsed = weir::cli::parseOptions(argc, argv);
    const auto* const options = std::get_if<weir::cli::Options>(&parsed);
    if (options == nullptr) {
        return std::get<int>(parsed);
    }
    weir::cli::handOverIfDrawn(*options, argc, argv);
    return weir::cli::execute(*options);
}
