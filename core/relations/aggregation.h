// What a class is made of: the tree of its strong parts, with its weak parts as cross links in that tree.
#pragma once

#include "core/model/entity_tree.h"

namespace weir::relations {

enum class PartKind { Module, Terminal, Variable, Parameter, Equation, Link };

struct AggregatedPart {
    std::string name; ///< An equation or link without one goes by its text.
    PartKind kind = PartKind::Module;
    std::string detail;                         ///< The name of its class, or the text of a named equation or link.
    const model::ClassEntry* type = nullptr;    ///< Null for a predefined or basic class.
    const model::ClassEntry* definer = nullptr; ///< The class whose text declares it.
    std::string doc;
    SourceRange range;
    /// Of a weak part, which is another name for a part elsewhere: the path to that, as written. Modelica's `outer`
    /// is such a name too.
    std::string referent;
    const AggregatedPart* container = nullptr; ///< Null for the class itself.

    bool isWeak() const { return !referent.empty(); }
    /// The dotted names from the class down to it.
    std::string path() const;
};

/// It grows on demand, since a class may hold itself. The snapshot must outlive it.
class Aggregation {
public:
    using Parts = std::vector<const AggregatedPart*>;

    Aggregation(const model::Snapshot& snapshot, const model::ClassEntry& entry);

    const AggregatedPart& root() const { return nodes_.front(); }
    /// By kind, and within a kind the inherited first. A weak part has none of its own.
    const Parts& partsOf(const AggregatedPart& container);
    /// The strong part that a weak one stands for in the end. Null if that lies outside the class, or nowhere.
    const AggregatedPart* targetOf(const AggregatedPart& weak) { return targetOf(weak, 0); }

private:
    struct Node : AggregatedPart {
        /// Its parts are those of this entity, or else of `pathFromBase` within the class `base`.
        model::Part* entity = nullptr;
        const model::ClassEntry* base = nullptr;
        NamePath pathFromBase;
        NamePath referentPath;
        bool isInner = false;
        bool isOuter = false;
        mutable std::optional<Parts> parts;
    };

    Node& add(const Node& container);
    void takeClass(Node& node, const model::ClassEntry* type);
    void addMember(const Node& container, const model::Member& member);
    void addSlot(const Node& container, model::Part& slot);
    void addEquations(const Node& container);
    const AggregatedPart* find(const AggregatedPart& container, Name name);
    const AggregatedPart* targetOf(const AggregatedPart& weak, int depth);

    const model::Snapshot& snapshot_;
    model::EntityTree entities_;
    std::deque<Node> nodes_;
};

} // namespace weir::relations
