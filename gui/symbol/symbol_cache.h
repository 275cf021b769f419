// Finds the symbol of a class: its SVG file, else its Modelica icon, else a box. Each is made once.
#pragma once

#include "core/model/members.h"
#include "gui/symbol/symbol.h"

#include <QHash>
#include <QIcon>

#include <unordered_map>

namespace weir::gui {

class SymbolCache {
public:
    /// Of a module, or of a class's own terminal, input or output as its diagram shows it.
    SymbolPtr symbolOf(const model::SnapshotPtr& snapshot, const model::Member& member);
    SymbolPtr symbolOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry);
    /// For a list: the symbol if the class has one, else a sign of its kind.
    QIcon iconOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry);

private:
    /// Null if the class has no drawing of its own.
    ArtworkPtr artworkOf(const model::ClassEntry& entry);
    ArtworkPtr svgOf(const model::ClassEntry& entry);
    Symbol build(const model::ClassEntry& entry);
    Pin pinOf(const model::Member& member);
    void use(const model::SnapshotPtr& snapshot);

    model::SnapshotPtr snapshot_;
    std::unordered_map<const model::ClassEntry*, SymbolPtr> symbols_;
    std::unordered_map<const model::ClassEntry*, ArtworkPtr> artworks_;
    QHash<QString, ArtworkPtr> files_;
};

/// The file that the class's `icon` names: beside its own file, or else among the shipped symbols.
QString iconFileOf(const model::ClassEntry& entry);

/// Whether a link can end at it.
bool isLinkable(const model::Member& member);

} // namespace weir::gui
