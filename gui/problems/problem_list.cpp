#include "gui/problems/problem_list.h"

#include "gui/style/icons.h"
#include "gui/style/wording.h"

#include <QFileInfo>
#include <QHeaderView>
#include <QStyledItemDelegate>

namespace weir::gui {
namespace {

enum Section { Message, Component, Where };

/// A message is wrapped to its column, and never cut short.
class WrappingDelegate : public QStyledItemDelegate {
public:
    explicit WrappingDelegate(QTreeView& tree) : QStyledItemDelegate(&tree), tree_(tree) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        constexpr int iconAndMargins = 44;
        const QRect room(0, 0, std::max(tree_.columnWidth(Message) - iconAndMargins, 80), 0);
        const QRect text = option.fontMetrics.boundingRect(room, Qt::TextWordWrap, index.data().toString());
        return {room.width(), text.height() + 7};
    }

private:
    QTreeView& tree_;
};

QString placeText(const Place& place) {
    const QString file = QFileInfo(toQt(place.path)).fileName();
    return place.line > 0 ? QString("%1:%2:%3").arg(file).arg(place.line).arg(place.column) : file;
}

QString componentText(const std::vector<std::string>& components) {
    constexpr qsizetype mostNames = 3;
    QStringList names;
    std::transform(components.begin(), components.end(), std::back_inserter(names), qOverload<std::string_view>(toQt));
    names.removeDuplicates();
    return names.mid(0, mostNames).join(", ") + (names.size() > mostNames ? ", …" : "");
}

} // namespace

ProblemList::ProblemList() : HintedTree(tr("No problems found.")) {
    setHeaderLabels({tr("Problem"), tr("Component"), tr("Place")});
    setRootIsDecorated(false);
    setItemsExpandable(false);
    setUniformRowHeights(false);
    setWordWrap(true);
    setIndentation(20);
    setVerticalScrollMode(ScrollPerPixel);
    setItemDelegateForColumn(Message, new WrappingDelegate(*this));
    connect(header(), &QHeaderView::sectionResized, this, [this] { scheduleDelayedItemsLayout(); });
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    header()->setSectionResizeMode(Message, QHeaderView::Stretch);
    header()->hide();
    const auto choose = [this](QTreeWidgetItem* item, int section) {
        QTreeWidgetItem* top = item->parent() != nullptr ? item->parent() : item;
        Diagnostic problem = all_[indexOfTopLevelItem(top)];
        if (top != item && problem.notes[top->indexOfChild(item)].place.line > 0) {
            problem.place = problem.notes[top->indexOfChild(item)].place;
            problem.components.clear();
        }
        emit chosen(problem, section == Component);
    };
    connect(this, &QTreeWidget::itemClicked, this, choose);
    connect(this, &QTreeWidget::itemActivated, this, choose);
}

void ProblemList::report(Origin origin, const Location& model, std::vector<Diagnostic> diagnostics) {
    if (origin != Origin::File && !diagnostics.empty()) {
        keepTo(model);
    }
    if (std::vector<Diagnostic>& own = byOrigin_[static_cast<std::size_t>(origin)];
        !own.empty() || !diagnostics.empty()) {
        own = std::move(diagnostics);
        refill();
    }
}

void ProblemList::keepTo(const Location& model) {
    if (std::exchange(model_, model.top()) != model.top()) {
        report(Origin::Check, model, {});
        report(Origin::Run, model, {});
    }
}

void ProblemList::refill() {
    Diagnostics distinct;
    for (const std::vector<Diagnostic>& diagnostics : byOrigin_) {
        distinct.add(diagnostics);
    }
    all_ = distinct.all();
    std::stable_partition(all_.begin(), all_.end(), std::mem_fn(&Diagnostic::isError));
    clear();
    for (const Diagnostic& problem : all_) {
        auto* item = new QTreeWidgetItem(
            this, {sentence(problem.message), componentText(problem.components), placeText(problem.place)});
        item->setIcon(Message, actionIcon(problem.isError() ? "error" : "warning"));
        item->setToolTip(Message, "<pre>" + toQt(weir::render(problem)).trimmed().toHtmlEscaped() + "</pre>");
        item->setToolTip(Component, tr("Show it on the diagram"));
        for (const Note& note : problem.notes) {
            item->addChild(new QTreeWidgetItem({sentence(note.message), {}, placeText(note.place)}));
        }
    }
    expandAll();
    header()->setVisible(!all_.empty());
    emit changed();
}

} // namespace weir::gui
