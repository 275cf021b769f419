// Adds blocks to a program: those of the system's schedules, and assignments that carry values in and out.
#pragma once

#include "core/analysis/evaluation.h"
#include "core/analysis/incidence.h"
#include "core/export/program/program.h"

namespace weir::exports {

class Builder {
public:
    explicit Builder(const analysis::System& source);
    Builder(const Builder&) = delete;

    /// Returns the number of the block.
    std::size_t assign(VariableId target, ExpressionId value);
    /// Appends assignments that put the values into a port, in order.
    void fill(Routine& routine, const std::string& port, std::span<const ExpressionId> values);
    void fill(Routine& routine, const std::string& port, std::span<const VariableId> variables);
    /// Assignments that give the variables the values of a port.
    Routine take(const std::string& port, std::span<const VariableId> variables);

    /// The chosen blocks, in order. Of a mixed loop only those that are chosen are repeated.
    Routine adopt(const analysis::Schedule& schedule, const std::vector<bool>& isChosen);
    /// The same for use between events, where nothing is repeated.
    Routine adoptContinuous(std::span<const std::size_t> blocks);

    /// Whether the initial problem takes the start of the variable, or of its `pre`, as it is.
    bool keepsStart(VariableId id) const { return keptStarts.contains(id); }

    const analysis::System& system;
    Program program;
    analysis::Dae& dae;
    flat::ExpressionPool& pool;
    analysis::Incidence incidence;
    analysis::Constants constants;
    std::unordered_set<VariableId> keptStarts;

    /// If set, it is applied to all that is adopted, and crossings become plain comparisons.
    flat::Substitution substitute;
    /// Assignments to these are left out.
    std::function<bool(VariableId)> isDropped = [](VariableId) { return false; };
    /// Whether an output is known to equal its `pre` when the algorithm of this block begins.
    std::function<bool(const analysis::Block&, VariableId)> equalsPre = [](const analysis::Block&, VariableId) {
        return false;
    };

private:
    ExpressionId element(const std::string& port, std::size_t index);
    ExpressionId serve(const std::string& form, std::initializer_list<ExpressionId> inputs, flat::Type type);
    ExpressionId withServices(VariableId target, ExpressionId value);
    std::size_t add(analysis::Block block);
    std::size_t addAssignment(VariableId target, ExpressionId value, const analysis::Equation& source, bool isPlain);
    std::size_t addLoop(Simultaneous loop, analysis::Block block);

    void adopt(Routine& routine, const analysis::Schedule& schedule, const analysis::Block& block);
    void adoptAlgorithm(Routine& routine, flat::Algorithm algorithm, const analysis::Block& block);
    std::size_t adoptLoop(const analysis::Schedule& schedule, const analysis::Block& block);
    void settle(Routine& routine, Routine body, std::span<const VariableId> iterated);

    std::unordered_map<VariableId, std::size_t> numbers_; ///< Of the crossing or delay that a variable stands for.
    std::map<std::string, flat::FunctionId> services_;
    std::map<std::vector<std::uint32_t>, std::size_t> knownLoops_; ///< By their expressions.
};

} // namespace weir::exports
