#include "core/flatten/classes/lookup.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/predefined.h"
#include "core/flatten/classes/redeclaration.h"

#include <algorithm>

namespace weir::flatten {
namespace {

Element findOwn(Translation& translation, Frame& frame, Name name) {
    const auto declared = frame.index->declared.find(name);
    if (declared == frame.index->declared.end()) {
        return {};
    }
    if (declared->second.component) {
        return {frame.components[*declared->second.component]};
    }
    auto& classes = frame.cached().classes;
    if (const auto known = classes.find(name); known != classes.end()) {
        return {nullptr, known->second};
    }
    return {nullptr, &declareClass(translation, frame, name, declared->second.definition)};
}

Element findInherited(Translation& translation, Frame& frame, Name name) {
    for (Frame* superclass : frame.superclasses) {
        if (const Element own = findOwn(translation, *superclass, name)) {
            return own;
        }
        if (const Element inherited = findInherited(translation, *superclass, name)) {
            return inherited;
        }
    }
    return {};
}

Element findInFrame(Translation& translation, Frame& frame, Name name) {
    const Element own = findOwn(translation, frame, name);
    return own ? own : findInherited(translation, frame, name);
}

ClassNode& topLevelClass(Translation& translation, const model::ClassEntry& entry) {
    ClassNode*& node = translation.tree.topLevel[&entry];
    if (node == nullptr) {
        node = &translation.tree.classes.emplace_back();
        node->definition = entry.definition;
        node->entry = &entry;
        node->document = entry.document;
    }
    return *node;
}

Element findGlobal(Translation& translation, const model::Document* document, Name name) {
    const model::ClassEntry* entry = translation.snapshot.findGlobal(name, document);
    return {nullptr, entry != nullptr ? &topLevelClass(translation, *entry) : predefinedType(translation.tree, name)};
}

[[noreturn]] void failOnClass(Translation& translation, Scope scope, Name name, SourceRange range) {
    if (name == "Modelica") {
        throw Error({Severity::Invalid,
                     "no class named 'Modelica'",
                     range,
                     {{"put the folder of the Modelica Standard Library on MODELICAPATH, or give it with -L"}}});
    }
    failUnknown(range, fmt::format("no class named '{}'", name), name, visibleNames(translation, scope));
}

/// What an import names, which is looked up from the top level and through packages only.
Element findImported(Translation& translation, const Frame& frame, const model::Import& import) {
    Element element = findGlobal(translation, frame.body->document, import.path.front());
    if (!element) {
        failOnClass(translation, {nullptr, frame.body->document}, import.path.front(), import.range);
    }
    const auto requirePackage = [&] {
        if (element.type == nullptr || unwrap(translation, *element.type).kind != model::ClassKind::Package) {
            fail(import.range, "only the elements of a package can be imported");
        }
    };
    for (const Name name : std::span(import.path).subspan(1)) {
        if (element.type == nullptr || (name == import.path.back() && !import.alias.empty())) {
            requirePackage();
        }
        element = lookInside(translation, *element.type, name, import.range);
    }
    if (import.alias.empty()) {
        requirePackage();
    }
    return element;
}

Element findInImports(Translation& translation, const Frame& frame, Name name) {
    const auto& imports = frame.definition().imports;
    for (const model::Import& import : imports) {
        if (import.alias == name) {
            return findImported(translation, frame, import);
        }
    }
    Element found;
    for (const model::Import& import : imports) {
        if (!import.alias.empty()) {
            continue;
        }
        const Element element =
            findElement(translation, scopeOf(translation, *findImported(translation, frame, import).type), name);
        if (!element || element.isProtected()) {
            continue;
        }
        if (found && found != element) {
            fail(import.range, "'{}' is in more than one imported package", name);
        }
        found = element;
    }
    return found;
}

Element findAround(Translation& translation, Frame& frame, Name name);

/// As seen from a class nested in the frame. Many instances ask the same, so the answer is kept.
Element findFromWithin(Translation& translation, Frame& frame, Name name) {
    auto& visible = frame.cached().visible;
    if (const auto known = visible.find(name); known != visible.end()) {
        return known->second;
    }
    Element element = findInFrame(translation, frame, name);
    if (!element) {
        element = findAround(translation, frame, name);
    }
    // While superclasses are still being added, one of them may yet bring the name.
    if (frame.superclasses.size() == frame.definition().superclasses.size()) {
        visible.emplace(name, element);
    }
    return element;
}

Element findAround(Translation& translation, Frame& frame, Name name) {
    if (const Element imported = findInImports(translation, frame, name)) {
        return imported;
    }
    if (frame.definition().isEncapsulated) {
        return {nullptr, predefinedType(translation.tree, name)};
    }
    Frame* enclosing = frame.body->enclosing;
    return enclosing != nullptr ? findFromWithin(translation, *enclosing, name)
                                : findGlobal(translation, frame.body->document, name);
}

bool holdsOnlyClassesAndConstants(const Frame& frame) {
    const model::Class& definition = frame.definition();
    const auto isConstant = [](const model::Component& each) {
        return each.variability == model::Variability::Constant;
    };
    return definition.equations.empty() && definition.algorithms.empty() &&
           std::all_of(definition.components.begin(), definition.components.end(), isConstant) &&
           std::all_of(frame.superclasses.begin(), frame.superclasses.end(),
                       [](const Frame* superclass) { return holdsOnlyClassesAndConstants(*superclass); });
}

ClassNode& followPath(Translation& translation, Scope scope, Element element, const model::TypeName& name) {
    if (!element) {
        failOnClass(translation, scope, name.path.front(), name.range);
    }
    for (const Name next : std::span(name.path).subspan(1)) {
        if (element.type != nullptr) {
            element = lookInside(translation, *element.type, next, name.range);
        }
    }
    if (element.type == nullptr) {
        fail(name.range, "'{}' is a component, where a class is needed", element.member->name());
    }
    return *element.type;
}

void addDeclaredNames(const Frame& frame, NamePath& names) {
    for (const auto& [name, declared] : frame.index->declared) {
        names.push_back(name);
    }
    for (const Frame* superclass : frame.superclasses) {
        addDeclaredNames(*superclass, names);
    }
}

} // namespace

Frame* enclosingScope(Translation& translation, ClassNode& type) {
    if (type.enclosing == nullptr) {
        static const model::Class file{.kind = model::ClassKind::Package};
        ClassNode& node = translation.tree.classes.emplace_back();
        node.definition = &file;
        node.document = type.document;
        type.enclosing = scopeOf(translation, node).frame;
    }
    return type.enclosing;
}

bool declares(const Frame& frame, Name name) {
    return frame.index->declared.contains(name) ||
           std::any_of(frame.superclasses.begin(), frame.superclasses.end(),
                       [name](const Frame* superclass) { return declares(*superclass, name); });
}

NamePath declaredNames(const Frame& frame) {
    NamePath names;
    addDeclaredNames(frame, names);
    // The table's order depends on addresses, and a suggestion must not.
    std::sort(names.begin(), names.end(), [](Name a, Name b) { return a.text() < b.text(); });
    return names;
}

NamePath visibleNames(Translation& translation, Scope scope) {
    NamePath names;
    for (const Frame* frame = scope.frame; frame != nullptr; frame = frame->body->enclosing) {
        const NamePath declared = declaredNames(*frame);
        names.insert(names.end(), declared.begin(), declared.end());
    }
    const NamePath global = translation.snapshot.globalNames(scope.document);
    names.insert(names.end(), global.begin(), global.end());
    for (const std::string_view predefined : {"Real", "Integer", "Boolean", "String", "time"}) {
        names.emplace_back(predefined);
    }
    return names;
}

Element findElement(Translation& translation, Instance& instance, Name name) {
    if (const Element declared = findInFrame(translation, *instance.frame, name)) {
        return declared;
    }
    for (Member* added : std::span(instance.members).subspan(instance.declaredCount)) {
        if (added->name() == name) {
            return {added};
        }
    }
    return {};
}

Element lookUp(Translation& translation, Scope scope, Name name, bool isGlobal) {
    if (isGlobal || scope.frame == nullptr) {
        return findGlobal(translation, scope.document, name);
    }
    const Element element = findInFrame(translation, *scope.frame, name);
    return element ? element : findAround(translation, *scope.frame, name);
}

Element lookInside(Translation& translation, ClassNode& type, Name name, SourceRange range) {
    Instance& scope = scopeOf(translation, type);
    const Name className = type.definition->name;
    const Element element = findElement(translation, scope, name);
    if (!element) {
        failUnknown(range, fmt::format("{} has nothing named '{}'", className, name), name,
                    declaredNames(*scope.frame));
    }
    if (element.isProtected()) {
        fail(range, "'{}' is protected in {}", name, className);
    }
    const ClassFacts& facts = unwrap(translation, type);
    const bool isOpen = facts.kind == model::ClassKind::Package || !isStrict(*facts.body->definition) ||
                        (element.type != nullptr && element.type->definition->isEncapsulated);
    if (!isOpen && !holdsOnlyClassesAndConstants(*scope.frame)) {
        fail(range, "{} is not a package, so '{}' cannot be reached from outside it", className, name);
    }
    if (facts.isPartial && element.member != nullptr) {
        fail(range, "{} is partial, so its constant '{}' cannot be used", facts.body->definition->name, name);
    }
    return element;
}

ClassNode& lookUpClass(Translation& translation, Scope scope, const model::TypeName& name) {
    ClassNode* predefined = name.path.size() == 1 ? predefinedType(translation.tree, name.path.front()) : nullptr;
    if (predefined != nullptr && isReservedType(*predefined)) {
        return *predefined;
    }
    Element first = lookUp(translation, scope, name.path.front(), name.isGlobal);
    if (first.member != nullptr && !isStrict(scope.frame->definition())) {
        // Outside Modelica a part may have the name of its class.
        first = findAround(translation, *first.member->frame, name.path.front());
    }
    return followPath(translation, scope, first, name);
}

ClassNode& lookUpSuperclass(Translation& translation, Frame& frame, const model::TypeName& name) {
    if (name.isGlobal) {
        return lookUpClass(translation, scopeIn(frame), name);
    }
    const Element own = findOwn(translation, frame, name.path.front());
    return followPath(translation, scopeIn(frame), own ? own : findAround(translation, frame, name.path.front()), name);
}

ClassNode& classOf(Translation& translation, const model::ClassEntry& entry) {
    if (entry.parent == nullptr) {
        return topLevelClass(translation, entry);
    }
    const Element element =
        findElement(translation, scopeOf(translation, classOf(translation, *entry.parent)), entry.definition->name);
    if (element.type == nullptr) {
        fail(entry.definition->nameRange, "'{}' is also the name of a component", entry.definition->name);
    }
    return *element.type;
}

} // namespace weir::flatten
