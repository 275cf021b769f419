#include "gui/shell/edit_commands.h"

#include "gui/browser/quick_add.h"
#include "gui/canvas/alignment.h"
#include "gui/canvas/canvas_view.h"
#include "gui/flowsheet/border_item.h"
#include "gui/flowsheet/extraction.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/hierarchy_edits.h"
#include "gui/flowsheet/note_item.h"
#include "gui/session/session.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/editor_area.h"
#include "gui/style/wording.h"

namespace weir::gui {
namespace {

/// The class of the one selected part. Nothing if that is not known.
std::optional<Location> classOfSelection(const ClassTab& tab) {
    const model::ClassEntry* type = tab.flowsheet()->selectedParts().front()->member().type;
    return type != nullptr ? std::optional(tab.flowsheet()->session().locationOf(*type)) : std::nullopt;
}

/// The classes that the diagram uses already, each once.
std::vector<ClassCatalogue::Entry> classesOn(const FlowsheetScene& scene) {
    std::vector<ClassCatalogue::Entry> entries;
    std::unordered_set<const model::ClassEntry*> met{nullptr};
    for (const PartItem* part : scene.parts()) {
        if (const model::ClassEntry* type = part->member().type; met.insert(type).second) {
            entries.push_back({scene.session().locationOf(*type), toQt(type->definition->name), toQt(type->fullName()),
                               summaryOf(type->definition->doc), true});
        }
    }
    return entries;
}

} // namespace

EditCommands::EditCommands(Session& session, EditorArea& editors, SymbolCache& symbols, ClassCatalogue& catalogue,
                           QMenu& menu, QWidget& window)
    : QObject(&window), session_(session), editors_(editors), symbols_(symbols), catalogue_(catalogue),
      context_(new QMenu(&window)) {
    addHistory(menu);
    menu.addSeparator();
    const qsizetype firstOfCanvas = menu.actions().size();
    addClipboard(menu);
    menu.addSeparator();
    add(menu,
        {"add part", tr("&Add Part…"), Qt::Key_Insert,
         tr("Add a part by its name; typing on the canvas does the same")},
        {}, [this](ClassTab& tab) { quickAdd(tab, {}); });
    add(menu, {"add note", tr("Add Note"), QKeySequence("Ctrl+/"), tr("Write on the diagram, at the pointer")}, {},
        [](ClassTab& tab) { writeNote(*tab.flowsheet(), tab.canvas().insertionPoint()); });
    add(menu, {"rename", tr("Re&name"), Qt::Key_F2, tr("Rename the part and its uses, or retype the note or the link")},
        {.isFlowsheet = false, .leastItems = 1, .mostItems = 1},
        [](ClassTab& tab) { tab.diagram()->renameSelection(); });
    addRestructuring(menu);
    menu.addSeparator();
    addArranging(menu);
    context_->addActions(menu.actions().mid(firstOfCanvas));
    connect(&editors, &EditorArea::changed, this, &EditCommands::update);
    connect(&editors, &EditorArea::selected, this, &EditCommands::update);
    connect(&editors, &EditorArea::tabAdded, this, &EditCommands::attach);
    update();
}

QAction* EditCommands::add(QMenu& menu, const Command& command, const Need& need,
                           const std::function<void(ClassTab&)>& perform) {
    return needs_
        .emplace_back(addCommand(menu, *this, command, [this, perform] { perform(*editors_.current()); }), need)
        .first;
}

void EditCommands::addHistory(QMenu& menu) {
    undo_ = addCommand(menu, *this, {"undo", {}, QKeySequence::Undo, tr("Undo the last change")},
                       [this] { session_.attempt([this] { session_.store().undo(editors_.current()->document()); }); });
    redo_ = addCommand(menu, *this, {"redo", {}, QKeySequence("Ctrl+Shift+Z"), tr("Make the undone change again")},
                       [this] { session_.attempt([this] { session_.store().redo(editors_.current()->document()); }); });
    redo_->setShortcuts({redo_->shortcut(), QKeySequence("Ctrl+Y")});
}

void EditCommands::addClipboard(QMenu& menu) {
    add(menu, {"cut", tr("Cu&t"), QKeySequence::Cut, tr("Copy the selection and delete it")},
        {.isFlowsheet = false, .leastNodes = 1}, [](ClassTab& tab) {
            if (tab.diagram()->copySelection()) {
                tab.diagram()->removeSelection();
            }
        });
    add(menu, {"copy", tr("&Copy"), QKeySequence::Copy, tr("Copy the selection, with its values and links, as text")},
        {.isFlowsheet = false, .isEditable = false, .leastNodes = 1},
        [](ClassTab& tab) { tab.diagram()->copySelection(); });
    add(menu, {"paste", tr("&Paste"), QKeySequence::Paste, tr("Paste at the pointer")}, {.isFlowsheet = false},
        [](ClassTab& tab) { tab.diagram()->paste(tab.canvas().insertionPoint()); });
    QAction* remove =
        add(menu, {"delete", tr("&Delete"), Qt::Key_Delete, tr("Delete the selected parts and links")},
            {.isFlowsheet = false, .leastItems = 1}, [](ClassTab& tab) { tab.diagram()->removeSelection(); });
    remove->setShortcuts({Qt::Key_Delete, Qt::Key_Backspace});
    add(menu, {"select all", tr("Se&lect All"), QKeySequence::SelectAll, tr("Select everything on the diagram")},
        {.isFlowsheet = false, .isEditable = false}, [](ClassTab& tab) { tab.diagram()->selectAll(); });
}

void EditCommands::addRestructuring(QMenu& menu) {
    add(menu,
        {"change class", tr("Chang&e Class…"), Qt::Key_F3,
         tr("Give the part another class, and keep the links that still fit")},
        {.leastNodes = 1, .mostNodes = 1}, [this](ClassTab& tab) {
            const PartItem& part = *tab.flowsheet()->selectedParts().front();
            askForClass(tab, part.pos(), {}, [name = part.name()](FlowsheetScene& scene, const Location& type) {
                changeClass(scene, name, type);
            });
        });
    terminals_ = menu.addMenu(tr("&Bring Out Terminal"));
    terminals_->setObjectName("bring out");
    needs_.emplace_back(terminals_->menuAction(), Need{.leastNodes = 1, .mostNodes = 1});
    connect(terminals_, &QMenu::aboutToShow, this, &EditCommands::offerTerminals);
    const Need onePart{.isEditable = false, .leastNodes = 1, .mostNodes = 1};
    add(menu, {"open class", tr("Open Class"), {}, tr("Open the part's class in a tab of its own")}, onePart,
        [this](ClassTab& tab) {
            if (const std::optional<Location> type = classOfSelection(tab)) {
                editors_.open(*type);
            }
        });
    add(menu, {"reveal class", tr("Show Class in Library"), {}, tr("Select the part's class in the library")}, onePart,
        [this](ClassTab& tab) {
            if (const std::optional<Location> type = classOfSelection(tab)) {
                emit revealRequested(*type);
            }
        });
    add(menu,
        {"make module", tr("Make &Module…"), QKeySequence("Ctrl+G"),
         tr("Move the selection into a new class, which takes its place")},
        {.leastNodes = 1}, [](ClassTab& tab) {
            tab.canvas().showHint(tr("Type a name for the new class"));
            tab.canvas().editInPlace(tab.flowsheet()->selectedParts().front()->pos(), {}, [&tab](const QString& name) {
                tab.canvas().showHint({});
                if (tab.flowsheet() != nullptr && !tab.flowsheet()->selectedParts().empty()) {
                    makeModule(*tab.flowsheet(), toName(name));
                }
            });
        });
}

void EditCommands::offerTerminals() {
    terminals_->clear();
    FlowsheetScene& scene = *editors_.current()->flowsheet();
    PartItem* part = scene.selectedParts().front();
    for (std::size_t pin = 0; part->opens() && pin < part->pins().size(); ++pin) {
        if (part->hasPin(pin)) {
            terminals_->addAction(
                toQt(part->pins()[pin].name).replace('&', "&&"), &scene, [&scene, name = part->name(), pin] {
                    if (auto* same = dynamic_cast<PartItem*>(scene.findNode({name}));
                        same != nullptr && pin < same->pins().size()) {
                        scene.commit(bringOut(scene, {same, pin}, scene.border().facing(PinRef{same, pin}.anchor())));
                        scene.canvas()->ensureVisible(scene.border().area());
                    }
                });
        }
    }
}

void EditCommands::addArranging(QMenu& menu) {
    add(menu, {"rotate", tr("R&otate Clockwise"), QKeySequence("Ctrl+R"), tr("Turn a quarter clockwise")},
        {.leastNodes = 1}, [](ClassTab& tab) { rotateSelection(*tab.flowsheet(), 90); });
    add(menu,
        {"rotate back", tr("Rotate Anticloc&kwise"), QKeySequence("Ctrl+Shift+R"), tr("Turn a quarter anticlockwise")},
        {.leastNodes = 1}, [](ClassTab& tab) { rotateSelection(*tab.flowsheet(), -90); });
    add(menu, {"flip", tr("Flip &Horizontally"), QKeySequence("Ctrl+H"), tr("Mirror left to right")}, {.leastNodes = 1},
        [](ClassTab& tab) { flipSelection(*tab.flowsheet(), Qt::Horizontal); });
    add(menu, {"flip over", tr("Flip &Vertically"), QKeySequence("Ctrl+Shift+H"), tr("Mirror top to bottom")},
        {.leastNodes = 1}, [](ClassTab& tab) { flipSelection(*tab.flowsheet(), Qt::Vertical); });
    QMenu& arrange = *menu.addMenu(tr("Arran&ge"));
    const std::initializer_list<std::pair<Command, Qt::AlignmentFlag>> alignments{
        {{"align row", tr("Align in a &Row"), QKeySequence("Ctrl+Alt+R"),
          tr("Bring the centres level with the leftmost")},
         Qt::AlignVCenter},
        {{"align column", tr("Align in a &Column"), QKeySequence("Ctrl+Alt+C"),
          tr("Bring the centres under the topmost")},
         Qt::AlignHCenter},
        {{"align left", tr("Align &Left"), {}, tr("Line up the left edges")}, Qt::AlignLeft},
        {{"align right", tr("Align R&ight"), {}, tr("Line up the right edges")}, Qt::AlignRight},
        {{"align top", tr("Align &Top"), {}, tr("Line up the top edges")}, Qt::AlignTop},
        {{"align bottom", tr("Align &Bottom"), {}, tr("Line up the bottom edges")}, Qt::AlignBottom}};
    for (const auto& [command, edge] : alignments) {
        add(arrange, command, {.isFlowsheet = false, .leastNodes = 2},
            [edge = edge](ClassTab& tab) { alignSelection(*tab.diagram(), edge); });
    }
    arrange.addSeparator();
    add(arrange,
        {"distribute across", tr("Distribute &Horizontally"), QKeySequence("Ctrl+Alt+H"),
         tr("Space evenly from left to right")},
        {.isFlowsheet = false, .leastNodes = 3},
        [](ClassTab& tab) { distributeSelection(*tab.diagram(), Qt::Horizontal); });
    add(arrange,
        {"distribute down", tr("Distribute &Vertically"), QKeySequence("Ctrl+Alt+V"),
         tr("Space evenly from top to bottom")},
        {.isFlowsheet = false, .leastNodes = 3},
        [](ClassTab& tab) { distributeSelection(*tab.diagram(), Qt::Vertical); });
    arrange.addSeparator();
    add(arrange, {"reset size", tr("Reset &Size"), {}, tr("Give each part the size of its symbol again")},
        {.leastNodes = 1}, [](ClassTab& tab) { resetSizes(*tab.flowsheet()); });
    add(arrange,
        {"reroute", tr("R&eroute Links"), QKeySequence("Ctrl+Alt+E"), tr("Forget the corners that were fixed by hand")},
        {.leastItems = 1}, [](ClassTab& tab) { rerouteSelection(*tab.flowsheet()); });
    add(arrange,
        {"lay out", tr("Lay &Out Automatically"), QKeySequence("Ctrl+L"), tr("Place every part anew, by its links")},
        {.isFlowsheet = false}, [](ClassTab& tab) {
            tab.diagram()->layOutAgain();
            tab.canvas().fit();
        });
}

/// With only the commands that apply.
void EditCommands::popUp(const QPoint& onScreen) {
    auto* menu = new QMenu(context_->parentWidget());
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (QAction* action : context_->actions()) {
        if (action->isSeparator() || action->isEnabled()) {
            menu->addAction(action);
        }
    }
    menu->popup(onScreen);
}

void EditCommands::attach(ClassTab& tab) {
    CanvasView& canvas = tab.canvas();
    canvas.setContextMenuPolicy(Qt::CustomContextMenu);
    connect(&canvas, &QWidget::customContextMenuRequested, this,
            [this, &canvas](QPoint point) { popUp(canvas.viewport()->mapToGlobal(point)); });
    connect(&canvas, &CanvasView::typed, this, [this, &tab](const QString& text) {
        if (tab.flowsheet() != nullptr && tab.subject()->isEditable) {
            quickAdd(tab, text);
        }
    });
}

void EditCommands::quickAdd(ClassTab& tab, const QString& text) {
    const QPointF at = tab.canvas().insertionPoint();
    askForClass(tab, at, text, [at](FlowsheetScene& scene, const Location& type) { addPart(scene, type, at); });
}

void EditCommands::askForClass(ClassTab& tab, QPointF at, const QString& text, const UseOfClass& use) {
    auto* popup = new QuickAdd(session_, symbols_, catalogue_, tab.canvas());
    connect(popup, &QuickAdd::chosen, &tab, [&tab, use](const Location& type) {
        if (tab.flowsheet() != nullptr) {
            use(*tab.flowsheet(), type);
        }
    });
    popup->suggest(classesOn(*tab.flowsheet()));
    popup->open(tab.canvas().mapFromScene(at), text);
}

void EditCommands::update() {
    const ClassTab* tab = editors_.current();
    const model::DocumentId document = tab != nullptr ? tab->document() : model::DocumentId();
    const auto offer = [](QAction& action, const QString& verb, const std::optional<std::string>& label) {
        action.setText(label ? verb + ' ' + toQt(*label).replace('&', "&&") : verb);
        action.setEnabled(label.has_value());
    };
    offer(*undo_, tr("&Undo"), document ? session_.store().undoLabel(document) : std::nullopt);
    offer(*redo_, tr("&Redo"), document ? session_.store().redoLabel(document) : std::nullopt);
    const DiagramScene* diagram = tab != nullptr ? tab->diagram() : nullptr;
    const std::size_t nodes = diagram != nullptr ? diagram->selectedNodes().size() : 0;
    const std::size_t items = diagram != nullptr ? diagram->selectedItems().size() : 0;
    const FlowsheetScene* flowsheet = tab != nullptr ? tab->flowsheet() : nullptr;
    const std::size_t parts = flowsheet != nullptr ? flowsheet->selectedParts().size() : 0;
    for (const auto& [action, need] : needs_) {
        const std::size_t count = need.isFlowsheet ? parts : nodes;
        action->setEnabled(diagram != nullptr && (!need.isFlowsheet || flowsheet != nullptr) &&
                           (!need.isEditable || diagram->subject().isEditable) && count >= need.leastNodes &&
                           count <= need.mostNodes && items >= need.leastItems && items <= need.mostItems);
    }
}

} // namespace weir::gui
