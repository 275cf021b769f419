#include "core/notation/modelica/modelica_notation.h"

#include "core/notation/modelica/editor.h"
#include "core/notation/modelica/lexer.h"
#include "core/notation/modelica/parser.h"

namespace weir::notation::modelica {

bool ModelicaNotation::recognises(std::string_view text) const {
    return Lexer(text).nextSignificant().kind == TokenKind::Keyword;
}

model::Document ModelicaNotation::read(std::shared_ptr<const SourceFile> source) const {
    return readDocument(std::move(source));
}

bool ModelicaNotation::takesTogether(const model::Edit& edit) const {
    return std::holds_alternative<model::edit::AddComponent>(edit);
}

TextChanges ModelicaNotation::changesFor(const model::Document& document, std::span<const model::Edit> edits) const {
    return modelica::changesFor(document, edits);
}

TextChanges ModelicaNotation::respell(const model::Document& document, std::span<const model::Respelling> names) const {
    return modelica::respell(document, names);
}

} // namespace weir::notation::modelica
