// A symbol's SVG as shapes that can be added, moved and tied to variables. What it does not know it leaves alone.
#pragma once

#include <QPolygonF>
#include <QString>

#include <memory>
#include <vector>

namespace pugi {
class xml_document;
}

namespace weir::gui {

enum class ShapeKind { Rectangle, Ellipse, Line, Polygon, Text };

/// Shapes are the elements directly within `<svg>`, numbered from the back. Places are those of the SVG.
class Drawing {
public:
    /// An empty drawing of the usual size, if the text is no SVG.
    explicit Drawing(const QString& svg);
    Drawing(Drawing&& other) noexcept;
    Drawing& operator=(Drawing&& other) noexcept;
    ~Drawing();

    QString text() const;
    QRectF frame() const;
    void setSize(QSizeF size);

    /// One for each shape.
    std::vector<QRectF> bounds() const;
    QString tagOf(std::size_t shape) const;
    /// With an empty name, the text that the shape holds.
    QString attribute(std::size_t shape, const QString& name) const;
    /// An empty value takes the attribute away.
    void setAttribute(std::size_t shape, const QString& name, const QString& value);

    /// The points are two opposite corners, two ends, the corners of a polygon, or the middle of a text.
    void add(ShapeKind kind, const QPolygonF& points);
    void remove(std::size_t shape);
    void move(std::size_t shape, QPointF shift);
    /// Swaps it with its neighbour, towards the front or the back. Returns its new number.
    std::size_t restack(std::size_t shape, bool forwards);

    /// The points by which it is reshaped; none if it can only be moved.
    QPolygonF grips(std::size_t shape) const;
    void setGrips(std::size_t shape, const QPolygonF& points);

private:
    std::unique_ptr<pugi::xml_document> document_;
};

} // namespace weir::gui
