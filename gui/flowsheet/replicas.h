// Parts as the edits that make them again elsewhere, in any notation: their classes, sizes, values and redeclarations.
#pragma once

#include "core/model/members.h"

#include <unordered_map>

namespace weir::gui {

struct Setting {
    NamePath path; ///< Within the part.
    model::ExpressionPtr value;
};

/// All the values that the declaration gives, however they are nested.
std::vector<Setting> settingsOf(const model::Component& part);

/// What edits cannot make again of this part, such as "final". Empty if they can make all of it.
std::string whatCannotBeReplicated(const model::Component& part);

/// The part with the classes that it names in `scope` written in full, so that they mean the same anywhere.
model::Component withFullNames(const model::Snapshot& snapshot, const model::ClassEntry& scope, model::Component part);

/// Text in Modelica's syntax, with these names changed where they begin a reference.
std::string renamedIn(const std::string& text, const std::unordered_map<Name, Name>& names);

class Replicas {
public:
    /// `names` are the new names of the parts, for the expressions that use them.
    explicit Replicas(std::unordered_map<Name, Name> names = {}) : names_(std::move(names)) {}

    void add(const model::Component& part, const model::edit::AddComponent& addition);
    /// Edits of one kind stand together, so that a notation can take them at once.
    std::vector<model::Edit> edits() const;

private:
    void addRedeclarations(const model::Modifier& modifier, const NamePath& owner, const NamePath& path);

    std::unordered_map<Name, Name> names_;
    std::vector<model::Edit> additions_;
    std::vector<model::Edit> details_;
    std::vector<std::vector<model::Edit>> values_; ///< The first value of each part, then the second, and so on.
};

} // namespace weir::gui
