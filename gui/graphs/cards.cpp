#include "gui/graphs/cards.h"

#include "gui/canvas/grid.h"

#include <QGraphicsScene>
#include <QPainter>
#include <QStyleOptionGraphicsItem>

namespace weir::gui {
namespace {

constexpr double cardHeight = 42;
constexpr double offerHeight = 26;
constexpr double signWidth = 40;
constexpr double padding = 12;
constexpr double leastWidth = 130;
constexpr double mostWidth = 290;
constexpr double handleRadius = 7;
/// Below this zoom no text can be read.
constexpr double leastDetailedZoom = 0.3;

QFont titleFont() {
    return diagramFont(12, QFont::Medium);
}

QFont smallFont() {
    return diagramFont(10);
}

double widthOf(const QFont& font, const QString& text) {
    return QFontMetricsF(font).horizontalAdvance(text);
}

bool isDetailed(const QPainter& painter) {
    return QStyleOptionGraphicsItem::levelOfDetailFromTransform(painter.worldTransform()) >= leastDetailedZoom;
}

QColor colourOf(CardItem::Mark mark, const Theme& theme) {
    return mark == CardItem::Mark::Supplies    ? theme.active
           : mark == CardItem::Mark::Overrides ? theme.accent
                                               : theme.warning;
}

void drawLine(QPainter& painter, const QRectF& area, const QFont& font, const QColor& colour, const QString& text,
              Qt::TextElideMode elision = Qt::ElideRight) {
    painter.setFont(font);
    painter.setPen(colour);
    painter.drawText(area, Qt::AlignLeft | Qt::AlignVCenter | Qt::TextSingleLine | Qt::TextDontClip,
                     QFontMetricsF(font).elidedText(text, elision, area.width() + 1));
}

} // namespace

CardItem::CardItem(Content content) : content_(std::move(content)) {
    const double firstLine = widthOf(titleFont(), content_.title) +
                             (content_.detail.isEmpty() ? 0 : widthOf(diagramFont(), "  " + content_.detail));
    size_ = content_.look == Look::Offer
                ? QSizeF(firstLine + 2 * padding, offerHeight)
                : QSizeF(std::clamp(signWidth + std::max(firstLine, widthOf(smallFont(), content_.subtitle)) + padding,
                                    leastWidth, mostWidth),
                         cardHeight);
    setAcceptedMouseButtons({});
}

void CardItem::setWidth(double width) {
    prepareGeometryChange();
    size_.setWidth(width);
}

void CardItem::setMark(Mark mark, const QString& text) {
    mark_ = mark;
    markText_ = text;
    update();
}

void CardItem::setHandle(bool isOpen) {
    isOpen_ = isOpen;
}

bool CardItem::hasHandleAt(QPointF point) const {
    return isOpen_ && QLineF(point, rightSide()).length() < handleRadius + 4;
}

QRectF CardItem::boundingRect() const {
    return centredBox(size_).adjusted(-2, -8, handleRadius + 4, 2);
}

void CardItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    const Theme& theme = Theme::of(scene()->palette());
    const QRectF body = centredBox(size_);
    const Look look = content_.look;
    QPen outline(look == Look::Subject ? theme.accent
                 : look == Look::Weak  ? theme.active
                                       : theme.tint(theme.ink, 0.3),
                 1, look == Look::Weak || look == Look::Offer ? Qt::DashLine : Qt::SolidLine);
    QColor ground = look == Look::Subject ? theme.tint(theme.accent, 0.08) : theme.paper;
    if (mark_ != Mark::None) {
        outline = QPen(colourOf(mark_, theme), 1.6);
        ground = theme.tint(outline.color(), 0.1);
    }
    if (!isDetailed(*painter)) {
        painter->fillRect(body, theme.tint(outline.color(), 0.7));
        return;
    }
    painter->setPen(outline);
    painter->setBrush(ground);
    painter->drawRoundedRect(body, 5, 5);
    if (look == Look::Offer) {
        drawLine(*painter, body.adjusted(padding, 0, -padding, 0), titleFont(), theme.accent, content_.title);
        return;
    }
    drawSign(*painter, theme, centredBox({26, 26}).translated(body.left() + signWidth / 2, 0));
    drawTexts(*painter, theme, body.adjusted(signWidth, 5, -padding, -5));
    drawTag(*painter, theme);
    drawHandle(*painter, theme);
}

void CardItem::drawTexts(QPainter& painter, const Theme& theme, const QRectF& area) const {
    const QString& subtitle = mark_ != Mark::None ? markText_ : content_.subtitle;
    const QRectF first = subtitle.isEmpty() ? area : area.adjusted(0, 0, 0, -14);
    drawLine(painter, first, titleFont(), theme.ink, content_.title);
    if (const QRectF rest = first.adjusted(widthOf(titleFont(), content_.title), 0, 0, 0); rest.width() > 20) {
        drawLine(painter, rest, diagramFont(), theme.muted, "  " + content_.detail);
    }
    QFont font = smallFont();
    font.setStrikeOut(mark_ == Mark::Overridden);
    drawLine(painter, area.adjusted(0, 18, 0, 0), font, mark_ != Mark::None ? theme.ink : theme.muted, subtitle,
             Qt::ElideMiddle);
}

void CardItem::drawSign(QPainter& painter, const Theme& theme, const QRectF& area) {
    if (const auto find = std::exchange(content_.artwork, nullptr)) {
        artwork_ = find();
    }
    painter.save();
    if (artwork_) {
        paintThumbnail(painter, area, theme, *artwork_);
    } else {
        painter.setPen(Qt::NoPen);
        painter.setBrush(theme.tint(theme.ink, 0.07));
        painter.drawRoundedRect(grown(area, -2), 4, 4);
        painter.setPen(theme.muted);
        painter.setFont(titleFont());
        painter.drawText(area, Qt::AlignCenter, content_.glyph);
    }
    painter.restore();
}

void CardItem::drawTag(QPainter& painter, const Theme& theme) const {
    if (mark_ == Mark::None) {
        return;
    }
    const QString word = mark_ == Mark::Supplies    ? QObject::tr("supplies")
                         : mark_ == Mark::Overrides ? QObject::tr("overrides")
                                                    : QObject::tr("overridden");
    const QFont font = diagramFont(9, QFont::DemiBold);
    QRectF tag(0, 0, widthOf(font, word) + 12, 13);
    tag.moveTopRight(centredBox(size_).topRight() - QPointF(8, 7));
    painter.setPen(Qt::NoPen);
    painter.setBrush(colourOf(mark_, theme));
    painter.drawRoundedRect(tag, 6.5, 6.5);
    painter.setPen(theme.paper);
    painter.setFont(font);
    painter.drawText(tag, Qt::AlignCenter, word);
}

void CardItem::drawHandle(QPainter& painter, const Theme& theme) const {
    if (!isOpen_) {
        return;
    }
    const QPointF centre(size_.width() / 2, 0);
    painter.setPen(QPen(theme.tint(theme.ink, 0.3), 1));
    painter.setBrush(theme.paper);
    painter.drawEllipse(centre, handleRadius, handleRadius);
    painter.setPen(QPen(*isOpen_ ? theme.muted : theme.accent, 1.3));
    painter.drawLine(centre - QPointF(3.5, 0), centre + QPointF(3.5, 0));
    if (!*isOpen_) {
        painter.drawLine(centre - QPointF(0, 3.5), centre + QPointF(0, 3.5));
    }
}

CardItem* cardAt(const QGraphicsScene& scene, QPointF point) {
    for (QGraphicsItem* item : scene.items(point)) {
        if (auto* card = dynamic_cast<CardItem*>(item)) {
            return card;
        }
    }
    return nullptr;
}

ArrowItem::ArrowItem(Kind kind, const QPainterPath& curve, QString label)
    : kind_(kind), curve_(curve), label_(std::move(label)) {
    setZValue(-1);
    setAcceptedMouseButtons({});
}

QRectF ArrowItem::boundingRect() const {
    return grown(curve_.boundingRect(), 12);
}

void ArrowItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    const Theme& theme = Theme::of(scene()->palette());
    const QColor colour = kind_ == Kind::Weak ? theme.active : theme.tint(theme.ink, 0.45);
    // A hairline is many times quicker to draw, and a class may have a thousand subclasses.
    painter->setPen(QPen(colour, kind_ == Kind::Weak ? 1.3 : curve_.controlPointRect().height() > 1000 ? 0 : 1));
    painter->setBrush(Qt::NoBrush);
    painter->drawPath(curve_);
    if (!isDetailed(*painter)) {
        return;
    }
    const QPointF start = curve_.elementAt(0);
    const QPointF end = curve_.currentPosition();
    if (kind_ == Kind::Inheritance) {
        painter->setBrush(theme.paper);
        painter->drawPolygon(QList{start, start + QPointF(10, -5), start + QPointF(10, 5)});
    } else if (kind_ == Kind::Weak) {
        painter->setBrush(colour);
        const double back = curve_.elementAt(curve_.elementCount() - 2).x > end.x() ? 7 : -7;
        painter->drawPolygon(QList{end, end + QPointF(back, -3), end + QPointF(back, 3)});
    }
    if (!label_.isEmpty()) {
        const QRectF badge =
            centredBox({13, 13}).translated(curve_.pointAtPercent(curve_.percentAtLength(curve_.length() - 30)));
        painter->setBrush(theme.paper);
        painter->drawEllipse(badge);
        painter->setPen(theme.muted);
        painter->setFont(diagramFont(9));
        painter->drawText(badge, Qt::AlignCenter, label_);
    }
}

} // namespace weir::gui
