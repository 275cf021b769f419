// What a class holds and inherits, found without flattening it: quick answers for views and lowerings.
// Only `findClass` throws: for the others, a class in a broken file is not there.
#pragma once

#include "core/model/edit.h"
#include "core/model/snapshot.h"

namespace weir::model {

/// The class that a name means within `scope`: through inherited classes, imports and enclosing classes.
/// Null if there is none, as for `Real` and the other predefined types.
const ClassEntry* resolve(const Snapshot& snapshot, const ClassEntry& scope, const TypeName& type);
const ClassEntry* resolve(const Snapshot& snapshot, const ClassEntry& scope, std::string_view dottedName);

/// The class with this full name as the file `from` (which may be null) sees it, or null.
const ClassEntry* findByFullName(const Snapshot& snapshot, const Document* from, std::span<const Name> path);

/// By its full name, or by an end of its name that is unique in `from`, which may be null.
/// Throws an `Error` if its file is broken, and one of usage if no class or several have that name.
const ClassEntry& findClass(const Snapshot& snapshot, const Document* from, std::string_view name);

/// The classes that an open file defines, nested ones too, each before those within it.
std::vector<const ClassEntry*> allClassesOf(const Snapshot& snapshot, const Document& document);

/// The shortest name that means `target` within `scope`, or nothing if it cannot be seen from there.
std::optional<std::string> shortestName(const Snapshot& snapshot, const ClassEntry& scope, const ClassEntry& target);

/// Those that the class names itself and that exist, in order.
std::vector<const ClassEntry*> superclassesOf(const Snapshot& snapshot, const ClassEntry& entry);

/// The class itself and all that it inherits from, each once, in the order in which they win a conflict.
std::vector<const ClassEntry*> lineageOf(const Snapshot& snapshot, const ClassEntry& entry);

struct Member {
    const Component* component = nullptr;
    const ClassEntry* supplier = nullptr; ///< The class that declares it.
    const ClassEntry* type = nullptr;     ///< Null for a predefined type, or one that does not exist.
    Role role = Role::Variable;
    const ClassEntry* redeclarer = nullptr; ///< If `type` is not the declared one, the class whose text replaces it.
};

/// Inherited components first. Of several with one name, only that which wins.
std::vector<Member> componentsOf(const Snapshot& snapshot, const ClassEntry& entry);
/// Those of the module that `path` leads to, with the classes that `entry` and the modules on the way give them.
std::vector<Member> componentsWithin(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> path);

/// A component of the class, or by a longer path one within it.
std::optional<Member> findComponent(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> path);

struct LinkMember {
    const Link* link = nullptr;
    const ClassEntry* supplier = nullptr;
    std::size_t equation = 0; ///< The place, among the supplier's `equations`, of the link or of what encloses it.
    bool isEnclosed = false;  ///< It stands within a `for` or an `if`.
};

/// Inherited links first.
std::vector<LinkMember> linksOf(const Snapshot& snapshot, const ClassEntry& entry);

/// The names of a reference, such as the end of a link, without its subscripts. Empty for any other expression.
NamePath pathOf(const Expression& reference);

/// The value that a modifier gives to a path, however it is nested; null if it gives none.
ExpressionPtr valueWithin(const Modifier& modifier, std::span<const Name> path);

struct GivenValue {
    ExpressionPtr expression;
    std::string text;                  ///< In Modelica's syntax, as `edit::SetValue` takes it.
    const ClassEntry* giver = nullptr; ///< The class whose text holds it.
};

/// The value that holds for a path as seen from `entry`, such as `area`, `h.unit` or `tank.h.start`.
std::optional<GivenValue> valueOf(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> path);

/// Why two terminals, inputs or outputs of `entry` or of its modules cannot be linked; nothing if they can.
std::optional<std::string> linkRefusal(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> first,
                                       std::span<const Name> second);

} // namespace weir::model
