#include "gui/flowsheet/part_item.h"

#include "core/model/expression_text.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/style/wording.h"
#include "gui/symbol/annotation.h"
#include "gui/symbol/symbol_cache.h"

#include <QGraphicsScene>
#include <QPainter>
#include <QStyleOptionGraphicsItem>

namespace weir::gui {
namespace {

/// Below this zoom nothing but the outline of a part can be made out.
constexpr double leastDetailedZoom = 0.3;
constexpr double lineHeight = 15;

QString labelText(const model::Component& component) {
    QStringList sizes;
    for (const model::ExpressionPtr& dimension : component.dimensions) {
        sizes << toQt(model::textOf(*dimension));
    }
    return toQt(component.name) + (sizes.empty() ? "" : '[' + sizes.join(", ") + ']');
}

QFont pinNameFont() {
    return diagramFont(9);
}

/// The mark of an input points to the right, and that of an output too, until it is turned to face across its border.
double turnOnBorder(model::Role role, model::Side side) {
    using enum model::Side;
    const double fromLeft = side == Left ? 0 : side == Top ? 90 : side == Right ? 180 : 270;
    return role == model::Role::Input ? fromLeft : role == model::Role::Output ? fromLeft - 180 : 0;
}

} // namespace

PartItem::PartItem(const Subject& subject, const model::Member& member, SymbolPtr symbol)
    : NodeItem({member.component->name}, member.component->range), member_(member), symbol_(std::move(symbol)),
      values_(*subject.snapshot, *subject.entry, member.component->name), text_(labelText(*member.component)),
      isPort_(isLinkable(member)), isInherited_(member.supplier != subject.entry) {
    const NamePath type = member.redeclarer != nullptr ? member.type->path() : member.component->type.path;
    if (symbol_->isBox && !type.empty()) {
        caption_ = toQt(type.back());
    }
    const model::Placement& given = member.component->placement;
    const Artwork& artwork = *symbol_->artwork;
    const QPointF centre = artwork.frame().center();
    if (const auto whole = artwork.isElastic()
                               ? annotatedPlacement(*member.component, artwork.frame(), false, model::modelicaScale)
                               : std::nullopt) {
        setPos(whole->map(centre));
        orientation_ = *whole * QTransform::fromTranslate(-x(), -y());
        isPlaced_ = true;
    } else {
        isPlaced_ = given.at.has_value();
        const QSizeF natural = artwork.frame().size();
        const QSizeF size = given.extent ? QSizeF(given.extent->width, given.extent->height) : natural;
        orientation_.rotate(given.rotation + (isOnBorder() ? turnOnBorder(member.role, *given.side) : 0))
            .scale((given.isFlipped ? -1 : 1) * size.width() / natural.width(), size.height() / natural.height())
            .translate(-centre.x(), -centre.y());
        setPos(toQt(given.at.value_or(model::Point())));
    }
    body_ = orientation_.mapRect(artwork.body());
    reach_ = orientation_.mapRect(artwork.reach()) | body_;
    for (const Pin& pin : pins()) {
        reach_ |= centredBox({18, 18}).translated(orientation_.map(pin.anchor.point));
        reach_ |= pin.artwork ? (pin.placement * orientation_).mapRect(pin.artwork->body()) : QRectF();
    }
    setMovable(subject.isEditable && !isInherited_);
    const std::string& doc =
        member.component->doc.empty() && member.type != nullptr ? member.type->definition->doc : member.component->doc;
    setTip("<b>" + text_.toHtmlEscaped() + "</b>&nbsp;:&nbsp;" + toQt(dotted(type)).toHtmlEscaped() +
           (doc.empty() ? "" : "<br>" + summaryOf(doc).toHtmlEscaped()) +
           (isInherited_ ? "<br><i>Inherited from " + toQt(member.supplier->definition->name).toHtmlEscaped() + "</i>"
                         : ""));
}

model::Placement PartItem::placement() const {
    model::Placement placement = member_.component->placement;
    if (!placement.at && !isOnBorder()) {
        placement.at = toModel(pos());
    }
    return placement;
}

model::Placement PartItem::placementIn(const QRectF& area) const {
    model::Placement placement = this->placement();
    const QRectF natural = symbol_->artwork->frame();
    const QLineF top = orientation_.map(QLineF(natural.topLeft(), natural.topRight()));
    const QLineF side = orientation_.map(QLineF(natural.topLeft(), natural.bottomLeft()));
    QSizeF factor(area.width() / frame().width(), area.height() / frame().height());
    if (std::abs(top.dy()) > std::abs(top.dx())) {
        factor.transpose();
    }
    const model::Extent extent{std::round(top.length() * factor.width()), std::round(side.length() * factor.height())};
    placement.extent = extent == toModel(natural).extent ? std::nullopt : std::optional(extent);
    placement.at = toModel(toQt(placement.at.value_or(model::Point())) + area.center() - pos());
    return placement;
}

std::optional<std::size_t> PartItem::findPin(Name name) const {
    for (std::size_t pin = 0; pin < pins().size(); ++pin) {
        if (pins()[pin].name == name || pins()[pin].name.empty()) {
            return pin;
        }
    }
    return std::nullopt;
}

NamePath PartItem::pathOf(std::size_t pin) const {
    return pins()[pin].name.empty() ? NamePath{name()} : NamePath{name(), pins()[pin].name};
}

void PartItem::lightPins(std::vector<std::size_t> pins) {
    if (pins != litPins_) {
        litPins_ = std::move(pins);
        update();
    }
}

void PartItem::showPinNames(bool areShown) {
    prepareGeometryChange();
    pinNames_.clear();
    pinNamesReach_ = {};
    for (std::size_t pin = 0; areShown && !symbol_->isBox && !isPort_ && pin < pins().size(); ++pin) {
        if (!hasPin(pin)) {
            continue;
        }
        // Beside the way out of the pin, where no link runs.
        const auto [point, out] = anchorOf(pin);
        const QString name = toQt(pins()[pin].name);
        const QSizeF size(QFontMetricsF(pinNameFont()).horizontalAdvance(name) + 1, 11);
        const QPointF corner(out.x() < 0 ? -4 - size.width() : 4, out.y() > 0 ? 3 : -3 - size.height());
        pinNamesReach_ |= pinNames_.emplace_back(QRectF(point + corner, size), name).first;
    }
}

QSizeF PartItem::labelSize() const {
    if (symbol_->artwork->showsName()) {
        return {0, 0};
    }
    const QFontMetricsF metrics(diagramFont());
    return {std::max(metrics.horizontalAdvance(text_), metrics.horizontalAdvance(caption_)) + 2,
            caption_.isEmpty() ? lineHeight : 2 * lineHeight};
}

void PartItem::setLabel(const QRectF& area) {
    prepareGeometryChange();
    label_ = area;
}

void PartItem::showReadings(const Readings& readings) {
    if (symbol_->artwork->isLive()) {
        values_.setReadings(readings);
        update();
    }
}

QPainterPath PartItem::shape() const {
    QPainterPath outline = NodeItem::shape();
    outline.addRect(label_);
    return outline;
}

void PartItem::draw(QPainter& painter, const Theme& theme) const {
    if (QStyleOptionGraphicsItem::levelOfDetailFromTransform(painter.worldTransform()) < leastDetailedZoom) {
        painter.fillRect(body_, theme.tint(theme.ink, 0.35));
        return;
    }
    painter.setOpacity(isInherited_ ? 0.65 : 1);
    symbol_->paint(painter, orientation_, theme, values_);
    if (!label_.isEmpty()) {
        QFont font = diagramFont();
        font.setItalic(isInherited_);
        painter.setFont(font);
        painter.setPen(theme.ink);
        const Qt::Alignment side = label_.left() >= body_.right()   ? Qt::AlignLeft
                                   : label_.right() <= body_.left() ? Qt::AlignRight
                                                                    : Qt::AlignHCenter;
        painter.drawText(label_, static_cast<int>(side | Qt::AlignTop) | Qt::TextDontClip, text_);
        painter.setPen(theme.muted);
        painter.drawText(label_, static_cast<int>(side | Qt::AlignBottom) | Qt::TextDontClip, caption_);
    }
    painter.setPen(theme.muted);
    for (const auto& [area, name] : pinNames_) {
        painter.setFont(pinNameFont());
        painter.drawText(area, Qt::AlignCenter | Qt::TextDontClip, name);
    }
    painter.setOpacity(1);
    QColor glow = theme.active;
    glow.setAlpha(70);
    painter.setPen(QPen(theme.active, 1.4));
    painter.setBrush(glow);
    for (const std::size_t pin : litPins_) {
        painter.drawEllipse(anchorOf(pin).point, 6.5, 6.5);
    }
}

BackdropItem::BackdropItem(ArtworkPtr artwork, double scale, const Subject& subject)
    : artwork_(std::move(artwork)), placement_(QTransform::fromScale(scale, scale)),
      values_(*subject.snapshot, *subject.entry, {}) {
    setZValue(-2);
}

void BackdropItem::showReadings(const Readings& readings) {
    if (artwork_->isLive()) {
        values_.setReadings(readings);
        update();
    }
}

QRectF BackdropItem::boundingRect() const {
    return placement_.mapRect(grown(artwork_->reach(), 2));
}

void BackdropItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    artwork_->paint(*painter, placement_, Theme::of(scene()->palette()), values_);
}

} // namespace weir::gui
