#include "core/lowering/chart/declarations.h"

#include "core/lowering/chart/name_lookup.h"
#include "core/lowering/chart/variables.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::lowering::chart {
namespace {

using model::Component;
using Components = std::vector<Component>;

Components stepResults(SourceRange range) {
    Components results{heldVariable(Name("x"), ValueType::Boolean, range),
                       heldVariable(Name("t"), ValueType::Integer, range),
                       heldVariable(Name("s"), ValueType::Real, range)};
    results[0].doc = "The step is active";
    results[1].doc = "Scans since the step was entered";
    results[2].doc = "Time since the step was entered";
    results[2].modifier.elements.push_back(setting({Name("unit")}, text("s")));
    return results;
}

/// Whether a modifier's value changes in meaning, or cannot be seen, from within a record.
bool qualify(Scope& scope, model::Modifier& modifier) {
    const ExpressionPtr written = modifier.value;
    modifier.value = qualified(scope, written);
    bool namesTheChart = modifier.value != written;
    for (model::ElementModifier& element : modifier.elements) {
        namesTheChart |= qualify(scope, element.modifier);
    }
    return namesTheChart;
}

class Declarations {
public:
    Declarations(Bookkeeping& book, model::Class& lowered, Diagnostics& diagnostics)
        : book_(book), lowered_(lowered), diagnostics_(diagnostics) {}

    void declare(Scope& chart) {
        lowered_.components = componentsOf(chart);
        std::unordered_map<Name, Component*> byName;
        for (Component& component : lowered_.components) {
            byName[component.name] = &component;
        }
        for (model::ElementModifier& element : hoisted_) {
            Component& outermost = *byName.at(element.path.front());
            element.path.erase(element.path.begin());
            outermost.modifier.elements.push_back(std::move(element));
        }
    }

private:
    Components componentsOf(Scope& scope) {
        Components components;
        for (const Variable* variable : scope.variables) {
            if (variable->superclass) {
                holdInherited(*variable);
            } else {
                components.push_back(variable->isList() ? listOf(*variable) : componentOf(scope, *variable));
            }
        }
        for (const Step* step : scope.steps) {
            components.push_back(componentOf(*step));
        }
        for (const std::vector<Scope*>* inner : {&scope.workspaces, &scope.processes}) {
            for (Scope* each : *inner) {
                components.push_back(recordOf(each->path, componentsOf(*each), each->range));
            }
        }
        return components;
    }

    Component componentOf(Scope& scope, const Variable& variable) {
        Component component = *variable.declaration;
        component.name = variable.path.back();
        if (variable.source == Source::Held) {
            hold(scope, variable, component);
        }
        if (scope.kind != ScopeKind::Chart && qualify(scope, component.modifier)) {
            hoisted_.push_back(
                {.path = variable.path, .modifier = std::move(component.modifier), .range = component.nameRange});
            component.modifier = {};
        }
        return component;
    }

    void hold(Scope& scope, const Variable& variable, Component& component) {
        model::Modifier& modifier = component.modifier;
        if (modifier.value && modifier.find("start") != nullptr) {
            diagnostics_.error(
                component.nameRange,
                fmt::format("actions set '{}', so it has a start or a value, not both", component.name.text()));
        }
        ExpressionPtr start = startOf(variable);
        // Each call computes such a start anew, perhaps from values that no call has before it begins.
        if (!start || (isWithinProcedure(scope) && qualified(scope, start) != start)) {
            start = zeroOf(*variable.type);
        }
        const bool isArray = !component.dimensions.empty();
        std::erase_if(modifier.elements, [](const model::ElementModifier& element) {
            return element.path.front() == "start" || element.path.front() == "fixed";
        });
        modifier.elements.push_back(setting({Name("start")}, start, isArray && !start->as<model::ArrayConstructor>()));
        modifier.elements.push_back(setting({Name("fixed")}, boolean(true), isArray));
        modifier.value = nullptr;
        component.variability = model::Variability::Discrete;
    }

    /// An inherited declaration can only be modified.
    void holdInherited(const Variable& variable) {
        if (variable.source != Source::Held) {
            return;
        }
        const model::Component& declaration = *variable.declaration;
        model::Modifier modifier{
            .elements = {setting({Name("fixed")}, boolean(true), !declaration.dimensions.empty())}};
        if (declaration.modifier.value) {
            modifier.elements.push_back(setting({Name("start")}, startOf(variable)));
            modifier.removesValue = true;
        }
        lowered_.superclasses.at(*variable.superclass)
            .modifier.elements.push_back({.path = variable.path, .modifier = modifier, .range = declaration.nameRange});
    }

    Component listOf(const Variable& list) {
        const SourceRange range = list.declaration->nameRange;
        Component items = heldVariable(Name("items"), *list.type, range);
        items.dimensions = {integer(list.listCapacity)};
        for (model::ElementModifier& element : items.modifier.elements) {
            element.isEach = true;
        }
        Component record = recordOf(list.path, {heldVariable(Name("size"), ValueType::Integer, range), items}, range);
        record.doc = list.declaration->doc;
        return record;
    }

    Component componentOf(const Step& step) {
        Component component;
        if (step.bodies.empty()) {
            if (plainStep_.empty()) {
                plainStep_ = addRecord("chart step", stepResults(lowered_.nameRange), lowered_.nameRange);
            }
            component = {
                .name = step.path.back(), .type = {{plainStep_}}, .range = step.range(), .nameRange = step.range()};
        } else {
            Components members = stepResults(step.range());
            for (Scope* body : step.bodies) {
                const Components inner = componentsOf(*body);
                if (body->path == step.path) {
                    members.insert(members.end(), inner.begin(), inner.end());
                } else {
                    members.push_back(recordOf(body->path, inner, body->range));
                }
            }
            component = recordOf(step.path, std::move(members), step.range());
        }
        component.doc = step.definition->doc;
        return component;
    }

    Component recordOf(const NamePath& path, Components members, SourceRange range) {
        const Name type = addRecord("contents of " + dotted(path), std::move(members), range);
        return {.name = path.back(), .type = {{type}}, .range = range, .nameRange = range};
    }

    Name addRecord(const std::string& name, Components members, SourceRange range) {
        lowered_.classes.push_back(std::make_shared<const model::Class>(model::Class{.name = book_.freshName(name),
                                                                                     .kind = model::ClassKind::Record,
                                                                                     .components = std::move(members),
                                                                                     .range = range,
                                                                                     .nameRange = range}));
        return lowered_.classes.back()->name;
    }

    Bookkeeping& book_;
    model::Class& lowered_;
    Diagnostics& diagnostics_;
    Name plainStep_;
    /// Modifiers that name other parts of the chart. They go on the outermost record, from where all can be seen.
    std::vector<model::ElementModifier> hoisted_;
};

} // namespace

void declareContents(Scope& chart, Bookkeeping& book, model::Class& lowered, Diagnostics& diagnostics) {
    Declarations(book, lowered, diagnostics).declare(chart);
    lowered.components.insert(lowered.components.end(), book.components().begin(), book.components().end());
    lowered.classes.insert(lowered.classes.end(), book.functions().begin(), book.functions().end());
}

} // namespace weir::lowering::chart
