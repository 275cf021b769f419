// What the store asks of a notation: to read a text, and to say how an edit changes it.
#pragma once

#include "core/base/text_change.h"
#include "core/model/document.h"
#include "core/model/edit.h"

namespace weir::model {

/// Has no state, and is used from several threads at once.
class Notation {
public:
    virtual ~Notation() = default;

    /// With its dot, in lower case.
    virtual std::string_view suffix() const = 0;
    /// Whether a text whose file has no known suffix looks like this notation.
    virtual bool recognises(std::string_view text) const = 0;
    /// The text of a new file.
    virtual std::string emptyText() const = 0;
    virtual Document read(std::shared_ptr<const SourceFile> source) const = 0;
    /// The document has no errors. Throws an `Error` if the edit cannot be made.
    virtual TextChanges changesFor(const Document& document, const Edit& edit) const = 0;
};

using Notations = std::vector<std::shared_ptr<const Notation>>;

} // namespace weir::model
