#include "gui/shell/edit_commands.h"

#include "gui/browser/quick_add.h"
#include "gui/canvas/alignment.h"
#include "gui/canvas/canvas_view.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/hierarchy_edits.h"
#include "gui/session/session.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/editor_area.h"
#include "gui/style/wording.h"

namespace weir::gui {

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
    add(menu, {"rename", tr("Re&name"), Qt::Key_F2, tr("Rename the part, and its uses")},
        {.isFlowsheet = false, .leastNodes = 1, .mostNodes = 1},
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

void EditCommands::attach(ClassTab& tab) {
    CanvasView& canvas = tab.canvas();
    canvas.setContextMenuPolicy(Qt::CustomContextMenu);
    connect(&canvas, &QWidget::customContextMenuRequested, this,
            [this, &canvas](QPoint point) { context_->popup(canvas.viewport()->mapToGlobal(point)); });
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
    for (const auto& [action, need] : needs_) {
        action->setEnabled(diagram != nullptr && (!need.isFlowsheet || tab->flowsheet() != nullptr) &&
                           (!need.isEditable || diagram->subject().isEditable) && nodes >= need.leastNodes &&
                           nodes <= need.mostNodes && items >= need.leastItems);
    }
}

} // namespace weir::gui
