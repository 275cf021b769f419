#include "gui/browser/library_pane.h"

#include "core/model/members.h"
#include "gui/browser/class_catalogue.h"
#include "gui/session/class_drag.h"
#include "gui/session/session.h"
#include "gui/style/hinted_tree.h"
#include "gui/style/roles.h"
#include "gui/symbol/symbol_cache.h"

#include <QDrag>
#include <QFileInfo>

namespace weir::gui {
namespace {

constexpr std::size_t mostMatches = 60;
constexpr int iconSize = 20;

/// Stands for a class, or with an empty root for a file.
struct ClassItem : QTreeWidgetItem {
    ClassItem(QTreeWidgetItem& parent, Location location, const QString& text)
        : QTreeWidgetItem(&parent, {text}), location(std::move(location)) {}

    Location location;
};

const Location& locationOf(const QTreeWidgetItem* item) {
    return static_cast<const ClassItem*>(item)->location;
}

class ClassTree : public HintedTree {
public:
    using HintedTree::HintedTree;

protected:
    void startDrag(Qt::DropActions /*actions*/) override {
        const QTreeWidgetItem* item = currentItem();
        if (item == nullptr || locationOf(item).root.empty()) {
            return;
        }
        auto* drag = new QDrag(this);
        drag->setMimeData(classDrag(locationOf(item)).release());
        QPixmap picture = item->icon(0).pixmap(QSize(56, 56) * devicePixelRatioF(), 1.0);
        picture.setDevicePixelRatio(devicePixelRatioF());
        drag->setPixmap(picture);
        drag->setHotSpot({28, 28});
        drag->exec(Qt::CopyAction);
    }
};

} // namespace

LibraryPane::LibraryPane(Session& session, SymbolCache& symbols, ClassCatalogue& catalogue)
    : session_(session), symbols_(symbols), catalogue_(catalogue), tree_(new ClassTree(tr("No class fits."))),
      search_(layOutSearchable(*this, tr("Find a class"), tree_)) {
    tree_->setHeaderHidden(true);
    tree_->setIconSize({iconSize, iconSize});
    tree_->setIndentation(14);
    tree_->setUniformRowHeights(false);
    tree_->setDragEnabled(true);
    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    for (const Name library : libraryNames(*session.store().lastGoodSnapshot())) {
        if (isShipped(library)) {
            opened_.insert(library.text());
        }
    }
    connect(tree_, &QTreeWidget::itemExpanded, this, [this](QTreeWidgetItem* item) {
        opened_.insert(dotted(locationOf(item).root));
        addMembers(*item);
    });
    connect(tree_, &QTreeWidget::itemCollapsed, this,
            [this](const QTreeWidgetItem* item) { opened_.erase(dotted(locationOf(item).root)); });
    connect(tree_, &QTreeWidget::itemClicked, this,
            [this](const QTreeWidgetItem* item) { emit picked(locationOf(item)); });
    connect(tree_, &QTreeWidget::itemActivated, this, [this](const QTreeWidgetItem* item) {
        if (item->childIndicatorPolicy() != QTreeWidgetItem::ShowIndicator && item->childCount() == 0) {
            emit openRequested(Location(locationOf(item)));
        }
    });
    connect(tree_, &QWidget::customContextMenuRequested, this, [this](QPoint point) {
        if (const QTreeWidgetItem* item = tree_->itemAt(point)) {
            emit menuRequested(Location(locationOf(item)), tree_->viewport()->mapToGlobal(point));
        }
    });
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
    });
    rebuild();
}

void LibraryPane::focusSearch() {
    search_->setFocus();
    search_->selectAll();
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
        }
    }
    return text;
}

void LibraryPane::rebuild() {
    outline_ = outline();
    tree_->clear();
    tree_->setRootIsDecorated(search_->text().trimmed().isEmpty());
    tree_->setTextElideMode(tree_->rootIsDecorated() ? Qt::ElideRight : Qt::ElideLeft);
    if (!tree_->rootIsDecorated()) {
        showMatches();
        return;
    }
    const model::Store& store = session_.store();
    const model::SnapshotPtr snapshot = store.lastGoodSnapshot();
    QTreeWidgetItem& top = *tree_->invisibleRootItem();
    for (const model::DocumentId document : session_.ownDocuments()) {
        auto* file = new ClassItem(top, {document}, QFileInfo(toQt(store.path(document))).fileName());
        file->setIcon(0, actionIcon("new"));
        file->setToolTip(0, toQt(store.path(document)).toHtmlEscaped());
        for (const model::ClassEntry* entry : snapshot->classesOf(*store.lastGoodDocument(document))) {
            reopen(*addClass(*file, {document, entry->path(), {}}));
        }
        file->setExpanded(true);
    }
    for (const Name library : libraryNames(*snapshot)) {
        auto* item = new ClassItem(top, {{}, {library}, {}}, toQt(library));
        item->setIcon(0, actionIcon("package"));
        item->setChildIndicatorPolicy(QTreeWidgetItem::ShowIndicator);
        reopen(*item);
    }
}

/// Under the names of their packages, which are what tells classes of one name apart.
void LibraryPane::showMatches() {
    QHash<QString, QTreeWidgetItem*> packages{{QString(), tree_->invisibleRootItem()}};
    for (const ClassCatalogue::Entry& match : catalogue_.search(search_->text(), false, mostMatches)) {
        Location outer = match.location;
        outer.root.pop_back();
        const QString name = toQt(dotted(outer.root));
        QTreeWidgetItem*& package = packages[name];
        if (package == nullptr) {
            package = new ClassItem(*tree_->invisibleRootItem(), outer, name);
            package->setForeground(0, Theme::of(QGuiApplication::palette()).muted);
            package->setToolTip(0, name.toHtmlEscaped());
        }
        addClass(*package, match.location)->setChildIndicatorPolicy(QTreeWidgetItem::DontShowIndicator);
    }
    const QSignalBlocker quiet(tree_);
    tree_->expandAll();
}

QTreeWidgetItem* LibraryPane::addClass(QTreeWidgetItem& parent, const Location& location) {
    auto* item = new ClassItem(parent, location, toQt(location.root.back()));
    const std::optional<Subject> subject = session_.find(location);
    if (!subject) {
        item->setIcon(0, actionIcon("error"));
        item->setToolTip(0, tr("Its file has errors"));
        return item;
    }
    const model::Class& definition = *subject->entry->definition;
    item->setIcon(0, symbols_.iconOf(subject->snapshot, *subject->entry));
    item->setToolTip(0, "<b>" + toQt(subject->entry->fullName()).toHtmlEscaped() + "</b><br>" +
                            summaryOf(definition.doc).toHtmlEscaped());
    if (definition.kind == model::ClassKind::Package && !subject->snapshot->memberNames(*subject->entry).empty()) {
        item->setChildIndicatorPolicy(QTreeWidgetItem::ShowIndicator);
    }
    return item;
}

void LibraryPane::addMembers(QTreeWidgetItem& item) {
    const std::optional<Subject> package = item.childCount() == 0 ? session_.find(locationOf(&item)) : std::nullopt;
    for (const Name member : package ? package->snapshot->memberNames(*package->entry) : std::vector<Name>()) {
        Location location = package->location;
        location.root.push_back(member);
        reopen(*addClass(item, location));
    }
    item.setChildIndicatorPolicy(QTreeWidgetItem::DontShowIndicatorWhenChildless);
}

void LibraryPane::reopen(QTreeWidgetItem& item) {
    if (opened_.contains(dotted(locationOf(&item).root))) {
        addMembers(item);
        item.setExpanded(true);
    }
}

} // namespace weir::gui
