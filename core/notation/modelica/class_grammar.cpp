#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/grammar.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace weir::notation::modelica::grammar {
namespace {

using namespace model;

struct KindWord {
    std::string_view word;
    ClassKind kind;
};

constexpr auto kindWords = std::to_array<KindWord>({
    {"model", ClassKind::Module},
    {"package", ClassKind::Package},
    {"function", ClassKind::Function},
    {"block", ClassKind::Block},
    {"type", ClassKind::Type},
    {"record", ClassKind::Record},
    {"connector", ClassKind::Terminal},
    {"class", ClassKind::Class},
});

template <typename Item>
void append(std::vector<Item>& items, std::vector<Item> more) {
    items.insert(items.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

void classPrefixes(TokenStream& tokens, Class& definition) {
    definition.isEncapsulated = tokens.accept("encapsulated");
    definition.isPartial = tokens.accept("partial");
    if (tokens.accept("expandable")) {
        tokens.expect("connector");
        definition.kind = ClassKind::ExpandableTerminal;
        return;
    }
    definition.purity = tokens.accept("pure")     ? Purity::Pure
                        : tokens.accept("impure") ? Purity::Impure
                                                  : Purity::Unstated;
    const bool isOperator = tokens.accept("operator");
    if (definition.purity != Purity::Unstated && !tokens.at("function")) {
        tokens.failExpecting("'function'");
    }
    if (isOperator && !tokens.at("function") && !tokens.at("record")) {
        definition.kind = ClassKind::Operator;
        return;
    }
    definition.isOperator = isOperator;
    for (const auto& [word, kind] : kindWords) {
        if (tokens.accept(word)) {
            definition.kind = kind;
            return;
        }
    }
    tokens.failExpecting("a class, such as a 'model' or a 'package'");
}

void enumerationLiterals(TokenStream& tokens, Class& definition) {
    tokens.expect("(");
    definition.hasOpenLiterals = tokens.accept(":");
    if (!definition.hasOpenLiterals && !tokens.at(")")) {
        do {
            const SourceRange place = tokens.here();
            definition.literals.push_back({tokens.expectName(), description(tokens).doc, place});
        } while (tokens.accept(","));
    }
    tokens.expect(")");
}

void shortSpecifier(TokenStream& tokens, Class& definition) {
    const SourceRange start = tokens.here();
    if (tokens.accept("enumeration")) {
        definition.form = ClassForm::Enumeration;
        enumerationLiterals(tokens, definition);
    } else if (tokens.accept("der")) {
        definition.form = ClassForm::Derivative;
        tokens.expect("(");
        definition.superclasses.push_back({.type = typeSpecifier(tokens), .range = tokens.since(start)});
        tokens.expect(",");
        do {
            definition.derivativeInputs.push_back(tokens.expectName());
        } while (tokens.accept(","));
        tokens.expect(")");
    } else {
        definition.form = ClassForm::Short;
        definition.causality = causality(tokens);
        TypeName base = typeSpecifier(tokens);
        definition.dimensions = arraySubscripts(tokens);
        definition.superclasses.push_back(
            {.type = std::move(base), .modifier = classModification(tokens), .range = tokens.since(start)});
    }
    Description described = description(tokens);
    definition.doc = std::move(described.doc);
    definition.annotation = std::move(described.annotation);
}

Superclass extendsClause(TokenStream& tokens) {
    const SourceRange start = tokens.previous();
    Superclass superclass{typeSpecifier(tokens)};
    superclass.modifier = classModification(tokens, &superclass);
    superclass.annotation = annotationClause(tokens);
    superclass.range = tokens.since(start);
    return superclass;
}

/// The constraining clause of a replaceable element, whose description and annotation then serve the element.
template <typename Element>
void finishElement(TokenStream& tokens, ElementPrefixes prefixes, std::span<Element> elements) {
    if (tokens.at("constrainedby") && !prefixes.isReplaceable) {
        tokens.fail("only a replaceable element can be constrained");
    }
    prefixes.constraint = constrainingClause(tokens);
    const Description described = prefixes.constraint ? description(tokens) : Description();
    for (Element& each : elements) {
        each.prefixes = prefixes;
        if (each.doc.empty()) {
            each.doc = described.doc;
        }
        if (each.annotation.elements.empty() && !described.annotation.elements.empty()) {
            each.annotation = described.annotation;
            if constexpr (std::is_same_v<Element, Component>) {
                each.placement = placementIn(each.annotation);
            }
        }
    }
    elements.back().range.end = tokens.previous().end;
}

void element(TokenStream& tokens, Class& owner, bool isProtected) {
    if (tokens.accept("import")) {
        append(owner.imports, importClause(tokens));
        return;
    }
    if (tokens.accept("extends")) {
        Superclass& superclass = owner.superclasses.emplace_back(extendsClause(tokens));
        superclass.isProtected = isProtected;
        superclass.position = owner.components.size();
        return;
    }
    const SourceRange start = tokens.here();
    ElementPrefixes prefixes{.isProtected = isProtected};
    prefixes.isRedeclaration = tokens.accept("redeclare");
    prefixes.isFinal = tokens.accept("final");
    prefixes.isInner = tokens.accept("inner");
    prefixes.isOuter = tokens.accept("outer");
    prefixes.isReplaceable = tokens.accept("replaceable");
    if (atClassDefinition(tokens)) {
        auto nested = std::make_shared<Class>(classDefinition(tokens));
        nested->range.begin = start.begin;
        finishElement<Class>(tokens, std::move(prefixes), {nested.get(), 1});
        owner.classes.push_back(std::move(nested));
    } else {
        std::vector<Component> components = componentClause(tokens);
        components.front().range.begin = start.begin;
        finishElement<Component>(tokens, std::move(prefixes), components);
        append(owner.components, std::move(components));
    }
}

ExternalCall externalClause(TokenStream& tokens) {
    const SourceRange start = tokens.previous();
    std::string language = tokens.at(TokenKind::String) ? tokens.expectString() : std::string();
    ExternalCall external = tokens.atName() || tokens.at(".") ? externalCall(tokens) : ExternalCall();
    external.language = std::move(language);
    external.annotation = annotationClause(tokens);
    external.range = tokens.since(start);
    tokens.expect(";");
    return external;
}

/// Reads an equation or algorithm section, if one is at hand.
bool section(TokenStream& tokens, Class& definition) {
    const SourceRange start = tokens.here();
    const bool isInitial = tokens.accept("initial");
    if (tokens.accept("equation")) {
        append(isInitial ? definition.initialEquations : definition.equations, equations(tokens));
    } else if (tokens.accept("algorithm")) {
        (isInitial ? definition.initialAlgorithms : definition.algorithms)
            .push_back({statements(tokens), tokens.since(start)});
    } else if (isInitial) {
        tokens.failExpecting("'equation' or 'algorithm'");
    } else {
        return false;
    }
    return true;
}

void composition(TokenStream& tokens, Class& definition) {
    bool isProtected = false;
    while (!tokens.at("end") && !tokens.at("external") && !tokens.at("annotation") && !tokens.at(TokenKind::End)) {
        if (tokens.at("public") || tokens.at("protected")) {
            isProtected = tokens.at("protected");
            tokens.advance();
        } else if (!section(tokens, definition)) {
            element(tokens, definition, isProtected);
            tokens.expect(";");
        }
    }
    if (tokens.accept("external")) {
        definition.external = externalClause(tokens);
    }
    if (tokens.at("annotation")) {
        const SourceRange place = tokens.here();
        definition.annotation = annotationClause(tokens);
        tokens.expect(";");
        if (!tokens.at("end") && !tokens.at(TokenKind::End)) {
            throw Error(place, "the annotation of a class must come last, just before its 'end'");
        }
    }
}

void longSpecifier(TokenStream& tokens, Class& definition) {
    definition.doc = descriptionString(tokens);
    composition(tokens, definition);
    const std::string& name = definition.name.text();
    if (!tokens.accept("end") || !tokens.atName()) {
        tokens.failExpecting(fmt::format("'end {}'", name));
    }
    if (const Name closing = tokens.expectName(); closing != definition.name) {
        throw Error(tokens.previous(), fmt::format("the class {} is closed by 'end {}'", name, closing.text()));
    }
}

} // namespace

std::string_view wordsFor(ClassKind kind) {
    if (kind == ClassKind::Chart) {
        throw Error(Place(), "a Modelica file cannot hold a chart; make it in a .weir file");
    }
    const auto* found = std::ranges::find(kindWords, kind, &KindWord::kind);
    return found != kindWords.end() ? found->word : kind == ClassKind::Operator ? "operator" : "expandable connector";
}

bool atClassDefinition(const TokenStream& tokens) {
    const auto isAtHand = [&](const KindWord& each) { return tokens.at(each.word); };
    return tokens.at(TokenKind::Keyword) &&
           (std::any_of(kindWords.begin(), kindWords.end(), isAtHand) || tokens.at("encapsulated") ||
            tokens.at("partial") || tokens.at("expandable") || tokens.at("operator") || tokens.at("pure") ||
            tokens.at("impure"));
}

Class classDefinition(TokenStream& tokens) {
    const TokenStream::Nesting nesting(tokens);
    const SourceRange start = tokens.here();
    Class definition;
    classPrefixes(tokens, definition);
    const bool isExtension = tokens.accept("extends");
    definition.nameRange = tokens.here();
    definition.name = tokens.expectName();
    if (isExtension) {
        definition.form = ClassForm::Extension;
        // It is read first because GCC 12 destroys a member in nested braces twice if a later initialiser throws.
        Modifier modifier = classModification(tokens);
        definition.superclasses.push_back({.type = {{definition.name}, false, definition.nameRange},
                                           .modifier = std::move(modifier),
                                           .range = tokens.since(definition.nameRange)});
    }
    if (!isExtension && tokens.accept("=")) {
        shortSpecifier(tokens, definition);
    } else {
        longSpecifier(tokens, definition);
    }
    definition.range = tokens.since(start);
    definition.experiment = experimentIn(definition.annotation);
    definition.icon = iconIn(definition.annotation);
    definition.border = borderIn(definition.annotation);
    definition.notes = notesIn(definition.annotation);
    return definition;
}

ExternalCall externalCall(TokenStream& tokens) {
    ExternalCall external;
    if (tokens.peek().text != "(") {
        external.result = componentReference(tokens);
        tokens.expect("=");
    }
    external.name = tokens.expectName();
    tokens.expect("(");
    if (!tokens.at(")")) {
        do {
            external.arguments.push_back(expression(tokens));
        } while (tokens.accept(","));
    }
    tokens.expect(")");
    return external;
}

std::vector<Import> importClause(TokenStream& tokens) {
    const SourceRange start = tokens.here();
    std::vector<Import> imports;
    NamePath path{tokens.expectName()};
    if (tokens.accept("=")) {
        imports.push_back({name(tokens), path.front(), tokens.since(start)});
    }
    while (imports.empty()) {
        const bool hasDot = tokens.accept(".");
        if (tokens.accept(hasDot ? "*" : ".*")) {
            imports.push_back({path, Name(), tokens.since(start)});
        } else if (!hasDot) {
            imports.push_back({path, path.back(), tokens.since(start)});
        } else if (tokens.accept("{")) {
            do {
                imports.push_back({path, tokens.expectName(), tokens.previous()});
                imports.back().path.push_back(imports.back().alias);
            } while (tokens.accept(","));
            tokens.expect("}");
        } else {
            path.push_back(tokens.expectName());
        }
    }
    description(tokens);
    return imports;
}

void storedDefinition(TokenStream& tokens, Document& document) {
    if (tokens.accept("within")) {
        document.within = tokens.at(";") ? NamePath() : name(tokens);
        tokens.expect(";");
    }
    while (!tokens.at(TokenKind::End)) {
        const SourceRange start = tokens.here();
        const bool isFinal = tokens.accept("final");
        auto definition = std::make_shared<Class>(classDefinition(tokens));
        definition->prefixes.isFinal = isFinal;
        definition->range.begin = start.begin;
        document.classes.push_back(std::move(definition));
        tokens.expect(";");
    }
}

} // namespace weir::notation::modelica::grammar
