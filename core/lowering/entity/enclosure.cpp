#include "core/lowering/entity/enclosure.h"

#include "core/lowering/entity/formulas.h"
#include "core/model/expression_rewriting.h"
#include "core/model/expression_text.h"

#include <algorithm>
#include <ranges>

namespace weir::lowering::entity {
namespace {

using namespace model;

/// Equations and variables get no class of their own, so their variables move up into the class around them.
bool isHoisted(const Part& part) {
    const EntityKind holder = part.container->kind;
    return (holder == EntityKind::Equation || holder == EntityKind::Variable) && !part.isForeign();
}

} // namespace

ExpressionPtr Enclosure::express(const ExpressionPtr& bound, bool isGuarded) {
    if (const Path* path = binder_.pathOf(*bound)) {
        return holds(*path) && path->size() > path_.size() ? inner(*path, bound->range, isGuarded)
                                                           : outer(*path, bound->range, isGuarded);
    }
    const Name name = bareName(*bound);
    if (name == "time") {
        if (part().kind == EntityKind::Terminal) {
            return named(importOf(bound, "parent.t"), bound->range);
        }
        // A slot may have that name, too.
        const bool isHidden = binder_.tree().find(part(), name) != nullptr;
        return isHidden ? makeExpression(Reference{{{name, {}, bound->range}}, true}, bound->range) : bound;
    }
    if (!name.empty()) {
        return isOwnIterator(name) ? named(importOf(bound, name.text()), bound->range) : bound;
    }
    const bool guards = isGuarded || bound->as<Conditional>() != nullptr;
    return withOperands(*bound, [&](const ExpressionPtr& operand) { return express(operand, guards); });
}

ExpressionPtr Enclosure::arrayOver(std::span<const Extent> extents, const ExpressionPtr& bound) {
    ExpressionPtr array = express(bound);
    for (const auto& extent : std::views::reverse(extents)) {
        array = makeExpression(ArrayConstructor{{array}, {iteratorOver(extent)}}, bound->range);
    }
    return array;
}

Iterator Enclosure::iteratorOver(const Extent& extent) {
    const ExpressionPtr lower = express(extent.lower);
    const ExpressionPtr upper = express(extent.upper);
    return {bareName(*extent.iterator), makeExpression(Range{lower, nullptr, upper}, extent.upper->range),
            extent.iterator->range};
}

void Enclosure::importAs(Name slot, const ExpressionPtr& source) {
    imports_.push_back({slot, source, true});
    importNames_.try_emplace(textOf(*source), slot);
}

Name Enclosure::nameOf(const Path& inner) const {
    std::string name;
    for (const Step& step : std::span(inner).subspan(path_.size())) {
        name += (name.empty() ? "" : ".") + step.part->name.text();
    }
    return Name(name);
}

void Enclosure::giveDimensions(Component& component, Entity facts, std::span<const Extent> extents) {
    Expressions lowers;
    for (const Extent& extent : extents) {
        const ExpressionPtr lower = lowers.emplace_back(express(extent.lower));
        component.dimensions.push_back(extent.upper ? countedFrom(express(extent.upper), lower)
                                                    : makeExpression(Colon{}, component.nameRange));
        facts.indices.push_back({.lower = lower});
    }
    if (std::ranges::all_of(lowers, [](const ExpressionPtr& lower) { return isOne(*lower); })) {
        facts.indices.clear();
    }
    if (target_ == Target::Flattening) {
        component.entity = std::make_shared<const Entity>(std::move(facts));
    } else if (!facts.indices.empty()) {
        component.annotation.elements.push_back(
            {{Name("__Weir_first")}, {.value = makeExpression(ArrayConstructor{lowers}, component.nameRange)}});
    }
}

std::vector<Extent> Enclosure::openExtents(const Path& path) {
    std::vector<Extent> open;
    for (auto step = path.begin(); step != path.end(); ++step) {
        if (step->isOpen()) {
            std::vector<Extent> extents = binder_.extentsOf({path.begin(), step + 1});
            extents.resize(step->rank(), {.lower = integer(1)});
            for (const Extent& extent : extents) {
                open.push_back({.lower = extent.lower});
            }
        }
    }
    return open;
}

std::vector<Component> Enclosure::declareImports() {
    std::vector<Component> components;
    for (std::size_t next = 0; next != imports_.size();) {
        const Import import = imports_[next++];
        if (import.isSlot) {
            continue;
        }
        const Path* source = binder_.pathOf(*import.source);
        const bool isTime = bareName(*import.source) == "time";
        const std::optional<SystemType> type = source != nullptr ? source->back().part->systemType() : std::nullopt;
        const bool isFixed = source != nullptr ? type && isParameter(*type) : !isTime;
        const Name typeName(source != nullptr ? typeOf(*source->back().part) : isTime ? "Real" : "Integer");
        const SourceRange range = import.source->range;
        Component component{.name = import.name,
                            .type = {{typeName}, false, range},
                            .variability = isFixed ? Variability::Parameter : Variability::Continuous,
                            .causality = isFixed || target_ == Target::Flattening ? Causality::None : Causality::Input,
                            .isInternal = target_ == Target::Flattening,
                            .range = range,
                            .nameRange = range};
        giveDimensions(component, {.kind = EntityKind::Variable, .isImplied = true},
                       source != nullptr ? openExtents(*source) : std::vector<Extent>());
        components.push_back(std::move(component));
    }
    return components;
}

std::size_t Enclosure::sharedSteps(const Path& other) const {
    return static_cast<std::size_t>(std::ranges::mismatch(path_, other).in1 - path_.begin());
}

/// Whether it tells which element of an array this class, or one around it, is.
bool Enclosure::isOwnIterator(Name name) const {
    return std::ranges::any_of(path_, [&](const Step& step) {
        return std::ranges::any_of(step.subscripts, [&](const ExpressionPtr& each) { return bareName(*each) == name; });
    });
}

Expressions Enclosure::subscriptsOf(const Path& path, std::size_t depth, bool isGuarded) {
    Expressions subscripts = path[depth].subscripts;
    if (target_ == Target::Modelica && !subscripts.empty()) {
        Path array(path.begin(), path.begin() + static_cast<std::ptrdiff_t>(depth) + 1);
        const std::vector<Extent> extents = binder_.extentsOf(std::move(array));
        for (std::size_t dimension = 0; dimension < extents.size(); ++dimension) {
            subscripts[dimension] = countedFrom(subscripts[dimension], extents[dimension].lower);
        }
    }
    for (ExpressionPtr& subscript : subscripts) {
        subscript = express(subscript, isGuarded);
    }
    return subscripts;
}

ExpressionPtr Enclosure::inner(const Path& path, SourceRange range, bool isGuarded) {
    Reference reference;
    for (std::size_t depth = path_.size(); depth < path.size(); ++depth) {
        const Step& step = path[depth];
        const Expressions subscripts = subscriptsOf(path, depth, isGuarded);
        if (reference.parts.empty() || !isHoisted(*step.part)) {
            reference.parts.push_back({step.part->name, subscripts, step.range});
            continue;
        }
        ReferencePart& holder = reference.parts.back();
        holder.name = Name(holder.name.text() + "." + step.part->name.text());
        if (path[depth - 1].isOpen()) {
            holder.subscripts.insert(holder.subscripts.end(), path[depth - 1].rank(), makeExpression(Colon{}, range));
        }
        holder.subscripts.insert(holder.subscripts.end(), subscripts.begin(), subscripts.end());
    }
    return makeExpression(std::move(reference), range);
}

/// The container picks the element where it can, so that an array of parts does not import a whole array each.
/// It cannot if the subscript runs within this class, or is valid only under a condition.
ExpressionPtr Enclosure::outer(const Path& path, SourceRange range, bool isGuarded) {
    const auto staysHere = [&](const ExpressionPtr& subscript) {
        return (isGuarded && bareName(*subscript).empty()) ||
               holdsIterator(subscript, [&](Name name) { return !isOwnIterator(name); });
    };
    Path source = path;
    Expressions subscripts;
    for (std::size_t depth = sharedSteps(path); depth < path.size(); ++depth) {
        if (path[depth].isOpen()) {
            subscripts.insert(subscripts.end(), path[depth].rank(), makeExpression(Colon{}, range));
        } else if (std::ranges::any_of(path[depth].subscripts, staysHere)) {
            std::ranges::move(subscriptsOf(path, depth, isGuarded), std::back_inserter(subscripts));
            source[depth].subscripts.clear();
        }
    }
    while (!subscripts.empty() && subscripts.back()->as<Colon>() != nullptr) {
        subscripts.pop_back();
    }
    const Name name =
        importOf(binder_.referenceTo(std::move(source), range), "parent." + path.back().part->name.text());
    return chart::reference({name}, range, std::move(subscripts));
}

Name Enclosure::importOf(const ExpressionPtr& source, const std::string& wantedName) {
    const auto [entry, isNew] = importNames_.try_emplace(textOf(*source));
    if (isNew) {
        const int count = ++nameCounts_[wantedName];
        entry->second = Name(count == 1 ? wantedName : wantedName + " " + std::to_string(count));
        imports_.push_back({entry->second, source});
    }
    return entry->second;
}

} // namespace weir::lowering::entity
