// Writes the routines and functions of a program, with the model's own equations as comments.
#pragma once

#include "core/analysis/index_sets.h"
#include "core/export/code/statement_writer.h"

namespace weir::exports {

/// What the language cannot say is an `Error` that names the equation or statement.
class RoutineWriter {
public:
    explicit RoutineWriter(Vocabulary& vocabulary);

    /// Its intermediate values are named unlike those of the routines written since `beginScope`.
    std::string write(const Routine& routine);
    FunctionText write(flat::FunctionId id);
    void beginScope() { lines_.restartNames(); }

private:
    void write(const analysis::IndexSet& set);
    void writeAssignment(const analysis::Block& block);
    void remark(const analysis::Equation& equation, bool isRepeated);
    void writeSolution(std::size_t loop);
    void locating(const std::function<void()>& write);

    Vocabulary& vocabulary_;
    const Program& program_;
    Lines lines_;
    ExpressionWriter expressions_;
    StatementWriter statements_;
    analysis::IndexSets sets_;
    flat::Origin origin_;
    std::vector<flat::Origin> callers_; ///< For each function in use, what first led to it.
    std::string lastRemark_;
    /// Of the call whose result the last block took, for the blocks that take its others.
    std::optional<std::pair<ExpressionId, Term>> lastResults_;
};

} // namespace weir::exports
