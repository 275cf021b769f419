#include "core/lowering/entity/lower_entity.h"

#include "core/lowering/entity/formulas.h"
#include "core/lowering/entity/relations.h"
#include "core/model/couplings.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace weir::lowering {
namespace entity {
namespace {

using namespace model;

/// Classes that mean the same wherever they are used, so that a slot which adds nothing can use them as they are.
using SelfContained = std::unordered_set<const ClassEntry*>;

constexpr std::size_t mostParts = 500'000;
/// A class that the model in hand does not use is worth only a glance.
constexpr std::size_t mostPartsChecked = 5'000;

bool specialises(const Definition& definition) {
    return definition.ofClass != nullptr ? definition.entity() != nullptr && !definition.entity()->indices.empty()
                                         : !definition.parts().empty() || !definition.equations().empty();
}

/// Writes the class of one module or terminal.
class ClassLowering {
public:
    ClassLowering(Lowering& lowering, SelfContained& selfContained, Path path, Target target)
        : lowering_(lowering), selfContained_(selfContained), binder_(lowering.binder),
          enclosure_(binder_, std::move(path), target) {
        const Part& part = enclosure_.part();
        class_.kind = part.kind == EntityKind::Terminal ? ClassKind::Terminal : ClassKind::Module;
        const std::string base =
            part.type != nullptr ? part.type->definition->name.text() : std::string(wordOf(part.kind));
        class_.name = part.container == nullptr ? part.name : Name(base + "-" + part.name.text());
        class_.nameClash = NameClash::FirstWins;
        class_.range = class_.nameRange = part.definitions.front().range();
        const Definition* drawn = part.firstWith([](const Definition& each) { return !each.icon().empty(); });
        class_.icon = drawn != nullptr ? drawn->icon() : "";
    }

    Class ofStrongPart() {
        keepFromConnecting(enclosure_.part());
        inheritForeignClasses();
        const std::span<Part* const> parts = lowering_.tree.partsOf(enclosure_.part());
        std::vector<std::vector<Component>> declared(parts.size());
        // Weak variables come first, so that they serve as the imports.
        for (const bool isWeakVariable : {true, false}) {
            for (std::size_t index = 0; index < parts.size(); ++index) {
                if ((parts[index]->kind == EntityKind::Variable && parts[index]->isWeak()) == isWeakVariable) {
                    add(enclosure_.path(), *parts[index], declared[index]);
                }
            }
        }
        for (std::vector<Component>& components : declared) {
            std::ranges::move(components, std::back_inserter(class_.components));
        }
        return finish();
    }

    /// An alias for each variable of the strong terminal.
    Class ofWeakTerminal(const Path& target) {
        keepFromConnecting(*target.back().part);
        for (const CoupledVariable& variable : coupledVariables(lowering_.tree, *target.back().part)) {
            Path source = target;
            source.push_back({variable.slot, {}, class_.range});
            if (!variable.slot->isWeak() || !source.back().isOpen()) {
                source = binder_.follow(std::move(source));
            }
            if (!variable.isParameter) {
                class_.components.push_back(*declareAlias(lowering_, enclosure_, enclosure_.path(), variable.slot->name,
                                                          source, variable.direction));
            }
        }
        return finish();
    }

private:
    /// Modelica's connectors have no outward flows, and set a flow to zero where nothing is linked.
    void keepFromConnecting(Part& part) {
        if (enclosure_.target() == Target::Modelica && part.kind == EntityKind::Terminal && !isForeignTerminal(part) &&
            std::ranges::any_of(coupledVariables(lowering_.tree, part),
                                [](const CoupledVariable& each) { return each.direction.has_value(); })) {
            class_.kind = ClassKind::Class;
        }
    }

    Class finish() {
        lowering_.findings.attempt(
            [&] { std::ranges::move(enclosure_.declareImports(), std::back_inserter(class_.components)); });
        return std::move(class_);
    }

    void inheritForeignClasses() {
        for (const Definition& definition : enclosure_.part().definitions) {
            const auto brings = [&](const ClassEntry* each) {
                return lowering_.tree.inherits(*each, *definition.giver);
            };
            if (definition.ofClass != nullptr && definition.isForeign && std::ranges::none_of(foreignBases_, brings)) {
                class_.superclasses.push_back(
                    {.type = lowering_.nameOf(*definition.giver, class_.range), .range = class_.range});
                foreignBases_.push_back(definition.giver);
            }
        }
    }

    void add(const Path& holder, Part& part, std::vector<Component>& declared) {
        if (part.definitions.front().isForeign || !lowering_.rules.admit(part)) {
            return;
        }
        const Path path = within(holder, part);
        lowering_.findings.attempt([&] {
            if (part.isForeign()) {
                modifyInherited(path);
            } else if (part.isWeak()) {
                addWeakPart(path, declared);
            } else if (part.kind == EntityKind::Variable) {
                keep(declareVariable(lowering_, enclosure_, path), declared);
            } else if (part.kind == EntityKind::Equation) {
                class_.equations.push_back(lowerEquation(lowering_, enclosure_, path));
            } else if (part.kind == EntityKind::Link) {
                std::ranges::move(lowerLink(lowering_, enclosure_, path), std::back_inserter(class_.equations));
            } else {
                declared.push_back(strongPart(path));
            }
        });
        if (!part.isForeign() && (part.kind == EntityKind::Variable || part.kind == EntityKind::Equation)) {
            for (Part* inner : lowering_.tree.partsOf(part)) {
                if (!inner->isForeign()) {
                    add(path, *inner, declared);
                }
            }
        }
    }

    static void keep(std::optional<Component> component, std::vector<Component>& declared) {
        if (component) {
            declared.push_back(std::move(*component));
        }
    }

    Component strongPart(const Path& path) {
        Part& part = *path.back().part;
        Component component = componentFor(part, part.name);
        const std::vector<Extent> extents = binder_.extentsOf(path);
        const bool isPlain = part.type != nullptr && std::ranges::none_of(part.definitions, specialises);
        if (isPlain && (!part.type->definition->entity || selfContained_.contains(part.type))) {
            component.type = lowering_.nameOf(*part.type, component.range);
        } else {
            part.looksOutside = false;
            ClassLowering inner(lowering_, selfContained_, path, enclosure_.target());
            Class definition = inner.ofStrongPart();
            if (isPlain && !part.looksOutside && inner.enclosure_.imports().empty()) {
                selfContained_.insert(part.type);
                component.type = lowering_.nameOf(*part.type, component.range);
            } else {
                nest(std::move(definition), inner.enclosure_, extents, component);
            }
        }
        enclosure_.giveDimensions(component, {.kind = part.kind}, extents);
        return component;
    }

    /// Gives the component the nested class, and passes in what that imports.
    void nest(Class definition, const Enclosure& inner, std::span<const Extent> extents, Component& component) {
        component.type = {{definition.name}, false, component.range};
        class_.classes.push_back(std::make_shared<const Class>(std::move(definition)));
        for (const Import& import : inner.imports()) {
            const bool isSameForAll = !holdsIterator(import.source, [&](Name name) {
                return std::ranges::any_of(extents,
                                           [&](const Extent& each) { return bareName(*each.iterator) == name; });
            });
            const SourceRange range = import.source->range;
            const ExpressionPtr value =
                enclosure_.arrayOver(extents.first(isSameForAll ? 0 : extents.size()), import.source);
            component.modifier.elements.push_back({.path = {import.name},
                                                   .modifier = {.value = value, .range = range},
                                                   .isEach = isSameForAll && !extents.empty(),
                                                   .isFinal = true,
                                                   .range = range});
        }
    }

    /// A weak module, and a weak variable of an equation, leave nothing behind: their uses lead to the strong part.
    void addWeakPart(const Path& path, std::vector<Component>& declared) {
        Part& part = *path.back().part;
        const Path target = binder_.follow(path);
        lowering_.rules.checkWeakPart(part, *target.back().part);
        if (part.container != &enclosure_.part()) {
            return;
        }
        if (part.kind == EntityKind::Variable) {
            const std::optional<CoupledVariable> coupled = coupledVariable(lowering_.tree, part);
            keep(declareAlias(lowering_, enclosure_, path, part.name, target,
                              coupled ? coupled->direction : std::nullopt),
                 declared);
        } else if (part.kind == EntityKind::Terminal && canPassOn(target)) {
            declared.push_back(weakTerminal(path, target));
        }
    }

    /// A terminal of another notation is passed on by a link, and that reaches only into modules.
    bool canPassOn(const Path& target) const {
        return !isForeignTerminal(*target.back().part) ||
               (enclosure_.holds(target) && target.size() > enclosure_.path().size() + 1);
    }

    Component weakTerminal(Path path, Path target) {
        const Part& strong = *target.back().part;
        Component component = componentFor(*path.back().part, path.back().part->name);
        std::vector<Extent> extents = binder_.extentsOf(path);
        for (std::size_t depth = 0; depth < target.size(); ++depth) {
            if (target[depth].isOpen()) {
                runThrough(target, depth);
                std::ranges::copy(target[depth].subscripts, std::back_inserter(path.back().subscripts));
                std::ranges::move(binder_.extentsOf({target.begin(), target.begin() + depth + 1}),
                                  std::back_inserter(extents));
            }
        }
        if (isForeignTerminal(strong)) {
            propagate(path, target, extents, component);
        } else {
            ClassLowering inner(lowering_, selfContained_, path, enclosure_.target());
            Class definition = inner.ofWeakTerminal(target);
            nest(std::move(definition), inner.enclosure_, extents, component);
        }
        enclosure_.giveDimensions(component, {.kind = EntityKind::Terminal}, extents);
        return component;
    }

    /// A terminal of another notation is passed on as that notation would do it: by its like, and a link.
    void propagate(const Path& path, const Path& target, std::span<const Extent> extents, Component& component) {
        const Part& strong = *target.back().part;
        const Component& original = *strong.declaration().ofComponent;
        component.type = strong.type != nullptr ? lowering_.nameOf(*strong.type, component.range) : original.type;
        component.causality = original.causality;
        component.isSignal = original.isSignal;
        Link link;
        link.ends.push_back(enclosure_.express(binder_.referenceTo(path, component.range)));
        link.ends.push_back(
            enclosure_.express(binder_.referenceTo(target, path.back().part->referent().expression->range)));
        std::vector<Equation> body;
        body.push_back({std::move(link), component.range});
        std::ranges::move(repeated(enclosure_, extents, std::move(body)), std::back_inserter(class_.equations));
    }

    void modifyInherited(const Path& path) {
        const Name name = path.back().part->name;
        for (std::size_t base = 0; base < foreignBases_.size(); ++base) {
            if (lowering_.tree.lookup().component(*foreignBases_[base], {&name, 1})) {
                class_.superclasses[base].modifier.elements.push_back(modifierOf(path));
                return;
            }
        }
    }

    /// Of a part that another notation declares.
    ElementModifier modifierOf(const Path& path) {
        Part& part = *path.back().part;
        const Definition& own = part.definitions.front();
        const Entity& stated = *own.entity();
        if (!part.isForeign() || !stated.indices.empty() || stated.direction ||
            (stated.isA && !basicKindOf(*stated.isA)) || (part.isWeak() && part.kind != EntityKind::Variable)) {
            throw Error(own.range(),
                        fmt::format("'{}' lies in a class of another notation, whose variables MDL can give values, "
                                    "but whose structure it cannot change",
                                    part.name.text()),
                        Severity::Unsupported);
        }
        ElementModifier element{.path = {part.name}, .range = own.range()};
        if (part.isWeak()) {
            const Path target = binder_.follow(path);
            lowering_.rules.checkWeakPart(part, *target.back().part);
            element.modifier = {.value = enclosure_.express(binder_.referenceTo(target, own.range())),
                                .broadcasts = true};
        } else if (part.kind == EntityKind::Variable) {
            element.modifier = attributesOf(lowering_, enclosure_, path);
        }
        for (Part* inner : lowering_.tree.partsOf(part)) {
            if (!inner->definitions.front().isForeign && lowering_.rules.admit(*inner)) {
                element.modifier.elements.push_back(modifierOf(within(path, *inner)));
            }
        }
        return element;
    }

    Lowering& lowering_;
    SelfContained& selfContained_;
    Binder& binder_;
    Enclosure enclosure_;
    Class class_;
    std::vector<const ClassEntry*> foreignBases_; ///< One for each of the class's superclasses.
};

/// A class of variables becomes a type, for the other notations to use.
Class variableType(Lowering& lowering, const Path& path, Target target) {
    Enclosure enclosure(lowering.binder, path, target);
    Class type{.kind = ClassKind::Type, .form = ClassForm::Short, .nameClash = NameClash::FirstWins};
    type.superclasses.push_back({valueTypeOf(lowering, *path.back().part)});
    type.superclasses.front().modifier = attributesOf(lowering, enclosure, path);
    return type;
}

/// It is of use only if nothing has been found wrong.
Class lower(const Snapshot& snapshot, const ClassEntry& entry, SelfContained& selfContained, Findings& findings,
            Target target, std::size_t partLimit) {
    EntityTree tree(snapshot);
    Binder binder(tree, findings);
    Rules rules(tree, findings, partLimit);
    Lowering lowering{entry, tree, findings, binder, rules};
    Part& root = tree.of(entry);
    const Class& written = *entry.definition;
    Class lowered;
    findings.attempt([&] {
        if (!rules.admit(root)) {
            return;
        }
        if (root.kind == EntityKind::Equation || !root.indices().empty()) {
            findings.all.error(written.nameRange,
                               fmt::format("{} is {}, so it can be used only in a slot of MDL", written.name.text(),
                                           root.kind == EntityKind::Equation ? "an equation" : "indexed"));
        }
        const Path path = within({}, root);
        if (root.kind == EntityKind::Variable) {
            lowered = variableType(lowering, path, target);
        } else if (root.kind != EntityKind::Equation) {
            lowered = ClassLowering(lowering, selfContained, path, target).ofStrongPart();
        }
        rules.checkHelpVariables();
    });
    lowered.name = written.name;
    lowered.doc = written.doc;
    lowered.experiment = written.experiment;
    lowered.range = written.range;
    lowered.nameRange = written.nameRange;
    return lowered;
}

} // namespace
} // namespace entity

model::ClassPtr lowerEntity(const model::Snapshot& snapshot, const model::ClassEntry& entry, Diagnostics& diagnostics,
                            Target target) {
    entity::SelfContained selfContained;
    entity::Findings findings;
    model::Class lowered = entity::lower(snapshot, entry, selfContained, findings, target, entity::mostParts);
    diagnostics.add(findings.all.all());
    return findings.all.hasErrors() ? nullptr : std::make_shared<const model::Class>(std::move(lowered));
}

void checkEntities(const model::Snapshot& snapshot, const model::Document& document, Diagnostics& diagnostics) {
    entity::SelfContained selfContained;
    for (const model::ClassEntry* entry : snapshot.classesOf(document)) {
        const model::Class& definition = *entry->definition;
        // The faults that reading finds have been reported then.
        if (!definition.entity || !definition.entity->faults.empty()) {
            continue;
        }
        entity::Findings findings;
        entity::lower(snapshot, *entry, selfContained, findings, Target::Flattening, entity::mostPartsChecked);
        const int first = document.source->position(definition.range.begin).line;
        const int last = document.source->position(definition.range.end).line;
        for (const Diagnostic& breach : findings.breaches.all()) {
            if (breach.place.path == document.source->path() && breach.place.line >= first &&
                breach.place.line <= last) {
                diagnostics.add(model::unusable(definition.name, breach));
            }
        }
    }
}

} // namespace weir::lowering
