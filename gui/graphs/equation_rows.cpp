#include "gui/graphs/equation_rows.h"

#include "gui/style/theme.h"
#include "gui/style/wording.h"

#include <QApplication>
#include <QFileInfo>

namespace weir::gui {

void EquationRows::display(const study::EquationTable* table, const QString& wanted) {
    beginResetModel();
    table_ = table;
    rows_.clear();
    const std::string part = wanted.toStdString();
    for (std::size_t row = 0; table != nullptr && row < table->rows.size(); ++row) {
        if (table->rows[row].text.find(part) != std::string::npos ||
            (table->rows[row].component + '.').find(part) != std::string::npos) {
            rows_.push_back(row);
        }
    }
    endResetModel();
}

QModelIndex EquationRows::indexOf(std::size_t row) const {
    const auto found = std::ranges::lower_bound(rows_, row);
    return found != rows_.end() && *found == row ? index(static_cast<int>(found - rows_.begin()), Equation)
                                                 : QModelIndex();
}

int EquationRows::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(rows_.size());
}

int EquationRows::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : ColumnCount;
}

const study::EquationLoop* EquationRows::loopOf(const study::EquationRow& row) const {
    const auto later = std::ranges::upper_bound(table_->loops, row.firstLine, {}, &study::EquationLoop::firstLine);
    const auto loop = std::find_if(std::make_reverse_iterator(later), table_->loops.rend(),
                                   [&](const auto& each) { return row.firstLine < each.firstLine + each.lineCount; });
    return loop != table_->loops.rend() ? &*loop : nullptr;
}

QString EquationRows::textOf(const QModelIndex& index) const {
    const study::EquationRow& row = table_->rows[rowOf(index)];
    switch (index.column()) {
    case Number: return QString::number(rowOf(index) + 1);
    case Equation: return toQt(row.text);
    case Component: return toQt(row.component);
    default:
        return row.range.file == nullptr ? QString()
                                         : QFileInfo(toQt(row.range.file->path())).fileName() + ':' +
                                               QString::number(row.range.file->position(row.range.begin).line);
    }
}

QVariant EquationRows::data(const QModelIndex& index, int role) const {
    const Theme& theme = Theme::of(QApplication::palette());
    const study::EquationRow& row = table_->rows[rowOf(index)];
    const int column = index.column();
    switch (role) {
    case Qt::DisplayRole: return textOf(index);
    case Qt::ForegroundRole: return column == Number ? theme.muted : column == Equation ? theme.ink : theme.accent;
    case Qt::BackgroundRole: return loopOf(row) != nullptr ? theme.tint(theme.warning, 0.12) : QVariant();
    case Qt::FontRole: return column == Equation ? codeFont() : QVariant();
    case Qt::TextAlignmentRole: return (Qt::AlignVCenter | (column == Number ? Qt::AlignRight : Qt::AlignLeft)).toInt();
    case Qt::ToolTipRole: {
        const study::EquationLoop* loop = loopOf(row);
        const QString note = column == Component ? QObject::tr("Click to show it on the diagram")
                             : column == Line    ? QObject::tr("Click to show the line")
                             : loop == nullptr   ? QString()
                             : row.isResidual    ? QObject::tr("A residual of a %1").arg(toQt(loop->description))
                                                 : QObject::tr("Within a %1").arg(toQt(loop->description));
        return "<div>" + textOf(index).toHtmlEscaped() + "</div><i>" + note + "</i>";
    }
    default: return {};
    }
}

QVariant EquationRows::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || role != Qt::DisplayRole) {
        return {};
    }
    return QStringList{{}, QObject::tr("Equation"), QObject::tr("Component"), QObject::tr("Line")}[section];
}

} // namespace weir::gui
