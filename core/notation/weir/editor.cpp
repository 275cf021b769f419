#include "core/notation/weir/editor.h"

#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "core/notation/weir/chart_editor.h"
#include "core/notation/weir/diagram_keys.h"
#include "core/notation/weir/equation_patch.h"
#include "core/notation/weir/fields.h"
#include "core/notation/weir/respelling.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::weir_format {
namespace {

using namespace model;
using yaml::Kind;
using yaml::Patch;
using yaml::Style;

Patch number(double value) {
    return Patch::scalar(numberText(value));
}

Patch point(Point value) {
    return Patch::list(std::array{numberText(value.x), numberText(value.y)});
}

Patch corners(std::span<const Point> route) {
    Patch list = Patch::collection(Kind::Sequence);
    for (const Point& corner : route) {
        list.append(point(corner));
    }
    return list;
}

Patch modelicaText(std::string_view text) {
    return Patch::scalar(withBareNames(text));
}

/// Writes the key if its value has changed, and removes it if that is the default.
template <typename Value, typename Write>
void update(Patch& keys, std::string_view key, const Value& before, const Value& after, Write write) {
    if (after != before) {
        after == Value() ? keys.erase(key) : void(keys.put(key, write(after)));
    }
}

void updateNumber(Patch& keys, std::string_view key, std::optional<double> before, std::optional<double> after) {
    update(keys, key, before, after, [](std::optional<double> value) { return number(*value); });
}

void place(Patch& keys, const Placement& before, const Placement& after) {
    Patch* at = keys.find("at");
    if (at != nullptr && after.at && !at->source()->isShared) {
        for (const auto& [index, coordinate] : {std::pair(0, &Point::x), std::pair(1, &Point::y)}) {
            if (*before.at.*coordinate != *after.at.*coordinate) {
                at->children()[index]->assign(number(*after.at.*coordinate));
            }
        }
    } else {
        update(keys, "at", before.at, after.at, [](std::optional<Point> value) { return point(*value); });
    }
    update(keys, "side", before.side, after.side,
           [](std::optional<Side> side) { return Patch::scalar(std::string(wordFor(*side, sides))); });
    updateNumber(keys, "position", before.position, after.position);
    update(keys, "rotation", before.rotation, after.rotation, number);
    update(keys, "flip", before.isFlipped, after.isFlipped, [](bool) { return Patch::scalar("true"); });
    update(keys, "extent", before.extent, after.extent, [](std::optional<Extent> extent) {
        return point({extent->width, extent->height});
    });
}

/// Makes a list hold these texts, and leaves alone the items that stay.
void updateList(Patch& list, std::span<const std::string> wanted) {
    const std::vector<Patch*> items = list.children();
    std::size_t surplus = items.size() - std::min(items.size(), wanted.size());
    for (Patch* item : items) {
        if (surplus > 0 && (wanted.empty() || item->text() != wanted.front())) {
            item->remove();
            --surplus;
        } else {
            item->assign(Patch::scalar(wanted.front()));
            wanted = wanted.subspan(1);
        }
    }
    for (const std::string& text : wanted) {
        list.append(Patch::scalar(text));
    }
}

class Editor {
public:
    Editor(const Document& document, Patch& root, const NamePath& owner)
        : document_(document), root_(root), owner_(owner) {}

    void operator()(const edit::SetUses& edit) {
        constexpr std::array<std::string_view, 2> order{"weir", "uses"};
        if (root_.find("uses") != nullptr || !edit.paths.empty()) {
            updateList(root_.ensure("uses", Kind::Sequence, Style::Flow, order), edit.paths);
            root_.eraseIfEmpty("uses");
        }
    }

    void operator()(const edit::AddClass& edit) {
        Patch body = Patch::collection(Kind::Mapping, Style::Block);
        if (edit.kind != ClassKind::Module) {
            body.put("kind", Patch::scalar(std::string(wordFor(edit.kind, classKinds))));
        }
        for (const std::string& superclass : edit.superclasses) {
            body.ensure("extends", Kind::Sequence, Style::Flow).append(modelicaText(superclass));
        }
        body.setApart();
        Patch& classes = owner_.empty() ? root_.ensure("classes", Kind::Mapping, Style::Block)
                                        : owner().ensure("classes", Kind::Mapping);
        classes.put(edit.name.text(), std::move(body));
    }

    void operator()(const edit::RemoveClass& /*edit*/) { owner().body().remove(); }

    void operator()(const edit::AddSuperclass& edit) {
        owner().ensure("extends", Kind::Sequence, Style::Flow).append(modelicaText(edit.type));
    }

    void operator()(const edit::RemoveSuperclass& edit) {
        ClassPatch target = owner();
        elementAt(target.definition().superclasses, edit.index);
        itemsOf(target.body().find("extends"))[edit.index]->remove();
        target.body().eraseIfEmpty("extends");
        if (edit.index == 0) {
            target.body().erase("set");
            target.body().erase("replace");
        }
    }

    void operator()(const edit::AddComponent& edit) {
        Patch keys = Patch::collection(Kind::Mapping);
        if (isPart(edit.role) || (!edit.type.empty() && edit.type != "Real")) {
            keys.put(isPart(edit.role) ? "class" : "type", modelicaText(edit.type));
        }
        place(keys, {}, edit.placement);
        owner().ensure(wordFor(edit.role, sections), Kind::Mapping).put(edit.name.text(), std::move(keys));
    }

    void operator()(const edit::RemoveComponent& edit) {
        ClassPatch target = owner();
        const std::string_view section = wordFor(target.roleOf(edit.name), sections);
        target.body().find(section)->erase(edit.name.text());
        target.body().eraseIfEmpty(section);
        for (const Equation& equation : target.definition().equations) {
            for (const Link* link : linksWithin(equation)) {
                removeEnds(target, equation, *link,
                           [&](std::size_t end) { return pathOf(*link->ends[end]).front() == edit.name; });
            }
        }
    }

    void operator()(const edit::SetType& edit) {
        ClassPatch target = owner();
        const bool hasClass = isPart(target.roleOf(edit.name));
        target.component(edit.name).put(hasClass ? "class" : "type", modelicaText(edit.type));
    }

    void operator()(const edit::SetTraits& edit) { owner().setTraits(edit); }
    void operator()(const edit::Redeclare& edit) { owner().redeclare(edit); }

    void operator()(const edit::PlaceComponent& edit) {
        ClassPatch target = owner();
        const Placement& before = componentIn(target.definition(), edit.name).placement;
        if (before != edit.placement) {
            place(target.component(edit.name), before, edit.placement);
        }
    }

    void operator()(const edit::AddLink& edit) {
        Patch link = Patch::collection(Kind::Sequence);
        for (const std::string& end : edit.ends) {
            link.append(modelicaText(end));
        }
        if (!edit.route.empty() || !edit.loop.empty()) {
            link.wrap("join");
        }
        if (!edit.loop.empty()) {
            link.put("for", modelicaText(edit.loop));
        }
        if (!edit.route.empty()) {
            link.put("route", corners(edit.route));
        }
        owner().ensure("links", Kind::Sequence).append(std::move(link));
    }

    void operator()(const edit::RemoveLink& edit) {
        ClassPatch target = owner();
        const Equation& equation = elementAt(target.definition().equations, edit.equation);
        removeEnds(target, equation, onlyLinkOf(equation),
                   [&](std::size_t end) { return edit.end.value_or(end) == end; });
    }

    void operator()(const edit::RouteLink& edit) {
        ClassPatch target = owner();
        const Equation& equation = elementAt(target.definition().equations, edit.equation);
        Patch* link = target.link(equation);
        if (onlyLinkOf(equation).route == edit.route) {
            return;
        }
        if (link == nullptr) {
            throw Error(equation.range, "only a link under 'links' can have a route");
        }
        if (link->kind() == Kind::Sequence) {
            link->wrap("join");
        }
        update(*link, "route", onlyLinkOf(equation).route, edit.route, corners);
        if (link->style() == Style::Flow && link->children().size() == 1) {
            link->assign(link->find("join")->contents());
        }
    }

    void operator()(const edit::SetValue& edit) { owner().setValue(edit); }

    void operator()(const edit::SetDoc& edit) {
        ClassPatch target = owner();
        const bool isOfClass = edit.component.empty();
        if (edit.doc == (isOfClass ? target.definition().doc : componentIn(target.definition(), edit.component).doc)) {
            return;
        }
        Patch& keys = isOfClass ? target.body() : target.component(edit.component);
        if (edit.doc.empty()) {
            keys.erase("doc");
        } else {
            isOfClass ? target.put("doc", Patch::scalar(edit.doc)) : keys.put("doc", Patch::scalar(edit.doc));
        }
    }

    void operator()(const edit::SetIcon& edit) {
        ClassPatch target = owner();
        if (edit.icon == target.definition().icon) {
            return;
        }
        if (edit.icon.empty()) {
            target.body().erase("icon");
        } else {
            target.put("icon", Patch::scalar(edit.icon));
        }
    }

    void operator()(const edit::SetExperiment& edit) {
        ClassPatch target = owner();
        const Experiment before = target.definition().experiment.value_or(Experiment());
        const Experiment& after = edit.experiment;
        Patch& keys = target.ensure("experiment", Kind::Mapping, Style::Flow);
        updateNumber(keys, "start", before.start, after.start);
        updateNumber(keys, "stop", before.stop, after.stop);
        updateNumber(keys, "interval", before.interval, after.interval);
        updateNumber(keys, "tolerance", before.tolerance, after.tolerance);
        updateNumber(keys, "speed", before.speed, after.speed);
        if (before.plot != after.plot) {
            updateList(keys.ensure("plot", Kind::Sequence, Style::Flow), after.plot);
            keys.eraseIfEmpty("plot");
        }
    }

    void operator()(const edit::PlaceStep& edit) {
        if (placeVariable(owner(), edit)) {
            return;
        }
        const ChartLevel level = chartLevel(owner(), edit.step);
        if (level.placement != nullptr) {
            place(*level.keys, *level.placement, edit.placement);
        }
    }

    void operator()(const edit::PlaceTransition& edit) {
        const ChartLevel level = chartLevel(owner(), edit.container);
        const Placement& before = elementAt(level.contents->transitions, edit.index).placement;
        place(*itemsOf(level.keys->find("transitions"))[edit.index], before, edit.placement);
    }

    void operator()(const edit::ChangeChart& edit) { changeChart(owner(), edit); }

    void operator()(const edit::AddEquation& edit) { change(owner(), edit); }
    void operator()(const edit::SetEquation& edit) { change(owner(), edit); }
    void operator()(const edit::AddNote& edit) { change(owner(), edit); }
    void operator()(const edit::SetNote& edit) { change(owner(), edit); }
    void operator()(const edit::SetBorder& edit) { change(owner(), edit); }

    // The store turns these into respellings.
    void operator()(const edit::RenameClass& /*edit*/) {}
    void operator()(const edit::RenameComponent& /*edit*/) {}

private:
    ClassPatch owner() {
        const Class& definition = classIn(document_, owner_);
        Patch* body = &root_;
        for (const Name name : pathWithin(document_, owner_)) {
            body = body->find("classes")->find(name.text());
        }
        return {definition, *body};
    }

    template <typename IsRemoved>
    static void removeEnds(ClassPatch& target, const Equation& equation, const Link& link, IsRemoved isRemoved) {
        std::vector<std::size_t> removed;
        for (std::size_t end = 0; end < link.ends.size(); ++end) {
            if (isRemoved(end)) {
                removed.push_back(end);
            }
        }
        target.removeEnds(equation, link, removed);
    }

    const Document& document_;
    Patch& root_;
    const NamePath& owner_;
};

} // namespace

void applyEdit(const Edit& edit, const Document& document, Patch& root) {
    std::visit(Editor(document, root, ownerOf(edit)), edit);
}

} // namespace weir::notation::weir_format
