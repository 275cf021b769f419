// ProMoT's `.mdl` files, for the store.
#pragma once

#include "core/model/notation.h"

namespace weir::notation::mdl {

class MdlNotation final : public model::Notation {
public:
    std::string_view suffix() const override { return ".mdl"; }
    bool recognises(std::string_view text) const override;
    /// A wrong definition gives only a warning here, and an error where it is used.
    model::Document read(std::shared_ptr<const SourceFile> source) const override;
    TextChanges changesFor(const model::Document& document, std::span<const model::Edit> edits) const override;
    TextChanges respell(const model::Document& document, std::span<const model::Respelling> names) const override;
};

} // namespace weir::notation::mdl
