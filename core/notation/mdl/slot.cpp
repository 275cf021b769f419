#include "core/notation/mdl/slot.h"

#include "core/model/entity_tree.h"
#include "core/model/expression_text.h"
#include "core/model/members.h"

#include <unordered_set>
#include <utility>

namespace weir::notation::mdl {
namespace {

using namespace model;

ExpressionPtr sizeOf(const IndexRange& range) {
    if (literalNumber(*range.lower) == 1.0) {
        return range.upper;
    }
    const ExpressionPtr span =
        makeExpression(Binary{BinaryOperator::Subtract, range.upper, range.lower}, range.upper->range);
    return makeExpression(Binary{BinaryOperator::Add, span, makeExpression(IntegerLiteral{1})}, range.upper->range);
}

Component componentOf(Slot slot) {
    Entity& entity = slot.entity;
    const std::optional<SystemType> type = entity.systemType;
    Component component{.name = slot.name,
                        .modifier = std::exchange(entity.attributes, {}),
                        .referent = slot.referent,
                        .variability = type && isParameter(*type) ? Variability::Parameter : Variability::Continuous,
                        .causality = type == SystemType::Input    ? Causality::Input
                                     : type == SystemType::Output ? Causality::Output
                                                                  : Causality::None,
                        .coupling = entity.direction ? Coupling::Flow : Coupling::Potential,
                        .doc = std::move(slot.doc),
                        .placement = std::exchange(entity.placement, {}),
                        .range = slot.range,
                        .nameRange = slot.nameRange};
    if (entity.isA && !basicKindOf(*entity.isA)) {
        component.type = *entity.isA;
    } else {
        const bool isWhole =
            type == SystemType::StructureParameter || type == SystemType::IntegerParameter || type == SystemType::Index;
        component.type.path = {Name(entity.kind != EntityKind::Variable ? wordOf(entity.kind)
                                    : isWhole                           ? "Integer"
                                                                        : "Real")};
        component.type.range = {slot.nameRange.file, slot.nameRange.begin, slot.nameRange.begin};
    }
    std::ranges::transform(entity.indices, std::back_inserter(component.dimensions), sizeOf);
    component.entity = std::make_shared<const Entity>(std::move(entity));
    return component;
}

Equation equationOf(Slot slot) {
    Equation equation{.range = slot.range};
    if (slot.relation) {
        equation.node = *slot.relation;
    } else if (slot.link.ends.size() > 1) {
        equation.node = std::move(slot.link);
    } else {
        const TypeName type =
            slot.entity.isA.value_or(TypeName{{Name(wordOf(slot.entity.kind))}, false, slot.nameRange});
        Call use;
        for (const Name name : type.path) {
            use.function.parts.push_back({name, {}, type.range});
        }
        equation.node = Invocation{makeExpression(std::move(use), type.range)};
    }
    if (!slot.entity.indices.empty()) {
        For<Equation> loop;
        for (const IndexRange& each : slot.entity.indices) {
            loop.iterators.push_back(
                {each.index, makeExpression(Range{each.lower, nullptr, each.upper}, each.range), each.range});
        }
        loop.body.push_back(std::move(equation));
        equation = {std::move(loop), slot.range};
    }
    equation.name = slot.name;
    equation.doc = std::move(slot.doc);
    equation.entity = std::make_shared<const Entity>(std::move(slot.entity));
    return equation;
}

/// An input or an output that no terminal carries can be linked by itself, and a weak terminal is drawn as linked.
void addWhatIsDrawn(Class& module) {
    std::unordered_set<Name> carried;
    for (const Component& terminal : module.components) {
        if (terminal.entity->kind != EntityKind::Terminal) {
            continue;
        }
        for (const Component& variable : terminal.entity->parts) {
            carried.insert(variable.referent ? pathOf(*variable.referent).back() : Name());
        }
        if (terminal.referent) {
            Link link;
            link.ends.push_back(
                makeExpression(Reference{{{terminal.name, {}, terminal.nameRange}}}, terminal.nameRange));
            link.ends.push_back(terminal.referent);
            module.equations.push_back({std::move(link), terminal.range});
            module.equations.back().entity =
                std::make_shared<const Entity>(Entity{.kind = EntityKind::Link, .isImplied = true});
        }
    }
    for (Component& variable : module.components) {
        variable.isSignal =
            variable.causality != Causality::None && !variable.referent && !carried.contains(variable.name);
    }
}

} // namespace

void addSlot(Entity& container, Slot slot) {
    if (slot.entity.kind == EntityKind::Equation || slot.entity.kind == EntityKind::Link) {
        container.equations.push_back(equationOf(std::move(slot)));
    } else {
        container.parts.push_back(componentOf(std::move(slot)));
    }
}

Class classOf(Slot slot) {
    constexpr std::array kinds{ClassKind::Module, ClassKind::Terminal, ClassKind::Type, ClassKind::Equation};
    Entity& entity = slot.entity;
    Class definition{
        .name = slot.name, .kind = kinds[static_cast<std::size_t>(entity.kind)], .nameClash = NameClash::FirstWins};
    definition.components = std::exchange(entity.parts, {});
    definition.equations = std::exchange(entity.equations, {});
    definition.properties = std::exchange(entity.properties, {});
    definition.icon = std::exchange(entity.icon, {});
    definition.doc = std::move(slot.doc);
    definition.range = slot.range;
    definition.nameRange = slot.nameRange;
    if (const std::optional<Extent> size = std::exchange(entity.placement.extent, std::nullopt)) {
        definition.border = Area{{}, *size};
    }
    if (slot.relation) {
        definition.equations.push_back(
            {*slot.relation, slot.relation->left->range.through(slot.relation->right->range)});
    }
    if (entity.kind == EntityKind::Module) {
        addWhatIsDrawn(definition);
    }
    definition.entity = std::make_shared<const Entity>(std::move(entity));
    return definition;
}

} // namespace weir::notation::mdl
