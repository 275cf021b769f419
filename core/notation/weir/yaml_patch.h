// A YAML tree as it is to become. It is changed like a document model, and remembers what it was, so that only the
// differences need be written.
#pragma once

#include "core/base/text_change.h"
#include "core/notation/weir/yaml_tree.h"

#include <list>

namespace weir::notation::yaml {

class Patch {
public:
    /// The node as it is. It must outlive the patch.
    explicit Patch(const Node& node, const Node* key = nullptr);

    static Patch scalar(std::string text);
    /// Empty. One of the block style is written in brackets where it has to be.
    static Patch collection(Kind kind, Style style = Style::Flow);
    static Patch list(std::span<const std::string> scalars);

    Kind kind() const { return kind_; }
    Style style() const { return style_; }
    const std::string& key() const { return key_; }
    const std::string& text() const { return text_; }
    /// The node that it began as; null if it is new.
    const Node* source() const { return source_; }
    bool isNull() const { return source_ != nullptr && source_->isNull(); }
    /// What it holds, apart from its place.
    Patch contents() const;

    /// The items or entries that have not been removed.
    std::vector<Patch*> children();
    Patch* find(std::string_view key);
    /// Makes this a mapping if it is empty. A new key goes last, or after the keys that precede it in `order`.
    Patch& put(std::string_view key, Patch value, std::span<const std::string_view> order = {});
    /// The collection at `key`, which is made if it is missing or empty. A lone value there becomes a list of one.
    Patch& ensure(std::string_view key, Kind kind, Style style, std::span<const std::string_view> order = {});
    Patch& append(Patch item);
    /// Puts last a key that the mapping does not have, without looking for it.
    void add(std::string_view key, Patch value) { append(std::move(value)).key_ = key; }
    /// Of a new collection.
    void setStyle(Style style) { style_ = style; }
    void assign(Patch value);
    /// Becomes a mapping that holds what it was under `key`.
    void wrap(std::string_view key);
    void remove() { isRemoved_ = true; }
    void erase(std::string_view key);
    void eraseIfEmpty(std::string_view key);
    /// If new, it gets a blank line before it.
    void setApart() { standsApart_ = true; }

private:
    friend class PatchWriter;

    Patch() = default;
    /// Makes patches of the source's children, which is put off until they are needed.
    std::list<Patch>& open();

    const Node* source_ = nullptr;
    const Node* slot_ = nullptr; ///< The node whose place in the text it has; null if it has none yet.
    const Node* slotKey_ = nullptr;
    std::string key_;
    Kind kind_ = Kind::Scalar;
    Style style_ = Style::Plain;
    std::string text_;
    std::list<Patch> children_;
    bool isOpen_ = true;
    bool isRemoved_ = false;
    bool standsApart_ = false;
};

/// Leaves every other byte as it is. Throws an `Error` if an anchor or an alias would carry a change elsewhere.
TextChanges changesOf(Patch& root);

/// On one line, and in quotes only if it needs them.
std::string spelling(std::string_view text, bool isInFlow);

} // namespace weir::notation::yaml
