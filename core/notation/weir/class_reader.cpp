#include "core/notation/modelica/parser.h"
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

Superclass superclassIn(const yaml::Node& node, Reading& reading) {
    Superclass superclass{.range = node.range};
    if (node.isScalar()) {
        superclass.type = typeNameIn(node);
        return superclass;
    }
    Fields fields(node, "a superclass", reading.problems);
    fields.require("class", [&](const yaml::Node& type) { superclass.type = typeNameIn(type); });
    readModifier(fields, superclass.modifier, reading);
    fields.eachItem("without", [&](const yaml::Node& name) { superclass.removedComponents.push_back(nameIn(name)); });
    fields.read("protected", superclass.isProtected, flagIn);
    fields.finish();
    return superclass;
}

void readInheritance(Fields& fields, Class& definition, Reading& reading) {
    std::vector<Superclass>& superclasses = definition.superclasses;
    fields.eachItem("extends", [&](const yaml::Node& node) { superclasses.push_back(superclassIn(node, reading)); });
    std::erase_if(superclasses, [](const Superclass& each) { return each.type.path.empty(); });
    Modifier orphan;
    readModifier(fields, superclasses.empty() ? orphan : superclasses.front().modifier, reading);
    if (!orphan.elements.empty()) {
        reading.problems.error(orphan.elements.front().range, "only a class that extends another can set or replace");
    }
    const bool extendsItsNamesake =
        !superclasses.empty() && superclasses.front().type.path == NamePath{definition.name};
    if (definition.prefixes.isRedeclaration && extendsItsNamesake) {
        definition.form = ClassForm::Extension;
    }
}

void readType(Fields& fields, Class& definition) {
    fields.read("size", definition.dimensions, dimensionsIn);
    fields.with("literals", [&](const yaml::Node& literals) {
        definition.form = ClassForm::Enumeration;
        fields.each(std::span(literals.entries), [&](const yaml::Entry& entry) {
            definition.literals.push_back({nameIn(entry.key), textIn(entry.value), entry.key.inner()});
        });
        fields.each(literals.isMapping() ? std::span<const yaml::Node>() : itemsIn(literals),
                    [&](const yaml::Node& name) {
                        definition.literals.push_back({nameIn(name), {}, name.inner()});
                    });
    });
    if (definition.form == ClassForm::Long && definition.superclasses.size() == 1) {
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

Equation linkIn(const yaml::Node& node, Diagnostics& problems) {
    if (!node.isMapping()) {
        return {Link{endsIn(node)}, node.range};
    }
    Fields fields(node, "a link", problems);
    Link link;
    fields.require("join", [&](const yaml::Node& ends) { link.ends = endsIn(ends); });
    fields.eachItem("route", [&](const yaml::Node& corner) { link.route.push_back(pointIn(corner)); });
    Equation equation{std::move(link), node.range};
    fields.with("condition", [&](const yaml::Node& condition) {
        equation = {If<Equation>{{{valueIn(condition), {equation}}}}, node.range};
    });
    fields.with("for", [&](const yaml::Node& loop) {
        equation = {For<Equation>{modelica::parseIterators(excerptIn(loop, "a loop, as in 'k in 1:N'")), {equation}},
                    node.range};
    });
    fields.read("doc", equation.doc, textIn);
    fields.finish();
    return equation;
}

void readAlgorithm(Fields& fields, std::string_view key, std::vector<Algorithm>& algorithms) {
    fields.with(key, [&](const yaml::Node& node) {
        Algorithm& algorithm = algorithms.emplace_back(Algorithm{.range = node.range});
        fields.each(itemsIn(node), [&](const yaml::Node& item) {
            append(algorithm.statements, modelica::parseStatements(excerptIn(item, "a statement")));
        });
    });
}

void readBehaviour(Fields& fields, Class& definition) {
    fields.with("equations", [&](const yaml::Node& node) { readEquations(node, definition.equations, fields); });
    fields.with("initial", [&](const yaml::Node& node) { readEquations(node, definition.initialEquations, fields); });
    fields.eachItem("links",
                    [&](const yaml::Node& node) { definition.equations.push_back(linkIn(node, fields.problems())); });
    readAlgorithm(fields, "algorithm", definition.algorithms);
    readAlgorithm(fields, "initialAlgorithm", definition.initialAlgorithms);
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

void readHead(Fields& fields, Class& definition) {
    fields.with("kind", [&](const yaml::Node& kind) { definition.kind = meaningIn(kind, classKinds); });
    fields.read("doc", definition.doc, textIn);
    fields.read("icon", definition.icon, textIn);
    fields.read("partial", definition.isPartial, flagIn);
    fields.read("encapsulated", definition.isEncapsulated, flagIn);
    readPrefixes(fields, definition.prefixes);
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
    auto definition = std::make_shared<Class>(Class{.name = nameIn(entry.key),
                                                    .nameClash = NameClash::FirstWins,
                                                    .range = entry.key.extent.through(entry.value.extent),
                                                    .nameRange = entry.key.inner()});
    const std::string what = fmt::format("the class '{}'", entry.key.text);
    Fields fields(entry.value, what, reading.problems);
    readHead(fields, *definition);
    readInheritance(fields, *definition, reading);
    if (const yaml::Entry* steps = entry.value.entry("steps");
        steps != nullptr && definition->kind != ClassKind::Chart) {
        reading.problems.error(steps->key.inner(), "only a chart has steps; give the class 'kind: chart'");
        definition->kind = ClassKind::Chart;
    }
    if (definition->kind == ClassKind::Type) {
        readType(fields, *definition);
    } else {
        definition->components = readComponents(fields, definition->kind, reading);
        fields.eachEntry("classes",
                         [&](const yaml::Entry& nested) { definition->classes.push_back(readClass(nested, reading)); });
        readBehaviour(fields, *definition);
        fields.with("experiment",
                    [&](const yaml::Node& node) { definition->experiment = experimentIn(node, reading.problems); });
    }
    if (definition->kind == ClassKind::Chart) {
        definition->chart = readChart(fields, reading);
    }
    fields.finish();
    return definition;
}

} // namespace weir::notation::weir_format
