#include "gui/graphs/explorer_level.h"

#include "core/model/members.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_scene.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/session/session.h"

namespace weir::gui {
namespace {

constexpr double openingPixels = 170;
constexpr std::size_t mostInsidesKept = 100;
/// The share of a frame's height that its name takes.
constexpr double titleShare = 0.08;

bool hasInside(const Subject& subject) {
    if (subject.chart != nullptr) {
        return !subject.chart->steps.empty() || !subject.chart->workspaces.empty();
    }
    return std::ranges::count(model::componentsOf(*subject.snapshot, *subject.entry), model::Role::Module,
                              &model::Member::role) > 0;
}

QRectF belowTitle(const QRectF& frame) {
    return frame.adjusted(0, titleShare * frame.height(), 0, 0);
}

} // namespace

NamePath namesOf(std::span<const NamePath> trail) {
    NamePath names;
    for (const NamePath& path : trail) {
        names.insert(names.end(), path.begin(), path.end());
    }
    return names;
}

QRectF boxOf(const NodeItem& node) {
    return node.body().translated(node.pos());
}

bool isLargeEnoughToOpen(QSizeF pixels) {
    return pixels.width() * pixels.height() >= openingPixels * openingPixels;
}

ExplorerLevel::ExplorerLevel(Session& session, SymbolCache& symbols, RunControl& run, const Subject& subject,
                             QSizeF shape)
    : symbols_(symbols), run_(run) {
    if (subject.chart != nullptr) {
        scene_ = std::make_unique<ChartScene>(session);
    } else {
        scene_ = std::make_unique<FlowsheetScene>(session, symbols);
    }
    scene_->draw(subject);
    if (auto* chart = qobject_cast<ChartScene*>(scene_.get())) {
        chart->watch(run);
    }
    // A scene without an index lists its items as they were added, whatever order it is asked for.
    items_ = scene_->items();
    std::stable_sort(items_.begin(), items_.end(), [](const QGraphicsItem* below, const QGraphicsItem* above) {
        return below->zValue() < above->zValue();
    });
    extent_ = scene_->itemsBoundingRect();
    extent_ = grown(extent_, std::max(gridStep, 0.02 * std::max(extent_.width(), extent_.height())));
    setShape(shape);
}

void ExplorerLevel::setShape(QSizeF shape) {
    room_ = centredBox(shape.expandedTo({1, 1}).scaled(extent_.size(), Qt::KeepAspectRatioByExpanding))
                .translated(extent_.center());
}

ExplorerLevel* ExplorerLevel::inside(const NodeItem& node) {
    const auto [entry, isNew] = insides_.try_emplace(&node);
    if (isNew && node.opens()) {
        const Subject& own = scene_->subject();
        const Location location = own.location.within(node.path());
        if (const Subject inner = descend(own.snapshot, *own.root, location);
            inner.location == location && hasInside(inner)) {
            entry->second.level = std::make_unique<ExplorerLevel>(scene_->session(), symbols_, run_, inner,
                                                                  belowTitle(node.body()).size());
        }
    }
    entry->second.wasSeen = true;
    return entry->second.level.get();
}

QTransform ExplorerLevel::outwards(const NodeItem& node, const ExplorerLevel& inner) const {
    const QRectF frame = belowTitle(frameOf(node));
    const double scale = std::min(frame.width() / inner.room_.width(), frame.height() / inner.room_.height());
    return QTransform::fromTranslate(frame.center().x(), frame.center().y())
        .scale(scale, scale)
        .translate(-inner.room_.center().x(), -inner.room_.center().y());
}

void ExplorerLevel::forgetUnseen() {
    if (insides_.size() > mostInsidesKept) {
        std::erase_if(insides_, [](const auto& each) {
            return !each.second.wasSeen && !(each.second.level && each.second.level->isBent());
        });
    }
    for (auto& [node, inner] : insides_) {
        inner.wasSeen = false;
    }
}

void ExplorerLevel::bend(std::span<const NamePath> before, std::span<const NamePath> after, double progress) {
    const auto lensFor = [this](std::span<const NamePath> trail, Fisheye& lens) {
        const NodeItem* node = trail.empty() ? nullptr : scene_->findNode(trail.front());
        lens = node != nullptr ? Fisheye(room_, boxOf(*node)) : Fisheye();
        return node != nullptr && inside(*node) != nullptr ? node : nullptr;
    };
    const NodeItem* first = lensFor(before, before_);
    const NodeItem* second = lensFor(after, after_);
    progress_ = progress;
    for (const auto& [node, inner] : insides_) {
        if (inner.level) {
            inner.level->bend(node == first ? before.subspan(1) : before.first(0),
                              node == second ? after.subspan(1) : after.first(0), progress);
        }
    }
}

QPointF ExplorerLevel::bent(QPointF point) const {
    return before_.map(point) * (1 - progress_) + after_.map(point) * progress_;
}

QTransform ExplorerLevel::placementOf(const QRectF& box) const {
    if (!isBent() || box.isEmpty()) {
        return {};
    }
    const QRectF place(bent(box.topLeft()), bent(box.bottomRight()));
    const double scale = std::min(place.width() / box.width(), place.height() / box.height());
    return QTransform::fromTranslate(place.center().x(), place.center().y())
        .scale(scale, scale)
        .translate(-box.center().x(), -box.center().y());
}

QRectF ExplorerLevel::frameOf(const NodeItem& node) const {
    return placementOf(boxOf(node)).mapRect(boxOf(node));
}

} // namespace weir::gui
