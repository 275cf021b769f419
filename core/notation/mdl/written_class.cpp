#include "core/notation/mdl/written_class.h"

#include "core/model/edit_targets.h"
#include "core/model/entity_tree.h"
#include "core/notation/mdl/definition_writer.h"
#include "core/notation/mdl/options.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::mdl {

using namespace model;

void WrittenClass::refuse(std::string_view what) const {
    throw Error(class_.nameRange, fmt::format("MDL has no way to say {}", what), Severity::Unsupported);
}

const Form& WrittenClass::slotAt(SourceRange range, EntityKind kind) const {
    const Form* list = command_.find(listOf(kind));
    const std::span<const Form> slots = list != nullptr ? itemsIn(*list) : std::span<const Form>();
    const auto found =
        std::ranges::lower_bound(slots, range.begin, {}, [](const Form& each) { return each.range.begin; });
    if (found == slots.end() || found->range.begin != range.begin) {
        throw Error(range, fmt::format("this is not {}", withArticle(kind)));
    }
    return *found;
}

const Form& WrittenClass::slotOf(Name component) const {
    const Component& slot = componentIn(class_, component);
    return slotAt(slot.range, slot.entity->kind);
}

bool WrittenClass::isTaken(std::string_view name) const {
    return findSlot(command_, Name(name)).first != nullptr;
}

std::string WrittenClass::freshName(const std::string& wanted) const {
    std::string name = wanted;
    for (int number = 2; isTaken(name); ++number) {
        name = fmt::format("{}_{}", wanted, number);
    }
    return name;
}

void WrittenClass::declareIndex(Name index) {
    if (!isTaken(index.text()) && std::ranges::count(addedIndices_, index) == 0) {
        Form slot = slotNamed(addedIndices_.emplace_back(index).text());
        slot.put("system-theoretic", Form::string("index"));
        editor_.append(command_, "variables", std::move(slot));
    }
}

Form WrittenClass::indicesFor(std::span<const Iterator> iterators) {
    Form indices;
    for (const Iterator& iterator : iterators) {
        const auto* range = iterator.values ? iterator.values->as<Range>() : nullptr;
        if (range == nullptr || range->step) {
            refuse("an index that does not run from a lower to an upper bound in steps of 1");
        }
        indices.items.push_back(indexForm({iterator.name, range->first, range->last}));
        declareIndex(iterator.name);
    }
    return indices;
}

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

std::optional<Form> stringIfAny(const std::string& text) {
    return text.empty() ? std::nullopt : std::optional(Form::string(text));
}

std::optional<Form> listIfAny(Form list) {
    return list.items.empty() ? std::nullopt : std::optional(std::move(list));
}

Form slotNamed(const std::string& name) {
    return Form::list({Form::string(name)});
}

} // namespace weir::notation::mdl
