// How many links apart the modules of a hierarchy are, through the terminals of every level.
#pragma once

#include "core/graph/disjoint_sets.h"
#include "core/model/members.h"

#include <unordered_map>

namespace weir::model {
class Lookup;
}

namespace weir::relations {

/// A module goes by its dotted path from the root, and the elements of an indexed one count as one. Modules whose
/// terminals meet are one link apart. A module that only passes a terminal on to those inside it adds nothing.
class LinkNetwork {
public:
    /// A module that holds others is as near as the nearest of them. What cannot be reached is absent.
    using Distances = std::unordered_map<std::string, int>;

    /// Of a hierarchy that is too large to look at, only the upper levels.
    LinkNetwork(const model::Snapshot& snapshot, const model::ClassEntry& root);

    /// From the nearest of these modules, or of the modules within them.
    Distances distancesFrom(std::span<const std::string> modules) const;
    /// From the first, for just the modules on one shortest way between the two. Empty if there is none.
    Distances shortestPath(const std::string& from, const std::string& to) const;

private:
    static constexpr std::size_t none = -1;

    struct Module {
        std::string path;
        const model::ClassEntry* type = nullptr;
        std::size_t parent = none;
        std::unordered_map<Name, std::size_t> modules;
        std::unordered_map<Name, std::size_t> terminals;
    };

    struct Terminal {
        std::size_t module = 0;
        std::size_t net = 0;
        bool isPassedOn = false;
    };

    /// The steps of a search in breadth, by module.
    struct Search {
        std::vector<std::size_t> order;
        std::vector<int> distance;
        std::vector<std::size_t> previous;
    };

    void addModules(model::Lookup& lookup);
    DisjointSets joinTerminals(const model::Snapshot& snapshot);
    /// None if the path leads to no terminal.
    std::size_t terminalAt(std::size_t holder, const NamePath& path);
    bool isWithin(std::size_t module, const std::string& path) const;
    Search search(std::span<const std::string> modules) const;
    void note(Distances& distances, std::size_t module, int distance) const;

    std::vector<Module> modules_;
    std::vector<Terminal> terminals_;
    std::vector<std::vector<std::size_t>> modulesAt_; ///< By net.
};

} // namespace weir::relations
