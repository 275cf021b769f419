#include "core/model/notation.h"

#include <fmt/core.h>

namespace weir::model {
namespace {

Error textOnly(const Notation& notation, const Document& document) {
    return {Place(document.source->path()), fmt::format("a {} file can be changed only as text", notation.suffix()),
            Severity::Unsupported};
}

} // namespace

TextChanges Notation::changesFor(const Document& document, std::span<const Edit> /*edits*/) const {
    throw textOnly(*this, document);
}

TextChanges Notation::respell(const Document& document, std::span<const Respelling> /*names*/) const {
    throw textOnly(*this, document);
}

} // namespace weir::model
