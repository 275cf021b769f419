// Weir's own format, for the store. docs/weir-format.md describes it.
#pragma once

#include "core/model/notation.h"

namespace weir::notation::weir_format {

class WeirNotation final : public model::Notation {
public:
    std::string_view suffix() const override { return ".weir"; }
    bool recognises(std::string_view text) const override;
    std::string emptyText() const override;
    model::Document read(std::shared_ptr<const SourceFile> source) const override;
    bool takesTogether(const model::Edit& edit) const override;
    TextChanges changesFor(const model::Document& document, std::span<const model::Edit> edits) const override;
    TextChanges respell(const model::Document& document, std::span<const model::Respelling> names) const override;
};

} // namespace weir::notation::weir_format
