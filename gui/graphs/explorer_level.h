// One diagram of a hierarchy, laid out as its own tab would show it, and the diagrams inside its nodes, each made when
// it is first seen. It knows where everything is, through a fisheye too, and paints nothing.
#pragma once

#include "gui/canvas/diagram_scene.h"
#include "gui/graphs/fisheye.h"

namespace weir::gui {

class RunControl;
class SymbolCache;

/// The way down to a node: its path on each level. It stays good through edits.
using Trail = std::vector<NamePath>;

/// All its names in a row.
NamePath namesOf(std::span<const NamePath> trail);

class ExplorerLevel {
public:
    /// `shape` is that of the frame that it is shown in.
    ExplorerLevel(Session& session, SymbolCache& symbols, RunControl& run, const Subject& subject, QSizeF shape);

    DiagramScene& scene() const { return *scene_; }
    /// In the order in which they are painted.
    const QList<QGraphicsItem*>& items() const { return items_; }
    /// The diagram, with a margin that gives it the shape of its frame.
    const QRectF& room() const { return room_; }
    void setShape(QSizeF shape);

    /// Null unless it holds modules or steps.
    ExplorerLevel* inside(const NodeItem& node);
    /// From the coordinates of a node's inside to those of this level.
    QTransform outwards(const NodeItem& node, const ExplorerLevel& inner) const;
    /// Frees the insides that have not been asked for since the last call, if there are many.
    void forgetUnseen();

    /// Enlarges the nodes along a trail, part of the way from `before` to `after`.
    void bend(std::span<const NamePath> before, std::span<const NamePath> after, double progress);
    bool isBent() const { return !before_.isFlat() || !after_.isFlat(); }
    QPointF bent(QPointF point) const;
    /// From the diagram's coordinates to where the fisheye puts an item with this box, which keeps its shape.
    QTransform placementOf(const QRectF& box) const;
    QRectF frameOf(const NodeItem& node) const;

private:
    struct Inside {
        std::unique_ptr<ExplorerLevel> level;
        bool wasSeen = true;
    };

    SymbolCache& symbols_;
    RunControl& run_;
    std::unique_ptr<DiagramScene> scene_;
    QList<QGraphicsItem*> items_;
    QRectF extent_;
    QRectF room_;
    std::unordered_map<const NodeItem*, Inside> insides_;
    Fisheye before_;
    Fisheye after_;
    double progress_ = 1;
};

/// Where a node is, without any fisheye.
QRectF boxOf(const NodeItem& node);

/// Whether a node that is drawn this large shows its inside.
bool isLargeEnoughToOpen(QSizeF pixels);

} // namespace weir::gui
