// Lays out a chart as one is drawn by hand: the main sequence straight down, alternatives and parallel branches to its
// right, and what follows an exception to its left.
#pragma once

#include "core/model/chart.h"

#include <QRectF>

namespace weir::gui {

/// `extents` are those of the steps and then of the transitions, each about the point where it sits on its line.
/// The result has that point for each, on the grid. Places that the chart gives are not looked at.
std::vector<QPointF> layOutChart(const model::ChartContents& contents, std::span<const QRectF> extents);

} // namespace weir::gui
