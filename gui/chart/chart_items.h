// The elements of a chart, drawn as the Grafcet standard (IEC 60848) draws them, with Grafchart's additions.
#pragma once

#include "core/model/chart.h"
#include "gui/canvas/items.h"

namespace weir::gui {

class ChartItem : public NodeItem {
public:
    ChartItem(NamePath path, SourceRange range, const model::Placement& placement)
        : NodeItem(std::move(path), range), placement(placement) {}

    const model::Placement placement; ///< As the chart gives it.
};

/// A step with its action box.
class StepItem : public ChartItem {
public:
    StepItem(NamePath path, const model::Step& step, double leastWidth);

    /// The width that its name needs.
    static double widthFor(const model::Step& step);

    bool isActive() const { return isActive_; }
    Anchor entry() const { return {{0, box_.top()}, {0, -1}}; }
    Anchor exit() const { return {{0, box_.bottom()}, {0, 1}}; }
    /// The two ports on the left of a macro step.
    Anchor history() const { return {{box_.left(), -10}, {-1, 0}}; }
    Anchor exception() const { return {{box_.left(), 10}, {-1, 0}}; }

    QRectF body() const override { return box_; }
    QRectF reach() const override { return box_ | actionBox_; }
    std::vector<QRectF> obstacles() const override { return {box_, actionBox_.isEmpty() ? box_ : actionBox_}; }
    bool opens() const override {
        return step_.kind == model::StepKind::Macro || step_.kind == model::StepKind::Procedure;
    }
    void showReadings(const Readings& readings) override;

protected:
    void draw(QPainter& painter, const Theme& theme) const override;

private:
    void drawMarks(QPainter& painter, const Theme& theme) const;
    void drawActions(QPainter& painter, const Theme& theme) const;

    const model::Step& step_;
    std::string column_;
    std::vector<std::pair<QString, QString>> actions_; ///< Each a qualifier and a text.
    QRectF box_;
    QRectF actionBox_;
    bool isActive_ = false;
};

/// A bar with its condition, and the double lines of a parallel join above it or a split below.
class TransitionItem : public ChartItem {
public:
    TransitionItem(NamePath path, const model::Transition& transition, std::size_t index);

    const std::size_t index;

    /// Where the link from a step that stands `offset` to the right arrives. It widens the double line.
    Anchor entryFrom(double offset);
    Anchor exitTo(double offset);

    QRectF body() const override;
    QRectF reach() const override;
    std::vector<QRectF> obstacles() const override;

protected:
    void draw(QPainter& painter, const Theme& theme) const override;

private:
    QString condition_;
    QString priority_;
    QRectF label_;
    QRectF join_; ///< Null unless there are several steps before it.
    QRectF split_;
};

/// A procedure or a workspace: a closed box that can be opened.
class SubchartItem : public ChartItem {
public:
    SubchartItem(NamePath path, SourceRange range, const model::Placement& placement, QString kind);

    QRectF body() const override { return box_; }
    QRectF reach() const override { return box_; }
    bool opens() const override { return true; }

protected:
    void draw(QPainter& painter, const Theme& theme) const override;

private:
    QString kind_;
    QRectF box_;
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
