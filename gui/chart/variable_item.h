// A variable, list, input or output of a chart with its value, and an input as a button, a switch or a slider.
#pragma once

#include "core/study/running_chart.h"
#include "gui/chart/chart_item.h"

namespace weir::gui {

class VariableItem : public ChartItem {
public:
    /// A narrow one has its value beneath its name.
    VariableItem(NamePath path, const model::Component& variable, bool isNarrow = false);

    const model::Component& variable() const { return variable_; }
    bool isInput() const { return variable_.causality == model::Causality::Input; }
    /// Its name in the results; empty without a run.
    const std::string& result() const { return result_; }
    /// As shown: in a run its value, and otherwise that which it is declared with.
    const QString& reading() const { return reading_; }
    bool isOn() const { return level_ == 1; }
    /// Of a slider, at this place of the item.
    double valueAt(QPointF point) const;

    void showRun(const ChartReadings& readings) override;

    QRectF body() const override { return box_; }
    QRectF reach() const override { return box_; }

protected:
    void draw(QPainter& painter, const Theme& theme) const override;

private:
    void showDeclared();
    QString listText(const ChartReadings& readings) const;
    QLineF track() const;
    void drawTag(QPainter& painter) const;
    void drawControl(QPainter& painter, const Theme& theme) const;

    const model::Component& variable_;
    std::string type_;
    bool isNarrow_;
    double least_;
    double most_;
    QRectF box_;
    std::string result_;
    QString reading_;
    double level_ = 0;
    bool isForced_ = false;
};

/// The text of its value, or else of its start. Empty if it has neither.
QString declaredValue(const model::Component& variable);

} // namespace weir::gui
