// What the pointer does on a chart besides selecting and moving: drawing a link, and working a control during a run.
#pragma once

#include <QPointF>

#include <functional>
#include <memory>
#include <optional>

namespace weir::gui {

class ChartScene;

/// Shows itself on the scene for as long as it exists.
class ChartGesture {
public:
    virtual ~ChartGesture() = default;

    virtual void moveTo(QPointF pointer) = 0;
    /// What letting go here asks for, if anything. That is to be done once the gesture is gone.
    virtual std::function<void()> finish() { return nullptr; }
};

/// Null if a press here begins none.
std::unique_ptr<ChartGesture> startGesture(ChartScene& scene, QPointF pointer);
/// The point from which a press here would draw a link.
std::optional<QPointF> outletNear(const ChartScene& scene, QPointF pointer);

} // namespace weir::gui
