#include "core/notation/weir/yaml_patch.h"

#include <algorithm>

namespace weir::notation::yaml {

Patch::Patch(const Node& node, const Node* key)
    : source_(&node), slot_(&node), slotKey_(key), key_(key != nullptr ? key->text : ""), kind_(node.kind),
      style_(node.style), text_(node.text), isOpen_(false) {}

Patch Patch::scalar(std::string text) {
    Patch patch;
    patch.text_ = std::move(text);
    return patch;
}

Patch Patch::collection(Kind kind, Style style) {
    Patch patch;
    patch.kind_ = kind;
    patch.style_ = style;
    return patch;
}

Patch Patch::list(std::span<const std::string> scalars) {
    Patch patch = collection(Kind::Sequence);
    for (const std::string& each : scalars) {
        patch.append(scalar(each));
    }
    return patch;
}

std::list<Patch>& Patch::open() {
    if (!isOpen_) {
        isOpen_ = true;
        for (const Node& item : source_->items) {
            children_.emplace_back(item);
        }
        for (const Entry& entry : source_->entries) {
            children_.emplace_back(entry.value, &entry.key);
        }
    }
    return children_;
}

Patch Patch::contents() const {
    Patch copy = *this;
    copy.slot_ = copy.slotKey_ = nullptr;
    return copy;
}

std::vector<Patch*> Patch::children() {
    std::vector<Patch*> present;
    for (Patch& child : open()) {
        if (!child.isRemoved_) {
            present.push_back(&child);
        }
    }
    return present;
}

Patch* Patch::find(std::string_view key) {
    const auto found =
        std::ranges::find_if(open(), [&](const Patch& each) { return each.key_ == key && !each.isRemoved_; });
    return found != children_.end() ? &*found : nullptr;
}

Patch& Patch::put(std::string_view key, Patch value, std::span<const std::string_view> order) {
    if (kind_ != Kind::Mapping) {
        assign(collection(Kind::Mapping));
    }
    if (Patch* present = find(key)) {
        present->assign(std::move(value));
        return *present;
    }
    const auto rank = std::ranges::find(order, key);
    const auto precedes = [&](const Patch& each) {
        return rank == order.end() || std::find(order.begin(), rank, each.key_) != rank;
    };
    value.key_ = key;
    return *children_.insert(std::find_if(children_.rbegin(), children_.rend(), precedes).base(), std::move(value));
}

Patch& Patch::ensure(std::string_view key, Kind kind, Style style, std::span<const std::string_view> order) {
    Patch* present = find(key);
    if (present == nullptr || (present->kind_ == Kind::Scalar ? present->isNull() : present->open().empty())) {
        return put(key, collection(kind, style), order);
    }
    if (kind == Kind::Sequence && present->kind_ != kind) {
        Patch list = collection(kind, style);
        list.append(present->contents());
        present->assign(std::move(list));
    }
    return *present;
}

Patch& Patch::append(Patch item) {
    return open().emplace_back(std::move(item));
}

void Patch::assign(Patch value) {
    if (kind_ == Kind::Scalar && value.kind_ == Kind::Scalar && text_ == value.text_ && !isNull()) {
        return;
    }
    value.slot_ = slot_;
    value.slotKey_ = slotKey_;
    value.key_ = key_;
    *this = std::move(value);
}

void Patch::wrap(std::string_view key) {
    Patch mapping = collection(Kind::Mapping);
    mapping.put(key, contents());
    assign(std::move(mapping));
}

void Patch::erase(std::string_view key) {
    if (Patch* present = find(key)) {
        present->remove();
    }
}

void Patch::eraseIfEmpty(std::string_view key) {
    if (Patch* present = find(key);
        present != nullptr && present->kind_ != Kind::Scalar && present->children().empty()) {
        present->remove();
    }
}

} // namespace weir::notation::yaml
