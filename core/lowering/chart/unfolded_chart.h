// A chart with one copy of a procedure for each call that may be running, and with its names bound.
// All that a run can reach is then known beforehand, so a scan needs no heap and no stack.
#pragma once

#include "core/lowering/chart/conversion.h"
#include "core/model/snapshot.h"

#include <deque>
#include <map>
#include <unordered_map>

namespace weir::lowering::chart {

struct Scope;

/// Where a variable's value comes from.
enum class Source {
    Held,     ///< Actions set it, and it keeps its value between them.
    Fixed,    ///< A parameter or a constant.
    Input,    ///< From outside, and read with the value it had just before the scan.
    Equation, ///< From an equation of the chart's class, and read as an input is.
};

/// A component, as the chart's language sees it.
struct Variable {
    const model::Component* declaration = nullptr;
    NamePath path;                           ///< In the lowered class.
    std::optional<ValueType> type;           ///< Of a list, that of its items. None for a module or an enumeration.
    const model::ClassEntry* part = nullptr; ///< The class of a module, terminal or record.
    Source source = Source::Held;
    int listCapacity = 0; ///< Above zero for a list.
    bool isWritten = false;
    std::optional<std::size_t> superclass; ///< If it is inherited: through which of the chart's own superclasses.

    bool isList() const { return listCapacity > 0; }
};

/// One procedure that a call may start.
struct Callee {
    const model::Procedure* procedure = nullptr;
    std::vector<model::ProcedureArgument> arguments;
    /// The copies that the call may take. None where a procedure that calls itself has used up its capacity.
    std::vector<Scope*> copies;
};

/// The call of a procedure step, of a process step, or of `spawn`.
struct CallSite {
    ExpressionPtr chooser; ///< The string that names the procedure. Null if the chart names it.
    std::vector<Callee> callees;
    SourceRange range;
};

struct Step {
    const model::Step* definition = nullptr;
    NamePath path;
    Scope* scope = nullptr; ///< Where it stands.
    /// What is active only while this step is: a macro step's contents, or what a procedure step calls.
    std::vector<Scope*> bodies;
    /// Calls that run by themselves, and take their turn with this step because it is the first to start them.
    std::vector<Scope*> processes;
    CallSite call;
    std::map<const model::Action*, CallSite> spawns;
    bool hasException = false; ///< An exception transition follows it.
    bool hasHistory = false;   ///< A transition leads to its history port, or it always resumes.
    bool followsPost = false;  ///< A transition on another level leads to it.

    model::StepKind kind() const { return definition->kind; }
    SourceRange range() const { return definition->range; }
};

struct TransitionEnd {
    Step* step = nullptr;
    Step* port = nullptr; ///< The enter or exit step, if the transition names one.
    SourceRange range;
};

struct Transition {
    const model::Transition* definition = nullptr;
    std::vector<TransitionEnd> from;
    std::vector<TransitionEnd> to;
};

/// A procedure, and the scope from which its contents look outwards.
struct Procedure {
    const model::Procedure* definition = nullptr;
    Scope* home = nullptr;
};

/// The Scope is that of a workspace.
using Symbol = std::variant<Variable*, Step*, Scope*, Procedure>;

enum class ScopeKind { Chart, Macro, Workspace, ProcedureCall, ProcessCall };

/// The contents of the chart, of a macro step, of a workspace, or of one copy of a procedure.
struct Scope {
    ScopeKind kind = ScopeKind::Chart;
    Name name; ///< As written.
    NamePath path;
    SourceRange range;
    Scope* enclosing = nullptr; ///< Where a name is looked for next.
    Scope* holder = nullptr;    ///< The scope that holds this one or calls it.
    Step* owner = nullptr;      ///< The macro or procedure step that this is a body of.
    Scope* clock = nullptr;     ///< The workspace or chart on whose scans it runs.
    const model::Procedure* procedure = nullptr;
    const model::Workspace* workspace = nullptr;

    std::unordered_map<Name, Symbol> symbols;
    std::vector<Variable*> variables; ///< Without the parameters that are passed by reference.
    std::vector<Step*> steps;
    std::vector<Transition> transitions;
    std::vector<Scope*> workspaces;
    std::vector<Procedure> procedures;
    std::vector<Scope*> processes; ///< The copies of its procedures that process steps and `spawn` take.
};

struct UnfoldedChart {
    const model::Snapshot* snapshot = nullptr;
    const model::ClassEntry* entry = nullptr;
    std::deque<Scope> scopes; ///< The first is the chart's own.
    std::deque<Step> steps;
    std::deque<Variable> variables;
    /// A copy of each procedure that nothing calls. It is checked, and left out of the lowered class.
    std::vector<Scope*> uncalled;
};

/// Reports the faults that it finds, and goes on. Throws an `Error` for a chart past the limits.
UnfoldedChart unfold(const model::Snapshot& snapshot, const model::ClassEntry& entry, Diagnostics& diagnostics);

/// The one enter step of a macro step or a procedure. Throws an `Error` at `use` if it has none, or several.
Step& entryOf(const Scope& body, SourceRange use);

/// An initial step, or a macro step that holds one.
bool isActiveAtStart(const Step* step);

bool isWithinProcedure(const Scope& scope);
/// The macro steps, procedures and workspaces within which its contents are written.
NamePath containerOf(const Scope& scope);

/// Its own steps. Those of a call include the steps of its workspaces, which begin and end with it.
std::vector<Step*> stepsHeldBy(const Scope& scope);
/// The steps of the bodies of a step, at every depth, outer before inner.
std::vector<Step*> stepsWithin(const Step& step);

/// Does `work`, and records the `Error` that ends it.
template <typename Work>
void attempt(Diagnostics& diagnostics, const Work& work) {
    try {
        work();
    } catch (const Error& error) {
        diagnostics.add(error.diagnostic());
    }
}

} // namespace weir::lowering::chart
