#include "core/export/program/layout.h"

#include "core/export/program/identifiers.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace weir::exports {
namespace {

using flat::Role;

std::vector<long> subscriptsOf(std::string_view name) {
    std::vector<long> subscripts;
    for (std::size_t at = name.find('['); at != name.npos; at = name.find_first_of("[,", at + 1)) {
        long value = 0;
        std::from_chars(name.data() + at + 1, name.data() + name.size(), value);
        subscripts.push_back(value);
    }
    return subscripts;
}

std::string_view groupOf(const flat::Variable& variable) {
    if (variable.variability <= flat::Variability::Parameter && variable.role != Role::Internal) {
        return "parameters";
    }
    return variable.role == Role::FreeInput ? "inputs" : variable.role == Role::Output ? "outputs" : "internal";
}

/// What to call a variable that stands for an expression. Empty for one that has a name.
std::string_view purposeOf(const analysis::Dae& dae, VariableId id) {
    const flat::Variable& variable = dae.model.variables[id];
    if (variable.role == Role::WhenCondition) {
        return "when";
    }
    if (dae.facts[id].isEvent) {
        return variable.type == flat::Type::Boolean ? "condition" : "rounded";
    }
    return id.value() >= dae.writtenVariables && variable.name.starts_with("delay(") ? "delayed" : "";
}

} // namespace

Layout::Layout(const Program& program, const Language& language) : cells_(program.dae.facts.size()) {
    const analysis::Dae& dae = program.dae;
    std::unordered_set<VariableId> pres;
    for (const analysis::Facts& facts : dae.facts) {
        if (facts.pre) {
            pres.insert(facts.pre);
        }
    }
    addPorts(program);
    addFamilies(dae, pres);
    addDerivatives(dae);
    for (const VariableId id : dae.facts.ids()) {
        if (const VariableId pre = dae.facts[id].pre) {
            cells_[pre] = {cells_[id].store, cells_[id].index, true};
        }
    }
    // A name that needs no change is not to lose its place to one that does.
    Identifiers identifiers(language);
    for (const bool isExactTurn : {true, false}) {
        for (Store& store : stores_) {
            const bool isExact = store.label.find_first_of(". ([") == std::string::npos;
            if (store.kind == Store::Kind::Variable && isExact == isExactTurn) {
                store.name = identifiers.add(store.name);
            }
        }
    }
}

Store& Layout::add(Store store) {
    Store& added = stores_.emplace_back(std::move(store));
    added.size = added.variables.size();
    for (std::size_t index = 0; index < added.size; ++index) {
        if (const VariableId id = added.variables[index]) {
            cells_[id] = {&added, index};
        }
    }
    return added;
}

void Layout::addPorts(const Program& program) {
    for (const auto& [form, variables] : program.ports) {
        const flat::Type type =
            variables.front() ? program.dae.model.variables[variables.front()].type : flat::Type::Real;
        add({.kind = Store::Kind::Port, .name = form, .type = type, .variables = variables});
    }
}

void Layout::addFamilies(const analysis::Dae& dae, const std::unordered_set<VariableId>& pres) {
    std::vector<Store> families;
    std::unordered_map<std::string, std::size_t> numbers;
    for (const VariableId id : dae.facts.ids()) {
        if (cells_[id].store != nullptr || dae.facts[id].integral || pres.contains(id)) {
            continue;
        }
        const flat::Variable& variable = dae.model.variables[id];
        const std::string_view purpose = purposeOf(dae, id);
        // The events of one equation form a family, whatever each instance's operands are.
        const std::string key =
            purpose.empty()
                ? withoutSubscripts(variable.name)
                : fmt::format("{} {} {}", purpose, static_cast<const void*>(variable.range.file), variable.range.begin);
        const auto [number, isNew] =
            numbers.try_emplace(fmt::format("{} {} {}", keyOf(variable.type), groupOf(variable), key), families.size());
        if (isNew) {
            const bool isWhen = variable.role == Role::WhenCondition;
            families.push_back({.name = purpose.empty() ? withoutSubscripts(variable.name, "") : std::string(purpose),
                                .type = variable.type,
                                .label = isWhen ? "the condition of a when" : variable.name,
                                .group = groupOf(variable)});
        }
        families[number->second].variables.push_back(id);
    }
    for (Store& family : families) {
        if (family.variables.size() > 1 && purposeOf(dae, family.variables.front()).empty()) {
            std::vector<std::pair<std::vector<long>, VariableId>> sorted;
            sorted.reserve(family.variables.size());
            for (const VariableId id : family.variables) {
                sorted.emplace_back(subscriptsOf(dae.name(id)), id);
            }
            std::ranges::sort(sorted);
            std::ranges::transform(sorted, family.variables.begin(), [](const auto& each) { return each.second; });
            family.label = withoutSubscripts(family.label);
        }
        add(std::move(family));
    }
}

void Layout::addDerivatives(const analysis::Dae& dae) {
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows, since a derivative may have one of its own.
    for (std::size_t number = 0; number < stores_.size(); ++number) {
        const Store& base = stores_[number];
        std::vector<VariableId> derivatives(base.size);
        std::ranges::transform(base.variables, derivatives.begin(),
                               [&](VariableId id) { return id ? dae.facts[id].derivative : id; });
        if (std::ranges::any_of(derivatives, [](VariableId id) { return static_cast<bool>(id); })) {
            add({.name = "der_" + base.name,
                 .variables = std::move(derivatives),
                 .label = "der(" + base.label + ")",
                 .group = "internal"});
        }
    }
}

} // namespace weir::exports
