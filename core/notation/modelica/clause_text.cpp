#include "core/notation/modelica/clause_text.h"

#include "core/model/expression_text.h"
#include "core/notation/modelica/grammar.h"
#include "core/notation/modelica/parser.h"

#include <algorithm>

namespace weir::notation::modelica {
namespace {

using namespace model;

constexpr std::size_t longLine = 100;

template <typename Items, typename Write>
std::string joined(const Items& items, const Write& write, std::string_view separator = ", ") {
    std::string text;
    for (const auto& item : items) {
        text += &item == std::data(items) ? "" : separator;
        text += write(item);
    }
    return text;
}

std::string expressionText(const ExpressionPtr& expression) {
    return textOf(*expression);
}

std::string singleName(Name name) {
    return nameText({&name, 1});
}

std::string_view causalityWord(Causality causality) {
    return causality == Causality::Input ? "input " : causality == Causality::Output ? "output " : "";
}

std::string clauseText(const Component& component) {
    using enum Variability;
    std::string text = component.coupling == Coupling::Flow     ? "flow "
                       : component.coupling == Coupling::Stream ? "stream "
                                                                : "";
    const Variability variability = component.variability;
    text += variability == Constant    ? "constant "
            : variability == Parameter ? "parameter "
            : variability == Discrete  ? "discrete "
                                       : "";
    text += causalityWord(component.causality);
    return text + typeText(component.type) + ' ' + singleName(component.name) + dimensionsText(component.dimensions) +
           modifierText(component.modifier);
}

/// As `argumentText`, but what would pass the end of the line is parted at its commas.
std::string foldedText(const ElementModifier& element) {
    const std::string whole = argumentText(element);
    const Modifier& modifier = element.modifier;
    if (whole.size() <= longLine || element.component || element.definition || element.isEach || element.isFinal) {
        return whole;
    }
    if (!modifier.value) {
        return nameText(element.path) + "(\n" + indented(joined(modifier.elements, foldedText, ",\n")) + ')';
    }
    const auto* list = modifier.value->as<ArrayConstructor>();
    if (list == nullptr || !modifier.elements.empty() || !list->iterators.empty() || list->elements.empty() ||
        list->elements.front()->as<Call>() == nullptr) {
        return whole;
    }
    return nameText(element.path) + " = {\n" + indented(joined(list->elements, expressionText, ",\n")) + '}';
}

std::string itemText(const Equation& equation) {
    return equationText(equation);
}

std::string itemText(const Statement& statement) {
    return statementText(statement);
}

template <typename Item>
std::string bodyText(const std::vector<Item>& items) {
    return indented(joined(
        items, [](const Item& item) { return itemText(item) + ";\n"; }, ""));
}

template <typename Item>
std::string branchesText(const std::string& word, const std::vector<Branch<Item>>& branches) {
    return joined(
        branches,
        [&](const Branch<Item>& branch) {
            return word + ' ' + textOf(*branch.condition) + " then\n" + bodyText(branch.body);
        },
        "else");
}

template <typename Item>
std::string nodeText(const If<Item>& node) {
    return branchesText("if", node.branches) + (node.otherwise.empty() ? "" : "else\n" + bodyText(node.otherwise)) +
           "end if";
}

template <typename Item>
std::string nodeText(const When<Item>& node) {
    return branchesText("when", node.branches) + "end when";
}

template <typename Item>
std::string nodeText(const For<Item>& node) {
    return "for " + iteratorsText(node.iterators) + " loop\n" + bodyText(node.body) + "end for";
}

std::string nodeText(const While& node) {
    return "while " + textOf(*node.condition) + " loop\n" + bodyText(node.body) + "end while";
}

std::string nodeText(const Equality& node) {
    const std::string left = textOf(*node.left);
    return (node.left->as<Conditional>() != nullptr ? '(' + left + ')' : left) + " = " + textOf(*node.right);
}

std::string nodeText(const Link& node) {
    return joined(
        std::span(node.ends).subspan(1),
        [&](const ExpressionPtr& end) { return "connect(" + textOf(*node.ends.front()) + ", " + textOf(*end) + ')'; },
        ";\n");
}

std::string nodeText(const Assignment& node) {
    return textOf(*node.target) + " := " + textOf(*node.value);
}

std::string nodeText(const Invocation& node) {
    return textOf(*node.call);
}

std::string nodeText(const Break& /*node*/) {
    return "break";
}

std::string nodeText(const Return& /*node*/) {
    return "return";
}

} // namespace

std::string typeText(const TypeName& type) {
    return (type.isGlobal ? "." : "") + nameText(type.path);
}

std::string dimensionsText(const Expressions& dimensions) {
    return dimensions.empty() ? "" : '[' + joined(dimensions, expressionText) + ']';
}

std::string importText(const Import& import) {
    const std::string path = nameText(import.path);
    return import.alias.empty()                 ? path + ".*"
           : import.alias == import.path.back() ? path
                                                : singleName(import.alias) + " = " + path;
}

std::string iteratorsText(std::span<const Iterator> iterators) {
    return joined(iterators, [](const Iterator& each) {
        return singleName(each.name) + (each.values ? " in " + textOf(*each.values) : "");
    });
}

std::string argumentText(const ElementModifier& element) {
    const std::string marks = std::string(element.isEach ? "each " : "") + (element.isFinal ? "final " : "");
    if (!element.component && !element.definition) {
        return marks + nameText(element.path) + modifierText(element.modifier);
    }
    const ElementPrefixes& prefixes = element.component ? element.component->prefixes : element.definition->prefixes;
    return (prefixes.isRedeclaration ? "redeclare " : "") + marks +
           (prefixes.isFinal && !element.isFinal ? "final " : "") + (prefixes.isReplaceable ? "replaceable " : "") +
           (element.component ? clauseText(*element.component) + descriptionText(element.component->doc)
                              : shortClassText(*element.definition) + descriptionText(element.definition->doc)) +
           constraintText(prefixes);
}

std::string modifierText(const Modifier& modifier) {
    return (modifier.elements.empty() ? "" : '(' + joined(modifier.elements, argumentText) + ')') +
           (modifier.removesValue ? " = break"
            : modifier.value      ? " = " + textOf(*modifier.value)
                                  : "");
}

std::string annotationText(const Modifier& annotation) {
    const std::string whole = joined(annotation.elements, argumentText);
    return whole.size() <= longLine ? whole : joined(annotation.elements, foldedText, ",\n");
}

std::string descriptionText(const std::string& doc, const Modifier& annotation) {
    std::string text = doc.empty() ? "" : ' ' + stringText(doc);
    if (!annotation.elements.empty()) {
        const std::string inner = annotationText(annotation);
        text += " annotation(" + (inner.find('\n') == std::string::npos ? inner : '\n' + indented(inner)) + ')';
    }
    return text;
}

std::string declarationText(const Component& component) {
    return prefixText(component.prefixes) + clauseText(component) +
           (component.condition ? " if " + textOf(*component.condition) : "") + constraintText(component.prefixes) +
           descriptionText(component.doc, component.annotation);
}

std::string classPrefixText(const Class& definition) {
    std::string text = definition.isEncapsulated ? "encapsulated " : "";
    text += definition.isPartial ? "partial " : "";
    text += definition.purity == Purity::Pure ? "pure " : definition.purity == Purity::Impure ? "impure " : "";
    text += definition.isOperator ? "operator " : "";
    return text.append(grammar::wordsFor(definition.kind));
}

std::string prefixText(const ElementPrefixes& prefixes) {
    return std::string(prefixes.isRedeclaration ? "redeclare " : "") + (prefixes.isFinal ? "final " : "") +
           (prefixes.isInner ? "inner " : "") + (prefixes.isOuter ? "outer " : "") +
           (prefixes.isReplaceable ? "replaceable " : "");
}

std::string constraintText(const ElementPrefixes& prefixes) {
    return prefixes.constraint
               ? " constrainedby " + typeText(prefixes.constraint->type) + modifierText(prefixes.constraint->modifier)
               : "";
}

std::string shortClassText(const Class& definition) {
    std::string text = classPrefixText(definition) + ' ' + singleName(definition.name) + " = ";
    if (definition.form == ClassForm::Enumeration) {
        const auto literalText = [](const EnumerationLiteral& each) {
            return singleName(each.name) + descriptionText(each.doc);
        };
        return text + "enumeration(" + (definition.hasOpenLiterals ? ":" : joined(definition.literals, literalText)) +
               ')';
    }
    const Superclass& base = definition.superclasses.at(0);
    if (definition.form == ClassForm::Derivative) {
        return text + "der(" + typeText(base.type) + ", " + joined(definition.derivativeInputs, singleName) + ')';
    }
    return text.append(causalityWord(definition.causality)) + typeText(base.type) +
           dimensionsText(definition.dimensions) + modifierText(base.modifier);
}

std::string callText(const ExternalCall& external) {
    return external.name.empty()
               ? ""
               : (external.result ? textOf(*external.result) + " = " : "") + singleName(external.name) + '(' +
                     joined(external.arguments, expressionText) + ')';
}

std::string equationText(const Equation& equation) {
    return std::visit([](const auto& node) { return nodeText(node); }, equation.node) +
           descriptionText(equation.doc, equation.annotation);
}

std::vector<model::Equation> equationsIn(const std::string& text) {
    return parseEquations({text, {nullptr, 0, static_cast<std::uint32_t>(text.size())}});
}

std::string checkedEquation(const std::string& text) {
    const std::vector<model::Equation> equations = equationsIn(text);
    if (equations.size() != 1) {
        throw Error(Place(), "this must be one equation, which may be an 'if', a 'for' or a 'when'");
    }
    const SourceRange range = equations.front().range;
    if (text.find_first_not_of("; \r\n", range.end) != std::string::npos) {
        throw Error(Place(), "a comment or a description after an equation can be written only in the source");
    }
    return text.substr(0, range.end);
}

std::string statementText(const Statement& statement) {
    return std::visit([](const auto& node) { return nodeText(node); }, statement.node);
}

std::string indented(std::string_view lines) {
    std::string text;
    text.reserve(lines.size() + lines.size() / 8);
    for (const char c : lines) {
        text += c != '\n' && (text.empty() || text.back() == '\n') ? "  " : "";
        text += c;
    }
    return text;
}

} // namespace weir::notation::modelica
