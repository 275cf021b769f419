#include "core/export/description/catalogue.h"

#include "core/analysis/incidence.h"
#include "core/analysis/ranges.h"
#include "core/study/columns.h"

#include <algorithm>

namespace weir::exports {
namespace {

using flat::Role;
using flat::Type;

/// The variable that holds its value, and whether that is the opposite one.
std::pair<VariableId, bool> sourceOf(const analysis::Dae& dae, VariableId id) {
    const flat::ExpressionPool& pool = dae.pool();
    const ExpressionId alias = dae.facts[id].alias;
    if (!alias) {
        return {id, false};
    }
    const bool isNegated = pool.op(alias) == flat::Op::Negate;
    return {pool.variableOf(isNegated ? pool.operand(alias, 0) : alias), isNegated};
}

Data::Fields placeOf(Vocabulary& vocabulary, VariableId id) {
    const Cell& cell = vocabulary.layout.cellOf(id);
    return {{"store", Code{cell.store->name}},
            {"group", Code{std::string(cell.store->group)}},
            {"is_element", cell.store->size > 1},
            {"index", Code{vocabulary.index(cell.index).text}},
            {"kind", Code{std::string(keyOf(cell.store->type))}},
            {"type", Code{vocabulary.typeName(cell.store->type)}}};
}

std::string_view roleOf(const Program& program, VariableId id) {
    const flat::Variable& variable = program.dae.model.variables[id];
    const bool isSettable = program.settable.contains(id);
    if (variable.variability <= flat::Variability::Parameter) {
        return isSettable ? "parameter" : "fixed";
    }
    return variable.role == Role::FreeInput ? "input" : isSettable ? "start" : "computed";
}

Data entryOf(WordedProgram& worded, VariableId id, bool isReported) {
    const analysis::Dae& dae = worded.program.dae;
    const flat::Variable& variable = dae.model.variables[id];
    const auto [source, isNegated] = sourceOf(dae, id);
    Data::Fields fields = placeOf(worded.vocabulary, source);
    fields.insert(fields.end(), {{"name", variable.name},
                                 {"unit", variable.unit.text()},
                                 {"doc", variable.doc.text()},
                                 {"role", Code{std::string(roleOf(worded.program, id))}},
                                 {"is_negated", isNegated},
                                 {"is_reported", isReported}});
    return Data::record(std::move(fields));
}

Data inputTablesOf(WordedProgram& worded, std::span<const solver::InputTable> inputs) {
    Vocabulary& vocabulary = worded.vocabulary;
    const analysis::Dae& dae = worded.program.dae;
    std::vector<Data> tables;
    for (const solver::InputTable& table : inputs) {
        const VariableId slope = dae.facts[table.variable].derivative;
        if (slope) {
            vocabulary.usedStores.insert(vocabulary.layout.cellOf(slope).store);
        }
        tables.push_back(entryOf(worded, table.variable, true)
                             .with({{"number", Data::count(tables.size() + 1)},
                                    {"size", Data::count(table.times.size())},
                                    {"times", numbersOf(vocabulary.language, table.times)},
                                    {"values", numbersOf(vocabulary.language, table.values)},
                                    {"is_interpolated", dae.isContinuous(table.variable)},
                                    {"slope", slope ? Data::record(placeOf(vocabulary, slope)) : Data(false)}}));
    }
    return Data::list(std::move(tables));
}

Data stateSetsOf(const WordedProgramPtr& worded, const analysis::System& system) {
    const Vocabulary& vocabulary = worded->vocabulary;
    const std::vector<VariableId>& states = worded->program.states;
    std::vector<Data> sets;
    for (const analysis::StateSet& set : system.stateSets) {
        std::vector<double> positions;
        std::vector<double> rows;
        std::vector<double> columns;
        const double base = vocabulary.language.indexBase;
        std::ranges::transform(set.states, std::back_inserter(positions), [&](VariableId id) {
            return base + static_cast<double>(std::ranges::find(states, id) - states.begin());
        });
        for (const analysis::MatrixEntry& entry : set.jacobian) {
            rows.push_back(base + entry.row);
            columns.push_back(base + entry.column);
        }
        sets.push_back(Data::record({{"number", Data::count(sets.size() + 1)},
                                     {"candidates", rangesOf(worded, set.candidates)},
                                     {"constraint_count", Data::count(set.rowCount)},
                                     {"positions", numbersOf(vocabulary.language, positions, Type::Integer)},
                                     {"rows", numbersOf(vocabulary.language, rows, Type::Integer)},
                                     {"columns", numbersOf(vocabulary.language, columns, Type::Integer)}}));
    }
    return Data::list(std::move(sets));
}

Data delaysOf(const analysis::System& system) {
    analysis::Incidence incidence(system.dae);
    const auto varies = [&](ExpressionId id) {
        return std::ranges::any_of(incidence.variablesIn(id), [&](VariableId read) { return system.varies[read]; }) ||
               incidence.sawTime();
    };
    std::vector<Data> delays;
    delays.reserve(system.dae.delays.size());
    for (const analysis::Delay& delay : system.dae.delays) {
        delays.push_back(Data::record({{"name", system.dae.name(delay.variable)},
                                       {"limits_step", varies(delay.input) && !delay.readsPresent},
                                       {"passes_jumps", !varies(delay.duration)}}));
    }
    return Data::list(std::move(delays));
}

} // namespace

Code numbersOf(const Language& language, std::span<const double> numbers, Type type) {
    constexpr std::size_t width = 96;
    const std::string separator =
        language.has("operators.table_separator") ? language.phrase("operators.table_separator").text : ", ";
    std::string text;
    std::size_t line = 0;
    for (const double number : numbers) {
        text += text.empty() ? "" : separator;
        if (text.size() - line > width) {
            text += '\n';
            line = text.size();
        }
        text += language.literal(number, type).text;
    }
    return {std::move(text)};
}

Data rangesOf(const WordedProgramPtr& worded, std::span<const VariableId> variables) {
    const auto ids = std::make_shared<const std::vector<VariableId>>(variables.begin(), variables.end());
    return Data::List{ids->size(), [worded, ids](std::size_t index) {
                          const flat::Variable& variable = worded->program.dae.model.variables[(*ids)[index]];
                          const Language& language = worded->vocabulary.language;
                          const analysis::Range range = analysis::rangeOf(variable, worded->constants);
                          return Data::record({{"name", variable.name},
                                               {"is_boolean", variable.type == Type::Boolean},
                                               {"nominal", Code{language.literal(range.nominal).text}},
                                               {"min", Code{language.literal(range.min).text}},
                                               {"max", Code{language.literal(range.max).text}}});
                      }};
}

Data::Fields catalogueOf(const WordedProgramPtr& worded, const Subject& subject) {
    const Program& program = worded->program;
    const flat::Model& model = program.dae.model;
    Diagnostics none;
    const std::vector<VariableId> defaults = study::selectColumns(model, {}, none);
    const auto reported = std::make_shared<const std::unordered_set<VariableId>>(defaults.begin(), defaults.end());
    const auto ids = std::make_shared<std::vector<VariableId>>();
    std::vector<Data> inputs;
    std::vector<Data> outputs;
    Identifiers identifiers(worded->vocabulary.language);
    for (const VariableId id : model.variables.ids()) {
        const flat::Variable& variable = model.variables[id];
        const VariableId source = sourceOf(program.dae, id).first;
        if (variable.role == Role::Internal || variable.role == Role::WhenCondition ||
            program.omitted.contains(source)) {
            continue;
        }
        worded->vocabulary.usedStores.insert(worded->vocabulary.layout.cellOf(source).store);
        if (variable.type > Type::Boolean) {
            continue;
        }
        ids->push_back(id);
        if (variable.role != Role::Ordinary) {
            (variable.role == Role::Output ? outputs : inputs)
                .push_back(entryOf(*worded, id, true).with({{"identifier", Code{identifiers.add(variable.name)}}}));
        }
    }
    const auto entry = [worded, ids, reported](std::size_t index) {
        return entryOf(*worded, (*ids)[index], reported->contains((*ids)[index]));
    };
    return {{"catalogue", Data::List{ids->size(), entry}},
            {"inputs", Data::list(std::move(inputs))},
            {"outputs", Data::list(std::move(outputs))},
            {"input_tables", inputTablesOf(*worded, subject.inputs)}};
}

Data::Fields dynamicsOf(const WordedProgramPtr& worded, const analysis::System& system) {
    const Program& program = worded->program;
    const auto crossing = [worded, &system](std::size_t index) {
        const analysis::Crossing& each = system.crossings[index];
        return Data::record({{"name", system.dae.name(each.variable)},
                             {"scale", Code{worded->vocabulary.language.literal(each.scale).text}}});
    };
    const auto sizeOf = [&](const std::string& port) {
        return Data::count(program.ports.contains(port) ? program.ports.at(port).size() : 0);
    };
    return {
        {"states", rangesOf(worded, program.states)},
        {"band", Data::record({{"lower", Data::count(program.bandBelow)}, {"upper", Data::count(program.bandAbove)}})},
        {"crossings", Data::List{system.crossings.size(), crossing}},
        {"delays", delaysOf(system)},
        {"state_sets", stateSetsOf(worded, system)},
        {"sizes",
         Data::record({{"samples", sizeOf("sample")}, {"instants", sizeOf("instant")}, {"drivers", sizeOf("driver")}})},
        {"is_watched", program.isWatched},
        {"has_text_driver", program.hasTextDriver},
        {"has_homotopy", static_cast<bool>(system.homotopy)},
        {"has_terminal", static_cast<bool>(system.dae.terminal)}};
}

} // namespace weir::exports
