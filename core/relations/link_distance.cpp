#include "core/relations/link_distance.h"

#include "core/model/lookup.h"

#include <algorithm>

namespace weir::relations {
namespace {

constexpr std::size_t mostModules = 200'000;

} // namespace

LinkNetwork::LinkNetwork(const model::Snapshot& snapshot, const model::ClassEntry& root)
    : modules_{Module{.type = &root}} {
    model::Lookup lookup(snapshot);
    addModules(lookup);
    DisjointSets nets = joinTerminals(snapshot);
    modulesAt_.resize(terminals_.size());
    for (std::size_t index = 0; index < terminals_.size(); ++index) {
        terminals_[index].net = nets.find(index);
        if (!terminals_[index].isPassedOn) {
            modulesAt_[terminals_[index].net].push_back(terminals_[index].module);
        }
    }
}

void LinkNetwork::addModules(model::Lookup& lookup) {
    std::unordered_map<const model::ClassEntry*, std::vector<model::Member>> membersOf{{nullptr, {}}};
    for (std::size_t holder = 0; holder < modules_.size() && modules_.size() < mostModules; ++holder) {
        const model::ClassEntry* type = modules_[holder].type;
        std::size_t outer = modules_[holder].parent;
        while (outer != none && modules_[outer].type != type) {
            outer = modules_[outer].parent;
        }
        if (outer != none) {
            continue; // A class that holds itself has no end.
        }
        if (!membersOf.contains(type)) {
            membersOf[type] = lookup.components(*type);
        }
        const std::string prefix = holder == 0 ? "" : modules_[holder].path + '.';
        for (const model::Member& member : membersOf[type]) {
            if (member.role == model::Role::Module) {
                modules_[holder].modules.emplace(member.component->name, modules_.size());
                modules_.push_back({prefix + member.component->name.text(), member.type, holder, {}, {}});
            }
        }
    }
}

DisjointSets LinkNetwork::joinTerminals(const model::Snapshot& snapshot) {
    DisjointSets nets;
    std::unordered_map<const model::ClassEntry*, std::vector<model::LinkMember>> linksOf;
    for (std::size_t holder = 0; holder < modules_.size(); ++holder) {
        const model::ClassEntry* type = modules_[holder].type;
        if (modules_[holder].modules.empty()) {
            continue;
        }
        if (!linksOf.contains(type)) {
            linksOf[type] = model::linksOf(snapshot, *type);
        }
        for (const model::LinkMember& member : linksOf[type]) {
            std::size_t first = none;
            for (const model::ExpressionPtr& end : member.link->ends) {
                if (const std::size_t terminal = terminalAt(holder, model::pathOf(*end)); terminal != none) {
                    terminals_[terminal].isPassedOn |= terminals_[terminal].module == holder;
                    first = first != none ? first : terminal;
                    nets.join(first, terminal);
                }
            }
        }
    }
    return nets;
}

std::size_t LinkNetwork::terminalAt(std::size_t holder, const NamePath& path) {
    for (const Name name : path) {
        Module& module = modules_[holder];
        if (const auto inner = module.modules.find(name); inner != module.modules.end()) {
            holder = inner->second;
            continue;
        }
        const auto [terminal, isNew] = module.terminals.try_emplace(name, terminals_.size());
        if (isNew) {
            terminals_.push_back({.module = holder});
        }
        return terminal->second;
    }
    return none;
}

bool LinkNetwork::isWithin(std::size_t module, const std::string& path) const {
    const std::string& own = modules_[module].path;
    return own.starts_with(path) && (own.size() == path.size() || own[path.size()] == '.');
}

LinkNetwork::Search LinkNetwork::search(std::span<const std::string> modules) const {
    Search found{{}, std::vector<int>(modules_.size(), -1), std::vector<std::size_t>(modules_.size(), none)};
    for (std::size_t module = 1; module < modules_.size(); ++module) {
        if (std::ranges::any_of(modules, [&](const std::string& path) { return isWithin(module, path); })) {
            found.order.push_back(module);
            found.distance[module] = 0;
        }
    }
    std::vector<bool> isCrossed(terminals_.size());
    for (std::size_t next = 0; next < found.order.size(); ++next) {
        const std::size_t module = found.order[next];
        for (const auto& [name, terminal] : modules_[module].terminals) {
            const std::size_t net = terminals_[terminal].net;
            if (terminals_[terminal].isPassedOn || isCrossed[net]) {
                continue;
            }
            isCrossed[net] = true;
            for (const std::size_t neighbour : modulesAt_[net]) {
                if (found.distance[neighbour] < 0) {
                    found.order.push_back(neighbour);
                    found.distance[neighbour] = found.distance[module] + 1;
                    found.previous[neighbour] = module;
                }
            }
        }
    }
    return found;
}

void LinkNetwork::note(Distances& distances, std::size_t module, int distance) const {
    for (; module != 0; module = modules_[module].parent) {
        int& known = distances.try_emplace(modules_[module].path, distance).first->second;
        known = std::min(known, distance);
    }
}

LinkNetwork::Distances LinkNetwork::distancesFrom(std::span<const std::string> modules) const {
    const Search found = search(modules);
    Distances distances;
    for (const std::size_t module : found.order) {
        note(distances, module, found.distance[module]);
    }
    return distances;
}

LinkNetwork::Distances LinkNetwork::shortestPath(const std::string& from, const std::string& to) const {
    const Search found = search({&from, 1});
    const auto end = std::ranges::find_if(found.order, [&](std::size_t module) { return isWithin(module, to); });
    Distances distances;
    for (std::size_t module = end != found.order.end() ? *end : none; module != none; module = found.previous[module]) {
        note(distances, module, found.distance[module]);
    }
    return distances;
}

} // namespace weir::relations
