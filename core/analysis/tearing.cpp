#include "core/analysis/tearing.h"

#include "core/graph/graph.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace weir::analysis {
namespace {

/// Cellier's greedy method, looking one choice ahead.
class Tearer {
public:
    Tearer(const std::vector<TearingNode>& nodes, const std::vector<double>& merits)
        : nodes_(nodes), merits_(merits), users_(merits.size()), gain_(merits.size()), isUsed_(nodes.size()) {
        for (int node = 0; node < std::ssize(nodes); ++node) {
            open_.push_back(static_cast<int>(nodes[node].uses.size()));
            for (const TearingNode::Use& use : nodes[node].uses) {
                users_[use.variable].push_back(node);
            }
        }
    }

    std::optional<Tearing> run(std::size_t mostTorn) {
        for (int node = 0; node < std::ssize(nodes_); ++node) {
            tryNode(node);
        }
        spread(0);
        for (const int variable : unsolvable()) {
            tearAt(variable);
        }
        while (known_.size() < merits_.size() && result_.torn.size() <= mostTorn) {
            tearAt(bestChoice());
        }
        if (result_.torn.size() > mostTorn) {
            return std::nullopt;
        }
        for (int node = 0; node < std::ssize(nodes_); ++node) {
            if (!isUsed_[node]) {
                result_.residuals.push_back(node);
            }
        }
        return std::move(result_);
    }

private:
    bool isKnown(int variable) const { return gain_[variable] > 0; }

    std::vector<int> unsolvable() const {
        std::vector<bool> isSolvable(merits_.size());
        for (const TearingNode& node : nodes_) {
            for (const TearingNode::Use& use : node.uses) {
                isSolvable[use.variable] = isSolvable[use.variable] || use.isSolvable;
            }
            for (const int output : node.outputs) {
                isSolvable[output] = true;
            }
        }
        std::vector<int> variables;
        for (int variable = 0; variable < std::ssize(merits_); ++variable) {
            if (!isSolvable[variable]) {
                variables.push_back(variable);
            }
        }
        return variables;
    }

    void learn(int variable, double gain) {
        if (!isKnown(variable)) {
            gain_[variable] = std::max(gain, 1e-30);
            known_.push_back(variable);
        }
    }

    void tearAt(int variable) {
        result_.torn.push_back(variable);
        learn(variable, 1);
        spread(known_.size() - 1);
    }

    void spread(std::size_t from) {
        for (std::size_t next = from; next < known_.size(); ++next) {
            for (const int node : users_[known_[next]]) {
                --open_[node];
                tryNode(node);
            }
        }
    }

    void tryNode(int index) {
        const TearingNode& node = nodes_[index];
        if (isUsed_[index] || open_[index] != (node.outputs.empty() ? 1 : 0)) {
            return;
        }
        const TearingNode::Use* wanted = nullptr;
        double squares = 0;
        for (const TearingNode::Use& use : node.uses) {
            wanted = isKnown(use.variable) ? wanted : &use;
            squares += std::pow(gain_[use.variable] * (use.weight > 0 ? use.weight : typicalWeight), 2);
        }
        if (node.outputs.empty()) {
            if (wanted == nullptr || !wanted->isSolvable || std::sqrt(squares) > largestGain * wanted->weight) {
                return;
            }
            learn(wanted->variable, std::sqrt(squares) / wanted->weight);
        }
        for (const int output : node.outputs) {
            learn(output, 1);
        }
        isUsed_[index] = true;
        result_.steps.push_back({index, wanted != nullptr ? wanted->variable : 0});
    }

    /// How many variables follow if this one is torn.
    std::size_t yieldOf(int variable) {
        const std::size_t knownBefore = known_.size();
        const std::size_t stepsBefore = result_.steps.size();
        learn(variable, 1);
        spread(knownBefore);
        const std::size_t yield = known_.size() - knownBefore;
        for (; known_.size() > knownBefore; known_.pop_back()) {
            gain_[known_.back()] = 0;
            for (const int node : users_[known_.back()]) {
                ++open_[node];
            }
        }
        for (; result_.steps.size() > stepsBefore; result_.steps.pop_back()) {
            isUsed_[result_.steps.back().node] = false;
        }
        return yield;
    }

    int bestChoice() {
        const std::size_t mostTried = merits_.size() <= 5000 ? 400 : 8;
        std::vector<std::tuple<bool, int, double, int>> choices;
        for (int variable = 0; variable < std::ssize(merits_); ++variable) {
            if (isKnown(variable)) {
                continue;
            }
            int fewestOpen = std::numeric_limits<int>::max();
            for (const int node : users_[variable]) {
                fewestOpen = std::min(fewestOpen, std::max(open_[node], 2));
            }
            choices.emplace_back(merits_[variable] < 0, fewestOpen, -merits_[variable], variable);
        }
        const auto tried = choices.begin() + static_cast<std::ptrdiff_t>(std::min(mostTried, choices.size()));
        std::partial_sort(choices.begin(), tried, choices.end());

        int best = 0;
        std::tuple<bool, double, std::size_t> bestScore{false, -1, 0};
        for (auto choice = choices.begin(); choice != tried; ++choice) {
            const int variable = std::get<3>(*choice);
            const double merit = merits_[variable];
            const std::tuple score{merit >= 0, static_cast<double>(yieldOf(variable)) * (1 + std::max(merit, 0.0)),
                                   users_[variable].size()};
            if (score > bestScore) {
                bestScore = score;
                best = variable;
            }
        }
        return best;
    }

    const std::vector<TearingNode>& nodes_;
    const std::vector<double>& merits_;
    Graph users_;
    std::vector<double> gain_; ///< How much an error in the torn variables grows on its way here. 0 until known.
    std::vector<int> open_;    ///< For each node, how many of the variables it uses are still to be spread.
    std::vector<bool> isUsed_;
    std::vector<int> known_;
    Tearing result_;
};

} // namespace

std::optional<Tearing> tear(const std::vector<TearingNode>& nodes, const std::vector<double>& merits,
                            std::size_t mostTorn) {
    return Tearer(nodes, merits).run(mostTorn);
}

} // namespace weir::analysis
