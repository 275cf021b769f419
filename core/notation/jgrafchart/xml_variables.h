// JGrafchart's variables, lists, inputs and outputs.
#pragma once

#include "core/model/component.h"
#include "core/notation/jgrafchart/xml_source.h"

namespace weir::notation::jgrafchart {

/// Without its name. Nothing if the element is none of these. Throws an `Error` for a value that does not fit its type.
std::optional<model::Component> readVariable(const XmlSource& xml, pugi::xml_node element);

} // namespace weir::notation::jgrafchart
