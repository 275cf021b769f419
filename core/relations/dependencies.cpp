#include "core/relations/dependencies.h"

#include "core/base/cancellation.h"
#include "core/model/members.h"
#include "core/model/mentions.h"

#include <algorithm>
#include <unordered_set>

namespace weir::relations {
namespace {

using model::ClassEntry;
using ClassSet = std::unordered_set<const ClassEntry*>;

bool holds(SourceRange outer, SourceRange inner) {
    return outer.file == inner.file && outer.begin <= inner.begin && inner.end <= outer.end;
}

bool isQualifier(SourceRange name) {
    const std::string& text = name.file->text();
    const std::size_t next = text.find_first_not_of(" \t\r\n", name.end);
    // After the name in `import A.*` nothing else is mentioned.
    return next != std::string::npos && text[next] == '.' && text.compare(next, 2, ".*") != 0;
}

/// Components are in the order written within each section, and a class may have thousands.
class Declarations {
public:
    explicit Declarations(const model::Class& definition) : definition_(definition) {
        for (const model::Component& component : definition.components) {
            if (component.type.range.file != nullptr) {
                byTypeEnd_.push_back(&component);
            }
        }
        std::ranges::stable_sort(byTypeEnd_, {}, typeEndOf);
    }

    void classify(Use& use) const {
        const auto part = std::ranges::lower_bound(byTypeEnd_, use.range.end, {}, typeEndOf);
        if (part != byTypeEnd_.end() && holds((*part)->type.range, use.range)) {
            use.kind = UseKind::Part;
            use.part = (*part)->name;
        } else if (std::ranges::any_of(definition_.superclasses,
                                       [&](const auto& each) { return holds(each.type.range, use.range); })) {
            use.kind = UseKind::Superclass;
        } else if (std::ranges::any_of(definition_.imports,
                                       [&](const auto& each) { return holds(each.range, use.range); })) {
            use.kind = UseKind::Import;
        }
    }

private:
    static std::uint32_t typeEndOf(const model::Component* component) { return component->type.range.end; }

    const model::Class& definition_;
    std::vector<const model::Component*> byTypeEnd_;
};

/// The names by which a text can mean the class. Empty if the text must be read to tell.
std::vector<std::string> namesFor(const ClassEntry& used, const Classes& users) {
    std::vector<std::string> names{used.definition->name.text()};
    if (quotedIfNeeded(used.definition->name) != names.front() || !used.definition->classes.empty() ||
        used.definition->kind == model::ClassKind::Package) {
        return {};
    }
    for (const ClassEntry* user : users) {
        for (const model::Import& import : user->definition->imports) {
            if (!import.alias.empty() && import.path.back() == used.definition->name &&
                std::ranges::count(names, import.alias.text()) == 0) {
                names.push_back(import.alias.text());
            }
        }
    }
    return names;
}

bool mayName(const ClassEntry& user, std::span<const std::string> names) {
    const std::string_view text = user.definition->range.text();
    return names.empty() || text.empty() || user.definition->entity ||
           std::ranges::any_of(names, [&](const std::string& name) { return text.find(name) != std::string::npos; });
}

/// The outermost of `holders` that is or holds the class, or else the class.
const ClassEntry* outermost(const ClassEntry* entry, const ClassSet& holders) {
    const ClassEntry* found = entry;
    for (const ClassEntry* holder = entry; holder != nullptr; holder = holder->parent) {
        found = holders.contains(holder) ? holder : found;
    }
    return found;
}

} // namespace

std::vector<Use> usesBy(const model::Snapshot& snapshot, const ClassEntry& user) {
    std::vector<Use> uses;
    const Declarations declarations(*user.definition);
    model::forEachMention(snapshot, user, [&](const model::Mention& mention) {
        const bool isUse = mention.component != nullptr ? mention.entry->definition->kind == model::ClassKind::Package
                                                        : !isQualifier(mention.range);
        if (isUse && mention.entry != &user) {
            declarations.classify(uses.emplace_back(Use{.user = &user, .used = mention.entry, .range = mention.range}));
        }
    });
    // Components that are declared together share one mention of their class.
    std::ranges::stable_sort(uses, {}, [](const Use& use) { return use.range.begin; });
    const auto repeated = std::ranges::unique(uses, {}, &Use::range);
    uses.erase(repeated.begin(), repeated.end());
    return uses;
}

std::vector<Use> usesOf(const model::Snapshot& snapshot, const ClassEntry& used, const Classes& users,
                        const std::stop_token& stop) {
    const std::vector<std::string> names = namesFor(used, users);
    std::vector<Use> uses;
    for (const ClassEntry* user : users) {
        throwIfStopped(stop);
        if (mayName(*user, names)) {
            const bool isInside = isWithin(*user, used);
            std::ranges::copy_if(usesBy(snapshot, *user), std::back_inserter(uses), [&](const Use& use) {
                return isInside ? use.used == &used && used.definition->kind != model::ClassKind::Package
                                : isWithin(*use.used, used);
            });
        }
    }
    return uses;
}

Classes withDependencies(const model::Snapshot& snapshot, const Classes& classes) {
    const ClassSet given(classes.begin(), classes.end());
    const auto neededBy = [&](const ClassEntry& entry) {
        const bool isWhole = given.contains(&entry) || entry.definition->kind != model::ClassKind::Package;
        Classes needed;
        for (const ClassEntry* user : isWhole ? classesWithin(snapshot, entry) : Classes{&entry}) {
            for (const Use& use : usesBy(snapshot, *user)) {
                if (!isWhole || !isWithin(*use.used, entry)) {
                    needed.push_back(outermost(use.used, given));
                }
            }
        }
        std::ranges::reverse(needed);
        return needed;
    };
    struct Visit {
        const ClassEntry* entry;
        Classes waiting;
    };
    Classes order;
    ClassSet met;
    for (std::vector<Visit> open{{nullptr, {classes.rbegin(), classes.rend()}}}; !open.empty();) {
        if (Classes& waiting = open.back().waiting; waiting.empty()) {
            order.push_back(open.back().entry);
            open.pop_back();
        } else {
            const ClassEntry* next = waiting.back();
            waiting.pop_back();
            if (met.insert(next).second) {
                open.push_back({next, neededBy(*next)});
            }
        }
    }
    order.pop_back();
    return order;
}

Classes inDependencyOrder(const model::Snapshot& snapshot, const Classes& classes) {
    const ClassSet given(classes.begin(), classes.end());
    Classes order = withDependencies(snapshot, classes);
    std::erase_if(order,
                  [&](const ClassEntry* entry) { return !given.contains(entry) || outermost(entry, given) != entry; });
    return order;
}

std::vector<Use> dependentsOf(const model::Snapshot& snapshot, const Classes& classes, const Classes& users) {
    // A use of a nested class is a use of each class around it too, but for those that also hold the user.
    std::unordered_map<const ClassEntry*, std::vector<Use>> usesOfEach;
    for (const ClassEntry* user : users) {
        for (const Use& use : usesBy(snapshot, *user)) {
            for (const ClassEntry* used = use.used; used != nullptr && !isWithin(*user, *used); used = used->parent) {
                usesOfEach[used].push_back(use);
            }
        }
    }
    ClassSet gone(classes.begin(), classes.end());
    std::vector<Use> dependents;
    const auto breakUsersOf = [&](const ClassEntry* entry) {
        for (const Use& use : usesOfEach[entry]) {
            if (outermost(use.user, gone) == use.user && gone.insert(use.user).second) {
                dependents.push_back(use);
            }
        }
    };
    std::ranges::for_each(classes, breakUsersOf);
    for (std::size_t next = 0; next < dependents.size(); ++next) { // NOLINT(modernize-loop-convert)
        breakUsersOf(dependents[next].user);
    }
    return dependents;
}

} // namespace weir::relations
