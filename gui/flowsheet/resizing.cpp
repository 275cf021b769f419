#include "gui/flowsheet/resizing.h"

#include "gui/canvas/canvas_view.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/border_item.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/note_item.h"

#include <QGraphicsRectItem>
#include <QGuiApplication>
#include <QPainter>

namespace weir::gui {
namespace {

constexpr double handlePixels = 7;
/// Below this zoom the handles would cover the part.
constexpr double leastZoom = 0.45;

struct Resizable {
    QRectF outline; ///< At whose corners the handles are.
    QRectF frame;   ///< What is resized.
    double step;    ///< That of a part is twice the grid's, so that its centre stays on the grid.
    std::function<model::Edit(const QRectF&)> editFor;
};

struct Handle {
    Resizable of;
    QPoint corner; ///< -1 or 1 each way.

    QPointF point() const {
        return of.outline.center() + QPointF(corner.x() * of.outline.width(), corner.y() * of.outline.height()) / 2;
    }
};

std::vector<Resizable> resizablesOf(const FlowsheetScene& scene) {
    std::vector<Resizable> all;
    const model::ClassEntry* owner = scene.subject().entry;
    const QList<QGraphicsItem*> selection = scene.selectedItems();
    const auto* node = selection.size() == 1 ? dynamic_cast<NodeItem*>(selection.front()) : nullptr;
    if (node != nullptr && node->isMovable()) {
        const QRectF outline = grown(node->body(), 5).translated(node->pos());
        if (const auto* note = dynamic_cast<const NoteItem*>(node)) {
            all.push_back(
                {outline, note->body().translated(note->pos()), scene.step(), [owner, note](const QRectF& frame) {
                     return model::edit::SetNote{owner->path(), note->index(), note->note().text, toModel(frame)};
                 }});
        } else if (const auto* part = static_cast<const PartItem*>(node); !part->isPort()) {
            all.push_back(
                {outline, part->frame().translated(part->pos()), 2 * scene.step(), [owner, part](const QRectF& frame) {
                     return model::edit::PlaceComponent{owner->path(), part->name(), part->placementIn(frame)};
                 }});
        }
    }
    if (const BorderItem& border = scene.border(); border.isShown() && scene.subject().isEditable) {
        all.push_back({border.area(), border.area(), scene.step(), [owner](const QRectF& frame) {
                           return model::edit::SetBorder{owner->path(), toModel(frame)};
                       }});
    }
    return all;
}

double zoomOf(const FlowsheetScene& scene) {
    return scene.canvas() != nullptr ? scene.canvas()->zoom() : 0;
}

std::vector<Handle> handlesOf(const FlowsheetScene& scene) {
    std::vector<Handle> handles;
    for (const Resizable& each : zoomOf(scene) >= leastZoom ? resizablesOf(scene) : std::vector<Resizable>()) {
        for (const QPoint corner : {QPoint(-1, -1), QPoint(1, -1), QPoint(1, 1), QPoint(-1, 1)}) {
            handles.push_back({each, corner});
        }
    }
    return handles;
}

std::optional<Handle> handleAt(const FlowsheetScene& scene, QPointF point) {
    for (const Handle& handle : handlesOf(scene)) {
        if (QLineF(handle.point(), point).length() * zoomOf(scene) <= handlePixels - 1) {
            return handle;
        }
    }
    return std::nullopt;
}

class Resizing : public Gesture {
public:
    Resizing(FlowsheetScene& scene, Handle handle, QPointF start)
        : scene_(scene), handle_(std::move(handle)), start_(start), frame_(handle_.of.frame),
          preview_(scene.addRect(frame_, QPen(Theme::of(scene.palette()).accent, 0, Qt::DashLine))) {
        preview_->setZValue(1);
    }

    ~Resizing() override { emit scene_.hinted({}); }

    void moveTo(QPointF pointer) override {
        const QRectF& before = handle_.of.frame;
        const QPoint corner = handle_.corner;
        const auto stretched = [&](double length, double by) {
            return std::max(length + std::round(by / handle_.of.step) * handle_.of.step,
                            std::min(length, 2 * gridStep));
        };
        QSizeF size(stretched(before.width(), (pointer - start_).x() * corner.x()),
                    stretched(before.height(), (pointer - start_).y() * corner.y()));
        if (QGuiApplication::keyboardModifiers().testFlag(Qt::ShiftModifier)) {
            size.setHeight(std::round(size.width() * before.height() / before.width()));
        }
        frame_ = {QPointF(corner.x() > 0 ? before.left() : before.right() - size.width(),
                          corner.y() > 0 ? before.top() : before.bottom() - size.height()),
                  size};
        preview_->setRect(frame_);
        emit scene_.hinted(QObject::tr("%1 × %2. Shift keeps the proportions").arg(size.width()).arg(size.height()));
    }

    Outcome finish(Qt::KeyboardModifiers /*modifiers*/) override {
        return frame_ == handle_.of.frame ? Outcome() : Outcome{{handle_.of.editFor(frame_)}, "Resize"};
    }

private:
    FlowsheetScene& scene_;
    Handle handle_;
    QPointF start_;
    QRectF frame_;
    std::unique_ptr<QGraphicsRectItem> preview_;
};

} // namespace

void paintHandles(const FlowsheetScene& scene, QPainter& painter) {
    const Theme& theme = Theme::of(scene.palette());
    const double size = handlePixels / std::max(zoomOf(scene), leastZoom);
    painter.save();
    painter.setBrush(theme.paper);
    for (const Handle& handle : handlesOf(scene)) {
        const bool isOfBorder = handle.of.outline == scene.border().area();
        painter.setPen(QPen(isOfBorder ? theme.tint(theme.ink, 0.4) : theme.accent, size / handlePixels));
        painter.drawRoundedRect(centredBox({size, size}).translated(handle.point()), size / 5, size / 5);
    }
    painter.restore();
}

std::optional<Qt::CursorShape> handleCursorAt(const FlowsheetScene& scene, QPointF point) {
    const std::optional<Handle> handle = handleAt(scene, point);
    if (!handle) {
        return std::nullopt;
    }
    return handle->corner.x() == handle->corner.y() ? Qt::SizeFDiagCursor : Qt::SizeBDiagCursor;
}

std::unique_ptr<Gesture> startResizing(FlowsheetScene& scene, QPointF point) {
    std::optional<Handle> handle = handleAt(scene, point);
    return handle ? std::make_unique<Resizing>(scene, std::move(*handle), point) : nullptr;
}

} // namespace weir::gui
