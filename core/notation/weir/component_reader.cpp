#include "core/model/lookup.h"
#include "core/notation/modelica/annotation_settings.h"
#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/lexer.h"
#include "core/notation/modelica/parser.h"
#include "core/notation/weir/reading.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace weir::notation::weir_format {
namespace {

using namespace model;

Modifier valueModifier(ExpressionPtr value) {
    const SourceRange range = value->range;
    return {.value = std::move(value), .broadcasts = true, .range = range};
}

ExpressionPtr attributeIn(const yaml::Node& node, std::string_view name) {
    const bool isBare = isTextAttribute(name) && node.isScalar() && !node.text.starts_with('"');
    return isBare ? makeExpression(StringLiteral{textIn(node)}, node.inner()) : valueIn(node);
}

ElementModifier settingIn(const yaml::Entry& entry, Diagnostics& problems) {
    ElementModifier element{.path = pathIn(entry.key), .range = entry.key.inner()};
    if (entry.key.text.ends_with(']') || entry.key.text.find("].") != std::string::npos) {
        throw Error(element.range, "one element of an array cannot be set; give a list to the whole array");
    }
    if (!entry.value.isMapping() || isBracedArray(entry.value)) {
        element.modifier = valueModifier(attributeIn(entry.value, element.path.back().text()));
        return element;
    }
    for (const yaml::Entry& inner : entry.value.entries) {
        attempt(problems, [&] { element.modifier.elements.push_back(settingIn(inner, problems)); });
    }
    return element;
}

/// Whether the scalar in `name: scalar` is a type rather than a value.
bool namesType(const yaml::Node& node, const Reading& reading) {
    const NamePath path = splitDotted(node.text);
    const std::string& last = path.back().text();
    if (reading.classNames.contains(last) || isPredefined({path})) {
        return true;
    }
    if (reading.componentNames.contains(path.front().text())) {
        return false;
    }
    modelica::Lexer lexer(node.text, modelica::Dialect::Borrowed);
    for (modelica::Token token = lexer.next(); token.kind != modelica::TokenKind::End; token = lexer.next()) {
        if (token.kind != modelica::TokenKind::Identifier && token.text != ".") {
            return false;
        }
    }
    return !last.empty() && last.front() >= 'A' && last.front() <= 'Z' && valueIn(node)->as<Reference>() != nullptr;
}

/// Gives a variable the type and the size that it was not given, from its value.
void inferFromValue(Component& component, bool hasSize) {
    const Modifier* start = component.modifier.find("start");
    ExpressionPtr sample = component.modifier.value || start == nullptr ? component.modifier.value : start->value;
    while (sample && sample->as<ArrayConstructor>() != nullptr) {
        if (!hasSize && component.modifier.value) {
            component.dimensions.push_back(makeExpression(Colon{}, sample->range));
        }
        sample = sample->as<ArrayConstructor>()->elements.front();
    }
    if (component.type.path.empty()) {
        const SourceRange name = component.nameRange;
        const bool isBoolean = sample && sample->as<BooleanLiteral>() != nullptr;
        const bool isString = sample && sample->as<StringLiteral>() != nullptr;
        component.type = {{Name(isBoolean  ? "Boolean"
                                : isString ? "String"
                                           : "Real")},
                          false,
                          {name.file, name.begin, name.begin}};
    }
}

void readVariableKeys(Fields& fields, const yaml::Node& node, Component& component) {
    fields.read("type", component.type, typeNameIn);
    fields.with("value", [&](const yaml::Node& value) { component.modifier = valueModifier(valueIn(value)); });
    for (const std::string_view attribute : attributes) {
        fields.with(attribute, [&](const yaml::Node& value) {
            component.modifier.elements.push_back({.path = {Name(attribute)},
                                                   .modifier = valueModifier(attributeIn(value, attribute)),
                                                   .range = node.entry(attribute)->key.inner()});
        });
    }
    for (const Word<Coupling>& word :
         {Word<Coupling>{"flow", Coupling::Flow}, Word<Coupling>{"stream", Coupling::Stream}}) {
        fields.with(word.text, [&](const yaml::Node& flag) {
            if (flagIn(flag) && std::exchange(component.coupling, word.meaning) != Coupling::Potential) {
                throw Error(flag.range, "a variable cannot be both a flow and a stream");
            }
        });
    }
    const auto readVariability = [&](std::string_view key, Variability variability) {
        fields.with(key, [&](const yaml::Node& flag) {
            component.variability = flagIn(flag) ? std::min(variability, component.variability) : component.variability;
        });
    };
    if (component.variability == Variability::Continuous) {
        readVariability("discrete", Variability::Discrete);
    }
    if (component.causality != Causality::None) {
        readVariability("parameter", Variability::Parameter);
        readVariability("constant", Variability::Constant);
        fields.read("signal", component.isSignal, flagIn);
    }
}

/// The keys of a place hold over a `Placement` in the annotation, which is brought into line with them.
void readLooks(Fields& fields, Component& component) {
    fields.read("annotation", component.annotation, annotationIn);
    component.placement = modelica::placementIn(component.annotation);
    readPlacement(fields, component.placement);
    if (component.annotation.find("Placement") != nullptr) {
        modelica::applySettings(modelica::settingsFor(component.placement, component.annotation), component.annotation);
    }
}

void readKeys(const yaml::Node& node, Role role, Component& component, Reading& reading) {
    const std::string_view section = wordFor(role, sections);
    const std::string what = fmt::format("the {} '{}'", section.substr(0, section.size() - 1), component.name.text());
    Fields fields(node, what, reading.problems);
    if (isPart(role)) {
        fields.require("class", [&](const yaml::Node& type) { component.type = typeNameIn(type); });
    } else {
        readVariableKeys(fields, node, component);
        readSignalKeys(fields, component);
    }
    fields.with("refers", [&](const yaml::Node& part) {
        component.referent = modelica::parseExpression(excerptIn(part, "the name of a part"));
    });
    readModifier(fields, component.modifier, reading);
    fields.read("size", component.dimensions, dimensionsIn);
    fields.read("condition", component.condition, valueIn);
    fields.read("doc", component.doc, textIn);
    fields.read("internal", component.isInternal, flagIn);
    readLooks(fields, component);
    readPrefixes(fields, component.prefixes, reading);
    fields.finish();
}

Component componentIn(const yaml::Entry& entry, Role role, bool isSignal, Reading& reading) {
    const yaml::Node& node = entry.value;
    Component component{.name = nameIn(entry.key),
                        .variability = role == Role::Constant    ? Variability::Constant
                                       : role == Role::Parameter ? Variability::Parameter
                                                                 : Variability::Continuous,
                        .causality = role == Role::Input    ? Causality::Input
                                     : role == Role::Output ? Causality::Output
                                                            : Causality::None,
                        .isSignal = isSignal,
                        .range = entry.key.extent.through(node.extent),
                        .nameRange = entry.key.inner()};
    if (node.isNull() || (node.isMapping() && !isBracedArray(node))) {
        readKeys(node, role, component, reading);
    } else if (isPart(role) || namesType(node, reading)) {
        component.type = typeNameIn(node);
    } else {
        component.modifier = valueModifier(valueIn(node));
    }
    inferFromValue(component,
                   node.find("size") != nullptr || (node.find("type") != nullptr && !isPredefined(component.type)));
    return component;
}

ElementModifier replacementIn(const yaml::Entry& entry, Reading& reading) {
    ElementModifier element{.path = {nameIn(entry.key)}, .range = entry.key.inner()};
    if (entry.value.find("extends") != nullptr || entry.value.find("is") != nullptr) {
        Class definition = *readClass(entry, reading);
        definition.prefixes.isRedeclaration = true;
        element.definition = std::make_shared<const Class>(std::move(definition));
    } else {
        Component component = componentIn(entry, Role::Module, false, reading);
        component.prefixes.isRedeclaration = true;
        element.component = std::make_shared<const Component>(std::move(component));
    }
    return element;
}

/// Those that it names come first.
void reorder(std::vector<Component>& components, const yaml::Node& order) {
    std::unordered_map<Name, std::size_t> ranks;
    for (const Component& component : components) {
        ranks[component.name] = SIZE_MAX;
    }
    for (const yaml::Node& name : itemsIn(order)) {
        // A name may be that of a component which has since been deleted or renamed on the canvas.
        ranks[nameIn(name)] = &name - itemsIn(order).data();
    }
    std::ranges::stable_sort(components, {}, [&](const Component& each) { return ranks[each.name]; });
}

} // namespace

bool isBracedArray(const yaml::Node& node) {
    return !node.entries.empty() && std::ranges::all_of(node.entries, [](const yaml::Entry& entry) {
        return entry.value.extent.end == entry.key.extent.end && entry.key.text.find(':') == std::string::npos;
    });
}

ExpressionPtr valueIn(const yaml::Node& node) {
    if (isBracedArray(node)) {
        return modelica::parseExpression({std::string(node.range.text()), node.range});
    }
    if (node.isSequence()) {
        if (node.items.empty()) {
            throw Error(node.range, "a list needs at least one value; an empty array is written 'fill(0, 0)'");
        }
        ArrayConstructor array;
        std::ranges::transform(node.items, std::back_inserter(array.elements), valueIn);
        return makeExpression(std::move(array), node.range);
    }
    if (node.text == "True" || node.text == "TRUE" || node.text == "False" || node.text == "FALSE") {
        return makeExpression(BooleanLiteral{flagIn(node)}, node.inner());
    }
    return modelica::parseExpression(excerptIn(node, "a value"));
}

Expressions dimensionsIn(const yaml::Node& node) {
    Expressions dimensions;
    for (const yaml::Node& item : itemsIn(node)) {
        dimensions.push_back(modelica::parseSubscript(excerptIn(item, "a size")));
    }
    return dimensions;
}

Modifier annotationIn(const yaml::Node& node) {
    return modelica::parseAnnotation(excerptIn(node, "an annotation"));
}

void readPrefixes(Fields& fields, ElementPrefixes& prefixes, Reading& reading) {
    fields.read("protected", prefixes.isProtected, flagIn);
    fields.read("final", prefixes.isFinal, flagIn);
    fields.read("inner", prefixes.isInner, flagIn);
    fields.read("outer", prefixes.isOuter, flagIn);
    fields.read("replaceable", prefixes.isReplaceable, flagIn);
    fields.read("redeclare", prefixes.isRedeclaration, flagIn);
    fields.with("constrainedby", [&](const yaml::Node& type) {
        if (!prefixes.isReplaceable) {
            throw Error(type.range, "only what is replaceable can be constrained");
        }
        if (!type.isMapping()) {
            prefixes.constraint = Constraint{typeNameIn(type)};
            return;
        }
        Fields own(type, "a constraint", reading.problems);
        own.require("class", [&](const yaml::Node& name) { prefixes.constraint = Constraint{typeNameIn(name)}; });
        Modifier unused;
        readModifier(own, prefixes.constraint ? prefixes.constraint->modifier : unused, reading);
        own.finish();
    });
}

void readModifier(Fields& fields, Modifier& modifier, Reading& reading) {
    fields.eachEntry(
        "set", [&](const yaml::Entry& entry) { modifier.elements.push_back(settingIn(entry, reading.problems)); });
    fields.eachEntry("replace",
                     [&](const yaml::Entry& entry) { modifier.elements.push_back(replacementIn(entry, reading)); });
    fields.with("modify", [&](const yaml::Node& text) {
        std::ranges::move(modelica::parseArguments(excerptIn(text, "a modifier")).elements,
                          std::back_inserter(modifier.elements));
    });
}

std::vector<Component> readComponents(Fields& fields, ClassKind holder, Reading& reading) {
    std::vector<std::pair<const yaml::Node*, Role>> written;
    for (const Word<Role>& section : sections) {
        if (const yaml::Node* node = fields.find(section.text)) {
            written.emplace_back(node, section.meaning);
        }
    }
    std::ranges::sort(written, {}, [](const auto& each) { return each.first->extent.begin; });
    std::vector<Component> components;
    std::unordered_map<Name, SourceRange> declared;
    const auto add = [&](const yaml::Entry& entry, Role role) {
        const bool isCausal = role == Role::Input || role == Role::Output;
        Component component = componentIn(entry, role, isCausal && hasSignals(holder) && !reading.isStrict, reading);
        if (const auto [first, isNew] = declared.try_emplace(component.name, component.nameRange); !isNew) {
            throw Error({Severity::Invalid,
                         fmt::format("'{}' is declared twice", component.name.text()),
                         component.nameRange,
                         {{"it is first declared here", first->second}}});
        }
        component.prefixes.isProtected |= !isCausal && holder == ClassKind::Function;
        components.push_back(std::move(component));
    };
    for (const auto& section : written) {
        attempt(reading.problems, [&] {
            fields.each(entriesIn(*section.first), [&](const yaml::Entry& entry) { add(entry, section.second); });
        });
    }
    fields.with("order", [&](const yaml::Node& order) { reorder(components, order); });
    return components;
}

} // namespace weir::notation::weir_format
