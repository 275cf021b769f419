// What a class is made of, as tables: its superclasses, terminals, parameters, variables and equations.
#pragma once

#include "gui/definition/sheet.h"
#include "gui/session/location.h"

namespace weir::gui {

class Session;

/// Which there are, and with which columns, depends only on whether the class is a terminal.
std::vector<SheetContents> sheetsOf(const Session& session, const Subject& subject);

} // namespace weir::gui
