#include "core/export/description/program_data.h"

#include "core/export/code/routine_writer.h"
#include "core/export/description/catalogue.h"
#include "core/flat/printing.h"

#include <algorithm>

namespace weir::exports {
namespace {

using flat::Type;

class ProgramData {
public:
    ProgramData(const Subject& subject, Program program, Language language)
        : subject_(subject), worded_(std::make_shared<WordedProgram>(std::move(program), std::move(language))),
          program_(worded_->program), vocabulary_(worded_->vocabulary), writer_(vocabulary_) {}

    /// In this order, since each part may use what the later ones declare.
    Data describe() {
        Data data = Data::record(catalogueOf(worded_, subject_)).with(dynamicsOf(worded_, *subject_.system));
        data = data.with({{"stages", stages()}, {"routines", routines()}, {"loops", loops(false)}});
        data = data.with({{"mixed_loops", loops(true)}, {"functions", functions()}, {"memories", memories()}});
        data = data.with({{"groups", groups()}, {"remembered", stores(vocabulary_.rememberedStores, {})}});
        return data.with({{"tables", tables()}, {"uses", uses()}});
    }

private:
    Data stages() {
        std::vector<Data> stages;
        stages.reserve(program_.stages.size());
        writer_.beginScope();
        for (const Routine& stage : program_.stages) {
            stages.push_back(Data::record(
                {{"index", Code{vocabulary_.index(stages.size()).text}}, {"code", Code{writer_.write(stage)}}}));
        }
        return Data::list(std::move(stages));
    }

    Data routines() {
        Data::Fields fields;
        for (const auto& [name, routine] : program_.routines) {
            writer_.beginScope();
            fields.emplace_back(name, Code{writer_.write(routine)});
        }
        return Data::record(std::move(fields));
    }

    Data loops(bool wantsMixed) {
        std::vector<Data> loops;
        for (std::size_t number = 0; number < program_.loops.size(); ++number) {
            const Simultaneous& loop = program_.loops[number];
            if (loop.isMixed != wantsMixed) {
                continue;
            }
            writer_.beginScope();
            Data::Fields fields{{"number", Data::count(number + 1)},
                                {"index", Code{vocabulary_.index(loops.size()).text}},
                                {"names", flat::listed(program_.dae.model, loop.unknowns)},
                                {"is_linear", loop.isLinear},
                                {"unknowns", rangesOf(worded_, loop.unknowns)}};
            fields.emplace_back("read", Code{writer_.write(loop.read)});
            fields.emplace_back("write", Code{writer_.write(loop.write)});
            fields.emplace_back("body", Code{writer_.write(loop.body)});
            loops.push_back(Data::record(std::move(fields)));
        }
        return Data::list(std::move(loops));
    }

    Data functions() {
        std::vector<Data> functions;
        // Writing one adds those that it calls.
        while (functions.size() < vocabulary_.functions.size()) {
            const flat::FunctionId id = vocabulary_.functions[functions.size()];
            const flat::Function& function = program_.dae.model.functions[id];
            const FunctionText text = writer_.write(id);
            std::vector<Data> inputs;
            inputs.reserve(text.inputs.size());
            for (const FunctionText::Input& input : text.inputs) {
                inputs.push_back(Data::record({{"name", Code{input.name}},
                                               {"type", Code{vocabulary_.typeName(input.type)}},
                                               {"is_read", input.isRead}}));
            }
            std::vector<Data> outputs;
            outputs.reserve(function.outputs.size());
            for (const flat::LocalId output : function.outputs) {
                outputs.push_back(Data::record({{"type", Code{vocabulary_.typeName(function.locals[output])}}}));
            }
            functions.push_back(Data::record({{"name", function.name},
                                              {"identifier", Code{vocabulary_.function(id)}},
                                              {"arguments", Data::list(std::move(inputs))},
                                              {"results", Data::list(std::move(outputs))},
                                              {"has_several_results", function.outputs.size() > 1},
                                              {"body", Code{text.body}}}));
        }
        return Data::list(std::move(functions));
    }

    /// The discrete variables whose change calls for another pass of an event: whole arrays where that can be.
    Data memories() {
        const analysis::System& system = *subject_.system;
        const auto isMemory = [&](VariableId id) { return id && program_.dae.facts[id].pre && !system.varies[id]; };
        std::vector<Data> memories;
        for (const Store& store : vocabulary_.layout.stores()) {
            const auto count = static_cast<std::size_t>(std::ranges::count_if(store.variables, isMemory));
            if (count == 0 || !program_.routines.contains("event")) {
                continue;
            }
            vocabulary_.usedStores.insert(&store);
            for (std::size_t index = 0; index < (count == store.size ? 1 : store.size); ++index) {
                if (isMemory(store.variables[index])) {
                    memories.push_back(storeOf(store).with({{"is_array", count == store.size && store.size > 1},
                                                            {"is_element", count < store.size},
                                                            {"index", Code{vocabulary_.index(index).text}}}));
                }
            }
        }
        return Data::list(std::move(memories));
    }

    Data storeOf(const Store& store) {
        const auto named = std::ranges::find_if(store.variables, [](VariableId id) { return static_cast<bool>(id); });
        const flat::Variable& variable = program_.dae.model.variables[*named];
        std::string remark = store.label == store.name ? "" : store.label;
        remark += remark.empty() || variable.doc.empty() ? "" : ": ";
        remark += variable.doc.text();
        if (!variable.unit.empty()) {
            remark += (remark.empty() ? "[" : " [") + variable.unit.text() + ']';
        }
        return Data::record({{"store", Code{store.name}},
                             {"group", Code{std::string(store.group)}},
                             {"remark", std::move(remark)},
                             {"type", Code{vocabulary_.typeName(store.type)}},
                             {"is_text", store.type == Type::String},
                             {"zero", Code{vocabulary_.zero(store.type).text}},
                             {"size", Data::count(store.size)},
                             {"is_array", store.size > 1}});
    }

    Data stores(const std::unordered_set<const Store*>& wanted, std::string_view group) {
        std::vector<Data> stores;
        for (const Store& store : vocabulary_.layout.stores()) {
            if (store.kind == Store::Kind::Variable && wanted.contains(&store) &&
                (group.empty() || store.group == group)) {
                stores.push_back(storeOf(store));
            }
        }
        return Data::list(std::move(stores));
    }

    Data groups() {
        Data::Fields fields;
        for (const char* group : {"parameters", "inputs", "outputs", "internal"}) {
            fields.emplace_back(group, stores(vocabulary_.usedStores, group));
        }
        return Data::record(std::move(fields));
    }

    Data tables() {
        std::vector<Data> tables;
        tables.reserve(vocabulary_.tables.size());
        for (const Table& table : vocabulary_.tables) {
            tables.push_back(Data::record({{"name", Code{table.name}},
                                           {"type", Code{vocabulary_.typeName(table.type)}},
                                           {"size", Data::count(table.values.size())},
                                           {"values", numbersOf(vocabulary_.language, table.values, table.type)}}));
        }
        return Data::list(std::move(tables));
    }

    /// For each of the language's forms, by section, whether the code has it.
    Data uses() const {
        std::map<std::string, Data::Fields> sections;
        for (const auto& [form, spelling] : vocabulary_.language.forms) {
            const std::size_t dot = form.find('.');
            sections[form.substr(0, dot)].emplace_back(form.substr(dot + 1), vocabulary_.usedForms.contains(form));
        }
        const auto& used = vocabulary_.usedForms;
        Data::Fields fields{{"text", used.contains("operators.concatenate") || used.contains("operators.format") ||
                                         used.contains("operators.compare") || used.contains("types.string")}};
        for (auto& [section, forms] : sections) {
            fields.emplace_back(section, Data::record(std::move(forms)));
        }
        return Data::record(std::move(fields));
    }

    const Subject& subject_;
    WordedProgramPtr worded_;
    const Program& program_;
    Vocabulary& vocabulary_;
    RoutineWriter writer_;
};

} // namespace

Data describeProgram(const Subject& subject, const Language& language) {
    return ProgramData(subject, simulationOf(*subject.system), language).describe();
}

Data describeController(const Subject& subject, const Language& language) {
    std::optional<Program> program = subject.isChart ? controllerOf(*subject.system) : std::nullopt;
    return program ? ProgramData(subject, std::move(*program), language.forController()).describe() : Data(false);
}

} // namespace weir::exports
