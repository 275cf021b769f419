#include "core/model/expression_text.h"
#include "core/model/lookup.h"
#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/clause_text.h"
#include "core/notation/weir/writing.h"

#include <algorithm>

namespace weir::notation::weir_format {
namespace {

using namespace model;
using yaml::Patch;

/// A unit or the like, if it can be written without quotes of its own.
const StringLiteral* bareText(const Expression& value) {
    const auto* literal = value.as<StringLiteral>();
    const bool isBare = literal != nullptr && !literal->value.empty() && !literal->value.starts_with('"') &&
                        !literal->value.ends_with('\n');
    return isBare ? literal : nullptr;
}

Patch attributePatch(Name name, const Expression& value) {
    const StringLiteral* text = isTextAttribute(name.text()) ? bareText(value) : nullptr;
    return text != nullptr ? Patch::scalar(text->value) : valuePatch(value);
}

/// Whether it only gives values, which `set` can do.
bool isSetting(const ElementModifier& element) {
    const Modifier& modifier = element.modifier;
    const bool isMistakenForText = modifier.value && isTextAttribute(element.path.back().text()) &&
                                   modifier.value->as<StringLiteral>() == nullptr &&
                                   modifier.value->as<ArrayConstructor>() == nullptr;
    return !element.component && !element.definition && !element.isEach && !element.isFinal && !modifier.removesValue &&
           !isMistakenForText && std::ranges::all_of(modifier.elements, isSetting);
}

void addSettings(Keys& settings, const std::string& prefix, const ElementModifier& element) {
    const std::string path = prefix + nameText(element.path);
    if (element.modifier.value) {
        settings.add(path, attributePatch(element.path.back(), *element.modifier.value));
    }
    for (const ElementModifier& inner : element.modifier.elements) {
        addSettings(settings, path + '.', inner);
    }
}

/// Whether it is a redeclaration that `replace` can make.
bool isReplacement(const ElementModifier& element) {
    if (element.isEach || element.isFinal) {
        return false;
    }
    if (const auto& definition = element.definition) {
        return definition->prefixes.isRedeclaration && !definition->superclasses.empty();
    }
    const Component* part = element.component.get();
    return part != nullptr && part->prefixes.isRedeclaration && part->variability == Variability::Continuous &&
           part->causality == Causality::None && part->coupling == Coupling::Potential && !part->modifier.value &&
           !part->modifier.removesValue;
}

bool isAttribute(const ElementModifier& element) {
    return element.path.size() == 1 && std::ranges::count(attributes, element.path.front().text()) > 0 &&
           element.modifier.value && element.modifier.elements.empty() && isSetting(element);
}

Role roleOf(const Component& component, const Roles& roles) {
    if (component.causality != Causality::None) {
        return component.causality == Causality::Input ? Role::Input : Role::Output;
    }
    if (component.variability <= Variability::Parameter) {
        return component.variability == Variability::Constant ? Role::Constant : Role::Parameter;
    }
    if (component.modifier.value || component.modifier.removesValue || component.coupling != Coupling::Potential ||
        component.variability == Variability::Discrete || isPredefined(component.type)) {
        return Role::Variable;
    }
    if (const auto known = roles.find(&component); known != roles.end()) {
        return known->second == Role::Input || known->second == Role::Output ? Role::Terminal : known->second;
    }
    return std::ranges::any_of(component.modifier.elements, isAttribute) ? Role::Variable
           : component.placement.side && !component.placement.at         ? Role::Terminal
                                                                         : Role::Module;
}

/// Returns the elements of the modifier that are no attributes.
std::vector<ElementModifier> writeVariableKeys(Keys& keys, const Component& component) {
    const std::string type = modelica::typeText(component.type);
    keys.text("type", type == "Real" ? "" : type);
    keys.value("value", component.modifier.value);
    std::vector<ElementModifier> others;
    for (const ElementModifier& element : component.modifier.elements) {
        if (isAttribute(element)) {
            keys.add(element.path.front().text(), attributePatch(element.path.front(), *element.modifier.value));
        } else {
            others.push_back(element);
        }
    }
    keys.flag("flow", component.coupling == Coupling::Flow);
    keys.flag("stream", component.coupling == Coupling::Stream);
    keys.flag("discrete", component.variability == Variability::Discrete);
    if (component.causality != Causality::None) {
        keys.flag("parameter", component.variability == Variability::Parameter);
        keys.flag("constant", component.variability == Variability::Constant);
    }
    keys.text("control", component.control != Control::None ? wordFor(component.control, controls) : "");
    keys.text("socket", !component.socket ? "" : component.socket->empty() ? "true" : *component.socket);
    return others;
}

/// A type or a number alone needs no map.
Patch shortened(Patch map, const Component& component, Role role) {
    const std::vector<Patch*> keys = map.children();
    if (keys.empty()) {
        return Patch::scalar("Real");
    }
    const std::string& key = keys.front()->key();
    const bool isClear = (isPart(role) && key == "class") || (key == "type" && isPredefined(component.type)) ||
                         (key == "value" && literalNumber(*component.modifier.value));
    return keys.size() == 1 && isClear ? Patch::scalar(keys.front()->text()) : std::move(map);
}

/// `implied` has the prefixes, and is a signal or not, as the reader takes for granted.
Patch componentPatch(const Component& component, Role role, const Component& implied, const Writing& writing) {
    Keys keys;
    if (isPart(role)) {
        keys.text("class", modelica::typeText(component.type));
    }
    writeModifier(keys, isPart(role) ? component.modifier.elements : writeVariableKeys(keys, component), writing);
    keys.value("refers", component.referent);
    writeDimensions(keys, component.dimensions);
    keys.value("condition", component.condition);
    keys.text("signal", component.isSignal == implied.isSignal ? "" : component.isSignal ? "true" : "false");
    keys.flag("internal", component.isInternal);
    ElementPrefixes prefixes = component.prefixes;
    prefixes.isProtected &= !implied.prefixes.isProtected;
    prefixes.isRedeclaration &= !implied.prefixes.isRedeclaration;
    writePrefixes(keys, prefixes, writing);
    writePlacement(keys, component.placement, modelica::placementIn(component.annotation));
    keys.text("doc", component.doc);
    keys.text("annotation", modelica::annotationText(component.annotation));
    return shortened(keys.fitted(), component, role);
}

} // namespace

void writePrefixes(Keys& keys, const ElementPrefixes& prefixes, const Writing& writing) {
    keys.flag("protected", prefixes.isProtected);
    keys.flag("final", prefixes.isFinal);
    keys.flag("inner", prefixes.isInner);
    keys.flag("outer", prefixes.isOuter);
    keys.flag("replaceable", prefixes.isReplaceable);
    keys.flag("redeclare", prefixes.isRedeclaration);
    if (const std::optional<Constraint>& constraint = prefixes.constraint;
        constraint && constraint->modifier.elements.empty()) {
        keys.text("constrainedby", modelica::typeText(constraint->type));
    } else if (constraint) {
        Keys own;
        own.text("class", modelica::typeText(constraint->type));
        writeModifier(own, constraint->modifier.elements, writing);
        keys.add("constrainedby", own.fitted());
    }
}

void writeModifier(Keys& keys, std::span<const ElementModifier> elements, const Writing& writing) {
    Keys settings;
    Keys replacements;
    std::string rest;
    for (const ElementModifier& element : elements) {
        if (isSetting(element)) {
            addSettings(settings, {}, element);
        } else if (isReplacement(element)) {
            replacements.add(element.path.front().text(),
                             element.definition ? classPatch(*element.definition, writing)
                                                : componentPatch(*element.component, Role::Module,
                                                                 {.prefixes = {.isRedeclaration = true}}, writing));
        } else {
            rest += (rest.empty() ? "" : ", ") + modelica::argumentText(element);
        }
    }
    keys.collection("set", settings.fitted());
    keys.collection("replace", replacements.fitted());
    keys.text("modify", rest);
}

void writeComponents(Keys& keys, std::span<const Component> components, ClassKind holder, const Writing& writing) {
    std::vector<std::pair<Role, Keys>> written;
    std::vector<std::string> order;
    bool isOrderKept = true;
    for (const Component& component : components) {
        const Role role = roleOf(component, writing.roles);
        auto section = std::ranges::find(written, role, &std::pair<Role, Keys>::first);
        section = section != written.end() ? section : written.emplace(section, role, Keys());
        isOrderKept = isOrderKept && section + 1 == written.end();
        const bool isCausal = component.causality != Causality::None;
        const Component implied{.prefixes = {.isProtected = !isCausal && holder == ClassKind::Function},
                                .isSignal = isCausal && hasSignals(holder) && !writing.isStrict};
        section->second.add(component.name.text(), componentPatch(component, role, implied, writing));
        order.push_back(component.name.text());
    }
    for (auto& [role, section] : written) {
        keys.add(wordFor(role, sections), section.block());
    }
    if (!isOrderKept) {
        keys.add("order", Patch::list(order));
    }
}

} // namespace weir::notation::weir_format
