#include "core/export/modelica/clauses.h"

#include "core/export/modelica/graphics.h"
#include "core/model/expression_text.h"
#include "core/notation/modelica/annotation_settings.h"
#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/parser.h"

#include <fmt/format.h>

#include <algorithm>

namespace weir::exports::modelica {
namespace {

using namespace model;
using notation::modelica::applySettings;
using notation::modelica::settingsFor;

void standardise(std::vector<Equation>& equations) {
    std::vector<Equation> result;
    for (Equation& equation : equations) {
        if (!equation.name.empty()) {
            equation.doc = equation.name.text() + (equation.doc.empty() ? "" : ": " + equation.doc);
            equation.name = {};
        }
        if (auto* loop = std::get_if<For<Equation>>(&equation.node)) {
            standardise(loop->body);
        } else if (auto* choice = std::get_if<If<Equation>>(&equation.node)) {
            for (Branch<Equation>& branch : choice->branches) {
                standardise(branch.body);
            }
            standardise(choice->otherwise);
        }
        const auto* link = std::get_if<Link>(&equation.node);
        const Expressions ends = link != nullptr ? link->ends : Expressions();
        const bool isExclusive = link != nullptr && link->isExclusive;
        result.push_back(std::move(equation));
        if (ends.size() > 2) {
            std::get<Link>(result.back().node).ends.resize(2);
            for (const ExpressionPtr& end : std::span(ends).subspan(2)) {
                result.push_back({Link{{ends.front(), end}, {}, isExclusive}});
            }
        }
    }
    equations = std::move(result);
}

/// A class within a modifier must have the short form.
void shortenClassesIn(Modifier& modifier) {
    for (ElementModifier& element : modifier.elements) {
        shortenClassesIn(element.modifier);
        const Class* given = element.definition.get();
        if (given == nullptr || given->form == ClassForm::Short || given->form == ClassForm::Enumeration) {
            continue;
        }
        if (given->superclasses.size() != 1 || !given->components.empty() || !given->classes.empty() ||
            !given->equations.empty() || !given->initialEquations.empty() || !given->algorithms.empty() ||
            !given->initialAlgorithms.empty() || given->form != ClassForm::Long) {
            throw Error(
                {Severity::Unsupported,
                 fmt::format("in Modelica the replacement of '{}' can only name another class", given->name.text()),
                 given->nameRange,
                 {{"define it as a class of its own, and extend that here"}}});
        }
        Class shortened = *given;
        shortened.form = ClassForm::Short;
        element.definition = std::make_shared<const Class>(std::move(shortened));
    }
}

void annotateClass(Class& definition) {
    if (definition.experiment) {
        applySettings(settingsFor(*definition.experiment, definition.annotation), definition.annotation);
        if (definition.annotation.find("experiment") == nullptr) {
            annotate(definition.annotation, "experiment(StopTime = 1)");
        }
    } else {
        applySettings({{{Name("experiment")}, std::nullopt}}, definition.annotation);
    }
    if (definition.border) {
        applySettings(notation::modelica::settingsForBorder(*definition.border), definition.annotation);
    }
    for (const DiagramNote& note : definition.notes) {
        if (!note.isAnnotated) {
            addToDiagram(definition.annotation,
                         notation::modelica::parseExpression({notation::modelica::noteText(note.text, note.area)}));
        }
    }
    std::vector<std::string> properties;
    properties.reserve(definition.properties.size());
    for (const Property& property : definition.properties) {
        properties.push_back(nameText({&property.name, 1}) + " = " + stringText(property.value));
    }
    if (!properties.empty()) {
        annotate(definition.annotation, fmt::format("__Weir_Properties({})", fmt::join(properties, ", ")));
    }
    // The file that this names is not part of the export.
    applySettings({{{Name(notation::modelica::iconKey)}, std::nullopt}}, definition.annotation);
}

} // namespace

Bundle withStandardClauses(const Bundle& bundle) {
    return bundle.changed([](const ClassEntry& /*entry*/, Class& definition) {
        standardise(definition.equations);
        standardise(definition.initialEquations);
        annotateClass(definition);
        for (Superclass& superclass : definition.superclasses) {
            shortenClassesIn(superclass.modifier);
        }
        for (Component& component : definition.components) {
            shortenClassesIn(component.modifier);
            if (component.annotation.find("Placement") == nullptr) {
                applySettings(settingsFor(component.placement, component.annotation), component.annotation);
            }
            if (component.isInternal) {
                annotate(component.annotation,
                         fmt::format("HideResult = true, {} = true", notation::modelica::internalKey));
            }
        }
    });
}

} // namespace weir::exports::modelica
