#include "core/graph/graph.h"

#include <algorithm>
#include <limits>

namespace weir {

std::vector<std::vector<int>> strongComponents(const Graph& graph) {
    constexpr int unvisited = -1;
    constexpr int finished = std::numeric_limits<int>::max();
    struct Visit {
        int node;
        int number; ///< Its position in `open`.
        std::size_t nextEdge;
    };
    std::vector<std::vector<int>> components;
    std::vector<int> lowest(graph.size(), unvisited);
    std::vector<int> open;
    std::vector<Visit> path;
    const auto enter = [&](int node) {
        lowest[node] = static_cast<int>(open.size());
        path.push_back({node, lowest[node], 0});
        open.push_back(node);
    };

    for (int root = 0; root < std::ssize(graph); ++root) {
        if (lowest[root] == unvisited) {
            enter(root);
        }
        while (!path.empty()) {
            Visit& visit = path.back();
            if (visit.nextEdge < graph[visit.node].size()) {
                const int next = graph[visit.node][visit.nextEdge];
                if (lowest[next] == unvisited) {
                    enter(next);
                } else {
                    lowest[visit.node] = std::min(lowest[visit.node], lowest[next]);
                    ++visit.nextEdge;
                }
                continue;
            }
            if (lowest[visit.node] == visit.number) {
                std::vector<int>& component = components.emplace_back(open.begin() + visit.number, open.end());
                open.resize(visit.number);
                std::sort(component.begin(), component.end());
                for (const int node : component) {
                    lowest[node] = finished;
                }
            }
            path.pop_back();
        }
    }
    return components;
}

Graph transposed(const Graph& graph, std::size_t columnCount) {
    Graph rows(columnCount);
    for (int row = 0; row < std::ssize(graph); ++row) {
        for (const int column : graph[row]) {
            rows[column].push_back(row);
        }
    }
    return rows;
}

} // namespace weir
