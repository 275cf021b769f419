// `weir` links no Qt, and diagrams are laid out and drawn by the window's code. So an export that has diagrams is
// carried out by `weir-gui`, without a window or a display.
#pragma once

#include "app/cli/options.h"

namespace weir::cli {

/// As the first argument of `weir-gui`, says that the others are a command of `weir`.
constexpr std::string_view commandFlag = "--command";

/// Replaces this program by `weir-gui`. Returns if the command draws nothing, or that is not installed beside it.
void handOverIfDrawn(const Options& options, int argc, char** argv);

} // namespace weir::cli
