// An export of classes either works or is refused: the model is checked before, and the text is read back after.
#pragma once

#include "core/export/classes/bundle.h"
#include "core/flat/model.h"
#include "core/model/notation.h"
#include "core/study/run.h"

namespace weir::exports {

/// How far the class to be exported translates. Its export must get as far.
struct Original {
    std::optional<flat::Model> model; ///< None for a class that cannot be run, or that waits for values.
    bool isSolvable = false;
};

/// Reports what is wrong with it. A part that is made to be linked need not be solvable on its own.
Original checkOriginal(const study::Request& request, Diagnostics& diagnostics, const std::stop_token& stop);

/// The request's class with all that it needs. Nothing if it names a class that does not exist.
std::optional<Bundle> gatherOriginal(const study::Request& request, const Original& original, Diagnostics& diagnostics,
                                     const std::stop_token& stop);

/// Reads `text` with no library at hand. Throws an `Error`, which names the element, unless the class `root` there
/// translates as far as the original and has all its variables, with their values. `language` is for that message.
void readBack(const model::Notation& notation, std::string_view language, const std::string& text,
              const model::ClassEntry& root, const Original& original, const std::stop_token& stop);

} // namespace weir::exports
