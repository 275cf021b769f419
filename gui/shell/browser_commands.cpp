#include "gui/shell/browser_commands.h"

#include "core/base/text_file.h"
#include "core/relations/class_file.h"
#include "gui/browser/class_catalogue.h"
#include "gui/browser/library_pane.h"
#include "gui/browser/uses_pane.h"
#include "gui/session/session.h"
#include "gui/shell/class_commands.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/command.h"
#include "gui/shell/docks.h"
#include "gui/shell/editor_area.h"
#include "gui/shell/file_commands.h"
#include "gui/style/wording.h"

namespace weir::gui {

BrowserCommands::BrowserCommands(Session& session, ClassCatalogue& catalogue, const Panes& panes,
                                 ClassCommands& classes, FileCommands& files, QMenu& menu, QWidget& window)
    : QObject(&window), session_(session), catalogue_(catalogue), panes_(panes), files_(files) {
    menu.addSeparator();
    onCurrent_ << addCommand(menu, *this,
                             {"find uses", tr("&Find Uses"), QKeySequence("Ctrl+Shift+U"),
                              tr("List where this class is used")},
                             [this] { findUses(*currentClass()); })
               << addCommand(
                      menu, *this,
                      {"select class", tr("Select in &Library"), {}, tr("Show this class in the browser's tree")},
                      [this] { reveal(*currentClass()); });
    addBrowserMenu(*menu.addMenu(tr("&Browser")));
    const auto update = [this] {
        for (QAction* action : onCurrent_) {
            action->setEnabled(currentClass().has_value());
        }
    };
    connect(&panes.editors, &EditorArea::changed, this, update);
    connect(&classes, &ClassCommands::selectionsWanted, this, &BrowserCommands::addToClassMenu);
    connect(&panes.uses, &UsesPane::chosen, &panes.editors, &EditorArea::revealText);
    connect(&panes.uses, &UsesPane::found, this, [this](const QString& title) { Docks::setTitle(panes_.uses, title); });
    update();
}

void BrowserCommands::addBrowserMenu(QMenu& menu) {
    LibraryPane& library = panes_.library;
    library.setMenu(menu);
    QAction* order = addCommand(
        menu, *this, {"by inheritance", tr("By &Inheritance"), {}, tr("List each class under its superclasses")},
        [&library] {
            library.setOrder(library.order() == LibraryPane::Order::Library ? LibraryPane::Order::Inheritance
                                                                            : LibraryPane::Order::Library);
        });
    order->setCheckable(true);
    connect(&library, &LibraryPane::orderChanged, order,
            [order, &library] { order->setChecked(library.order() == LibraryPane::Order::Inheritance); });
    QAction* source = addCommand(
        menu, *this,
        {"quick source", tr("&Quick Source View"), {}, tr("Show the text of the current class beneath the tree")},
        [&library] { Docks::raise(library); });
    source->setCheckable(true);
    connect(source, &QAction::toggled, &library, &LibraryPane::setSourceShown);
    menu.addSeparator();
    addCommand(
        menu, *this,
        {"select subclasses", tr("Select Su&bclasses"), {}, tr("Add all that inherits from the selected classes")},
        [this] { select(Relation::Subclasses, chosen()); });
    addCommand(
        menu, *this,
        {"select superclasses", tr("Select Su&perclasses"), {}, tr("Add all that the selected classes inherit from")},
        [this] { select(Relation::Superclasses, chosen()); });
    addCommand(menu, *this,
               {"select dependencies", tr("Select &Dependencies"), {}, tr("Add all that the selected classes need")},
               [this] { select(Relation::Dependencies, chosen()); });
    menu.addSeparator();
    addCommand(menu, *this,
               {"save selection",
                tr("&Save Selected Classes…"),
                {},
                tr("Write them to one file, each after those that it needs")},
               [this] { save(chosen()); });
    addCommand(menu, *this,
               {"export tree", tr("&Export Picture…"), {}, tr("Save the open part of the tree as SVG, PNG or PDF")},
               [this] {
                   files_.askAndExportPicture(tr("Classes"),
                                              [this](const QString& path) { panes_.library.savePicture(path); });
               });
}

void BrowserCommands::addToClassMenu(QMenu& menu, const Location& location) {
    std::vector<Location> locations = panes_.library.selection();
    menu.addAction(tr("Find Uses"), this, [this, location] { findUses(location); });
    if (std::ranges::count(locations, location) == 0) {
        locations = {location};
        menu.addAction(tr("Select in Library"), this, [this, location] { reveal(location); });
    }
    menu.addAction(tr("Select Subclasses"), this, [this, locations] { select(Relation::Subclasses, locations); });
    menu.addAction(tr("Select Superclasses"), this, [this, locations] { select(Relation::Superclasses, locations); });
    menu.addAction(tr("Select Dependencies"), this, [this, locations] { select(Relation::Dependencies, locations); });
    menu.addAction(locations.size() > 1 ? tr("Save %1 Classes…").arg(locations.size()) : tr("Save Class…"), this,
                   [this, locations] { save(locations); });
}

std::optional<Location> BrowserCommands::currentClass() const {
    const ClassTab* tab = panes_.editors.current();
    return tab != nullptr && tab->subject() ? std::optional(session_.locationOf(*tab->subject()->entry)) : std::nullopt;
}

std::vector<Location> BrowserCommands::chosen() const {
    const std::vector<Location> selection = panes_.library.selection();
    return selection.empty() && currentClass() ? std::vector{*currentClass()} : selection;
}

relations::Classes BrowserCommands::classesAt(const std::vector<Location>& locations) const {
    relations::Classes classes;
    for (const Location& location : locations) {
        if (const std::optional<Subject> subject = session_.find(location)) {
            classes.push_back(subject->entry);
        }
    }
    if (classes.empty()) {
        emit session_.refused({Severity::Usage, "select a class in the browser first"});
    }
    return classes;
}

void BrowserCommands::reveal(const Location& location) {
    Docks::raise(panes_.library);
    panes_.library.reveal(location);
}

void BrowserCommands::findUses(const Location& location) {
    Docks::raise(panes_.uses);
    panes_.uses.findUsesOf(location);
}

void BrowserCommands::select(Relation relation, const std::vector<Location>& locations) {
    const auto show = [this](const relations::Classes& classes) {
        if (!classes.empty()) {
            Docks::raise(panes_.library);
            panes_.library.select(classes);
            emit files_.announced(classes.size() == 1 ? tr("1 class is selected")
                                                      : tr("%1 classes are selected").arg(classes.size()));
        }
    };
    if (relation == Relation::Dependencies) {
        show(relations::withDependencies(*session_.store().lastGoodSnapshot(), classesAt(locations)));
        return;
    }
    catalogue_.withGraph(*this, [this, show, relation, locations](const ClassGraphPtr& graph) {
        const relations::Classes classes = classesAt(locations);
        show(relation == Relation::Subclasses ? graph->withSubclasses(classes) : graph->withSuperclasses(classes));
    });
}

void BrowserCommands::save(const std::vector<Location>& locations) {
    const model::SnapshotPtr snapshot = session_.store().lastGoodSnapshot();
    const relations::Classes classes = classesAt(locations);
    if (classes.empty()) {
        return;
    }
    QStringList filters;
    for (const std::string& suffix : relations::suffixesFor(classes)) {
        filters << tr("Models (*%1)").arg(toQt(suffix));
    }
    files_.askAndWrite(tr("Save Selected Classes"), tr("Selection"), filters, [&](const QString& chosenPath) {
        const std::string path = chosenPath.toStdString();
        for (const model::DocumentId document : session_.store().documents()) {
            if (session_.store().hasFile(document) &&
                canonicalPath(session_.store().path(document)) == canonicalPath(path)) {
                throw Error(Place(path), "this file is open, so the classes were not saved over it");
            }
        }
        writeFileAtomically(path, relations::classFileText(*snapshot, classes, path));
    });
}

} // namespace weir::gui
