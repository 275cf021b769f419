// The parts of an MDL class, with inheritance and local specialisation worked out (the ProMoT manual, 6.1 and 6.3).
// The tree grows on demand, and reaches into the classes of other notations too.
#pragma once

#include "core/model/entity.h"
#include "core/model/lookup.h"

#include <deque>

namespace weir::model {

struct Part;

/// What one class, or one slot of a class, states about a part. Exactly one of the three `of` members is set.
struct Definition {
    const Class* ofClass = nullptr;
    const Component* ofComponent = nullptr;
    const Equation* ofEquation = nullptr;
    const ClassEntry* giver = nullptr; ///< The class whose text holds it.
    Part* home = nullptr;              ///< The part that is an instance of that class.
    /// It is written in another notation, or inherited through such a class, so MDL can only give values to it.
    bool isForeign = false;

    /// Null in another notation.
    const Entity* entity() const;
    std::span<const Component> parts() const;
    /// Its equations and links, as slots.
    std::span<const Equation> equations() const;
    std::span<const Property> properties() const;
    /// Of a variable: `value`, or the name of an attribute such as `min`. Null if it is not stated here.
    ExpressionPtr attribute(std::string_view name) const;
    ExpressionPtr referent() const { return ofComponent != nullptr ? ofComponent->referent : nullptr; }
    const Equality* relation() const;
    const Link* link() const;
    const std::string& doc() const;
    const std::string& icon() const;
    SourceRange range() const;
};

/// An expression, and the definition that holds it.
struct Stated {
    ExpressionPtr expression;
    const Definition* definition = nullptr;
};

/// A class, or a slot at any depth within it. An indexed slot is one part.
struct Part {
    Name name; ///< Empty for an equation or link without one.
    EntityKind kind = EntityKind::Module;
    Part* container = nullptr; ///< Null for the class itself.
    std::size_t depth = 0;
    const ClassEntry* type = nullptr; ///< Null for a basic class.
    /// The one that wins a conflict comes first: those of slots, and then those of its classes.
    std::vector<Definition> definitions;
    /// The breaches of the rules of inheritance that were met in putting it together.
    std::vector<Diagnostic> faults;
    /// Some name within it has been looked for outside it, so its meaning depends on where it is used.
    bool looksOutside = false;

    /// The definition that first declares it. Of the class itself, that of the class.
    const Definition& declaration() const;
    bool isForeign() const { return declaration().isForeign; }
    bool isWeak() const { return referent().expression != nullptr; }
    Stated referent() const;
    Stated attribute(std::string_view attributeName) const;
    /// Null if it is not indexed.
    const Definition* indexing() const;
    std::span<const IndexRange> indices() const;
    /// Of a variable of another notation too, by what that is.
    std::optional<SystemType> systemType() const;
    /// The names from the class down to it.
    NamePath path() const;

    /// The first definition for which `test` holds, or null.
    template <typename Test>
    const Definition* firstWith(const Test& test) const {
        const auto found = std::find_if(definitions.begin(), definitions.end(), test);
        return found != definitions.end() ? &*found : nullptr;
    }

    /// The first definition that states an option, or null.
    template <typename Option>
    const Definition* stating(Option Entity::*option) const {
        return firstWith([&](const Definition& each) { return each.entity() != nullptr && each.entity()->*option; });
    }

    template <typename Option>
    Option operator[](Option Entity::*option) const {
        const Definition* definition = stating(option);
        return definition != nullptr ? definition->entity()->*option : Option();
    }

private:
    friend class EntityTree;

    bool isOpened_ = false;
    std::vector<Part*> parts_;
    std::unordered_map<Name, Part*> byName_;
};

/// Owns the parts. It throws nothing: a class that cannot be found is a fault of the part that names it.
class EntityTree {
public:
    explicit EntityTree(const Snapshot& snapshot) : snapshot_(snapshot), lookup_(snapshot) {}

    Part& of(const ClassEntry& entry);
    /// Inherited ones first. Those of a weak part are found through `targetOf`.
    std::span<Part* const> partsOf(Part& container);
    Part* find(Part& container, Name name);

    bool inherits(const ClassEntry& entry, const ClassEntry& ancestor);
    Lookup& lookup() { return lookup_; }
    /// The message for a name that means no class, with a suggestion.
    Diagnostic noSuchClass(const ClassEntry& scope, const TypeName& name) const;

private:
    void open(Part& container);
    void lay(Part& container, Name name, const Definition& definition);
    std::optional<std::string> conflictOf(const Part& part, const Definition& definition, EntityKind kind,
                                          const ClassEntry* type);
    const ClassEntry* classOf(Part& part, const Definition& definition);
    void addClasses(Part& part, bool isForeign);

    const Snapshot& snapshot_;
    Lookup lookup_;
    std::deque<Part> parts_;
    std::unordered_map<const ClassEntry*, Part*> roots_;
};

/// What a class of any notation is to MDL. Nothing for a package or a function.
std::optional<EntityKind> entityKindOf(const Class& definition);

/// Such as "an equation".
std::string withArticle(EntityKind kind);

/// Which of the basic classes a name means, if any.
std::optional<EntityKind> basicKindOf(const TypeName& type);

constexpr bool isParameter(SystemType type) {
    return type == SystemType::StructureParameter || type == SystemType::IntegerParameter ||
           type == SystemType::RealParameter;
}

} // namespace weir::model
