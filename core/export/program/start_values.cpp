#include "core/export/program/start_values.h"

#include "core/export/program/fixed_parameters.h"
#include "core/export/program/lookup_functions.h"

#include <algorithm>

namespace weir::exports {
namespace {

using analysis::Source;
using flat::Op;

class Stages {
public:
    explicit Stages(Builder& builder)
        : builder_(builder), program_(builder.program), dae_(builder.dae), pool_(builder.pool), walker_(pool_) {}

    void add() {
        // An alias of a literal has no variable to read it from.
        for (const VariableId id : dae_.facts.ids()) {
            if (analysis::Facts& facts = dae_.facts[id]; facts.source == Source::Alias && !isSigned(facts.alias)) {
                facts.source = Source::Parameter;
                dae_.model.variables[id].value = std::exchange(facts.alias, {});
                dae_.parameters.push_back(id);
            }
        }
        Routine starts = startValues();
        fixNativeParameters(builder_, neededParameters());
        addParameters(neededParameters(), decisiveParameters());
        program_.stages.push_back(std::move(starts));
    }

private:
    using Flags = IndexedVector<VariableId, bool>;

    bool isSigned(ExpressionId id) const {
        return pool_.op(pool_.op(id) == Op::Negate ? pool_.operand(id, 0) : id) == Op::Variable;
    }

    void mark(Flags& flags, ExpressionId expression) {
        for (const VariableId id : builder_.incidence.variablesIn(expression)) {
            flags[id] = true;
        }
    }

    /// Marks the parameters from which the marked ones are computed.
    Flags withTheirSources(Flags flags) {
        for (std::size_t index = dae_.parameters.size(); index-- > 0;) {
            if (const VariableId id = dae_.parameters[index]; flags[id]) {
                mark(flags, dae_.model.variables[id].value);
            }
        }
        return flags;
    }

    Flags neededParameters() {
        Flags isNeeded(dae_.facts.size(), false);
        for (const analysis::Block& block : program_.work.blocks) {
            for (const VariableId id : block.reads) {
                isNeeded[id] = true;
            }
        }
        for (const VariableId id : dae_.facts.ids()) {
            if (dae_.model.variables[id].variability > flat::Variability::Parameter) {
                isNeeded[id] = true;
                if (dae_.facts[id].source == Source::Alias) {
                    mark(isNeeded, dae_.facts[id].alias);
                }
            }
        }
        return withTheirSources(std::move(isNeeded));
    }

    /// Those on whose values the form of the equations rests.
    Flags decisiveParameters() {
        Flags isDecisive(dae_.facts.size(), false);
        for (const VariableId id : dae_.parameters) {
            isDecisive[id] = dae_.model.variables[id].isStructural;
        }
        // A delay of zero has been taken out.
        for (const ExpressionId id : IndexRange<ExpressionId>(pool_.holds(Op::Delay) ? pool_.size() : 0)) {
            if (pool_.op(id) == Op::Delay && builder_.constants.valueOf(pool_.operand(id, 1)) == 0.0) {
                mark(isDecisive, pool_.operand(id, 1));
            }
        }
        // An instant is found by dividing by a rate, whose sign has told the direction of the event.
        for (const analysis::TimeEvent& event : builder_.system.timeEvents) {
            const bool isNegated = pool_.op(event.instant) == Op::Negate;
            if (const ExpressionId id = isNegated ? pool_.operand(event.instant, 0) : event.instant;
                pool_.op(id) == Op::Divide) {
                mark(isDecisive, pool_.operand(id, 1));
            }
        }
        return withTheirSources(std::move(isDecisive));
    }

    bool hasCall(ExpressionId root) {
        bool found = false;
        walker_.forget();
        walker_.walk(root, [&](ExpressionId id) { return !(found = found || pool_.op(id) == Op::Call); });
        return found;
    }

    void addParameters(const Flags& isNeeded, const Flags& isDecisive) {
        IndexedVector<VariableId, std::size_t> firstReadyIn(dae_.facts.size(), 0);
        for (const VariableId id : dae_.parameters) {
            const flat::Variable variable = dae_.model.variables[id];
            const bool isParameter = variable.variability == flat::Variability::Parameter;
            const std::vector<VariableId> reads = builder_.incidence.variablesIn(variable.value);
            const bool mayFail = !isNeeded[id] && !builder_.constants.isSafe(variable.value);
            if (!isNeeded[id] &&
                (variable.type > flat::Type::Boolean || (mayFail && variable.type != flat::Type::Real) ||
                 hasCall(variable.value) ||
                 std::ranges::any_of(reads, [&](VariableId read) { return program_.omitted.contains(read); }))) {
                program_.omitted.insert(id);
                continue;
            }
            std::size_t stage = 0;
            for (const VariableId read : reads) {
                stage = std::max(stage, firstReadyIn[read]);
            }
            if (isParameter && !isDecisive[id]) {
                program_.settable.insert(id);
            }
            firstReadyIn[id] = stage + (program_.settable.contains(id) ? 1 : 0);
            if (isParameter || pool_.numberOf(variable.value) != 0.0) {
                program_.stages.resize(std::max(program_.stages.size(), stage + 1));
                program_.stages[stage].push_back(
                    builder_.assign(id, mayFail ? pool_.make(Op::Attempt, {variable.value}) : variable.value));
            }
        }
    }

    void addStartValue(Routine& routine, VariableId id) {
        const flat::Variable variable = dae_.model.variables[id];
        const bool isInput = variable.role == flat::Role::FreeInput;
        const bool isGiven = isInput || builder_.keepsStart(id);
        if (isGiven && variable.role != flat::Role::Internal) {
            program_.settable.insert(id);
        }
        ExpressionId start = isInput && variable.value ? variable.value : variable.start;
        // All values begin as zero, which is worth saying only of a state.
        if (!start || (pool_.numberOf(start) == 0.0 && !dae_.facts[id].isState) ||
            (pool_.op(start) == Op::Text && pool_.textOf(start).empty())) {
            return;
        }
        if (!isGiven && variable.type == flat::Type::Real && !builder_.constants.isSafe(start)) {
            start = pool_.make(Op::Attempt, {start});
        }
        routine.push_back(builder_.assign(id, start));
    }

    Routine startValues() {
        std::unordered_set<VariableId> pres;
        for (const analysis::Facts& facts : dae_.facts) {
            if (facts.pre) {
                pres.insert(facts.pre);
            }
        }
        Routine routine;
        // A start may use a parameter that is itself only guessed so far.
        for (const bool isParameterTurn : {true, false}) {
            for (const VariableId id : dae_.facts.ids()) {
                const Source source = dae_.facts[id].source;
                if (source != Source::Parameter && source != Source::Alias && !pres.contains(id) &&
                    (source == Source::Initialisation) == isParameterTurn) {
                    addStartValue(routine, id);
                }
            }
        }
        // The events of a mixed loop begin as the start values suggest.
        const analysis::Schedule& initial = builder_.system.initial;
        for (const analysis::MixedLoop& mixed : initial.mixedLoops) {
            for (const analysis::Block& block : std::span(initial.blocks).subspan(mixed.firstBlock, mixed.blockCount)) {
                const auto* const step = std::get_if<analysis::Assignment>(&block.work);
                if (step != nullptr && pool_.op(step->value) == Op::Event && builder_.constants.isSafe(step->value)) {
                    routine.push_back(builder_.assign(step->variable, pool_.operand(step->value, 0)));
                }
            }
        }
        return routine;
    }

    Builder& builder_;
    Program& program_;
    analysis::Dae& dae_;
    flat::ExpressionPool& pool_;
    flat::Walker walker_;
};

} // namespace

std::vector<bool> findKeptStarts(Builder& builder) {
    analysis::Dae& dae = builder.dae;
    const analysis::Schedule& initial = builder.system.initial;
    std::unordered_map<VariableId, VariableId> ownerOfPre;
    for (const VariableId id : dae.facts.ids()) {
        if (dae.facts[id].pre) {
            ownerOfPre[dae.facts[id].pre] = id;
        }
    }
    std::vector<bool> isNeeded(initial.blocks.size(), true);
    for (std::size_t index = 0; index < initial.blocks.size(); ++index) {
        const auto* const step = std::get_if<analysis::Assignment>(&initial.blocks[index].work);
        if (step == nullptr) {
            continue;
        }
        // Each `pre` begins as its variable, so the start of the one is that of the other.
        const auto owner = ownerOfPre.find(step->variable);
        const VariableId id = owner != ownerOfPre.end() ? owner->second : step->variable;
        const bool isStartCondition = owner != ownerOfPre.end() || dae.facts[id].isState ||
                                      initial.equations[step->equation].origin.range == dae.model.variables[id].range;
        if (isStartCondition && step->value == dae.startOf(id) && builder.constants.contains(step->value) &&
            dae.model.variables[id].role != flat::Role::FreeInput) {
            builder.keptStarts.insert({id, step->variable});
            isNeeded[index] = false;
        } else if (const VariableId pre = dae.facts[step->variable].pre;
                   pre && builder.keepsStart(pre) && step->value == dae.reference(pre)) {
            isNeeded[index] = false;
        }
    }
    return isNeeded;
}

void addStages(Builder& builder) {
    Stages(builder).add();
    replaceLookups(builder.program);
}

} // namespace weir::exports
