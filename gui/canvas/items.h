// What flowsheets and charts are both made of: nodes that can be selected and moved, and wires between them.
#pragma once

#include "core/base/diagnostic.h"
#include "core/base/name.h"
#include "gui/canvas/router.h"
#include "gui/style/theme.h"

#include <QGraphicsItem>

namespace weir::gui {

class Readings;

class NodeItem : public QGraphicsItem {
public:
    /// `path` leads from the diagram to the element, and stays the same through edits. `range` is its text.
    NodeItem(NamePath path, SourceRange range);

    const NamePath& path() const { return path_; }
    SourceRange range() const { return range_; }
    bool isMovable() const { return isMovable_; }
    void setMovable(bool isMovable) { isMovable_ = isMovable; }

    /// In the item's own coordinates, as are the next.
    virtual QRectF body() const = 0;
    /// All that it paints.
    virtual QRectF reach() const = 0;
    /// What wires keep clear of.
    virtual std::vector<QRectF> obstacles() const { return {body()}; }
    /// Whether it has an inside to go into.
    virtual bool opens() const { return false; }
    /// `readings` are those of the diagram's own instance.
    virtual void showReadings(const Readings& /*readings*/) {}

    /// Shows a badge, and the messages as a tip. Without problems the tip is the usual one.
    void setProblems(std::span<const Diagnostic* const> problems);
    bool hasBadge() const { return badge_.has_value(); }

    QRectF boundingRect() const final;
    QPainterPath shape() const override;
    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) final;

protected:
    virtual void draw(QPainter& painter, const Theme& theme) const = 0;
    void setTip(const QString& tip);

private:
    NamePath path_;
    SourceRange range_;
    bool isMovable_ = false;
    std::optional<Severity> badge_;
    QString tip_;
};

class WireItem : public QGraphicsItem {
public:
    struct End {
        NodeItem* node = nullptr;
        Anchor anchor; ///< In the node's coordinates.
    };

    struct Style {
        QColor colour; ///< Invalid for the ink, or for a signal's grey.
        double width = 1.4;
        bool isSignal = false;
        bool marksUpward = false; ///< An arrow on the way up, as in a chart, where the flow is otherwise down.
    };

    WireItem(End from, End to, int net, const Style& style);

    const End& from() const { return from_; }
    const End& to() const { return to_; }
    /// Between the present places of the two nodes.
    Wire wire() const;
    const QPolygonF& route() const { return route_; }
    void setRoute(const QPolygonF& route);
    const QPolygonF& junctions() const { return junctions_; }
    void setJunctions(const QPolygonF& junctions) { junctions_ = junctions; }
    /// Marks a signal that is true.
    void setLit(bool isLit);

    QRectF boundingRect() const override;
    QPainterPath shape() const override;
    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

private:
    End from_;
    End to_;
    int net_;
    Style style_;
    QPolygonF route_;
    QPolygonF junctions_;
    bool isLit_ = false;
};

/// Routes the wires that have no route yet around the nodes and the other wires.
void routeWires(std::span<NodeItem* const> nodes, std::span<WireItem* const> wires, Router router);

} // namespace weir::gui
