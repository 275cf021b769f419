// A step with its action box, drawn as the Grafcet standard (IEC 60848) draws it, with Grafchart's additions.
#pragma once

#include "gui/chart/chart_item.h"

namespace weir::gui {

/// Where a link meets a step.
struct Port {
    enum class Kind { Entry, History, Exit, Exception };

    Kind kind = Kind::Entry;
    Name inner; ///< The enter or exit step, if the macro step has several.
    Anchor anchor;

    bool leadsIn() const { return kind == Kind::Entry || kind == Kind::History; }
};

class StepItem : public ChartItem {
public:
    /// The parts of its action box.
    enum class Row { Call, Argument, Action };

    StepItem(NamePath path, const model::Step& step, double leastWidth);

    /// The width that its name and its ports need.
    static double widthFor(const model::Step& step);
    const model::Step& step() const { return step_; }
    const std::vector<Port>& ports() const { return ports_; }
    /// The one that is named, or else the first of its kind.
    Port port(Port::Kind kind, Name inner = {}) const;
    std::optional<Row> rowAt(QPointF point) const;
    /// Marks where a link arrives, or leaves, through a connection post.
    void addPost(bool isEntry, const QString& label);

    bool hasToken() const { return !tokens_.empty(); }
    /// One for each call in which the step is active: the number of a call that runs by itself, or nothing.
    const QStringList& tokens() const { return tokens_; }
    const QString& timer() const { return timer_; }
    void showRun(const ChartReadings& readings) override;
    void setBreakpoint(bool hasBreakpoint);

    QRectF body() const override { return box_; }
    QRectF reach() const override;
    std::vector<QRectF> obstacles() const override { return {box_, actionBox_.isEmpty() ? box_ : actionBox_}; }
    bool opens() const override { return step_.kind != model::StepKind::Plain; }

protected:
    void draw(QPainter& painter, const Theme& theme) const override;

private:
    struct Line {
        Row row;
        QString qualifier;
        QString text;
    };

    void addPorts();
    void addActionBox();
    QRectF postArea(bool isEntry) const;
    void drawMarks(QPainter& painter) const;
    void drawPorts(QPainter& painter, const Theme& theme) const;
    void drawTokens(QPainter& painter, const Theme& theme) const;
    void drawActions(QPainter& painter, const Theme& theme) const;

    const model::Step& step_;
    QRectF box_;
    QRectF actionBox_;
    std::vector<Line> lines_;
    std::vector<Port> ports_;
    std::array<QString, 2> posts_; ///< The labels of those below it, and above it.
    QStringList tokens_;
    QString timer_;
    bool hasBreakpoint_ = false;
};

/// The letter by which an action says when it runs.
QString letterOf(model::Qualifier qualifier);

} // namespace weir::gui
