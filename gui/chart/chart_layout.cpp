#include "gui/chart/chart_layout.h"

#include "gui/canvas/grid.h"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <unordered_map>

namespace weir::gui {
namespace {

constexpr double columnGap = 3 * gridStep;
constexpr double rowGap = 2 * gridStep;
/// Between sequences that no transition joins. Their returning links run here.
constexpr double sequenceGap = 6 * gridStep;

double upToGrid(double length) {
    return std::ceil(length / gridStep) * gridStep;
}

/// A step or a transition.
struct Node {
    std::vector<std::size_t> next;
    bool isException = false;
    bool hasPrevious = false;
    int rank = 0;
    std::size_t order = 0; ///< Rises along every link but those that return.
    std::optional<double> x;
};

class Layout {
public:
    Layout(const model::ChartContents& contents, std::span<const QRectF> extents)
        : extents_(extents), nodes_(extents.size()) {
        join(contents);
        roots_.resize(nodes_.size());
        std::iota(roots_.begin(), roots_.end(), 0);
        const auto precedence = [&](std::size_t node) {
            const bool starts =
                node < contents.steps.size() && (contents.steps[node].isInitial || contents.steps[node].isEnter);
            return starts ? 0 : nodes_[node].hasPrevious ? 2 : 1;
        };
        std::stable_sort(roots_.begin(), roots_.end(),
                         [&](std::size_t first, std::size_t second) { return precedence(first) < precedence(second); });
        rank();
    }

    std::vector<QPointF> solve() {
        double left = 0;
        for (const std::size_t root : roots_) {
            if (!nodes_[root].x) {
                left = placeSequence(root, left) + sequenceGap;
            }
        }
        std::map<int, QRectF> rows;
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            rows[nodes_[node].rank] |= extents_[node];
        }
        std::map<int, double> heights;
        double bottom = 0;
        for (const auto& [rank, extent] : rows) {
            heights[rank] = bottom + upToGrid(-extent.top());
            bottom = heights[rank] + upToGrid(extent.bottom()) + rowGap;
        }
        std::vector<QPointF> points;
        points.reserve(nodes_.size());
        for (const Node& node : nodes_) {
            points.emplace_back(*node.x, heights[node.rank]);
        }
        return points;
    }

private:
    struct Branch {
        std::size_t first;
        std::optional<std::size_t> parent;
        int side; ///< 1 for the right, -1 for the left.
    };

    /// From the leftmost to the rightmost thing in one row.
    struct Span {
        double left = std::numeric_limits<double>::infinity();
        double right = -std::numeric_limits<double>::infinity();
    };

    void join(const model::ChartContents& contents) {
        std::unordered_map<Name, std::size_t> steps;
        for (std::size_t index = 0; index < contents.steps.size(); ++index) {
            steps.emplace(contents.steps[index].name, index);
        }
        const auto link = [&](std::size_t from, std::size_t to) {
            nodes_[from].next.push_back(to);
            nodes_[to].hasPrevious = true;
        };
        std::size_t node = contents.steps.size();
        for (const model::Transition& transition : contents.transitions) {
            nodes_[node].isException = transition.isException;
            for (const model::StepReference& from : transition.from) {
                if (!from.level && steps.contains(from.step)) {
                    link(steps[from.step], node);
                }
            }
            for (const model::StepReference& to : transition.to) {
                if (!to.level && steps.contains(to.step)) {
                    link(node, steps[to.step]);
                }
            }
            ++node;
        }
    }

    /// Each node's row is the longest way to it. A depth-first search tells which links return.
    void rank() {
        std::vector<std::size_t> finished;
        std::vector<bool> isSeen(nodes_.size());
        for (const std::size_t root : roots_) {
            std::vector<std::pair<std::size_t, std::size_t>> trail;
            for (std::optional visit = root; visit || !trail.empty();) {
                if (visit && !isSeen[*visit]) {
                    isSeen[*visit] = true;
                    trail.emplace_back(*visit, 0);
                }
                visit.reset();
                if (trail.empty()) {
                    break;
                }
                if (auto& [node, done] = trail.back(); done < nodes_[node].next.size()) {
                    visit = nodes_[node].next[done++];
                } else {
                    nodes_[node].order = nodes_.size() - finished.size();
                    finished.push_back(node);
                    trail.pop_back();
                }
            }
        }
        std::reverse(finished.begin(), finished.end());
        for (const std::size_t node : finished) {
            std::erase_if(nodes_[node].next,
                          [&](std::size_t next) { return nodes_[next].order <= nodes_[node].order; });
            for (const std::size_t next : nodes_[node].next) {
                nodes_[next].rank = std::max(nodes_[next].rank, nodes_[node].rank + 1);
            }
        }
    }

    /// The straight line down from a node. Of several ways on, one that leads further is taken before one that returns.
    std::vector<std::size_t> lineFrom(std::size_t first) const {
        std::vector<std::size_t> line{first};
        for (;;) {
            std::optional<std::size_t> best;
            for (const std::size_t next : nodes_[line.back()].next) {
                const Node& node = nodes_[next];
                if (!node.x && !node.isException && (!best || (nodes_[*best].next.empty() && !node.next.empty()))) {
                    best = next;
                }
            }
            if (!best) {
                return line;
            }
            line.push_back(*best);
        }
    }

    /// As near to its parent as the rows that it passes allow.
    void placeLine(const std::vector<std::size_t>& line, const Branch& branch, std::map<int, Span>& rows) {
        std::map<int, QRectF> extents;
        int last = nodes_[line.back()].rank;
        for (const std::size_t next : nodes_[line.back()].next) {
            last = std::max(last, nodes_[next].rank - 1);
        }
        for (int rank = nodes_[line.front()].rank; rank <= last; ++rank) {
            extents[rank] = centredBox({1, 1});
        }
        for (const std::size_t node : line) {
            extents[nodes_[node].rank] = extents_[node];
        }
        double distance = branch.parent ? branch.side * *nodes_[*branch.parent].x + columnGap : 0;
        if (nodes_[line.front()].isException && branch.parent) {
            distance -= extents_[*branch.parent].left();
        }
        for (const auto& [rank, extent] : extents) {
            distance = std::max(distance, columnGap + (branch.side > 0 ? rows[rank].right - extent.left()
                                                                       : extent.right() - rows[rank].left));
        }
        const double x = branch.side * upToGrid(distance);
        for (const auto& [rank, extent] : extents) {
            rows[rank] = {std::min(rows[rank].left, x + extent.left()), std::max(rows[rank].right, x + extent.right())};
        }
        for (const std::size_t node : line) {
            nodes_[node].x = x;
        }
    }

    /// Places all that follows from a root to the right of `left`, and returns its right edge.
    double placeSequence(std::size_t root, double left) {
        std::map<int, Span> rows;
        std::vector<std::size_t> placed;
        // Lower branches are taken first, so that those from above pass outside them.
        for (std::vector<Branch> pending{{root, std::nullopt, 1}}; !pending.empty();) {
            const Branch branch = pending.back();
            pending.pop_back();
            if (nodes_[branch.first].x) {
                continue;
            }
            const std::vector<std::size_t> line = lineFrom(branch.first);
            placeLine(line, branch, rows);
            for (const std::size_t node : line) {
                placed.push_back(node);
                for (auto next = nodes_[node].next.rbegin(); next != nodes_[node].next.rend(); ++next) {
                    pending.push_back({*next, node, nodes_[*next].isException ? -1 : branch.side});
                }
            }
        }
        Span all;
        for (const auto& [rank, row] : rows) {
            all = {std::min(all.left, row.left), std::max(all.right, row.right)};
        }
        const double shift = upToGrid(left - all.left);
        for (const std::size_t node : placed) {
            *nodes_[node].x += shift;
        }
        return all.right + shift;
    }

    std::span<const QRectF> extents_;
    std::vector<Node> nodes_;
    std::vector<std::size_t> roots_;
};

} // namespace

std::vector<QPointF> layOutChart(const model::ChartContents& contents, std::span<const QRectF> extents) {
    return Layout(contents, extents).solve();
}

} // namespace weir::gui
