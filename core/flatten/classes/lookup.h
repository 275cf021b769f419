// Finding what a name stands for (Modelica 3.6, sections 5.3 and 13.2).
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// Where a name is written: in a frame, or at the top level of a file.
struct Scope {
    Frame* frame = nullptr;
    const model::Document* document = nullptr;
};

inline Scope scopeIn(Frame& frame) {
    return {&frame, frame.body->document};
}

/// The frame for names written in a short definition. At the top level it is an empty one for the class's file.
Frame* enclosingScope(Translation& translation, ClassNode& type);

/// Whether the class of the frame declares or inherits the name.
bool declares(const Frame& frame, Name name);
NamePath declaredNames(const Frame& frame);
/// Every name that could have been meant in this scope.
NamePath visibleNames(Translation& translation, Scope scope);

/// An element of the instance, protected or not. Nothing is looked for outside it.
Element findElement(Translation& translation, Instance& instance, Name name);

/// A name on its own, from the inside outwards; or with `isGlobal` at the top level only.
Element lookUp(Translation& translation, Scope scope, Name name, bool isGlobal = false);

/// What follows the dot after a class. Fails if there is nothing, or nothing that may be seen from outside.
Element lookInside(Translation& translation, ClassNode& type, Name name, SourceRange range);

ClassNode& lookUpClass(Translation& translation, Scope scope, const model::TypeName& name);
/// Like `lookUpClass`, but what the frame inherits is not searched.
ClassNode& lookUpSuperclass(Translation& translation, Frame& frame, const model::TypeName& name);

/// The class of a snapshot's entry, in its surroundings.
ClassNode& classOf(Translation& translation, const model::ClassEntry& entry);

} // namespace weir::flatten
