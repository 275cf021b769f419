#include "gui/browser/use_list.h"

#include "gui/style/wording.h"

#include <QFileInfo>
#include <QHeaderView>

namespace weir::gui {
namespace {

QString wordsFor(const relations::Use& use) {
    const QString used = toQt(use.used->definition->name);
    switch (use.kind) {
    case relations::UseKind::Superclass: return QObject::tr("inherits from %1").arg(used);
    case relations::UseKind::Part: return QObject::tr("has the part %1 : %2").arg(toQt(use.part), used);
    case relations::UseKind::Import: return QObject::tr("imports %1").arg(used);
    default: return QObject::tr("names %1").arg(used);
    }
}

struct UseItem : QTreeWidgetItem {
    explicit UseItem(const relations::Use& use) : place(use.range) {
        setText(0, toQt(use.user->fullName()));
        setText(1, wordsFor(use));
        setText(2, QFileInfo(toQt(place.path)).fileName() + ':' + QString::number(place.line));
    }

    QVariant data(int column, int role) const override {
        return role == Qt::ToolTipRole ? "<code>" + toQt(place.lineText).trimmed().left(200).toHtmlEscaped() + "</code>"
                                       : QTreeWidgetItem::data(column, role);
    }

    Place place;
};

} // namespace

UseList::UseList(const QString& hint) : HintedTree(hint) {
    setHeaderLabels({tr("Class"), tr("Use"), tr("Line")});
    setRootIsDecorated(false);
    setTextElideMode(Qt::ElideMiddle);
    header()->setSectionResizeMode(QHeaderView::Stretch);
}

void UseList::display(std::span<const relations::Use> uses) {
    clear();
    QList<QTreeWidgetItem*> items;
    for (const relations::Use& use : uses) {
        items << new UseItem(use);
    }
    addTopLevelItems(items);
}

const Place& UseList::placeOf(const QTreeWidgetItem& item) {
    return static_cast<const UseItem&>(item).place;
}

} // namespace weir::gui
