// The functions and operators that every model sees without declaring them.
#pragma once

#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

/// One call of a built-in, with its arguments still as written: many of them look at more than a value.
struct BuiltinCall : Site {
    const model::Call& call;

    Name name() const { return call.function.parts.back().name; }

    /// The arguments in the order of `names`, null for those left out. The first `required` must be there.
    std::vector<const model::Expression*> arguments(std::initializer_list<std::string_view> names,
                                                    std::size_t required) const;
    /// The values of exactly these arguments.
    std::vector<Value> values(std::initializer_list<std::string_view> names) const;
    /// The values of any number of arguments without names.
    std::vector<Value> positional(std::size_t least) const;
    Value valueOf(const model::Expression* argument) const;

    /// An Integer that must be known now.
    int constantInteger(const Value& value, std::string_view what) const;
    /// Fails unless the value is Real or Integer.
    const Value& numeric(const Value& value) const;
    /// Applies `scalar` element by element. Arguments that are no arrays serve each element.
    Value vectorised(std::span<const Value> arguments,
                     const std::function<Value(std::span<const Value>)>& scalar) const;
};

using Builtin = Value (*)(const BuiltinCall&);
using BuiltinTable = std::unordered_map<std::string_view, Builtin>;

/// Null if there is none of this name.
Builtin findBuiltin(std::string_view name);
NamePath builtinNames();

/// `sin`, `atan2` and the like, by the name that C gives them too.
std::optional<Op> mathematicalOperation(std::string_view name);

/// `sample(input)`, or `sample(input, clock)`.
Value sampleOnClock(const BuiltinCall& call, const Value& input, const Value* clock);

// Each family is in a file of its own.
void addMathematicalBuiltins(BuiltinTable& table);
void addArrayBuiltins(BuiltinTable& table);
void addReductionBuiltins(BuiltinTable& table);
void addConversionBuiltins(BuiltinTable& table);
void addTimeBuiltins(BuiltinTable& table);
void addLinkBuiltins(BuiltinTable& table);
void addClockBuiltins(BuiltinTable& table);

} // namespace weir::flatten
