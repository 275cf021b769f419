#include "core/export/export.h"

#include "core/base/cancellation.h"
#include "core/base/deep_stack.h"
#include "core/base/suggestion.h"
#include "core/export/latex_format.h"
#include "core/export/mdl/mdl_format.h"
#include "core/export/modelica/modelica_format.h"
#include "core/export/svg_format.h"
#include "core/export/templates/template_format.h"
#include "core/export/weir_format.h"
#include "core/study/model_choice.h"

#include <fmt/format.h>

namespace weir::exports {

std::vector<Format> allFormats(const std::string& templates) {
    std::vector<Format> formats{weirFormat(), modelicaFormat(), mdlFormat()};
    formats.push_back({.name = "cpp", .title = "C++ project", .write = templateWriter("cpp")});
    formats.push_back({.name = "python", .title = "Python program", .write = templateWriter("python")});
    formats.push_back({.name = "matlab", .title = "MATLAB or Octave program", .write = templateWriter("matlab")});
    formats.push_back(latexFormat());
    formats.push_back(svgFormat());
    addOwnFormats(templates, formats);
    return formats;
}

Format findFormat(std::string_view name, const std::string& templates) {
    std::vector<std::string> names;
    for (Format& format : allFormats(templates)) {
        if (format.name == name) {
            return std::move(format);
        }
        names.push_back(format.name);
    }
    std::vector<Note> notes = didYouMean(name, names);
    notes.push_back({fmt::format("the formats are {}", fmt::join(names, ", "))});
    throw Error({Severity::Usage, fmt::format("no format named '{}'", name), {}, std::move(notes)});
}

std::optional<Files> exportFiles(const Format& format, const Request& request, Diagnostics& diagnostics,
                                 const std::stop_token& stop) {
    const model::Class& definition = *request.run.model->definition;
    const std::string name = request.run.model->fullName();
    const std::size_t earlierErrors = diagnostics.errorCount();
    std::optional<Files> files;
    try {
        if (!format.takesAnyClass && !study::isRunnable(definition)) {
            throw Error({Severity::Invalid,
                         fmt::format("{} cannot be run, so it cannot be exported as {}", name, format.name),
                         definition.nameRange,
                         {{"a module, block or chart can be run unless it is partial"}}});
        }
        runOnDeepStack([&] { files = format.write(request, diagnostics, stop); });
    } catch (const Cancelled&) {
        return std::nullopt;
    } catch (const Error& error) {
        diagnostics.add(error.diagnostic());
    } catch (const std::bad_alloc&) {
        diagnostics.error(definition.nameRange, fmt::format("{} needs more memory than this computer can give", name));
    } catch (const std::exception& exception) {
        diagnostics.add({Severity::Invalid,
                         fmt::format("Weir met a fault of its own while exporting {}: {}", name, exception.what()),
                         definition.nameRange,
                         {{"please report it, with the model"}}});
    }
    return diagnostics.errorCount() > earlierErrors || stop.stop_requested() ? std::nullopt : std::move(files);
}

} // namespace weir::exports
