#include "core/lowering/chart/lower_chart.h"

#include "core/lowering/chart/checks.h"
#include "core/lowering/chart/declarations.h"
#include "core/lowering/chart/scan_cycle.h"
#include "core/lowering/chart/variables.h"
#include "core/model/members.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::lowering {
namespace {

using namespace chart;

/// A partial chart with nothing but variables only lends them to the charts that extend it.
bool hasSequence(const model::Class& definition) {
    if (!definition.chart) {
        return false;
    }
    const model::ChartContents& contents = definition.chart->contents;
    return !contents.steps.empty() || !contents.transitions.empty() || !contents.workspaces.empty() ||
           !contents.procedures.empty();
}

bool isScanned(const model::ClassEntry* entry) {
    return hasSequence(*entry->definition) || (entry->definition->chart && !entry->definition->isPartial);
}

double scanOf(std::span<const model::ClassEntry* const> lineage) {
    const auto giver = std::find_if(lineage.begin(), lineage.end(), [](const model::ClassEntry* entry) {
        return entry->definition->chart && entry->definition->chart->isScanGiven;
    });
    const model::Class& definition = *(giver != lineage.end() ? *giver : lineage.front())->definition;
    if (!(definition.chart->scan >= 1e-6)) {
        throw Error(definition.nameRange, "the time between scans must be at least a microsecond");
    }
    return definition.chart->scan;
}

void addSequence(const model::Snapshot& snapshot, const model::ClassEntry& entry, double scan, model::Class& lowered,
                 Diagnostics& diagnostics) {
    UnfoldedChart unfolded = unfold(snapshot, entry, diagnostics);
    Scope& root = unfolded.scopes.front();
    Bookkeeping book(root, scan);
    for (model::Algorithm& algorithm : scanCycle({unfolded, book, diagnostics}, root)) {
        lowered.algorithms.push_back(std::move(algorithm));
    }
    lowered.initialEquations.push_back(firstScanEquation(book, root));
    for (Scope* procedure : unfolded.uncalled) {
        Bookkeeping discarded(root, scan);
        scanCycle({unfolded, discarded, diagnostics}, *procedure);
    }
    declareContents(root, book, lowered, diagnostics);
    if (!diagnostics.hasErrors()) {
        warnOfLikelyMistakes(unfolded, diagnostics);
    }
}

/// The chart runs the sequence that it inherits, perhaps at another rate.
void inheritSequence(const model::Snapshot& snapshot, const model::ClassEntry& entry, const model::ClassEntry& base,
                     model::Class& lowered) {
    const model::Class& definition = *entry.definition;
    if (hasSequence(definition)) {
        throw Error({Severity::Unsupported,
                     fmt::format("Weir cannot add steps to those that '{}' inherits from the chart '{}'",
                                 definition.name.text(), base.definition->name.text()),
                     definition.nameRange,
                     {{"charts can share their variables through a partial class that has no steps"}}});
    }
    if (definition.chart->isScanGiven) {
        lowered.superclasses.at(superclassLeadingTo(snapshot, entry, base))
            .modifier.elements.push_back(setting({Name("scan")}, real(definition.chart->scan)));
    }
}

} // namespace

const model::ClassEntry& sequenceHolder(const model::Snapshot& snapshot, const model::ClassEntry& chart) {
    const std::vector<const model::ClassEntry*> lineage = lineageOf(snapshot, chart);
    const auto holder = std::find_if(lineage.rbegin(), lineage.rend(), isScanned);
    return holder != lineage.rend() ? **holder : chart;
}

model::ClassPtr lowerChart(const model::Snapshot& snapshot, const model::ClassEntry& chart, Diagnostics& diagnostics) {
    auto lowered = std::make_shared<model::Class>(*chart.definition);
    lowered->kind = model::ClassKind::Module;
    lowered->chart.reset();
    Diagnostics found;
    attempt(found, [&] {
        const std::vector<const model::ClassEntry*> lineage = lineageOf(snapshot, chart);
        const double scan = scanOf(lineage);
        if (const auto base = std::find_if(lineage.begin() + 1, lineage.end(), isScanned); base != lineage.end()) {
            inheritSequence(snapshot, chart, **base, *lowered);
        } else if (isScanned(&chart)) {
            addSequence(snapshot, chart, scan, *lowered, found);
        }
    });
    diagnostics.add(found.all());
    return found.hasErrors() ? nullptr : lowered;
}

} // namespace weir::lowering
