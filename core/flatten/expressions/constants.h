// Putting in the values of parameters where the structure of the model depends on them.
// Parameters stay symbolic everywhere else. Each one that is put in is marked as structural.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// A value is needed before the run, and only the run knows it.
class NotConstant : public Error {
public:
    using Error::Error;
};

/// Each leaf that parameters decide becomes known. The others are left as they are.
Value foldParameters(Translation& translation, const Value& value);

/// Throws `NotConstant` unless every leaf becomes known. `what` begins the message: "a size".
Value requireConstant(Translation& translation, const Value& value, SourceRange range, std::string_view what);

} // namespace weir::flatten
