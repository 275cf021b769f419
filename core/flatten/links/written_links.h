// Gathers the links that the model's classes write, with their loops unrolled and their conditions decided.
#pragma once

#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

struct WrittenLink {
    Frame* frame = nullptr;
    const IteratorBinding* iterators = nullptr;
    const model::Link* link = nullptr;
    SourceRange range;

    Environment environment() const { return {.frame = frame, .iterators = iterators}; }
};

class WrittenLinks {
public:
    /// Also tells the link graph of the instance's roots and branches.
    void gather(Translation& translation, const Instance& instance);

    const std::deque<WrittenLink>& all() const { return links_; }

private:
    void gather(Translation& translation, const Environment& environment, const model::Equation& equation);
    void add(const Environment& environment, const model::Link& link, SourceRange range);
    const IteratorBinding* keep(const IteratorBinding* binding);

    std::deque<WrittenLink> links_;
    std::deque<IteratorBinding> bindings_;
};

/// Whether it is a link, or a call of `Connections.root`, `potentialRoot` or `branch`.
bool shapesLinkGraph(const model::Equation& equation);

} // namespace weir::flatten
