// What the store asks of a notation: to read a text, and to say how an edit changes it.
#pragma once

#include "core/base/text_change.h"
#include "core/model/document.h"
#include "core/model/edit.h"

namespace weir::model {

/// A place where one name is written, and what it is to be.
struct Respelling {
    SourceRange range;
    Name name;
    bool isDeclaration = false;
};

/// Has no state, and is used from several threads at once.
class Notation {
public:
    virtual ~Notation() = default;

    /// With its dot, in lower case.
    virtual std::string_view suffix() const = 0;
    /// Whether a text whose file has no known suffix looks like this notation.
    virtual bool recognises(std::string_view text) const = 0;
    /// The text of a new file.
    virtual std::string emptyText() const { return {}; }
    virtual Document read(std::shared_ptr<const SourceFile> source) const = 0;
    /// Whether a file in a package folder says itself which package it is within. If not, the folder decides.
    virtual bool statesPackage() const { return false; }
    /// Whether `changesFor` takes a run of edits of this kind in one class, each for another component or link, as it
    /// takes a run of moves. The text is then read once for them all.
    virtual bool takesTogether(const Edit& /*edit*/) const { return false; }

    // These take a document without errors, count all offsets in its text, and throw an `Error` to refuse.

    /// No two of the edits touch the same thing, and none is a renaming.
    virtual TextChanges changesFor(const Document& document, std::span<const Edit> edits) const;
    virtual TextChanges respell(const Document& document, std::span<const Respelling> names) const;
};

using Notations = std::vector<std::shared_ptr<const Notation>>;

} // namespace weir::model
