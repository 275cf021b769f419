// The productions of appendix A of the Modelica specification that one part of the parser needs from another.
// Each takes its own tokens from the stream and leaves the rest.
#pragma once

#include "core/model/document.h"
#include "core/notation/modelica/token_stream.h"

namespace weir::notation::modelica::grammar {

model::ExpressionPtr expression(TokenStream& tokens);
/// An expression that does not begin with `if`.
model::ExpressionPtr simpleExpression(TokenStream& tokens);
model::ExpressionPtr componentReference(TokenStream& tokens);
model::ExpressionPtr subscript(TokenStream& tokens);
/// Empty unless a `[` is at hand.
model::Expressions arraySubscripts(TokenStream& tokens);
std::vector<model::Iterator> forIndices(TokenStream& tokens);

model::Equation equation(TokenStream& tokens);
model::Link connectClause(TokenStream& tokens);
model::Statement statement(TokenStream& tokens);
/// Each with its semicolon, up to the word that ends the section.
std::vector<model::Equation> equations(TokenStream& tokens);
std::vector<model::Statement> statements(TokenStream& tokens);

struct Description {
    std::string doc;
    model::Modifier annotation;
};

std::string descriptionString(TokenStream& tokens);
Description description(TokenStream& tokens);
/// Empty unless `annotation` is at hand.
model::Modifier annotationClause(TokenStream& tokens);
/// Empty unless a `(` is at hand. What `break` removes goes to `superclass`, and is an error without one.
model::Modifier classModification(TokenStream& tokens, model::Superclass* superclass = nullptr);
/// What stands within the brackets of a modifier.
model::Modifier argumentList(TokenStream& tokens);
std::optional<model::Constraint> constrainingClause(TokenStream& tokens);
NamePath name(TokenStream& tokens);
model::TypeName typeSpecifier(TokenStream& tokens);
model::Causality causality(TokenStream& tokens);
std::vector<model::Component> componentClause(TokenStream& tokens);

/// Throws an `Error` for a chart.
std::string_view wordsFor(model::ClassKind kind);
bool atClassDefinition(const TokenStream& tokens);
model::Class classDefinition(TokenStream& tokens);
model::ExternalCall externalCall(TokenStream& tokens);
/// What follows the word `import`.
std::vector<model::Import> importClause(TokenStream& tokens);
void storedDefinition(TokenStream& tokens, model::Document& document);

} // namespace weir::notation::modelica::grammar
