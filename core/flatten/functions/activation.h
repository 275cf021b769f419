// The values of members outside the model: a function's variables in one call, a record value's fields while it is
// built, and a package's constants.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

struct Slot {
    std::optional<Value> value;
    /// The locals that hold it at run time, when the function is being turned into statements.
    std::optional<Value> home;
    bool isBeingEvaluated = false;
};

class Activation {
public:
    explicit Activation(Instance& scope, Activation* around = nullptr)
        : instance(scope), outer(around), slots(scope.members.size()) {}

    Slot& slotOf(const Member& member) { return slots[member.position]; }

    Instance& instance;
    Activation* outer; ///< The function or record that declares this record.
    std::vector<Slot> slots;
};

/// From the activation of the member's instance, or else from that instance's constants.
/// A member without a value yet takes it from its declaration; in a function or a record, zero if that has none.
const Value& valueOutsideModel(Translation& translation, Activation* activation, Member& member);

/// The shape that the member is declared with. A dimension left open takes its size from `value`, or else is empty.
Shape declaredShape(Translation& translation, Activation& activation, Member& member, const Value* value);

/// The record that holds the values of all the activation's members.
Value recordOf(Translation& translation, Activation& activation, Type type);

} // namespace weir::flatten
