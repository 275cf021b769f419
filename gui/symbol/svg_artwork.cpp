#include "gui/symbol/svg_artwork.h"

#include "core/model/expression_text.h"
#include "core/notation/modelica/parser.h"
#include "gui/canvas/grid.h"
#include "gui/style/icons.h"
#include "gui/style/wording.h"
#include "gui/symbol/part_values.h"

#include <QDomDocument>
#include <QFile>
#include <QPainter>
#include <QSvgRenderer>

#include <array>

namespace weir::gui {
namespace {

constexpr auto groupId = "weir-layer";
constexpr qint64 largestFile = 4 << 20;

/// The expression in the attribute `weir:NAME`, or null. One that cannot be read never has a value.
model::ExpressionPtr binding(const QDomElement& element, const QString& name) {
    if (!element.hasAttribute("weir:" + name)) {
        return nullptr;
    }
    try {
        return notation::modelica::parseExpression(Excerpt{element.attribute("weir:" + name).toStdString()});
    } catch (const Error&) {
        return model::makeExpression(model::Colon{});
    }
}

/// A drawing with only these of the root's elements, and its definitions and styles.
QByteArray drawingOf(const QDomElement& root, const QList<QDomElement>& elements) {
    QDomDocument drawing;
    QDomNode svg = drawing.appendChild(drawing.importNode(root, false));
    for (QDomElement child = root.firstChildElement(); !child.isNull(); child = child.nextSiblingElement()) {
        if (child.tagName() == "defs" || child.tagName() == "style") {
            svg.appendChild(drawing.importNode(child, true));
        }
    }
    QDomElement group = svg.appendChild(drawing.createElement("g")).toElement();
    group.setAttribute("id", groupId);
    for (const QDomElement& element : elements) {
        group.appendChild(drawing.importNode(element, true));
    }
    return drawing.toByteArray();
}

/// Elements that are shown, faded, filled and turned together.
struct Layer {
    QList<QDomElement> elements;
    model::ExpressionPtr show;
    model::ExpressionPtr opacity;
    model::ExpressionPtr level;
    model::ExpressionPtr angle;
    QRectF bounds;
    std::array<std::unique_ptr<QSvgRenderer>, 2> renderers; ///< Light and dark.

    bool isLive() const { return show || opacity || level || angle; }
};

/// Text is drawn apart from the rest, so that it stays upright.
struct Caption {
    QString text;
    model::ExpressionPtr value;
    model::ExpressionPtr show;
    QFont font;
    QPointF centre;
};

Caption captionOf(const QDomElement& element) {
    Caption caption{
        element.text().simplified(), binding(element, "value"), binding(element, "show"),
        diagramFont(std::clamp(qRound(element.attribute("font-size", "12").remove("px").toDouble()), 1, 1000))};
    const QFontMetricsF metrics(caption.font);
    const QString anchor = element.attribute("text-anchor");
    const double shift = anchor == "middle" ? 0 : anchor == "end" ? -0.5 : 0.5;
    caption.centre = {element.attribute("x").toDouble() +
                          shift * metrics.horizontalAdvance(caption.value ? "0.00 m" : caption.text),
                      element.attribute("y").toDouble() - (metrics.ascent() - metrics.descent()) / 2};
    return caption;
}

class SvgArtwork : public Artwork {
public:
    SvgArtwork(const QDomElement& root, const QRectF& viewBox)
        : document_(root.ownerDocument()), root_(root), viewBox_(viewBox) {
        for (QDomElement child = root.firstChildElement(); !child.isNull(); child = child.nextSiblingElement()) {
            add(child);
        }
        for (Layer& layer : layers_) {
            const QByteArray svg = drawingOf(root, layer.elements);
            layer.renderers = {std::make_unique<QSvgRenderer>(inked(svg, Theme::light())),
                               std::make_unique<QSvgRenderer>(inked(svg, Theme::dark()))};
            layer.bounds = layer.renderers[0]->boundsOnElement(groupId).translated(-viewBox.center());
            body_ |= layer.bounds;
        }
        body_ = body_.isEmpty() ? centredBox(viewBox.size()) : body_ & centredBox(viewBox.size());
    }

    QRectF frame() const override { return centredBox(viewBox_.size()); }
    QRectF body() const override { return body_; }
    bool isLive() const override { return isLive_; }
    QColor colour() const override { return colour_; }

    void paint(QPainter& painter, const QTransform& placement, const Theme& theme,
               const PartValues& values) const override {
        for (const Layer& layer : layers_) {
            paintLayer(painter, layer, placement, theme, values);
        }
        painter.setPen(theme.ink);
        for (const Caption& caption : captions_) {
            const auto value = caption.value && values.isLive() ? values.number(*caption.value) : std::nullopt;
            if (!caption.show || values.number(*caption.show).value_or(0) != 0) {
                painter.setFont(caption.font);
                painter.drawText(QRectF(placement.map(caption.centre - viewBox_.center()), QSizeF(0, 0)),
                                 Qt::AlignCenter | Qt::TextDontClip,
                                 value ? readingText(*value, values.readings().unit(model::textOf(*caption.value)))
                                       : caption.text);
            }
        }
    }

    void paintSmall(QPainter& painter, const Theme& theme, double scale) const override {
        QList<QDomElement> still;
        for (const Layer& layer : layers_) {
            still += layer.isLive() ? QList<QDomElement>() : layer.elements;
        }
        QDomElement root = root_.cloneNode().toElement();
        root.setAttribute("stroke-width", std::max(root.attribute("stroke-width", "1").toDouble(), 1.1 / scale));
        QSvgRenderer(inked(drawingOf(root, still), theme)).render(&painter, frame());
        painter.setPen(theme.ink);
        for (const Caption& caption : captions_) {
            painter.setFont(diagramFont(caption.font.pixelSize() + (scale < 1 ? 3 : 0), QFont::DemiBold));
            painter.drawText(QRectF(caption.centre - viewBox_.center(), QSizeF(0, 0)),
                             Qt::AlignCenter | Qt::TextDontClip, caption.text);
        }
    }

    std::vector<ArtworkLayer> layers() const {
        std::vector<ArtworkLayer> all;
        all.reserve(layers_.size() + captions_.size());
        for (const Layer& layer : layers_) {
            all.push_back({[&](QPainter& painter) { layer.renderers[0]->render(&painter, frame()); },
                           layer.show ? layer.show : layer.opacity, layer.level});
        }
        for (const Caption& caption : captions_) {
            const auto paint = [&](QPainter& painter) {
                painter.setPen(Theme::light().ink);
                painter.setFont(caption.font);
                painter.drawText(QRectF(caption.centre - viewBox_.center(), QSizeF(0, 0)),
                                 Qt::AlignCenter | Qt::TextDontClip, caption.value ? "0.00 m" : caption.text);
            };
            all.push_back({paint, caption.show, nullptr, caption.value});
        }
        return all;
    }

private:
    void add(const QDomElement& element) {
        if (element.tagName() == "text") {
            const Caption& caption = captions_.emplace_back(captionOf(element));
            isLive_ = isLive_ || caption.value || caption.show;
            return;
        }
        if (QStringList{"defs", "style", "title", "desc", "metadata"}.contains(element.tagName())) {
            return;
        }
        const bool isFilled = element.attribute("fill", "none") != "none";
        if (!isFilled || (!element.hasAttribute("weir:level") && !element.hasAttribute("weir:colour"))) {
            addLayer(element);
            return;
        }
        // Only the filling rises or changes its colour. The outline stays as it is, above it.
        const auto variant = [&](std::initializer_list<std::pair<const char*, QString>> changes) {
            QDomElement copy = element.cloneNode().toElement();
            for (const auto& [name, value] : changes) {
                value.isEmpty() ? copy.removeAttribute(name) : copy.setAttribute(name, value);
            }
            addLayer(copy);
        };
        variant({{"stroke", "none"}});
        if (element.hasAttribute("weir:colour")) {
            variant({{"stroke", "none"},
                     {"fill", element.attribute("weir:to", "#d64545")},
                     {"weir:opacity", element.attribute("weir:colour")}});
        }
        variant({{"fill", "none"}, {"weir:level", {}}});
    }

    void addLayer(const QDomElement& element) {
        Layer layer{{element},
                    binding(element, "show"),
                    binding(element, "opacity"),
                    binding(element, "level"),
                    binding(element, "angle")};
        isLive_ = isLive_ || layer.isLive();
        if (const QColor fill(element.attribute("fill"));
            !colour_.isValid() && fill.isValid() && fill.saturation() > 0) {
            colour_ = fill;
        }
        if (layer.isLive() || layers_.empty() || layers_.back().isLive()) {
            layers_.push_back(std::move(layer));
        } else {
            layers_.back().elements << element;
        }
    }

    void paintLayer(QPainter& painter, const Layer& layer, const QTransform& placement, const Theme& theme,
                    const PartValues& values) const {
        const auto share = [&](const model::ExpressionPtr& bound) {
            return bound ? std::clamp(values.number(*bound).value_or(0), 0.0, 1.0) : 1.0;
        };
        const double level = share(layer.level);
        if (level == 0 || (layer.show && values.number(*layer.show).value_or(0) == 0)) {
            return;
        }
        painter.save();
        painter.setTransform(placement, true);
        painter.setOpacity(painter.opacity() * share(layer.opacity));
        if (level < 1) {
            painter.setClipRect(layer.bounds.adjusted(0, (1 - level) * layer.bounds.height(), 0, 0), Qt::IntersectClip);
        }
        if (layer.angle) {
            painter.translate(layer.bounds.center());
            painter.rotate(values.number(*layer.angle).value_or(0));
            painter.translate(-layer.bounds.center());
        }
        layer.renderers[theme.isDark ? 1 : 0]->render(&painter, frame());
        painter.restore();
    }

    QDomDocument document_; ///< A copy of an element points to its document, but does not keep it alive.
    QDomElement root_;
    QRectF viewBox_;
    QRectF body_;
    QColor colour_;
    bool isLive_ = false;
    std::vector<Layer> layers_;
    std::vector<Caption> captions_;
};

} // namespace

ArtworkPtr readSvgArtwork(const QString& path) {
    QFile file(path);
    return svgArtwork(file.open(QIODevice::ReadOnly) ? file.read(largestFile) : QByteArray());
}

ArtworkPtr svgArtwork(const QByteArray& text) {
    QDomDocument document;
    if (!document.setContent(text)) {
        return nullptr;
    }
    const QSvgRenderer whole(text);
    if (!whole.isValid() || whole.viewBoxF().isEmpty()) {
        return nullptr;
    }
    return std::make_shared<SvgArtwork>(document.documentElement(), whole.viewBoxF());
}

std::vector<ArtworkLayer> layersOf(const Artwork& artwork) {
    const auto* svg = dynamic_cast<const SvgArtwork*>(&artwork);
    return svg != nullptr ? svg->layers() : std::vector<ArtworkLayer>();
}

} // namespace weir::gui
