#include "core/analysis/index_sets.h"

#include <algorithm>
#include <numeric>
#include <queue>
#include <utility>

namespace weir::analysis {
namespace {

constexpr int none = -1;
/// A form that reads its own results more often than this is a recurrence, and gets one set for all its waves.
constexpr std::size_t mostWaves = 4;

template <typename Item>
using SmallestFirst = std::priority_queue<Item, std::vector<Item>, std::greater<>>;

/// Which positions of a list must wait for which. Every edge leads to a later position.
class Precedence {
public:
    Precedence(std::size_t size, const std::vector<std::pair<int, int>>& edges)
        : starts_(size + 2), followers_(edges.size()) {
        for (const auto& [from, to] : edges) {
            ++starts_[from + 2];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (const auto& [from, to] : edges) {
            followers_[starts_[from + 1]++] = to;
        }
    }

    std::span<const int> followersOf(int position) const {
        return std::span(followers_).subspan(starts_[position], starts_[position + 1] - starts_[position]);
    }

private:
    std::vector<std::uint32_t> starts_;
    std::vector<int> followers_;
};

Precedence precedenceOf(const Schedule& schedule, std::span<const std::size_t> blocks,
                        IndexedVector<VariableId, int>& givers) {
    const auto setGivers = [&](bool isSet) {
        for (int position = 0; position < std::ssize(blocks); ++position) {
            for (const VariableId id : schedule.blocks[blocks[position]].gives) {
                givers[id] = isSet ? position : none;
            }
        }
    };
    setGivers(true);
    std::vector<std::pair<int, int>> edges;
    int lastWithEffects = none;
    for (int position = 0; position < std::ssize(blocks); ++position) {
        const Block& block = schedule.blocks[blocks[position]];
        for (const VariableId id : block.reads) {
            // Whoever reads a variable before it is given must go on seeing the old value.
            if (const int giver = givers[id]; giver != none && giver != position) {
                edges.emplace_back(std::minmax(giver, position));
            }
        }
        if (!std::holds_alternative<Assignment>(block.work)) {
            if (lastWithEffects != none) {
                edges.emplace_back(lastWithEffects, position);
            }
            lastWithEffects = position;
        }
    }
    setGivers(false);
    return {blocks.size(), edges};
}

} // namespace

/// List scheduling. What is in no set goes as soon as it can. Then comes a kind whose instances are all ready, and
/// failing that the one that lies earliest on average.
class IndexSets::Agenda {
public:
    /// `kinds` numbers the forms that repeat, and is `none` for the other positions.
    Agenda(Precedence precedence, std::vector<int> kinds, std::size_t kindCount)
        : precedence_(std::move(precedence)), kindOf_(std::move(kinds)), waiting_(kindOf_.size()), kinds_(kindCount) {
        std::vector<int> depths(kindOf_.size());
        for (int position = 0; position < std::ssize(kindOf_); ++position) {
            for (const int follower : precedence_.followersOf(position)) {
                ++waiting_[follower];
                depths[follower] = std::max(depths[follower], depths[position] + 1);
            }
            if (kindOf_[position] != none) {
                Kind& kind = kinds_[kindOf_[position]];
                kind.meanDepth += (depths[position] - kind.meanDepth) / static_cast<double>(++kind.remaining);
            }
        }
        for (int position = 0; position < std::ssize(kindOf_); ++position) {
            if (waiting_[position] == 0) {
                offer(position);
            }
        }
    }

    /// A position that is in no set, if one is ready.
    std::optional<int> takeSingle() {
        if (singles_.empty()) {
            return std::nullopt;
        }
        const int position = singles_.top();
        singles_.pop();
        release(position);
        return position;
    }

    /// The instances of one kind that are ready, then those that they make ready, and so on. Empty at the end.
    std::vector<std::vector<int>> takeWaves() {
        std::vector<std::vector<int>> waves;
        for (Kind* const kind = chooseKind(); kind != nullptr && !kind->ready.empty();) {
            kind->remaining -= kind->ready.size();
            for (const int position : waves.emplace_back(std::exchange(kind->ready, {}))) {
                release(position);
            }
        }
        return waves;
    }

private:
    struct Kind {
        std::vector<int> ready;
        std::size_t remaining = 0;
        double meanDepth = 0;
    };

    void offer(int position) {
        if (kindOf_[position] == none) {
            singles_.push(position);
            return;
        }
        Kind& kind = kinds_[kindOf_[position]];
        kind.ready.push_back(position);
        if (const bool isPartial = kind.ready.size() < kind.remaining; !isPartial || kind.ready.size() == 1) {
            offers_.emplace(isPartial, kind.meanDepth, kindOf_[position]);
        }
    }

    void release(int position) {
        for (const int follower : precedence_.followersOf(position)) {
            if (--waiting_[follower] == 0) {
                offer(follower);
            }
        }
    }

    Kind* chooseKind() {
        for (; !offers_.empty(); offers_.pop()) {
            if (Kind& kind = kinds_[std::get<int>(offers_.top())]; !kind.ready.empty()) {
                return &kind;
            }
        }
        return nullptr;
    }

    Precedence precedence_;
    std::vector<int> kindOf_;
    std::vector<int> waiting_;
    std::vector<Kind> kinds_;
    SmallestFirst<int> singles_;
    SmallestFirst<std::tuple<bool, double, int>> offers_;
};

IndexSets::IndexSets(const Dae& dae, const Schedule& schedule, std::size_t smallest)
    : schedule_(schedule), smallest_(smallest), forms_(dae), spellings_(schedule.blocks.size()),
      givers_(dae.facts.size(), none) {}

void IndexSets::requireForm(std::size_t block) {
    Spelling& spelling = spellings_[block];
    const auto* const assignment = std::get_if<Assignment>(&schedule_.blocks[block].work);
    if (!std::exchange(spelling.isKnown, true) && assignment != nullptr) {
        spelling.firstLeaf = static_cast<std::uint32_t>(leaves_.size());
        spelling.form = forms_.of(assignment->value, leaves_);
        spelling.leafCount = static_cast<std::uint32_t>(leaves_.size()) - spelling.firstLeaf;
    }
}

IndexSet IndexSets::setOf(std::vector<std::size_t> blocks, bool isSequential) const {
    if (!isSequential) {
        // In the order of declaration, so that neighbours in an array stay neighbours.
        std::vector<std::pair<VariableId, std::size_t>> keyed(blocks.size());
        std::transform(blocks.begin(), blocks.end(), keyed.begin(), [&](std::size_t block) {
            return std::pair(std::get<Assignment>(schedule_.blocks[block].work).variable, block);
        });
        std::stable_sort(keyed.begin(), keyed.end());
        std::transform(keyed.begin(), keyed.end(), blocks.begin(), [](const auto& entry) { return entry.second; });
    }
    std::vector leaves(spellings_[blocks.front()].leafCount, std::vector<ExpressionId>(blocks.size()));
    for (std::size_t instance = 0; instance < blocks.size(); ++instance) {
        const std::size_t first = spellings_[blocks[instance]].firstLeaf;
        for (std::size_t leaf = 0; leaf < leaves.size(); ++leaf) {
            leaves[leaf][instance] = leaves_[first + leaf];
        }
    }
    return {std::move(blocks), std::move(leaves), isSequential};
}

std::vector<IndexSet> IndexSets::group(std::span<const std::size_t> blocks) {
    struct Tally {
        std::size_t count = 0;
        int kind = none;
    };
    std::unordered_map<FormId, Tally> tallies;
    int kindCount = 0;
    for (const std::size_t block : blocks) {
        requireForm(block);
        const FormId form = spellings_[block].form;
        if (Tally& tally = tallies[form]; form && ++tally.count == smallest_) {
            tally.kind = kindCount++;
        }
    }
    std::vector<int> kinds(blocks.size());
    std::transform(blocks.begin(), blocks.end(), kinds.begin(),
                   [&](std::size_t block) { return tallies[spellings_[block].form].kind; });

    std::vector<IndexSet> sets;
    const auto add = [&](const std::vector<int>& positions, bool isSequential) {
        std::vector<std::size_t> members(positions.size());
        std::transform(positions.begin(), positions.end(), members.begin(), [&](int at) { return blocks[at]; });
        if (members.size() >= smallest_) {
            sets.push_back(setOf(std::move(members), isSequential));
            return;
        }
        for (const std::size_t block : members) {
            sets.push_back({{block}});
        }
    };
    for (Agenda agenda(precedenceOf(schedule_, blocks, givers_), std::move(kinds), kindCount);;) {
        while (const std::optional<int> position = agenda.takeSingle()) {
            sets.push_back({{blocks[*position]}});
        }
        const std::vector<std::vector<int>> waves = agenda.takeWaves();
        if (waves.empty()) {
            return sets;
        }
        std::vector<int> recurrence;
        for (const std::vector<int>& wave : waves) {
            if (waves.size() > mostWaves) {
                recurrence.insert(recurrence.end(), wave.begin(), wave.end());
            } else {
                add(wave, false);
            }
        }
        add(recurrence, true);
    }
}

} // namespace weir::analysis
