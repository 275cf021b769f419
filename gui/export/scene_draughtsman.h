// Lays out and draws for an export with the window's own scenes, which no view shows.
#pragma once

#include "core/export/draughtsman.h"

#include <functional>
#include <stop_token>

namespace weir::gui {

/// It works on the application's thread, so that must be handling events while an export runs on another.
class SceneDraughtsman : public exports::Draughtsman {
public:
    /// Only the application's thread may ask `stop` to stop.
    explicit SceneDraughtsman(std::stop_token stop = {}) : stop_(std::move(stop)) {}

    std::string svgOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const override;
    exports::Sketch diagramOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const override;
    exports::SymbolSketch symbolOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const override;
    exports::Layout layoutOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const override;
    std::vector<exports::ChartSheet> sheetsOf(const model::SnapshotPtr& snapshot,
                                              const model::ClassEntry& chart) const override;

private:
    template <typename Work>
    auto onApplicationThread(Work work) const;

    std::stop_token stop_;
};

/// Does `work` on a thread of its own, and handles events until it is done.
void runBesideEvents(const std::function<void()>& work);

} // namespace weir::gui
