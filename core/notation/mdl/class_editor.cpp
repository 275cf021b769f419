#include "core/notation/mdl/class_editor.h"

#include "core/model/edit_targets.h"
#include "core/model/entity_tree.h"
#include "core/model/expression_text.h"
#include "core/notation/mdl/definition_reader.h"
#include "core/notation/mdl/definition_writer.h"
#include "core/notation/mdl/formula_parser.h"
#include "core/notation/mdl/options.h"
#include "core/notation/modelica/parser.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::mdl {
namespace {

using namespace model;

std::optional<Form> stringIfAny(const std::string& text) {
    return text.empty() ? std::nullopt : std::optional(Form::string(text));
}

std::optional<Form> listIfAny(Form list) {
    return list.items.empty() ? std::nullopt : std::optional(std::move(list));
}

Form slotNamed(const std::string& name) {
    return Form::list({Form::string(name)});
}

EntityKind kindOf(Role role) {
    return role == Role::Module     ? EntityKind::Module
           : role == Role::Terminal ? EntityKind::Terminal
                                    : EntityKind::Variable;
}

Form relationForm(const std::string& typed) {
    return Form::string(relationText(parseRelation({typed})));
}

/// The forms of a link's ends, in the order of the link, each with the option that holds it.
std::vector<std::pair<std::string_view, const Form*>> endsOf(const Form& link) {
    std::vector<std::pair<std::string_view, const Form*>> ends;
    for (const std::string_view option : {"terminal1", "terminal2", "terminals"}) {
        for (const Form& end : link.find(option) != nullptr ? itemsIn(*link.find(option)) : std::span<const Form>()) {
            ends.emplace_back(option, &end);
        }
    }
    return ends;
}

/// The slot of this name, and the option that lists it.
std::pair<const Form*, std::string_view> findSlot(const Form& holder, Name name) {
    for (const std::string_view option : slotLists) {
        for (const Form& slot :
             holder.find(option) != nullptr ? itemsIn(*holder.find(option)) : std::span<const Form>()) {
            if (!slot.items.empty() && name == slot.items.front().text()) {
                return {&slot, option};
            }
        }
    }
    return {};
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
    for (const Equation& equation : class_.equations) {
        for (const Link* link :
             equation.range != component.range ? linksWithin(equation) : std::vector<const Link*>()) {
            removeEnds(equation, [&](std::size_t end) { return pathOf(*link->ends[end]).front() == edit.name; });
        }
    }
}

void ClassEditor::operator()(const edit::SetType& edit) {
    editor_.set(slotOf(edit.name), "is-a",
                edit.type == "Real" ? std::nullopt : std::optional(classNameForm(edit.type)));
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

void ClassEditor::operator()(const edit::AddLink& edit) {
    Expressions ends;
    Form paths;
    std::string name;
    for (const std::string& end : edit.ends) {
        const std::string& path = paths.items.emplace_back(valueForm(*ends.emplace_back(parseSlotPath({end})))).text();
        name += (name.empty() ? "" : "_") + path;
    }
    if (edit.loop.empty() && ends.size() == 2 && (makeWeak(*ends[0], *ends[1]) || makeWeak(*ends[1], *ends[0]))) {
        return;
    }
    if (edit.loop.empty() && joinLinks(ends)) {
        return;
    }
    // Named by its ends, it is in no danger of replacing an inherited link.
    Form slot = slotNamed(freshName(asSlotName(name)));
    for (const Iterator& iterator :
         edit.loop.empty() ? std::vector<Iterator>() : modelica::parseIterators({edit.loop})) {
        const auto* range = iterator.values ? iterator.values->as<Range>() : nullptr;
        if (range == nullptr || range->step) {
            refuse("an index that does not run from a lower to an upper bound in steps of 1");
        }
        Form* indices = slot.find("indices");
        (indices != nullptr ? *indices : slot.put("indices", {}))
            .items.push_back(indexForm({iterator.name, range->first, range->last}));
        declareIndex(iterator.name);
    }
    slot.put("terminals", std::move(paths));
    if (!edit.route.empty()) {
        slot.put("geometry-route", routeForm(edit.route));
    }
    editor_.append(command_, "links", std::move(slot));
}

void ClassEditor::operator()(const edit::RemoveLink& edit) {
    const Equation& equation = elementAt(class_.equations, edit.equation);
    removeEnds(equation, [&](std::size_t end) { return edit.end.value_or(end) == end; });
}

void ClassEditor::operator()(const edit::RouteLink& edit) {
    const Equation& equation = elementAt(class_.equations, edit.equation);
    if (onlyLinkOf(equation).route == edit.route) {
        return;
    }
    if (equation.entity->isImplied) {
        refuse("a route for the line of a weak terminal");
    }
    editor_.set(slotAt(equation.range, EntityKind::Link), "geometry-route", listIfAny(routeForm(edit.route)));
}

void ClassEditor::operator()(const edit::AddEquation& edit) {
    if (class_.kind == ClassKind::Equation) {
        editor_.set(command_, "relation", relationForm(edit.text));
        return;
    }
    // With the name of its class in its own, it is in no danger of replacing an inherited equation.
    Form slot =
        slotNamed(edit.name.empty() ? freshName(asSlotName(class_.name.text()) + "_equation") : edit.name.text());
    slot.put("relation", relationForm(edit.text));
    editor_.append(command_, "equations", std::move(slot));
}

void ClassEditor::operator()(const edit::SetEquation& edit) {
    const Equation& equation = elementAt(class_.equations, edit.equation);
    const Form& holder = equation.entity ? slotAt(equation.range, EntityKind::Equation) : command_;
    if (edit.text || !equation.entity) {
        editor_.set(holder, "relation", edit.text ? std::optional(relationForm(*edit.text)) : std::nullopt);
    } else {
        editor_.remove(command_, "equations", holder);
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

void ClassEditor::refuse(std::string_view what) const {
    throw Error(class_.nameRange, fmt::format("MDL has no way to say {}", what), Severity::Unsupported);
}

const Form& ClassEditor::slotAt(SourceRange range, EntityKind kind) const {
    const Form* list = command_.find(listOf(kind));
    const std::span<const Form> slots = list != nullptr ? itemsIn(*list) : std::span<const Form>();
    const auto found =
        std::ranges::lower_bound(slots, range.begin, {}, [](const Form& each) { return each.range.begin; });
    if (found == slots.end() || found->range.begin != range.begin) {
        throw Error(range, fmt::format("this is not {}", withArticle(kind)));
    }
    return *found;
}

const Form& ClassEditor::slotOf(Name component) const {
    const Component& slot = componentIn(class_, component);
    return slotAt(slot.range, slot.entity->kind);
}

bool ClassEditor::isTaken(std::string_view name) const {
    return findSlot(command_, Name(name)).first != nullptr;
}

std::string ClassEditor::freshName(const std::string& wanted) const {
    std::string name = wanted;
    for (int number = 2; isTaken(name); ++number) {
        name = fmt::format("{}_{}", wanted, number);
    }
    return name;
}

void ClassEditor::declareIndex(Name index) {
    if (!isTaken(index.text()) && std::ranges::count(addedIndices_, index) == 0) {
        Form slot = slotNamed(addedIndices_.emplace_back(index).text());
        slot.put("system-theoretic", Form::string("index"));
        editor_.append(command_, "variables", std::move(slot));
    }
}

/// A terminal of the class that is linked to one of a module becomes a weak part, as in ProMoT's visual editor.
bool ClassEditor::makeWeak(const Expression& own, const Expression& inner) {
    const auto terminal = std::ranges::find(class_.components, pathOf(own).front(), &Component::name);
    if (pathOf(own).size() > 1 || !operandsOf(own).empty() || pathOf(inner).size() < 2 ||
        terminal == class_.components.end() || terminal->entity->kind != EntityKind::Terminal || terminal->referent ||
        !terminal->entity->parts.empty()) {
        return false;
    }
    editor_.set(slotOf(terminal->name), "is-a", std::nullopt);
    editor_.set(slotOf(terminal->name), "is-eq-to", valueForm(inner));
    return true;
}

/// A terminal is in one link only, so the links that have one of the ends become one, with all the ends.
bool ClassEditor::joinLinks(const Expressions& ends) {
    std::vector<std::string> missing;
    std::ranges::transform(ends, std::back_inserter(missing),
                           [](const ExpressionPtr& end) { return formulaText(*end); });
    const std::vector<std::string> wanted = missing;
    const Form* kept = nullptr;
    for (const Equation& equation : class_.equations) {
        const auto* link = std::get_if<Link>(&equation.node);
        const auto isWanted = [&](const ExpressionPtr& end) {
            return std::ranges::count(wanted, formulaText(*end)) > 0;
        };
        if (link == nullptr || equation.entity->isImplied || std::ranges::none_of(link->ends, isWanted)) {
            continue;
        }
        const Form& slot = slotAt(equation.range, EntityKind::Link);
        for (const ExpressionPtr& end : link->ends) {
            if (kept == nullptr) {
                std::erase(missing, formulaText(*end));
            } else if (!isWanted(end)) {
                missing.push_back(formulaText(*end));
            }
        }
        kept == nullptr ? void(kept = &slot) : editor_.remove(command_, "links", slot);
    }
    for (const std::string& end : kept != nullptr ? missing : std::vector<std::string>()) {
        editor_.append(*kept, "terminals", Form::string(end));
    }
    if (kept != nullptr) {
        editor_.set(*kept, "geometry-route", std::nullopt);
    }
    return kept != nullptr;
}

void ClassEditor::removeEnds(const Equation& link, const std::function<bool(std::size_t)>& isRemoved) {
    const std::size_t count = onlyLinkOf(link).ends.size();
    std::vector<std::size_t> removed;
    for (std::size_t end = 0; end < count; ++end) {
        if (isRemoved(end)) {
            removed.push_back(end);
        }
    }
    if (removed.empty()) {
        return;
    }
    const Form& slot = slotAt(link.range, link.entity->isImplied ? EntityKind::Terminal : EntityKind::Link);
    if (link.entity->isImplied) {
        editor_.set(slot, "is-eq-to", std::nullopt);
    } else if (count - removed.size() < 2) {
        editor_.remove(command_, "links", slot);
    } else {
        const auto ends = endsOf(slot);
        std::ranges::for_each(removed,
                              [&](std::size_t end) { editor_.remove(slot, ends[end].first, *ends[end].second); });
    }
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
