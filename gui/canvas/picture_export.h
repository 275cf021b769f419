// Saves a diagram or another view as a picture for a report: on white, with no grid and no selection.
#pragma once

#include <QRectF>
#include <QString>

#include <functional>

class QGraphicsScene;
class QPainter;

namespace weir::gui {

class DiagramScene;

/// `draw` paints `area` in the light theme. The suffix chooses SVG, PNG or PDF.
/// Throws an `Error` if it is another, or the file cannot be written.
void exportPicture(const QRectF& area, const std::function<void(QPainter&)>& draw, const QString& path);
QByteArray svgPicture(const QRectF& area, const std::function<void(QPainter&)>& draw);
/// All of the scene, as it is marked now.
void exportPicture(QGraphicsScene& scene, const QString& path);
void exportPicture(DiagramScene& scene, const QString& path);

} // namespace weir::gui
