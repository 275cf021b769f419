// The items of one level of a chart, placed and linked, before a scene has them.
#pragma once

#include "gui/chart/chart_item.h"

#include <unordered_map>

namespace weir::gui {

class LevelDrawing {
public:
    /// `path` leads from the diagram to the level. The items refer to the contents and to the variables.
    LevelDrawing(const model::ChartContents& contents, std::span<const model::Component* const> variables,
                 const NamePath& path);

    QRectF area() const;

    std::vector<NodeItem*> nodes; ///< Steps, transitions, procedures, workspaces and variables, in that order.
    std::vector<WireItem*> wires;

private:
    void place();
    void addSubcharts(const NamePath& path);
    void addVariables(std::span<const model::Component* const> variables, const NamePath& path);
    void addPosts(const model::Transition& transition);
    void addWires(std::size_t index);
    /// Its place among the nodes, if it is a step of this level.
    std::optional<std::size_t> numberOf(const model::StepReference& end) const;

    const model::ChartContents& contents_;
    std::unordered_map<Name, std::size_t> stepNumbers_;
};

} // namespace weir::gui
