// The statements of algorithms and functions, on scalars. Each `for` has been unrolled or made a `while`.
#pragma once

#include "core/base/source.h"
#include "core/flat/expression.h"

#include <variant>

namespace weir::flat {

struct Statement;
using Statements = std::vector<Statement>;

/// All values and indices are evaluated before any target changes, and a Call that several values share is made once.
struct Assign {
    std::vector<ExpressionId> targets; ///< Each a Variable, a Local, or a Select among those.
    std::vector<ExpressionId> values;
};

struct Branch {
    ExpressionId condition;
    Statements then;
    Statements otherwise;
};

struct Loop {
    ExpressionId condition;
    Statements body;
};

/// Leaves the innermost Loop.
struct Break {};
/// Leaves the function.
struct Return {};

struct Assert {
    ExpressionId condition;
    ExpressionId message; ///< Evaluated only if the condition fails.
    bool isWarning = false;
};

/// Gives a state a new value at the end of this event iteration.
struct Reinit {
    VariableId state;
    ExpressionId value;
};

/// Ends the run well, after this event.
struct Terminate {
    ExpressionId message;
};

/// A Call made for its effect.
struct Invoke {
    ExpressionId call;
};

/// A scalar or an array in consecutive locals, last index fastest.
struct NativeArgument {
    Type type = Type::Real;
    std::vector<int> shape;
    LocalId first;
};

/// Calls the native implementation of an external function, which reads and writes its arguments in place.
struct CallNative {
    std::string name;
    std::vector<NativeArgument> arguments; ///< In the external call's order; then its result, if it has one.
};

struct Statement {
    std::variant<Assign, Branch, Loop, Break, Return, Assert, Reinit, Terminate, Invoke, CallNative> node;
    SourceRange range;
};

/// A function, specialised for the array sizes and structural values that it is called with.
/// It reads nothing but its locals, which start at zero, and it may call itself.
struct Function {
    std::string name;
    IndexedVector<LocalId, Type> locals;
    std::vector<LocalId> inputs;
    std::vector<LocalId> outputs;
    Statements body;
    bool isImpure = false;
    SourceRange range;
};

} // namespace weir::flat
