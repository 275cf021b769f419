#include "core/analysis/state_sets.h"

#include "core/graph/matching.h"

#include <algorithm>

namespace weir::analysis {
namespace {

/// A preferred state gives way to any ordinary one, since a preference does not make a choice regular.
bool mayReplace(Claim rival, Claim state) {
    return state != Claim::Required && rival >= std::clamp(state, Claim::Avoid, Claim::Default);
}

class StateSetFinder {
public:
    StateSetFinder(const ConstraintMatrix& matrix, const std::vector<bool>& isDummy)
        : matrix_(matrix), isDummy_(isDummy), matching_(isDummy.size()), isRival_(isDummy.size()),
          strongestRival_(isDummy.size()), rowsOf_(isDummy.size()) {}

    std::vector<StateSet> find() {
        for (const auto& row : matrix_.rows) {
            std::vector<int> dummies;
            for (const auto& entry : row) {
                if (isDummy_[entry.column]) {
                    dummies.push_back(entry.column);
                }
            }
            matching_.addRow(std::move(dummies));
        }
        if (!matching_.maximise().empty()) {
            return {};
        }
        Graph uses = matching_.graph();
        for (std::vector<int>& row : uses) {
            std::transform(row.begin(), row.end(), row.begin(), [&](int column) { return matching_.rowOf(column); });
        }
        const Graph blocks = strongComponents(uses);
        findRivals(blocks);
        traceBack(blocks);
        return gatherSets();
    }

private:
    /// A rival is a dummy that depends on a state through a block that may become singular, and may replace it.
    void findRivals(const Graph& blocks) {
        std::vector<Claim> weakestSource(isDummy_.size(), Claim::Required);
        std::vector<Claim> weakestAtRisk(isDummy_.size(), Claim::Required);
        std::vector<const std::vector<int>*> blockOf(isDummy_.size());
        for (const std::vector<int>& block : blocks) {
            for (const int row : block) {
                blockOf[matching_.columnOf(row)] = &block;
            }
            Claim source = Claim::Required;
            Claim atRisk = Claim::Required;
            bool mayBeSingular = false;
            for (const int row : block) {
                for (const auto& [column, value, isConstant] : matrix_.rows[row]) {
                    source = std::min(source, isDummy_[column] ? weakestSource[column] : matrix_.claims[column]);
                    atRisk = std::min(atRisk, weakestAtRisk[column]);
                    mayBeSingular = mayBeSingular || (blockOf[column] == &block && !isConstant);
                }
            }
            atRisk = mayBeSingular ? source : atRisk;
            for (const int row : block) {
                const int column = matching_.columnOf(row);
                const Claim claim = matrix_.claims[column];
                weakestSource[column] = source;
                weakestAtRisk[column] = atRisk;
                isRival_[column] = mayReplace(claim, atRisk);
            }
        }
    }

    /// Marks all that the rivals depend on with the strongest claim among those rivals.
    void traceBack(const Graph& blocks) {
        for (std::size_t index = blocks.size(); index-- > 0;) {
            const std::vector<int>& block = blocks[index];
            std::optional<Claim> strongest;
            for (const int row : block) {
                const int column = matching_.columnOf(row);
                strongest = std::max(strongest, strongestRival_[column]);
                if (isRival_[column]) {
                    strongest = std::max(strongest, std::optional(matrix_.claims[column]));
                }
            }
            for (const int row : strongest ? std::span(block) : std::span<const int>()) {
                for (const auto& entry : matrix_.rows[row]) {
                    strongestRival_[entry.column] = std::max(strongestRival_[entry.column], strongest);
                    rowsOf_[entry.column].push_back(row);
                }
            }
        }
    }

    bool takesPart(int column) const {
        return strongestRival_[column] &&
               (isDummy_[column] || mayReplace(*strongestRival_[column], matrix_.claims[column]));
    }

    std::vector<StateSet> gatherSets() const {
        std::vector<StateSet> sets;
        std::vector<bool> isTaken(isDummy_.size());
        std::vector<bool> isRowTaken(matrix_.rows.size());
        for (int seed = 0; seed < std::ssize(isRival_); ++seed) {
            if (!isRival_[seed] || isTaken[seed]) {
                continue;
            }
            isTaken[seed] = true;
            std::vector<int> columns{seed};
            std::vector<int> rows;
            for (std::size_t next = 0; next < columns.size(); ++next) {
                for (const int row : rowsOf_[columns[next]]) {
                    if (isRowTaken[row]) {
                        continue;
                    }
                    isRowTaken[row] = true;
                    rows.push_back(row);
                    for (const auto& entry : matrix_.rows[row]) {
                        if (takesPart(entry.column) && !isTaken[entry.column]) {
                            isTaken[entry.column] = true;
                            columns.push_back(entry.column);
                        }
                    }
                }
            }
            if (std::optional<StateSet> set = makeSet(rows, std::move(columns))) {
                sets.push_back(std::move(*set));
            }
        }
        return sets;
    }

    std::optional<StateSet> makeSet(const std::vector<int>& rows, std::vector<int> columns) const {
        const auto turnOf = [&](int column) {
            return std::pair(!isDummy_[column] ? 0 : isRival_[column] ? 1 : 2, column);
        };
        std::sort(columns.begin(), columns.end(), [&](int a, int b) { return turnOf(a) < turnOf(b); });
        StateSet set{.states = std::vector<VariableId>(columns.size() - rows.size()),
                     .rowCount = rows.size(),
                     .origin = matrix_.origins[rows.front()]};
        std::unordered_map<int, int> positionOf;
        for (const int column : columns) {
            positionOf.emplace(column, static_cast<int>(positionOf.size()));
            if (turnOf(column).first < 2) {
                set.candidates.push_back(matrix_.variables[column]);
            }
        }
        for (int index = 0; index < std::ssize(rows); ++index) {
            for (const auto& entry : matrix_.rows[rows[index]]) {
                if (!entry.value) {
                    return std::nullopt;
                }
                if (positionOf.contains(entry.column)) {
                    set.jacobian.push_back({index, positionOf[entry.column], entry.value});
                }
            }
        }
        return set;
    }

    const ConstraintMatrix& matrix_;
    const std::vector<bool>& isDummy_;
    Matching matching_;
    std::vector<bool> isRival_;
    std::vector<std::optional<Claim>> strongestRival_;
    Graph rowsOf_; ///< Only the rows that rivals depend on.
};

} // namespace

std::vector<StateSet> findStateSets(const ConstraintMatrix& matrix, const std::vector<bool>& isDummy) {
    return StateSetFinder(matrix, isDummy).find();
}

} // namespace weir::analysis
