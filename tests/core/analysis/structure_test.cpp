#include "core/analysis/elimination.h"
#include "core/analysis/tearing.h"
#include "core/graph/matching.h"
#include "tests/support/registry.h"

#include <QTest>
#include <rapidcheck.h>

#include <numeric>

using namespace weir;
using namespace weir::analysis;

namespace {

int below(int count) {
    return *rc::gen::resize(100, rc::gen::inRange(0, count));
}

Graph randomGraph(int rows, int columns) {
    Graph graph(rows);
    for (std::vector<int>& row : graph) {
        for (int column = 0; column < columns; ++column) {
            if (below(4) == 0) {
                row.push_back(column);
            }
        }
    }
    return graph;
}

/// By trying everything. `taken` has a bit for each column that is not to be used.
int largestMatching(const Graph& graph, std::size_t row = 0, unsigned taken = 0) {
    if (row == graph.size()) {
        return 0;
    }
    int best = largestMatching(graph, row + 1, taken);
    for (const int column : graph[row]) {
        if (const unsigned bit = 1U << static_cast<unsigned>(column); (taken & bit) == 0) {
            best = std::max(best, 1 + largestMatching(graph, row + 1, taken | bit));
        }
    }
    return best;
}

Matching matched(const Graph& graph, int columns) {
    Matching matching(columns);
    for (const std::vector<int>& row : graph) {
        matching.addRow(row);
    }
    matching.maximise();
    return matching;
}

bool has(const std::vector<int>& items, int item) {
    return std::find(items.begin(), items.end(), item) != items.end();
}

std::vector<std::vector<bool>> reachability(const Graph& graph) {
    std::vector reaches(graph.size(), std::vector<bool>(graph.size()));
    for (std::size_t from = 0; from < graph.size(); ++from) {
        std::vector<int> pending{static_cast<int>(from)};
        while (!pending.empty()) {
            const int node = pending.back();
            pending.pop_back();
            if (!reaches[from][node]) {
                reaches[from][node] = true;
                pending.insert(pending.end(), graph[node].begin(), graph[node].end());
            }
        }
    }
    return reaches;
}

} // namespace

class StructureTest : public QObject {
    Q_OBJECT

private slots:
    void aMatchingIsAsLargeAsAny() {
        QVERIFY(rc::check([] {
            const int columns = 1 + below(7);
            const Graph graph = randomGraph(1 + below(7), columns);
            const Matching matching = matched(graph, columns);
            int size = 0;
            for (int row = 0; row < std::ssize(graph); ++row) {
                if (const int column = matching.columnOf(row); column != Matching::none) {
                    RC_ASSERT(has(graph[row], column) && matching.rowOf(column) == row);
                    ++size;
                }
            }
            RC_ASSERT(size == largestMatching(graph));
        }));
    }

    void theImbalanceHoldsJustWhatSomeLargestMatchingCanDoWithout() {
        QVERIFY(rc::check([] {
            std::vector<int> columns(1 + below(6));
            std::iota(columns.begin(), columns.end(), 0);
            const Graph graph = randomGraph(1 + below(6), static_cast<int>(columns.size()));
            const Imbalance imbalance = dulmageMendelsohn(matched(graph, static_cast<int>(columns.size())), columns);
            const int largest = largestMatching(graph);
            for (int row = 0; row < std::ssize(graph); ++row) {
                Graph without = graph;
                without[row].clear();
                RC_ASSERT(has(imbalance.surplusRows, row) == (largestMatching(without) == largest));
            }
            for (const int column : columns) {
                const unsigned bit = 1U << static_cast<unsigned>(column);
                RC_ASSERT(has(imbalance.looseColumns, column) == (largestMatching(graph, 0, bit) == largest));
            }
        }));
    }

    void componentsAreTheCyclesAndComeAfterWhatTheyUse() {
        QVERIFY(rc::check([] {
            const int size = 1 + below(9);
            const Graph graph = randomGraph(size, size);
            std::vector<int> componentOf(size, -1);
            const Graph components = strongComponents(graph);
            for (int index = 0; index < std::ssize(components); ++index) {
                for (const int node : components[index]) {
                    componentOf[node] = index;
                }
            }
            const auto reaches = reachability(graph);
            for (int a = 0; a < size; ++a) {
                for (int b = 0; b < size; ++b) {
                    RC_ASSERT((componentOf[a] == componentOf[b]) == (reaches[a][b] && reaches[b][a]));
                    RC_ASSERT(!reaches[a][b] || componentOf[b] <= componentOf[a]);
                }
            }
        }));
    }

    void aChainOfAMillionNeedsNoDeepStack() {
        Graph chain(1'000'000);
        for (int node = 0; node + 1 < std::ssize(chain); ++node) {
            chain[node] = {node + 1};
        }
        QCOMPARE(strongComponents(chain).back(), std::vector<int>{0});
    }

    void eachStepOfATornLoopUsesOnlyWhatIsKnown() {
        QVERIFY(rc::check([] {
            const int size = 1 + below(12);
            std::vector<TearingNode> nodes;
            for (const std::vector<int>& row : randomGraph(size, size)) {
                TearingNode& node = nodes.emplace_back();
                for (const int variable : row) {
                    node.uses.push_back({variable, 1, below(3) > 0});
                }
            }
            const Tearing tearing = *tear(nodes, std::vector<double>(size), size);
            std::vector<int> known = tearing.torn;
            for (const Tearing::Step& step : tearing.steps) {
                RC_ASSERT(!has(known, step.variable));
                for (const TearingNode::Use& use : nodes[step.node].uses) {
                    RC_ASSERT((use.variable == step.variable ? use.isSolvable : has(known, use.variable)));
                }
                known.push_back(step.variable);
            }
            RC_ASSERT(std::ssize(known) == size);
            RC_ASSERT(tearing.residuals.size() == tearing.torn.size());
        }));
    }

    void eliminationFindsTheRowThatOthersImply() {
        SparseElimination elimination({{{0, 1}, {1, -1}}, {{1, 0.1}, {2, -0.3}}, {{0, 1}, {2, -3}}}, 3);
        QCOMPARE(elimination.eliminate(std::vector{0, 1, 2}).size(), 2U);
    }
};

WEIR_TEST(StructureTest)
#include "structure_test.moc"
