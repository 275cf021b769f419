// A value for a few expressions of a large pool.
#pragma once

#include "core/flat/expression.h"

#include <utility>

namespace weir::flat {

/// As an `ExpressionMap`, but only as large as the most that it has held at once.
template <typename Value>
class SparseExpressionMap {
public:
    const Value* find(ExpressionId id) const {
        const Entry& entry = entries_[placeOf(id)];
        return entry.age == age_ ? &entry.value : nullptr;
    }
    void set(ExpressionId id, Value value) {
        Entry& entry = entries_[placeOf(id)];
        count_ += entry.age == age_ ? 0 : 1;
        entry = {id, age_, value};
        if (2 * count_ > entries_.size()) {
            grow();
        }
    }
    void clear() {
        ++age_;
        count_ = 0;
    }

private:
    struct Entry {
        ExpressionId id;
        std::uint32_t age = 0;
        Value value{};
    };

    /// Open addressing, in which an entry of an earlier age is a free place.
    std::size_t placeOf(ExpressionId id) const {
        const std::size_t mask = entries_.size() - 1;
        std::size_t place = (id.value() * 0x9E37'79B9'7F4A'7C15 >> 32U) & mask;
        while (entries_[place].age == age_ && entries_[place].id != id) {
            place = (place + 1) & mask;
        }
        return place;
    }

    void grow() {
        for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
            if (entry.age == age_) {
                entries_[placeOf(entry.id)] = entry;
            }
        }
    }

    std::vector<Entry> entries_ = std::vector<Entry>(64);
    std::size_t count_ = 0;
    std::uint32_t age_ = 1;
};

} // namespace weir::flat
