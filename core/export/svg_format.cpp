#include "core/export/svg_format.h"

#include "core/export/classes/checking.h"
#include "core/export/draughtsman.h"

namespace weir::exports {
namespace {

/// A model that is still being built has a diagram too, so only its classes must exist.
Files write(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    const model::ClassEntry& entry = *request.run.model;
    if (request.draughtsman == nullptr) {
        throw Error({}, "a diagram can be drawn only where weir-gui is installed beside weir", Severity::Unsupported);
    }
    if (!gatherOriginal(request.run, {}, diagnostics, stop)) {
        return {};
    }
    return {{entry.definition->name.text() + ".svg", request.draughtsman->svgOf(request.run.snapshot, entry)}};
}

} // namespace

Format svgFormat() {
    return {.name = "svg",
            .title = "Diagram as SVG",
            .suffix = ".svg",
            .write = write,
            .takesAnyClass = true,
            .isDrawn = true};
}

} // namespace weir::exports
