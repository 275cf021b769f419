#include "gui/symbol/modelica_artwork.h"

#include "core/model/expression_text.h"
#include "gui/style/wording.h"

#include <QFileInfo>
#include <QPainter>
#include <QPainterPath>

namespace weir::gui {
namespace {

/// The spline of the specification: through the middle of each edge, with the corners as control points.
QPainterPath smoothPath(const QPolygonF& points) {
    QPainterPath path(points.front());
    for (qsizetype index = 1; index + 1 < points.size(); ++index) {
        path.lineTo((points[index - 1] + points[index]) / 2);
        path.quadTo(points[index], (points[index] + points[index + 1]) / 2);
    }
    path.lineTo(points.back());
    return path;
}

/// Paints one primitive. Geometry is mapped by hand, so that lines keep their weight in a part of any size.
class Primitive {
public:
    Primitive(QPainter& painter, const Attributes& attributes, const QTransform& placement, const Theme& theme,
              double weight)
        : painter_(painter), attributes_(attributes), transform_(attributes.pose() * placement), theme_(theme),
          weight_(weight) {}

    void paint(Name kind, const QString& libraryFolder) {
        const QRectF extent = attributes_.extent().value_or(QRectF()).normalized();
        QPainterPath outline;
        if (kind == "Line") {
            paintLine();
        } else if (kind == "Text") {
            paintText(extent);
        } else if (kind == "Bitmap") {
            paintBitmap(extent, libraryFolder);
        } else if (kind == "Rectangle") {
            const double radius = attributes_.number("radius", 0);
            outline.addRoundedRect(extent, radius, radius);
        } else if (kind == "Ellipse") {
            outline = ellipse(extent);
        } else if (kind == "Polygon") {
            outline = path();
            outline.closeSubpath();
        }
        if (!outline.isEmpty()) {
            fill(outline);
            painter_.strokePath(transform_.map(outline), pen("lineColor", "lineThickness"));
        }
    }

private:
    QColor colour(std::string_view name) const { return theme_.adapted(attributes_.colour(name).value_or(Qt::black)); }

    QPen pen(std::string_view colourName, std::string_view thicknessName) const {
        const Name pattern = attributes_.literal("pattern");
        const Qt::PenStyle style = pattern == "None"         ? Qt::NoPen
                                   : pattern == "Dash"       ? Qt::DashLine
                                   : pattern == "Dot"        ? Qt::DotLine
                                   : pattern == "DashDot"    ? Qt::DashDotLine
                                   : pattern == "DashDotDot" ? Qt::DashDotDotLine
                                                             : Qt::SolidLine;
        const double width = std::clamp(3 * attributes_.number(thicknessName, 0.25), 0.9, 12.0) * weight_;
        return {colour(colourName), width, style, Qt::FlatCap, Qt::RoundJoin};
    }

    QPainterPath path() const {
        const QPolygonF points = attributes_.points("points");
        if (points.size() > 2 && attributes_.literal("smooth") == "Bezier") {
            return smoothPath(points);
        }
        QPainterPath straight;
        straight.addPolygon(points);
        return straight;
    }

    QPainterPath ellipse(const QRectF& extent) const {
        const double start = attributes_.number("startAngle", 0);
        const double sweep = attributes_.number("endAngle", 360) - start;
        QPainterPath outline;
        if (std::abs(sweep) >= 360) {
            outline.addEllipse(extent);
            return outline;
        }
        const Name closure = attributes_.literal("closure");
        outline.arcMoveTo(extent, -start);
        outline.arcTo(extent, -start, -sweep);
        if (closure.empty() || closure == "Radial") {
            outline.lineTo(extent.center());
        }
        if (closure != "None") {
            outline.closeSubpath();
        }
        return outline;
    }

    void fill(const QPainterPath& outline) {
        const Name pattern = attributes_.literal("fillPattern");
        if (pattern.empty() || pattern == "None") {
            return;
        }
        const QRectF box = outline.boundingRect();
        const QColor edge = colour("lineColor");
        const QColor middle = colour("fillColor");
        QBrush brush(middle);
        if (pattern == "Sphere") {
            QRadialGradient gradient(box.center(), std::max(box.width(), box.height()) * 0.6);
            gradient.setStops({{0, middle}, {0.45, middle}, {1, edge}});
            brush = gradient;
        } else if (pattern == "HorizontalCylinder" || pattern == "VerticalCylinder") {
            QLinearGradient gradient(box.topLeft(), pattern == "VerticalCylinder" ? box.topRight() : box.bottomLeft());
            gradient.setStops({{0, edge}, {0.4, middle}, {0.6, middle}, {1, edge}});
            brush = gradient;
        }
        brush.setTransform(transform_);
        painter_.fillPath(transform_.map(outline), brush);
        const std::initializer_list<std::pair<std::string_view, Qt::BrushStyle>> hatchings{
            {"Horizontal", Qt::HorPattern}, {"Vertical", Qt::VerPattern},   {"Cross", Qt::CrossPattern},
            {"Forward", Qt::FDiagPattern},  {"Backward", Qt::BDiagPattern}, {"CrossDiag", Qt::DiagCrossPattern}};
        for (const auto& [name, style] : hatchings) {
            if (pattern == name) {
                painter_.fillPath(transform_.map(outline), QBrush(edge, style));
            }
        }
    }

    void paintLine() {
        const QPen stroke = pen("color", "thickness");
        painter_.strokePath(transform_.map(path()), stroke);
        const std::vector<Name> arrows = attributes_.literals("arrow");
        const QPolygonF points = attributes_.points("points");
        if (arrows.size() == 2 && points.size() >= 2) {
            paintArrow(arrows[0], {points[0], points[1]}, stroke);
            paintArrow(arrows[1], {points.back(), points[points.size() - 2]}, stroke);
        }
    }

    void paintArrow(Name kind, const QLineF& backwards, QPen stroke) {
        if (kind.empty() || kind == "None" || backwards.isNull()) {
            return;
        }
        const QLineF shaft = transform_.map(backwards);
        const auto barb = [&](double turn) {
            return shaft.p1() + QLineF::fromPolar(2 * attributes_.number("arrowSize", 3), shaft.angle() + turn).p2();
        };
        QPainterPath head;
        head.addPolygon(QList{barb(22), shaft.p1(), kind == "Half" ? shaft.p1() : barb(-22)});
        stroke.setStyle(Qt::SolidLine);
        painter_.strokePath(head, stroke);
        if (kind == "Filled") {
            painter_.fillPath(head, stroke.color());
        }
    }

    /// Without a size of its own, text is as large as fits its extent.
    void paintText(const QRectF& extent) {
        const QString text = attributes_.text("textString");
        constexpr int drawnSize = 24;
        QFont font = diagramFont(drawnSize);
        for (const Name style : attributes_.literals("textStyle")) {
            font.setBold(font.bold() || style == "Bold");
            font.setItalic(font.italic() || style == "Italic");
            font.setUnderline(font.underline() || style == "UnderLine");
        }
        const QSizeF natural = QFontMetricsF(font).size(0, text);
        const double width = transform_.map(QLineF(extent.topLeft(), extent.topRight())).length();
        const double height = transform_.map(QLineF(extent.topLeft(), extent.bottomLeft())).length();
        if (text.isEmpty() || height == 0) {
            return;
        }
        const double given = attributes_.number("fontSize", 0) * std::sqrt(std::abs(transform_.determinant())) / 3;
        const double fitting = std::min(1.1 * height / natural.height(), width > 0 ? width / natural.width() : height);
        const double scale = given > 0 ? given / drawnSize : fitting;
        const Name side = attributes_.literal("horizontalAlignment");
        painter_.save();
        painter_.setFont(font);
        painter_.setPen(colour(attributes_.colour("textColor") ? "textColor" : "lineColor"));
        painter_.scale(scale, scale);
        drawReadable(painter_, transform_ * QTransform::fromScale(1 / scale, 1 / scale),
                     extent.width() > 0 ? extent : extent.adjusted(0, 0, 0.01, 0),
                     Qt::AlignVCenter | (side == "Left"    ? Qt::AlignLeft
                                         : side == "Right" ? Qt::AlignRight
                                                           : Qt::AlignHCenter),
                     text);
        painter_.restore();
    }

    /// Only pictures within the class's own library, or within the annotation, are shown.
    void paintBitmap(const QRectF& extent, const QString& libraryFolder) {
        const QString uri = attributes_.text("fileName");
        QPixmap picture;
        if (uri.startsWith("modelica://", Qt::CaseInsensitive) && !uri.contains("..")) {
            picture.load(libraryFolder + '/' + uri.section('/', 3));
        } else {
            picture.loadFromData(QByteArray::fromBase64(attributes_.text("imageSource").toLatin1()));
        }
        if (picture.isNull()) {
            return;
        }
        const QSizeF size = QSizeF(picture.size()).scaled(extent.size(), Qt::KeepAspectRatio);
        painter_.save();
        painter_.setRenderHint(QPainter::SmoothPixmapTransform);
        painter_.setTransform(QTransform(1, 0, 0, -1, extent.center().x(), extent.center().y()) * transform_, true);
        painter_.drawPixmap(QRectF(QPointF(-size.width() / 2, -size.height() / 2), size), picture, picture.rect());
        painter_.restore();
    }

    QPainter& painter_;
    const Attributes& attributes_;
    QTransform transform_;
    const Theme& theme_;
    double weight_;
};

QString libraryFolderOf(const model::ClassEntry* entry) {
    while (entry->parent != nullptr) {
        entry = entry->parent;
    }
    return entry->document != nullptr ? QFileInfo(toQt(entry->document->source->path())).path() : QString();
}

class ModelicaArtwork : public Artwork {
public:
    explicit ModelicaArtwork(double unit) : toDiagram_(fromModelica(unit)) {}

    /// Later layers lie above earlier ones.
    void add(const model::Modifier& layer, const model::ClassEntry& entry) {
        const PartValues constants;
        if (const auto extent = Attributes(layer.find("coordinateSystem"), constants).extent();
            extent && !extent->normalized().isEmpty()) {
            frame_ = extent->normalized();
        }
        const model::Expression* graphics = Attributes(&layer, constants).find("graphics");
        for (const model::ExpressionPtr& shape :
             graphics != nullptr ? model::operandsOf(*graphics) : model::Expressions()) {
            if (const auto* call = shape->as<model::Call>()) {
                shapes_.push_back({shape, libraryFolderOf(&entry)});
                measure(*call);
                const std::string text = model::textOf(*shape);
                isLive_ = isLive_ || text.find("DynamicSelect") != std::string::npos;
                showsName_ = showsName_ || text.find("%name") != std::string::npos;
            }
        }
    }

    bool isEmpty() const { return shapes_.empty(); }
    QRectF frame() const override { return toDiagram_.mapRect(frame_); }
    QRectF body() const override { return toDiagram_.mapRect(body_.isEmpty() ? frame_ : body_); }
    QRectF reach() const override { return toDiagram_.mapRect(reach_); }
    bool isLive() const override { return isLive_; }
    bool isElastic() const override { return true; }
    bool showsName() const override { return showsName_; }
    QColor colour() const override { return colour_; }

    void paint(QPainter& painter, const QTransform& placement, const Theme& theme,
               const PartValues& values) const override {
        paintShapes(painter, placement, theme, values, 1);
    }

    void paintSmall(QPainter& painter, const Theme& theme, double scale) const override {
        paintShapes(painter, {}, theme, PartValues(), std::max(1.0, 0.8 / scale));
    }

private:
    struct Shape {
        model::ExpressionPtr call;
        QString libraryFolder;
    };

    void paintShapes(QPainter& painter, const QTransform& placement, const Theme& theme, const PartValues& values,
                     double weight) const {
        for (const Shape& shape : shapes_) {
            const model::Call& call = *shape.call->as<model::Call>();
            if (const Attributes attributes(call, values); attributes.number("visible", 1) != 0) {
                Primitive(painter, attributes, toDiagram_ * placement, theme, weight)
                    .paint(call.function.parts.back().name, shape.libraryFolder);
            }
        }
    }

    void measure(const model::Call& call) {
        const PartValues constants;
        const Attributes attributes(call, constants);
        const QRectF area = attributes.pose().mapRect(
            attributes.extent().value_or(attributes.points("points").boundingRect()).normalized());
        reach_ |= area;
        if (call.function.parts.back().name != "Text" && attributes.find("visible") == nullptr) {
            body_ |= area;
            if (!colour_.isValid()) {
                colour_ = attributes.colour("lineColor").value_or(attributes.colour("color").value_or(Qt::black));
            }
        }
    }

    QTransform toDiagram_;
    QRectF frame_{-100, -100, 200, 200};
    QRectF body_;
    QRectF reach_;
    QColor colour_;
    bool isLive_ = false;
    bool showsName_ = false;
    std::vector<Shape> shapes_;
};

} // namespace

ArtworkPtr modelicaArtwork(std::span<const model::ClassEntry* const> lineage, std::string_view layer, double unit) {
    const auto artwork = std::make_shared<ModelicaArtwork>(unit);
    std::for_each(lineage.rbegin(), lineage.rend(), [&](const model::ClassEntry* entry) {
        if (const model::Modifier* annotation = entry->definition->annotation.find(layer)) {
            artwork->add(*annotation, *entry);
        }
    });
    return artwork->isEmpty() ? nullptr : artwork;
}

} // namespace weir::gui
