#include "core/notation/modelica/modelica_notation.h"

#include "core/notation/modelica/lexer.h"
#include "core/notation/modelica/parser.h"

namespace weir::notation::modelica {

bool ModelicaNotation::recognises(std::string_view text) const {
    return Lexer(text).nextSignificant().kind == TokenKind::Keyword;
}

model::Document ModelicaNotation::read(std::shared_ptr<const SourceFile> source) const {
    return readDocument(std::move(source));
}

} // namespace weir::notation::modelica
