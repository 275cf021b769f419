// The flat hybrid DAE: scalar variables, equations and algorithms, with no classes, arrays or `when` left.
//
// A `when` has become a Boolean variable for each condition, and a test of `c and not pre(c) and not initial()`
// (or of `initial()`, where the clause asks for it). Its equations read `v = if test then ... else pre(v)`.
#pragma once

#include "core/base/name.h"
#include "core/flat/statement.h"

#include <memory>
#include <optional>

namespace weir::flat {

using InstanceId = Index<struct InstanceTag>;

/// A module or terminal of the hierarchy. The first is the model itself, whose path is empty.
struct Instance {
    std::string path;
    Name className;
    InstanceId parent;
    bool isTerminal = false;
    SourceRange range;
};

enum class Variability : std::uint8_t { Constant, Parameter, Discrete, Continuous };
enum class StateSelect : std::uint8_t { Never, Avoid, Default, Prefer, Always };

enum class Role : std::uint8_t {
    Ordinary,
    /// An input of the whole model. No equation gives it: an input table does, or else its `value`.
    FreeInput,
    Output,        ///< An output of the whole model.
    WhenCondition, ///< Its `pre` starts equal to its initial value. Left out of results.
    Internal,      ///< Made by a lowering. Left out of results.
};

struct Variable {
    std::string name; ///< As in results: `tank[2].level`, without quotes.
    Type type = Type::Real;
    /// A Real that a `when` assigns is Discrete, whether declared so or not.
    Variability variability = Variability::Continuous;
    Role role = Role::Ordinary;
    StateSelect stateSelect = StateSelect::Default;
    /// Its initial value (or, if Discrete, its first `pre`) is `start`. A Parameter that is not fixed is an unknown
    /// of the initial problem, and so is any whose value depends on it.
    bool isFixed = false;
    bool isFlow = false;
    bool isProtected = false;
    /// A Parameter whose value was used in flattening, so that another value needs a new translation.
    bool isStructural = false;
    /// Whether the model asks for it in a result for which no columns are chosen.
    std::optional<bool> isReported;
    bool isUnitChecked = true; ///< If not, its unit is for display only, as in MDL.

    /// Of a Constant, a Parameter or a FreeInput. It may use other parameters, declared in any order, with no cycle.
    /// It is absent only for a Parameter that is not fixed.
    ExpressionId value;
    /// Each may be absent, and may use parameters.
    ExpressionId start;
    ExpressionId nominal;
    ExpressionId min;
    ExpressionId max;

    Name unit;
    Name doc;
    InstanceId owner;
    SourceRange range;
};

/// Stands in for the literal that a Parameter has as its `value`.
struct ParameterValue {
    VariableId parameter;
    double value = 0;
};

enum class OriginKind : std::uint8_t {
    Written,
    Binding,      ///< The value in a declaration.
    LinkEquality, ///< Potentials or signals that a link makes equal.
    LinkBalance,  ///< Flows that a link sums to zero.
    OpenTerminal, ///< The zero flow of a terminal that nothing is linked to.
};

/// Where an equation comes from, in the user's terms.
struct Origin {
    SourceRange range;
    InstanceId instance;
    OriginKind kind = OriginKind::Written;
    Name name; ///< Of a named equation.
};

struct Equation {
    ExpressionId left;
    ExpressionId right;
    Origin origin;
    /// `left` is a Variable and the equation may be solved for no other, as in a `when`.
    bool isAssignment = false;
};

/// Computes all its outputs at once. It gives each a value before it reads it, so it depends on none of them.
/// Without outputs it holds assertions, `reinit` and other effects.
struct Algorithm {
    std::vector<VariableId> outputs;
    IndexedVector<LocalId, Type> locals;
    Statements body;
    Origin origin;
};

struct Model {
    std::string name;
    ExpressionPool expressions;
    IndexedVector<InstanceId, Instance> instances;
    IndexedVector<VariableId, Variable> variables;
    IndexedVector<FunctionId, Function> functions;
    std::vector<Equation> equations;
    std::vector<Algorithm> algorithms;
    std::vector<Equation> initialEquations;
    std::vector<Algorithm> initialAlgorithms;
    /// The smallest relative error that a variable asks for.
    std::optional<double> tolerance;
    /// Keeps alive the files that every source range points into.
    std::shared_ptr<const void> sources;
};

} // namespace weir::flat
