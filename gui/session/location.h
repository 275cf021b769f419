// What a view shows: a class, or something within an instance of it.
#pragma once

#include "core/model/store.h"

namespace weir::gui {

/// By names alone, so that it stays good through edits.
struct Location {
    model::DocumentId document; ///< The open file that defines the root; none for a class of a library.
    NamePath root;              ///< The model that a run would run. Empty for a file with no class.
    NamePath inside;            ///< Modules, and then within a chart its macro steps, procedures and workspaces.

    Location top() const { return {document, root, {}}; }
    Location within(const NamePath& path) const;
    bool operator==(const Location&) const = default;
};

/// A location, looked up in one snapshot.
struct Subject {
    Location location;
    model::SnapshotPtr snapshot;
    const model::ClassEntry* root = nullptr;
    const model::ClassEntry* entry = nullptr; ///< The class whose diagram is shown, and that edits go to.
    /// The class that declares the innermost module of the path, and that module. Null at the top.
    const model::ClassEntry* holder = nullptr;
    Name part;
    const model::ChartContents* chart = nullptr; ///< Null for a flowsheet.
    NamePath container;                          ///< Where within the class `chart` is defined.
    std::string instance;                        ///< The path by which results name it.
    bool isEditable = false;
};

/// Goes as deep as the names still lead, and says in the result's location how deep that was.
Subject descend(model::SnapshotPtr snapshot, const model::ClassEntry& root, const Location& location);

bool isTerminal(const model::Class& definition);

/// Why a class can be no part of any diagram, or nothing if it can.
std::optional<std::string> whyNoPart(const model::Class& definition);

} // namespace weir::gui
