#include "core/notation/modelica/parser.h"

#include "core/notation/modelica/grammar.h"

namespace weir::notation::modelica {
namespace {

template <typename Production>
auto parseWhole(const Excerpt& text, Production production, Dialect dialect = Dialect::Borrowed) {
    TokenStream tokens(text, dialect);
    auto result = production(tokens);
    if (!tokens.at(TokenKind::End)) {
        tokens.failExpecting("nothing more");
    }
    return result;
}

template <typename Item>
std::vector<Item> parseList(const Excerpt& text, Item (*production)(TokenStream&)) {
    return parseWhole(text, [&](TokenStream& tokens) {
        std::vector<Item> items;
        while (!tokens.at(TokenKind::End)) {
            items.push_back(production(tokens));
            if (!tokens.at(TokenKind::End)) {
                tokens.expect(";");
            }
        }
        return items;
    });
}

} // namespace

model::Document readDocument(std::shared_ptr<const SourceFile> source) {
    model::Document document{std::move(source)};
    try {
        TokenStream tokens(*document.source);
        grammar::storedDefinition(tokens, document);
    } catch (const Error& error) {
        document.problems.push_back(error.diagnostic());
    }
    return document;
}

model::ExpressionPtr parseExpression(const Excerpt& text) {
    return parseWhole(text, grammar::expression);
}

model::ExpressionPtr parseSubscript(const Excerpt& text) {
    return parseWhole(text, grammar::subscript);
}

std::vector<model::Equation> parseEquations(const Excerpt& text) {
    return parseList(text, grammar::equation);
}

std::vector<model::Statement> parseStatements(const Excerpt& text) {
    return parseList(text, grammar::statement);
}

std::vector<model::Iterator> parseIterators(const Excerpt& text) {
    return parseWhole(text, grammar::forIndices);
}

model::Modifier parseArguments(const Excerpt& text) {
    return parseWhole(text, grammar::argumentList, Dialect::Strict);
}

model::Modifier parseAnnotation(const Excerpt& text) {
    const auto annotation = [](TokenStream& tokens) {
        tokens.allowsEmptyArrays = true;
        return grammar::argumentList(tokens);
    };
    return parseWhole(text, annotation, Dialect::Strict);
}

model::ExternalCall parseExternalCall(const Excerpt& text) {
    return parseWhole(text, grammar::externalCall);
}

std::vector<model::Import> parseImport(const Excerpt& text) {
    return parseWhole(text, grammar::importClause);
}

} // namespace weir::notation::modelica
