// Values from outside the model, matched to its variables by name.
#pragma once

#include "core/flatten/flatten.h"
#include "core/flatten/translation.h"

namespace weir::flatten {

class Settings {
public:
    explicit Settings(std::span<const Setting> settings);

    /// Whether one names the member or an element of it, followed by `suffix`.
    bool name(const Translation& translation, const Member& member, std::string_view suffix) const;

    /// Whether one may name something within the instance of this path.
    bool reachInto(const std::string& path) const;

    /// The member's value with the settings put in. `written` gives the model's own, and is called only if needed.
    Value apply(Translation& translation, const Member& member, std::string_view suffix,
                const std::function<Value()>& written);

    /// Whether each element is named by a setting.
    std::vector<bool> elementsNamed(const Translation& translation, const Member& member) const;

    /// An array that is set for the whole member, and so decides a size left open.
    std::optional<Value> arrayFor(Translation& translation, const Member& member);

    /// Reports each setting that was never applied.
    void reportUnused(Translation& translation) const;

private:
    struct Entry {
        model::ExpressionPtr value;
        bool isUsed = false;
    };

    /// The name of the setting for the whole member: its path, or that without the subscripts of what holds it.
    std::optional<std::string> wholeName(const Translation& translation, const Member& member,
                                         std::string_view suffix) const;
    /// False if no setting holds this name anywhere, which is quicker to tell than a member's path.
    bool mention(Name name) const;
    Value valueOf(Translation& translation, const std::string& name, Type type, const Shape& shape);

    std::map<std::string, Entry, std::less<>> entries_;
    bool hasDots_ = false;
    mutable std::unordered_map<Name, bool> mentions_;
};

} // namespace weir::flatten
