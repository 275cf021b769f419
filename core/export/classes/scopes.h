// What each name in a class means, and where it was found.
#pragma once

#include "core/model/lookup.h"

namespace weir::exports {

/// A class, or a component and its class.
struct Meaning {
    const model::ClassEntry* type = nullptr; ///< Null for a component of a predefined type.
    const model::Component* component = nullptr;
    const model::ClassEntry* supplier = nullptr; ///< The class that declares the component.

    explicit operator bool() const { return type != nullptr || component != nullptr; }
    bool operator==(const Meaning&) const = default;
};

/// What the place of a name allows it to be.
enum class NameUse { Value, Function, Class, Superclass };

/// The first name of a dotted one.
struct Sighting {
    Meaning meaning;
    const model::ClassEntry* level = nullptr; ///< The class that has it or imports it; null at the top level.
    const model::Import* import = nullptr;
};

/// As `model::Lookup`, it follows no redeclarations. It keeps a table for each class, so a name costs the same in a
/// class of any size.
class Scopes {
public:
    explicit Scopes(const model::Snapshot& snapshot) : lookup_(snapshot) {}

    model::Lookup& lookup() { return lookup_; }

    /// Declared in `holder`, or inherited. Nothing if `holder` is null.
    Meaning within(const model::ClassEntry* holder, Name name);
    Sighting find(const model::ClassEntry& scope, Name name, NameUse use, bool isGlobal = false);
    /// One for each name of the path, from the first that `find` gives.
    std::vector<Meaning> follow(const Meaning& first, std::span<const Name> path);
    /// One for each name of what is imported.
    std::vector<Meaning> follow(const model::ClassEntry& scope, const model::Import& import);
    /// The last of `follow`.
    Meaning meaningOf(const model::ClassEntry& scope, const model::Reference& reference, NameUse use);

    /// Its own dimensions and those of its type.
    std::size_t rankOf(const Meaning& component);

private:
    Sighting imported(const model::ClassEntry& level, Name name);

    model::Lookup lookup_;
    std::unordered_map<const model::ClassEntry*, std::unordered_map<Name, Meaning>> members_;
};

NamePath namesOf(const model::Reference& reference);

} // namespace weir::exports
