// Reads a value for an input of a running chart, as a user types it or a peer sends it.
#pragma once

#include "core/flat/expression.h"
#include "core/study/running_chart.h"

#include <QString>

namespace weir::gui {

/// Throws an `Error` if the text is no value of this type.
study::LiveValue typedValue(const QString& text, flat::Type type);

} // namespace weir::gui
