#include "core/flatten/classes/inheritance.h"

#include "core/base/limits.h"
#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/lookup.h"

#include <algorithm>
#include <cctype>

namespace weir::flatten {
namespace {

using model::ClassForm;

const ClassIndex& indexOf(Translation& translation, const ClassNode& body) {
    const model::Class& definition = *body.definition;
    const auto [entry, isNew] = translation.tree.indices.try_emplace(&definition);
    ClassIndex& index = entry->second;
    if (!isNew) {
        return index;
    }
    checkClassRules(definition, translation.diagnostics);
    auto& redeclarations = index.redeclarations.children;
    for (std::size_t position = 0; position < definition.components.size(); ++position) {
        const model::Component& component = definition.components[position];
        if (component.prefixes.isRedeclaration) {
            redeclarations.push_back({.name = component.name, .component = &component, .range = component.nameRange});
        } else {
            index.declared.try_emplace(component.name, ClassIndex::Declared{position});
        }
    }
    for (const model::ClassPtr& nested : definition.classes) {
        index.declared.try_emplace(nested->name, ClassIndex::Declared{std::nullopt, nested.get()});
    }
    if (body.entry != nullptr) {
        for (const Name name : translation.snapshot.memberNames(*body.entry)) {
            index.declared.try_emplace(name);
        }
    }
    for (const model::ClassPtr& nested : definition.classes) {
        if (nested->prefixes.isRedeclaration) {
            index.declared.erase(nested->name);
            redeclarations.push_back({.name = nested->name, .definition = nested.get(), .range = nested->nameRange});
        }
    }
    return index;
}

void checkModifiedNames(const Frame& frame, const Layer& layer) {
    if (layer.isImplied) {
        return;
    }
    for (const ModifierNode& child : layer.node->children) {
        if (!declares(frame, child.name)) {
            failUnknown(child.range, fmt::format("{} has nothing named '{}'", frame.definition().name, child.name),
                        child.name, declaredNames(frame));
        }
    }
}

std::string withoutSpace(SourceRange range) {
    std::string text(range.text());
    std::erase_if(text, [](unsigned char c) { return std::isspace(c) != 0; });
    return text;
}

bool agree(const model::Component& a, const model::Component& b) {
    const auto sameText = [](const model::ExpressionPtr& x, const model::ExpressionPtr& y) {
        return x && y ? withoutSpace(x->range) == withoutSpace(y->range) : x == y;
    };
    return &a == &b ||
           (a.type.path.back() == b.type.path.back() && a.variability == b.variability && a.causality == b.causality &&
            a.coupling == b.coupling && a.prefixes.isProtected == b.prefixes.isProtected &&
            std::equal(a.dimensions.begin(), a.dimensions.end(), b.dimensions.begin(), b.dimensions.end(), sameText) &&
            sameText(a.modifier.value, b.modifier.value) && sameText(a.condition, b.condition));
}

bool agree(const model::Class& a, const model::Class& b) {
    if (a.form == ClassForm::Short && b.form == ClassForm::Short) {
        return a.superclasses.front().type.path.back() == b.superclasses.front().type.path.back();
    }
    return &a == &b || withoutSpace(a.range) == withoutSpace(b.range);
}

[[noreturn]] void failOnClash(Name name, SourceRange first, SourceRange second) {
    throw Error({Severity::Invalid,
                 fmt::format("'{}' is inherited or declared twice, and the declarations differ", name),
                 first,
                 {{"the other is here", second}}});
}

class Inheritance {
public:
    Inheritance(Translation& translation, Instance& instance) : translation_(translation), instance_(instance) {}

    void run(ClassNode& body, Modification modification) {
        Frame& frame = addFrame(body, std::move(modification), nullptr, nullptr);
        if (instance_.primitiveBase) {
            if (componentCount_ > 0) {
                fail(body.definition->nameRange, "{} extends a simple type, so it cannot have components",
                     body.definition->name);
            }
            return;
        }
        for (const Layer& layer : frame.modification) {
            checkModifiedNames(frame, layer);
        }
        if (declaringFrames_ > 1) {
            Declarations seen;
            settleClashes(frame, seen);
        }
        listMembers(frame);
        instance_.declaredCount = instance_.members.size();
    }

private:
    struct Declarations {
        std::unordered_map<Name, Member*> members;
        std::unordered_map<Name, const model::Class*> classes;
    };

    Frame& addFrame(ClassNode& body, Modification modification, Frame* subclass, const model::Superclass* clause) {
        Frame& frame = translation_.tree.frames.emplace_back();
        frame.instance = &instance_;
        frame.body = &body;
        frame.index = &indexOf(translation_, body);
        frame.subclass = subclass;
        frame.clause = clause;
        frame.modification = std::move(modification);
        frame.isProtected = subclass != nullptr && (subclass->isProtected || clause->isProtected);
        if (subclass == nullptr) {
            instance_.frame = &frame;
        }
        const model::Class& definition = *body.definition;
        addComponents(frame);
        if (definition.form != ClassForm::Derivative) {
            for (const model::Superclass& superclass : definition.superclasses) {
                addSuperclass(frame, superclass);
            }
        }
        for (const ModifierNode& redeclaration : frame.index->redeclarations.children) {
            if (!declares(frame, redeclaration.name)) {
                fail(redeclaration.range, "{} inherits no '{}' to redeclare", definition.name, redeclaration.name);
            }
        }
        return frame;
    }

    void addComponents(Frame& frame) {
        const auto& components = frame.definition().components;
        frame.components.reserve(components.size());
        for (const model::Component& component : components) {
            Member* member = nullptr;
            if (!component.prefixes.isRedeclaration && !isRemoved(frame, component.name)) {
                member = &translation_.tree.members.emplace_back();
                member->declaration = &component;
                member->frame = &frame;
                member->isProtected = frame.isProtected || component.prefixes.isProtected;
            }
            frame.components.push_back(member);
        }
        componentCount_ += components.size();
        declaringFrames_ += frame.index->declared.empty() ? 0 : 1;
    }

    static bool isRemoved(const Frame& frame, Name name) {
        for (const Frame* at = &frame; at->clause != nullptr; at = at->subclass) {
            const auto& removed = at->clause->removedComponents;
            if (std::find(removed.begin(), removed.end(), name) != removed.end()) {
                return true;
            }
        }
        return false;
    }

    ClassNode& findSuperclass(Frame& frame, const model::Superclass& clause) {
        const model::Class& definition = frame.definition();
        if (definition.form == ClassForm::Extension && &clause == definition.superclasses.data()) {
            return *frame.body->replaced;
        }
        ClassNode& found = lookUpSuperclass(translation_, frame, clause.type);
        if (found.definition->prefixes.isReplaceable && clause.type.path.size() == 1 && !found.predefined &&
            found.definition->kind != model::ClassKind::Function) {
            fail(clause.type.range, "{} is replaceable, so it cannot be extended", found.definition->name);
        }
        return found;
    }

    static void checkSuperclass(const Frame& frame, const model::Superclass& clause, const ClassFacts& facts) {
        const model::Class& definition = frame.definition();
        const model::Class& inherited = *facts.body->definition;
        int depth = 0;
        for (const Frame* at = &frame; at != nullptr; at = at->subclass) {
            if (at->body->definition == &inherited) {
                fail(clause.type.range, "{} extends itself", inherited.name);
            }
            if (++depth > limits::instanceNesting) {
                fail(clause.type.range, "the inheritance passes the limit of {} levels", limits::instanceNesting);
            }
        }
        if (!mayExtend(definition.kind, facts.kind)) {
            fail(clause.type.range, "the {} {} cannot extend the {} {}", describe(definition.kind), definition.name,
                 describe(facts.kind), dotted(clause.type.path));
        }
        const auto isOperatorRecord = [](const model::Class& each) {
            return each.isOperator && each.kind == model::ClassKind::Record;
        };
        if (isOperatorRecord(inherited) && definition.kind == model::ClassKind::Record) {
            fail(clause.type.range, "the operator record {} can be extended only by a short definition",
                 inherited.name);
        }
        if (std::any_of(inherited.classes.begin(), inherited.classes.end(),
                        [&](const model::ClassPtr& nested) { return isOperatorRecord(*nested); })) {
            fail(clause.type.range, "{} holds an operator record, so it cannot be extended", inherited.name);
        }
        if (!facts.primitive && (!facts.dimensions.empty() || facts.causality != model::Causality::None)) {
            fail(clause.type.range, "{} is an array, an input or an output, so only a short definition can build on it",
                 dotted(clause.type.path));
        }
    }

    void addSuperclass(Frame& frame, const model::Superclass& clause) {
        if (++frameCount_ > limits::inheritedClasses) {
            fail(clause.type.range, "the inheritance passes the limit of {} classes", limits::inheritedClasses);
        }
        const ClassFacts& facts = factsOf(translation_, findSuperclass(frame, clause));
        checkSuperclass(frame, clause, facts);
        const Layer written = translation_.tree.modifiers.layer(clause.modifier, &frame);
        if (facts.primitive) {
            instance_.primitiveBase = std::make_unique<ClassFacts>(facts);
            instance_.primitiveBase->modification = {written};
            addInner(instance_.primitiveBase->modification, facts.modification);
            return;
        }
        Modification modification = frame.modification;
        addInner(modification, Layer{&frame.index->redeclarations, &frame});
        addInner(modification, written);
        addInner(modification, facts.modification);
        Frame& superclass = addFrame(*facts.body, std::move(modification), &frame, &clause);
        frame.superclasses.push_back(&superclass);
        checkModifiedNames(superclass, written);
        for (const Layer& layer : facts.modification) {
            checkModifiedNames(superclass, layer);
        }
    }

    /// The first declaration of a name stands for all, a class's own coming before those it inherits.
    void settleClashes(Frame& frame, Declarations& seen) {
        for (Member*& member : frame.components) {
            if (member == nullptr) {
                continue;
            }
            Member* first = seen.members.try_emplace(member->name(), member).first->second;
            if (mustAgree(*first->frame, frame) && !agree(*first->declaration, *member->declaration)) {
                failOnClash(member->name(), first->range(), member->range());
            }
            if (first != member && mustAgree(*first->frame, frame) &&
                ModifierTable::named(frame.modification, member->name()).size() >
                    ModifierTable::named(first->frame->modification, member->name()).size()) {
                // The declarations agree, so the one that an `extends` modifies can stand for both.
                *first = std::move(*member);
            }
            member = first;
        }
        for (const model::ClassPtr& nested : frame.definition().classes) {
            if (nested->prefixes.isRedeclaration || nested->form == ClassForm::Extension) {
                continue;
            }
            const model::Class& first = *seen.classes.try_emplace(nested->name, nested.get()).first->second;
            if (isStrict(instance_.frame->definition()) && instance_.isInModel() && !agree(first, *nested)) {
                failOnClash(nested->name, first.nameRange, nested->nameRange);
            }
        }
        for (Frame* superclass : frame.superclasses) {
            settleClashes(*superclass, seen);
        }
    }

    /// The class in which two lines of inheritance meet decides.
    static bool mustAgree(const Frame& first, const Frame& second) {
        for (const Frame* a = &first; a != nullptr; a = a->subclass) {
            for (const Frame* b = &second; b != nullptr; b = b->subclass) {
                if (a == b) {
                    return isStrict(a->definition());
                }
            }
        }
        return true;
    }

    void listMembers(const Frame& frame) {
        auto superclass = frame.superclasses.begin();
        const auto listInherited = [&](std::size_t position) {
            for (; superclass != frame.superclasses.end() && (*superclass)->clause->position <= position;
                 ++superclass) {
                listMembers(**superclass);
            }
        };
        auto& members = instance_.members;
        for (std::size_t position = 0; position < frame.components.size(); ++position) {
            listInherited(position);
            Member* member = frame.components[position];
            if (member != nullptr && (member->position >= members.size() || members[member->position] != member)) {
                member->position = static_cast<std::uint32_t>(members.size());
                members.push_back(member);
            }
        }
        listInherited(SIZE_MAX);
    }

    Translation& translation_;
    Instance& instance_;
    std::size_t componentCount_ = 0;
    int declaringFrames_ = 0;
    int frameCount_ = 0;
};

void addDistinct(Frame& frame, std::vector<Frame*>& frames) {
    const auto isSame = [&](const Frame* other) { return other->body->definition == frame.body->definition; };
    if (std::none_of(frames.begin(), frames.end(), isSame)) {
        frames.push_back(&frame);
        for (Frame* superclass : frame.superclasses) {
            addDistinct(*superclass, frames);
        }
    }
}

} // namespace

void inherit(Translation& translation, Instance& instance, ClassNode& body, Modification modification) {
    Inheritance(translation, instance).run(body, std::move(modification));
}

std::vector<Frame*> distinctFrames(const Instance& instance) {
    std::vector<Frame*> frames;
    addDistinct(*instance.frame, frames);
    return frames;
}

Member& addMember(Translation& translation, Instance& instance, model::Component declaration, ClassNode& type) {
    Member& member = translation.tree.members.emplace_back();
    member.declaration = &translation.tree.addedComponents.emplace_back(std::move(declaration));
    member.frame = instance.frame;
    member.position = static_cast<std::uint32_t>(instance.members.size());
    member.type = &type;
    member.exists = true;
    instance.members.push_back(&member);
    return member;
}

} // namespace weir::flatten
