// The links of MDL are lowered to coupling equations, which have no lines. So they are put back while the diagram is
// laid out, and their lines stay as its graphics.
#pragma once

#include "core/export/classes/bundle.h"

namespace weir::exports::modelica {

/// `written` has the classes as they were before the lowering.
Bundle withMdlLinksPutBack(const Bundle& bundle, const Bundle& written);

Bundle withMdlLinksAsGraphics(const Bundle& bundle);

} // namespace weir::exports::modelica
