// Every kind of element that a chart can be given, and what placing one does.
#pragma once

#include <QPointF>
#include <QString>

#include <vector>

namespace weir::gui {

class ChartScene;

struct PaletteEntry {
    QString name; ///< Of its command.
    QString text;
    QString tip;
    QString keys; ///< As a `.weir` chart would hold it, about the origin.
};

struct PaletteGroup {
    QString title;
    QString icon; ///< If it has one, its entries share one button.
    std::vector<PaletteEntry> entries;
};

const std::vector<PaletteGroup>& chartPalette();

/// Adds it, and asks for its name or its condition.
void place(ChartScene& scene, const PaletteEntry& entry, QPointF at);

} // namespace weir::gui
