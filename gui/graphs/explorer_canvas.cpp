#include "gui/graphs/explorer_canvas.h"

#include "gui/canvas/grid.h"
#include "gui/canvas/picture_export.h"
#include "gui/graphs/explorer_painting.h"
#include "gui/run/run_control.h"

#include <QApplication>
#include <QContextMenuEvent>
#include <QPainter>
#include <QToolTip>

namespace weir::gui {
namespace {

constexpr int glideMilliseconds = 280;
constexpr double mostFittedZoom = 1.5;
/// Of the deepest diagram in sight.
constexpr double mostZoom = 6;
/// Beyond this, a double no longer places things to a pixel.
constexpr double mostTotalZoom = 1e10;
constexpr double margin = 16;
constexpr double overviewShare = 0.18;
constexpr double focusedPixels = 380;

/// The least shift that brings a span within a window.
double shiftInto(double first, double last, double length) {
    return first < margin ? margin - first : last > length - margin ? length - margin - last : 0;
}

} // namespace

ExplorerCanvas::ExplorerCanvas(Session& session, SymbolCache& symbols, RunControl& run)
    : session_(session), symbols_(symbols), run_(run) {
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    glide_.setStartValue(0.0);
    glide_.setEndValue(1.0);
    glide_.setDuration(glideMilliseconds);
    glide_.setEasingCurve(QEasingCurve::InOutQuad);
    connect(&run, &RunControl::cursorMoved, this, qOverload<>(&QWidget::update));
}

void ExplorerCanvas::display(const Subject& subject) {
    top_ = std::make_unique<ExplorerLevel>(session_, symbols_, run_, subject, size());
    top_->bend(fisheye_, fisheye_, 1);
    map_ = {};
    if (keepsFitting_) {
        camera_ = cameraForAll();
    }
    update();
}

void ExplorerCanvas::setDistances(std::optional<relations::LinkNetwork::Distances> distances) {
    distances_ = std::move(distances);
    update();
}

void ExplorerCanvas::savePicture(const QString& path) {
    const auto draw = [this](QPainter& painter) { paintHierarchy(painter, Theme::light()); };
    exportPicture(rect(), draw, path);
}

QTransform ExplorerCanvas::placement() const {
    return QTransform::fromTranslate(width() / 2.0, height() / 2.0)
        .scale(camera_.zoom, camera_.zoom)
        .translate(-camera_.centre.x(), -camera_.centre.y());
}

ExplorerCanvas::Spot ExplorerCanvas::spotOf(std::span<const NamePath> trail) const {
    Spot spot{top_.get(), nullptr, placement()};
    for (const NamePath& path : trail) {
        if (ExplorerLevel* inner = spot.node != nullptr ? spot.level->inside(*spot.node) : nullptr) {
            spot = {inner, nullptr, spot.level->outwards(*spot.node, *inner) * spot.placement};
        }
        spot.node = spot.level != nullptr && spot.node == nullptr ? spot.level->scene().findNode(path) : nullptr;
        if (spot.node == nullptr) {
            return {};
        }
    }
    return spot;
}

QRectF ExplorerCanvas::frameOf(std::span<const NamePath> trail) const {
    const auto [level, node, toWidget] = spotOf(trail);
    return level == nullptr ? QRectF() : toWidget.mapRect(node != nullptr ? level->frameOf(*node) : level->room());
}

Trail ExplorerCanvas::trailAt(QPointF point) const {
    Trail trail;
    QTransform toWidget = placement();
    for (ExplorerLevel* level = top_.get(); level != nullptr;) {
        const std::vector<NodeItem*>& nodes = level->scene().nodes();
        const auto frameOn = [&](const NodeItem* node) { return toWidget.mapRect(level->frameOf(*node)); };
        const auto hit = std::find_if(nodes.rbegin(), nodes.rend(), [&](const NodeItem* node) {
            return !node->path().empty() && grown(frameOn(node), 2).contains(point);
        });
        if (hit == nodes.rend()) {
            break;
        }
        trail.push_back((*hit)->path());
        ExplorerLevel* inner = isLargeEnoughToOpen(frameOn(*hit).size()) ? level->inside(**hit) : nullptr;
        toWidget = inner != nullptr ? level->outwards(**hit, *inner) * toWidget : toWidget;
        level = inner;
    }
    return trail;
}

ExplorerCanvas::Camera ExplorerCanvas::cameraForAll() const {
    const double zoom = std::max(width(), 1) / top_->room().width();
    return {top_->room().center(), fisheye_.empty() ? std::min(zoom, mostFittedZoom) : zoom};
}

void ExplorerCanvas::moveTo(const Camera& camera) {
    if (isGliding()) {
        glide_.setCurrentTime(glide_.duration());
    }
    camera_ = camera;
    keepsFitting_ = false;
    update();
}

void ExplorerCanvas::glideTo(const Camera& camera, const Trail& fisheye) {
    glide_.stop();
    glide_.disconnect(this);
    const Trail before = std::exchange(fisheye_, fisheye);
    connect(
        &glide_, &QVariantAnimation::valueChanged, this, [this, from = camera_, camera, before](const QVariant& value) {
            // The zoom changes at an even rate, and the centre so that one point stays where it is.
            const double progress = value.toDouble();
            const double ratio = from.zoom / camera.zoom;
            const double way = std::abs(ratio - 1) < 1e-3 ? progress : (std::pow(ratio, progress) - 1) / (ratio - 1);
            camera_ = {from.centre + (camera.centre - from.centre) * way, from.zoom / std::pow(ratio, progress)};
            if (before != fisheye_) {
                top_->bend(progress < 1 ? before : fisheye_, fisheye_, progress);
                map_ = {};
            }
            update();
        });
    glide_.start();
}

void ExplorerCanvas::fit() {
    if (top_) {
        moveTo(camera_);
        fisheye_.clear();
        top_->bend({}, {}, 1);
        map_ = {};
        camera_ = cameraForAll();
    }
    keepsFitting_ = true;
}

void ExplorerCanvas::zoomAt(QPointF point, double factor) {
    if (!top_) {
        return;
    }
    const Spot spot = spotOf(trailAt(point));
    ExplorerLevel* inner = spot.node != nullptr ? spot.level->inside(*spot.node) : nullptr;
    const double deepest =
        (inner != nullptr ? spot.level->outwards(*spot.node, *inner) * spot.placement : spot.placement).m11();
    const double most = std::max(1.0, std::min(mostZoom / deepest, mostTotalZoom / camera_.zoom));
    const double least = std::min(1.0, cameraForAll().zoom / camera_.zoom / 2);
    const double zoom = camera_.zoom * std::clamp(factor, least, most);
    const QPointF offset = point - QRectF(rect()).center();
    moveTo({camera_.centre + offset / camera_.zoom - offset / zoom, zoom});
}

double ExplorerCanvas::zoomFor(std::span<const NamePath> trail) const {
    const auto [level, node, toWidget] = spotOf(trail);
    if (node == nullptr) {
        return cameraForAll().zoom / camera_.zoom;
    }
    const QRectF frame = frameOf(trail);
    const double filling = std::min(std::max(width() - 2 * margin, 1.0) / frame.width(),
                                    std::max(height() - 2 * margin, 1.0) / frame.height());
    return std::min(level->inside(*node) != nullptr ? filling : std::min(filling, mostZoom / 2 / toWidget.m11()),
                    mostTotalZoom / camera_.zoom);
}

void ExplorerCanvas::zoomTo(std::span<const NamePath> trail) {
    const QPointF offset = frameOf(trail).center() - QRectF(rect()).center();
    glideTo({camera_.centre + offset / camera_.zoom, camera_.zoom * zoomFor(trail)}, fisheye_);
    keepsFitting_ = trail.empty();
}

void ExplorerCanvas::focusOn(std::span<const NamePath> trail) {
    const auto [level, node, toWidget] = spotOf(trail);
    if (node == nullptr) {
        return;
    }
    const QRectF frame = frameOf(trail);
    const double opening =
        level->inside(*node) != nullptr ? focusedPixels / std::sqrt(frame.width() * frame.height()) : 1;
    const double factor = std::min(std::max(opening, 1.0), zoomFor(trail));
    const QRectF zoomed = centredBox(frame.size() * factor).translated(frame.center());
    const QPointF shift(shiftInto(zoomed.left(), zoomed.right(), width()),
                        shiftInto(zoomed.top(), zoomed.bottom(), height()));
    const QPointF offset = frame.center() - QRectF(rect()).center();
    const double zoom = camera_.zoom * factor;
    glideTo({camera_.centre + offset / camera_.zoom - (offset + shift) / zoom, zoom}, fisheye_);
    keepsFitting_ = false;
}

void ExplorerCanvas::setFisheye(const Trail& trail) {
    if (top_) {
        const double zoom = std::max(width(), 1) / top_->room().width();
        glideTo({top_->room().center(), trail.empty() ? std::min(zoom, mostFittedZoom) : zoom}, trail);
        keepsFitting_ = true;
    }
}

void ExplorerCanvas::paintHierarchy(QPainter& painter, const Theme& theme) {
    if (top_) {
        const Readings readings = run_.readingsFor(top_->scene().subject().location);
        ExplorerPainting(painter, rect(), theme, readings, distances_ ? &*distances_ : nullptr)
            .paint(*top_, placement());
    }
}

QRectF ExplorerCanvas::overview() const {
    QRectF area(QPointF(), QSizeF((size() * overviewShare)));
    area.moveBottomRight(QPointF(width() - 12, height() - 12));
    return area;
}

bool ExplorerCanvas::showsOverview() const {
    return top_ && !grown(rect(), 2).contains(frameOf({}));
}

QTransform ExplorerCanvas::overviewPlacement() const {
    const double scale = overview().width() / top_->room().width();
    return QTransform::fromTranslate(overview().x(), overview().y())
        .scale(scale, scale)
        .translate(-top_->room().x(), -top_->room().y());
}

void ExplorerCanvas::paintOverview(QPainter& painter, const Theme& theme) {
    const QRectF area = overview();
    if (map_.isNull() && !area.isEmpty()) {
        map_ = QPixmap((area.size() * devicePixelRatioF()).toSize());
        map_.setDevicePixelRatio(devicePixelRatioF());
        map_.fill(theme.panel);
        QPainter onMap(&map_);
        onMap.translate(-area.topLeft());
        const Readings none;
        ExplorerPainting(onMap, area, theme, none, nullptr).paint(*top_, overviewPlacement());
    }
    painter.drawPixmap(area.topLeft(), map_);
    painter.setPen(theme.tint(theme.ink, 0.25));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(area);
    const QRectF seen = (placement().inverted() * overviewPlacement()).mapRect(QRectF(rect()));
    QColor wash = theme.accent;
    wash.setAlpha(30);
    painter.setPen(theme.accent);
    painter.setBrush(wash);
    painter.drawRect((seen | centredBox({5, 5}).translated(seen.center())) & area);
}

void ExplorerCanvas::paintEvent(QPaintEvent* /*event*/) {
    const Theme& theme = Theme::of(QApplication::palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper);
    paintHierarchy(painter, theme);
    if (showsOverview()) {
        paintOverview(painter, theme);
    }
}

bool ExplorerCanvas::event(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
        map_ = {};
    } else if (event->type() == QEvent::ToolTip) {
        const auto* help = static_cast<QHelpEvent*>(event);
        const NodeItem* node = spotOf(trailAt(help->pos())).node;
        QToolTip::showText(help->globalPos(), node != nullptr ? node->toolTip() : QString(), this);
        return true;
    }
    return QWidget::event(event);
}

void ExplorerCanvas::resizeEvent(QResizeEvent* /*event*/) {
    map_ = {};
    if (top_) {
        top_->setShape(size());
        top_->bend(fisheye_, fisheye_, 1);
        camera_ = keepsFitting_ ? cameraForAll() : camera_;
    }
}

void ExplorerCanvas::wheelEvent(QWheelEvent* event) {
    zoomAt(event->position(), std::pow(1.2, event->angleDelta().y() / 120.0));
}

void ExplorerCanvas::mousePressEvent(QMouseEvent* event) {
    pointer_ = event->position();
    drag_ = !top_ || event->button() == Qt::RightButton        ? Drag::None
            : event->button() != Qt::LeftButton                ? Drag::Pan
            : showsOverview() && overview().contains(pointer_) ? Drag::Overview
                                                               : Drag::Undecided;
    if (drag_ == Drag::Overview) {
        mouseMoveEvent(event);
    }
}

void ExplorerCanvas::mouseMoveEvent(QMouseEvent* event) {
    const QPointF way = event->position() - pointer_;
    if (drag_ == Drag::Undecided && way.manhattanLength() >= QApplication::startDragDistance()) {
        drag_ = Drag::Pan;
    }
    if (drag_ == Drag::Pan) {
        setCursor(Qt::ClosedHandCursor);
        moveTo({camera_.centre - way / camera_.zoom, camera_.zoom});
        pointer_ = event->position();
    } else if (drag_ == Drag::Overview) {
        const QRectF area = overview();
        const QPointF within(std::clamp(event->position().x(), area.left(), area.right()),
                             std::clamp(event->position().y(), area.top(), area.bottom()));
        moveTo({overviewPlacement().inverted().map(within), camera_.zoom});
    }
}

void ExplorerCanvas::mouseReleaseEvent(QMouseEvent* event) {
    unsetCursor();
    if (std::exchange(drag_, Drag::None) == Drag::Undecided) {
        emit clicked(trailAt(pointer_), event->modifiers());
    }
}

void ExplorerCanvas::keyPressEvent(QKeyEvent* event) {
    const auto towards = [key = event->key()](int less, int more) {
        return key == more ? 40.0 : key == less ? -40.0 : 0;
    };
    if (const QPointF way(towards(Qt::Key_Left, Qt::Key_Right), towards(Qt::Key_Up, Qt::Key_Down)); !way.isNull()) {
        moveTo({camera_.centre + way / camera_.zoom, camera_.zoom});
    } else if (event->key() == Qt::Key_Escape && top_) {
        emit clicked({}, {});
    } else {
        QWidget::keyPressEvent(event);
    }
}

void ExplorerCanvas::contextMenuEvent(QContextMenuEvent* event) {
    if (top_) {
        emit menuRequested(trailAt(event->pos()), event->globalPos());
    }
}

} // namespace weir::gui
