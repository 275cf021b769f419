// The scalar expressions of a flat model. They live in one pool, where equal expressions have equal indices.
#pragma once

#include "core/base/index.h"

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
    ExpressionId variable(VariableId id, Type type) { return intern(Op::Variable, type, id.value(), {}); }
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

    std::size_t size() const { return nodes_.size(); }
    Op op(ExpressionId id) const { return nodes_[id].op; }
    Type type(ExpressionId id) const { return nodes_[id].type; }
    /// Stays valid while the pool grows.
    std::span<const ExpressionId> operands(ExpressionId id) const;
    ExpressionId operand(ExpressionId id, std::size_t position) const { return operands(id)[position]; }

    /// Whether it somewhere stands for its product with a 1 or -1 that was folded away, and that may have had a unit.
    bool hasLostFactor(ExpressionId id) const { return nodes_[id].hasLostFactor; }

    /// Nothing unless it is a Number.
    std::optional<double> numberOf(ExpressionId id) const;
    const std::string& textOf(ExpressionId id) const { return texts_[nodes_[id].payload]; }
    VariableId variableOf(ExpressionId id) const { return VariableId(nodes_[id].payload); }
    LocalId localOf(ExpressionId id) const { return LocalId(nodes_[id].payload); }
    FunctionId functionOf(ExpressionId id) const { return FunctionId(nodes_[id].payload); }
    std::size_t outputOf(ExpressionId id) const { return nodes_[id].payload; }

private:
    struct Node {
        std::uint64_t payload;
        std::uint32_t chunk;
        std::uint32_t offset;
        std::uint32_t operandCount;
        Op op;
        Type type;
        bool hasLostFactor = false;
    };

    ExpressionId intern(Op op, Type type, std::uint64_t payload, std::span<const ExpressionId> operands);
    void growTable();

    IndexedVector<ExpressionId, Node> nodes_;
    std::vector<std::vector<ExpressionId>> operandChunks_; ///< A chunk never grows past its capacity.
    std::vector<ExpressionId> table_;                      ///< Open addressing; its size is a power of two.
    std::vector<std::string> texts_;
    std::unordered_map<std::string, std::size_t> textNumbers_;
};

} // namespace weir::flat
