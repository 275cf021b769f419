#include "gui/browser/library_pane.h"

#include "core/model/members.h"
#include "core/relations/class_graph.h"
#include "gui/browser/browser_tree.h"
#include "gui/browser/quick_source.h"
#include "gui/browser/tree_picture.h"
#include "gui/session/session.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QSplitter>

namespace weir::gui {
namespace {

constexpr std::size_t mostMatches = 60;

} // namespace

LibraryPane::LibraryPane(Session& session, SymbolCache& symbols, ClassCatalogue& catalogue)
    : session_(session), catalogue_(catalogue), tree_(new BrowserTree(session, symbols)),
      halves_(new QSplitter(Qt::Vertical)), search_(layOutSearchable(*this, tr("Find a class"), halves_)) {
    static_cast<QVBoxLayout*>(layout())->insertLayout(1, makeBar());
    halves_->addWidget(tree_);
    halves_->setChildrenCollapsible(false);
    connectTree();
    connect(search_, &QLineEdit::textChanged, this, &LibraryPane::rebuild);
    connect(search_, &QLineEdit::returnPressed, this, [this] {
        QTreeWidgetItem* first = tree_->topLevelItem(0);
        tree_->setCurrentItem(first != nullptr && first->childCount() > 0 ? first->child(0) : first);
        tree_->setFocus();
    });
    connect(&catalogue, &ClassCatalogue::grew, this, [this] {
        if (!search_->text().isEmpty()) {
            rebuild();
        }
    });
    connect(&session, &Session::changed, this, [this](const model::Change& change) {
        if (change.kind != model::ChangeKind::Layout && outline() != outline_) {
            rebuild();
        }
        showSource();
    });
    rebuild();
}

QLayout* LibraryPane::makeBar() {
    auto* bar = new QHBoxLayout;
    bar->setSpacing(2);
    const auto addOrder = [&](Order order, const QString& text, const QString& tip) {
        QToolButton* button = buttonAs("segment", text);
        button->setObjectName("by " + text.toLower());
        button->setToolTip(tip);
        button->setCheckable(true);
        button->setAutoExclusive(true);
        button->setChecked(order == order_);
        connect(button, &QToolButton::clicked, this, [this, order] { setOrder(order); });
        bar->addWidget(button);
        return button;
    };
    libraryButton_ = addOrder(Order::Library, tr("Library"), tr("List the classes by file and package"));
    inheritanceButton_ = addOrder(Order::Inheritance, tr("Inheritance"), tr("List each class under its superclasses"));
    menuButton_ = buttonAs("segment", "…");
    menuButton_->setToolTip(tr("Select, save, and show the source"));
    bar->addStretch();
    bar->addWidget(menuButton_);
    return bar;
}

void LibraryPane::connectTree() {
    connect(tree_, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
        current_ = item != nullptr ? BrowserTree::locationOf(*item) : Location();
        showSource();
    });
    connect(tree_, &QTreeWidget::itemClicked, this,
            [this](const QTreeWidgetItem* item) { emit picked(BrowserTree::locationOf(*item)); });
    connect(tree_, &QTreeWidget::itemActivated, this, [this](const QTreeWidgetItem* item) {
        const std::optional<Subject> subject = session_.find(BrowserTree::locationOf(*item));
        const bool hasRows = item->childIndicatorPolicy() == QTreeWidgetItem::ShowIndicator || item->childCount() > 0;
        if (!hasRows || (subject && subject->entry->definition->kind != model::ClassKind::Package)) {
            emit openRequested(Location(BrowserTree::locationOf(*item)));
        }
    });
    connect(tree_, &QWidget::customContextMenuRequested, this, [this](QPoint point) {
        if (const QTreeWidgetItem* item = tree_->itemAt(point);
            item != nullptr && BrowserTree::locationOf(*item) != Location()) {
            emit menuRequested(Location(BrowserTree::locationOf(*item)), tree_->viewport()->mapToGlobal(point));
        }
    });
}

void LibraryPane::focusSearch() {
    search_->setFocus();
    search_->selectAll();
}

void LibraryPane::setOrder(Order order) {
    (order == Order::Library ? libraryButton_ : inheritanceButton_)->setChecked(true);
    if (std::exchange(order_, order) != order || !search_->text().isEmpty()) {
        const QSignalBlocker quiet(search_);
        search_->clear();
        tree_->showInheritance(nullptr);
        rebuild();
    }
    emit orderChanged();
}

void LibraryPane::setSourceShown(bool isShown) {
    if (source_ == nullptr) {
        halves_->addWidget(source_ = new QuickSource);
        halves_->setSizes({6000, 4000});
    }
    source_->setVisible(isShown);
    showSource();
}

void LibraryPane::showSource() {
    if (source_ != nullptr && !source_->isHidden()) {
        const std::optional<Subject> subject = session_.find(current_);
        source_->display(subject ? subject->entry->definition : nullptr);
    }
}

void LibraryPane::setMenu(QMenu& menu) {
    connect(menuButton_, &QToolButton::clicked, &menu,
            [this, &menu] { menu.popup(menuButton_->mapToGlobal(menuButton_->rect().bottomLeft())); });
}

std::vector<Location> LibraryPane::selection() const {
    return tree_->selection();
}

void LibraryPane::select(const std::vector<const model::ClassEntry*>& classes) {
    search_->clear();
    if (order_ == Order::Library) {
        tree_->select(classes);
        return;
    }
    // The tree may be showing the graph of an earlier snapshot.
    catalogue_.withGraph(*this,
                         [this, classes, snapshot = session_.store().lastGoodSnapshot()](const ClassGraphPtr& graph) {
                             if (order_ == Order::Inheritance && search_->text().isEmpty()) {
                                 tree_->showInheritance(graph);
                                 tree_->select(graph->snapshot() == snapshot ? classes : relations::Classes());
                             }
                         });
}

void LibraryPane::reveal(const Location& location) {
    if (const std::optional<Subject> subject = session_.find(location)) {
        select({subject->entry});
        current_ = session_.locationOf(*subject->entry);
        showSource();
    }
}

void LibraryPane::savePicture(const QString& path) const {
    exportTreePicture(*tree_, path);
}

QString LibraryPane::outline() const {
    const model::Store& store = session_.store();
    const model::SnapshotPtr snapshot = store.lastGoodSnapshot();
    QString text;
    for (const model::DocumentId document : session_.ownDocuments()) {
        text += toQt(store.path(document)) + QString::number(document.value());
        for (const model::ClassEntry* entry : model::allClassesOf(*snapshot, *store.lastGoodDocument(document))) {
            const model::Class& definition = *entry->definition;
            text += '\n' + toQt(entry->fullName() + definition.icon) + summaryOf(definition.doc) +
                    QString::number(static_cast<int>(definition.kind)) + (definition.experiment ? "!" : "");
            for (const model::ClassEntry* superclass : model::superclassesOf(*snapshot, *entry)) {
                text += ' ' + toQt(superclass->fullName());
            }
        }
    }
    return text;
}

void LibraryPane::rebuild() {
    outline_ = outline();
    if (!search_->text().trimmed().isEmpty()) {
        tree_->showMatches(catalogue_.search(search_->text(), false, mostMatches));
    } else if (order_ == Order::Library) {
        tree_->showLibraries();
    } else {
        catalogue_.withGraph(*this, [this](const ClassGraphPtr& graph) {
            if (order_ == Order::Inheritance && search_->text().trimmed().isEmpty()) {
                tree_->showInheritance(graph);
            }
        });
    }
}

} // namespace weir::gui
