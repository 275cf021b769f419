#include "core/relations/class_graph.h"

#include "core/base/cancellation.h"
#include "core/model/lookup.h"

#include <algorithm>
#include <ranges>
#include <unordered_set>

namespace weir::relations {

using model::ClassEntry;

Classes classesWithin(const model::Snapshot& snapshot, const ClassEntry& top, const std::stop_token& stop) {
    Classes all;
    for (Classes waiting{&top}; !waiting.empty();) {
        const ClassEntry& owner = *all.emplace_back(waiting.back());
        waiting.pop_back();
        const std::vector<Name> names = snapshot.memberNames(owner);
        for (const Name name : std::views::reverse(names)) {
            throwIfStopped(stop);
            try {
                waiting.push_back(snapshot.findMember(owner, name));
            } catch (const Error&) {
                continue;
            }
        }
    }
    return all;
}

bool isWithin(const ClassEntry& inner, const ClassEntry& outer) {
    const ClassEntry* holder = &inner;
    while (holder != nullptr && holder != &outer) {
        holder = holder->parent;
    }
    return holder != nullptr;
}

const ClassEntry* topOf(const ClassEntry* entry) {
    while (entry->parent != nullptr) {
        entry = entry->parent;
    }
    return entry;
}

ClassGraph::ClassGraph(model::SnapshotPtr snapshot, std::span<const model::DocumentPtr> files,
                       const std::stop_token& stop)
    : snapshot_(std::move(snapshot)) {
    for (const model::DocumentPtr& file : files) {
        add(model::allClassesOf(*snapshot_, *file));
    }
    for (const Name name : snapshot_->globalNames(nullptr)) {
        if (const ClassEntry* library = model::findByFullName(*snapshot_, nullptr, {&name, 1})) {
            add(classesWithin(*snapshot_, *library, stop));
        }
    }
    // A superclass may lie in a library that is not listed, so the list can grow while it is read.
    model::Lookup lookup(*snapshot_);
    for (std::size_t index = 0; index < classes_.size(); ++index) { // NOLINT(modernize-loop-convert)
        throwIfStopped(stop);
        const ClassEntry* entry = classes_[index];
        for (const ClassEntry* base : lookup.superclasses(*entry)) {
            if (base != nullptr && std::ranges::count(superclassesOf(*entry), base) == 0) {
                add({base});
                nodes_[entry].superclasses.push_back(base);
                nodes_[base].subclasses.push_back(entry);
            }
        }
    }
    findRoots();
}

void ClassGraph::add(const Classes& classes) {
    for (const ClassEntry* entry : classes) {
        if (nodes_.try_emplace(entry).second) {
            classes_.push_back(entry);
        }
    }
}

void ClassGraph::findRoots() {
    std::ranges::copy_if(classes_, std::back_inserter(roots_),
                         [this](const ClassEntry* entry) { return superclassesOf(*entry).empty(); });
    const Classes rooted = withSubclasses(roots_);
    std::unordered_set<const ClassEntry*> reached(rooted.begin(), rooted.end());
    for (const ClassEntry* entry : classes_) {
        if (!reached.contains(entry)) {
            const Classes more = withSubclasses({roots_.emplace_back(withSuperclasses({entry}).back())});
            reached.insert(more.begin(), more.end());
        }
    }
}

const ClassGraph::Node& ClassGraph::nodeOf(const ClassEntry& entry) const {
    static const Node unknown;
    const auto found = nodes_.find(&entry);
    return found != nodes_.end() ? found->second : unknown;
}

Classes ClassGraph::closure(const Classes& classes, Classes Node::*neighbours) const {
    Classes order;
    std::unordered_set<const ClassEntry*> met;
    const auto meet = [&](const Classes& more) {
        std::ranges::copy_if(more, std::back_inserter(order),
                             [&](const ClassEntry* entry) { return met.insert(entry).second; });
    };
    meet(classes);
    for (std::size_t next = 0; next < order.size(); ++next) { // NOLINT(modernize-loop-convert)
        meet(nodeOf(*order[next]).*neighbours);
    }
    return order;
}

} // namespace weir::relations
