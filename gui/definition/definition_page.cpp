#include "gui/definition/definition_page.h"

#include "gui/definition/class_sheets.h"
#include "gui/flowsheet/hierarchy_edits.h"
#include "gui/session/class_drag.h"
#include "gui/session/session.h"
#include "gui/style/roles.h"

#include <QApplication>
#include <QDropEvent>
#include <QScrollArea>
#include <QTimer>

namespace weir::gui {

DefinitionPage::DefinitionPage(Session& session) : session_(session), column_(new QVBoxLayout) {
    constexpr int widest = 900;
    auto* sheets = new QWidget;
    sheets->setMaximumWidth(widest);
    auto* within = new QVBoxLayout(sheets);
    within->setContentsMargins(18, 4, 8, 18);
    within->addLayout(column_);
    within->addStretch();
    column_->setSpacing(2);
    auto* paper = withRole(new QWidget, "paper");
    auto* row = new QHBoxLayout(paper);
    row->setContentsMargins({});
    row->addWidget(sheets, 1);
    row->addStretch();
    auto* scroller = new QScrollArea;
    scroller->setWidgetResizable(true);
    scroller->setWidget(paper);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(scroller);
    setFocusProxy(scroller);
    setAcceptDrops(true);
    // Queued, since a row that has just been added has no place yet.
    const auto follow = [paper, scroller] {
        if (QWidget* focused = QApplication::focusWidget(); paper->isAncestorOf(focused)) {
            scroller->ensureWidgetVisible(focused, 0, 30);
        }
    };
    connect(qApp, &QApplication::focusChanged, this, [this, follow] { QTimer::singleShot(50, this, follow); });
}

bool DefinitionPage::suits(const Subject& subject) {
    const model::ClassKind kind = subject.entry->definition->kind;
    return subject.isEditable && subject.chart == nullptr &&
           (kind == model::ClassKind::Module || kind == model::ClassKind::Block || kind == model::ClassKind::Class ||
            isTerminal(*subject.entry->definition));
}

void DefinitionPage::display(const Subject& subject) {
    subject_ = subject;
    std::vector<SheetContents> contents = sheetsOf(session_, subject);
    if (contents.size() != sheets_.size()) {
        clearLayout(*column_);
        sheets_.clear();
        for (const SheetContents& each : contents) {
            column_->addWidget(sheets_.emplace_back(new Sheet(each, [this](const Edits& edits) { apply(edits); })));
        }
    }
    QWidget* before = nullptr;
    for (std::size_t index = 0; index < sheets_.size(); ++index) {
        sheets_[index]->display(std::move(contents[index].rows));
        for (QWidget* editor : sheets_[index]->editors()) {
            if (before != nullptr) {
                setTabOrder(before, editor);
            }
            before = editor;
        }
    }
}

void DefinitionPage::apply(const Edits& edits) {
    model::Store& store = session_.store();
    store.apply(store.idOf(*subject_.entry->document), edits, model::labelOf(edits.front()));
}

void DefinitionPage::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(draggedClass(*event->mimeData()).has_value());
}

void DefinitionPage::dropEvent(QDropEvent* event) {
    const std::optional<Location> dropped = draggedClass(*event->mimeData());
    if (const std::optional<Subject> superclass = dropped ? session_.find(*dropped) : std::nullopt) {
        event->acceptProposedAction();
        session_.attempt([&] { apply(inheritance(session_, subject_, *superclass->entry)); });
    }
}

} // namespace weir::gui
