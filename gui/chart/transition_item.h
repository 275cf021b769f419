// A transition: a bar with its condition, and the double lines of a parallel join above it or a split below.
#pragma once

#include "gui/chart/chart_item.h"

namespace weir::gui {

class TransitionItem : public ChartItem {
public:
    /// `level` leads from the diagram to what holds the transition.
    TransitionItem(const NamePath& level, const model::Transition& transition, std::size_t index);

    /// What stands for its name in the path of a node.
    static Name nameFor(std::size_t index) { return Name('#' + std::to_string(index)); }

    const model::Transition& transition() const { return transition_; }
    std::size_t index() const { return index_; }
    /// Where the link from a step that stands `offset` to the right arrives. It widens the double line.
    Anchor entryFrom(double offset);
    Anchor exitTo(double offset);
    /// Where a new link is drawn from.
    Anchor outlet() const;
    QRectF label() const { return label_; }

    /// Nothing without a run, or if its results do not tell.
    std::optional<bool> holds() const { return holds_; }
    void showRun(const ChartReadings& readings) override;

    QRectF body() const override;
    QRectF reach() const override;
    std::vector<QRectF> obstacles() const override;

protected:
    void draw(QPainter& painter, const Theme& theme) const override;

private:
    /// One side of the bar.
    struct Side {
        QRectF doubleLine; ///< Null unless there are several steps.
        QString posts;     ///< The steps that are reached through connection posts.
        QRectF postArea;
    };

    Side sideOf(bool isBefore) const;

    const model::Transition& transition_;
    std::size_t index_;
    QString condition_;
    QString priority_;
    QRectF label_;
    Side before_;
    Side after_;
    std::optional<bool> holds_;
    bool isEnabled_ = false;
};

/// Whether the link to this end is drawn as a pair of connection posts.
bool hasPosts(const model::Transition& transition, const model::StepReference& end, bool isBefore);

/// The line between a transition and one of its steps.
class ChartLink : public WireItem {
public:
    ChartLink(End from, End to, int net, const TransitionItem& bar, bool isBefore, std::size_t end)
        : WireItem(from, to, net, {.marksUpward = true}), bar(bar), isBefore(isBefore), end(end) {
        setFlag(ItemIsSelectable, !bar.isInset());
    }

    const TransitionItem& bar;
    const bool isBefore;
    const std::size_t end; ///< Its place among the transition's `from`, or its `to`.
};

} // namespace weir::gui
