#include "core/export/code/set_writer.h"

#include <algorithm>
#include <cmath>

namespace weir::exports {
namespace {

using analysis::IndexSet;
using flat::Op;
using flat::Type;
using Members = std::vector<std::size_t>; ///< Positions in a set.

const analysis::Assignment& assignmentOf(const Program& program, std::size_t block) {
    return std::get<analysis::Assignment>(program.work.blocks[block].work);
}

class Splitting {
public:
    Splitting(const IndexSet& set, const Vocabulary& vocabulary)
        : set_(set), program_(vocabulary.program), layout_(vocabulary.layout), pool_(program_.dae.pool()) {
        std::map<std::vector<std::uintptr_t>, std::size_t> numbers;
        for (std::size_t member = 0; member < set.blocks.size(); ++member) {
            kinds_.push_back(numbers.try_emplace(signatureOf(member), numbers.size()).first->second);
            givers_.emplace(assignmentOf(program_, set.blocks[member]).variable, member);
        }
    }

    std::vector<IndexSet> split() const {
        // All of a kind go together, unless that would put one before something that it must follow.
        bool mayGather = true;
        for (std::size_t member = 0; member < kinds_.size() && set_.isSequential; ++member) {
            forEachGiver(member, [&](std::size_t giver) {
                mayGather = mayGather && kinds_[std::min(giver, member)] <= kinds_[std::max(giver, member)];
            });
        }
        std::vector<Members> parts;
        for (std::size_t member = 0; member < kinds_.size(); ++member) {
            if (mayGather ? kinds_[member] == parts.size() : member == 0 || kinds_[member] != kinds_[member - 1]) {
                parts.emplace_back();
            }
            (mayGather ? parts[kinds_[member]] : parts.back()).push_back(member);
        }
        std::vector<IndexSet> sets;
        for (Members& part : parts) {
            if (part.size() >= smallestSet) {
                sets.push_back(setOf(std::move(part)));
                continue;
            }
            for (const std::size_t member : part) {
                sets.push_back({{set_.blocks[member]}});
            }
        }
        return sets;
    }

private:
    const Cell& targetOf(std::size_t member) const {
        return layout_.cellOf(assignmentOf(program_, set_.blocks[member]).variable);
    }

    /// The equation as it was written, and the arrays that this instance of it uses.
    std::vector<std::uintptr_t> signatureOf(std::size_t member) const {
        const std::size_t equation = assignmentOf(program_, set_.blocks[member]).equation;
        std::vector<std::uintptr_t> signature{program_.work.equations[equation].origin.range.begin};
        const auto add = [&](const Cell& cell) {
            signature.push_back(reinterpret_cast<std::uintptr_t>(cell.store) + (cell.isPre ? 1 : 0));
        };
        add(targetOf(member));
        for (const std::vector<ExpressionId>& leaf : set_.leaves) {
            if (pool_.op(leaf[member]) == Op::Variable) {
                add(layout_.cellOf(pool_.variableOf(leaf[member])));
            }
        }
        return signature;
    }

    template <typename Visit>
    void forEachGiver(std::size_t member, const Visit& visit) const {
        for (const VariableId id : program_.work.blocks[set_.blocks[member]].reads) {
            if (const auto giver = givers_.find(id); giver != givers_.end() && giver->second != member) {
                visit(giver->second);
            }
        }
    }

    IndexSet setOf(Members part) const {
        IndexSet set;
        for (std::size_t index = 0; index < part.size() && set_.isSequential; ++index) {
            forEachGiver(part[index], [&](std::size_t giver) {
                set.isSequential = set.isSequential || std::ranges::binary_search(part, giver);
            });
        }
        if (!set.isSequential) {
            std::ranges::sort(part, {}, [&](std::size_t member) { return targetOf(member).index; });
        }
        const auto picked = [&](const auto& all) {
            std::remove_cvref_t<decltype(all)> some(part.size());
            std::ranges::transform(part, some.begin(), [&](std::size_t member) { return all[member]; });
            return some;
        };
        set.blocks = picked(set_.blocks);
        std::ranges::transform(set_.leaves, std::back_inserter(set.leaves), picked);
        return set;
    }

    const IndexSet& set_;
    const Program& program_;
    const Layout& layout_;
    const flat::ExpressionPool& pool_;
    std::vector<std::size_t> kinds_; ///< For each member, numbered in the order of first appearance.
    std::unordered_map<VariableId, std::size_t> givers_;
};

/// The difference between neighbours, if the numbers are whole and it is always the same.
std::optional<long> stepOf(std::span<const double> numbers) {
    const double step = numbers[1] - numbers[0];
    for (std::size_t index = 0; index < numbers.size(); ++index) {
        if (numbers[index] != numbers[0] + static_cast<double>(index) * step || !(std::abs(numbers[index]) < 1e9) ||
            numbers[index] != std::floor(numbers[index])) {
            return std::nullopt;
        }
    }
    return static_cast<long>(step);
}

class SetWriter {
public:
    SetWriter(const IndexSet& set, Vocabulary& vocabulary, Lines& lines, ExpressionWriter& expressions)
        : set_(set), vocabulary_(vocabulary), pool_(vocabulary.program.dae.pool()), lines_(lines),
          expressions_(expressions), base_(vocabulary.language.indexBase), first_(base_) {}

    void write() {
        std::vector<VariableId> targets(set_.blocks.size());
        std::ranges::transform(set_.blocks, targets.begin(),
                               [&](std::size_t block) { return assignmentOf(vocabulary_.program, block).variable; });
        const Cell& cell = vocabulary_.layout.cellOf(targets.front());
        const ExpressionId value = assignmentOf(vocabulary_.program, set_.blocks.front()).value;
        std::vector<const std::vector<ExpressionId>*> varying;
        std::vector<ExpressionId> firstLeaves;
        for (const std::vector<ExpressionId>& leaf : set_.leaves) {
            if (std::ranges::adjacent_find(leaf, std::not_equal_to()) != leaf.end()) {
                varying.push_back(&leaf);
                firstLeaves.push_back(leaf.front());
            }
        }
        isVector_ = !set_.isSequential && expressions_.isElementwise(value, firstLeaves);
        // The loop counts through the target's own indices where it can.
        if (const std::vector<double> indices = indicesOf(targets); stepOf(indices) == 1) {
            first_ = static_cast<long>(indices.front());
        }

        expressions_.begin(value);
        for (const std::vector<ExpressionId>* leaf : varying) {
            expressions_.substitute(leaf->front(), termOf(*leaf, cell.store->name));
        }
        const std::string body = lines_.capture([&] { expressions_.assign(elementsOf(targets), value); });
        if (isVector_) {
            lines_.add(body);
            return;
        }
        const long end = first_ + std::ssize(targets);
        lines_.say("for", {},
                   {{"first", std::to_string(first_)},
                    {"last", std::to_string(end - 1)},
                    {"end", std::to_string(end)},
                    {"body", body}});
    }

private:
    std::vector<double> indicesOf(std::span<const VariableId> variables) const {
        std::vector<double> indices(variables.size());
        std::ranges::transform(variables, indices.begin(), [&](VariableId id) {
            return static_cast<double>(vocabulary_.layout.cellOf(id).index + base_);
        });
        return indices;
    }

    /// The member's own among the numbers, or all of them at once.
    Phrase pick(std::vector<double> numbers, Type type, const std::string& purpose) {
        const Phrase counter = isVector_ ? Phrase() : vocabulary_.say("references.counter");
        if (const std::optional<long> step = stepOf(numbers); step && !isVector_ && type == Type::Integer) {
            return vocabulary_.affine(*step, counter, static_cast<long>(numbers.front()) - *step * first_);
        }
        const std::string name = vocabulary_.table(purpose, type, std::move(numbers));
        return isVector_
                   ? vocabulary_.say("elementwise.table", {}, {{"name", name}})
                   : vocabulary_.say("references.table", {},
                                     {{"name", name}, {"index", vocabulary_.affine(1, counter, base_ - first_).text}});
    }

    Term elementsOf(std::span<const VariableId> variables) {
        const Cell& cell = vocabulary_.layout.cellOf(variables.front());
        const std::vector<double> indices = indicesOf(variables);
        const long step = stepOf(indices).value_or(0);
        const auto whole = [](double number) { return std::to_string(static_cast<long>(number)); };
        const Phrase index = isVector_ && step > 0
                                 ? vocabulary_.say(step == 1 ? "elementwise.slice" : "elementwise.strided_slice", {},
                                                   {{"first", whole(indices.front())},
                                                    {"last", whole(indices.back())},
                                                    {"end", whole(indices.back() + 1)},
                                                    {"step", std::to_string(step)}})
                                 : pick(indices, Type::Integer, cell.store->name + " indices");
        Term term = vocabulary_.reference(cell, index);
        term.isVector = isVector_;
        return term;
    }

    Term termOf(std::span<const ExpressionId> leaf, const std::string& target) {
        if (pool_.op(leaf.front()) == Op::Variable) {
            std::vector<VariableId> variables(leaf.size());
            std::ranges::transform(leaf, variables.begin(), [&](ExpressionId id) { return pool_.variableOf(id); });
            return elementsOf(variables);
        }
        std::vector<double> numbers(leaf.size());
        std::ranges::transform(leaf, numbers.begin(), [&](ExpressionId id) { return *pool_.numberOf(id); });
        const bool isHuge = std::ranges::any_of(numbers, [](double number) { return !(std::abs(number) < 1e15); });
        const Type type = isHuge ? Type::Real : pool_.type(leaf.front());
        return {pick(std::move(numbers), type, target + " values"), type, isVector_};
    }

    const IndexSet& set_;
    Vocabulary& vocabulary_;
    const flat::ExpressionPool& pool_;
    Lines& lines_;
    ExpressionWriter& expressions_;
    long base_;
    long first_; ///< The counter's value for the first member.
    bool isVector_ = false;
};

} // namespace

std::vector<IndexSet> splitByArrays(const IndexSet& set, const Vocabulary& vocabulary) {
    return set.blocks.size() == 1 ? std::vector{set} : Splitting(set, vocabulary).split();
}

void writeSet(const IndexSet& set, Vocabulary& vocabulary, Lines& lines, ExpressionWriter& expressions) {
    SetWriter(set, vocabulary, lines, expressions).write();
}

} // namespace weir::exports
