#include "core/model/expression_text.h"
#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/clause_text.h"
#include "core/notation/weir/diagram_keys.h"
#include "core/notation/weir/entity_keys.h"
#include "core/notation/weir/writing.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::weir_format {
namespace {

using namespace model;
using yaml::Patch;

template <typename Items, typename Write>
std::vector<std::string> textsOf(const Items& items, const Write& write) {
    std::vector<std::string> texts;
    std::ranges::transform(items, std::back_inserter(texts), write);
    return texts;
}

Patch endsPatch(const Link& link) {
    return Patch::list(textsOf(link.ends, [](const ExpressionPtr& end) { return textOf(*end); }));
}

/// The one equation within a `for`, or within an `if` with one branch.
const Equation* enclosedBy(const Equation& equation, Keys& keys, bool takesLoop) {
    const auto* loop = std::get_if<For<Equation>>(&equation.node);
    if (takesLoop && loop != nullptr && loop->body.size() == 1) {
        keys.text("for", modelica::iteratorsText(loop->iterators));
        return &loop->body.front();
    }
    const auto* choice = std::get_if<If<Equation>>(&equation.node);
    if (!takesLoop && choice != nullptr && choice->branches.size() == 1 && choice->otherwise.empty() &&
        choice->branches.front().body.size() == 1) {
        keys.value("condition", choice->branches.front().condition);
        return &choice->branches.front().body.front();
    }
    return &equation;
}

/// Nothing unless it can be an item of `links`.
std::optional<Patch> linkPatch(const Equation& equation) {
    Keys keys;
    const Equation& inner = *enclosedBy(*enclosedBy(equation, keys, true), keys, false);
    const auto* link = std::get_if<Link>(&inner.node);
    if (link == nullptr) {
        return std::nullopt;
    }
    keys.add("join", endsPatch(*link));
    if (link->route != modelica::routeIn(inner.annotation)) {
        Patch route = Patch::collection(yaml::Kind::Sequence);
        for (const Point corner : link->route) {
            route.append(pointPatch(corner));
        }
        keys.add("route", std::move(route));
    }
    keys.text("name", equation.name.text());
    keys.text("doc", equation.doc.empty() ? inner.doc : equation.doc);
    keys.text("annotation", modelica::annotationText(inner.annotation));
    Patch map = keys.flow();
    return map.children().size() == 1 ? endsPatch(*link) : std::move(map);
}

Patch equationsPatch(std::span<const Equation* const> equations) {
    const bool areAllNamed = std::ranges::none_of(equations, [](const Equation* each) { return each->name.empty(); });
    Keys named;
    Patch list = blockList();
    for (const Equation* equation : equations) {
        Patch text = Patch::scalar(modelica::equationText(*equation));
        if (equation->name.empty()) {
            list.append(std::move(text));
            continue;
        }
        Keys alone;
        (areAllNamed ? named : alone).add(equation->name.text(), std::move(text));
        list.append(alone.fitted());
    }
    return areAllNamed ? named.block() : std::move(list);
}

Patch algorithmPatch(const Algorithm& algorithm) {
    std::string text;
    for (const Statement& statement : algorithm.statements) {
        text += (text.empty() ? "" : "\n") + modelica::statementText(statement) + ';';
    }
    return Patch::scalar(std::move(text));
}

void writeAlgorithms(Keys& keys, const std::string& key, std::span<const Algorithm> algorithms) {
    if (algorithms.size() == 1) {
        keys.add(key, algorithmPatch(algorithms.front()));
        return;
    }
    Patch list = blockList();
    for (const Algorithm& algorithm : algorithms) {
        list.append(algorithmPatch(algorithm));
    }
    keys.collection(key + 's', std::move(list));
}

void writeBehaviour(Keys& keys, const Class& definition) {
    Patch links = blockList();
    std::vector<const Equation*> equations;
    for (const Equation& equation : definition.equations) {
        if (std::optional<Patch> link = linkPatch(equation)) {
            links.append(std::move(*link));
        } else {
            equations.push_back(&equation);
        }
    }
    keys.collection("links", std::move(links));
    keys.collection("equations", equationsPatch(equations));
    equations.clear();
    for (const Equation& equation : definition.initialEquations) {
        equations.push_back(&equation);
    }
    keys.collection("initial", equationsPatch(equations));
    writeAlgorithms(keys, "algorithm", definition.algorithms);
    writeAlgorithms(keys, "initialAlgorithm", definition.initialAlgorithms);
    if (const std::optional<ExternalCall>& external = definition.external) {
        Keys own;
        own.text("language", external->language);
        own.text("call", modelica::callText(*external));
        own.text("annotation", modelica::annotationText(external->annotation));
        keys.add("external", own.fitted());
    }
}

Patch superclassPatch(const Superclass& superclass, const Class& definition, const Writing& writing) {
    Keys keys;
    keys.text("class", modelica::typeText(superclass.type));
    writeModifier(keys, superclass.modifier.elements, writing);
    Patch removed = Patch::list(textsOf(superclass.removedComponents, &Name::text));
    for (const Link& link : superclass.removedLinks) {
        removed.append(endsPatch(link));
    }
    keys.collection("without", std::move(removed));
    keys.flag("protected", superclass.isProtected);
    if (const std::size_t position = std::min(superclass.position, definition.components.size()); position > 0) {
        keys.text("after", definition.components[position - 1].name.text());
    }
    keys.text("annotation", modelica::annotationText(superclass.annotation));
    Patch map = keys.flow();
    return map.children().size() == 1 ? Patch::scalar(modelica::typeText(superclass.type)) : std::move(map);
}

void writeInheritance(Keys& keys, const Class& definition, const Writing& writing) {
    const std::vector<Superclass>& superclasses = definition.superclasses;
    if (definition.form == ClassForm::Short || definition.form == ClassForm::Derivative) {
        const bool isDerivative = definition.form == ClassForm::Derivative;
        keys.text(isDerivative                         ? "derivativeOf"
                  : definition.kind == ClassKind::Type ? "extends"
                                                       : "is",
                  modelica::typeText(superclasses.front().type));
        keys.collection("by", Patch::list(textsOf(definition.derivativeInputs, &Name::text)));
        writeModifier(keys, superclasses.front().modifier.elements, writing);
        writeDimensions(keys, definition.dimensions);
        keys.text("causality",
                  definition.causality != Causality::None ? wordFor(definition.causality, causalities) : "");
        return;
    }
    const bool isShort =
        std::ranges::all_of(superclasses, [](const Superclass& each) { return each.modifier.elements.empty(); });
    Patch list = isShort ? Patch::collection(yaml::Kind::Sequence) : blockList();
    for (const Superclass& superclass : superclasses) {
        list.append(superclassPatch(superclass, definition, writing));
    }
    keys.collection("extends", std::move(list));
    keys.flag("extension", definition.form == ClassForm::Extension && !definition.prefixes.isRedeclaration);
}

Patch literalsPatch(const Class& definition) {
    if (definition.hasOpenLiterals) {
        return Patch::scalar(":");
    }
    if (std::ranges::all_of(definition.literals, &std::string::empty, &EnumerationLiteral::doc)) {
        return Patch::list(
            textsOf(definition.literals, [](const EnumerationLiteral& each) { return each.name.text(); }));
    }
    Keys literals;
    for (const EnumerationLiteral& literal : definition.literals) {
        literals.add(literal.name.text(), Patch::scalar(literal.doc));
    }
    return literals.fitted();
}

Patch experimentPatch(const Experiment& experiment) {
    Keys keys;
    keys.number("start", experiment.start);
    keys.number("stop", experiment.stop);
    keys.number("interval", experiment.interval);
    keys.number("tolerance", experiment.tolerance);
    keys.number("speed", experiment.speed);
    keys.collection("plot", Patch::list(experiment.plot));
    return keys.fitted();
}

void writeHead(Keys& keys, const Class& definition, const Writing& around) {
    const bool isStrict = definition.nameClash == NameClash::MustAgree && !definition.chart;
    keys.text("kind", definition.kind != ClassKind::Module ? wordFor(definition.kind, classKinds) : "");
    keys.text("strict", isStrict == around.isStrict ? "" : isStrict ? "true" : "false");
    keys.flag("partial", definition.isPartial);
    keys.flag("encapsulated", definition.isEncapsulated);
    keys.flag("operator", definition.isOperator);
    keys.text("pure", definition.purity == Purity::Unstated ? ""
                      : definition.purity == Purity::Pure   ? "true"
                                                            : "false");
    writePrefixes(keys, definition.prefixes, around);
    keys.text("doc", definition.doc);
    keys.text("icon", definition.icon);
    if (definition.chart) {
        writeChartHead(keys, *definition.chart);
    }
    keys.collection("imports", Patch::list(textsOf(definition.imports, modelica::importText)));
    Keys properties;
    for (const Property& property : definition.properties) {
        properties.add(property.name.text(), Patch::scalar(property.value));
    }
    keys.collection("properties", properties.fitted());
}

Patch classesPatch(std::span<const ClassPtr> classes, const Writing& writing) {
    Keys keys;
    for (const ClassPtr& definition : classes) {
        Patch patch = classPatch(*definition, writing);
        if (patch.style() == yaml::Style::Block) {
            patch.setApart();
        }
        keys.add(definition->name.text(), std::move(patch));
    }
    return keys.block();
}

} // namespace

Patch classPatch(const Class& definition, const Writing& writing) {
    if (definition.entity) {
        return entityPatch(definition);
    }
    const Writing within{writing.roles, definition.nameClash == NameClash::MustAgree && !definition.chart};
    Keys keys;
    writeHead(keys, definition, writing);
    writeInheritance(keys, definition, within);
    if (definition.form == ClassForm::Enumeration) {
        keys.add("literals", literalsPatch(definition));
    }
    writeComponents(keys, definition.components, definition.kind, within);
    const bool isLong = definition.form == ClassForm::Long || definition.form == ClassForm::Extension;
    // That it has this key is what tells a long type from a short one.
    if (!definition.classes.empty() || (definition.kind == ClassKind::Type && isLong)) {
        keys.add("classes", classesPatch(definition.classes, within));
    }
    writeBehaviour(keys, definition);
    if (definition.chart) {
        writeContents(keys, definition.chart->contents);
    }
    writeDiagram(keys, definition);
    if (definition.experiment) {
        keys.add("experiment", experimentPatch(*definition.experiment));
    }
    Modifier annotation = definition.annotation;
    std::erase_if(annotation.elements, [](const ElementModifier& each) {
        return each.path.front() == "experiment" || each.path.front() == modelica::iconKey;
    });
    keys.text("annotation", modelica::annotationText(annotation));
    return isLong ? keys.block() : keys.fitted();
}

Patch patchOf(const Class& definition, const Roles& roles) {
    return classPatch(definition, {roles});
}

std::string fileText(std::span<const ClassPtr> classes, std::span<const std::string> uses, const Roles& roles) {
    const SourceFile head({}, fmt::format("weir: {}\n", formatVersion));
    Diagnostics none;
    const yaml::Node tree = yaml::parse(head, none);
    Patch root(tree);
    if (!uses.empty()) {
        root.put("uses", Patch::list(uses));
    }
    root.put("classes", classesPatch(classes, {roles}));
    std::string text = head.text();
    applyChanges(inSequence(yaml::changesOf(root), text), text);
    return text;
}

} // namespace weir::notation::weir_format
