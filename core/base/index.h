// Indices that know what they index, and a vector that accepts only its own kind.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

namespace weir {

/// A default-constructed index refers to nothing and converts to false.
template <typename Tag>
class Index {
public:
    constexpr Index() = default;
    constexpr explicit Index(std::size_t value) : value_(static_cast<std::uint32_t>(value)) {}

    constexpr std::uint32_t value() const { return value_; }
    constexpr explicit operator bool() const { return value_ != none; }
    constexpr auto operator<=>(const Index&) const = default;

private:
    static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();
    std::uint32_t value_ = none;
};

/// The indices 0 to size - 1, for a range-based `for`.
template <typename Id>
class IndexRange {
public:
    struct Iterator {
        std::size_t position;
        Id operator*() const { return Id(position); }
        void operator++() { ++position; }
        bool operator==(const Iterator&) const = default;
    };

    explicit IndexRange(std::size_t size) : size_(size) {}
    Iterator begin() const { return {0}; }
    Iterator end() const { return {size_}; }

private:
    std::size_t size_;
};

template <typename Id, typename Item>
class IndexedVector {
public:
    IndexedVector() = default;
    explicit IndexedVector(std::size_t size, const Item& item = Item()) : items_(size, item) {}

    Id add(Item item) {
        items_.push_back(std::move(item));
        return Id(items_.size() - 1);
    }
    void reserve(std::size_t size) { items_.reserve(size); }
    void resize(std::size_t size, const Item& item = Item()) { items_.resize(size, item); }

    decltype(auto) operator[](Id id) { return items_[id.value()]; }
    decltype(auto) operator[](Id id) const { return items_[id.value()]; }
    std::size_t size() const { return items_.size(); }
    bool empty() const { return items_.empty(); }
    IndexRange<Id> ids() const { return IndexRange<Id>(items_.size()); }
    auto begin() { return items_.begin(); }
    auto end() { return items_.end(); }
    auto begin() const { return items_.begin(); }
    auto end() const { return items_.end(); }

private:
    std::vector<Item> items_;
};

} // namespace weir

template <typename Tag>
struct std::hash<weir::Index<Tag>> {
    std::size_t operator()(weir::Index<Tag> index) const noexcept { return index.value(); }
};
