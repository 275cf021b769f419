#include "core/export/mdl/mdl_format.h"

#include "core/export/classes/checking.h"
#include "core/export/classes/defaults.h"
#include "core/export/classes/modifications.h"
#include "core/export/mdl/element_values.h"
#include "core/export/mdl/flat_formulas.h"
#include "core/export/mdl/flat_module.h"
#include "core/model/slot_paths.h"
#include "core/notation/mdl/definition_writer.h"
#include "core/notation/mdl/formula_parser.h"
#include "core/notation/mdl/mdl_notation.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::exports {
namespace {

using namespace model;
using notation::mdl::Form;
namespace mdl = notation::mdl;

void addValue(Form& command, EntityTree& tree, Part& root, const Modification& given) {
    Form* slot = &command;
    Part* part = &root;
    std::vector<model::IndexRange> outerIndices;
    for (const Name name : splitDotted(dotted(given.path()))) {
        Part* inner = tree.find(*part, name);
        if (inner == nullptr && name == "fixed") {
            return;
        }
        if (inner != nullptr) {
            std::ranges::copy(part->indices(), std::back_inserter(outerIndices));
            slot = &mdl::slotFormIn(*slot, Form::string(name.text()), inner->kind);
            part = inner;
        }
    }
    const ExpressionPtr value = valueByIndices(given.value, outerIndices, part->indices().size());
    slot->put("value", mdl::valueForm(*mdl::seenFromWithin(value, part->depth - 1)));
}

/// The subclass that holds the request's settings is made for every notation alike, with a modifier.
Form settingsOf(const Bundle& bundle) {
    Class subclass = *bundle.root().definition;
    subclass.entity = std::make_shared<const Entity>();
    Form command = mdl::commandOf(subclass);
    EntityTree tree(*bundle.snapshot());
    Part& base = tree.of(*tree.lookup().superclasses(bundle.root()).front());
    for (const Modification& given : modificationsOf(subclass.superclasses.front().modifier)) {
        if (given.value) {
            addValue(command, tree, base, given);
        }
    }
    return command;
}

Files write(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    const Original original = checkOriginal(request.run, diagnostics, stop);
    const std::optional<Bundle> gathered = gatherOriginal(request.run, original, diagnostics, stop);
    if (!gathered) {
        return {};
    }
    const Class& root = *request.run.model->definition;
    const flat::Model* model = original.model ? &*original.model : nullptr;
    const auto isOfMdl = [](const ClassPtr& each) { return each->entity != nullptr; };
    std::string text;
    if (std::ranges::all_of(gathered->document().classes, isOfMdl)) {
        const Bundle bundle = withExperiment(withSettings(*gathered, request.run, model, diagnostics), request.run);
        std::vector<ClassPtr> classes;
        std::ranges::copy_if(bundle.document().classes, std::back_inserter(classes), isOfMdl);
        text = mdl::fileText(classes) +
               (bundle.root().definition->entity ? "" : '\n' + mdl::commandText(settingsOf(bundle)) + '\n');
    } else if (model == nullptr || !request.run.inputTable.empty()) {
        refuseForMdl(root.nameRange, model != nullptr
                                         ? "an input table"
                                         : fmt::format("{}, which cannot be run and is not of MDL", root.name.text()));
    } else {
        Form command = flatModule(*model, root.name, diagnostics);
        if (const std::optional<Experiment> experiment =
                withExperiment(*gathered, request.run).root().definition->experiment) {
            command.put("experiment", mdl::experimentForm(*experiment));
        }
        text = mdl::commandText(command) + '\n';
    }
    readBack(mdl::MdlNotation(), "MDL", text, gathered->root(), original, stop);
    return {{root.name.text() + ".mdl", std::move(text)}};
}

} // namespace

Format mdlFormat() {
    return {.name = "mdl", .title = "ProMoT's MDL", .suffix = ".mdl", .write = write, .takesAnyClass = true};
}

} // namespace weir::exports
