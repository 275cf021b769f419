#include "core/flatten/classes/redeclaration.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/lookup.h"

#include <algorithm>
#include <utility>

namespace weir::flatten {
namespace {

using model::ClassForm;

void addOuter(Modification& modification, const Layer& outer) {
    if (outer.isFinal || !outer.isEmpty()) {
        modification.insert(modification.begin(), outer);
    }
}

/// The layer for a modifier written inside the redeclaration that `carrier` brought.
Layer layerWithin(Translation& translation, const model::Modifier& modifier, const Layer& carrier) {
    Layer layer = translation.tree.modifiers.layer(modifier, carrier.scope);
    layer.selector = carrier.selector;
    layer.broadcasts = layer.broadcasts || carrier.selector != nullptr;
    return layer;
}

bool isElement(const Layer& layer) {
    const auto& written = layer.scope->index->redeclarations.children;
    return std::any_of(written.begin(), written.end(), [&](const ModifierNode& node) { return &node == layer.node; });
}

void checkRedeclarable(const model::ElementPrefixes& old, const model::ElementPrefixes& replacement, const Layer& layer,
                       bool wasProtected) {
    const Name name = layer.node->name;
    if (old.isFinal) {
        fail(layer.node->range, "'{}' is final, so it cannot be redeclared", name);
    }
    if (replacement.isProtected != wasProtected && isElement(layer)) {
        fail(layer.node->range, "a redeclaration cannot change whether '{}' is protected", name);
    }
}

ClassNode& newClass(Translation& translation, const model::Class& definition, Frame& enclosing, bool isNested) {
    ClassNode& node = translation.tree.classes.emplace_back();
    node.definition = &definition;
    node.document = enclosing.body->document;
    node.enclosing = &enclosing;
    if (isNested && enclosing.body->entry != nullptr) {
        node.entry = translation.snapshot.findMember(*enclosing.body->entry, definition.name);
    }
    return node;
}

ClassNode& originalClass(Translation& translation, Frame& frame, Name name, const model::Class* definition) {
    if (definition != nullptr) {
        return newClass(translation, *definition, frame, true);
    }
    const model::ClassEntry* entry = translation.snapshot.findMember(*frame.body->entry, name);
    if (entry == nullptr) {
        fail(frame.definition().nameRange, "{} lists '{}', but no file defines it", frame.definition().name, name);
    }
    ClassNode& node = newClass(translation, *entry->definition, frame, true);
    node.document = entry->document;
    return node;
}

ClassNode& inheritedClass(Translation& translation, Frame& frame, const model::Class& definition) {
    for (Frame* superclass : frame.superclasses) {
        ClassNode* found = declares(*superclass, definition.name)
                               ? lookUp(translation, scopeIn(*superclass), definition.name).type
                               : nullptr;
        if (found != nullptr && !found->definition->prefixes.isReplaceable) {
            fail(definition.nameRange, "the inherited '{}' is not replaceable", definition.name);
        }
        if (found != nullptr) {
            return *found;
        }
    }
    fail(definition.nameRange, "{} inherits no class '{}' to extend", frame.definition().name, definition.name);
}

ClassNode& innerClass(Translation& translation, const Frame& frame, ClassNode& outer) {
    // The class is kept in the frame, where its later uses do not show that it depends on the surroundings.
    translation.influences.endSharing();
    const Name name = outer.definition->name;
    for (Instance* around = frame.instance->parent; around != nullptr; around = around->parent) {
        ClassNode* found = findElement(translation, *around, name).type;
        if (found != nullptr && found->definition->prefixes.isInner) {
            checkConstraint(translation, *found, outer, found->definition->nameRange);
            return *found;
        }
    }
    return outer;
}

/// A class as a series of redeclarations changes it.
class ClassHistory {
public:
    ClassHistory(Translation& translation, ClassNode& original) : translation_(translation), node_(&original) {
        const model::Class& definition = *original.definition;
        constrain(Layer{.scope = original.enclosing});
        if (!definition.prefixes.constraint && definition.form == ClassForm::Short) {
            addInner(implicit_,
                     translation.tree.modifiers.layer(definition.superclasses.front().modifier, original.enclosing));
        }
    }

    void apply(const Layer& layer, bool wasProtected) {
        if (layer.node->component != nullptr) {
            fail(layer.node->range, "'{}' is a class, and cannot be redeclared as a component", layer.node->name);
        }
        if (layer.node->definition == nullptr) {
            if (layer.node->value != nullptr) {
                fail(layer.node->range, "'{}' is a class, and cannot be given a value", layer.node->name);
            }
            if (node_->definition->prefixes.isFinal && !layer.isEmpty()) {
                fail(layer.node->range, "'{}' is final, so it cannot be modified", layer.node->name);
            }
            addOuter(node_->modification, layer);
            return;
        }
        const model::Class& definition = *layer.node->definition;
        checkRedeclarable(node_->definition->prefixes, definition.prefixes, layer, wasProtected);
        if (!node_->definition->prefixes.isReplaceable) {
            fail(layer.node->range, "'{}' is not replaceable", definition.name);
        }
        ClassNode& next = newClass(translation_, definition, *layer.scope, isElement(layer));
        next.replaced = node_;
        if (definition.form != ClassForm::Extension) {
            next.defaults = node_->modification;
            addInner(next.defaults, node_->defaults);
            addInner(next.defaults, std::exchange(implicit_, {}));
        }
        if (constraints_.empty()) {
            constraints_.push_back({node_, nullptr, {}});
        }
        node_ = &next;
        constrain(layer);
    }

    ClassNode& current() { return *node_; }

    /// Each constraint must fit the one before it, and the class must fit the last.
    void checkConstraints() {
        ClassNode* previous = nullptr;
        for (const Constraint& constraint : constraints_) {
            ClassNode& type = constraint.name != nullptr ? lookUpClass(translation_, constraint.scope, *constraint.name)
                                                         : *constraint.implied;
            if (previous != nullptr) {
                checkConstraint(translation_, type, *previous, constraint.name->range);
            }
            previous = &type;
        }
        if (previous != nullptr && node_->definition->form != ClassForm::Extension) {
            checkConstraint(translation_, *node_, *previous, node_->definition->nameRange);
        }
    }

private:
    struct Constraint {
        ClassNode* implied = nullptr;
        const model::TypeName* name = nullptr;
        Scope scope;
    };

    void constrain(const Layer& carrier) {
        if (const auto& constraint = node_->definition->prefixes.constraint) {
            constraints_.push_back({nullptr, &constraint->type, scopeIn(*carrier.scope)});
            addOuter(node_->defaults, layerWithin(translation_, constraint->modifier, carrier));
        }
    }

    Translation& translation_;
    ClassNode* node_;
    Modification implicit_; ///< The first definition's own modifier, which outlasts it where it has no constraint.
    std::vector<Constraint> constraints_;
};

/// A component as a series of redeclarations changes it.
class ComponentHistory {
public:
    ComponentHistory(Translation& translation, const Member& member) : translation_(translation), member_(member) {
        declare(*member.declaration, Layer{.scope = member.frame});
    }

    void apply(const Layer& layer) {
        const model::Component* next = layer.isImplied ? nullptr : layer.node->component;
        if (!layer.isImplied && layer.node->definition != nullptr) {
            fail(layer.node->range, "'{}' is a component, and cannot be redeclared as a class", member_.name());
        }
        if (next == nullptr) {
            addOuter(result_.modification, layer);
            addOuter(lasting_, layer);
            return;
        }
        const model::Component& old = *result_.declaration;
        ClassNode& oldType = *result_.type;
        checkRedeclarable(old.prefixes, next->prefixes, layer, member_.isProtected);
        if (old.variability == model::Variability::Constant && next->variability != old.variability) {
            fail(layer.node->range, "the constant '{}' cannot be redeclared as a variable", old.name);
        }
        if (isFinal_) {
            fail(layer.node->range, "'{}' is final, so it cannot be redeclared", old.name);
        }
        declare(*next, layer);
        if (!old.prefixes.isReplaceable &&
            !(isSubtype(translation_, oldType, *result_.type) && isSubtype(translation_, *result_.type, oldType))) {
            fail(layer.node->range, "'{}' is not replaceable, so its class cannot be changed", old.name);
        }
    }

    Redeclared finish() { return std::move(result_); }

private:
    void declare(const model::Component& declaration, const Layer& carrier) {
        const bool isFirst = result_.declaration == nullptr;
        const Scope scope = scopeIn(*carrier.scope);
        result_.declaration = &declaration;
        result_.type = &lookUpClass(translation_, scope, declaration.type);
        Layer own = layerWithin(translation_, declaration.modifier, carrier);
        own.isFinal = isFinal_ = declaration.prefixes.isFinal || carrier.isFinal;

        if (const auto& constraint = declaration.prefixes.constraint) {
            ClassNode& type = lookUpClass(translation_, scope, constraint->type);
            if (constraint_ != nullptr) {
                checkConstraint(translation_, type, *constraint_, constraint->type.range);
            }
            constraint_ = &type;
            addOuter(lasting_, layerWithin(translation_, constraint->modifier, carrier));
        }
        result_.modification = lasting_;
        addOuter(result_.modification, own);
        if (constraint_ != nullptr) {
            checkConstraint(translation_, *result_.type, *constraint_, declaration.type.range);
            if (result_.type->facts->dimensions.size() != constraint_->facts->dimensions.size()) {
                fail(declaration.type.range, "the class of '{}' and its constraint differ in their dimensions",
                     declaration.name);
            }
        } else if (isFirst && declaration.prefixes.isReplaceable) {
            constraint_ = result_.type;
        }
        if (isFirst && !declaration.prefixes.constraint && !carrier.scope->modification.empty()) {
            addOuter(lasting_, own);
        }
        keepWhatIsNotRestated(declaration, *carrier.scope);
    }

    void keepWhatIsNotRestated(const model::Component& declaration, Frame& scope) {
        if (!declaration.dimensions.empty()) {
            result_.dimensions.clear();
            for (const model::ExpressionPtr& dimension : declaration.dimensions) {
                result_.dimensions.push_back({dimension.get(), &scope});
            }
        }
        Prefixes& prefixes = result_.prefixes;
        if (declaration.variability != model::Variability::Continuous) {
            prefixes.variability = static_cast<Variability>(declaration.variability);
        }
        if (declaration.causality != model::Causality::None) {
            prefixes.causality = declaration.causality;
        }
        if (declaration.coupling != model::Coupling::Potential) {
            prefixes.coupling = declaration.coupling;
        }
        if (declaration.prefixes.isInner || declaration.prefixes.isOuter) {
            result_.isInner = declaration.prefixes.isInner;
            result_.isOuter = declaration.prefixes.isOuter;
        }
    }

    Translation& translation_;
    const Member& member_;
    Redeclared result_;
    Modification lasting_; ///< The layers that outlast a redeclaration.
    ClassNode* constraint_ = nullptr;
    bool isFinal_ = false;
};

} // namespace

ClassNode& declareClass(Translation& translation, Frame& frame, Name name, const model::Class* definition) {
    ClassNode& original = originalClass(translation, frame, name, definition);
    const bool isProtected = frame.isProtected || original.definition->prefixes.isProtected;
    if (original.definition->form == ClassForm::Extension) {
        original.replaced = &inheritedClass(translation, frame, *original.definition);
    }
    Modification layers = ModifierTable::named(frame.modification, name);
    checkFinal(layers, name);
    ClassHistory history(translation, original);
    std::reverse(layers.begin(), layers.end());
    for (const Layer& layer : layers) {
        history.apply(layer, isProtected);
    }
    ClassNode* node = &history.current();
    node->isProtected = isProtected;
    if (original.definition->prefixes.isOuter) {
        node = &innerClass(translation, frame, *node);
    }
    // It is in place before its constraints are checked, since their names may lead through it.
    frame.cached().classes.emplace(name, node);
    try {
        history.checkConstraints();
    } catch (const Error& error) {
        translation.diagnostics.add(error.diagnostic());
        translation.influences.noteMessage();
    }
    return *node;
}

Redeclared redeclare(Translation& translation, const Member& member) {
    Modification layers = translation.tree.modifiers.forComponent(member.frame->modification, member.name());
    ComponentHistory history(translation, member);
    std::reverse(layers.begin(), layers.end());
    for (const Layer& layer : layers) {
        history.apply(layer);
    }
    return history.finish();
}

} // namespace weir::flatten
