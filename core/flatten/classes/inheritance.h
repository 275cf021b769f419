// Gives an instance its frames, one for its class and each superclass, and its members.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// The members are left unresolved. Fails if a modifier names an element that the class lacks.
void inherit(Translation& translation, Instance& instance, ClassNode& body, Modification modification);

/// The frames whose equations and algorithms count, subclasses first. A class inherited twice counts once.
std::vector<Frame*> distinctFrames(const Instance& instance);

/// Adds a member that the class does not declare.
Member& addMember(Translation& translation, Instance& instance, model::Component declaration, ClassNode& type);

} // namespace weir::flatten
