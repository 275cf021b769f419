#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/grammar.h"

namespace weir::notation::modelica::grammar {
namespace {

using namespace model;

bool atEndOfList(const TokenStream& tokens) {
    if (!tokens.at(TokenKind::Keyword)) {
        return tokens.at(TokenKind::End);
    }
    for (const std::string_view word : {"end", "else", "elseif", "elsewhen", "equation", "algorithm", "public",
                                        "protected", "external", "annotation"}) {
        if (tokens.at(word)) {
            return true;
        }
    }
    return tokens.at("initial") && tokens.peek().text != "(";
}

template <typename Item>
std::vector<Item> body(TokenStream& tokens) {
    const TokenStream::Nesting nesting(tokens);
    std::vector<Item> items;
    while (!atEndOfList(tokens)) {
        if constexpr (std::is_same_v<Item, Equation>) {
            items.push_back(equation(tokens));
        } else {
            items.push_back(statement(tokens));
        }
        tokens.expect(";");
    }
    return items;
}

void expectEnd(TokenStream& tokens, const std::string& keyword) {
    if (!tokens.accept("end") || !tokens.accept(keyword)) {
        tokens.failExpecting("'end " + keyword + "'");
    }
}

template <typename Item>
std::vector<Branch<Item>> branches(TokenStream& tokens, std::string_view continuation) {
    std::vector<Branch<Item>> list;
    do {
        ExpressionPtr condition = expression(tokens);
        tokens.expect("then");
        list.push_back({std::move(condition), body<Item>(tokens)});
    } while (tokens.accept(continuation));
    return list;
}

/// Reads an `if`, a `for` or a `when`, if one is at hand.
template <typename Item>
bool controlStructure(TokenStream& tokens, Item& item) {
    if (tokens.accept("if")) {
        item.node = If<Item>{branches<Item>(tokens, "elseif"),
                             tokens.accept("else") ? body<Item>(tokens) : std::vector<Item>()};
        expectEnd(tokens, "if");
    } else if (tokens.accept("for")) {
        std::vector<Iterator> iterators = forIndices(tokens);
        tokens.expect("loop");
        item.node = For<Item>{std::move(iterators), body<Item>(tokens)};
        expectEnd(tokens, "for");
    } else if (tokens.accept("when")) {
        item.node = When<Item>{branches<Item>(tokens, "elsewhen")};
        expectEnd(tokens, "when");
    } else {
        return false;
    }
    return true;
}

void equalityOrCall(TokenStream& tokens, Equation& result) {
    const bool beginsWithName = tokens.atName() || tokens.at(".");
    ExpressionPtr left = simpleExpression(tokens);
    if (tokens.at(":=") || tokens.at("==")) {
        tokens.fail(tokens.at("==") ? "an equation is written with '='; '==' compares"
                                    : "an equation is written with '='; ':=' belongs in an algorithm");
    }
    if (!tokens.at("=") && beginsWithName && left->as<Call>() != nullptr) {
        result.node = Invocation{std::move(left)};
        return;
    }
    tokens.expect("=");
    result.node = Equality{std::move(left), expression(tokens)};
}

void assignmentOrCall(TokenStream& tokens, Statement& result) {
    const bool isBracketed = tokens.at("(");
    if (!isBracketed && !tokens.atName() && !tokens.at(".")) {
        tokens.failExpecting("a statement");
    }
    ExpressionPtr target = simpleExpression(tokens);
    if (tokens.at("=")) {
        tokens.fail("an algorithm assigns with ':='; '=' belongs in an equation");
    }
    if (!isBracketed && !tokens.at(":=") && target->as<Call>() != nullptr) {
        result.node = Invocation{std::move(target)};
        return;
    }
    if (target->as<Reference>() == nullptr && target->as<Tuple>() == nullptr) {
        throw Error(target->range, "only a variable can be assigned to");
    }
    tokens.expect(":=");
    ExpressionPtr value = expression(tokens);
    if (isBracketed && value->as<Call>() == nullptr) {
        throw Error(value->range, "a list of variables in brackets can only take the results of a function call");
    }
    result.node = Assignment{std::move(target), std::move(value)};
}

} // namespace

Link connectClause(TokenStream& tokens) {
    Link link;
    tokens.expect("connect");
    tokens.expect("(");
    link.ends.push_back(componentReference(tokens));
    tokens.expect(",");
    link.ends.push_back(componentReference(tokens));
    tokens.expect(")");
    return link;
}

Equation equation(TokenStream& tokens) {
    Equation result;
    const SourceRange start = tokens.here();
    if (tokens.at("connect") && tokens.at(TokenKind::Keyword)) {
        result.node = connectClause(tokens);
    } else if (!controlStructure(tokens, result)) {
        equalityOrCall(tokens, result);
    }
    result.range = tokens.since(start);
    Description described = description(tokens);
    result.doc = std::move(described.doc);
    result.annotation = std::move(described.annotation);
    if (auto* link = std::get_if<Link>(&result.node)) {
        link->route = routeIn(result.annotation);
    }
    return result;
}

Statement statement(TokenStream& tokens) {
    Statement result;
    const SourceRange start = tokens.here();
    if (tokens.accept("break")) {
        result.node = Break{};
    } else if (tokens.accept("return")) {
        result.node = Return{};
    } else if (tokens.accept("while")) {
        ExpressionPtr condition = expression(tokens);
        tokens.expect("loop");
        result.node = While{std::move(condition), statements(tokens)};
        expectEnd(tokens, "while");
    } else if (!controlStructure(tokens, result)) {
        assignmentOrCall(tokens, result);
    }
    result.range = tokens.since(start);
    description(tokens);
    return result;
}

std::vector<Equation> equations(TokenStream& tokens) {
    return body<Equation>(tokens);
}

std::vector<Statement> statements(TokenStream& tokens) {
    return body<Statement>(tokens);
}

} // namespace weir::notation::modelica::grammar
