// The diagram of a chart, a macro step, a procedure or a workspace. Small macro steps are expanded beside it, so that
// every token can be seen at once.
#pragma once

#include "gui/canvas/diagram_scene.h"

namespace weir::gui {

class ChartScene : public DiagramScene {
    Q_OBJECT

public:
    using DiagramScene::DiagramScene;

    QString emptyHint() const override;

protected:
    void populate() override;
    std::vector<model::Edit> editsFor(std::span<const Move> moves) const override;

private:
    /// Returns the area that it takes. With a `corner` it is shifted to begin there, and cannot be edited.
    QRectF addContents(const model::ChartContents& contents, const NamePath& path, std::optional<QPointF> corner);
};

} // namespace weir::gui
