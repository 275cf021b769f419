#include "core/notation/mdl/link_editor.h"

#include "core/model/edit_targets.h"
#include "core/model/members.h"
#include "core/notation/mdl/definition_writer.h"
#include "core/notation/mdl/formula_parser.h"
#include "core/notation/mdl/options.h"
#include "core/notation/modelica/parser.h"

#include <algorithm>

namespace weir::notation::mdl {
namespace {

using namespace model;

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

} // namespace

void LinkEditor::operator()(const edit::AddLink& edit) {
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
    if (!edit.loop.empty()) {
        slot.put("indices", indicesFor(modelica::parseIterators({edit.loop})));
    }
    slot.put("terminals", std::move(paths));
    if (!edit.route.empty()) {
        slot.put("geometry-route", routeForm(edit.route));
    }
    editor_.append(command_, "links", std::move(slot));
}

void LinkEditor::operator()(const edit::RemoveLink& edit) {
    const Equation& equation = elementAt(class_.equations, edit.equation);
    removeEnds(equation, [&](std::size_t end) { return edit.end.value_or(end) == end; });
}

void LinkEditor::operator()(const edit::RouteLink& edit) {
    const Equation& equation = elementAt(class_.equations, edit.equation);
    if (onlyLinkOf(equation).route == edit.route) {
        return;
    }
    if (equation.entity->isImplied) {
        refuse("a route for the line of a weak terminal");
    }
    editor_.set(slotAt(equation.range, EntityKind::Link), "geometry-route", listIfAny(routeForm(edit.route)));
}

void LinkEditor::unlink(const Component& component) {
    for (const Equation& equation : class_.equations) {
        for (const Link* link :
             equation.range != component.range ? linksWithin(equation) : std::vector<const Link*>()) {
            removeEnds(equation, [&](std::size_t end) { return pathOf(*link->ends[end]).front() == component.name; });
        }
    }
}

/// A terminal of the class that is linked to one of a module becomes a weak part, as in ProMoT's visual editor.
bool LinkEditor::makeWeak(const Expression& own, const Expression& inner) {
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
bool LinkEditor::joinLinks(const Expressions& ends) {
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

void LinkEditor::removeEnds(const Equation& link, const std::function<bool(std::size_t)>& isRemoved) {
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

} // namespace weir::notation::mdl
