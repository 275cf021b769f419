#include "core/notation/jgrafchart/carrying_over.h"

#include "core/notation/weir/class_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace weir::notation::jgrafchart {

std::string weirTextOf(const model::Document& document) {
    std::string heading;
    const auto addLine = [&](std::string line) {
        std::ranges::replace_if(
            line, [](unsigned char letter) { return letter < ' '; }, ' ');
        heading += "# " + line + '\n';
    };
    for (const Diagnostic& problem : document.problems) {
        if (problem.severity == Severity::Invalid) {
            throw Error(problem);
        }
        if (heading.empty()) {
            addLine(fmt::format("Where this differs from {}:",
                                std::filesystem::path(document.source->path()).filename().string()));
        }
        addLine(fmt::format("  line {}: {}", problem.place.line, problem.message));
    }
    return heading + weir_format::fileText(document.classes);
}

} // namespace weir::notation::jgrafchart
