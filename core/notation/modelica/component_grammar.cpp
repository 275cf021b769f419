#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/grammar.h"

#include <utility>

namespace weir::notation::modelica::grammar {
namespace {

using namespace model;

Modifier modification(TokenStream& tokens) {
    const SourceRange start = tokens.here();
    const bool hasArguments = tokens.at("(");
    Modifier modifier = classModification(tokens);
    if (tokens.accept("=") || (!hasArguments && tokens.accept(":="))) {
        modifier.removesValue = tokens.accept("break");
        modifier.value = modifier.removesValue ? nullptr : expression(tokens);
        modifier.range = tokens.since(start);
    }
    return modifier;
}

/// The prefixes and the type, which all the declarations of one clause share.
Component clauseHead(TokenStream& tokens) {
    Component head;
    head.range = tokens.here();
    head.coupling = tokens.accept("flow")     ? Coupling::Flow
                    : tokens.accept("stream") ? Coupling::Stream
                                              : Coupling::Potential;
    head.variability = tokens.accept("parameter")  ? Variability::Parameter
                       : tokens.accept("constant") ? Variability::Constant
                       : tokens.accept("discrete") ? Variability::Discrete
                                                   : Variability::Continuous;
    head.causality = causality(tokens);
    head.type = typeSpecifier(tokens);
    return head;
}

enum class Condition { Allowed, Forbidden };

void declaration(TokenStream& tokens, Component& component, Condition condition) {
    component.nameRange = tokens.here();
    component.name = tokens.expectName();
    const Expressions own = arraySubscripts(tokens);
    component.dimensions.insert(component.dimensions.begin(), own.begin(), own.end());
    component.modifier = modification(tokens);
    if (condition == Condition::Allowed && tokens.accept("if")) {
        component.condition = expression(tokens);
    }
    Description described = description(tokens);
    component.doc = std::move(described.doc);
    component.annotation = std::move(described.annotation);
    component.placement = placementIn(component.annotation);
    component.isInternal = component.annotation.find(internalKey) != nullptr;
    component.range = tokens.since(component.range);
}

void redeclaration(TokenStream& tokens, ElementPrefixes prefixes, ElementModifier& element) {
    const auto finish = [&](auto& declared, SourceRange nameRange) {
        prefixes.constraint = prefixes.isReplaceable ? constrainingClause(tokens) : std::nullopt;
        declared.prefixes = std::move(prefixes);
        element.path = {declared.name};
        element.range = nameRange;
    };
    if (atClassDefinition(tokens)) {
        Class definition = classDefinition(tokens);
        if (definition.form != ClassForm::Short && definition.form != ClassForm::Enumeration) {
            throw Error(definition.nameRange, "a class in a modifier must have the short form, as in 'model A = B'");
        }
        finish(definition, definition.nameRange);
        element.definition = std::make_shared<const Class>(std::move(definition));
        return;
    }
    Component component = clauseHead(tokens);
    // The grammar has no place for dimensions here, but libraries write them and every tool reads them.
    component.dimensions = arraySubscripts(tokens);
    declaration(tokens, component, Condition::Forbidden);
    finish(component, component.nameRange);
    element.component = std::make_shared<const Component>(std::move(component));
}

ElementModifier argument(TokenStream& tokens) {
    ElementModifier element;
    const bool isRedeclaration = tokens.accept("redeclare");
    element.isEach = tokens.accept("each");
    element.isFinal = tokens.accept("final");
    const bool isReplaceable = tokens.accept("replaceable");
    if (isRedeclaration || isReplaceable) {
        redeclaration(tokens,
                      {.isFinal = element.isFinal, .isReplaceable = isReplaceable, .isRedeclaration = isRedeclaration},
                      element);
        return element;
    }
    const SourceRange start = tokens.here();
    element.path = name(tokens);
    element.range = tokens.since(start);
    if (tokens.at("[")) {
        tokens.fail("one element of an array cannot be modified; give a value to the whole array");
    }
    element.modifier = modification(tokens);
    descriptionString(tokens);
    return element;
}

} // namespace

std::string descriptionString(TokenStream& tokens) {
    std::string doc;
    if (tokens.at(TokenKind::String)) {
        do {
            doc += tokens.expectString();
        } while (tokens.accept("+"));
    }
    return doc;
}

Description description(TokenStream& tokens) {
    return {descriptionString(tokens), annotationClause(tokens)};
}

Modifier annotationClause(TokenStream& tokens) {
    if (!tokens.accept("annotation")) {
        return {};
    }
    if (!tokens.at("(")) {
        tokens.failExpecting("'('");
    }
    const bool allowedBefore = std::exchange(tokens.allowsEmptyArrays, true);
    Modifier annotation = classModification(tokens);
    tokens.allowsEmptyArrays = allowedBefore;
    return annotation;
}

Modifier classModification(TokenStream& tokens, Superclass* superclass) {
    Modifier modifier;
    if (!tokens.accept("(")) {
        return modifier;
    }
    const TokenStream::Nesting nesting(tokens);
    const SourceRange start = tokens.previous();
    if (!tokens.at(")")) {
        do {
            if (superclass == nullptr || !tokens.accept("break")) {
                modifier.elements.push_back(argument(tokens));
            } else if (tokens.at("connect")) {
                superclass->removedLinks.push_back(connectClause(tokens));
            } else {
                superclass->removedComponents.push_back(tokens.expectName());
            }
        } while (tokens.accept(","));
    }
    tokens.expect(")");
    modifier.range = tokens.since(start);
    return modifier;
}

Modifier argumentList(TokenStream& tokens) {
    const SourceRange start = tokens.here();
    Modifier modifier;
    do {
        modifier.elements.push_back(argument(tokens));
    } while (tokens.accept(","));
    modifier.range = tokens.since(start);
    return modifier;
}

std::optional<Constraint> constrainingClause(TokenStream& tokens) {
    if (!tokens.accept("constrainedby")) {
        return std::nullopt;
    }
    return Constraint{typeSpecifier(tokens), classModification(tokens)};
}

NamePath name(TokenStream& tokens) {
    NamePath path;
    do {
        path.push_back(tokens.expectName());
    } while (tokens.accept("."));
    return path;
}

TypeName typeSpecifier(TokenStream& tokens) {
    const SourceRange start = tokens.here();
    const bool isGlobal = tokens.accept(".");
    return {name(tokens), isGlobal, tokens.since(start)};
}

Causality causality(TokenStream& tokens) {
    return tokens.accept("input") ? Causality::Input : tokens.accept("output") ? Causality::Output : Causality::None;
}

std::vector<Component> componentClause(TokenStream& tokens) {
    Component head = clauseHead(tokens);
    head.dimensions = arraySubscripts(tokens);
    std::vector<Component> components;
    while (true) {
        declaration(tokens, components.emplace_back(head), Condition::Allowed);
        if (!tokens.accept(",")) {
            return components;
        }
        head.range = tokens.here();
    }
}

} // namespace weir::notation::modelica::grammar
