#include "gui/chart/debugging.h"

#include "core/lowering/chart/lower_chart.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/phrase_editor.h"
#include "gui/chart/step_item.h"
#include "gui/chart/variable_item.h"
#include "gui/run/run_control.h"
#include "gui/run/typed_value.h"

namespace weir::gui {
namespace {

/// Calls `visit` with each step of the diagram, and the breakpoint that would stand on it.
void forEachStep(const ChartScene& scene, const std::function<void(StepItem&, const Breakpoint&)>& visit) {
    const Subject& subject = scene.subject();
    Breakpoint place{lowering::sequenceHolder(*subject.snapshot, *subject.entry).fullName()};
    for (NodeItem* node : scene.nodes()) {
        if (auto* step = dynamic_cast<StepItem*>(node)) {
            NamePath container = subject.container;
            container.insert(container.end(), step->path().begin(), step->path().end() - 1);
            place.container = dotted(container);
            place.step = step->name().text();
            visit(*step, place);
        }
    }
}

} // namespace

void toggleBreakpoints(const ChartScene& scene, RunControl& run) {
    Breakpoints selected;
    forEachStep(scene, [&](const StepItem& step, const Breakpoint& place) {
        if (step.isSelected()) {
            selected.insert(place);
        }
    });
    Breakpoints all = run.breakpoints();
    if (std::ranges::includes(all, selected)) {
        std::erase_if(all, [&](const Breakpoint& each) { return selected.contains(each); });
    } else {
        all.merge(selected);
    }
    run.setBreakpoints(std::move(all));
}

void showBreakpoints(const ChartScene& scene, const Breakpoints& breakpoints) {
    forEachStep(scene,
                [&](StepItem& step, const Breakpoint& place) { step.setBreakpoint(breakpoints.contains(place)); });
}

void forceInput(ChartScene& scene, const VariableItem& input) {
    RunControl* run = scene.activeRun();
    if (run == nullptr || input.result().empty()) {
        return;
    }
    const flat::Type type = run->typeOf(input.result());
    const auto force = [&scene, run, name = input.result()](study::LiveValue value) {
        run->switchboard().force(name, std::move(value));
        run->moveCursor(run->recording().rowCount() - 1);
        emit scene.hinted(QObject::tr("The input is forced until it is released, with Shift+F8"));
    };
    if (type == flat::Type::Boolean) {
        force(input.isOn() ? 0.0 : 1.0);
        return;
    }
    scene.open(new PhraseEditor({.prompt = QObject::tr("The value to force"),
                                 .parse = [type](const QString& text) { typedValue(text, type); },
                                 .accept =
                                     [force, type](const QString& text) {
                                         force(typedValue(text, type));
                                         return true;
                                     }}),
               input.pos() + input.body().topLeft());
}

void releaseInput(const ChartScene& scene, const VariableItem& input) {
    if (RunControl* run = scene.activeRun()) {
        run->switchboard().release(input.result());
        emit run->cursorMoved();
    }
}

} // namespace weir::gui
