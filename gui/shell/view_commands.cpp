#include "gui/shell/view_commands.h"

#include "gui/canvas/canvas_view.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/command.h"
#include "gui/shell/editor_area.h"
#include "gui/shell/graph_commands.h"

#include <QActionGroup>
#include <QApplication>
#include <QSettings>

namespace weir::gui {
namespace {

constexpr double zoomStep = 1.25;

/// Inside the one selected node, if it has an inside.
std::optional<Location> selectedInside(const ClassTab* tab) {
    const std::vector<NodeItem*> nodes =
        tab != nullptr && tab->diagram() != nullptr ? tab->diagram()->selectedNodes() : std::vector<NodeItem*>();
    return nodes.size() == 1 && nodes.front()->opens() ? std::optional(tab->location().within(nodes.front()->path()))
                                                       : std::nullopt;
}

void zoom(const ClassTab& tab, double factor) {
    viewOf(&tab) != nullptr ? viewOf(&tab)->zoomBy(factor) : tab.canvas().zoomBy(factor);
}

void fit(const ClassTab& tab) {
    viewOf(&tab) != nullptr ? viewOf(&tab)->fit() : tab.canvas().fit();
}

void addPinNames(QMenu& menu, EditorArea& editors, QSettings& settings) {
    QAction* action = addCommand(
        menu, editors,
        {"terminal names", QObject::tr("&Terminal Names"), {}, QObject::tr("Name the terminals of every part")}, [] {});
    action->setCheckable(true);
    action->setChecked(settings.value("terminalNames").toBool());
    const auto follow = [&editors, action] {
        for (const ClassTab* tab : editors.tabs()) {
            if (FlowsheetScene* flowsheet = tab->flowsheet()) {
                flowsheet->showPinNames(action->isChecked());
            }
        }
    };
    QObject::connect(&editors, &EditorArea::changed, action, follow);
    QObject::connect(action, &QAction::toggled, action, [&settings, follow](bool areShown) {
        settings.setValue("terminalNames", areShown);
        follow();
    });
}

} // namespace

ViewCommands::ViewCommands(EditorArea& editors, QSettings& settings, QMenu& menu, QWidget& window)
    : QObject(&window), editors_(editors) {
    onDiagram_ << addCommand(menu, *this, {"zoom in", tr("Zoom &In"), QKeySequence::ZoomIn, tr("Look closer")},
                             [this] { zoom(*editors_.current(), zoomStep); })
               << addCommand(menu, *this, {"zoom out", tr("Zoom &Out"), QKeySequence::ZoomOut, tr("See more")},
                             [this] { zoom(*editors_.current(), 1 / zoomStep); })
               << addCommand(menu, *this, {"fit", tr("&Fit"), QKeySequence("Ctrl+0"), tr("Show the whole diagram")},
                             [this] { fit(*editors_.current()); });
    onDiagram_.front()->setShortcuts({QKeySequence("Ctrl++"), QKeySequence("Ctrl+=")});
    menu.addSeparator();
    addNavigation(menu);
    menu.addSeparator();
    addPinNames(menu, editors, settings);
    addAppearances(*menu.addMenu(tr("&Appearance")), settings);
    connect(&editors, &EditorArea::changed, this, &ViewCommands::update);
    connect(&editors, &EditorArea::selected, this, &ViewCommands::update);
    update();
}

void ViewCommands::addNavigation(QMenu& menu) {
    onPart_ << addCommand(menu, *this,
                          {"go inside", tr("&Go Inside"), QKeySequence("Alt+Down"),
                           tr("Open the selected module or macro step")},
                          [this] { editors_.current()->navigate(*selectedInside(editors_.current())); })
            << addCommand(
                   menu, *this,
                   {"open beside", tr("Open &Beside"), QKeySequence("Alt+Right"), tr("Open it in the other pane")},
                   [this] { editors_.openBeside(*selectedInside(editors_.current())); });
    out_ =
        addCommand(menu, *this, {"go out", tr("Go O&ut"), QKeySequence("Alt+Up"), tr("Show what holds this")}, [this] {
            Location outside = editors_.current()->location();
            outside.inside.pop_back();
            editors_.current()->navigate(outside);
        });
    source_ = addCommand(
        menu, *this, {"source", tr("&Source"), QKeySequence("Ctrl+E"), tr("Switch between the diagram and its text")},
        [this] { source_->isChecked() ? editors_.current()->showSource() : editors_.current()->showDiagram(); });
    split_ =
        addCommand(menu, *this, {"split", tr("S&plit"), QKeySequence("Ctrl+\\"), tr("Watch two diagrams side by side")},
                   [this] { editors_.setSplit(split_->isChecked()); });
    source_->setCheckable(true);
    split_->setCheckable(true);
    onTab_ << split_
           << addCommand(menu, *this,
                         {"next tab", tr("&Next Tab"), QKeySequence("Ctrl+PgDown"), tr("Show the next tab")},
                         [this] { editors_.showNeighbour(1); })
           << addCommand(menu, *this,
                         {"previous tab", tr("P&revious Tab"), QKeySequence("Ctrl+PgUp"), tr("Show the tab before")},
                         [this] { editors_.showNeighbour(-1); });
}

void ViewCommands::addAppearances(QMenu& menu, QSettings& settings) {
    // The desktop's own palette can be seen only until the first theme is applied.
    const Theme* desktop = &Theme::of(QApplication::palette());
    const QString chosen = settings.value("appearance", "desktop").toString();
    const std::initializer_list<std::pair<Command, const Theme*>> appearances{
        {{"desktop", tr("As the &Desktop"), {}, tr("Light or dark, as the desktop is")}, desktop},
        {{"light", tr("&Light"), {}, tr("Dark lines on white")}, &Theme::light()},
        {{"dark", tr("D&ark"), {}, tr("Light lines on a dark ground")}, &Theme::dark()}};
    auto* group = new QActionGroup(this);
    const Theme* first = desktop;
    for (const auto& [command, theme] : appearances) {
        QAction* action =
            group->addAction(addCommand(menu, *this, command, [&settings, name = command.name, theme = theme] {
                settings.setValue("appearance", name);
                applyTheme(*theme);
            }));
        action->setCheckable(true);
        action->setChecked(command.name == chosen);
        first = action->isChecked() ? theme : first;
    }
    applyTheme(*first);
}

void ViewCommands::update() {
    const ClassTab* tab = editors_.current();
    const auto enable = [](const QList<QAction*>& actions, bool isEnabled) {
        for (QAction* action : actions) {
            action->setEnabled(isEnabled);
        }
    };
    enable(onTab_, tab != nullptr);
    enable(onDiagram_, tab != nullptr && (tab->diagram() != nullptr || viewOf(tab) != nullptr));
    enable(onPart_, selectedInside(tab).has_value());
    out_->setEnabled(tab != nullptr && !tab->location().inside.empty());
    source_->setEnabled(tab != nullptr && tab->subject());
    source_->setChecked(tab != nullptr && tab->showsSource());
    split_->setChecked(editors_.isSplit());
}

} // namespace weir::gui
