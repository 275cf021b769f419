// Modelica's `.mo` files, for the store.
#pragma once

#include "core/model/notation.h"

namespace weir::notation::modelica {

class ModelicaNotation final : public model::Notation {
public:
    std::string_view suffix() const override { return ".mo"; }
    bool recognises(std::string_view text) const override;
    bool statesPackage() const override { return true; }
    model::Document read(std::shared_ptr<const SourceFile> source) const override;
    bool takesTogether(const model::Edit& edit) const override;
    TextChanges changesFor(const model::Document& document, std::span<const model::Edit> edits) const override;
    TextChanges respell(const model::Document& document, std::span<const model::Respelling> names) const override;
};

} // namespace weir::notation::modelica
