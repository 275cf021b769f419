#include "core/model/slot_paths.h"

#include "core/base/limits.h"

#include <algorithm>

namespace weir::model {
namespace {

Part* leave(Part& part) {
    part.looksOutside = true;
    return part.container;
}

/// Whether `parent` most likely means the part's own container, and not the container of that.
bool isParentItsContainer(const Viewpoint& viewpoint) {
    const EntityKind kind = viewpoint.part->kind;
    return viewpoint.use != PathUse::Referent &&
           (kind == EntityKind::Module || kind == EntityKind::Terminal || viewpoint.definition->ofClass != nullptr ||
            !viewpoint.definition->parts().empty());
}

Part* originOfParents(EntityTree& tree, const Reference& path, const Viewpoint& viewpoint) {
    std::array candidates{viewpoint.part->container, viewpoint.part};
    if (isParentItsContainer(viewpoint)) {
        std::swap(candidates[0], candidates[1]);
    }
    for (Part* candidate : candidates) {
        Part* at = candidate;
        auto step = path.parts.begin();
        for (; at != nullptr && step != path.parts.end() && isParent(*step); ++step) {
            at = leave(*at);
        }
        const Part* first = at != nullptr && step != path.parts.end() ? tree.find(*at, step->name) : at;
        if (first != nullptr && first != viewpoint.part) {
            return candidate;
        }
    }
    return nullptr;
}

/// Follows weak parts. It gives up on a chain longer than any nesting, which can only be a circle.
class Tracer {
public:
    explicit Tracer(EntityTree& tree) : tree_(tree) {}

    std::vector<Part*> trace(const Reference& path, const Viewpoint& viewpoint) {
        std::vector<Part*> named;
        Part* at = originOf(tree_, path, viewpoint);
        for (const ReferencePart& step : path.parts) {
            at = at != nullptr && !named.empty() ? target(*at) : at;
            at = at == nullptr ? nullptr : isParent(step) ? leave(*at) : tree_.find(*at, step.name);
            if (at == nullptr) {
                break;
            }
            named.push_back(at);
        }
        return named;
    }

    Part* target(Part& part) {
        const auto [referent, definition] = part.referent();
        if (!referent) {
            return &part;
        }
        if (++followed_ > 2 * limits::instanceNesting) {
            return nullptr;
        }
        const Reference& path = *referent->as<Reference>();
        const std::vector<Part*> named = trace(path, {&part, definition, PathUse::Referent});
        return named.size() == path.parts.size() ? target(*named.back()) : nullptr;
    }

private:
    EntityTree& tree_;
    int followed_ = 0;
};

} // namespace

Part* originOf(EntityTree& tree, const Reference& path, const Viewpoint& viewpoint) {
    if (isParent(path.parts.front())) {
        return originOfParents(tree, path, viewpoint);
    }
    const auto [part, definition, use] = viewpoint;
    const auto holdsName = [&, own = part, isReferent = use == PathUse::Referent](Part& holder) {
        const Part* found = tree.find(holder, path.parts.front().name);
        return found != nullptr && (found != own || !isReferent);
    };
    const bool isOwnBound = use == PathUse::Bound && definition->ofClass != nullptr;
    if ((use == PathUse::Formula || isOwnBound) && holdsName(*part)) {
        return part;
    }
    const auto isLast = [&, home = definition->home](const Part& at) {
        return at.kind == EntityKind::Module && at.depth <= home->depth;
    };
    for (Part* at = isOwnBound || !isLast(*part) ? leave(*part) : nullptr; at != nullptr; at = leave(*at)) {
        if (holdsName(*at)) {
            return at;
        }
        if (isLast(*at)) {
            break;
        }
    }
    return use == PathUse::Bound && holdsName(*part) ? part : nullptr;
}

std::vector<Part*> trace(EntityTree& tree, const Reference& path, const Viewpoint& viewpoint) {
    return Tracer(tree).trace(path, viewpoint);
}

Part* targetOf(EntityTree& tree, Part& part) {
    return Tracer(tree).target(part);
}

Part* partAt(EntityTree& tree, Part& from, std::span<const Name> names) {
    Part* at = &from;
    for (const Name name : names) {
        at = at != nullptr ? targetOf(tree, *at) : nullptr;
        at = at != nullptr ? tree.find(*at, name) : nullptr;
    }
    return at;
}

} // namespace weir::model
