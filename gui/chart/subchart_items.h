// What stands on a chart's diagram for a level within it.
#pragma once

#include "gui/chart/chart_item.h"

namespace weir::gui {

/// A procedure or a workspace: a closed box that can be opened.
class SubchartItem : public ChartItem {
public:
    SubchartItem(NamePath path, SourceRange range, const model::Placement& placement, QString kind);

    /// Of a procedure, the calls that are running. Of a workspace, 1 while it holds a token.
    std::size_t busyCount() const { return busyCount_; }
    void showRun(const ChartReadings& readings) override;

    QRectF body() const override { return box_; }
    QRectF reach() const override { return box_; }
    bool opens() const override { return true; }

protected:
    void draw(QPainter& painter, const Theme& theme) const override;

private:
    QString kind_;
    QRectF box_;
    std::size_t busyCount_ = 0;
};

/// The frame around the expansion of a macro step.
class ExpansionItem : public QGraphicsItem {
public:
    ExpansionItem(Name step, const QRectF& contents);

    QRectF boundingRect() const override { return frame_.adjusted(-8, -8, 8, 8); }
    QPainterPath shape() const override { return {}; }
    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

private:
    QString title_;
    QRectF frame_;
};

} // namespace weir::gui
