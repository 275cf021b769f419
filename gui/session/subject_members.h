// What the class of a view holds, with the classes that the modules around it give to its replaceable parts.
#pragma once

#include "core/model/members.h"
#include "gui/session/location.h"

namespace weir::gui {

std::vector<model::Member> membersOf(const Subject& subject);
std::optional<model::Member> memberOf(const Subject& subject, std::span<const Name> path);

/// The role under which a component like this one is declared: one of a terminal class is a terminal, whatever its
/// direction.
model::Role declaredRoleOf(const model::Member& member);

bool isModelica(const model::ClassEntry& entry);

/// Declares an input or an output that can be linked. In Modelica that takes a connector of the Standard Library.
model::edit::AddComponent signalFor(const Subject& subject, Name name, model::Role role, const std::string& type);

} // namespace weir::gui
