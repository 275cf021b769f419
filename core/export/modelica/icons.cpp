#include "core/export/modelica/icons.h"

#include "core/export/modelica/diagrams.h"
#include "core/export/modelica/graphics.h"
#include "core/lowering/chart/construction.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace weir::exports::modelica {
namespace {

using namespace model;

/// Units of an icon in one of a diagram, since a part of 20 has an icon of 200.
constexpr double iconScale = 10 / modelicaScale;
constexpr double pinSize = 8;

bool isTerminal(const Class& definition) {
    return definition.kind == ClassKind::Terminal || definition.kind == ClassKind::ExpandableTerminal;
}

bool needsIcon(const Class& definition) {
    using enum ClassKind;
    const bool isPart = definition.kind == Module || definition.kind == Block || isTerminal(definition);
    return isPart && (!isDrawnAlready(definition) || !definition.icon.empty());
}

/// On a side that has no pins, or else off a corner.
std::string labelText(const SymbolSketch& symbol, const Projection& projection) {
    constexpr double height = 15;
    constexpr double width = 120;
    const auto [left, top, right, bottom] = symbol.sketch.area;
    const auto isFree = [&](double Point::*axis, double side) {
        return std::ranges::none_of(symbol.pins,
                                    [&](const auto& pin) { return std::abs(pin.second.*axis - side) < 1; });
    };
    const bool isBelow = isFree(&Point::y, bottom);
    const bool isCentred = isBelow || isFree(&Point::y, top);
    const double start = isCentred ? -width / 2 : right + 6;
    const double y = isBelow ? bottom + 3 : isCentred ? top - height - 3 : isFree(&Point::x, right) ? -height / 2 : top;
    return fmt::format("Text(extent = {}, textString = \"%name\"{})",
                       projection.extentText({start, y, start + width, y + height}),
                       isCentred ? "" : ", horizontalAlignment = TextAlignment.Left");
}

class Icons {
public:
    Icons(const Bundle& bundle, const Draughtsman& draughtsman)
        : bundle_(bundle), lookup_(bundle.scopes().lookup()), draughtsman_(draughtsman) {
        for (const ClassEntry* entry : bundle.entries()) {
            if (!entry->definition->isPartial) {
                for (const ClassEntry* base : lookup_.lineage(*entry)) {
                    firstUsable_.try_emplace(base, entry);
                }
            }
        }
    }

    void draw(const ClassEntry& entry, Class& definition) {
        if (!needsIcon(*entry.definition)) {
            return;
        }
        const SymbolSketch& symbol = symbolOf(entry);
        definition.icon.clear();
        if (isTerminal(definition)) {
            drawTerminal(symbol, definition);
            return;
        }
        const Box frame = frameOf(entry);
        const Box& area = symbol.sketch.area;
        const Projection projection{
            {iconScale * frame.width() / area.width(), iconScale * frame.height() / area.height()}};
        placePins(symbol, projection, definition);
        if (symbol.isAnnotated) {
            return;
        }
        std::vector<std::string> primitives;
        if (!definition.isPartial) {
            for (Figure figure : symbol.sketch.figures) {
                figure.shown = asCondition(entry, figure.shown);
                primitives.push_back(primitiveText(figure, projection));
            }
            primitives.push_back(labelText(symbol, projection));
            hideInheritedIcons(entry, definition);
        }
        annotate(definition.annotation, layerText("Icon", projection.extentText(area), primitives));
    }

private:
    /// A partial class is never seen, so it lends its pins the places that they have in a class which can be.
    const SymbolSketch& symbolOf(const ClassEntry& entry) {
        const auto usable = firstUsable_.find(&entry);
        const ClassEntry& shown = entry.definition->isPartial && usable != firstUsable_.end() ? *usable->second : entry;
        const auto known = symbols_.find(&shown);
        return known != symbols_.end() ? known->second
                                       : symbols_[&shown] = draughtsman_.symbolOf(bundle_.snapshot(), shown);
    }

    /// Inherited pins keep their coordinates, so a class draws in the frame of the first that has any.
    Box frameOf(const ClassEntry& entry) {
        for (const ClassEntry* base : lookup_.basesFirst(entry)) {
            const auto isPin = [&](const Component& component) {
                return std::ranges::count(symbolOf(entry).pins, component.name, &std::pair<Name, Point>::first) > 0;
            };
            if (std::ranges::any_of(base->definition->components, isPin)) {
                return symbolOf(*base).sketch.area;
            }
        }
        return symbolOf(entry).sketch.area;
    }

    static void drawTerminal(const SymbolSketch& symbol, Class& definition) {
        if (symbol.isAnnotated) {
            return;
        }
        const Box& area = symbol.sketch.area;
        const Projection projection{{200 / area.width(), 200 / area.height()}};
        std::vector<std::string> primitives;
        for (Figure figure :
             symbol.isBox
                 ? std::vector{Figure{.kind = Figure::Kind::Ellipse, .box = area, .ink = Colour(), .fill = Colour()}}
                 : symbol.sketch.figures) {
            // Tools give a line the colour of its connector's outline.
            figure.ink = figure.ink ? figure.ink : figure.fill;
            primitives.push_back(primitiveText(figure, projection));
        }
        annotate(definition.annotation, layerText("Icon", projection.extentText(area), primitives));
    }

    /// A signal's triangle points into the symbol or out of it.
    static void placePins(const SymbolSketch& symbol, const Projection& projection, Class& definition) {
        const Box& area = symbol.sketch.area;
        for (Component& component : definition.components) {
            const auto pin = std::ranges::find(symbol.pins, component.name, &std::pair<Name, Point>::first);
            const auto placement =
                std::ranges::find(component.annotation.elements, NamePath{Name("Placement")}, &ElementModifier::path);
            if (pin == symbol.pins.end() || placement == component.annotation.elements.end()) {
                continue;
            }
            const Point at = pin->second;
            const bool isSideways = std::abs(at.x) * area.height() >= std::abs(at.y) * area.width();
            const int inwards = isSideways ? (at.x < 0 ? 0 : 180) : (at.y < 0 ? 270 : 90);
            const int rotation =
                !component.isSignal ? 0 : (inwards + (component.causality == Causality::Output ? 180 : 0)) % 360;
            annotate(placement->modifier,
                     fmt::format("iconTransformation(origin = {}, extent = {}{})", projection.pointText(at),
                                 Projection{{iconScale, iconScale}}.extentText(
                                     {-pinSize / 2, -pinSize / 2, pinSize / 2, pinSize / 2}),
                                 rotation != 0 ? fmt::format(", rotation = {}", rotation) : ""));
        }
    }

    /// In Weir a symbol stands in for those of the superclasses. In Modelica it would be drawn over them.
    void hideInheritedIcons(const ClassEntry& entry, Class& definition) {
        const std::vector<const ClassEntry*> bases = lookup_.superclasses(entry);
        for (std::size_t index = 0; index < bases.size(); ++index) {
            const auto isDrawn = [](const ClassEntry* each) { return !each->definition->isPartial; };
            if (bases[index] != nullptr && std::ranges::any_of(lookup_.lineage(*bases[index]), isDrawn)) {
                annotate(definition.superclasses[index].annotation, "IconMap(primitivesVisible = false)");
            }
        }
    }

    /// A symbol takes a number for true unless it is zero.
    ExpressionPtr asCondition(const ClassEntry& entry, const ExpressionPtr& shown) const {
        namespace build = lowering::chart;
        const auto* name = shown ? shown->as<Reference>() : nullptr;
        const Component* variable =
            name != nullptr ? bundle_.scopes().meaningOf(entry, *name, NameUse::Value).component : nullptr;
        return variable == nullptr || variable->type.path.back().text().starts_with("Boolean")
                   ? shown
                   : build::binary(BinaryOperator::Greater, build::call("abs", {shown}), build::integer(0));
    }

    const Bundle& bundle_;
    Lookup& lookup_;
    const Draughtsman& draughtsman_;
    std::unordered_map<const ClassEntry*, const ClassEntry*> firstUsable_;
    std::unordered_map<const ClassEntry*, SymbolSketch> symbols_;
};

} // namespace

Bundle withIcons(const Bundle& bundle, const Bundle& unplaced, const Draughtsman& draughtsman) {
    Icons icons(unplaced, draughtsman);
    return bundle.changed(
        [&](const ClassEntry& entry, Class& definition) { icons.draw(*unplaced.namesakeOf(entry), definition); });
}

} // namespace weir::exports::modelica
