// Icons that are drawn afresh at each size and in each theme, so they are always sharp and never vanish in the dark.
#pragma once

#include "gui/style/theme.h"

#include <QIcon>

#include <functional>

namespace weir::gui {

using IconDrawing = std::function<void(QPainter&, const QRectF&, const Theme&)>;

QIcon drawnIcon(IconDrawing drawing);

/// The icon `icons/actions/NAME.svg`.
QIcon actionIcon(const QString& name);
void drawActionIcon(QPainter& painter, const QRectF& area, const Theme& theme, const QString& name);

/// The SVG text with its black turned into the theme's ink, and its white into the paper.
QByteArray inked(const QByteArray& svg, const Theme& theme);

} // namespace weir::gui
