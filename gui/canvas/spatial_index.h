// Finds what lies in an area of a diagram without looking at all the rest.
#pragma once

#include <QRectF>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <unordered_map>
#include <vector>

namespace weir::gui {

template <typename Item>
class SpatialIndex {
public:
    /// The area may be a line, with no width or no height.
    void add(const QRectF& area, Item item) {
        const std::size_t number = entries_.size();
        entries_.push_back({area.normalized(), std::move(item)});
        if (!forEachBucket(area.normalized(), [&](std::uint64_t key) { buckets_[key].push_back(number); })) {
            oversized_.push_back(number);
        }
    }

    /// Calls `visit(area, item)` once for each entry that touches `area`, in the order they were added.
    template <typename Visit>
    void forEachIn(const QRectF& area, Visit visit) const {
        std::vector<std::size_t> near = oversized_;
        const bool isLocal = forEachBucket(area, [&](std::uint64_t key) {
            if (const auto bucket = buckets_.find(key); bucket != buckets_.end()) {
                near.insert(near.end(), bucket->second.begin(), bucket->second.end());
            }
        });
        for (std::size_t number = 0; !isLocal && number < entries_.size(); ++number) {
            near.push_back(number);
        }
        std::sort(near.begin(), near.end());
        near.erase(std::unique(near.begin(), near.end()), near.end());
        for (const std::size_t number : near) {
            const auto& [own, item] = entries_[number];
            if (own.left() <= area.right() && area.left() <= own.right() && own.top() <= area.bottom() &&
                area.top() <= own.bottom()) {
                visit(own, item);
            }
        }
    }

private:
    struct Entry {
        QRectF area;
        Item item;
    };

    /// False, with no call made, for an area so large that a search of every entry is quicker.
    template <typename Visit>
    static bool forEachBucket(const QRectF& area, Visit visit) {
        constexpr double bucketSize = 200;
        constexpr double mostBuckets = 4096;
        if (!((area.width() / bucketSize + 1) * (area.height() / bucketSize + 1) < mostBuckets)) {
            return false;
        }
        const auto bucket = [](double coordinate) { return std::llround(coordinate / bucketSize); };
        for (auto x = bucket(area.left()); x <= bucket(area.right()); ++x) {
            for (auto y = bucket(area.top()); y <= bucket(area.bottom()); ++y) {
                visit(static_cast<std::uint64_t>(x) << 32U | static_cast<std::uint32_t>(y));
            }
        }
        return true;
    }

    std::vector<Entry> entries_;
    std::vector<std::size_t> oversized_;
    std::unordered_map<std::uint64_t, std::vector<std::size_t>> buckets_;
};

} // namespace weir::gui
