// MDL's commands `include` and `cd`.
#pragma once

#include "core/notation/mdl/forms.h"

namespace weir::notation::mdl {

struct Include {
    const Command* command = nullptr;
    const Form* file = nullptr;
    std::string folder; ///< Where the `cd`s before it have led, from the folder of its own file.

    std::string path() const;
};

/// Such as `define-module`, in its usual spelling. Empty for what is no command at all.
std::string nameOf(const Command& command);

bool isFileCommand(const Command& command);

std::vector<Include> includesIn(std::span<const Command> commands, std::vector<Diagnostic>& problems);

} // namespace weir::notation::mdl
