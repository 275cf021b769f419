#include "core/graph/bandwidth.h"

#include <algorithm>
#include <utility>

namespace weir {

Band narrowBand(const Graph& graph) {
    const Graph incoming = transposed(graph, graph.size());
    const auto degreeOf = [&](int node) { return graph[node].size() + incoming[node].size(); };
    std::vector<int> order;
    std::vector<int> searchOf(graph.size()); // The last search that reached each node.
    int search = 0;
    const auto appendFrom = [&](int root) {
        searchOf[root] = ++search;
        order.push_back(root);
        for (std::size_t next = order.size() - 1; next < order.size(); ++next) {
            const std::ptrdiff_t known = std::ssize(order);
            for (const Graph* const edges : {&graph, &incoming}) {
                for (const int other : (*edges)[order[next]]) {
                    if (std::exchange(searchOf[other], search) != search) {
                        order.push_back(other);
                    }
                }
            }
            std::ranges::sort(order.begin() + known, order.end(), {}, degreeOf);
        }
    };
    for (int node = 0; node < std::ssize(graph); ++node) {
        if (searchOf[node] == 0) {
            // The node that a first search reaches last lies at an end of its component.
            const std::size_t earlier = order.size();
            appendFrom(node);
            const int end = order.back();
            order.resize(earlier);
            appendFrom(end);
        }
    }

    Band band{std::vector<int>(graph.size())};
    for (int place = 0; place < std::ssize(order); ++place) {
        band.placeOf[order[place]] = place;
    }
    for (int node = 0; node < std::ssize(graph); ++node) {
        for (const int other : graph[node]) {
            band.below = std::max(band.below, band.placeOf[node] - band.placeOf[other]);
            band.above = std::max(band.above, band.placeOf[other] - band.placeOf[node]);
        }
    }
    if (band.below > band.above) {
        std::swap(band.below, band.above);
        std::ranges::for_each(band.placeOf, [&](int& place) { place = static_cast<int>(graph.size()) - 1 - place; });
    }
    return band;
}

} // namespace weir
