// The rows of an equation table as Qt's views want them. It makes nothing for a row until that is seen.
#pragma once

#include "core/study/equation_listing.h"

#include <QAbstractTableModel>

namespace weir::gui {

class EquationRows : public QAbstractTableModel {
public:
    enum Column { Number, Equation, Component, Line, ColumnCount };

    using QAbstractTableModel::QAbstractTableModel;

    /// Those whose text or component has `wanted` in it. The table may be null, and must outlive the next call.
    void display(const study::EquationTable* table, const QString& wanted);
    /// Its place in the table.
    std::size_t rowOf(const QModelIndex& index) const { return rows_[index.row()]; }
    /// Invalid if the row is left out.
    QModelIndex indexOf(std::size_t row) const;

    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    /// The innermost, or null.
    const study::EquationLoop* loopOf(const study::EquationRow& row) const;
    QString textOf(const QModelIndex& index) const;

    const study::EquationTable* table_ = nullptr;
    std::vector<std::size_t> rows_;
};

} // namespace weir::gui
