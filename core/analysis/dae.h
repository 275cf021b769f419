// The system of equations that the passes of analysis transform, one after another.
#pragma once

#include "core/base/diagnostic.h"
#include "core/flat/model.h"
#include "core/flat/traversal.h"

#include <stop_token>

namespace weir::analysis {

using flat::ExpressionId;
using flat::Op;
using flat::Type;
using flat::VariableId;

/// Where a variable's value comes from.
enum class Source : std::uint8_t {
    Parameter,      ///< Its `value`, computed once before anything else.
    Initialisation, ///< The initial problem; then it stays.
    Solver,         ///< Outside the equations: an input, a `pre` value, a sample.
    Equations,
    Alias, ///< It has left the equations, and equals `Facts::alias`.
};

/// What analysis knows of a variable.
struct Facts {
    Source source = Source::Equations;
    bool isState = false;
    bool isDifferentiated = false; ///< In the model as written, before index reduction.
    bool isReinitialised = false;
    bool isEvent = false; ///< It holds the value of an Event.
    /// A parameter whose very value is worked into the equations. One that only decides a comparison is structural
    /// too, but may have any value that decides it the same way.
    bool isFolded = false;
    VariableId derivative; ///< The variable that stands for its `der`.
    VariableId integral;   ///< The variable whose `der` it stands for.
    VariableId pre;        ///< The variable that stands for its `pre`.
    ExpressionId alias;
};

struct Equation : flat::Equation {
    int order = 0; ///< How many times index reduction differentiated it.
};

struct Equations {
    std::vector<Equation> equations;
    std::vector<flat::Algorithm> algorithms;
};

/// A Boolean variable that stands for `sample(start, interval)`.
struct Sample {
    VariableId variable;
    ExpressionId start;
    ExpressionId interval;
    flat::Origin origin;
};

/// A variable that stands for `delay(input, duration, longest)`.
struct Delay {
    VariableId variable;
    ExpressionId input;
    ExpressionId duration;
    ExpressionId longest;
    /// False if the duration is constant and above zero. The delay then breaks algebraic loops.
    bool readsPresent = true;
    flat::Origin origin;
};

struct Dae {
    /// Its equations and algorithms stay as they were written, for messages.
    flat::Model model;
    std::size_t writtenVariables = 0; ///< Those that analysis adds come after these.
    IndexedVector<VariableId, Facts> facts;
    std::vector<VariableId> parameters;       ///< Those with Source::Parameter, each after those that its value uses.
    IndexedVector<VariableId, double> values; ///< Of parameters. Not a number where only a run can tell.
    Equations running;
    Equations initial; ///< These hold at the start, besides the running ones.
    std::vector<Sample> samples;
    std::vector<Delay> delays;
    std::vector<ExpressionId> stateCriteria; ///< The states were chosen by the values that these have.
    VariableId terminal;                     ///< Stands for `terminal()`, if the model uses that.
    std::stop_token stop;

    flat::ExpressionPool& pool() { return model.expressions; }
    const flat::ExpressionPool& pool() const { return model.expressions; }
    const std::string& name(VariableId id) const { return model.variables[id].name; }
    ExpressionId reference(VariableId id) { return pool().variable(id, model.variables[id].type); }
    /// As declared: it may change between events.
    bool isContinuous(VariableId id) const { return model.variables[id].variability == flat::Variability::Continuous; }

    /// An Internal variable, which messages place at `origin`.
    VariableId add(std::string name, Type type, flat::Variability variability, Source source, flat::Origin origin);
    /// The place of its declaration.
    flat::Origin originOf(VariableId id) const;
    /// Its `start`, or the default of its type.
    ExpressionId startOf(VariableId id);
    ExpressionId residualOf(const flat::Equation& equation);
};

/// Takes over the model, with its equations and algorithms as the first working set.
Dae makeDae(flat::Model model, const std::stop_token& stop);

/// Replaces every expression in the equations and algorithms.
void rewrite(Dae& dae, Equations& equations, const flat::Substitution& substitute);
/// The same for the running and initial ones, and for the operands of samples and delays.
void rewrite(Dae& dae, const flat::Substitution& substitute);

/// Every expression that the equations and algorithms evaluate.
void forEachExpression(const Dae& dae, const Equations& equations, const std::function<void(ExpressionId)>& visit);

/// A message placed at an equation or declaration, with the component that holds it.
Diagnostic diagnosticAt(const flat::Model& model, const flat::Origin& origin, std::string message,
                        Severity severity = Severity::Invalid);

} // namespace weir::analysis
