#include "gui/graphs/incidence_item.h"

#include "gui/canvas/grid.h"
#include "gui/style/theme.h"
#include "gui/style/wording.h"

#include <QGraphicsScene>
#include <QGraphicsSceneHoverEvent>
#include <QPainter>
#include <QStyleOptionGraphicsItem>

namespace weir::gui {
namespace {

using study::EquationRow;

constexpr double fullCell = 16;
/// The most that a canvas can fit into a small pane.
constexpr double longestSide = 12'000;
constexpr double longestName = 200;
constexpr double longestEquation = 520;
constexpr double gap = 6;
constexpr double leastMarkPixels = 3;
constexpr double leastLabelPixels = 6;

QFont labelFont() {
    return diagramFont(11);
}

} // namespace

IncidenceItem::IncidenceItem(const study::EquationTable& table, bool isSorted, RowLabels labels)
    : table_(table), isSorted_(isSorted), labels_(labels),
      cell_(std::min(fullCell,
                     longestSide / static_cast<double>(std::max({table.lineCount(), table.unknowns.size(), 1UL})))),
      matrix_(cells(0, table.lineCount(), 0, table.unknowns.size())), margins_(0, 0) {
    setFlag(ItemUsesExtendedStyleOption);
    setAcceptHoverEvents(true);
    setAcceptedMouseButtons({});
    if (cell_ == fullCell) {
        const QFontMetricsF metrics(labelFont());
        for (const EquationRow& row : table.rows) {
            margins_.rwidth() = std::max(margins_.width(), metrics.horizontalAdvance(labelOf(row)) + 1);
        }
        for (const std::string& name : table.unknowns) {
            margins_.rheight() = std::max(margins_.height(), metrics.horizontalAdvance(toQt(name)) + 1);
        }
        margins_ = margins_.boundedTo({longestEquation, longestName});
    }
}

QRectF IncidenceItem::cells(std::size_t line, std::size_t lineCount, std::size_t column,
                            std::size_t columnCount) const {
    const auto length = [this](std::size_t count) { return cell_ * static_cast<double>(count); };
    return {length(column), length(line), length(columnCount), length(lineCount)};
}

QRectF IncidenceItem::areaOf(std::size_t row, std::size_t column) const {
    return cells(table_.rows[row].firstLine, table_.rows[row].lineCount, column, 1);
}

IncidenceItem::Rows IncidenceItem::rowsIn(const QRectF& area) const {
    const auto begin = std::ranges::partition_point(table_.rows, [&](const EquationRow& row) {
        return cells(row.firstLine, row.lineCount, 0, 1).bottom() <= area.top();
    });
    const auto end = std::partition_point(begin, table_.rows.end(), [&](const EquationRow& row) {
        return cells(row.firstLine, 1, 0, 1).top() <= area.bottom();
    });
    return {begin, end};
}

QString IncidenceItem::labelOf(const EquationRow& row) const {
    return labels_ == RowLabels::Equations ? toQt(row.text) : QString::number(&row - table_.rows.data() + 1);
}

std::optional<IncidenceItem::Cell> IncidenceItem::cellAt(QPointF point) const {
    const Rows rows = rowsIn({point, point});
    if (rows.empty() || point.x() >= matrix_.right()) {
        return std::nullopt;
    }
    return Cell{static_cast<std::size_t>(rows.data() - table_.rows.data()),
                point.x() < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(point.x() / cell_))};
}

void IncidenceItem::setCurrentRow(std::optional<std::size_t> row) {
    current_ = row;
    update();
}

QRectF IncidenceItem::boundingRect() const {
    return grown(matrix_.adjusted(-margins_.width() - gap, -margins_.height() - gap, 0, 0), 8);
}

void IncidenceItem::hoverMoveEvent(QGraphicsSceneHoverEvent* event) {
    const std::optional<Cell> cell = cellAt(event->pos());
    const bool hasColumn = cell && cell->column && *cell->column < table_.unknowns.size();
    setToolTip((hasColumn ? "<b>" + toQt(table_.unknowns[*cell->column]).toHtmlEscaped() + "</b>" : QString()) +
               (cell ? "<div>" + toQt(table_.rows[cell->row].text).toHtmlEscaped() + "</div>" : QString()));
}

void IncidenceItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* /*widget*/) {
    const Theme& theme = Theme::of(scene()->palette());
    const double zoom = QStyleOptionGraphicsItem::levelOfDetailFromTransform(painter->worldTransform());
    const QRectF area = option->exposedRect & matrix_;
    // However small the cells are, a loop and the current row must be seen.
    const double slack = std::max(0.0, 1.5 / zoom - cell_ / 2);
    painter->setRenderHint(QPainter::Antialiasing, false);
    painter->setPen(QPen(theme.border, 0));
    painter->setBrush(theme.tint(theme.ink, 0.03));
    painter->drawRect(matrix_);
    if (current_) {
        const EquationRow& row = table_.rows[*current_];
        painter->fillRect(cells(row.firstLine, row.lineCount, 0, table_.unknowns.size()).adjusted(0, -slack, 0, slack),
                          theme.tint(theme.accent, 0.2));
    }
    QColor wash = theme.warning;
    wash.setAlpha(45);
    painter->setPen(QPen(theme.warning, 0));
    painter->setBrush(wash);
    for (const study::EquationLoop& loop : table_.loops) {
        if (const QRectF box = cells(loop.firstLine, loop.lineCount, loop.firstLine, loop.lineCount);
            box.intersects(area)) {
            painter->drawRect(grown(box, slack));
        }
    }
    if (cell_ * zoom < leastMarkPixels) {
        drawPixels(*painter, theme, area, zoom);
    } else {
        drawMarks(*painter, theme, area);
    }
    if (cell_ == fullCell && cell_ * zoom >= leastLabelPixels) {
        drawLabels(*painter, theme, option->exposedRect);
    }
}

void IncidenceItem::drawMarks(QPainter& painter, const Theme& theme, const QRectF& area) const {
    painter.setRenderHint(QPainter::Antialiasing);
    for (const EquationRow& row : rowsIn(area)) {
        for (const std::size_t column : row.columns) {
            const bool isGiven = isSorted_ && !row.isResidual && column - row.firstLine < row.lineCount;
            const QRectF mark = isGiven ? cells(column, 1, column, 1) : cells(row.firstLine, row.lineCount, column, 1);
            if (mark.intersects(area)) {
                painter.fillRect(grown(mark, -cell_ / 8), isGiven ? theme.accent : theme.tint(theme.ink, 0.65));
            }
        }
    }
}

/// For cells that are too small to draw one by one: each dot of an image that has a mark on it is dark.
void IncidenceItem::drawPixels(QPainter& painter, const Theme& theme, const QRectF& area, double zoom) const {
    const double scale = zoom / 2;
    QImage image((area.size() * scale).toSize() + QSize(1, 1), QImage::Format_ARGB32_Premultiplied);
    image.fill(Qt::transparent);
    const QRgb ink = theme.tint(theme.ink, 0.8).rgb();
    const auto dotOf = [&](std::size_t number, double edge) {
        return static_cast<int>(std::floor((cell_ * (static_cast<double>(number) + 0.5) - edge) * scale));
    };
    for (const EquationRow& row : rowsIn(area)) {
        const int last = std::min(dotOf(row.firstLine + row.lineCount - 1, area.top()), image.height() - 1);
        for (int y = std::max(dotOf(row.firstLine, area.top()), 0); y <= last; ++y) {
            auto* line = reinterpret_cast<QRgb*>(image.scanLine(y));
            for (const std::size_t column : row.columns) {
                if (const int x = dotOf(column, area.left()); x >= 0 && x < image.width()) {
                    line[x] = ink;
                }
            }
        }
    }
    painter.drawImage(QRectF(area.topLeft(), QSizeF(image.size()) / scale), image);
}

void IncidenceItem::drawLabels(QPainter& painter, const Theme& theme, const QRectF& area) const {
    const QFontMetricsF metrics(labelFont());
    painter.setFont(labelFont());
    painter.setPen(labels_ == RowLabels::Equations ? theme.ink : theme.muted);
    for (const EquationRow& row : rowsIn(area)) {
        const QRectF label(-margins_.width() - gap, cells(row.firstLine, 1, 0, 1).top(), margins_.width(), cell_);
        painter.drawText(label, Qt::AlignRight | Qt::AlignVCenter,
                         metrics.elidedText(labelOf(row), Qt::ElideRight, label.width()));
    }
    painter.save();
    painter.rotate(-90);
    for (std::size_t column = 0; column < table_.unknowns.size() && area.top() < 0; ++column) {
        if (const double left = cells(0, 1, column, 1).left(); left + cell_ > area.left() && left < area.right()) {
            const bool isCurrent = current_ && std::ranges::binary_search(table_.rows[*current_].columns, column);
            painter.setPen(isCurrent ? theme.accent : theme.muted);
            painter.drawText(QRectF(gap, left, margins_.height(), cell_), Qt::AlignLeft | Qt::AlignVCenter,
                             metrics.elidedText(toQt(table_.unknowns[column]), Qt::ElideLeft, margins_.height()));
        }
    }
    painter.restore();
}

} // namespace weir::gui
