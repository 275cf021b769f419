#include "gui/symbol/raster_artwork.h"

#include "gui/canvas/grid.h"

#include <QImageReader>
#include <QPainter>

#include <algorithm>
#include <cmath>

namespace weir::gui {
namespace {

/// A larger picture is taken for one made for a finer screen.
constexpr double largestSide = 240;

class RasterArtwork final : public Artwork {
public:
    explicit RasterArtwork(QImage image) : image_(std::move(image)) {
        const double scale = std::min(1.0, largestSide / std::max(image_.width(), image_.height()));
        // The sides lie on the grid, as the pins do.
        const auto half = [&](int pixels) {
            return std::max(1.0, std::round(pixels * scale / (2 * gridStep))) * gridStep;
        };
        frame_ = {-half(image_.width()), -half(image_.height()), 2 * half(image_.width()), 2 * half(image_.height())};
    }

    QRectF frame() const override { return frame_; }

    void paint(QPainter& painter, const QTransform& placement, const Theme& /*theme*/,
               const PartValues& /*values*/) const override {
        painter.save();
        painter.setTransform(placement, true);
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        painter.drawImage(frame_, image_);
        painter.restore();
    }

private:
    QImage image_;
    QRectF frame_;
};

} // namespace

ArtworkPtr readRasterArtwork(const QString& path) {
    QImage image = QImageReader(path).read();
    return image.isNull() ? nullptr : std::make_shared<RasterArtwork>(std::move(image));
}

} // namespace weir::gui
