#include "core/notation/mdl/class_editor.h"

#include "core/model/edit_targets.h"
#include "core/model/entity_tree.h"
#include "core/model/expression_text.h"
#include "core/notation/mdl/definition_writer.h"
#include "core/notation/mdl/formula_parser.h"
#include "core/notation/mdl/link_editor.h"
#include "core/notation/mdl/options.h"
#include "core/notation/modelica/parser.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::mdl {
namespace {

using namespace model;

EntityKind kindOf(Role role) {
    return role == Role::Module     ? EntityKind::Module
           : role == Role::Terminal ? EntityKind::Terminal
                                    : EntityKind::Variable;
}

struct TypedEquation {
    std::vector<Iterator> iterators;
    Form relation;
};

/// A relation in any spelling, or Modelica's loop around one.
TypedEquation equationIn(const std::string& typed) {
    if (!typed.starts_with("for ")) {
        return {{}, Form::string(relationText(parseRelation({typed})))};
    }
    const std::vector<Equation> equations = modelica::parseEquations({typed});
    const auto* loop = equations.size() == 1 ? std::get_if<For<Equation>>(&equations.front().node) : nullptr;
    const auto* relation =
        loop != nullptr && loop->body.size() == 1 ? std::get_if<Equality>(&loop->body.front().node) : nullptr;
    if (relation == nullptr) {
        throw Error({}, "in MDL a loop holds one relation and nothing else", Severity::Unsupported);
    }
    return {loop->iterators, Form::string(relationText(*relation))};
}

} // namespace

Form classNameForm(std::string_view typed) {
    return Form::string(dotted(splitDotted(typed.substr(typed.starts_with('.') ? 1 : 0))));
}

void ClassEditor::operator()(const edit::RemoveClass& /*edit*/) {
    editor_.removeCommand(command_);
}

void ClassEditor::operator()(const edit::AddSuperclass& edit) {
    if (class_.superclasses.empty()) {
        editor_.set(command_, "super-classes", Form::list({classNameForm(edit.type)}));
    } else {
        editor_.append(command_, "super-classes", classNameForm(edit.type));
    }
}

void ClassEditor::operator()(const edit::RemoveSuperclass& edit) {
    const SourceRange range = elementAt(class_.superclasses, edit.index).range;
    const Form& written = *std::ranges::find(itemsIn(*command_.find("super-classes")), range.begin,
                                             [](const Form& each) { return each.range.begin; });
    if (class_.superclasses.size() == 1) {
        editor_.replace(written, Form::string(std::string(wordOf(class_.entity->kind))));
    } else {
        editor_.remove(command_, "super-classes", written);
    }
}

void ClassEditor::operator()(const edit::AddComponent& edit) {
    const EntityKind kind = kindOf(edit.role);
    Form slot = slotNamed(edit.name.text());
    const bool isInteger = edit.type == "Integer" && edit.role <= Role::Parameter;
    if (!edit.type.empty() && edit.type != "Real" && !isInteger) {
        if (isPredefined({splitDotted(edit.type)})) {
            refuse(fmt::format("a variable of the type {}", edit.type));
        }
        slot.put("is-a", classNameForm(edit.type));
    }
    if (kind == EntityKind::Variable) {
        const SystemType type = isInteger                      ? SystemType::IntegerParameter
                                : edit.role <= Role::Parameter ? SystemType::RealParameter
                                : edit.role == Role::Input     ? SystemType::Input
                                : edit.role == Role::Output    ? SystemType::Output
                                                               : SystemType::State;
        slot.put("system-theoretic", Form::string(std::string(wordOf(type))));
    }
    for (auto& [option, value] : geometryChanges({}, edit.placement)) {
        slot.put(option, std::move(*value));
    }
    editor_.append(command_, listOf(kind), std::move(slot));
}

void ClassEditor::operator()(const edit::RemoveComponent& edit) {
    const Component& component = componentIn(class_, edit.name);
    editor_.remove(command_, listOf(component.entity->kind), slotOf(edit.name));
    LinkEditor(*this).unlink(component);
}

void ClassEditor::operator()(const edit::SetType& edit) {
    if (!isPredefined({splitDotted(edit.type)})) {
        editor_.set(slotOf(edit.name), "is-a", classNameForm(edit.type));
        return;
    }
    const Component& variable = componentIn(class_, edit.name);
    const bool isFixed = variable.variability == Variability::Parameter;
    if (edit.type != "Real" && (edit.type != "Integer" || !isFixed)) {
        refuse(fmt::format("a variable of the type {}", edit.type));
    }
    editor_.set(slotOf(edit.name), "is-a", std::nullopt);
    if (isFixed && (edit.type == "Real") != (variable.entity->systemType == SystemType::RealParameter)) {
        const SystemType type = edit.type == "Real" ? SystemType::RealParameter : SystemType::IntegerParameter;
        editor_.set(slotOf(edit.name), "system-theoretic", Form::string(std::string(wordOf(type))));
    }
}

void ClassEditor::operator()(const edit::SetTraits& edit) {
    const Component& component = componentIn(class_, edit.name);
    const Traits before = traitsOf(component);
    const Traits& after = edit.traits;
    if (!after.condition.empty() || after.isInner || after.isOuter || after.coupling == Coupling::Stream) {
        refuse("a conditional, inner, outer or stream part");
    }
    if (after.coupling != before.coupling) {
        editor_.set(slotOf(edit.name), "positive-vector-direction",
                    stringIfAny(after.coupling == Coupling::Flow ? "in" : ""));
    }
    if (after.dimensions == before.dimensions) {
        return;
    }
    std::vector<IndexRange> indices = component.entity->indices;
    Form written;
    for (std::size_t dimension = 0; dimension < after.dimensions.size(); ++dimension) {
        for (int number = 1; dimension == indices.size(); ++number) {
            const Name index(number == 1 ? "i" : fmt::format("i{}", number));
            const auto own = std::ranges::find(class_.components, index, &Component::name);
            const bool isIndex = own != class_.components.end() && own->entity->systemType == SystemType::Index;
            if ((isIndex || !isTaken(index.text())) && std::ranges::count(indices, index, &IndexRange::index) == 0) {
                indices.push_back({index, makeExpression(IntegerLiteral{1})});
                declareIndex(index);
            }
        }
        IndexRange& range = indices[dimension];
        if (dimension >= before.dimensions.size() || after.dimensions[dimension] != before.dimensions[dimension]) {
            const std::string lower = formulaText(*range.lower);
            const std::string& size = after.dimensions[dimension];
            range.upper = parseValue({lower == "1" ? size : fmt::format("{} + ({}) - 1", lower, size)});
        }
        written.items.push_back(indexForm(range));
    }
    editor_.set(slotOf(edit.name), "indices", listIfAny(std::move(written)));
}

void ClassEditor::operator()(const edit::Redeclare& edit) {
    if (edit.kind) {
        refuse("a replaceable class");
    }
    std::vector<Level> levels;
    std::ranges::transform(edit.path, std::back_inserter(levels), [](Name name) { return Level{name}; });
    setWithin(command_, levels, "is-a", edit.type ? std::optional(classNameForm(*edit.type)) : std::nullopt);
}

void ClassEditor::operator()(const edit::PlaceComponent& edit) {
    for (const auto& [option, value] : geometryChanges(componentIn(class_, edit.name).placement, edit.placement)) {
        editor_.set(slotOf(edit.name), option, value);
    }
}

void ClassEditor::operator()(const edit::AddEquation& edit) {
    if (class_.kind == ClassKind::Equation) {
        setRelation(command_, edit.text);
        return;
    }
    // With the name of its class in its own, it is in no danger of replacing an inherited equation.
    Form slot =
        slotNamed(edit.name.empty() ? freshName(asSlotName(class_.name.text()) + "_equation") : edit.name.text());
    TypedEquation typed = equationIn(edit.text);
    if (!typed.iterators.empty()) {
        slot.put("indices", indicesFor(typed.iterators));
    }
    slot.put("relation", std::move(typed.relation));
    editor_.append(command_, "equations", std::move(slot));
}

void ClassEditor::operator()(const edit::SetEquation& edit) {
    const Equation& equation = elementAt(class_.equations, edit.equation);
    const Form& holder = equation.entity ? slotAt(equation.range, EntityKind::Equation) : command_;
    if (edit.text) {
        setRelation(holder, *edit.text);
    } else if (equation.entity) {
        editor_.remove(command_, "equations", holder);
    } else {
        editor_.set(command_, "relation", std::nullopt);
    }
}

void ClassEditor::operator()(const edit::SetValue& edit) {
    const bool isOfClass = class_.kind == ClassKind::Type && edit.roles.empty();
    const bool isAttribute = (!optionFor(edit.path.back()).empty() || edit.path.back() == "fixed") &&
                             edit.roles.size() < edit.path.size() && (edit.path.size() > 1 || isOfClass);
    const std::string_view option = isAttribute ? optionFor(edit.path.back()) : "value";
    const std::size_t count = edit.path.size() - (isAttribute ? 1 : 0);
    if (option.empty()) {
        return edit.value == "false" ? refuse("a state whose initial value is only a guess") : void();
    }
    std::vector<Level> levels;
    for (std::size_t level = 0; level < count; ++level) {
        const Role role = level < edit.roles.size() ? edit.roles[level]
                          : level + 1 == count      ? Role::Variable
                                                    : Role::Module;
        levels.push_back({edit.path[level], kindOf(role)});
    }
    for (const Level& level : levels) {
        if ((level.kind == EntityKind::Variable) != (&level == &levels.back())) {
            refuse(fmt::format("a value for {}", dotted(edit.path)));
        }
    }
    std::optional<Form> value;
    if (edit.value && option == "unit") {
        const ExpressionPtr unit = modelica::parseExpression({*edit.value});
        value = Form::string(unit->as<StringLiteral>() != nullptr ? unit->as<StringLiteral>()->value : *edit.value);
    } else if (edit.value) {
        value = valueForm(*seenFromWithin(parseValue({*edit.value}), count > 0 ? count - 1 : 0));
    }
    setWithin(command_, levels, option, value);
}

void ClassEditor::operator()(const edit::SetDoc& edit) {
    editor_.set(edit.component.empty() ? command_ : slotOf(edit.component), "documentation", stringIfAny(edit.doc));
}

void ClassEditor::operator()(const edit::SetIcon& edit) {
    editor_.set(command_, "icon", stringIfAny(edit.icon));
}

/// The diagram of a module always begins at the origin.
void ClassEditor::operator()(const edit::SetBorder& edit) {
    const auto [corner, extent] = edit.border;
    editor_.set(command_, "geometry-width", Form::string(numberText(corner.x + extent.width)));
    editor_.set(command_, "geometry-height", Form::string(numberText(corner.y + extent.height)));
}

void ClassEditor::operator()(const edit::SetExperiment& edit) {
    const Form before = experimentForm(class_.experiment.value_or(Experiment()));
    const Form after = experimentForm(edit.experiment);
    const Form* written = command_.find("experiment");
    if (written == nullptr || !written->isList() || after.items.empty()) {
        editor_.set(command_, "experiment", listIfAny(after));
        return;
    }
    for (const std::string_view option : {"start", "stop", "interval", "tolerance", "speed", "plot"}) {
        const Form* old = before.find(option);
        const Form* fresh = after.find(option);
        if (old == nullptr || fresh == nullptr || textOf(*old) != textOf(*fresh)) {
            editor_.set(*written, option, fresh != nullptr ? std::optional(*fresh) : std::nullopt);
        }
    }
}

/// A relation without a loop leaves the indices as they are.
void ClassEditor::setRelation(const Form& holder, const std::string& text) {
    const TypedEquation typed = equationIn(text);
    if (!typed.iterators.empty()) {
        editor_.set(holder, "indices", indicesFor(typed.iterators));
    }
    editor_.set(holder, "relation", typed.relation);
}

/// Makes the slots on the way that are missing, and removes those that are left with nothing to say.
void ClassEditor::setWithin(const Form& holder, std::span<const Level> levels, std::string_view option,
                            const std::optional<Form>& value) {
    if (levels.empty()) {
        editor_.set(holder, option, value);
        return;
    }
    const auto [slot, list] = findSlot(holder, levels.front().name);
    if (slot == nullptr && value) {
        Form fresh = slotNamed(levels.front().name.text());
        Form* innermost = &fresh;
        for (const Level& level : levels.subspan(1)) {
            innermost = &slotFormIn(*innermost, Form::string(level.name.text()), level.kind);
        }
        innermost->put(option, *value);
        editor_.append(holder, listOf(levels.front().kind), std::move(fresh));
    }
    if (slot == nullptr) {
        return;
    }
    // A slot with one option has three items: its name, the option and its value.
    const Form* only = slot;
    for (const Level& level : levels.subspan(1)) {
        const bool hasOneSlot = only != nullptr && only->items.size() == 3 && only->items.back().items.size() == 1;
        only = hasOneSlot ? findSlot(*only, level.name).first : nullptr;
    }
    const bool mayBeInherited = &holder != &command_ || !class_.superclasses.empty();
    if (!value && mayBeInherited && only != nullptr && only->items.size() == 3 && only->find(option) != nullptr) {
        editor_.remove(holder, list, *slot);
    } else {
        setWithin(*slot, levels.subspan(1), option, value);
    }
}

} // namespace weir::notation::mdl
