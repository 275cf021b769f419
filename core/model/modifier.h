// Modifiers: the values and redeclarations that a declaration gives to the class it uses. Annotations have this form
// too.
#pragma once

#include "core/model/expression.h"

namespace weir::model {

struct Class;
struct Component;
struct ElementModifier;
struct Entity;

/// `(a = 1, b(start = 2)) = value`; either half may be absent.
struct Modifier {
    std::vector<ElementModifier> elements;
    ExpressionPtr value;
    /// The value may have fewer dimensions than its target, and then serves each element. So it is in `.weir` files.
    bool broadcasts = false;
    /// `= break`, which removes an inherited value.
    bool removesValue = false;
    SourceRange range;

    /// The modifier of the first element with this one-part name, or null.
    const Modifier* find(std::string_view name) const;
};

struct ElementModifier {
    NamePath path; ///< `a.b.start`; of a redeclaration, its one name.
    Modifier modifier;
    bool isEach = false;
    bool isFinal = false;
    /// A redeclaration sets one of these two.
    std::shared_ptr<const Component> component;
    std::shared_ptr<const Class> definition;
    SourceRange range; ///< Of the path.
};

inline const Modifier* Modifier::find(std::string_view name) const {
    for (const ElementModifier& element : elements) {
        if (element.path.size() == 1 && element.path.front() == name) {
            return &element.modifier;
        }
    }
    return nullptr;
}

} // namespace weir::model
