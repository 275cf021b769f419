// What a gesture asks of one level of a chart: the substance of an `edit::ChangeChart`.
#pragma once

#include "core/model/edit.h"

namespace weir::model {

namespace chart_change {

/// After those that the level has. Variables that are added to the chart itself become components of its class.
struct Add {
    ChartContents elements;
};

/// A step also leaves each transition, and a transition that thereby loses all before it, or all after it, goes too.
struct Remove {
    std::vector<Name> names;
    std::vector<std::size_t> transitions;
};

/// Of a step, a procedure, a workspace or a variable within the chart. Its uses in the chart follow.
struct Rename {
    Name name;
    Name to;
};

/// Makes the element of the same name like this one. Only what differs is written, and contents stay as they are.
struct Revise {
    std::variant<Step, Procedure, Workspace, Component> element;
};

struct ReviseTransition {
    std::size_t index = 0;
    Transition transition;
};

/// Of the chart as a whole.
struct Configure {
    std::optional<double> scan;
    std::optional<Socket> socket;
};

} // namespace chart_change

struct ChartChange {
    std::variant<chart_change::Add, chart_change::Remove, chart_change::Rename, chart_change::Revise,
                 chart_change::ReviseTransition, chart_change::Configure>
        what;
};

template <typename Change>
Edit chartEdit(NamePath owner, NamePath container, Change change) {
    return edit::ChangeChart{std::move(owner), std::move(container),
                             std::make_shared<const ChartChange>(ChartChange{std::move(change)})};
}

} // namespace weir::model
