// Renaming a class or a component together with its uses.
#pragma once

#include "core/model/notation.h"
#include "core/model/snapshot.h"

namespace weir::model {

class Renaming {
public:
    /// `edit` is a `RenameClass` or a `RenameComponent` of `home`. Throws an `Error` if the new name is taken.
    Renaming(const Snapshot& snapshot, const Document& home, const Edit& edit);

    struct Changes {
        std::vector<Respelling> names;
        std::vector<Edit> edits; ///< To be made afterwards: the lists of what to plot.
    };

    /// Throws an `Error` if a subclass in the document already has the new name.
    Changes changesIn(const Document& document) const;

private:
    std::optional<Experiment> renamedExperiment(const ClassEntry& entry) const;

    const Snapshot& snapshot_;
    const ClassEntry& owner_;
    const Component* component_ = nullptr; ///< Null if the owner itself is renamed.
    Name from_;
    Name to_;
};

} // namespace weir::model
