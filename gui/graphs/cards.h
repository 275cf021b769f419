// What the heritage and aggregation graphs are drawn with: a card for each class or part, and arrows between them.
#pragma once

#include "gui/symbol/symbol.h"

#include <QGraphicsItem>

#include <functional>

namespace weir::gui {

class CardItem : public QGraphicsItem {
public:
    enum class Look {
        Plain,
        Subject, ///< What the view is of.
        Weak,    ///< It only refers to something.
        Offer,   ///< A click shows more.
    };

    /// What the card's class has to do with the feature that is picked.
    enum class Mark { None, Supplies, Overridden, Overrides };

    struct Content {
        QString title;
        QString detail;   ///< After the title, in grey.
        QString subtitle; ///< Beneath it.
        QString glyph;    ///< A letter or sign for its kind, for want of an artwork.
        /// Asked when the card is first seen close enough. It may be empty, and may give null.
        std::function<ArtworkPtr()> artwork;
        Look look = Look::Plain;
    };

    /// Its position is its centre.
    explicit CardItem(Content content);

    const Content& content() const { return content_; }
    QSizeF size() const { return size_; }
    QPointF leftSide() const { return pos() - QPointF(size_.width() / 2, 0); }
    QPointF rightSide() const { return pos() + QPointF(size_.width() / 2, 0); }
    void setWidth(double width);

    Mark mark() const { return mark_; }
    /// `text` stands in for the subtitle.
    void setMark(Mark mark, const QString& text = {});
    /// A plus or a minus on its right side.
    void setHandle(bool isOpen);
    /// In the scene's coordinates.
    bool hasHandleAt(QPointF point) const;

    QRectF boundingRect() const override;
    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

private:
    void drawTexts(QPainter& painter, const Theme& theme, const QRectF& area) const;
    void drawSign(QPainter& painter, const Theme& theme, const QRectF& area);
    void drawTag(QPainter& painter, const Theme& theme) const;
    void drawHandle(QPainter& painter, const Theme& theme) const;

    Content content_;
    ArtworkPtr artwork_;
    QSizeF size_;
    Mark mark_ = Mark::None;
    QString markText_;
    std::optional<bool> isOpen_;
};

/// The topmost, or null.
CardItem* cardAt(const QGraphicsScene& scene, QPointF point);

class ArrowItem : public QGraphicsItem {
public:
    enum class Kind {
        Inheritance, ///< With a hollow head at its start, which is the superclass.
        Strong,
        Weak, ///< Green, with a head at its end.
    };

    /// The label stands near its end.
    ArrowItem(Kind kind, const QPainterPath& curve, QString label = {});

    Kind kind() const { return kind_; }
    const QPainterPath& curve() const { return curve_; }

    QRectF boundingRect() const override;
    QPainterPath shape() const override { return {}; }
    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

private:
    Kind kind_;
    QPainterPath curve_;
    QString label_;
};

} // namespace weir::gui
