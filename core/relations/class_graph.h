// Every class within reach, with its superclasses and subclasses: what the browser and the heritage view walk.
#pragma once

#include "core/model/snapshot.h"

#include <stop_token>
#include <unordered_map>

namespace weir::relations {

using Classes = std::vector<const model::ClassEntry*>;

/// The class and all within it, each before those that it holds. What lies in a broken file is left out.
/// It reads whole package folders. Throws `Cancelled`.
Classes classesWithin(const model::Snapshot& snapshot, const model::ClassEntry& top, const std::stop_token& stop = {});

/// Whether `inner` is `outer`, or lies within it.
bool isWithin(const model::ClassEntry& inner, const model::ClassEntry& outer);

/// The class at the top level that is or holds it.
const model::ClassEntry* topOf(const model::ClassEntry* entry);

/// Of one snapshot, which it keeps alive. It never changes, so any thread may read it.
class ClassGraph {
public:
    /// Of these open files, and then of all libraries, which it reads whole. Throws `Cancelled`.
    ClassGraph(model::SnapshotPtr snapshot, std::span<const model::DocumentPtr> files,
               const std::stop_token& stop = {});

    const model::SnapshotPtr& snapshot() const { return snapshot_; }
    const Classes& classes() const { return classes_; }
    /// Those with no superclass, and one of each circle of classes that inherit from each other.
    const Classes& roots() const { return roots_; }

    // The direct ones.
    const Classes& superclassesOf(const model::ClassEntry& entry) const { return nodeOf(entry).superclasses; }
    const Classes& subclassesOf(const model::ClassEntry& entry) const { return nodeOf(entry).subclasses; }

    // The classes themselves and then the others, each once, the nearest first.
    Classes withSuperclasses(const Classes& classes) const { return closure(classes, &Node::superclasses); }
    Classes withSubclasses(const Classes& classes) const { return closure(classes, &Node::subclasses); }

private:
    struct Node {
        Classes superclasses;
        Classes subclasses;
    };

    void add(const Classes& classes);
    void findRoots();
    const Node& nodeOf(const model::ClassEntry& entry) const;
    Classes closure(const Classes& classes, Classes Node::*neighbours) const;

    model::SnapshotPtr snapshot_;
    Classes classes_;
    Classes roots_;
    std::unordered_map<const model::ClassEntry*, Node> nodes_;
};

} // namespace weir::relations
