// What a function or a record constructor takes and gives, and fitting the arguments of a call to that.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

struct Signature {
    ClassNode* type = nullptr;
    Instance* scope = nullptr;
    std::vector<Member*> inputs;
    std::vector<Member*> outputs;
    Frame* bodyFrame = nullptr; ///< Of the class that has the algorithm or the external call; null if none has.
    bool isImpure = false;

    Name name() const { return type->definition->name; }
};

/// Of a record it is that of the constructor, which has no outputs.
const Signature& signatureOf(Translation& translation, ClassNode& type);

struct Arguments {
    std::vector<Value> positional;
    std::vector<std::pair<Name, Value>> named;
};

struct Match {
    std::vector<std::optional<Value>> inputs; ///< Empty where the default serves.
    /// The further leading dimensions that some arguments have, over which the call is repeated.
    Shape repetition;
    std::string problem; ///< Empty if the arguments fit.
};

Match matchArguments(Translation& translation, const Signature& signature, const Arguments& arguments);

} // namespace weir::flatten
