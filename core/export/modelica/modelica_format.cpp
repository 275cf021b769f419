#include "core/export/modelica/modelica_format.h"

#include "core/export/classes/checking.h"
#include "core/export/classes/defaults.h"
#include "core/export/classes/gathering.h"
#include "core/export/modelica/broadcasting.h"
#include "core/export/modelica/chart_diagram.h"
#include "core/export/modelica/clauses.h"
#include "core/export/modelica/connectors.h"
#include "core/export/modelica/diagrams.h"
#include "core/export/modelica/icons.h"
#include "core/export/modelica/input_defaults.h"
#include "core/export/modelica/loose_terminals.h"
#include "core/export/modelica/mdl_classes.h"
#include "core/export/modelica/mdl_lines.h"
#include "core/export/modelica/merging.h"
#include "core/export/modelica/naming.h"
#include "core/export/modelica/reaching.h"
#include "core/lowering/chart/lower_chart.h"
#include "core/notation/modelica/class_text.h"
#include "core/notation/modelica/modelica_notation.h"

#include <algorithm>

namespace weir::exports {
namespace {

using namespace model;
using namespace modelica;

/// Each chart becomes the class that a run would use in its place.
Bundle lowered(const Bundle& bundle, const Draughtsman* draughtsman) {
    return bundle.changed([&](const ClassEntry& entry, Class& definition) {
        if (!definition.chart) {
            return;
        }
        Diagnostics found;
        const ClassPtr standIn = lowering::lowerChart(*bundle.snapshot(), entry, found);
        if (!standIn) {
            throw Error(*std::ranges::find_if(found.all(), &Diagnostic::isError));
        }
        const bool hasSteps = standIn->algorithms.size() > definition.algorithms.size();
        definition = *standIn;
        definition.nameClash = NameClash::FirstWins;
        if (draughtsman != nullptr && hasSteps) {
            drawChart(*draughtsman, bundle, entry, definition);
        }
    });
}

Files write(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    const Original original = checkOriginal(request.run, diagnostics, stop);
    const std::optional<Bundle> gathered = gatherOriginal(request.run, original, diagnostics, stop);
    if (!gathered) {
        return {};
    }
    const Draughtsman* const draughtsman = request.draughtsman;
    const flat::Model* const model = original.model ? &*original.model : nullptr;
    study::Request run = request.run;
    Bundle bundle = withMdlLowered(lowered(*gathered, draughtsman), model, run);
    bundle = withSettings(bundle, run, model, diagnostics);
    bundle = withClashesMerged(withDeepLinksPassedOn(withoutReferringParts(bundle)));
    // Superclasses that were merged away are no longer needed.
    Diagnostics reportedBefore;
    bundle = gather(*bundle.snapshot(), bundle.root(), reportedBefore, stop);
    bundle = withInputDefaultsPlaced(withExperiment(bundle, request.run));
    bundle = withBroadcastsSpelledOut(bundle);
    if (draughtsman != nullptr) {
        bundle = withMdlLinksPutBack(bundle, *gathered);
        bundle = withIcons(withPlacements(bundle, *draughtsman), bundle, *draughtsman);
    }
    bundle = withStandardClauses(withSignalConnectors(bundle));
    if (draughtsman != nullptr) {
        bundle = withMdlLinksAsGraphics(withLines(bundle, *draughtsman));
    }
    bundle = withHiddenNamesQualified(withLooseTerminalsAsRecords(bundle, original.isSolvable));
    std::string text = notation::modelica::fileText(withReservedNamesQuoted(bundle, diagnostics));
    readBack(notation::modelica::ModelicaNotation(), "standard Modelica", text, bundle.root(), original, stop);
    return {{request.run.model->definition->name.text() + ".mo", std::move(text)}};
}

} // namespace

Format modelicaFormat() {
    return {.name = "modelica",
            .title = "Modelica",
            .suffix = ".mo",
            .write = write,
            .takesAnyClass = true,
            .isDrawn = true};
}

} // namespace weir::exports
