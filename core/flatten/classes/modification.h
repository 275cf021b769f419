// The modifiers that reach one element, as layers that each remember where they were written.
// They are never merged: whoever wants a value takes that of the outermost layer which has one.
#pragma once

#include "core/model/class.h"

#include <deque>
#include <unordered_map>

namespace weir::flatten {

struct Frame;

/// A written modifier with its dotted paths unfolded: `a.b = 1` has become `a(b = 1)`. A name may occur twice.
struct ModifierNode {
    Name name;
    const model::Expression* value = nullptr;
    std::vector<ModifierNode> children;
    const model::Component* component = nullptr; ///< A redeclaration sets this or the next.
    const model::Class* definition = nullptr;
    bool isEach = false;
    bool isFinal = false;
    bool broadcasts = false;
    bool removesValue = false;
    SourceRange range;
};

/// One step from a value written for a whole array or record towards the part in hand.
struct Selector {
    const Selector* outer = nullptr;
    Name field; ///< Empty for a subscript.
    int index = 0;
    int size = 0;
};

struct Layer {
    const ModifierNode* node = nullptr;
    Frame* scope = nullptr; ///< Where its names are looked up.
    const Selector* selector = nullptr;
    bool isFinal = false;
    /// Its value may have too few dimensions, and then serves each element.
    bool broadcasts = false;
    /// It stands only for a field of the value that `node` gives to a whole record.
    bool isImplied = false;

    bool givesValue() const { return node->value != nullptr || node->removesValue; }
    bool isEmpty() const {
        return !givesValue() && node->children.empty() && node->component == nullptr && node->definition == nullptr;
    }
};

/// Outermost first.
using Modification = std::vector<Layer>;

/// Owns the nodes and selectors that layers point to.
class ModifierTable {
public:
    /// Fails if the modifier gives one element two values.
    Layer layer(const model::Modifier& modifier, Frame* scope);

    /// The layers for the element `name` of what `modification` is for.
    static Modification named(const Modification& modification, Name name);
    /// Likewise for a component, which also takes its field of any value given to the whole.
    Modification forComponent(const Modification& modification, Name name);
    /// The layers for one element of an array.
    Modification forElement(Modification modification, std::span<const int> shape, std::size_t offset);

private:
    std::unordered_map<const model::Modifier*, ModifierNode> nodes_;
    std::deque<Selector> selectors_;
};

/// Adds `inner` beneath the layers there are, unless it says nothing.
void addInner(Modification& modification, const Layer& inner);
void addInner(Modification& modification, const Modification& inner);

/// The outermost layer that gives a value, or null.
const Layer* valueLayer(const Modification& modification);

/// Fails if a layer changes what one beneath it has made final.
void checkFinal(const Modification& modification, Name name);

} // namespace weir::flatten
