// The tree that flattening grows as it is asked: classes in their surroundings, their instances, and the members of
// those. Nothing is resolved before it is needed, so declarations may refer to one another in any order.
#pragma once

#include "core/flatten/classes/modification.h"
#include "core/flatten/values/value.h"
#include "core/model/snapshot.h"

namespace weir::flatten {

struct Instance;
struct Layout;
struct Member;

/// How far the variables and flat instances beneath a copy lie beyond those beneath its original.
struct Shift {
    std::uint32_t variables = 0;
    std::uint32_t instances = 0;

    flat::VariableId of(flat::VariableId id) const { return flat::VariableId(id.value() + variables); }
    flat::InstanceId of(flat::InstanceId id) const { return flat::InstanceId(id.value() + instances); }
    Shift operator+(Shift other) const { return {variables + other.variables, instances + other.instances}; }
};

/// One written dimension. Its size is found on demand.
struct Dimension {
    const model::Expression* expression = nullptr; ///< Null if a link gave the size.
    Frame* scope = nullptr;
    int size = -1;
    int firstSubscript = 1;
    int firstName = 1; ///< The index in the name of the first element.
    Type indexType = integerType;
    bool isBeingSized = false;

    bool isOpen() const { return expression != nullptr && expression->as<model::Colon>() != nullptr; }
};

/// What a class comes to once its short definitions are followed to their end.
struct ClassFacts {
    ClassNode* body = nullptr; ///< The long class, enumeration or predefined type at the end.
    Modification modification; ///< Gathered on the way.
    std::vector<Dimension> dimensions;
    model::Causality causality = model::Causality::None;
    model::ClassKind kind = model::ClassKind::Class;
    bool isPartial = false;
    /// Set for a predefined type, an enumeration, an external object, and whatever extends one of those.
    std::optional<Type> primitive;

    bool isTerminal() const { return kind == model::ClassKind::Terminal || isExpandable(); }
    bool isExpandable() const { return kind == model::ClassKind::ExpandableTerminal; }
};

/// A class as one scope sees it, with the modifiers and redeclarations that reach it there.
struct ClassNode {
    const model::Class* definition = nullptr;
    const model::ClassEntry* entry = nullptr; ///< Null for a class that the snapshot does not list.
    const model::Document* document = nullptr;
    Frame* enclosing = nullptr; ///< Null at the top level.
    Modification modification;
    Modification defaults;         ///< From its constraint; they yield to a short definition's own.
    ClassNode* replaced = nullptr; ///< What `class extends` extends.
    std::optional<Type> predefined;
    bool isProtected = false;

    std::optional<ClassFacts> unwrapped;
    std::optional<ClassFacts> facts;
    Instance* scope = nullptr;
    std::optional<TypeDetail> detail;
    std::optional<bool> isOverdetermined;
    bool isBeingUnwrapped = false;
    bool isBeingExamined = false;
};

/// What a name stands for. At most one is set.
struct Element {
    Member* member = nullptr;
    ClassNode* type = nullptr;

    explicit operator bool() const { return member != nullptr || type != nullptr; }
    bool operator==(const Element&) const = default;
    bool isProtected() const;
};

/// What is worked out once for each written class, however many instances it has.
struct ClassIndex {
    struct Declared {
        std::optional<std::size_t> component;     ///< Its position among the class's components.
        const model::Class* definition = nullptr; ///< Neither is set for a class in a file of its own.
    };
    std::unordered_map<Name, Declared> declared; ///< Without the redeclarations.
    ModifierNode redeclarations;                 ///< Those written as elements, as a modifier for the superclasses.
};

/// One class in the inheritance of an instance. It is the scope of whatever is written in that class.
struct Frame {
    Instance* instance = nullptr;
    ClassNode* body = nullptr;
    const ClassIndex* index = nullptr;
    Frame* subclass = nullptr;
    const model::Superclass* clause = nullptr; ///< By which the subclass inherits this.
    std::vector<Frame*> superclasses;
    Modification modification;
    std::vector<Member*> components; ///< By position in the class; null for a redeclaration.
    bool isProtected = false;

    struct Cache {
        std::unordered_map<Name, ClassNode*> classes;
        std::unordered_map<Name, Element> visible;
    };
    std::unique_ptr<Cache> cache;

    const model::Class& definition() const { return *body->definition; }
    Cache& cached() { return *(cache ? cache : cache = std::make_unique<Cache>()); }
};

struct Prefixes {
    Variability variability = Variability::Continuous;
    model::Causality causality = model::Causality::None;
    model::Coupling coupling = model::Coupling::Potential;
};

/// A component of an instance, with all its array elements.
struct Member {
    const model::Component* declaration = nullptr; ///< The last redeclaration, once resolved.
    Frame* frame = nullptr;                        ///< Where it was first declared.
    std::uint32_t position = 0;                    ///< Among the members of its instance.
    bool isProtected = false;

    // Set by `resolve`.
    ClassNode* type = nullptr;
    Modification modification; ///< Without that of its type.
    std::vector<Dimension> dimensions;
    Prefixes prefixes; ///< Its own, its type's and those of what holds it.
    bool isInner = false;
    bool isOuter = false;

    // Set by `expand`: consecutive variables for a primitive type, else instances.
    Shape shape;
    flat::VariableId firstVariable;
    std::vector<Instance*> elements;

    Member* target = nullptr;       ///< The inner of an outer, or the part that a reference stands for.
    std::unique_ptr<Value> binding; ///< Kept for a constant or a parameter.
    std::optional<bool> exists;     ///< Its condition; in an expandable terminal, whether a link uses it.
    bool isExpanded = false;
    bool isBeingResolved = false;
    bool isBeingTested = false;
    bool isBeingBound = false;
    bool tookDecisions = false; ///< Its value or an attribute was made with the values of parameters put in.

    Name name() const { return declaration->name; }
    SourceRange range() const { return declaration->nameRange; }
    Instance& owner() const { return *frame->instance; }
    const ClassFacts& facts() const { return *type->facts; }
    bool isPrimitive() const { return facts().primitive.has_value(); }
    flat::VariableId variable(std::size_t offset) const { return flat::VariableId(firstVariable.value() + offset); }
};

inline bool Element::isProtected() const {
    return member != nullptr ? member->isProtected : type->isProtected;
}

/// A class with its modifiers applied. Either it is part of the model, and its members become variables, or it is a
/// package, a function or a record value, and its members get their values from an `Activation`.
struct Instance {
    ClassNode* type = nullptr;
    Instance* parent = nullptr;
    Member* member = nullptr;      ///< Null for the model itself and for the scope of a class.
    Frame* frame = nullptr;        ///< Null until it is opened.
    std::vector<Member*> members;  ///< In order, inherited ones too, each name once.
    std::size_t declaredCount = 0; ///< Members after these were added: by links, or as missing inners.
    flat::InstanceId id;           ///< Set only within the model.
    std::uint32_t offset = 0;      ///< Among the elements of its member.
    int depth = 0;
    bool holdsEquations = false; ///< Or algorithms, at any depth. Not set in a copy.
    /// Of a copy: the instance that has the same members, conditions and sizes at every depth. That is no copy itself.
    Instance* original = nullptr;
    Shift shift;
    const Layout* layout = nullptr; ///< Set for a module that is a copy, or may have some.
    /// Of a long class that extends a primitive type: that type, with the modifier of the `extends`.
    std::unique_ptr<ClassFacts> primitiveBase;

    bool isInModel() const { return static_cast<bool>(id); }
    const Instance& pattern() const { return original != nullptr ? *original : *this; }
};

/// Owns every node. They keep their addresses until the flattening ends.
struct InstanceTree {
    std::deque<ClassNode> classes;
    std::deque<Frame> frames;
    std::deque<Member> members;
    std::deque<Instance> instances;
    std::deque<model::Component> addedComponents;
    ModifierTable modifiers;
    std::unordered_map<const model::Class*, ClassIndex> indices;
    std::unordered_map<const model::ClassEntry*, ClassNode*> topLevel;
    std::unordered_map<const model::Class*, model::ClassPtr> lowered;
    std::unordered_map<Name, ClassNode*> predefined;
    Instance* root = nullptr;
    // Within a copy, each may be what stands in for the one that is meant. See `copies.h`.
    IndexedVector<flat::VariableId, Member*> memberOfVariable; ///< Null for one that flattening made up.
    IndexedVector<flat::InstanceId, Instance*> instanceOfId;
};

} // namespace weir::flatten
