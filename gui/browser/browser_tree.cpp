#include "gui/browser/browser_tree.h"

#include "core/model/members.h"
#include "core/relations/class_graph.h"
#include "gui/browser/class_wording.h"
#include "gui/session/class_drag.h"
#include "gui/session/session.h"
#include "gui/style/icons.h"
#include "gui/symbol/symbol_cache.h"

#include <QDrag>
#include <QFileInfo>
#include <QScrollBar>

namespace weir::gui {
namespace {

constexpr int iconSide = 20;

std::string keyOf(const Location& location) {
    return std::to_string(location.document.value()) + ' ' + dotted(location.root);
}

/// ProMoT's basic classes, and the further kinds that Modelica has.
std::vector<std::pair<model::ClassKind, QString>> headings() {
    using enum model::ClassKind;
    return {{Module, QObject::tr("Modules")},     {Chart, QObject::tr("Charts")},
            {Terminal, QObject::tr("Terminals")}, {Type, QObject::tr("Variable types")},
            {Equation, QObject::tr("Equations")}, {Function, QObject::tr("Functions")},
            {Package, QObject::tr("Packages")}};
}

/// Those of the user's files first, and then each library's where the library stands in the other order.
relations::Classes inLibraryOrder(const relations::ClassGraph& graph) {
    const std::vector<Name> libraries = libraryNames(*graph.snapshot());
    relations::Classes roots = graph.roots();
    std::ranges::stable_sort(roots, {}, [&](const model::ClassEntry* root) {
        const auto place = std::ranges::find(libraries, relations::topOf(root)->definition->name);
        return place == libraries.end() ? -1 : place - libraries.begin();
    });
    return roots;
}

} // namespace

class BrowserTree::Row : public QTreeWidgetItem {
public:
    Row(BrowserTree& tree, QTreeWidgetItem& parent, Location location, const QString& text)
        : QTreeWidgetItem(&parent, {text}), location(std::move(location)), tree_(tree) {}

    QVariant data(int column, int role) const override {
        const QVariant given = QTreeWidgetItem::data(column, role);
        if (given.isValid() || location.root.empty() || (role != Qt::DecorationRole && role != Qt::ToolTipRole)) {
            return given;
        }
        if (role == Qt::DecorationRole && !icon_.isNull()) {
            return icon_;
        }
        const std::optional<Subject> subject = tree_.session_.find(location);
        if (role == Qt::ToolTipRole) {
            return subject ? tipFor(*subject->entry) : tr("Its file has errors");
        }
        return icon_ = subject ? tree_.symbols_.iconOf(subject->snapshot, *subject->entry) : actionIcon("error");
    }

    QString key() const {
        const QString own = location.root.empty() ? text(0) : toQt(dotted(location.root));
        return parent() != nullptr ? static_cast<const Row*>(parent())->key() + '\n' + own : own;
    }

    const Location location;
    const model::ClassEntry* entry = nullptr; ///< Only by inheritance.

private:
    BrowserTree& tree_;
    mutable QIcon icon_;
};

BrowserTree::BrowserTree(Session& session, SymbolCache& symbols)
    : HintedTree({}), session_(session), symbols_(symbols) {
    setHeaderHidden(true);
    setIconSize({iconSide, iconSide});
    setIndentation(14);
    setDragEnabled(true);
    setSelectionMode(ExtendedSelection);
    setContextMenuPolicy(Qt::CustomContextMenu);
    opened_.insert(headings().front().second);
    for (const Name library : libraryNames(*session.store().lastGoodSnapshot())) {
        if (isShipped(library)) {
            opened_.insert(toQt(library));
        }
    }
    connect(this, &QTreeWidget::itemExpanded, this, [this](QTreeWidgetItem* item) {
        opened_.insert(static_cast<Row*>(item)->key());
        addMembers(*static_cast<Row*>(item));
    });
    connect(this, &QTreeWidget::itemCollapsed, this,
            [this](const QTreeWidgetItem* item) { opened_.erase(static_cast<const Row*>(item)->key()); });
}

const Location& BrowserTree::locationOf(const QTreeWidgetItem& item) {
    return static_cast<const Row&>(item).location;
}

void BrowserTree::rebuild(const std::function<void()>& addRows) {
    const std::vector<Location> selected = selection();
    const int scrolled = verticalScrollBar()->value();
    const QSignalBlocker quiet(this);
    clear();
    // While a layout is pending, opening a row only takes note of it.
    scheduleDelayedItemsLayout();
    setRootIsDecorated(true);
    setUniformRowHeights(true);
    setTextElideMode(Qt::ElideRight);
    addRows();
    selectRows(selected);
    executeDelayedItemsLayout();
    verticalScrollBar()->setValue(scrolled);
}

void BrowserTree::showLibraries() {
    rebuild([this] {
        graph_ = nullptr;
        const model::Store& store = session_.store();
        const model::SnapshotPtr snapshot = store.lastGoodSnapshot();
        for (const model::DocumentId document : session_.ownDocuments()) {
            Row& file = addRow(*invisibleRootItem(), {document}, QFileInfo(toQt(store.path(document))).fileName());
            file.setIcon(0, actionIcon("new"));
            file.setToolTip(0, toQt(store.path(document)).toHtmlEscaped());
            for (const model::ClassEntry* entry : snapshot->classesOf(*store.lastGoodDocument(document))) {
                reopen(addClass(file, {document, entry->path(), {}}));
            }
            file.setExpanded(true);
        }
        for (const Name library : libraryNames(*snapshot)) {
            Row& row = addRow(*invisibleRootItem(), {{}, {library}, {}}, toQt(library));
            row.setIcon(0, actionIcon("package"));
            row.setChildIndicatorPolicy(QTreeWidgetItem::ShowIndicator);
            reopen(row);
        }
    });
}

void BrowserTree::showInheritance(const ClassGraphPtr& graph) {
    setHint(tr("Reading the libraries…"));
    rebuild([&] {
        graph_ = graph;
        const relations::Classes roots = graph ? inLibraryOrder(*graph) : relations::Classes();
        for (const auto& [kind, title] : graph ? headings() : decltype(headings())()) {
            Row& heading = addRow(*invisibleRootItem(), {}, title);
            heading.setIcon(0, actionIcon("package"));
            heading.setFlags(Qt::ItemIsEnabled);
            const QString word = kindText(kind);
            for (const model::ClassEntry* root : roots) {
                if (kindText(root->definition->kind) == word) {
                    addSubclass(heading, *root);
                }
            }
            heading.setHidden(heading.childCount() == 0);
            reopen(heading);
        }
    });
}

/// Under the names of their packages, which are what tells classes of one name apart.
void BrowserTree::showMatches(const std::vector<ClassCatalogue::Entry>& matches) {
    setHint(tr("No class fits."));
    rebuild([&] {
        graph_ = nullptr;
        setRootIsDecorated(false);
        setUniformRowHeights(false);
        setTextElideMode(Qt::ElideLeft);
        QHash<QString, QTreeWidgetItem*> packages{{QString(), invisibleRootItem()}};
        for (const ClassCatalogue::Entry& match : matches) {
            Location outer = match.location;
            outer.root.pop_back();
            const QString name = toQt(dotted(outer.root));
            QTreeWidgetItem*& package = packages[name];
            if (package == nullptr) {
                package = &addRow(*invisibleRootItem(), outer, name);
                package->setForeground(0, Theme::of(QGuiApplication::palette()).muted);
                package->setIcon(0, QIcon());
                package->setExpanded(true);
            }
            addRow(*package, match.location, match.name);
        }
    });
    scrollToTop();
}

BrowserTree::Row& BrowserTree::addRow(QTreeWidgetItem& parent, Location location, const QString& text) {
    return *new Row(*this, parent, std::move(location), text);
}

BrowserTree::Row& BrowserTree::addClass(QTreeWidgetItem& parent, const Location& location) {
    const std::optional<Subject> subject = session_.find(location);
    Row& row = addRow(parent, subject ? session_.locationOf(*subject->entry) : location, toQt(location.root.back()));
    if (subject && !subject->snapshot->memberNames(*subject->entry).empty()) {
        row.setChildIndicatorPolicy(QTreeWidgetItem::ShowIndicator);
    }
    return row;
}

void BrowserTree::addSubclass(QTreeWidgetItem& parent, const model::ClassEntry& entry) {
    Row& row = addRow(parent, session_.locationOf(entry), toQt(entry.definition->name));
    row.entry = &entry;
    if (!graph_->subclassesOf(entry).empty()) {
        row.setChildIndicatorPolicy(QTreeWidgetItem::ShowIndicator);
        reopen(row);
    }
}

void BrowserTree::addMembers(Row& row) {
    if (row.childIndicatorPolicy() != QTreeWidgetItem::ShowIndicator || row.childCount() > 0) {
        return;
    }
    if (row.entry != nullptr) {
        for (const model::ClassEntry* subclass : graph_->subclassesOf(*row.entry)) {
            addSubclass(row, *subclass);
        }
    } else if (const std::optional<Subject> package = session_.find(row.location)) {
        for (const Name member : package->snapshot->memberNames(*package->entry)) {
            Location location = package->location;
            location.root.push_back(member);
            reopen(addClass(row, location));
        }
    }
    row.setChildIndicatorPolicy(QTreeWidgetItem::DontShowIndicatorWhenChildless);
}

void BrowserTree::reopen(Row& row) {
    if (opened_.contains(row.key())) {
        addMembers(row);
        row.setExpanded(true);
    }
}

std::vector<Location> BrowserTree::selection() const {
    const QList<QTreeWidgetItem*> items = selectedItems();
    const std::unordered_set<const QTreeWidgetItem*> selected(items.begin(), items.end());
    std::vector<Location> locations;
    std::unordered_set<std::string> met;
    for (QTreeWidgetItemIterator item(const_cast<BrowserTree*>(this)); !items.empty() && *item != nullptr; ++item) {
        if (const Location& location = locationOf(**item);
            selected.contains(*item) && !location.root.empty() && met.insert(keyOf(location)).second) {
            locations.push_back(location);
        }
    }
    return locations;
}

void BrowserTree::select(const std::vector<const model::ClassEntry*>& classes) {
    std::vector<Location> locations;
    locations.reserve(classes.size());
    for (const model::ClassEntry* entry : classes) {
        locations.push_back(session_.locationOf(*entry));
    }
    openAround(classes);
    if (QTreeWidgetItem* first = selectRows(locations)) {
        setCurrentItem(first, 0, QItemSelectionModel::NoUpdate);
        scrollToItem(first);
    }
}

/// By inheritance each class is opened only where it first stands, or a lattice of classes would have no end of rows.
void BrowserTree::openAround(const std::vector<const model::ClassEntry*>& classes) {
    std::unordered_set<std::string> around;
    for (const model::ClassEntry* entry : graph_ ? graph_->withSuperclasses(classes) : classes) {
        for (const model::ClassEntry* superclass : graph_ ? graph_->superclassesOf(*entry) : relations::Classes()) {
            around.insert(superclass->fullName());
        }
        for (const model::ClassEntry* holder = entry->parent; holder != nullptr && !graph_; holder = holder->parent) {
            around.insert(holder->fullName());
        }
        if (graph_ && graph_->superclassesOf(*entry).empty()) {
            around.insert(kindText(entry->definition->kind).toStdString() + '\n');
        }
    }
    scheduleDelayedItemsLayout();
    const QSignalBlocker quiet(this);
    for (std::vector<QTreeWidgetItem*> waiting{invisibleRootItem()}; !waiting.empty();) {
        QTreeWidgetItem& parent = *waiting.back();
        waiting.pop_back();
        for (int index = 0; index < parent.childCount(); ++index) {
            Row& row = *static_cast<Row*>(parent.child(index));
            const std::string name = row.location == Location() ? kindText(headings()[index].first).toStdString() + '\n'
                                                                : dotted(row.location.root);
            if (name.empty() || (graph_ ? around.erase(name) > 0 : around.contains(name))) {
                opened_.insert(row.key());
                reopen(row);
                waiting.push_back(&row);
            }
        }
    }
}

QTreeWidgetItem* BrowserTree::selectRows(const std::vector<Location>& locations) {
    std::unordered_set<std::string> wanted;
    for (const Location& location : locations) {
        wanted.insert(keyOf(location));
    }
    // Neighbours are joined, because Qt goes through all ranges of a selection for each row that it draws.
    QItemSelection ranges;
    QTreeWidgetItem* first = nullptr;
    for (QTreeWidgetItemIterator item(this); !wanted.empty() && *item != nullptr; ++item) {
        if (wanted.contains(keyOf(locationOf(**item)))) {
            const QModelIndex index = indexFromItem(*item);
            if (!ranges.empty() && ranges.back().bottomRight() == index.siblingAtRow(index.row() - 1)) {
                ranges.back() = {ranges.back().topLeft(), index};
            } else {
                ranges.emplace_back(index);
            }
            first = first != nullptr ? first : *item;
        }
    }
    selectionModel()->select(ranges, QItemSelectionModel::ClearAndSelect);
    return first;
}

void BrowserTree::startDrag(Qt::DropActions /*actions*/) {
    const QTreeWidgetItem* item = currentItem();
    if (item == nullptr || locationOf(*item).root.empty()) {
        return;
    }
    auto* drag = new QDrag(this);
    drag->setMimeData(classDrag(locationOf(*item)).release());
    QPixmap picture = item->icon(0).pixmap(QSize(56, 56) * devicePixelRatioF(), 1.0);
    picture.setDevicePixelRatio(devicePixelRatioF());
    drag->setPixmap(picture);
    drag->setHotSpot({28, 28});
    drag->exec(Qt::CopyAction);
}

} // namespace weir::gui
