// Finds classes by name as they are written, without instantiating anything. `members.h` is built on it.
#pragma once

#include "core/model/members.h"

#include <unordered_map>

namespace weir::model {

/// Remembers the superclasses that it has met, so one serves a whole query. A class in a broken file is not there.
class Lookup {
public:
    explicit Lookup(const Snapshot& snapshot) : snapshot_(snapshot) {}

    const ClassEntry* resolve(const ClassEntry& scope, const TypeName& type);
    /// Declared in `owner`, or inherited.
    const ClassEntry* nestedClass(const ClassEntry& owner, Name name);
    /// One for each of the class's `superclasses`; null for one that is predefined or missing.
    const std::vector<const ClassEntry*>& superclasses(const ClassEntry& entry);
    std::vector<const ClassEntry*> lineage(const ClassEntry& entry);

    Member member(const Component& component, const ClassEntry& supplier);
    std::optional<Member> component(const ClassEntry& entry, std::span<const Name> path);
    std::vector<Member> components(const ClassEntry& entry);
    std::vector<Member> componentsWithin(const ClassEntry& entry, std::span<const Name> path);
    enum class Order { FirstToLast, LastToFirst };
    /// The lineage, with each class after those that it inherits from.
    std::vector<const ClassEntry*> basesFirst(const ClassEntry& entry, Order direction = Order::FirstToLast);

private:
    enum class Inherited { Searched, Skipped };

    /// A modifier that bears on a class, and the class in whose text it stands.
    struct Given {
        const Modifier* modifier;
        const ClassEntry* giver;
    };
    /// The outermost, which wins, first.
    using Modifiers = std::vector<Given>;

    /// `modifiers` begin as those given to `entry`, and end as those given to the component.
    std::optional<Member> component(const ClassEntry& entry, std::span<const Name> path, Modifiers& modifiers);
    std::vector<Member> components(const ClassEntry& entry, Modifiers modifiers);
    Member redeclared(const Component& component, const ClassEntry& supplier, const Modifiers& modifiers);
    const ClassEntry* resolve(const ClassEntry& scope, const TypeName& type, Inherited inherited);
    const ClassEntry* visible(const ClassEntry& scope, Name name, Inherited inherited);
    const ClassEntry* imported(const ClassEntry& scope, Name name);
    const ClassEntry* global(const ClassEntry& from, std::span<const Name> path);
    const ClassEntry* descend(const ClassEntry* entry, std::span<const Name> path);
    const ClassEntry* declared(const ClassEntry& owner, Name name) const;
    const ClassEntry* extended(const ClassEntry& extension);
    Role roleOf(const Component& component, const ClassEntry* type);

    const Snapshot& snapshot_;
    std::unordered_map<const ClassEntry*, std::vector<const ClassEntry*>> superclasses_;
    int depth_ = 0;
};

/// `Real`, `Integer`, `Boolean`, `String` and the few other types that no file defines.
bool isPredefined(const TypeName& type);

} // namespace weir::model
