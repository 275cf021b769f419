// A Grafchart as it was drawn: steps, transitions, and what nests within them. `lowering/chart` gives it its meaning.
#pragma once

#include "core/model/component.h"

namespace weir::model {

/// Action and condition expressions use the ordinary nodes. What only the chart language has is a call to one of these.
namespace chart_operator {
constexpr std::string_view risingEdge = "/";
constexpr std::string_view fallingEdge = "\\";
constexpr std::string_view remainder = "%";
/// `text^` has one argument. In `text^.member` the second is the member: a reference or a call.
constexpr std::string_view dereference = "^";
} // namespace chart_operator

enum class Qualifier {
    Entry,    ///< S
    Periodic, ///< P
    Exit,     ///< X
    Abort,    ///< A
    Normal,   ///< N
};

/// An assignment has both target and value, an N action only a target, and a call only a value.
struct Action {
    Qualifier qualifier = Qualifier::Entry;
    ExpressionPtr target;
    ExpressionPtr value;
    std::string text; ///< As written, without qualifier and semicolon.
    SourceRange range;
};

/// `V parameter = value` or `R parameter = variable`.
struct ProcedureArgument {
    Name parameter;
    bool isByReference = false;
    ExpressionPtr value;
    SourceRange range;
    SourceRange parameterRange;
};

/// One end of a transition: a step, and of a macro step perhaps the enter or exit step that is meant.
struct StepReference {
    Name step;
    Name port;
    SourceRange range;
    /// Of a step that connection posts reach on another level: the workspaces around it, from the chart's top.
    std::optional<NamePath> level;
};

struct Transition {
    std::vector<StepReference> from; ///< Several for a parallel join.
    std::vector<StepReference> to;   ///< Several for a parallel split.
    ExpressionPtr condition;
    std::string conditionText;
    std::optional<int> priority;
    bool isException = false;
    bool entersHistory = false;
    bool hasPostsBefore = false; ///< The links that lead to it are drawn as pairs of connection posts.
    bool hasPostsAfter = false;
    Placement placement;
    SourceRange range;
};

struct Step;
struct Procedure;
struct Workspace;

/// What a chart, a macro step, a procedure or a workspace holds.
struct ChartContents {
    /// Empty for the chart itself, whose variables are the components of its class.
    std::vector<Component> variables;
    std::vector<Step> steps;
    std::vector<Transition> transitions;
    std::vector<Procedure> procedures;
    std::vector<Workspace> workspaces;
};

enum class StepKind { Plain, Macro, Procedure, Process };

/// When a macro step that was aborted goes on where it was.
enum class Resumption { ThroughHistory, Always, Never };

struct Step {
    Name name;
    StepKind kind = StepKind::Plain;
    bool isInitial = false;
    bool isEnter = false;
    bool isExit = false;
    Resumption resumption = Resumption::ThroughHistory;
    std::vector<Action> actions;
    std::string actionText;                   ///< All of them as written, with their comments.
    ChartContents contents;                   ///< Of a macro step.
    ExpressionPtr procedure;                  ///< What a procedure or process step calls.
    std::vector<ProcedureArgument> arguments; ///< Of that call.
    std::string procedureText;                ///< As written, as is the next.
    std::string argumentText;
    std::string doc;
    Placement placement;
    SourceRange range; ///< Of the name.
};

struct Procedure {
    static constexpr int defaultCapacity = 16;

    Name name;
    ChartContents contents;
    std::optional<int> capacity; ///< Calls that may run at once.
    std::string doc;
    Placement placement;
    SourceRange range;
};

struct Workspace {
    Name name;
    ChartContents contents;
    int every = 1; ///< It runs on every so many scans of what holds it.
    bool isEnabled = true;
    std::string doc;
    Placement placement;
    SourceRange range;
};

/// The TCP connection that a chart's socket inputs and outputs share.
struct Socket {
    std::string host; ///< To connect to, or for a server to listen on. Empty for this computer's loopback.
    int port = 0;
    bool isServer = false;

    bool operator==(const Socket&) const = default;
};

struct Chart {
    double scan = 0.04; ///< Seconds between scans.
    ChartContents contents;
    bool isScanGiven = false; ///< If not, that of a superclass holds.
    std::optional<Socket> socket;
};

} // namespace weir::model
