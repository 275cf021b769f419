#include "gui/chart/chart_item.h"

#include "gui/style/wording.h"

#include <QPainter>

namespace weir::gui {

QFont nameFont() {
    return diagramFont(13, QFont::Medium);
}

double widthOf(const QString& text, const QFont& font) {
    return QFontMetricsF(font).horizontalAdvance(text);
}

QString shortened(std::string_view text) {
    constexpr double longestText = 240;
    return QFontMetricsF(diagramFont()).elidedText(toQt(text).simplified(), Qt::ElideRight, longestText);
}

bool showsText(const QPainter& painter) {
    constexpr double leastScale = 0.25;
    return painter.worldTransform().m11() >= leastScale || painter.device()->devType() != QInternal::Widget;
}

void drawArrowhead(QPainter& painter, QPointF top) {
    painter.drawPolygon(QList{top - QPointF(4.5, 0), top + QPointF(4.5, 0), top + QPointF(0, 7)});
}

} // namespace weir::gui
