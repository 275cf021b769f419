#include "gui/export/sketching.h"

#include <QPaintEngine>
#include <QPainter>
#include <QPainterPath>

#include <cmath>

namespace weir::gui {
namespace {

using exports::Figure;

/// Curves are cut into lines while they are this much larger, and so into more of them.
constexpr double fineness = 4;

class SketchEngine : public QPaintEngine {
public:
    SketchEngine() : QPaintEngine(AllFeatures) {}

    bool begin(QPaintDevice* /*device*/) override { return true; }
    bool end() override { return true; }
    Type type() const override { return User; }
    void updateState(const QPaintEngineState& /*state*/) override {}
    void drawPixmap(const QRectF& /*area*/, const QPixmap& /*picture*/, const QRectF& /*part*/) override {}

    void drawPath(const QPainterPath& path) override {
        for (const QPolygonF& outline :
             path.toSubpathPolygons(transform() * QTransform::fromScale(fineness, fineness))) {
            addOutline(QTransform::fromScale(1 / fineness, 1 / fineness).map(outline), true);
        }
    }

    using QPaintEngine::drawPolygon;
    void drawPolygon(const QPointF* points, int count, PolygonDrawMode mode) override {
        QPolygonF outline(QList<QPointF>(points, points + count));
        if (mode != PolylineMode && count > 0 && !outline.isClosed()) {
            outline << points[0];
        }
        addOutline(transform().map(outline), mode != PolylineMode);
    }

    using QPaintEngine::drawEllipse;
    void drawEllipse(const QRectF& area) override {
        if (transform().isRotating() && area.width() != area.height()) {
            QPaintEngine::drawEllipse(area);
            return;
        }
        const QSizeF size = transform().isRotating() ? area.size() * scale() : transform().mapRect(area).size();
        add(styled(Figure::Kind::Ellipse, true), around(transform().map(area.center()), size));
    }

    void drawTextItem(const QPointF& start, const QTextItem& item) override {
        const QRectF line(start.x(), start.y() - item.ascent(), item.width(), item.ascent() + item.descent());
        const QFont font = item.font();
        Figure figure{.kind = Figure::Kind::Text,
                      .ink = mixed(painter()->pen().color()),
                      .text = item.text().toStdString(),
                      .textSize = scale() * (font.pixelSize() > 0 ? font.pixelSize() : font.pointSizeF()),
                      .rotation = std::round(std::atan2(transform().m12(), transform().m11()) * 180 / M_PI),
                      .isBold = font.weight() >= QFont::DemiBold};
        if (!item.text().trimmed().isEmpty()) {
            add(std::move(figure), around(transform().map(line.center()), line.size() * scale()));
        }
    }

    std::vector<Figure> figures;

private:
    QTransform transform() const { return painter()->combinedTransform(); }
    double scale() const { return std::sqrt(std::abs(transform().determinant())); }
    static QRectF around(QPointF centre, QSizeF size) {
        return {centre - QPointF(size.width(), size.height()) / 2, size};
    }

    std::optional<exports::Colour> mixed(const QColor& colour) const {
        const double strength = colour.alphaF() * painter()->opacity();
        exports::Colour result = colourOf(colour);
        for (int& channel : result) {
            channel = qRound(255 + (channel - 255) * strength);
        }
        return strength > 0 ? std::optional(result) : std::nullopt;
    }

    Figure styled(Figure::Kind kind, bool isFilled) const {
        const QPen pen = painter()->pen();
        const QBrush brush = painter()->brush();
        Figure figure{.kind = kind,
                      .ink = pen.style() != Qt::NoPen ? mixed(pen.color()) : std::nullopt,
                      .lineWidth = pen.isCosmetic() ? std::max(pen.widthF(), 1.0) : pen.widthF() * scale(),
                      .isDashed = pen.style() > Qt::SolidLine};
        if (const QGradient* gradient = brush.gradient(); isFilled && gradient != nullptr) {
            figure.fill = mixed(gradient->stops().at(gradient->stops().size() / 2).second);
        } else if (isFilled && brush.style() == Qt::SolidPattern) {
            figure.fill = mixed(brush.color());
        }
        return figure;
    }

    void addOutline(const QPolygonF& outline, bool isFilled) {
        Figure figure = styled(Figure::Kind::Line, isFilled && outline.size() > 2);
        figure.points = polylineOf(outline);
        // A polygon's line always closes, so an open shape is its filling and then its line.
        if (figure.fill && figure.ink && !outline.isClosed()) {
            add({.kind = Figure::Kind::Polygon, .points = figure.points, .fill = std::exchange(figure.fill, {})},
                outline.boundingRect());
        }
        figure.kind = figure.fill ? Figure::Kind::Polygon : Figure::Kind::Line;
        if (outline.size() > 1) {
            add(std::move(figure), outline.boundingRect());
        }
    }

    void add(Figure figure, const QRectF& area) {
        if (figure.ink || figure.fill) {
            figure.box = boxOf(area);
            figures.push_back(std::move(figure));
        }
    }
};

class SketchPad : public QPaintDevice {
public:
    QPaintEngine* paintEngine() const override { return &engine; }

    mutable SketchEngine engine;

protected:
    int metric(PaintDeviceMetric kind) const override {
        constexpr int side = 1 << 20;
        switch (kind) {
        case PdmWidth:
        case PdmHeight:
        case PdmWidthMM:
        case PdmHeightMM: return side;
        case PdmDpiX:
        case PdmDpiY:
        case PdmPhysicalDpiX:
        case PdmPhysicalDpiY: return 96;
        case PdmDevicePixelRatio: return 1;
        case PdmDevicePixelRatioScaled: return qRound(devicePixelRatioFScale());
        default: return 32;
        }
    }
};

} // namespace

std::vector<Figure> figuresOf(const std::function<void(QPainter&)>& paint) {
    SketchPad pad;
    QPainter painter(&pad);
    paint(painter);
    painter.end();
    return std::move(pad.engine.figures);
}

exports::Box boxOf(const QRectF& area) {
    return {area.left(), area.top(), area.right(), area.bottom()};
}

exports::Polyline polylineOf(const QPolygonF& points) {
    exports::Polyline line;
    line.reserve(points.size());
    for (const QPointF point : points) {
        line.push_back({point.x(), point.y()});
    }
    return line;
}

exports::Colour colourOf(const QColor& colour) {
    return {colour.red(), colour.green(), colour.blue()};
}

} // namespace weir::gui
