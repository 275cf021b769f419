// The values of expressions during translation, found by walking their trees.
#pragma once

#include "core/analysis/dae.h"

namespace weir::analysis {

/// Gives not a number for what only a run can tell: strings, native and impure functions, faults, and function
/// calls once a budget of work is spent.
class Evaluator {
public:
    /// `values` has those of the variables, and may grow. Each expression is evaluated once.
    Evaluator(const flat::Model& model, const IndexedVector<VariableId, double>& values, double time);

    double operator()(ExpressionId id) { return valueOf(id, outermost_); }

private:
    enum class Flow { Next, Break, Return, Fail };

    struct Frame {
        IndexedVector<flat::LocalId, double> locals;
        std::unordered_map<ExpressionId, double> values;
        std::unordered_map<ExpressionId, std::vector<double>> calls;
    };

    double valueOf(ExpressionId id, Frame& frame);
    double compute(ExpressionId id, Frame& frame);
    ExpressionId chosen(ExpressionId select, Frame& frame);
    std::vector<double> call(ExpressionId id, Frame& caller);
    Flow run(const flat::Statements& statements, Frame& frame);
    Flow run(const flat::Statement& statement, Frame& frame);
    Flow assign(const flat::Assign& assignment, Frame& frame);
    Flow repeat(const flat::Loop& loop, Frame& frame);

    const flat::Model& model_;
    const flat::ExpressionPool& pool_;
    const IndexedVector<VariableId, double>& values_;
    double time_;
    Frame outermost_;
    std::size_t steps_ = 0;
    int depth_ = 0;
};

/// Tells which expressions depend on parameters alone, and their values.
class Constants {
public:
    explicit Constants(const Dae& dae);

    bool contains(ExpressionId id);
    /// Nothing unless it depends on parameters alone and its value can be told now.
    std::optional<double> valueOf(ExpressionId id);
    /// Whether evaluating it can never fail the run, nor have an effect.
    bool isSafe(ExpressionId id);

private:
    const Dae& dae_;
    Evaluator evaluate_;
    flat::ExpressionMap<bool> isConstant_;
    flat::ExpressionMap<bool> isSafe_;
};

} // namespace weir::analysis
