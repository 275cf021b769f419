#include "gui/browser/tree_picture.h"

#include "gui/canvas/picture_export.h"
#include "gui/style/theme.h"

#include <QApplication>
#include <QPainter>
#include <QTreeWidget>

namespace weir::gui {
namespace {

constexpr double rowHeight = 24;
constexpr double indentation = 22;
constexpr int iconSide = 18;
constexpr double textGap = 24;
constexpr double margin = 10;

struct Row {
    const QTreeWidgetItem* item;
    QPointF left; ///< Of its icon, at half height.
    std::optional<QPointF> parent;
};

std::vector<Row> rowsOf(const QTreeWidget& tree) {
    std::vector<Row> rows;
    std::unordered_map<const QTreeWidgetItem*, QPointF> places;
    for (const QTreeWidgetItem* item = tree.topLevelItem(0); item != nullptr; item = tree.itemBelow(item)) {
        const auto parent = item->parent() != nullptr ? std::optional(places[item->parent()]) : std::nullopt;
        const QPointF left(parent ? parent->x() + indentation : 0,
                           rowHeight * (static_cast<double>(rows.size()) + 0.5));
        rows.push_back({item, places[item] = left, parent});
    }
    return rows;
}

void draw(QPainter& painter, const Row& row) {
    const Theme& theme = Theme::light();
    if (row.parent) {
        const double trunk = row.parent->x() + iconSide / 2.0;
        painter.setPen(theme.border);
        painter.drawPolyline(QList{QPointF(trunk, row.parent->y() + rowHeight / 2), QPointF(trunk, row.left.y()),
                                   row.left - QPointF(3, 0)});
    }
    const QRectF icon(row.left - QPointF(0, iconSide / 2.0), QSizeF(iconSide, iconSide));
    // Icons come in the window's theme, and those of the dark one need its ground.
    if (const Theme& own = Theme::of(QApplication::palette()); own.isDark) {
        painter.fillRect(icon, own.paper);
    }
    const QPixmap picture = row.item->icon(0).pixmap(3 * iconSide);
    painter.drawPixmap(icon, picture, picture.rect());
    painter.setPen(theme.ink);
    painter.drawText(row.left + QPointF(textGap, 4.5), row.item->text(0));
}

} // namespace

void exportTreePicture(const QTreeWidget& tree, const QString& path) {
    const std::vector<Row> rows = rowsOf(tree);
    const QFontMetricsF metrics(diagramFont());
    double width = 0;
    for (const Row& row : rows) {
        width = std::max(width, row.left.x() + textGap + metrics.horizontalAdvance(row.item->text(0)));
    }
    const auto drawAll = [&](QPainter& painter) {
        painter.setFont(diagramFont());
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        for (const Row& row : rows) {
            draw(painter, row);
        }
    };
    exportPicture({-margin, -margin, width + 2 * margin, rowHeight * static_cast<double>(rows.size()) + 2 * margin},
                  drawAll, path);
}

} // namespace weir::gui
