#include "core/flat/expression.h"

#include "core/flat/folding.h"

#include <algorithm>
#include <bit>

namespace weir::flat {
namespace {

std::size_t hashOf(Op op, Type type, std::uint64_t payload, std::span<const ExpressionId> operands) {
    const auto mix = [](std::uint64_t hash, std::uint64_t word) {
        hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL;
        return hash ^ (hash >> 32U);
    };
    std::uint64_t hash = mix(mix(static_cast<std::uint64_t>(op) << 8U, static_cast<std::uint64_t>(type)), payload);
    for (const ExpressionId operand : operands) {
        hash = mix(hash, operand.value());
    }
    return mix(hash, 0);
}

} // namespace

ExpressionId ExpressionPool::number(double value, Type type) {
    // Adding zero turns -0 into 0, so that the two are one literal.
    return intern(Op::Number, type, std::bit_cast<std::uint64_t>(value + 0.0), {});
}

ExpressionId ExpressionPool::text(const std::string& value) {
    const auto [entry, isNew] = textNumbers_.try_emplace(value, texts_.size());
    if (isNew) {
        texts_.push_back(value);
    }
    return intern(Op::Text, Type::String, entry->second, {});
}

ExpressionId ExpressionPool::call(FunctionId function, std::span<const ExpressionId> inputs) {
    return intern(Op::Call, Type::Real, function.value(), inputs);
}

ExpressionId ExpressionPool::result(ExpressionId call, std::size_t output, Type type) {
    return intern(Op::Result, type, output, std::span(&call, 1));
}

ExpressionId ExpressionPool::make(Op op, std::span<const ExpressionId> operands) {
    const Type resulting = resultType(*this, op, operands);
    if (const ExpressionId simpler = fold(*this, op, resulting, operands)) {
        if ((op == Op::Multiply || op == Op::Divide) && this->op(simpler) != Op::Number) {
            for (const ExpressionId operand : operands) {
                nodes_[operand].hasLostFactor = true;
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
    const Node node = nodes_[original];
    return node.op == Op::Call || node.op == Op::Result ? intern(node.op, node.type, node.payload, operands)
                                                        : make(node.op, operands);
}

ExpressionId ExpressionPool::sum(std::span<const ExpressionId> terms) {
    if (terms.size() <= 1) {
        return terms.empty() ? number(0) : terms.front();
    }
    const std::size_t half = (terms.size() + 1) / 2;
    return make(Op::Add, {sum(terms.first(half)), sum(terms.subspan(half))});
}

std::span<const ExpressionId> ExpressionPool::operands(ExpressionId id) const {
    const Node& node = nodes_[id];
    if (node.operandCount == 0) {
        return {};
    }
    return {operandChunks_[node.chunk].data() + node.offset, node.operandCount};
}

std::optional<double> ExpressionPool::numberOf(ExpressionId id) const {
    if (op(id) != Op::Number) {
        return std::nullopt;
    }
    return std::bit_cast<double>(nodes_[id].payload);
}

ExpressionId ExpressionPool::intern(Op op, Type type, std::uint64_t payload, std::span<const ExpressionId> operands) {
    if (2 * nodes_.size() >= table_.size()) {
        growTable();
    }
    const std::size_t mask = table_.size() - 1;
    std::size_t slot = hashOf(op, type, payload, operands) & mask;
    for (; table_[slot]; slot = (slot + 1) & mask) {
        const Node& node = nodes_[table_[slot]];
        if (node.op == op && node.type == type && node.payload == payload && node.operandCount == operands.size() &&
            std::equal(operands.begin(), operands.end(), this->operands(table_[slot]).begin())) {
            return table_[slot];
        }
    }

    constexpr std::size_t chunkSize = 8192;
    if (operandChunks_.empty() || operandChunks_.back().capacity() - operandChunks_.back().size() < operands.size()) {
        operandChunks_.emplace_back().reserve(std::max(chunkSize, operands.size()));
    }
    std::vector<ExpressionId>& chunk = operandChunks_.back();
    table_[slot] =
        nodes_.add({payload, static_cast<std::uint32_t>(operandChunks_.size() - 1),
                    static_cast<std::uint32_t>(chunk.size()), static_cast<std::uint32_t>(operands.size()), op, type});
    for (const ExpressionId operand : operands) {
        chunk.push_back(operand);
    }
    return table_[slot];
}

void ExpressionPool::growTable() {
    table_.assign(std::max<std::size_t>(1024, 2 * table_.size()), ExpressionId());
    const std::size_t mask = table_.size() - 1;
    for (const ExpressionId id : nodes_.ids()) {
        std::size_t slot = hashOf(op(id), type(id), nodes_[id].payload, operands(id)) & mask;
        while (table_[slot]) {
            slot = (slot + 1) & mask;
        }
        table_[slot] = id;
    }
}

} // namespace weir::flat
