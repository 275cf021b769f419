// The scalar expressions of a flat model. They live in one pool, where equal expressions have equal indices.
#pragma once

#include "core/base/index.h"

#include <array>
#include <bit>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>

namespace weir::flat {

using ExpressionId = Index<struct ExpressionTag>;
using VariableId = Index<struct VariableTag>;
using LocalId = Index<struct LocalTag>;
using FunctionId = Index<struct FunctionTag>;

/// Every value fits a double: a Boolean is 0 or 1, an enumeration counts from 1 as an Integer, and a String or an
/// external Object is a handle that `natives::Context` gives out.
enum class Type : std::uint8_t { Real, Integer, Boolean, String, Object };

enum class Op : std::uint8_t {
    // Leaves.
    Number,   ///< A Real, Integer or Boolean literal.
    Text,     ///< A String literal.
    Variable, ///< Parameters and constants too.
    Local,    ///< Of the function or algorithm that holds the expression.
    Time,
    Initial,  ///< True while the initial values are found.
    Terminal, ///< True at the last event of a run that ends well.

    Der, ///< Of any Real expression.
    Pre, ///< Of a Variable. At an event's first iteration it is the left limit, of a continuous variable too.

    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Abs,
    Sign,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Log10,
    Floor,
    Ceil,
    Truncate, ///< Towards zero.
    Min,
    Max,

    Not,
    And, ///< The second operand is evaluated only if it decides.
    Or,  ///< Likewise.
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,

    If,     ///< (condition, then, otherwise). Only the chosen operand is evaluated.
    Select, ///< (index from 1, choices...). An index outside them fails the run.

    /// (Less, LessEqual, Greater, GreaterEqual, Floor, Ceil or Truncate.) It holds its value between events, and
    /// raises one when the operand changes. Nothing else raises state events.
    Event,
    Sample,   ///< (start, interval). True in the first iteration of each of those instants, never while initialising.
    Delay,    ///< (expression, delay, longest delay).
    Homotopy, ///< (actual, simplified).
    /// (value, its time derivative), from a function's `derivative` annotation. The second operand counts for
    /// nothing, neither its variables nor its Der nodes, until the node is differentiated with respect to time.
    WithDerivative,
    Attempt, ///< (expression). Not a number where the expression would fail the run. Only analysis makes it.

    Concatenate, ///< (String, String).
    Format,      ///< (number, a String such as "%-8.3g" that holds one printf conversion for a double).
    CompareText, ///< (String, String), giving -1, 0 or 1.

    Call,   ///< Of a function, on its scalar inputs. It has no value of its own.
    Result, ///< (Call). One scalar output of that call.
};

/// The value of an arithmetic, logical or relational operation on numbers; nothing for any other.
/// Outside its domain the value is infinite or not a number.
std::optional<double> applyOperation(Op op, double first, double second = 0);

/// Operands always have lower indices than their users, so one pass in index order visits them first.
/// Making an expression folds finite constants and trivial identities, so it may come back as another operation.
class ExpressionPool {
public:
    ExpressionId number(double value, Type type = Type::Real);
    ExpressionId boolean(bool value) { return number(value ? 1 : 0, Type::Boolean); }
    ExpressionId text(const std::string& value);
    ExpressionId variable(VariableId id, Type type);
    ExpressionId local(LocalId id, Type type) { return intern(Op::Local, type, id.value(), {}); }
    ExpressionId call(FunctionId function, std::span<const ExpressionId> inputs);
    ExpressionId result(ExpressionId call, std::size_t output, Type type);

    /// Any operation without a maker of its own above. Its type follows from the operands.
    ExpressionId make(Op op, std::span<const ExpressionId> operands);
    ExpressionId make(Op op, std::initializer_list<ExpressionId> operands = {}) {
        return make(op, std::span(operands.begin(), operands.size()));
    }
    /// The operation of `original` on other operands.
    ExpressionId remake(ExpressionId original, std::span<const ExpressionId> operands);
    /// Added in pairs, so that a long sum stays shallow.
    ExpressionId sum(std::span<const ExpressionId> terms);
    /// Like `remake`, for operands that differ from those of `original` only in which variables they use.
    /// Nothing is folded, and what is known of `original` holds for the copy.
    ExpressionId copy(ExpressionId original, std::span<const ExpressionId> operands);
    /// Likewise for a Variable.
    ExpressionId copy(ExpressionId original, VariableId variable);

    std::size_t size() const { return size_; }
    /// Whether any expression with this operation was ever made. If not, a pass need not look for one.
    bool holds(Op op) const { return (operations_ >> static_cast<unsigned>(op) & 1U) != 0; }
    Op op(ExpressionId id) const { return node(id).op; }
    Type type(ExpressionId id) const { return node(id).type; }
    /// Stays valid while the pool grows.
    std::span<const ExpressionId> operands(ExpressionId id) const { return operandsOf(node(id)); }
    ExpressionId operand(ExpressionId id, std::size_t position) const { return operands(id)[position]; }

    /// Whether it somewhere stands for its product with a 1 or -1 that was folded away, and that may have had a unit.
    bool hasLostFactor(ExpressionId id) const { return node(id).hasLostFactor; }

    /// Nothing unless it is a Number.
    std::optional<double> numberOf(ExpressionId id) const {
        const Node& leaf = node(id);
        return leaf.op == Op::Number ? std::optional(std::bit_cast<double>(leaf.few)) : std::nullopt;
    }
    const std::string& textOf(ExpressionId id) const { return texts_[node(id).payload]; }
    VariableId variableOf(ExpressionId id) const { return VariableId(node(id).payload); }
    LocalId localOf(ExpressionId id) const { return LocalId(node(id).payload); }
    FunctionId functionOf(ExpressionId id) const { return FunctionId(node(id).payload); }
    std::size_t outputOf(ExpressionId id) const { return node(id).payload; }

private:
    using Pair = std::array<ExpressionId, 2>;

    /// An equal node is looked for among the users of the newest operand, which lie near it in memory. A hash table
    /// would miss the cache for nearly each new node, so it holds only leaves and the users that are too many.
    struct Node {
        Pair few; ///< Up to two operands, or the index of a longer list, or the bits of a Number.
        std::uint32_t payload = 0;
        ExpressionId firstUser;
        ExpressionId nextUser;
        Op op = Op::Number;
        Type type = Type::Real;
        std::uint8_t operandCount = 0; ///< `many` for a list.
        bool hasLostFactor = false;
    };
    static constexpr std::uint8_t many = 3;
    static constexpr std::size_t chunkSize = 1024;

    const Node& node(ExpressionId id) const { return chunks_[id.value() / chunkSize][id.value() % chunkSize]; }
    Node& node(ExpressionId id) { return chunks_[id.value() / chunkSize][id.value() % chunkSize]; }
    std::span<const ExpressionId> operandsOf(const Node& user) const {
        return user.operandCount == many ? std::span(lists_[user.few[0].value()])
                                         : std::span(user.few.data(), user.operandCount);
    }

    ExpressionId intern(Op op, Type type, std::uint32_t payload, std::span<const ExpressionId> operands);
    ExpressionId internInTable(const Node& wanted, std::span<const ExpressionId> operands);
    bool isEqual(const Node& present, const Node& wanted, std::span<const ExpressionId> operands) const;
    static std::size_t hashOf(const Node& node, std::span<const ExpressionId> operands);
    ExpressionId append(Node added, std::span<const ExpressionId> operands);
    void growTable();

    std::vector<std::vector<Node>> chunks_; ///< Each has its full size, so no node ever moves.
    std::size_t size_ = 0;
    std::uint64_t operations_ = 0;
    std::vector<std::vector<ExpressionId>> lists_;
    IndexedVector<VariableId, ExpressionId> variables_;
    std::vector<ExpressionId> table_; ///< Open addressing; its size is a power of two.
    std::size_t tableCount_ = 0;
    std::vector<std::string> texts_;
    std::unordered_map<std::string, std::size_t> textNumbers_;
};

} // namespace weir::flat
