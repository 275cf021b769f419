#include "core/notation/modelica/annotation_settings.h"
#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/parser.h"
#include "core/notation/weir/diagram_keys.h"
#include "core/notation/weir/entity_keys.h"
#include "core/notation/weir/reading.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::weir_format {
namespace {

using namespace model;

template <typename Item>
void append(std::vector<Item>& items, std::vector<Item> more) {
    std::ranges::move(more, std::back_inserter(items));
}

Expressions endsIn(const yaml::Node& node) {
    if (node.items.size() < 2) {
        throw Error(node.range, "a link is a list of two or more terminals, as in [tank.outlet, valve.inlet]");
    }
    Expressions ends;
    for (const yaml::Node& item : node.items) {
        ends.push_back(modelica::parseExpression(excerptIn(item, "a terminal")));
        if (ends.back()->as<Reference>() == nullptr) {
            throw Error(item.range, "the end of a link must name a terminal, an input or an output");
        }
    }
    return ends;
}

Superclass superclassIn(const yaml::Node& node, const Class& definition, Reading& reading) {
    Superclass superclass{.range = node.range};
    if (node.isScalar()) {
        superclass.type = typeNameIn(node);
        return superclass;
    }
    Fields fields(node, "a superclass", reading.problems);
    fields.require("class", [&](const yaml::Node& type) { superclass.type = typeNameIn(type); });
    readModifier(fields, superclass.modifier, reading);
    fields.eachItem("without", [&](const yaml::Node& item) {
        if (item.isSequence()) {
            superclass.removedLinks.push_back({endsIn(item)});
        } else {
            superclass.removedComponents.push_back(nameIn(item));
        }
    });
    fields.read("protected", superclass.isProtected, flagIn);
    fields.with("after", [&](const yaml::Node& name) {
        const std::vector<Component>& own = definition.components;
        const auto found = std::ranges::find(own, nameIn(name), &Component::name);
        superclass.position = std::min<std::size_t>(found - own.begin() + 1, own.size());
    });
    fields.read("annotation", superclass.annotation, annotationIn);
    fields.finish();
    return superclass;
}

/// The keys that make it a short class or the derivative of a function. Either has its base for its one superclass.
void readShortForm(Fields& fields, Class& definition) {
    const auto readBase = [&](std::string_view key, ClassForm form) {
        fields.with(key, [&](const yaml::Node& base) {
            if (!definition.superclasses.empty()) {
                throw Error(base.range, "a class has only one of 'extends', 'is' and 'derivativeOf'");
            }
            definition.superclasses.push_back({.type = typeNameIn(base), .range = base.range});
            definition.form = form;
        });
    };
    readBase("is", ClassForm::Short);
    if (definition.kind == ClassKind::Function) {
        readBase("derivativeOf", ClassForm::Derivative);
    }
    if (definition.form == ClassForm::Derivative) {
        fields.eachItem("by", [&](const yaml::Node& input) { definition.derivativeInputs.push_back(nameIn(input)); });
        if (definition.derivativeInputs.empty()) {
            fields.problems().error(definition.nameRange, "a derivative needs 'by': the inputs by which it is taken");
        }
    }
}

void readInheritance(Fields& fields, Class& definition, Reading& reading) {
    std::vector<Superclass>& superclasses = definition.superclasses;
    fields.eachItem("extends",
                    [&](const yaml::Node& node) { superclasses.push_back(superclassIn(node, definition, reading)); });
    std::erase_if(superclasses, [](const Superclass& each) { return each.type.path.empty(); });
    const bool extendsItsNamesake =
        !superclasses.empty() && superclasses.front().type.path == NamePath{definition.name};
    if (extendsItsNamesake) {
        bool isExtension = definition.prefixes.isRedeclaration;
        fields.read("extension", isExtension, flagIn);
        definition.form = isExtension ? ClassForm::Extension : ClassForm::Long;
    }
    readShortForm(fields, definition);
    Modifier orphan;
    readModifier(fields, superclasses.empty() ? orphan : superclasses.front().modifier, reading);
    if (!orphan.elements.empty()) {
        reading.problems.error(orphan.elements.front().range, "only a class that extends another can set or replace");
    }
}

void readLiterals(const yaml::Node& literals, Fields& fields, Class& definition) {
    definition.form = ClassForm::Enumeration;
    definition.hasOpenLiterals = literals.text == ":";
    fields.each(std::span(literals.entries), [&](const yaml::Entry& entry) {
        definition.literals.push_back({nameIn(entry.key), textIn(entry.value), entry.key.inner()});
    });
    if (!literals.isMapping() && !definition.hasOpenLiterals) {
        fields.each(itemsIn(literals), [&](const yaml::Node& name) {
            definition.literals.push_back({nameIn(name), {}, name.inner()});
        });
    }
}

void readType(Fields& fields, Class& definition) {
    fields.with("literals", [&](const yaml::Node& literals) { readLiterals(literals, fields, definition); });
    if (definition.form != ClassForm::Enumeration && definition.superclasses.size() == 1) {
        definition.form = ClassForm::Short;
    } else if (definition.form != ClassForm::Enumeration || !definition.superclasses.empty()) {
        fields.problems().error(definition.nameRange, "a type either extends one other type, or has 'literals'");
    }
}

/// A text, a list of them, or a map from names to them.
void readEquations(const yaml::Node& node, std::vector<Equation>& equations, Fields& fields) {
    if (node.isSequence()) {
        fields.each(itemsIn(node), [&](const yaml::Node& item) { readEquations(item, equations, fields); });
    } else if (node.isScalar() && !node.isNull()) {
        append(equations, modelica::parseEquations(excerptIn(node, "an equation")));
    }
    fields.each(std::span(node.entries), [&](const yaml::Entry& entry) {
        if (entry.key.text.find_first_of("=([") != std::string::npos && entry.key.style == yaml::Style::Plain) {
            throw Error(entry.key.range, "YAML takes all before ': ' for a name; put the equation in quotes");
        }
        std::vector<Equation> named = modelica::parseEquations(excerptIn(entry.value, "an equation"));
        if (named.size() != 1) {
            throw Error(entry.value.range, "a name is for one equation, which may be an 'if', a 'for' or a 'when'");
        }
        named.front().name = nameIn(entry.key);
        if (node.entries.size() == 1 && std::ranges::count(equations, named.front().name, &Equation::name) > 0) {
            throw Error(entry.key.inner(), fmt::format("two equations are named '{}'", entry.key.text));
        }
        append(equations, std::move(named));
    });
}

Equation linkIn(const yaml::Node& node, Diagnostics& problems) {
    if (!node.isMapping()) {
        return {Link{endsIn(node)}, node.range};
    }
    Fields fields(node, "a link", problems);
    Link link;
    fields.require("join", [&](const yaml::Node& ends) { link.ends = endsIn(ends); });
    fields.eachItem("route", [&](const yaml::Node& corner) { link.route.push_back(pointIn(corner)); });
    Modifier annotation;
    fields.read("annotation", annotation, annotationIn);
    if (link.route.empty()) {
        link.route = modelica::routeIn(annotation);
    } else {
        modelica::applySettings({{{Name("Line"), Name("points")}, std::nullopt}}, annotation);
    }
    Equation equation{.node = std::move(link), .range = node.range, .annotation = std::move(annotation)};
    fields.with("condition", [&](const yaml::Node& condition) {
        equation = {If<Equation>{{{valueIn(condition), {equation}}}}, node.range};
    });
    fields.with("for", [&](const yaml::Node& loop) {
        equation = {For<Equation>{modelica::parseIterators(excerptIn(loop, "a loop, as in 'k in 1:N'")), {equation}},
                    node.range};
    });
    fields.read("name", equation.name, nameIn);
    fields.read("doc", equation.doc, textIn);
    fields.finish();
    return equation;
}

/// `key` holds one algorithm, and `keyOfSeveral` a list of them.
void readAlgorithms(Fields& fields, std::string_view key, std::string_view keyOfSeveral,
                    std::vector<Algorithm>& algorithms) {
    const auto read = [&](const yaml::Node& node) {
        Algorithm& algorithm = algorithms.emplace_back(Algorithm{.range = node.range});
        fields.each(itemsIn(node), [&](const yaml::Node& item) {
            append(algorithm.statements, modelica::parseStatements(excerptIn(item, "a statement")));
        });
    };
    fields.with(key, read);
    fields.eachItem(keyOfSeveral, read);
}

ExternalCall externalIn(const yaml::Node& node, Diagnostics& problems) {
    Fields fields(node, "an external call", problems);
    ExternalCall external;
    fields.with("call",
                [&](const yaml::Node& call) { external = modelica::parseExternalCall(excerptIn(call, "a call")); });
    fields.read("language", external.language, textIn);
    fields.read("annotation", external.annotation, annotationIn);
    fields.finish();
    external.range = node.range;
    return external;
}

void readBehaviour(Fields& fields, Class& definition) {
    fields.with("equations", [&](const yaml::Node& node) { readEquations(node, definition.equations, fields); });
    fields.with("initial", [&](const yaml::Node& node) { readEquations(node, definition.initialEquations, fields); });
    fields.eachItem("links",
                    [&](const yaml::Node& node) { definition.equations.push_back(linkIn(node, fields.problems())); });
    readAlgorithms(fields, "algorithm", "algorithms", definition.algorithms);
    readAlgorithms(fields, "initialAlgorithm", "initialAlgorithms", definition.initialAlgorithms);
    if (definition.kind == ClassKind::Function) {
        fields.with("external",
                    [&](const yaml::Node& node) { definition.external = externalIn(node, fields.problems()); });
    }
}

Experiment experimentIn(const yaml::Node& node, Diagnostics& problems) {
    Fields fields(node, "an experiment", problems);
    Experiment experiment;
    fields.read("start", experiment.start, numberIn);
    fields.read("stop", experiment.stop, numberIn);
    fields.read("interval", experiment.interval, positiveNumberIn);
    fields.read("tolerance", experiment.tolerance, positiveNumberIn);
    fields.read("speed", experiment.speed, positiveNumberIn);
    fields.eachItem("plot", [&](const yaml::Node& variable) { experiment.plot.push_back(textIn(variable)); });
    fields.finish();
    return experiment;
}

void readHead(Fields& fields, Class& definition, Reading& reading) {
    fields.with("kind", [&](const yaml::Node& kind) { definition.kind = meaningIn(kind, classKinds); });
    fields.read("strict", reading.isStrict, flagIn);
    definition.nameClash = reading.isStrict ? NameClash::MustAgree : NameClash::FirstWins;
    fields.read("doc", definition.doc, textIn);
    fields.read("annotation", definition.annotation, annotationIn);
    definition.experiment = modelica::experimentIn(definition.annotation);
    definition.icon = modelica::iconIn(definition.annotation);
    fields.read("icon", definition.icon, textIn);
    readDiagram(fields, definition);
    fields.read("partial", definition.isPartial, flagIn);
    fields.read("encapsulated", definition.isEncapsulated, flagIn);
    readPrefixes(fields, definition.prefixes, reading);
    if (definition.kind == ClassKind::Function || definition.kind == ClassKind::Record) {
        fields.read("operator", definition.isOperator, flagIn);
    }
    if (definition.kind == ClassKind::Function) {
        fields.with("pure",
                    [&](const yaml::Node& flag) { definition.purity = flagIn(flag) ? Purity::Pure : Purity::Impure; });
    }
    fields.eachItem("imports", [&](const yaml::Node& import) {
        append(definition.imports, modelica::parseImport(excerptIn(import, "an import")));
    });
    fields.eachEntry("properties", [&](const yaml::Entry& entry) {
        definition.properties.push_back({nameIn(entry.key), textIn(entry.value), entry.key.inner()});
    });
}

} // namespace

ClassPtr readClass(const yaml::Entry& entry, Reading& reading) {
    if (entry.value.find("rules") != nullptr) {
        const auto isDefined = [&](const std::string& name) { return reading.classNames.contains(name); };
        return readEntityClass(entry, isDefined, reading.problems);
    }
    auto definition = std::make_shared<Class>(Class{.name = nameIn(entry.key),
                                                    .range = entry.key.extent.through(entry.value.extent),
                                                    .nameRange = entry.key.inner()});
    const std::string what = fmt::format("the class '{}'", entry.key.text);
    Fields fields(entry.value, what, reading.problems);
    const bool isWithinStrict = reading.isStrict;
    readHead(fields, *definition, reading);
    if (const yaml::Entry* steps = entry.value.entry("steps");
        steps != nullptr && definition->kind != ClassKind::Chart) {
        reading.problems.error(steps->key.inner(), "only a chart has steps; give the class 'kind: chart'");
        definition->kind = ClassKind::Chart;
    }
    const auto has = [&](std::string_view key) { return entry.value.find(key) != nullptr; };
    const bool isType = (definition->kind == ClassKind::Type && !has("classes")) || has("literals");
    const bool isLong = !isType && !has("is") && !has("derivativeOf");
    if (isLong) {
        definition->components = readComponents(fields, definition->kind, reading);
    }
    readInheritance(fields, *definition, reading);
    if (isType) {
        readType(fields, *definition);
    }
    if (isLong) {
        fields.eachEntry("classes",
                         [&](const yaml::Entry& nested) { definition->classes.push_back(readClass(nested, reading)); });
        readBehaviour(fields, *definition);
    } else {
        fields.read("size", definition->dimensions, dimensionsIn);
        fields.with("causality", [&](const yaml::Node& word) { definition->causality = meaningIn(word, causalities); });
    }
    if (!isType) {
        fields.with("experiment",
                    [&](const yaml::Node& node) { definition->experiment = experimentIn(node, reading.problems); });
    }
    if (definition->kind == ClassKind::Chart && isLong) {
        definition->chart = readChart(fields, reading);
    }
    fields.finish();
    reading.isStrict = isWithinStrict;
    return definition;
}

} // namespace weir::notation::weir_format
