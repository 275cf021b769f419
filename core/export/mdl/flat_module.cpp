#include "core/export/mdl/flat_module.h"

#include "core/export/mdl/element_values.h"
#include "core/export/mdl/flat_formulas.h"
#include "core/flat/traversal.h"
#include "core/lowering/chart/construction.h"
#include "core/model/expression_text.h"
#include "core/notation/mdl/definition_writer.h"
#include "core/notation/mdl/formula_parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <unordered_set>

namespace weir::exports {
namespace {

using namespace model;
using flat::VariableId;
using notation::mdl::Form;
namespace build = lowering::chart;
namespace mdl = notation::mdl;

/// A module or a variable, with all its elements.
struct Slot {
    struct Element {
        std::vector<std::int64_t> subscripts; ///< Those of the modules around it first.
        VariableId id;
    };

    Name name;
    std::vector<std::pair<std::int64_t, std::int64_t>> bounds;
    std::list<Slot> slots;
    std::unordered_map<Name, Slot*> byName;
    std::vector<Element> elements; ///< Of a variable.
};

void putText(Form& form, std::string_view option, std::string text) {
    if (!text.empty()) {
        form.put(option, Form::string(std::move(text)));
    }
}

void append(Form& holder, std::string_view option, Form item) {
    Form* list = holder.find(option);
    (list != nullptr ? *list : holder.put(option, {})).items.push_back(std::move(item));
}

class FlatModule {
public:
    FlatModule(const flat::Model& model, Diagnostics& diagnostics)
        : model_(model), pool_(model.expressions), formulas_(model), diagnostics_(diagnostics),
          starts_(model.variables.size()) {}

    Form write(Name name) {
        checkAlgorithms();
        findStarts();
        for (const VariableId id : model_.variables.ids()) {
            place(id);
        }
        Form command = Form::list({Form::symbol("define-module")});
        putText(command, "class", name.text());
        append(command, "super-classes", Form::string("module"));
        for (Slot& slot : root_.slots) {
            writeSlot(command, slot, {}, 0);
        }
        for (const Name index : indexNames_) {
            Form slot = Form::list({Form::string(index.text())});
            putText(slot, "system-theoretic", "index");
            append(command, "variables", std::move(slot));
        }
        for (const flat::Equation& equation : model_.equations) {
            const std::string& path = model_.instances[equation.origin.instance].path;
            Form slot = Form::list({Form::string(freshName(mdl::asSlotName(path + " equation")).text())});
            const Equality relation{formulas_.of(equation.left, equation.origin.range),
                                    formulas_.of(equation.right, equation.origin.range)};
            putText(slot, "relation", mdl::relationText(relation));
            append(command, "equations", std::move(slot));
        }
        return command;
    }

private:
    void checkAlgorithms() const {
        for (const auto* algorithms : {&model_.algorithms, &model_.initialAlgorithms}) {
            for (const flat::Algorithm& algorithm : *algorithms) {
                flat::forEachStatement(algorithm.body, [&](const flat::Statement& statement) {
                    if (!std::holds_alternative<flat::Assert>(statement.node) &&
                        !std::holds_alternative<flat::Branch>(statement.node)) {
                        refuseForMdl(statement.range, "an algorithm, a chart or an action at an event");
                    }
                });
                diagnostics_.warning(Place(), "MDL has no assertions, so the export goes without them");
            }
        }
    }

    /// In MDL the states that are differentiated and have a value are the ones with a fixed start.
    void findStarts() {
        std::unordered_set<VariableId> differentiated;
        flat::Walker walker(pool_);
        for (const flat::Equation& equation : model_.equations) {
            for (const flat::ExpressionId side : {equation.left, equation.right}) {
                walker.walk(side, [&](flat::ExpressionId each) {
                    if (pool_.op(each) == flat::Op::Der && pool_.op(pool_.operand(each, 0)) == flat::Op::Variable) {
                        differentiated.insert(pool_.variableOf(pool_.operand(each, 0)));
                    }
                    return true;
                });
            }
        }
        for (const VariableId id : model_.variables.ids()) {
            const flat::Variable& variable = model_.variables[id];
            const bool isGiven =
                variable.variability <= flat::Variability::Parameter || variable.role == flat::Role::FreeInput;
            if (isGiven ? !variable.value : variable.isFixed && !differentiated.contains(id)) {
                refuseForMdl(variable.range,
                             fmt::format("the initial condition for '{}', which is not differentiated", variable.name));
            }
            const flat::ExpressionId value = isGiven ? variable.value : variable.start;
            const bool isTelling = value && (isGiven || pool_.numberOf(value) != 0.0);
            starts_[id] = isTelling          ? formulas_.of(value, variable.range)
                          : variable.isFixed ? build::integer(0)
                                             : nullptr;
        }
        for (const flat::Equation& equation : model_.initialEquations) {
            if (pool_.op(equation.left) != flat::Op::Variable ||
                !differentiated.contains(pool_.variableOf(equation.left))) {
                refuseForMdl(equation.origin.range, "an initial equation that does not give a state its value");
            }
            starts_[pool_.variableOf(equation.left)] = formulas_.of(equation.right, equation.origin.range);
        }
    }

    void place(VariableId id) {
        Slot* slot = &root_;
        Slot::Element element{.id = id};
        for (const ReferencePart& part : formulas_.pathOf(id)->as<Reference>()->parts) {
            Slot*& inner = slot->byName[part.name];
            slot = inner != nullptr ? inner : inner = &slot->slots.emplace_back(Slot{part.name});
            names_.insert(part.name);
            for (std::size_t dimension = 0; dimension < part.subscripts.size(); ++dimension) {
                const std::int64_t index = element.subscripts.emplace_back(*literalNumber(*part.subscripts[dimension]));
                slot->bounds.resize(std::max(slot->bounds.size(), dimension + 1), {index, index});
                auto& [lower, upper] = slot->bounds[dimension];
                lower = std::min(lower, index);
                upper = std::max(upper, index);
            }
        }
        slot->elements.push_back(std::move(element));
    }

    Name freshName(const std::string& stem) {
        Name name;
        do {
            name = Name(stem + std::to_string(++counts_[stem]));
        } while (!names_.insert(name).second);
        return name;
    }

    void writeSlot(Form& holder, Slot& slot, std::vector<model::IndexRange> indices, std::size_t depth) {
        Form form = Form::list({Form::string(slot.name.text())});
        for (const auto& [lower, upper] : slot.bounds) {
            if (indexNames_.size() == indices.size()) {
                indexNames_.push_back(freshName("i"));
            }
            indices.push_back({indexNames_[indices.size()], build::integer(lower), build::integer(upper)});
            append(form, "indices", mdl::indexForm(indices.back()));
        }
        for (Slot& inner : slot.slots) {
            writeSlot(form, inner, indices, depth + 1);
        }
        if (!slot.elements.empty()) {
            writeVariable(form, slot, indices, depth);
        }
        append(holder, slot.elements.empty() ? "modules" : "variables", std::move(form));
    }

    void writeVariable(Form& form, Slot& slot, std::span<const model::IndexRange> indices, std::size_t depth) const {
        const flat::Variable& first = model_.variables[slot.elements.front().id];
        double count = 1;
        for (const model::IndexRange& range : indices) {
            count *= *literalNumber(*range.upper) - *literalNumber(*range.lower) + 1;
        }
        if (count != static_cast<double>(slot.elements.size())) {
            refuseForMdl(first.range,
                         fmt::format("an array of modules in which '{}' has different sizes", slot.name.text()));
        }
        const SystemType type = first.variability <= flat::Variability::Parameter ? SystemType::RealParameter
                                : first.role == flat::Role::FreeInput             ? SystemType::Input
                                : first.role == flat::Role::Output                ? SystemType::Output
                                                                                  : SystemType::State;
        putText(form, "system-theoretic", std::string(wordOf(type)));
        if (std::ranges::any_of(slot.elements,
                                [&](const Slot::Element& each) { return starts_[each.id] != nullptr; })) {
            std::ranges::sort(slot.elements, {}, &Slot::Element::subscripts);
            const ExpressionPtr array = arrayOf(slot.elements, 0);
            ExpressionPtr value = valueByIndices(array, indices, 0);
            if (value->as<Conditional>() != nullptr) {
                value = valueByIndices(array, indices.first(indices.size() - slot.bounds.size()), slot.bounds.size());
            }
            form.put("value", mdl::valueForm(*mdl::seenFromWithin(value, depth)));
        }
        putText(form, "unit", first.unit.text());
        putText(form, "documentation", first.doc.text());
    }

    ExpressionPtr arrayOf(std::span<const Slot::Element> elements, std::size_t dimension) const {
        if (dimension == elements.front().subscripts.size()) {
            return starts_[elements.front().id] ? starts_[elements.front().id] : build::integer(0);
        }
        ArrayConstructor array;
        while (!elements.empty()) {
            const auto next = std::ranges::find_if(elements, [&](const Slot::Element& each) {
                return each.subscripts[dimension] != elements.front().subscripts[dimension];
            });
            array.elements.push_back(arrayOf({elements.begin(), next}, dimension + 1));
            elements = {next, elements.end()};
        }
        return makeExpression(std::move(array));
    }

    const flat::Model& model_;
    const flat::ExpressionPool& pool_;
    FlatFormulas formulas_;
    Diagnostics& diagnostics_;
    IndexedVector<VariableId, ExpressionPtr> starts_; ///< Of a parameter or an input, its value.
    Slot root_;
    NamePath indexNames_;
    std::unordered_set<Name> names_;
    std::unordered_map<std::string, int> counts_;
};

} // namespace

Form flatModule(const flat::Model& model, Name name, Diagnostics& diagnostics) {
    return FlatModule(model, diagnostics).write(name);
}

} // namespace weir::exports
