#include "core/flatten/builtins/builtin.h"

#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>
#include <climits>

namespace weir::flatten {
namespace {

const BuiltinTable& builtins() {
    static const BuiltinTable all = [] {
        BuiltinTable table;
        addMathematicalBuiltins(table);
        addArrayBuiltins(table);
        addReductionBuiltins(table);
        addConversionBuiltins(table);
        addTimeBuiltins(table);
        addLinkBuiltins(table);
        addClockBuiltins(table);
        return table;
    }();
    return all;
}

} // namespace

std::vector<const model::Expression*> BuiltinCall::arguments(std::initializer_list<std::string_view> names,
                                                             std::size_t required) const {
    if (!call.iterators.empty()) {
        fail(range, "{} is no reduction, so it takes no 'for'", name());
    }
    if (call.arguments.size() > names.size()) {
        fail(range, "{} takes at most {} arguments, but {} are given", name(), names.size(), call.arguments.size());
    }
    std::vector<const model::Expression*> found(names.size());
    std::transform(call.arguments.begin(), call.arguments.end(), found.begin(),
                   [](const auto& each) { return each.get(); });
    for (const model::NamedArgument& argument : call.namedArguments) {
        const auto position =
            static_cast<std::size_t>(std::find(names.begin(), names.end(), argument.name.text()) - names.begin());
        if (position == names.size() || found[position] != nullptr) {
            fail(argument.range, "{} takes no further argument named '{}'", name(), argument.name);
        }
        found[position] = argument.value.get();
    }
    for (std::size_t position = 0; position < required; ++position) {
        if (found[position] == nullptr) {
            fail(range, "{} needs the argument '{}'", name(), names.begin()[position]);
        }
    }
    return found;
}

std::vector<Value> BuiltinCall::values(std::initializer_list<std::string_view> names) const {
    std::vector<Value> found;
    for (const model::Expression* argument : arguments(names, names.size())) {
        found.push_back(valueOf(argument));
    }
    return found;
}

std::vector<Value> BuiltinCall::positional(std::size_t least) const {
    if (call.arguments.size() < least || !call.namedArguments.empty() || !call.iterators.empty()) {
        fail(range, "{} takes {} or more arguments, without names", name(), least);
    }
    std::vector<Value> found;
    for (const model::ExpressionPtr& argument : call.arguments) {
        found.push_back(valueOf(argument.get()));
    }
    return found;
}

Value BuiltinCall::valueOf(const model::Expression* argument) const {
    return evaluate(translation, environment, *argument);
}

int BuiltinCall::constantInteger(const Value& value, std::string_view what) const {
    if (!value.isLeaf() || !value.type.is(TypeKind::Integer)) {
        fail(range, "{} must be Integer in {}, but it is {}", what, name(), describe(value));
    }
    return static_cast<int>(
        std::clamp<double>(requireConstant(translation, value, range, what).number, INT_MIN, INT_MAX));
}

const Value& BuiltinCall::numeric(const Value& value) const {
    if (!value.type.isNumeric()) {
        fail(range, "{} takes numbers, but is given {}", name(), describe(value));
    }
    return value; // NOLINT(bugprone-return-const-ref-from-parameter): a check in passing, within one expression.
}

Value BuiltinCall::vectorised(std::span<const Value> arguments,
                              const std::function<Value(std::span<const Value>)>& scalar) const {
    const auto array = std::find_if(arguments.begin(), arguments.end(), std::mem_fn(&Value::isArray));
    if (array == arguments.end()) {
        return scalar(arguments);
    }
    for (const Value& argument : arguments) {
        if (argument.isArray() && argument.shape() != array->shape() &&
            !(argument.parts().empty() && array->parts().empty())) {
            fail(range, "the arguments of {} differ in size: {} and {}", name(), describe(*array), describe(argument));
        }
    }
    std::vector<Value> results;
    std::vector<Value> elements(arguments.size());
    for (std::size_t offset = 0; offset < array->parts().size(); ++offset) {
        for (std::size_t position = 0; position < arguments.size(); ++position) {
            elements[position] =
                arguments[position].isArray() ? arguments[position].parts()[offset] : arguments[position];
        }
        results.push_back(scalar(elements));
    }
    return stack(array->shape(), std::move(results), range);
}

Builtin findBuiltin(std::string_view name) {
    const auto found = builtins().find(name);
    return found == builtins().end() ? nullptr : found->second;
}

NamePath builtinNames() {
    std::vector<std::string_view> names;
    for (const auto& [name, builtin] : builtins()) {
        names.push_back(name);
    }
    std::sort(names.begin(), names.end());
    return NamePath(names.begin(), names.end());
}

} // namespace weir::flatten
