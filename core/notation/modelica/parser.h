// Reads Modelica 3.6: whole files, and the pieces that other notations and the command line borrow from it.
#pragma once

#include "core/model/document.h"

namespace weir::notation::modelica {

/// The first fault ends the reading, and is among the document's problems.
model::Document readDocument(std::shared_ptr<const SourceFile> source);

// Each of these takes the whole of its text, and throws an `Error` at the first fault. Text from no file is given as
// `Excerpt{text}`.

model::ExpressionPtr parseExpression(const Excerpt& text);
/// An expression, or `:`.
model::ExpressionPtr parseSubscript(const Excerpt& text);
/// The last semicolon may be left out.
std::vector<model::Equation> parseEquations(const Excerpt& text);
/// The last semicolon may be left out.
std::vector<model::Statement> parseStatements(const Excerpt& text);
/// `i in 1:n, j in 1:m`.
std::vector<model::Iterator> parseIterators(const Excerpt& text);
/// What stands within the brackets of a modifier, as in `final k = 1, each x(start = 0)`.
model::Modifier parseArguments(const Excerpt& text);
/// What stands within the brackets of an annotation.
model::Modifier parseAnnotation(const Excerpt& text);
/// `y = f(x, n)`, or `f(x, n)`.
model::ExternalCall parseExternalCall(const Excerpt& text);
/// What follows the word `import`.
std::vector<model::Import> parseImport(const Excerpt& text);

} // namespace weir::notation::modelica
