#include "gui/canvas/picture_export.h"

#include "gui/canvas/diagram_scene.h"

#include <QFileInfo>
#include <QPainter>
#include <QPdfWriter>
#include <QSaveFile>
#include <QScopeGuard>
#include <QSvgGenerator>

namespace weir::gui {
namespace {

constexpr double pixelsPerUnit = 3;
constexpr double mostPixelsASide = 12'000;

void render(QGraphicsScene& scene, const QRectF& area, QPaintDevice& device) {
    QPainter painter(&device);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    painter.fillRect(0, 0, device.width(), device.height(), Qt::white);
    scene.render(&painter, QRectF(0, 0, device.width(), device.height()), area);
}

bool write(QGraphicsScene& scene, const QString& suffix, QIODevice& file) {
    const QRectF area = scene.itemsBoundingRect() | QRectF(scene.itemsBoundingRect().topLeft(), QSizeF(20, 20));
    if (suffix == "svg") {
        QSvgGenerator svg;
        svg.setOutputDevice(&file);
        svg.setSize(area.size().toSize());
        svg.setViewBox(QRect(QPoint(), svg.size()));
        render(scene, area, svg);
        return true;
    }
    if (suffix == "pdf") {
        QPdfWriter pdf(&file);
        pdf.setCreator("Weir");
        pdf.setPageSize(QPageSize(area.size(), QPageSize::Point, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        render(scene, area, pdf);
        return true;
    }
    const double scale = std::min(pixelsPerUnit, mostPixelsASide / std::max(area.width(), area.height()));
    QImage image((area.size() * scale).toSize(), QImage::Format_RGB32);
    render(scene, area, image);
    return image.save(&file, "PNG");
}

} // namespace

void exportPicture(DiagramScene& scene, const QString& path) {
    const QString suffix = QFileInfo(path).suffix().toLower();
    if (suffix != "svg" && suffix != "png" && suffix != "pdf") {
        throw Error(Place(path.toStdString()), "a picture's name must end in .svg, .png or .pdf");
    }
    scene.select({});
    scene.setPalette(Theme::light().palette());
    const auto restore = qScopeGuard([&] { scene.setPalette(QPalette()); });
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || !write(scene, suffix, file) || !file.commit()) {
        throw Error(Place(path.toStdString()), "cannot write the picture: " + file.errorString().toStdString());
    }
}

} // namespace weir::gui
