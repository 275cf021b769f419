#include "core/export/modelica/diagrams.h"

#include "core/export/modelica/graphics.h"
#include "core/model/expression_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace weir::exports::modelica {
namespace {

using namespace model;

bool canHaveParts(const Class& definition) {
    using enum ClassKind;
    return (definition.kind == Module || definition.kind == Block || definition.kind == Class) &&
           !definition.components.empty();
}

void place(Component& component, const Layout::Part& part) {
    const Placement& placement = component.placement = part.placement;
    const double half = placement.extent->width / (placement.isFlipped ? -2 : 2);
    const Projection projection;
    annotate(
        component.annotation,
        fmt::format("Placement(transformation(origin = {}, extent = {}{}))", projection.pointText(*placement.at),
                    projection.extentText({-half, -placement.extent->height / 2, half, placement.extent->height / 2}),
                    placement.rotation != 0 ? ", rotation = " + numberText(std::fmod(360 - placement.rotation, 360))
                                            : ""));
}

void placeParts(const Layout& layout, Class& definition) {
    std::unordered_map<Name, const Layout::Part*> parts;
    for (const Layout::Part& part : layout.parts) {
        parts[part.name] = &part;
    }
    for (Component& component : definition.components) {
        if (parts.contains(component.name) && component.annotation.find("Placement") == nullptr) {
            place(component, *parts[component.name]);
        }
    }
    if (!parts.empty() && definition.annotation.find("Diagram") == nullptr) {
        annotate(definition.annotation, layerText("Diagram", Projection().extentText(layout.area), {}));
    }
}

} // namespace

bool isDrawnAlready(const Class& definition) {
    const auto isPlaced = [](const Component& each) { return each.annotation.find("Placement") != nullptr; };
    return definition.nameClash == NameClash::MustAgree &&
           (definition.annotation.find("Icon") != nullptr || std::ranges::any_of(definition.components, isPlaced));
}

Bundle withPlacements(Bundle bundle, const Draughtsman& draughtsman) {
    // A class lays out its own parts around those that it inherits, so its superclasses must have had their turn.
    const auto generationOf = [&](const ClassEntry& entry) { return bundle.scopes().lookup().lineage(entry).size(); };
    const auto isToBePlaced = [](const Class& definition) {
        return canHaveParts(definition) && !isDrawnAlready(definition);
    };
    std::set<std::size_t> generations;
    for (const ClassEntry* entry : bundle.entries()) {
        if (isToBePlaced(*entry->definition)) {
            generations.insert(generationOf(*entry));
        }
    }
    for (const std::size_t generation : generations) {
        bundle = bundle.changed([&](const ClassEntry& entry, Class& definition) {
            if (isToBePlaced(definition) && generationOf(entry) == generation) {
                placeParts(draughtsman.layoutOf(bundle.snapshot(), entry), definition);
            }
        });
    }
    return bundle;
}

Bundle withLines(const Bundle& bundle, const Draughtsman& draughtsman) {
    return bundle.changed([&](const ClassEntry& entry, Class& definition) {
        std::optional<std::unordered_map<const Link*, Layout::Wire>> wires;
        const std::function<void(const Equation&, Equation&)> draw = [&](const Equation& original, Equation& copy) {
            const auto drawAll = [&](const std::vector<Equation>& originals, std::vector<Equation>& copies) {
                for (std::size_t index = 0; index < copies.size(); ++index) {
                    draw(originals[index], copies[index]);
                }
            };
            if (const auto* loop = std::get_if<For<Equation>>(&original.node)) {
                drawAll(loop->body, std::get<For<Equation>>(copy.node).body);
            } else if (const auto* choice = std::get_if<If<Equation>>(&original.node)) {
                drawAll(choice->branches.front().body, std::get<If<Equation>>(copy.node).branches.front().body);
            }
            const auto* link = std::get_if<Link>(&original.node);
            if (link == nullptr || valueWithin(copy.annotation, NamePath{Name("Line"), Name("points")})) {
                return;
            }
            if (!wires) {
                wires.emplace();
                for (Layout::Wire& wire : draughtsman.layoutOf(bundle.snapshot(), entry).wires) {
                    (*wires)[wire.link] = std::move(wire);
                }
            }
            if (const auto wire = wires->find(link); wire != wires->end() && wire->second.route.size() > 1) {
                annotate(copy.annotation,
                         fmt::format("Line(points = {}, color = {})", Projection().pointsText(wire->second.route),
                                     colourText(wire->second.colour.value_or(Colour()))));
            }
        };
        for (std::size_t index = 0; index < definition.equations.size(); ++index) {
            draw(entry.definition->equations[index], definition.equations[index]);
        }
    });
}

} // namespace weir::exports::modelica
