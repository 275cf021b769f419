#include "core/flatten/sharing/differences.h"

#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/inner_outer.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/bindings.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// How far a modifier is common to the two instances.
enum class Likeness { None, ButForElement, Whole };

/// A redeclaration without modifiers. Two that are spelt alike in one scope mean the same.
struct Replacement {
    const Frame* scope = nullptr;
    NamePath place;
    std::string_view text;
    NamePath type;

    bool operator==(const Replacement&) const = default;
};

bool isEmpty(const model::Modifier& modifier) {
    return modifier.elements.empty() && !modifier.value && !modifier.removesValue;
}

bool isLiteral(const model::Expression& value) {
    return value.as<model::RealLiteral>() != nullptr || value.as<model::IntegerLiteral>() != nullptr ||
           value.as<model::BooleanLiteral>() != nullptr;
}

bool holdsFinal(const ModifierNode& node) {
    return node.isFinal || std::any_of(node.children.begin(), node.children.end(), holdsFinal);
}

/// A member that only stands in for the one in the original does not show all that one's modifiers.
bool isSurelyModifiable(const Part& part) {
    return !part.placement.owner && std::ranges::none_of(part.member->modification, &Layer::isFinal);
}

/// Follows the modifiers of one of two members down the tree of the original.
class Search {
public:
    Search(Translation& translation, Instance& original, std::vector<Difference>& found)
        : translation_(translation), original_(original), found_(found) {}

    /// Nothing if they change more than values and classes.
    std::optional<std::vector<Replacement>> run(const Member& member, const Member& other) {
        isFinal_ = std::ranges::any_of(member.modification,
                                       [](const Layer& layer) { return layer.isFinal || holdsFinal(*layer.node); });
        for (const Layer& layer : member.modification) {
            const auto twin =
                std::find_if(other.modification.begin(), other.modification.end(),
                             [&](const Layer& each) { return each.node == layer.node && each.scope == layer.scope; });
            Likeness likeness = twin == other.modification.end() ? Likeness::None : Likeness::ButForElement;
            if (likeness != Likeness::None && member.shape.empty() && other.shape.empty() &&
                layer.selector == nullptr && twin->selector == nullptr) {
                likeness = Likeness::Whole;
            }
            layer_ = &layer;
            if (layer.isImplied || !follow({original_}, *layer.node, likeness)) {
                return std::nullopt;
            }
        }
        return std::move(replacements_);
    }

private:
    /// A value that names a variable within the source would be taken for one that names the same within the copy.
    bool staysOutside(const model::Expression& value) const {
        if (const auto* reference = value.as<model::Reference>()) {
            Member* head =
                lookUp(translation_, scopeIn(*layer_->scope), reference->parts.front().name, reference->isGlobal)
                    .member;
            if (head != nullptr &&
                (head->declaration->referent || !resolve(translation_, *head).isPrimitive() || head->isOuter)) {
                return false;
            }
        }
        const model::Expressions operands = model::operandsOf(value);
        return std::all_of(operands.begin(), operands.end(), [&](const auto& each) { return staysOutside(*each); });
    }

    static Likeness within(const ModifierNode& node, Likeness likeness) {
        return likeness == Likeness::ButForElement && node.isEach ? Likeness::Whole : likeness;
    }

    bool saysTheSameToBoth(const ModifierNode& node, Likeness likeness) const {
        if (likeness == Likeness::None || node.component != nullptr || node.definition != nullptr) {
            return false;
        }
        if (node.value != nullptr &&
            !(likeness == Likeness::Whole ? staysOutside(*node.value) : node.broadcasts && isLiteral(*node.value))) {
            return false;
        }
        return std::all_of(node.children.begin(), node.children.end(), [&](const ModifierNode& child) {
            return saysTheSameToBoth(child, within(child, likeness));
        });
    }

    bool follow(const Contents& contents, const ModifierNode& node, Likeness around) {
        return std::all_of(node.children.begin(), node.children.end(), [&](const ModifierNode& child) {
            const Likeness likeness = within(child, around);
            if (child.component != nullptr || child.definition != nullptr) {
                return noteReplacement(child);
            }
            if (saysTheSameToBoth(child, likeness)) {
                return true;
            }
            Member* member = findElement(translation_, contents.instance, child.name).member;
            return member != nullptr && !member->isProtected &&
                   reach({member, 0, contents.placement}, &child, likeness);
        });
    }

    /// Without a node, or with one that gives a value, all that the member holds may differ.
    bool reach(Part first, const ModifierNode* node, Likeness likeness) {
        Member& member = *first.member;
        if (!exists(translation_, member)) {
            return true;
        }
        if (!member.isExpanded || member.target != nullptr) {
            return false;
        }
        if (member.isPrimitive()) {
            Difference& difference = found_.emplace_back(Difference{path_});
            difference.path.push_back(first);
            difference.isPlainValue = node != nullptr && node->value != nullptr && node->children.empty() &&
                                      !isFinal_ && member.prefixes.variability == Variability::Parameter &&
                                      std::ranges::all_of(difference.path, isSurelyModifiable);
            return true;
        }
        if (member.elements.empty() || std::ranges::any_of(member.dimensions, &Dimension::isOpen)) {
            return false;
        }
        bool isFollowed = true;
        for (std::size_t offset = 0; isFollowed && offset < member.elements.size(); ++offset) {
            const Contents contents = contentsOf(translation_, path_.emplace_back(first.after(offset)));
            if (node == nullptr || node->value != nullptr || node->removesValue) {
                isFollowed = std::ranges::all_of(contents.instance.members, [&](Member* field) {
                    return reach({field, 0, contents.placement}, nullptr, likeness);
                });
            }
            isFollowed = isFollowed && (node == nullptr || follow(contents, *node, likeness));
            path_.pop_back();
        }
        return isFollowed;
    }

    bool noteReplacement(const ModifierNode& node) {
        Replacement& replacement = replacements_.emplace_back(Replacement{layer_->scope});
        for (const Part& part : path_) {
            replacement.place.push_back(part.member->name());
        }
        replacement.place.push_back(node.name);
        if (!node.children.empty() || node.value != nullptr || node.isFinal) {
            return false;
        }
        if (const model::Component* component = node.component) {
            replacement.text = component->range.text();
            replacement.type = component->type.path;
            return isEmpty(component->modifier) && component->dimensions.empty() && !component->prefixes.constraint &&
                   !component->referent;
        }
        const model::Class& definition = *node.definition;
        if (definition.form != model::ClassForm::Short) {
            return false;
        }
        replacement.text = definition.range.text();
        replacement.type = definition.superclasses.front().type.path;
        return isEmpty(definition.superclasses.front().modifier) && definition.dimensions.empty() &&
               !definition.prefixes.constraint;
    }

    Translation& translation_;
    Instance& original_;
    std::vector<Difference>& found_;
    const Layer* layer_ = nullptr;
    std::vector<Part> path_;
    bool isFinal_ = false; ///< Some of the modifiers is.
    std::vector<Replacement> replacements_;
};

bool holds(const Member* member, const Instance& instance) {
    for (const Instance* at = &instance; at->member != nullptr; at = at->parent) {
        if (at->member == member) {
            return true;
        }
    }
    return false;
}

bool haveTheSameInners(Translation& translation, const Instance& source, const Instance& other) {
    return std::ranges::all_of(source.layout->inners, [&](const Member* known) {
        const Member* inner = innerAround(translation, source, known->name());
        return inner == innerAround(translation, other, known->name()) && !holds(inner, source) && !holds(inner, other);
    });
}

std::optional<std::vector<Difference>> compare(Translation& translation, const Instance& source,
                                               const Instance& other) {
    if (source.type != other.type || !haveTheSameInners(translation, source, other)) {
        return std::nullopt;
    }
    std::vector<Difference> found;
    Instance& original = *source.layout->original;
    const auto replacements = Search(translation, original, found).run(*source.member, *other.member);
    const bool isComparable =
        replacements && (source.member == other.member ||
                         replacements == Search(translation, original, found).run(*other.member, *source.member));
    return isComparable ? std::optional(std::move(found)) : std::nullopt;
}

} // namespace

std::optional<Value> valueFromOutside(Translation& translation, const Instance& instance,
                                      const Difference& difference) {
    const std::vector<Part>& path = difference.path;
    ModifierTable& modifiers = translation.tree.modifiers;
    Modification layers = modifiers.forElement(instance.member->modification, instance.member->shape, instance.offset);
    for (const Part& part : path) {
        layers = modifiers.forComponent(layers, part.member->name());
        if (&part != &path.back()) {
            layers = modifiers.forElement(std::move(layers), part.member->shape, part.offset);
        }
    }
    const Layer* layer = valueLayer(layers);
    if (layer == nullptr) {
        return std::nullopt;
    }
    return layerValue(translation, *layer, path.back().member->dimensions.size(), nullptr);
}

const std::vector<Difference>* Differences::from(Translation& translation, const Instance& other) {
    if (std::exchange(last_, other.member) != other.member) {
        try {
            found_ = compare(translation, *source_, other);
        } catch (const Error&) {
            // The instance is then worked on by itself, which reports the error.
            found_.reset();
        }
    }
    return found_ ? &*found_ : nullptr;
}

} // namespace weir::flatten
