#include "gui/canvas/picture_export.h"

#include "gui/canvas/diagram_scene.h"

#include <QBuffer>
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

using Drawing = std::function<void(QPainter&)>;

void render(const Drawing& draw, const QRectF& area, QPaintDevice& device) {
    QPainter painter(&device);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    painter.fillRect(0, 0, device.width(), device.height(), Qt::white);
    const double scale = std::min(device.width() / area.width(), device.height() / area.height());
    painter.scale(scale, scale);
    painter.translate(-area.topLeft());
    draw(painter);
}

bool write(const Drawing& draw, const QRectF& area, const QString& suffix, QIODevice& file) {
    if (suffix == "svg") {
        QSvgGenerator svg;
        svg.setOutputDevice(&file);
        svg.setSize(area.size().toSize());
        svg.setViewBox(QRect(QPoint(), svg.size()));
        render(draw, area, svg);
        return true;
    }
    if (suffix == "pdf") {
        QPdfWriter pdf(&file);
        pdf.setCreator("Weir");
        pdf.setPageSize(QPageSize(area.size(), QPageSize::Point, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        render(draw, area, pdf);
        return true;
    }
    const double scale = std::min(pixelsPerUnit, mostPixelsASide / std::max(area.width(), area.height()));
    QImage image((area.size() * scale).toSize().expandedTo({1, 1}), QImage::Format_RGB32);
    render(draw, area, image);
    return image.save(&file, "PNG");
}

} // namespace

void exportPicture(const QRectF& area, const Drawing& draw, const QString& path) {
    const QString suffix = QFileInfo(path).suffix().toLower();
    if (suffix != "svg" && suffix != "png" && suffix != "pdf") {
        throw Error(Place(path.toStdString()), "a picture's name must end in .svg, .png or .pdf");
    }
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || !write(draw, area, suffix, file) || !file.commit()) {
        throw Error(Place(path.toStdString()), "cannot write the picture: " + file.errorString().toStdString());
    }
}

QByteArray svgPicture(const QRectF& area, const Drawing& draw) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    write(draw, area, "svg", buffer);
    return buffer.data();
}

void exportPicture(QGraphicsScene& scene, const QString& path) {
    scene.setPalette(Theme::light().palette());
    const auto restore = qScopeGuard([&] { scene.setPalette(QPalette()); });
    const QRectF area = scene.itemsBoundingRect() | QRectF(scene.itemsBoundingRect().topLeft(), QSizeF(20, 20));
    const auto draw = [&](QPainter& painter) { scene.render(&painter, area, area); };
    exportPicture(area, draw, path);
}

void exportPicture(DiagramScene& scene, const QString& path) {
    scene.select({});
    exportPicture(static_cast<QGraphicsScene&>(scene), path);
}

} // namespace weir::gui
