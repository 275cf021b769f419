// The border of a class's diagram, on which its own terminals stand.
#pragma once

#include "core/model/geometry.h"

namespace weir::model {

/// That of a Modelica class which states none.
constexpr Area standardBorder{{-100 * modelicaScale, -100 * modelicaScale}, {200 * modelicaScale, 200 * modelicaScale}};

/// `position` counts from the top, or from the left.
constexpr Point pointOn(const Area& border, Side side, double position) {
    const double across = side == Side::Left ? 0 : side == Side::Right ? 1 : position;
    const double down = side == Side::Top ? 0 : side == Side::Bottom ? 1 : position;
    return {border.corner.x + across * border.extent.width, border.corner.y + down * border.extent.height};
}

} // namespace weir::model
