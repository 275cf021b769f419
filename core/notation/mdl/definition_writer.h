// Turns a class of MDL back into the command that defines it.
#pragma once

#include "core/model/entity.h"
#include "core/notation/mdl/forms.h"
#include "core/notation/mdl/formula_text.h"

namespace weir::notation::mdl {

using WriteFormula = std::string (*)(const model::Expression&);

/// The class must have an entity. Reading the command gives a class with the same meaning.
Form commandOf(const model::Class& definition, WriteFormula writeFormula = formulaText);

/// A whole file, with each class after those in it that it needs.
std::string fileText(std::span<const model::ClassPtr> classes);

// The values of single options.

std::string relationText(const model::Equality& relation, WriteFormula writeFormula = formulaText);
/// A string, or for an array a list.
Form valueForm(const model::Expression& value, WriteFormula writeFormula = formulaText);
Form indexForm(const model::IndexRange& range, WriteFormula writeFormula = formulaText);
Form routeForm(std::span<const model::Point> route);
Form experimentForm(const model::Experiment& experiment);
/// The options that differ between two placements, each with its new value or with none.
std::vector<std::pair<std::string_view, std::optional<Form>>> geometryChanges(const model::Placement& before,
                                                                              const model::Placement& after);

/// The slot of this name in any list of `container`. If there is none, it is added as one of the kind.
Form& slotFormIn(Form& container, const Form& name, model::EntityKind kind);

} // namespace weir::notation::mdl
