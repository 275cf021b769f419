// What one flattening remembers about the functions that it has met.
#pragma once

#include "core/flatten/functions/activation.h"
#include "core/flatten/functions/signature.h"

namespace weir::flatten {

/// A function turned into statements for one choice of sizes and structural arguments.
struct Specialisation {
    flat::FunctionId id;
    std::vector<Value> outputs; ///< Their types and shapes.
};

class FunctionTable {
public:
    Activation& constantsOf(Instance& instance) { return constants_.try_emplace(&instance, instance).first->second; }

    std::unordered_map<const Instance*, Signature> signatures;
    std::unordered_map<std::string, Specialisation> specialisations;
    /// The types of functions passed as arguments, by function and bound inputs.
    std::map<std::pair<const ClassNode*, std::string>, TypeDetail> closures;

    /// How many calls of each function are in progress.
    std::unordered_map<const Signature*, int> activeCalls;
    int callDepth = 0;
    int specialisationDepth = 0;
    int derivativeDepth = 0;

private:
    std::unordered_map<const Instance*, Activation> constants_;
};

} // namespace weir::flatten
