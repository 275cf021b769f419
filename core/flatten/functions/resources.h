// `modelica://` addresses, which the Standard Library leaves to each tool to turn into paths.
#pragma once

#include "core/flatten/expressions/environment.h"
#include "core/flatten/functions/signature.h"

namespace weir::flatten {

/// Whether it is `ModelicaServices.ExternalReferences.loadResource`, or extends that.
bool isResourceLoader(const Signature& signature);

Value locateResource(const Site& site, const Value& address);

} // namespace weir::flatten
