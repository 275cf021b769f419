// A module on a flowsheet, or one of the class's own terminals: its symbol, its name and its pins.
#pragma once

#include "core/model/members.h"
#include "gui/canvas/items.h"
#include "gui/session/location.h"
#include "gui/symbol/part_values.h"
#include "gui/symbol/symbol.h"

namespace weir::gui {

class PartItem : public NodeItem {
public:
    PartItem(const Subject& subject, const model::Member& member, SymbolPtr symbol);

    const model::Member& member() const { return member_; }
    Name name() const { return member_.component->name; }
    /// Whether the model says where it is.
    bool isPlaced() const { return isPlaced_; }
    /// Whether it is one of the class's own terminals, inputs or outputs.
    bool isPort() const { return isPort_; }
    bool isOnBorder() const { return isPort_ && !isPlaced_ && member_.component->placement.side; }
    /// Where it is now, in the model's terms.
    model::Placement placement() const;
    /// What it would take to fill this area of the diagram.
    model::Placement placementIn(const QRectF& area) const;
    /// What a size is given to, in the item's coordinates.
    QRectF frame() const { return orientation_.mapRect(symbol_->artwork->frame()); }

    const std::vector<Pin>& pins() const { return symbol_->pins; }
    bool hasPin(std::size_t pin) const { return exists(pins()[pin], values_); }
    std::optional<std::size_t> findPin(Name name) const;
    /// In the item's coordinates.
    Anchor anchorOf(std::size_t pin) const { return placed(pins()[pin].anchor, orientation_); }
    /// The names that a link's end gives for it.
    NamePath pathOf(std::size_t pin) const;
    /// Rings these pins.
    void lightPins(std::vector<std::size_t> pins);
    /// A box has the names of its pins within it anyway.
    void showPinNames(bool areShown);
    const std::vector<std::pair<QRectF, QString>>& pinNames() const { return pinNames_; }

    /// Empty if the symbol writes the name itself.
    QSizeF labelSize() const;
    QRectF label() const { return label_; }
    void setLabel(const QRectF& area);

    QRectF body() const override { return body_; }
    QRectF reach() const override { return reach_ | label_ | pinNamesReach_; }
    bool opens() const override { return member_.type != nullptr && member_.role == model::Role::Module; }
    void showReadings(const Readings& readings) override;
    QPainterPath shape() const override;

protected:
    void draw(QPainter& painter, const Theme& theme) const override;

private:
    model::Member member_;
    SymbolPtr symbol_;
    PartValues values_;
    QTransform orientation_;
    QString text_;
    QString caption_; ///< Under the name of a box: its class, which no symbol tells.
    QRectF body_;
    QRectF reach_;
    QRectF label_;
    QRectF pinNamesReach_;
    std::vector<std::size_t> litPins_;
    std::vector<std::pair<QRectF, QString>> pinNames_;
    bool isPlaced_ = false;
    bool isPort_;
    bool isInherited_;
};

/// A drawing that belongs to the class as a whole, beneath its parts.
class BackdropItem : public QGraphicsItem {
public:
    BackdropItem(ArtworkPtr artwork, double scale, const Subject& subject);

    void showReadings(const Readings& readings);
    QRectF boundingRect() const override;
    QPainterPath shape() const override { return {}; }
    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

private:
    ArtworkPtr artwork_;
    QTransform placement_;
    PartValues values_;
};

} // namespace weir::gui
