#include "core/model/expression_text.h"
#include "core/notation/mdl/definition_writer.h"
#include "core/notation/mdl/options.h"
#include "core/notation/weir/entity_keys.h"
#include "core/notation/weir/respelling.h"
#include "core/notation/weir/writing.h"

#include <algorithm>
#include <utility>

namespace weir::notation::weir_format {
namespace {

using namespace model;
using mdl::Form;
using yaml::Patch;

std::string modelicaText(const Expression& formula) {
    return withBareNames(textOf(formula));
}

Patch patchOf(const Form& value) {
    Patch patch = value.isList() ? Patch::collection(yaml::Kind::Sequence) : Patch::scalar(value.text());
    for (const Form& item : value.items) {
        patch.append(patchOf(item));
    }
    return patch;
}

std::span<const Form> itemsAt(const Form& holder, std::string_view option) {
    const Form* list = holder.find(option);
    return list != nullptr ? std::span(list->items) : std::span<const Form>();
}

std::string textAt(const Form& holder, std::string_view option) {
    const Form* value = holder.find(option);
    return value != nullptr ? value->text() : "";
}

/// Under their own names.
Patch optionsOf(const Form& holder, const std::function<bool(const std::string&)>& isWanted = {}) {
    Keys keys;
    for (auto item = holder.items.begin(); item != holder.items.end(); ++item) {
        if (const std::string name = item->text().substr(item->isOption() ? 1 : 0);
            item->isOption() && (!isWanted || isWanted(name))) {
            keys.add(name == "one-of" ? "oneOf" : name, patchOf(*(item + 1)));
        }
    }
    return keys.flow();
}

Role roleOf(const Form& variable) {
    const std::string type = textAt(variable, "system-theoretic");
    return type.ends_with("parameter") ? Role::Parameter
           : type == "input"           ? Role::Input
           : type == "output"          ? Role::Output
                                       : Role::Variable;
}

void writeSlots(Keys& keys, const Form& holder);

void writeNumbers(Keys& keys, std::string_view key, const Form& form, std::string_view first, std::string_view second) {
    if (form.find(first) != nullptr) {
        keys.add(key, Patch::list(std::array{textAt(form, first), textAt(form, second)}));
    }
}

void writeBody(Keys& keys, const Form& form, bool isClass) {
    const std::string type = textAt(form, "system-theoretic");
    const bool isToldBySection = !isClass && (type == "input" || type == "output" || type == "real-parameter");
    for (const auto& [key, option] : entityKeys) {
        const Form* value = form.find(option);
        if (value == nullptr || (key == "systemType" && isToldBySection)) {
            continue;
        }
        const bool isFlag = key == "flip" || key == "dontOptimize";
        keys.add(key == "value" && (type == "state" || type == "output") ? "start" : key,
                 isFlag ? Patch::scalar(value->text() == "yes" ? "true" : "false") : patchOf(*value));
    }
    writeNumbers(keys, "at", form, "geometry-x", "geometry-y");
    Keys border;
    writeNumbers(isClass ? border : keys, "extent", form, "geometry-width", "geometry-height");
    keys.collection("border", border.flow());
    Patch indices = Patch::collection(yaml::Kind::Sequence);
    for (const Form& index : itemsAt(form, "indices")) {
        indices.append(optionsOf(index));
    }
    keys.collection("indices", std::move(indices));
    keys.collection("options", optionsOf(form, [](const std::string& name) {
                        const bool hasKey =
                            std::ranges::count(entityKeys, name, &EntityKey::option) > 0 ||
                            std::ranges::count(
                                std::array{"geometry-x", "geometry-y", "geometry-width", "geometry-height"}, name) > 0;
                        return !hasKey && mdl::isKeptOption(name);
                    }));
    Keys properties;
    for (const Form& property : itemsAt(form, "properties")) {
        const bool isPlain = property.find("one-of") == nullptr && property.find("value") != nullptr;
        properties.add(property.items.front().text(), isPlain ? patchOf(*property.find("value")) : optionsOf(property));
    }
    keys.collection("properties", properties.fitted());
    writeSlots(keys, form);
}

Patch slotPatch(const Form& slot, Keys keys = {}) {
    writeBody(keys, slot, false);
    return keys.fitted();
}

void writeSlots(Keys& keys, const Form& holder) {
    // The option `terminals` of a link lists paths, and no slots.
    const auto slotsAt = [&](std::string_view option) {
        const std::span<const Form> slots = itemsAt(holder, option);
        return !slots.empty() && slots.front().isList() ? slots : std::span<const Form>();
    };
    const bool isClass = holder.items.front().kind == Form::Kind::Symbol;
    for (const auto& [section, role] : sections) {
        Keys slots;
        for (const Form& slot : slotsAt(isPart(role) ? section : "variables")) {
            if (isPart(role) || roleOf(slot) == role) {
                slots.add(slot.items.front().text(), slotPatch(slot));
            }
        }
        keys.collection(section, isClass ? slots.block() : slots.fitted());
    }
    Patch links = blockList();
    for (const Form& link : slotsAt("links")) {
        Keys head;
        head.text("name", link.items.front().text());
        if (const Form* ends = link.find("terminals")) {
            head.add("join", patchOf(*ends));
        }
        links.append(slotPatch(link, std::move(head)));
    }
    keys.collection("links", std::move(links));
    const std::span<const Form> equations = slotsAt("equations");
    const bool areAllNamed =
        std::ranges::none_of(equations, [](const Form& each) { return each.items.front().text().empty(); });
    Keys named;
    Patch list = blockList();
    for (const Form& equation : equations) {
        const std::string& name = equation.items.front().text();
        const bool isPlain = equation.items.size() == 3 && equation.find("relation") != nullptr;
        Patch written = isPlain ? patchOf(equation.items.back()) : slotPatch(equation);
        if (!name.empty()) {
            named.add(name, std::move(written));
        }
        if (!areAllNamed) {
            list.append(name.empty() ? patchOf(*equation.find("relation")) : std::exchange(named, {}).block());
        }
    }
    keys.collection("equations", areAllNamed ? named.block() : std::move(list));
}

} // namespace

Patch entityPatch(const Class& definition) {
    const Form command = mdl::commandOf(definition, modelicaText);
    Keys keys;
    keys.text("rules", "mdl");
    keys.text("kind", definition.kind == ClassKind::Module ? "" : wordFor(definition.kind, classKinds));
    if (!definition.superclasses.empty()) {
        keys.add("extends", patchOf(*command.find("super-classes")));
    }
    writeBody(keys, command, true);
    if (const Form* experiment = command.find("experiment")) {
        keys.add("experiment", optionsOf(*experiment));
    }
    return keys.block();
}

} // namespace weir::notation::weir_format
