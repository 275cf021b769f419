// A written call: finding what it names, and calling that with its arguments.
#pragma once

#include "core/flatten/expressions/environment.h"
#include "core/flatten/functions/signature.h"

namespace weir::flatten {

struct CallResult {
    std::vector<Value> outputs;
    ExpressionId call; ///< Set if the call is left for the run to make.
};

Arguments evaluateArguments(Translation& translation, const Environment& environment, const model::Call& call);

CallResult evaluateCall(Translation& translation, const Environment& environment, const model::Call& call,
                        SourceRange range);

/// The outputs of the call on the right of `(a, b) = ...`, at least as many as the tuple has places.
std::vector<Value> outputsFor(Translation& translation, const Environment& environment, const model::Tuple& tuple,
                              const model::Expression& call);

/// Calls a function or a record's own constructor, element by element if the arguments have further dimensions.
CallResult callMatched(const Site& site, const Signature& signature, const Match& match);

/// The function that a reference names. Fails if it names none.
ClassNode& lookUpFunction(Translation& translation, const Environment& environment, const model::Reference& name);

/// The dotted name of a call whose first name the model does not declare, so that it can only be built in.
std::optional<std::string> builtinName(Translation& translation, const Environment& environment,
                                       const model::Call& call);

/// A function as a value, with some of its inputs bound.
Value functionValue(Translation& translation, ClassNode& function, NamePath boundInputs,
                    std::vector<Value> boundValues);

Value applyPartially(Translation& translation, const Environment& environment,
                     const model::PartialApplication& application);

} // namespace weir::flatten
