#include "core/model/entity_tree.h"

#include "core/base/limits.h"
#include "core/base/suggestion.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace weir::model {
namespace {

/// An indexed slot holds its relation or link within a loop.
const Equation* innermost(const Equation* equation) {
    const auto* loop = std::get_if<For<Equation>>(&equation->node);
    return loop != nullptr && loop->body.size() == 1 ? innermost(loop->body.data()) : equation;
}

/// Whether it says more of the part than how it is drawn and described.
bool statesSubstance(const Definition& definition) {
    const Entity& entity = *definition.entity();
    return entity.isA || entity.systemType || entity.direction || !entity.indices.empty() || !entity.parts.empty() ||
           !entity.equations.empty() || definition.attribute("value");
}

} // namespace

const Entity* Definition::entity() const {
    return (ofClass != nullptr       ? ofClass->entity
            : ofComponent != nullptr ? ofComponent->entity
                                     : ofEquation->entity)
        .get();
}

std::span<const Component> Definition::parts() const {
    if (ofClass != nullptr) {
        return ofClass->components;
    }
    return entity() != nullptr ? entity()->parts : std::span<const Component>();
}

std::span<const Equation> Definition::equations() const {
    if (entity() == nullptr || entity()->kind == EntityKind::Equation) {
        return {};
    }
    return ofClass != nullptr ? ofClass->equations : entity()->equations;
}

std::span<const Property> Definition::properties() const {
    if (ofClass != nullptr) {
        return ofClass->properties;
    }
    return entity() != nullptr ? entity()->properties : std::span<const Property>();
}

ExpressionPtr Definition::attribute(std::string_view name) const {
    if (entity() == nullptr) {
        return nullptr;
    }
    const Modifier& attributes = ofComponent != nullptr ? ofComponent->modifier : entity()->attributes;
    const Modifier* named = name == "value" ? &attributes : attributes.find(name);
    return named != nullptr ? named->value : nullptr;
}

const Equality* Definition::relation() const {
    if (ofClass != nullptr && ofClass->kind == ClassKind::Equation && !ofClass->equations.empty()) {
        return std::get_if<Equality>(&innermost(ofClass->equations.data())->node);
    }
    return ofEquation != nullptr ? std::get_if<Equality>(&innermost(ofEquation)->node) : nullptr;
}

const Link* Definition::link() const {
    return ofEquation != nullptr ? std::get_if<Link>(&innermost(ofEquation)->node) : nullptr;
}

const std::string& Definition::doc() const {
    return ofClass != nullptr ? ofClass->doc : ofComponent != nullptr ? ofComponent->doc : ofEquation->doc;
}

const std::string& Definition::icon() const {
    static const std::string none;
    return ofClass != nullptr ? ofClass->icon : entity() != nullptr ? entity()->icon : none;
}

SourceRange Definition::range() const {
    return ofClass != nullptr       ? ofClass->nameRange
           : ofComponent != nullptr ? ofComponent->nameRange
                                    : ofEquation->range;
}

const Definition& Part::declaration() const {
    const auto classes = std::ranges::find_if(definitions, &Definition::ofClass);
    return classes == definitions.begin() ? *classes : *(classes - 1);
}

Stated Part::referent() const {
    const Definition* weak = firstWith([](const Definition& each) { return !each.isForeign && each.referent(); });
    return weak != nullptr ? Stated{weak->referent(), weak} : Stated();
}

Stated Part::attribute(std::string_view attributeName) const {
    const Definition* giver =
        firstWith([&](const Definition& each) { return !each.isForeign && each.attribute(attributeName); });
    return giver != nullptr ? Stated{giver->attribute(attributeName), giver} : Stated();
}

const Definition* Part::indexing() const {
    // A weak part has the indices of what it refers to, unless its path runs through its own.
    if (const ExpressionPtr path = referent().expression; path && operandsOf(*path).empty()) {
        return nullptr;
    }
    return firstWith(
        [](const Definition& each) { return each.entity() != nullptr && !each.entity()->indices.empty(); });
}

std::span<const IndexRange> Part::indices() const {
    const Definition* definition = indexing();
    return definition != nullptr ? definition->entity()->indices : std::span<const IndexRange>();
}

std::optional<SystemType> Part::systemType() const {
    const Component* component = declaration().ofComponent;
    if (component == nullptr || component->entity || kind != EntityKind::Variable) {
        return (*this)[&Entity::systemType];
    }
    if (component->variability <= Variability::Parameter) {
        return component->type.path.back() == "Integer" ? SystemType::StructureParameter : SystemType::RealParameter;
    }
    const bool isInput = component->causality == Causality::Input ||
                         (type != nullptr && type->definition->causality == Causality::Input);
    return isInput ? SystemType::Input : SystemType::State;
}

NamePath Part::path() const {
    NamePath names(depth);
    for (const Part* at = this; at->container != nullptr; at = at->container) {
        names[at->depth - 1] = at->name;
    }
    return names;
}

Part& EntityTree::of(const ClassEntry& entry) {
    Part*& root = roots_[&entry];
    if (root == nullptr) {
        root = &parts_.emplace_back();
        root->name = entry.definition->name;
        root->kind = entityKindOf(*entry.definition).value_or(EntityKind::Module);
        root->type = &entry;
        addClasses(*root, false);
    }
    return *root;
}

std::span<Part* const> EntityTree::partsOf(Part& container) {
    open(container);
    return container.parts_;
}

Part* EntityTree::find(Part& container, Name name) {
    open(container);
    const auto found = container.byName_.find(name);
    return found != container.byName_.end() ? found->second : nullptr;
}

bool EntityTree::inherits(const ClassEntry& entry, const ClassEntry& ancestor) {
    return &entry == &ancestor || std::ranges::count(lookup_.lineage(entry), &ancestor) > 0;
}

Diagnostic EntityTree::noSuchClass(const ClassEntry& scope, const TypeName& name) const {
    std::vector<std::string> known(entityKindWords.begin(), entityKindWords.end() - 1);
    try {
        // A class in a broken file is better explained by what is wrong there.
        snapshot_.findGlobal(name.path.front(), scope.document);
        for (const Name each : snapshot_.globalNames(scope.document)) {
            known.push_back(each.text());
        }
    } catch (const Error& error) {
        return error.diagnostic();
    }
    const std::string text = dotted(name.path);
    return {Severity::Invalid, fmt::format("no class named '{}'", text), name.range, didYouMean(text, known)};
}

void EntityTree::addClasses(Part& part, bool isForeign) {
    if (part.type == nullptr) {
        return;
    }
    std::unordered_set<const ClassEntry*> foreign;
    const std::vector<const ClassEntry*> lineage = lookup_.lineage(*part.type);
    for (const ClassEntry* entry : lineage) {
        if (!entry->definition->entity && !foreign.contains(entry)) {
            const std::vector<const ClassEntry*> beneath = lookup_.lineage(*entry);
            foreign.insert(beneath.begin(), beneath.end());
        }
    }
    for (const ClassEntry* entry : lineage) {
        part.definitions.push_back({.ofClass = entry->definition,
                                    .giver = entry,
                                    .home = &part,
                                    .isForeign = isForeign || foreign.contains(entry)});
    }
}

void EntityTree::open(Part& container) {
    if (std::exchange(container.isOpened_, true) || container.isWeak() ||
        container.depth > static_cast<std::size_t>(limits::instanceNesting)) {
        return;
    }
    for (auto holder = container.definitions.rbegin(); holder != container.definitions.rend(); ++holder) {
        const Definition within{.giver = holder->giver, .home = holder->home, .isForeign = holder->isForeign};
        for (const Component& component : holder->parts()) {
            Definition slot = within;
            slot.ofComponent = &component;
            lay(container, component.name, slot);
        }
        for (const Equation& equation : holder->equations()) {
            if (equation.entity && !equation.entity->isImplied) {
                Definition slot = within;
                slot.ofEquation = &equation;
                lay(container, equation.name, slot);
            }
        }
    }
    for (Part* part : container.parts_) {
        addClasses(*part, part->isForeign());
    }
}

const ClassEntry* EntityTree::classOf(Part& part, const Definition& definition) {
    const Entity* entity = definition.entity();
    if (entity == nullptr) {
        return lookup_.resolve(*definition.giver, definition.ofComponent->type);
    }
    if (!entity->isA || basicKindOf(*entity->isA)) {
        return nullptr;
    }
    const ClassEntry* type = lookup_.resolve(*definition.giver, *entity->isA);
    const std::string name = dotted(entity->isA->path);
    if (type == nullptr) {
        part.faults.push_back(noSuchClass(*definition.giver, *entity->isA));
    } else if (entityKindOf(*type->definition) != entity->kind) {
        part.faults.push_back({Severity::Invalid,
                               fmt::format("'{}' is {}, but {} is no subclass of {}", part.name.text(),
                                           withArticle(entity->kind), name, wordOf(entity->kind)),
                               entity->isA->range});
        return nullptr;
    }
    return type;
}

/// Why `definition` cannot specialise the part as it stands.
std::optional<std::string> EntityTree::conflictOf(const Part& part, const Definition& definition, EntityKind kind,
                                                  const ClassEntry* type) {
    const std::string& name = part.name.text();
    if (kind != part.kind) {
        return fmt::format("'{}' is inherited as {}, so it cannot be redefined as {}", name, withArticle(part.kind),
                           withArticle(kind));
    }
    const Entity* entity = definition.entity();
    if (entity == nullptr) {
        return fmt::format("'{}' is declared again", name);
    }
    if (part.isWeak() && !definition.referent() && statesSubstance(definition)) {
        return fmt::format("'{}' is inherited as a weak part, so it cannot be overridden by a strong part", name);
    }
    const bool isKnown = entity->isA && (type != nullptr || basicKindOf(*entity->isA));
    if (isKnown && part.type != nullptr && (type == nullptr || !inherits(*type, *part.type))) {
        return fmt::format("'{}' is inherited as a {}, and {} is no subclass of that", name, part.type->fullName(),
                           dotted(entity->isA->path));
    }
    return std::nullopt;
}

/// Definitions come in rising order of priority.
void EntityTree::lay(Part& container, Name name, const Definition& definition) {
    Part* unnamed = nullptr;
    Part*& part = name.empty() ? unnamed : container.byName_[name];
    if (part == nullptr) {
        part = container.parts_.emplace_back(&parts_.emplace_back());
        part->name = name;
        part->container = &container;
        part->depth = container.depth + 1;
    }
    const ClassEntry* type = classOf(*part, definition);
    EntityKind kind = EntityKind::Variable;
    if (definition.entity() != nullptr) {
        kind = definition.entity()->kind;
    } else if (const Role role = lookup_.member(*definition.ofComponent, *definition.giver).role;
               role == Role::Module || role == Role::Terminal) {
        kind = role == Role::Module ? EntityKind::Module : EntityKind::Terminal;
    }
    if (const auto conflict = part->definitions.empty() ? std::nullopt : conflictOf(*part, definition, kind, type)) {
        const Definition* overridden = part->firstWith([&](const Definition& each) {
            return each.home != definition.home || inherits(*definition.giver, *each.giver);
        });
        if (overridden != nullptr && !definition.isForeign) {
            part->faults.push_back({Severity::Invalid,
                                    *conflict,
                                    definition.range(),
                                    {{"it is inherited from here", overridden->range()}}});
            return;
        }
        // Two superclasses disagree, and the first has its way.
        part->definitions.clear();
        part->type = nullptr;
    }
    part->kind = kind;
    part->type = type != nullptr ? type : part->type;
    part->definitions.insert(part->definitions.begin(), definition);
}

std::optional<EntityKind> entityKindOf(const Class& definition) {
    switch (definition.kind) {
    case ClassKind::Terminal:
    case ClassKind::ExpandableTerminal: return EntityKind::Terminal;
    case ClassKind::Type:
    case ClassKind::Record: return EntityKind::Variable;
    case ClassKind::Equation: return EntityKind::Equation;
    case ClassKind::Package:
    case ClassKind::Function:
    case ClassKind::Operator: return std::nullopt;
    default: return EntityKind::Module;
    }
}

std::string withArticle(EntityKind kind) {
    return (kind == EntityKind::Equation ? "an " : "a ") + std::string(wordOf(kind));
}

std::optional<EntityKind> basicKindOf(const TypeName& type) {
    for (const EntityKind kind :
         {EntityKind::Module, EntityKind::Terminal, EntityKind::Variable, EntityKind::Equation}) {
        if (type.path.size() == 1 && type.path.front() == wordOf(kind)) {
            return kind;
        }
    }
    return std::nullopt;
}

} // namespace weir::model
