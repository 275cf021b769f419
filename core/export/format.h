// A format is a function from a request to files in memory. `export.h` lists them, and `saving.h` writes the files.
// The namespace is `exports` because `export` is a keyword.
#pragma once

#include "core/study/run.h"

#include <functional>

namespace weir::exports {

class Draughtsman;

struct Request {
    /// The class, with the experiment and the settings that the export takes for its defaults.
    study::Request run;
    /// The user's own folder of templates, or empty.
    std::string templates;
    /// Lays out and draws diagrams. Null where there is no window's code to do it.
    const Draughtsman* draughtsman = nullptr;
};

struct File {
    std::string path; ///< Within the export, with `/` between folders.
    std::string bytes;
    bool isExecutable = false;
};

/// The one that a reader should see first comes first.
using Files = std::vector<File>;

struct Format {
    /// Checks what it needs of the model, and refuses through the diagnostics or by throwing an `Error`.
    /// It is called on a deep stack, and the same request must give the same bytes.
    using Writer = std::function<Files(const Request&, Diagnostics&, const std::stop_token&)>;

    std::string name;  ///< As `--to` takes it.
    std::string title; ///< As the window shows it, such as "C++ project".
    /// With its dot, of a format that is one file. Empty for one that is a folder.
    std::string suffix;
    Writer write;
    /// It takes packages, functions and partial classes too, and not only what can run.
    bool takesAnyClass = false;
    /// It has diagrams, for which it wants a `Draughtsman`.
    bool isDrawn = false;
};

} // namespace weir::exports
