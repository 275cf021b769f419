#include "core/study/live_inputs.h"

#include "core/flat/traversal.h"
#include "core/model/members.h"

#include <algorithm>

namespace weir::study {
namespace {

using flat::ExpressionId;
using flat::InstanceId;
using flat::VariableId;

/// Null if the instance is no chart.
const model::ClassEntry* chartAt(const model::Snapshot& snapshot, const model::ClassEntry& root,
                                 const flat::Model& model, InstanceId id) {
    NamePath path;
    for (; model.instances[id].parent; id = model.instances[id].parent) {
        const std::string& outer = model.instances[model.instances[id].parent].path;
        const std::string name = model.instances[id].path.substr(outer.empty() ? 0 : outer.size() + 1);
        path.emplace(path.begin(), name.ends_with(']') ? name.substr(0, name.rfind('[')) : name);
    }
    const std::optional<model::Member> member = path.empty() ? std::nullopt : findComponent(snapshot, root, path);
    const model::ClassEntry* const entry = path.empty() ? &root : member ? member->type : nullptr;
    return entry != nullptr && entry->definition->chart ? entry : nullptr;
}

class Wiring {
public:
    Wiring(flat::Model& model, LiveInputs& live) : model_(model), pool_(model.expressions), live_(live) {}

    void addSwitches(const std::unordered_set<std::string>& inputs) {
        for (std::size_t index = 0, count = model_.variables.size(); index < count; ++index) {
            const flat::Variable& variable = model_.variables[VariableId(index)];
            if (live_.instances.contains(variable.owner) && inputs.contains(variable.name)) {
                addSwitch(VariableId(index));
            }
        }
    }

    /// What else is linked to the input goes on reading the model's own value.
    void rewriteCharts() {
        flat::Rewriter rewriter(pool_, [this](ExpressionId id, flat::Rewriter&) { return switched(id); });
        for (flat::Algorithm& algorithm : model_.algorithms) {
            if (live_.instances.contains(algorithm.origin.instance)) {
                algorithm.body = flat::rewritten(pool_, algorithm.body, std::ref(rewriter));
            }
        }
        for (flat::Equation& equation : model_.equations) {
            const bool isOwn = equation.origin.kind == flat::OriginKind::Written ||
                               (equation.origin.kind == flat::OriginKind::Binding && !switched(equation.left));
            if (isOwn && live_.instances.contains(equation.origin.instance)) {
                equation.left = rewriter(equation.left);
                equation.right = rewriter(equation.right);
            }
        }
    }

    void chooseColumns(std::vector<VariableId>& columns) {
        for (const VariableId id : model_.variables.ids()) {
            const flat::Variable& variable = model_.variables[id];
            if (variable.type == flat::Type::String && variable.role != flat::Role::Internal && !added_.contains(id) &&
                isWithinChart(variable.owner)) {
                live_.texts.push_back(variable.name);
                columns.push_back(id);
            }
        }
        for (VariableId& column : columns) {
            if (switches_.contains(column)) {
                const ExpressionId shown = switched(pool_.variable(column, model_.variables[column].type));
                column = addLike(column, " as read", flat::Role::Internal);
                const flat::Variable& added = model_.variables[column];
                model_.equations.push_back({pool_.variable(column, added.type), shown, {added.range, added.owner}});
            }
        }
    }

private:
    bool isWithinChart(InstanceId id) const {
        while (id && !live_.instances.contains(id)) {
            id = model_.instances[id].parent;
        }
        return static_cast<bool>(id);
    }

    VariableId addLike(VariableId original, const std::string& suffix, flat::Role role) {
        const flat::Variable& like = model_.variables[original];
        const VariableId id = model_.variables.add({.name = like.name + suffix,
                                                    .type = like.type,
                                                    .variability = like.variability,
                                                    .role = role,
                                                    .owner = like.owner,
                                                    .range = like.range});
        added_.insert(id);
        return id;
    }

    VariableId addFreeInput(VariableId input, const std::string& suffix, flat::Type type) {
        const VariableId id = addLike(input, suffix, flat::Role::FreeInput);
        flat::Variable& variable = model_.variables[id];
        variable.type = type;
        variable.variability = flat::Variability::Discrete;
        variable.value = type == flat::Type::String ? pool_.text("") : pool_.number(0, type);
        return id;
    }

    void addSwitch(VariableId input) {
        const flat::Type type = model_.variables[input].type;
        const LiveInputs::Switch added{addFreeInput(input, " is forced", flat::Type::Boolean),
                                       addFreeInput(input, " as forced", type), type};
        switches_[input] = live_.switches[model_.variables[input].name] = added;
    }

    /// None unless the expression is an input, or its value before the scan.
    ExpressionId switched(ExpressionId id) {
        const ExpressionId read = pool_.op(id) == flat::Op::Pre ? pool_.operand(id, 0) : id;
        const auto found =
            pool_.op(read) == flat::Op::Variable ? switches_.find(pool_.variableOf(read)) : switches_.end();
        if (found == switches_.end()) {
            return {};
        }
        const auto& [isForced, value, type] = found->second;
        return pool_.make(flat::Op::If,
                          {pool_.variable(isForced, flat::Type::Boolean), pool_.variable(value, type), id});
    }

    flat::Model& model_;
    flat::ExpressionPool& pool_;
    LiveInputs& live_;
    std::unordered_map<VariableId, LiveInputs::Switch> switches_;
    std::unordered_set<VariableId> added_;
};

} // namespace

LiveInputs addLiveInputs(const model::SnapshotPtr& snapshot, const model::ClassEntry& root, flat::Model& model,
                         std::vector<VariableId>& columns) {
    LiveInputs live;
    std::unordered_set<std::string> inputs;
    std::unordered_set<Name> otherClasses;
    // Every chart has an algorithm, and few other modules do.
    for (const flat::Algorithm& algorithm : model.algorithms) {
        const InstanceId id = algorithm.origin.instance;
        if (!id || algorithm.outputs.empty() || live.instances.contains(id) ||
            otherClasses.contains(model.instances[id].className)) {
            continue;
        }
        const model::ClassEntry* const entry = chartAt(*snapshot, root, model, id);
        if (entry == nullptr) {
            otherClasses.insert(model.instances[id].className);
            continue;
        }
        live.instances.insert(id);
        live.charts.push_back(std::make_shared<const RunningChart>(snapshot, *entry, model.instances[id].path));
        for (const model::Member& member : componentsOf(*snapshot, *entry)) {
            if (member.component->causality == model::Causality::Input) {
                inputs.insert(live.charts.back()->resultName(member.component->name.text()));
            }
        }
    }
    if (!live.charts.empty()) {
        Wiring wiring(model, live);
        wiring.addSwitches(inputs);
        wiring.rewriteCharts();
        wiring.chooseColumns(columns);
    }
    return live;
}

ConsoleRelay::ConsoleRelay(const LiveInputs& inputs, Console& console, solver::Observer& observer)
    : inputs_(inputs), console_(console), observer_(observer), handles_(inputs.texts.size(), -1) {
    console.meet(inputs.charts);
}

void ConsoleRelay::attach(kernel::Machine& machine) {
    machine_ = &machine;
    for (const analysis::Sample& sample : machine.program().system->dae.samples) {
        if (inputs_.instances.contains(sample.origin.instance)) {
            scans_.insert(sample.variable);
        }
    }
}

void ConsoleRelay::beforeSamples(std::span<const VariableId> due) {
    if (std::ranges::none_of(due, [this](VariableId sample) { return scans_.contains(sample); })) {
        return;
    }
    kernel::Machine& machine = *machine_;
    for (const auto& [input, value] : console_.beforeScan(machine.time())) {
        const auto found = inputs_.switches.find(input);
        const auto* const text = value ? std::get_if<std::string>(&*value) : nullptr;
        if (found == inputs_.switches.end() ||
            (value && (text != nullptr) != (found->second.type == flat::Type::String))) {
            continue;
        }
        machine[found->second.isForced] = value ? 1 : 0;
        if (value) {
            machine[found->second.value] = text != nullptr ? machine.handleOf(*text) : std::get<double>(*value);
        }
    }
}

void ConsoleRelay::row(double time, std::span<const double> values) {
    observer_.row(time, values.first(values.size() - handles_.size()));
    const std::span<const double> handles = values.last(handles_.size());
    for (std::size_t index = 0; index < handles.size(); ++index) {
        if (std::exchange(handles_[index], handles[index]) != handles[index]) {
            console_.text(time, inputs_.texts[index], machine_->text(handles[index]));
        }
    }
}

} // namespace weir::study
