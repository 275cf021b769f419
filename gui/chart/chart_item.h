// What the nodes of a chart's diagram share.
#pragma once

#include "core/model/chart.h"
#include "gui/canvas/items.h"

namespace weir::gui {

class ChartReadings;

constexpr double chartLineWidth = 1.4;

class ChartItem : public NodeItem {
public:
    ChartItem(NamePath path, SourceRange range, const model::Placement& placement)
        : NodeItem(std::move(path), range), placement(placement) {}

    Name name() const { return path().back(); }
    /// It belongs to the expansion of a macro step, and not to the level that the diagram is of.
    bool isInset() const { return path().size() > 1; }
    /// `readings` are those of its own level.
    virtual void showRun(const ChartReadings& readings) = 0;

    const model::Placement placement; ///< As the chart gives it.
};

QFont nameFont();
double widthOf(const QString& text, const QFont& font = diagramFont());
/// On one line, and no wider than a label may be.
QString shortened(std::string_view text);
/// From afar text cannot be read, and would take most of the time of a frame.
bool showsText(const QPainter& painter);
/// A small triangle that points down, from the middle of its upper edge.
void drawArrowhead(QPainter& painter, QPointF top);

} // namespace weir::gui
