#include "core/export/program/fixed_parameters.h"

#include "core/kernel/machine.h"
#include "core/natives/piecewise.h"

#include <cstring>

namespace weir::exports {
namespace {

using flat::Op;
using flat::Type;

/// Parameters need no numerical method.
class NoMethods : public kernel::Host {
public:
    bool solve(std::size_t /*loop*/) override { return false; }
    bool settle(std::size_t /*mixedLoop*/) override { return false; }
    double delayed(std::size_t /*delay*/) override { return 0; }
    bool linearise(std::size_t /*loop*/) override { return false; }
    void applyInverse(std::size_t /*loop*/, std::span<double> /*values*/, bool /*isTransposed*/) override {}
};

/// Exports have these too.
constexpr std::array messageFunctions{"ModelicaInternal_print", "ModelicaError"};
/// No literal can stand for a call of these, which have an effect or give each run another value.
constexpr std::array actingFunctions{
    "ModelicaInternal_removeFile", "ModelicaIO_writeRealMatrix", "ModelicaRandom_automaticGlobalSeed",
    "ModelicaRandom_impureRandom_xorshift1024star", "ModelicaRandom_setInternalState_xorshift1024star"};

/// Tells whether an expression needs native functions, and nothing but their results.
class NativeUse {
public:
    explicit NativeUse(const flat::Model& model) : model_(model), walker_(model.expressions) {}

    bool operator()(ExpressionId root) {
        const flat::ExpressionPool& pool = model_.expressions;
        std::vector<flat::FunctionId> reached;
        const auto search = [&](ExpressionId expression) {
            walker_.walk(expression, [&](ExpressionId id) {
                if (pool.op(id) == Op::Call && std::ranges::find(reached, pool.functionOf(id)) == reached.end()) {
                    reached.push_back(pool.functionOf(id));
                }
                return true;
            });
        };
        walker_.forget();
        search(root);
        bool isFound = false;
        bool acts = false;
        // Searching one adds those that it calls.
        for (std::size_t next = 0; next < reached.size();) {
            flat::forEachStatement(model_.functions[reached[next++]].body, [&](const flat::Statement& statement) {
                if (const auto* const call = std::get_if<flat::CallNative>(&statement.node)) {
                    isFound = isFound || std::ranges::count(messageFunctions, call->name) == 0;
                    acts = acts || std::ranges::count(actingFunctions, call->name) > 0;
                }
                flat::forEachOperand(pool, statement, search);
            });
        }
        return isFound && !acts;
    }

private:
    const flat::Model& model_;
    flat::Walker walker_;
};

/// Adds a parameter that holds the piecewise form of the table.
VariableId addPacked(analysis::System& system, VariableId table) {
    analysis::Dae& dae = system.dae;
    const flat::Origin origin = dae.originOf(table);
    flat::Function packing{.name = std::string(natives::piecewise::packingFunction), .range = origin.range};
    packing.inputs = {packing.locals.add(Type::Object)};
    packing.outputs = {packing.locals.add(Type::String)};
    flat::CallNative call{packing.name};
    call.arguments = {{Type::Object, {}, packing.inputs[0]}, {Type::String, {}, packing.outputs[0]}};
    packing.body.push_back({std::move(call), origin.range});
    const ExpressionId packed =
        dae.pool().call(dae.model.functions.add(std::move(packing)), std::array{dae.reference(table)});

    const VariableId id =
        dae.add(dae.name(table), Type::String, flat::Variability::Parameter, analysis::Source::Parameter, origin);
    dae.model.variables[id].value = dae.pool().result(packed, 0, Type::String);
    dae.parameters.push_back(id);
    system.varies.add(false);
    return id;
}

/// So that nothing else is computed, which might fail or have an effect.
void keepOnly(analysis::Dae& dae, std::span<const VariableId> wanted) {
    analysis::Incidence incidence(dae);
    std::unordered_set<VariableId> kept(wanted.begin(), wanted.end());
    for (std::size_t index = dae.parameters.size(); index-- > 0;) {
        flat::Variable& variable = dae.model.variables[dae.parameters[index]];
        if (kept.contains(dae.parameters[index])) {
            const std::vector<VariableId> sources = incidence.variablesIn(variable.value);
            kept.insert(sources.begin(), sources.end());
        } else {
            variable.value = dae.pool().number(0);
        }
    }
}

void fix(Builder& builder, VariableId id, ExpressionId literal) {
    for (const VariableId source : builder.incidence.variablesIn(builder.dae.model.variables[id].value)) {
        builder.dae.model.variables[source].isStructural = true;
    }
    builder.dae.model.variables[id].value = literal;
}

} // namespace

void fixNativeParameters(Builder& builder, const IndexedVector<VariableId, bool>& isNeeded) {
    auto& variables = builder.dae.model.variables;
    NativeUse usesNative(builder.dae.model);
    std::vector<VariableId> chosen;
    std::ranges::copy_if(builder.system.dae.parameters, std::back_inserter(chosen), [&](VariableId id) {
        return isNeeded[id] && (variables[id].type == Type::Object || usesNative(variables[id].value));
    });
    if (chosen.empty()) {
        return;
    }

    const auto system = std::make_shared<analysis::System>(builder.system);
    std::vector<VariableId> holders = chosen;
    for (VariableId& id : holders) {
        id = variables[id].type == Type::Object ? addPacked(*system, id) : id;
    }
    keepOnly(system->dae, holders);
    Diagnostics diagnostics;
    const kernel::ProgramPtr compiled = kernel::compile(system, holders, diagnostics, builder.dae.stop);
    if (!compiled) {
        throw Error(diagnostics.all().back());
    }
    NoMethods methods;
    kernel::Machine machine(*compiled, methods, builder.dae.stop, kernel::Engine::Interpreter);
    if (!machine.run(compiled->parameters)) {
        throw Error(machine.fault);
    }

    std::vector<double>& data = builder.program.lookupData;
    std::unordered_map<double, std::size_t> placeOfForm; // Equal tables have equal handles.
    for (std::size_t index = 0; index < chosen.size(); ++index) {
        flat::Variable& variable = variables[chosen[index]];
        double value = machine[holders[index]];
        if (variable.type == Type::Object) {
            const auto [place, isNew] = placeOfForm.try_emplace(value, data.size());
            if (isNew) {
                const std::string& bytes = machine.text(value);
                data.resize(data.size() + bytes.size() / sizeof(double));
                std::memcpy(&data[place->second], bytes.data(), bytes.size());
            }
            value = static_cast<double>(place->second);
            variable.type = Type::Integer;
            variable.role = flat::Role::Internal;
            variable.isStructural = true;
        }
        fix(builder, chosen[index],
            variable.type == Type::String ? builder.pool.text(machine.text(value))
                                          : builder.pool.number(value, variable.type));
    }
}

} // namespace weir::exports
