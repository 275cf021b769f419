// A chart's lists: an array with room for the list's capacity, and the number of items in use. Indices count from 0.
#pragma once

#include "core/lowering/chart/unfolded_chart.h"

namespace weir::lowering::chart {

/// Writes the methods of one list. Each appends its checks and changes to the statements that it was given.
class ListMethods {
public:
    ListMethods(const Variable& list, Statements& statements, SourceRange range)
        : list_(list), statements_(statements), range_(range) {}

    ExpressionPtr size() const;
    ExpressionPtr get(const ExpressionPtr& index);
    /// -1 if the list lacks the item.
    ExpressionPtr indexOf(const Value& item) const;

    // What is passed to these must not read the list.

    void insert(const ExpressionPtr& index, const ExpressionPtr& item);
    void set(const ExpressionPtr& index, const ExpressionPtr& item);
    void remove(const ExpressionPtr& index);
    void replaceAll(const model::Expressions& items);
    void copy(const Variable& other);

private:
    ExpressionPtr slot(ExpressionPtr position) const;
    ExpressionPtr itemAt(const ExpressionPtr& index) const;
    void requireIndex(const ExpressionPtr& index, model::BinaryOperator relationToSize);
    void requireRoom(const ExpressionPtr& count);
    void forEachSlot(ExpressionPtr positions, ExpressionPtr condition, ExpressionPtr value);

    const Variable& list_;
    Statements& statements_;
    SourceRange range_;
};

} // namespace weir::lowering::chart
