// The incidence matrix as a picture: a mark where an equation has an unknown, and a box around each loop.
#pragma once

#include "core/study/equation_listing.h"

#include <QGraphicsItem>

namespace weir::gui {

struct Theme;

class IncidenceItem : public QGraphicsItem {
public:
    enum class RowLabels { Numbers, Equations };

    struct Cell {
        std::size_t row = 0;
        std::optional<std::size_t> column; ///< None on the row's label.
    };

    /// The table must outlive it. In a sorted one, the diagonal holds what each line gives.
    IncidenceItem(const study::EquationTable& table, bool isSorted, RowLabels labels);

    std::optional<Cell> cellAt(QPointF point) const;
    QRectF areaOf(std::size_t row, std::size_t column) const;
    void setCurrentRow(std::optional<std::size_t> row);

    QRectF boundingRect() const override;
    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

protected:
    void hoverMoveEvent(QGraphicsSceneHoverEvent* event) override;

private:
    using Rows = std::span<const study::EquationRow>;

    QRectF cells(std::size_t line, std::size_t lineCount, std::size_t column, std::size_t columnCount) const;
    Rows rowsIn(const QRectF& area) const;
    QString labelOf(const study::EquationRow& row) const;
    void drawMarks(QPainter& painter, const Theme& theme, const QRectF& area) const;
    void drawPixels(QPainter& painter, const Theme& theme, const QRectF& area, double zoom) const;
    void drawLabels(QPainter& painter, const Theme& theme, const QRectF& area) const;

    const study::EquationTable& table_;
    bool isSorted_;
    RowLabels labels_;
    double cell_; ///< The side of one, which is less in a large matrix.
    QRectF matrix_;
    QSizeF margins_; ///< For the labels, to the left and above.
    std::optional<std::size_t> current_;
};

} // namespace weir::gui
