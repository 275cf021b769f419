// Runs written statements as far as their values are known.
//
// Without an emitter it computes a function's outputs, and joins the two sides of an undecided `if` into
// if-expressions; it throws `NotInlinable` at whatever cannot be said so. With an emitter it writes flat statements,
// unrolling loops and deciding branches where it can.
#pragma once

#include "core/flatten/expressions/constants.h"
#include "core/flatten/functions/signature.h"
#include "core/flatten/statements/assignment.h"

#include <unordered_set>

namespace weir::flatten {

struct Bounds;

class Execution {
public:
    Execution(Translation& translation, Emitter* emitter);

    void runFunction(const Signature& signature, Activation& activation);
    void runAlgorithm(const Environment& environment, const model::Algorithm& algorithm, bool isInitial);

private:
    using Statements = std::vector<model::Statement>;
    using Branches = std::span<const model::Branch<model::Statement>>;
    using Iterators = std::span<const model::Iterator>;
    enum class Flow { Next, Break, Return };

    Flow run(const Environment& environment, const Statements& statements);
    Flow run(const Site& site, const model::Assignment& assignment);
    Flow run(const Site& site, const model::Invocation& invocation);
    Flow run(const Site& site, const model::If<model::Statement>& choice);
    Flow run(const Site& site, const model::For<model::Statement>& loop);
    Flow run(const Site& site, const model::When<model::Statement>& clause);
    Flow run(const Site& site, const model::While& loop);
    Flow run(const Site& site, const model::Break& leave);
    Flow run(const Site& site, const model::Return& leave);

    Flow choose(const Site& site, Branches branches, const Statements& otherwise);
    void branch(const Site& site, const Value& condition, const std::function<Flow()>& then,
                const std::function<Flow()>& otherwise);
    Flow iterate(const Site& site, Iterators iterators, const Statements& body);
    Flow unroll(const Site& site, Iterators iterators, const Value& values, const Statements& body);
    void countThrough(const Site& site, Iterators iterators, const Bounds& bounds, const Statements& body);
    void emitLoop(const Site& site, const Statements& body, const std::function<Value()>& condition,
                  const std::function<void()>& fill);

    Translation& translation_;
    Emitter* emitter_;
    std::size_t operationsAtStart_;
    int joins_ = 0;
    int loopDepth_ = 0;
    int controlDepth_ = 0;
    std::size_t copies_ = 1; ///< How many times the loops around have been unrolled.
    bool allowsWhen_ = false;
};

/// The names of the function's variables that its body may change.
std::unordered_set<Name> variablesChangedBy(const Signature& signature);

/// Statements may rightly use sizes that only a run knows, but flat ones cannot.
Error unsupportedAtRunTime(const NotConstant& error);

} // namespace weir::flatten
