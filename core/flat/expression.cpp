#include "core/flat/expression.h"

#include "core/flat/folding.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace weir::flat {

static_assert(static_cast<unsigned>(Op::Result) < 64, "each operation has a bit in one word");

ExpressionId ExpressionPool::number(double value, Type type) {
    // Adding zero turns -0 into 0, so that the two are one literal.
    return internInTable({.few = std::bit_cast<Pair>(value + 0.0), .op = Op::Number, .type = type}, {});
}

ExpressionId ExpressionPool::variable(VariableId id, Type type) {
    if (id.value() >= variables_.size()) {
        variables_.resize(id.value() + chunkSize);
    }
    const Node wanted{.payload = id.value(), .op = Op::Variable, .type = type};
    if (!variables_[id]) {
        return variables_[id] = append(wanted, {});
    }
    return this->type(variables_[id]) == type ? variables_[id] : internInTable(wanted, {});
}

ExpressionId ExpressionPool::text(const std::string& value) {
    const auto [entry, isNew] = textNumbers_.try_emplace(value, texts_.size());
    if (isNew) {
        texts_.push_back(value);
    }
    return intern(Op::Text, Type::String, static_cast<std::uint32_t>(entry->second), {});
}

ExpressionId ExpressionPool::call(FunctionId function, std::span<const ExpressionId> inputs) {
    return intern(Op::Call, Type::Real, function.value(), inputs);
}

ExpressionId ExpressionPool::result(ExpressionId call, std::size_t output, Type type) {
    return intern(Op::Result, type, static_cast<std::uint32_t>(output), std::span(&call, 1));
}

ExpressionId ExpressionPool::make(Op op, std::span<const ExpressionId> operands) {
    const Type resulting = resultType(*this, op, operands);
    if (const ExpressionId simpler = fold(*this, op, resulting, operands)) {
        if ((op == Op::Multiply || op == Op::Divide) && this->op(simpler) != Op::Number) {
            for (const ExpressionId operand : operands) {
                node(operand).hasLostFactor = true;
            }
        }
        return simpler;
    }
    return intern(op, resulting, 0, operands);
}

ExpressionId ExpressionPool::remake(ExpressionId original, std::span<const ExpressionId> operands) {
    const std::span<const ExpressionId> present = this->operands(original);
    if (std::equal(operands.begin(), operands.end(), present.begin(), present.end())) {
        return original;
    }
    const Node& old = node(original);
    return old.op == Op::Call || old.op == Op::Result ? intern(old.op, old.type, old.payload, operands)
                                                      : make(old.op, operands);
}

ExpressionId ExpressionPool::copy(ExpressionId original, std::span<const ExpressionId> operands) {
    const Node& old = node(original);
    const ExpressionId copied = intern(old.op, old.type, old.payload, operands);
    node(copied).hasLostFactor |= old.hasLostFactor;
    return copied;
}

ExpressionId ExpressionPool::copy(ExpressionId original, VariableId variable) {
    const ExpressionId copied = this->variable(variable, type(original));
    node(copied).hasLostFactor |= hasLostFactor(original);
    return copied;
}

ExpressionId ExpressionPool::sum(std::span<const ExpressionId> terms) {
    if (terms.size() <= 1) {
        return terms.empty() ? number(0) : terms.front();
    }
    const std::size_t half = (terms.size() + 1) / 2;
    return make(Op::Add, {sum(terms.first(half)), sum(terms.subspan(half))});
}

ExpressionId ExpressionPool::intern(Op op, Type type, std::uint32_t payload, std::span<const ExpressionId> operands) {
    Node wanted{.payload = payload, .op = op, .type = type};
    if (operands.empty()) {
        return internInTable(wanted, {});
    }
    if (operands.size() < many) {
        wanted.few = {operands.front(), operands.size() > 1 ? operands.back() : ExpressionId()};
    }
    wanted.operandCount = static_cast<std::uint8_t>(std::min<std::size_t>(operands.size(), many));

    constexpr int mostUsersListed = 6;
    Node& newest = node(*std::max_element(operands.begin(), operands.end()));
    int listed = 0;
    for (ExpressionId user = newest.firstUser; user; user = node(user).nextUser, ++listed) {
        if (isEqual(node(user), wanted, operands)) {
            return user;
        }
    }
    if (listed == mostUsersListed) {
        return internInTable(wanted, operands);
    }
    wanted.nextUser = newest.firstUser;
    return newest.firstUser = append(wanted, operands);
}

ExpressionId ExpressionPool::internInTable(const Node& wanted, std::span<const ExpressionId> operands) {
    if (2 * tableCount_ >= table_.size()) {
        growTable();
    }
    const std::size_t mask = table_.size() - 1;
    std::size_t slot = hashOf(wanted, operands) & mask;
    for (; table_[slot]; slot = (slot + 1) & mask) {
        if (isEqual(node(table_[slot]), wanted, operands)) {
            return table_[slot];
        }
    }
    ++tableCount_;
    return table_[slot] = append(wanted, operands);
}

bool ExpressionPool::isEqual(const Node& present, const Node& wanted, std::span<const ExpressionId> operands) const {
    return present.op == wanted.op && present.type == wanted.type && present.payload == wanted.payload &&
           present.operandCount == wanted.operandCount &&
           (wanted.operandCount == many ? std::ranges::equal(operandsOf(present), operands)
                                        : present.few[0] == wanted.few[0] && present.few[1] == wanted.few[1]);
}

std::size_t ExpressionPool::hashOf(const Node& node, std::span<const ExpressionId> operands) {
    const auto mix = [](std::uint64_t hash, std::uint64_t word) {
        hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL;
        return hash ^ (hash >> 32U);
    };
    std::uint64_t hash = mix(static_cast<std::uint64_t>(node.op) << 32U, node.payload);
    if (operands.empty()) {
        hash = mix(hash, std::bit_cast<std::uint64_t>(node.few));
    }
    for (const ExpressionId operand : operands) {
        hash = mix(hash, operand.value());
    }
    return mix(hash, 0);
}

ExpressionId ExpressionPool::append(Node added, std::span<const ExpressionId> operands) {
    if (added.operandCount == many) {
        added.few[0] = ExpressionId(lists_.size());
        lists_.emplace_back(operands.begin(), operands.end());
    }
    if (size_ % chunkSize == 0) {
        chunks_.emplace_back(chunkSize);
    }
    operations_ |= std::uint64_t{1} << static_cast<unsigned>(added.op);
    const ExpressionId id(size_++);
    node(id) = added;
    return id;
}

void ExpressionPool::growTable() {
    const std::vector<ExpressionId> old =
        std::exchange(table_, std::vector<ExpressionId>(std::max(chunkSize, 2 * table_.size())));
    const std::size_t mask = table_.size() - 1;
    for (const ExpressionId id : old) {
        if (id) {
            std::size_t slot = hashOf(node(id), operands(id)) & mask;
            while (table_[slot]) {
                slot = (slot + 1) & mask;
            }
            table_[slot] = id;
        }
    }
}

} // namespace weir::flat
