#include "gui/shell/chart_commands.h"

#include "core/study/model_choice.h"
#include "gui/canvas/canvas_view.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_edits.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/debugging.h"
#include "gui/chart/palette.h"
#include "gui/chart/palette_bar.h"
#include "gui/chart/typing.h"
#include "gui/chart/variable_item.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/run/run_control.h"
#include "gui/session/session.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/command.h"
#include "gui/shell/editor_area.h"

namespace weir::gui {
namespace {

bool isEditable(const ChartScene& scene) {
    return scene.whyLocked().isEmpty();
}

/// Null unless one input alone is selected, during a run.
const VariableItem* selectedInput(const ChartScene& scene) {
    const std::vector<VariableItem*> selection = scene.selectedOwn<VariableItem>();
    return selection.size() == 1 && selection.front()->isInput() && scene.activeRun() != nullptr ? selection.front()
                                                                                                 : nullptr;
}

bool hasSelectedStep(const ChartScene& scene) {
    return std::ranges::any_of(scene.selectedNodes(),
                               [](const NodeItem* node) { return dynamic_cast<const StepItem*>(node) != nullptr; });
}

} // namespace

ChartCommands::ChartCommands(Session& session, EditorArea& editors, RunControl& run, const Menus& menus,
                             QWidget& window)
    : QObject(&window), session_(session), editors_(editors), run_(run), sockets_(run) {
    addCommand(
        menus.chart, *this,
        {"new chart", tr("&New Chart"), {}, tr("Add an empty chart to the model on display, or start a file with one")},
        [this] { newChart(); });
    menus.chart.addSeparator();
    auto* separator = new QAction(this);
    separator->setSeparator(true);
    QList<QAction*> onCanvas = addEditing(menus.chart);
    onCanvas << addDebugging(menus.run) << separator;
    connect(&menus.canvas, &QMenu::aboutToShow, this, [this, &canvas = menus.canvas, onCanvas] {
        std::ranges::for_each(onCanvas, [&](QAction* action) { canvas.removeAction(action); });
        canvas.insertActions(canvas.actions().value(0), current() != nullptr ? onCanvas : QList<QAction*>());
    });
    connect(&editors, &EditorArea::tabAdded, this, &ChartCommands::attach);
    connect(&editors, &EditorArea::changed, this, &ChartCommands::update);
    connect(&editors, &EditorArea::selected, this, &ChartCommands::update);
    connect(&run, &RunControl::stateChanged, this, &ChartCommands::update);
    update();
}

ChartScene* ChartCommands::current() const {
    return editors_.current() != nullptr ? qobject_cast<ChartScene*>(editors_.current()->diagram()) : nullptr;
}

QAction* ChartCommands::add(QMenu& menu, const Command& command, const Need& need,
                            const std::function<void(ChartScene&)>& perform) {
    return needs_.emplace_back(addCommand(menu, *this, command, [this, perform] { perform(*current()); }), need).first;
}

QList<QAction*> ChartCommands::addEditing(QMenu& menu) {
    QAction* append = add(
        menu,
        {"append step", tr("&Append Step"), Qt::Key_Insert, tr("Add a transition and a step after the selected one")},
        isEditable, appendToSelection);
    append->setShortcuts({Qt::Key_Insert, QKeySequence("Ctrl+Return")});
    QAction* type = add(
        menu,
        {"edit text", tr("&Edit Actions or Condition"), QKeySequence("Shift+F2"),
         tr("Type the step's actions, or the transition's condition")},
        [](const ChartScene& scene) { return isEditable(scene) && scene.selectedOwn<ChartItem>().size() == 1; },
        [](ChartScene& scene) { typeInto(scene, *scene.selectedOwn<ChartItem>().front()); });
    menu.addSeparator();
    for (const PaletteGroup& group : chartPalette()) {
        QMenu& entries = *menu.addMenu(tr("Add %1").arg(group.title));
        for (const PaletteEntry& entry : group.entries) {
            add(entries, {"add " + entry.name, entry.text, {}, entry.tip}, isEditable, [&entry](ChartScene& scene) {
                scene.arm(&entry);
                scene.canvas()->setFocus();
            });
        }
    }
    return {append, type};
}

QList<QAction*> ChartCommands::addDebugging(QMenu& menu) {
    menu.addSeparator();
    QAction* breakpoint = add(
        menu,
        {"breakpoint", tr("Toggle &Breakpoint"), Qt::Key_F9, tr("Pause a run whenever the selected step is entered")},
        hasSelectedStep, [this](const ChartScene& scene) { toggleBreakpoints(scene, run_); });
    addCommand(
        menu, *this,
        {"clear breakpoints", tr("C&lear Breakpoints"), QKeySequence("Shift+F9"), tr("Take every breakpoint away")},
        [this] { run_.setBreakpoints({}); });
    QAction* force = add(menu,
                         {"force", tr("&Force Input"), Qt::Key_F8,
                          tr("Give the selected input a value of your own, whatever is linked to it")},
                         selectedInput, [](ChartScene& scene) { forceInput(scene, *selectedInput(scene)); });
    QAction* release = add(
        menu,
        {"release", tr("R&elease Input"), QKeySequence("Shift+F8"), tr("Give the selected input back to the model")},
        selectedInput, [](const ChartScene& scene) { releaseInput(scene, *selectedInput(scene)); });
    addCommand(menu, *this, {"release all", tr("Release &All Inputs"), {}, tr("End the forcing of every input")},
               [this] {
                   run_.switchboard().releaseForced();
                   emit run_.cursorMoved();
               });
    useSockets_ =
        addCommand(menu, *this,
                   {"use sockets",
                    tr("Use S&ockets"),
                    {},
                    tr("Let runs of this model open the connections that its charts name, in real time")},
                   [this] {
                       sockets_.allow(useSockets_->isChecked() ? std::optional(editors_.current()->location().top())
                                                               : std::nullopt);
                   });
    useSockets_->setCheckable(true);
    return {breakpoint, force, release};
}

void ChartCommands::newChart() {
    ClassTab* tab = editors_.current();
    FlowsheetScene* plant = tab != nullptr ? tab->flowsheet() : nullptr;
    const bool isPart = plant != nullptr && plant->subject().isEditable &&
                        study::isRunnable(*plant->subject().entry->definition) &&
                        session_.store().path(tab->document()).ends_with(".weir");
    session_.attempt([&] {
        model::Store& store = session_.store();
        const model::DocumentId document = isPart ? tab->document() : store.create("Untitled.weir");
        const std::vector<Name> classes = store.lastGoodSnapshot()->globalNames(store.lastGoodDocument(document).get());
        const Name name = freeName("Chart", {classes.begin(), classes.end()});
        std::vector<model::Edit> edits{model::edit::AddClass{{}, name, model::ClassKind::Chart}};
        if (!isPart) {
            edits.emplace_back(model::edit::SetExperiment{{name}, {.stop = 60, .speed = 1}});
            store.apply(document, edits, "Add " + name.text());
            editors_.openModel({document, {name}});
            return;
        }
        const Name part = freeName("chart", namesIn(plant->subject()));
        const QRectF taken = plant->itemsBoundingRect();
        const QPointF at = plant->nodes().empty() ? tab->canvas().insertionPoint()
                                                  : snapped(QPointF(taken.left() - 140, taken.center().y()));
        edits.emplace_back(model::edit::AddComponent{plant->subject().entry->path(),
                                                     part,
                                                     model::Role::Module,
                                                     name.text(),
                                                     {.at = model::Point{at.x(), at.y()}}});
        store.apply(document, edits, "Add " + name.text());
        tab->canvas().fit();
        editors_.openBeside(tab->location().within({part}));
    });
}

void ChartCommands::attach(ClassTab& tab) {
    auto* palette = new PaletteBar;
    tab.addStrip(palette);
    connect(
        palette, &PaletteBar::savingRequested, this,
        [this, &tab] {
            editors_.open(tab.location());
            parent()->findChild<QAction*>("save as")->trigger();
        },
        Qt::QueuedConnection);
}

void ChartCommands::update() {
    for (const ClassTab* tab : editors_.tabs()) {
        if (auto* chart = qobject_cast<ChartScene*>(tab->canvas().diagram())) {
            chart->operate(run_);
        }
        if (auto* palette = tab->findChild<PaletteBar*>()) {
            palette->serve(qobject_cast<ChartScene*>(tab->diagram()));
        }
    }
    const ChartScene* scene = current();
    for (const auto& [action, need] : needs_) {
        action->setEnabled(scene != nullptr && need(*scene));
    }
    const ClassTab* tab = editors_.current();
    useSockets_->setEnabled(tab != nullptr);
    useSockets_->setChecked(tab != nullptr && sockets_.allowed() == tab->location().top());
}

} // namespace weir::gui
