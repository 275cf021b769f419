#include "core/lowering/chart/actions.h"

#include "core/lowering/chart/calls.h"
#include "core/lowering/chart/lists.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace weir::lowering::chart {
namespace {

/// JGrafchart's methods that only change how something is drawn.
bool isDrawingMethod(std::string_view name) {
    constexpr std::array<std::string_view, 17> starts{
        "move",         "setLocation",  "setXLocation",   "setYLocation",  "setSize",      "setWidth",
        "setHeight",    "setVisible",   "setText",        "setFont",       "setIcon",      "setSelectable",
        "setDraggable", "setResizable", "setTransparent", "showWorkspace", "hideWorkspace"};
    return (name.starts_with("set") && name.ends_with("Color")) ||
           std::any_of(starts.begin(), starts.end(), [&](std::string_view start) { return name.starts_with(start); });
}

void requireWritable(const Variable& variable, SourceRange range) {
    const std::string& name = variable.declaration->name.text();
    if (variable.source == Source::Fixed || variable.source == Source::Input) {
        throw Error(range, fmt::format("'{}' is {}, so no action can set it", name,
                                       variable.source == Source::Fixed ? "a parameter or a constant" : "an input"));
    }
}

class ActionLowering {
public:
    ActionLowering(const Lowering& lowering, const Step& step, const model::Action& action, Statements& statements)
        : lowering_(lowering), step_(step), action_(action), statements_(statements),
          expressions_(lowering, *step.scope, statements) {}

    void lower(bool normalValue) {
        if (action_.target) {
            assign(normalValue);
        } else if (const auto spawn = step_.spawns.find(&action_); spawn != step_.spawns.end()) {
            append(statements_, startProcess(lowering_, step_, spawn->second));
        } else {
            invoke(*action_.value->as<model::Call>());
        }
    }

private:
    void assign(bool normalValue) {
        const SourceRange range = action_.target->range;
        const Variable& variable = findVariable(*step_.scope, *action_.target);
        requireWritable(variable, range);
        if (variable.isList() && action_.value) {
            assignList(variable, *step_.scope, *action_.value, statements_);
            return;
        }
        const ValueType type = expressions_.valueOf(*action_.target).type;
        const Value value =
            action_.value ? expressions_.valueOf(*action_.value) : Value{boolean(normalValue), ValueType::Boolean};
        statements_.push_back(assignment(reference(variable.path, range), convert(value, type), action_.range));
    }

    void invoke(const model::Call& node) {
        const Name name = node.function.parts.back().name;
        const std::optional<Found> found = find(*step_.scope, node.function.parts);
        const bool isMethod = found && found->rest.size() == 1;
        const auto* const list = isMethod ? std::get_if<Variable*>(&found->symbol) : nullptr;
        const auto* const workspace = isMethod ? std::get_if<Scope*>(&found->symbol) : nullptr;
        if (list != nullptr && (*list)->isList() && changeList(**list, node)) {
            requireWritable(**list, action_.range);
        } else if (workspace != nullptr && name == "setEnabled") {
            requireArguments(node, 1, action_.range);
            const ExpressionPtr value = expressions_.as(ValueType::Boolean, *node.arguments[0]);
            statements_.push_back(assignment(lowering_.book.isEnabled(**workspace), value, action_.range));
        } else if (node.function.parts.size() == 1 && name == "println") {
            requireArguments(node, 1, action_.range);
            const ExpressionPtr line = expressions_.as(ValueType::String, *node.arguments[0]);
            statements_.push_back(
                {model::Invocation{call(lowering_.book.printFunction().text(), {line}, action_.range)}, action_.range});
        } else if (isDrawingMethod(name.text())) {
            lowering_.diagnostics.warning(action_.range,
                                          fmt::format("'{}' only changes a drawing, and is ignored", name.text()));
        } else {
            expressions_.valueOf(*action_.value);
            throw Error(action_.range, "this action only computes a value: assign it to a variable");
        }
    }

    /// False if the method is not one that changes a list.
    bool changeList(const Variable& list, const model::Call& node) {
        const Name name = node.function.parts.back().name;
        ListMethods methods(list, statements_, action_.range);
        const auto argument = [&](std::size_t position, ValueType type) {
            return kept(expressions_.as(type, *node.arguments[position]), type);
        };
        if (name == "clear") {
            requireArguments(node, 0, action_.range);
            methods.replaceAll({});
        } else if (name == "remove") {
            requireArguments(node, 1, action_.range);
            methods.remove(argument(0, ValueType::Integer));
        } else if (name == "set" || (name == "add" && node.arguments.size() > 1)) {
            requireArguments(node, 2, action_.range);
            const ExpressionPtr index = argument(0, ValueType::Integer);
            const ExpressionPtr item = argument(1, *list.type);
            name == "set" ? methods.set(index, item) : methods.insert(index, item);
        } else if (name == "add" || name == "append" || name == "addFirst") {
            requireArguments(node, 1, action_.range);
            methods.insert(name == "addFirst" ? integer(0) : methods.size(), argument(0, *list.type));
        } else {
            return false;
        }
        return true;
    }

    /// The value as it is now, before the list that it may read is changed.
    ExpressionPtr kept(ExpressionPtr value, ValueType type) {
        ExpressionPtr copy = lowering_.book.temporary("list argument", type, action_.range);
        statements_.push_back(assignment(copy, std::move(value), action_.range));
        return copy;
    }

    const Lowering& lowering_;
    const Step& step_;
    const model::Action& action_;
    Statements& statements_;
    ExpressionLowering expressions_;
};

} // namespace

Statements actionsOf(const Lowering& lowering, const Step& step, model::Qualifier qualifier, bool normalValue) {
    Statements statements;
    for (const model::Action& action : step.definition->actions) {
        if (action.qualifier == qualifier) {
            attempt(lowering.diagnostics,
                    [&] { ActionLowering(lowering, step, action, statements).lower(normalValue); });
        }
    }
    return statements;
}

} // namespace weir::lowering::chart
