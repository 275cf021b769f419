#include "gui/definition/drawing.h"

#include "gui/style/theme.h"

#include <QFontMetricsF>
#include <QRegularExpression>
#include <QSvgRenderer>

#include <pugixml.hpp>

#include <array>
#include <sstream>

namespace weir::gui {
namespace {

constexpr auto emptyDrawing =
    R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 80 80" fill="none" stroke="#000" )"
    R"(stroke-width="1.4" stroke-linejoin="round">)"
    "\n</svg>";
constexpr unsigned keepAll = pugi::parse_default | pugi::parse_ws_pcdata | pugi::parse_comments;

std::vector<pugi::xml_node> shapesOf(const pugi::xml_document& document) {
    const QStringList drawn{"rect", "circle", "ellipse", "line", "polyline", "polygon",
                            "path", "text",   "g",       "use",  "image"};
    std::vector<pugi::xml_node> shapes;
    for (const pugi::xml_node child : document.document_element().children()) {
        if (child.type() == pugi::node_element && drawn.contains(child.name())) {
            shapes.push_back(child);
        }
    }
    return shapes;
}

void set(pugi::xml_node node, const char* name, const QString& value) {
    (node.attribute(name).empty() ? node.append_attribute(name) : node.attribute(name))
        .set_value(qUtf8Printable(value));
}

QPointF pointIn(pugi::xml_node node, const char* x, const char* y) {
    return {QString(node.attribute(x).value()).toDouble(), QString(node.attribute(y).value()).toDouble()};
}

void setPoint(pugi::xml_node node, const char* x, const char* y, QPointF point) {
    set(node, x, QString::number(point.x()));
    set(node, y, QString::number(point.y()));
}

QPolygonF pointsIn(const QString& text) {
    static const QRegularExpression gap("[ ,]+");
    const QStringList numbers = text.split(gap, Qt::SkipEmptyParts);
    QPolygonF points;
    for (qsizetype index = 0; index + 1 < numbers.size(); index += 2) {
        points << QPointF(numbers[index].toDouble(), numbers[index + 1].toDouble());
    }
    return points;
}

QString textOf(const pugi::xml_document& document) {
    std::ostringstream text;
    document.save(text, "", pugi::format_raw | pugi::format_no_declaration);
    return QString::fromStdString(text.str()).trimmed();
}

QRectF boundsOfText(pugi::xml_node text) {
    const QFontMetricsF metrics(diagramFont(std::clamp(text.attribute("font-size").as_int(12), 1, 1000)));
    const double width =
        std::max(metrics.horizontalAdvance(text.attribute("weir:value").empty() ? text.text().get() : "0.00 m"), 8.0);
    const QString anchor = text.attribute("text-anchor").value();
    const double before = anchor == "middle" ? width / 2 : anchor == "end" ? width : 0;
    return {pointIn(text, "x", "y") - QPointF(before, metrics.ascent()), QSizeF(width, metrics.height())};
}

} // namespace

Drawing::Drawing(const QString& svg) : document_(std::make_unique<pugi::xml_document>()) {
    if (!document_->load_string(qUtf8Printable(svg), keepAll) ||
        QString(document_->document_element().name()) != "svg") {
        document_->load_string(emptyDrawing, keepAll);
    }
}

Drawing::Drawing(Drawing&& other) noexcept = default;
Drawing& Drawing::operator=(Drawing&& other) noexcept = default;
Drawing::~Drawing() = default;

QString Drawing::text() const {
    return textOf(*document_);
}

QRectF Drawing::frame() const {
    const QPolygonF box = pointsIn(document_->document_element().attribute("viewBox").value());
    const QRectF frame =
        box.size() == 2 ? QRectF(box[0], QSizeF(box[1].x(), box[1].y())) : QSvgRenderer(text().toUtf8()).viewBoxF();
    return frame.isEmpty() ? QRectF(0, 0, 80, 80) : frame;
}

void Drawing::setSize(QSizeF size) {
    const QPointF corner = frame().topLeft();
    set(document_->document_element(), "viewBox",
        QString("%1 %2 %3 %4").arg(corner.x()).arg(corner.y()).arg(size.width()).arg(size.height()));
}

std::vector<QRectF> Drawing::bounds() const {
    pugi::xml_document numbered;
    numbered.reset(*document_);
    const std::vector<pugi::xml_node> shapes = shapesOf(numbered);
    const auto idOf = [](std::size_t shape) { return QString("weir-shape-%1").arg(shape); };
    for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
        set(shapes[shape], "id", idOf(shape));
    }
    const QSvgRenderer renderer(textOf(numbered).toUtf8());
    std::vector<QRectF> all;
    all.reserve(shapes.size());
    for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
        all.push_back(QString(shapes[shape].name()) == "text" ? boundsOfText(shapes[shape])
                                                              : renderer.boundsOnElement(idOf(shape)));
    }
    return all;
}

QString Drawing::tagOf(std::size_t shape) const {
    return shapesOf(*document_).at(shape).name();
}

QString Drawing::attribute(std::size_t shape, const QString& name) const {
    const pugi::xml_node node = shapesOf(*document_).at(shape);
    return name.isEmpty() ? node.text().get() : node.attribute(qUtf8Printable(name)).value();
}

void Drawing::setAttribute(std::size_t shape, const QString& name, const QString& value) {
    pugi::xml_node node = shapesOf(*document_).at(shape);
    if (name.isEmpty()) {
        node.text().set(qUtf8Printable(value));
    } else if (value.isEmpty()) {
        node.remove_attribute(qUtf8Printable(name));
    } else {
        set(node, qUtf8Printable(name), value);
    }
    if (name.startsWith("weir:")) {
        set(document_->document_element(), "xmlns:weir", "urn:weir:symbol");
    }
}

void Drawing::add(ShapeKind kind, const QPolygonF& points) {
    constexpr std::array tags{"rect", "ellipse", "line", "polygon", "text"}; // In the order of `ShapeKind`.
    pugi::xml_node root = document_->document_element();
    root.append_child(pugi::node_pcdata).set_value("  ");
    pugi::xml_node node = root.append_child(tags.at(static_cast<std::size_t>(kind)));
    root.append_child(pugi::node_pcdata).set_value("\n");
    if (kind == ShapeKind::Text) {
        setPoint(node, "x", "y", points.front() + QPointF(0, 4));
        for (const auto& [name, value] :
             {std::pair("font-size", "12"), {"text-anchor", "middle"}, {"fill", "#000"}, {"stroke", "none"}}) {
            set(node, name, value);
        }
        node.text().set("Text");
    } else {
        setGrips(shapesOf(*document_).size() - 1, points);
    }
}

void Drawing::remove(std::size_t shape) {
    const pugi::xml_node node = shapesOf(*document_).at(shape);
    if (node.previous_sibling().type() == pugi::node_pcdata) {
        node.parent().remove_child(node.previous_sibling());
    }
    node.parent().remove_child(node);
}

void Drawing::move(std::size_t shape, QPointF shift) {
    const pugi::xml_node node = shapesOf(*document_).at(shape);
    if (const QPolygonF points = grips(shape); !points.empty()) {
        setGrips(shape, points.translated(shift));
    } else if (tagOf(shape) == "text") {
        setPoint(node, "x", "y", pointIn(node, "x", "y") + shift);
    } else {
        static const QRegularExpression shifted(R"(^translate\(([^)]+[ ,][^)]+)\) ?)");
        QString transform = node.attribute("transform").value();
        shift += pointsIn(shifted.match(transform).captured(1)).value(0);
        set(node, "transform",
            (QString("translate(%1 %2) ").arg(shift.x()).arg(shift.y()) + transform.remove(shifted)).trimmed());
    }
}

std::size_t Drawing::restack(std::size_t shape, bool forwards) {
    const std::vector<pugi::xml_node> shapes = shapesOf(*document_);
    const std::size_t other = forwards ? shape + 1 : shape - 1;
    if (other >= shapes.size()) {
        return shape;
    }
    pugi::xml_node root = document_->document_element();
    const pugi::xml_node back = shapes[std::min(shape, other)];
    const pugi::xml_node front = shapes[std::max(shape, other)];
    const pugi::xml_node place = root.insert_child_before(pugi::node_comment, front);
    root.insert_move_before(front, back);
    root.insert_move_before(back, place);
    root.remove_child(place);
    return other;
}

QPolygonF Drawing::grips(std::size_t shape) const {
    const pugi::xml_node node = shapesOf(*document_).at(shape);
    const QString tag = node.attribute("transform").empty() ? node.name() : "";
    if (tag == "rect") {
        return QList{pointIn(node, "x", "y"), pointIn(node, "x", "y") + pointIn(node, "width", "height")};
    }
    if (tag == "ellipse") {
        return QList{pointIn(node, "cx", "cy") - pointIn(node, "rx", "ry"),
                     pointIn(node, "cx", "cy") + pointIn(node, "rx", "ry")};
    }
    if (tag == "line") {
        return QList{pointIn(node, "x1", "y1"), pointIn(node, "x2", "y2")};
    }
    return tag == "polygon" || tag == "polyline" ? pointsIn(node.attribute("points").value()) : QPolygonF();
}

void Drawing::setGrips(std::size_t shape, const QPolygonF& points) {
    const pugi::xml_node node = shapesOf(*document_).at(shape);
    const QRectF box = points.boundingRect();
    if (const QString tag = node.name(); tag == "rect") {
        setPoint(node, "x", "y", box.topLeft());
        setPoint(node, "width", "height", {box.width(), box.height()});
    } else if (tag == "ellipse") {
        setPoint(node, "cx", "cy", box.center());
        setPoint(node, "rx", "ry", {box.width() / 2, box.height() / 2});
    } else if (tag == "line") {
        setPoint(node, "x1", "y1", points.front());
        setPoint(node, "x2", "y2", points.back());
    } else {
        QStringList pairs;
        for (const QPointF& point : points) {
            pairs << QString("%1,%2").arg(point.x()).arg(point.y());
        }
        set(node, "points", pairs.join(' '));
    }
}

} // namespace weir::gui
