#include "core/export/weir_format.h"

#include "core/export/classes/checking.h"
#include "core/export/classes/defaults.h"
#include "core/notation/weir/class_writer.h"
#include "core/notation/weir/weir_notation.h"

namespace weir::exports {
namespace {

namespace weir_format = notation::weir_format;

weir_format::Roles rolesIn(const Bundle& bundle) {
    weir_format::Roles roles;
    for (const model::ClassEntry* entry : bundle.entries()) {
        for (const model::Component& component : entry->definition->components) {
            roles[&component] = bundle.scopes().lookup().member(component, *entry).role;
        }
    }
    return roles;
}

Files write(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    const Original original = checkOriginal(request.run, diagnostics, stop);
    const std::optional<Bundle> gathered = gatherOriginal(request.run, original, diagnostics, stop);
    if (!gathered) {
        return {};
    }
    const flat::Model* model = original.model ? &*original.model : nullptr;
    const Bundle bundle = withExperiment(withSettings(*gathered, request.run, model, diagnostics), request.run);
    std::string text = weir_format::fileText(bundle.document().classes, {}, rolesIn(bundle));
    readBack(weir_format::WeirNotation(), "one .weir file", text, bundle.root(), original, stop);
    return {{request.run.model->definition->name.text() + ".weir", std::move(text)}};
}

} // namespace

Format weirFormat() {
    return {.name = "weir", .title = "Weir file", .suffix = ".weir", .write = write, .takesAnyClass = true};
}

} // namespace weir::exports
