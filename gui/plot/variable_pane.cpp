#include "gui/plot/variable_pane.h"

#include "gui/plot/curve_choice.h"
#include "gui/run/run_control.h"
#include "gui/style/hinted_tree.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QHeaderView>
#include <QScrollBar>

#include <unordered_set>

namespace weir::gui {
namespace {

constexpr int columnRole = Qt::UserRole;
constexpr int prefixRole = Qt::UserRole + 1;
/// More rows than anyone scrolls through. The search finds the rest.
constexpr qsizetype mostRows = 2000;

} // namespace

VariablePane::VariablePane(const RunControl& run, CurveChoice& choice)
    : run_(run), choice_(choice), tree_(new HintedTree(tr("The variables of a run are listed here."))),
      search_(layOutSearchable(*this, tr("Find a variable"), tree_)) {
    tree_->setColumnCount(2);
    tree_->setHeaderHidden(true);
    tree_->setIndentation(14);
    tree_->header()->setStretchLastSection(false);
    tree_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    tree_->header()->resizeSection(1, 122);
    connect(&run, &RunControl::began, this, &VariablePane::rebuild);
    connect(&run, &RunControl::cursorMoved, this, &VariablePane::showValues);
    connect(search_, &QLineEdit::textChanged, this, &VariablePane::rebuild);
    connect(tree_->verticalScrollBar(), &QScrollBar::valueChanged, this, &VariablePane::showValues);
    connect(tree_->verticalScrollBar(), &QScrollBar::rangeChanged, this, &VariablePane::showValues,
            Qt::QueuedConnection);
    connect(tree_, &QTreeWidget::itemExpanded, this, [this](QTreeWidgetItem* item) {
        if (item->childCount() == 0) {
            addChildren(*item, item->data(0, prefixRole).toString().toStdString());
        }
        showValues();
    });
    connect(tree_, &QTreeWidget::itemChanged, this, [this](const QTreeWidgetItem* item, int section) {
        if (const QVariant column = item->data(0, columnRole); section == 0 && column.isValid()) {
            choice_.setPlotted(column.toULongLong(), item->checkState(0) == Qt::Checked);
        }
    });
}

void VariablePane::rebuild() {
    tree_->clear();
    const std::vector<study::Column>& columns = run_.recording().plan().columns;
    const QString wanted = search_->text().trimmed();
    if (!columns.empty()) {
        tree_->setHint(tr("No variable has that in its name."));
    }
    if (wanted.isEmpty()) {
        addChildren(*tree_->invisibleRootItem(), {});
    }
    for (std::size_t column = 0; !wanted.isEmpty() && column < columns.size() && tree_->topLevelItemCount() < mostRows;
         ++column) {
        if (const QString name = toQt(columns[column].name); name.contains(wanted, Qt::CaseInsensitive)) {
            tree_->addTopLevelItem(itemFor(column, name));
        }
    }
    showValues();
}

void VariablePane::addChildren(QTreeWidgetItem& parent, const std::string& prefix) {
    const std::vector<study::Column>& columns = run_.recording().plan().columns;
    std::unordered_set<std::string_view> parts;
    QList<QTreeWidgetItem*> variables;
    QList<QTreeWidgetItem*> folders;
    QList<QTreeWidgetItem*> parameters;
    for (std::size_t column = 0;
         column < columns.size() && variables.size() + folders.size() + parameters.size() < mostRows; ++column) {
        if (!columns[column].name.starts_with(prefix)) {
            continue;
        }
        const std::string_view rest = std::string_view(columns[column].name).substr(prefix.size());
        const std::string_view part = rest.substr(0, rest.find('.'));
        if (part == rest) {
            (columns[column].isParameter ? parameters : variables) << itemFor(column, toQt(rest));
        } else if (parts.insert(part).second) {
            auto* folder = folders.emplace_back(new QTreeWidgetItem({toQt(part)}));
            folder->setData(0, prefixRole, toQt(prefix) + toQt(part) + '.');
            folder->setChildIndicatorPolicy(QTreeWidgetItem::ShowIndicator);
        }
    }
    parent.addChildren(variables + folders + parameters);
    for (QTreeWidgetItem* folder : folders) {
        const std::string inner = folder->data(0, prefixRole).toString().toStdString();
        folder->setExpanded(std::any_of(choice_.names().begin(), choice_.names().end(),
                                        [&](const std::string& name) { return name.starts_with(inner); }));
    }
    if (parent.childCount() >= mostRows) {
        parent.addChild(new QTreeWidgetItem({tr("Search to find more")}));
    }
}

QTreeWidgetItem* VariablePane::itemFor(std::size_t column, const QString& text) const {
    const study::Column& about = run_.recording().plan().columns[column];
    const bool isPlotted =
        std::find(choice_.columns().begin(), choice_.columns().end(), column) != choice_.columns().end();
    auto* item = new QTreeWidgetItem({text});
    item->setData(0, columnRole, static_cast<qulonglong>(column));
    item->setCheckState(0, isPlotted ? Qt::Checked : Qt::Unchecked);
    item->setToolTip(0, "<b>" + toQt(about.name).toHtmlEscaped() + "</b><br>" + toQt(about.doc).toHtmlEscaped());
    item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
    QFont font = tree_->font();
    font.setItalic(about.isParameter);
    item->setFont(0, font);
    return item;
}

void VariablePane::showValues() {
    const std::optional<std::size_t> row = run_.cursor();
    for (QTreeWidgetItem* item = tree_->itemAt(1, 1);
         item != nullptr && tree_->visualItemRect(item).top() < tree_->height(); item = tree_->itemBelow(item)) {
        const QVariant column = item->data(0, columnRole);
        if (!column.isValid() || !row) {
            item->setText(1, {});
            continue;
        }
        const study::Column& about = run_.recording().plan().columns[column.toULongLong()];
        const double value = run_.recording().value(column.toULongLong(), *row);
        item->setText(1, about.type == flat::Type::Boolean
                             ? (value != 0 ? "true" : "false")
                             : (numberText(value, 4) + ' ' + unitText(about.unit)).trimmed());
    }
}

} // namespace weir::gui
