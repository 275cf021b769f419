// Integer(...) and String(...) (Modelica 3.6, section 3.7.1).

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/functions/calls.h"
#include "core/flatten/functions/overloading.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

constexpr int widestField = 999;

Value toInteger(const BuiltinCall& call) {
    const Value value = call.values({"e"})[0];
    if (!value.type.is(TypeKind::Enumeration)) {
        fail(call.range, "Integer takes an enumeration, but is given {}; integer(...) rounds a number down",
             describe(value));
    }
    return converted(value, integerType);
}

/// A `format` argument as a pattern for a double. It comes from the model, so it is checked before printf sees it.
std::string patternOf(const BuiltinCall& call, std::string_view format) {
    std::string_view rest = format;
    const auto skip = [&](std::string_view allowed, std::size_t most) {
        rest.remove_prefix(std::min({rest.find_first_not_of(allowed), rest.size(), most}));
    };
    skip("-+ #0", 5);
    skip("0123456789", 3);
    const std::string_view field = format.substr(0, format.size() - rest.size());
    if (rest.starts_with('.')) {
        rest.remove_prefix(1);
        skip("0123456789", 3);
    }
    if (rest == "d" || rest == "i") {
        return fmt::format("%{}.0f", field);
    }
    if (rest.size() != 1 || std::string_view("eEfgG").find(rest) == std::string_view::npos) {
        lack(call.range, "the format \"{}\" is not supported: it must end in one of e, E, f, g, G, d and i", format);
    }
    return fmt::format("%{}", format);
}

Value labelOf(const BuiltinCall& call, const Value& value, int width, bool isLeftJustified) {
    Algebra& algebra = call.algebra();
    const auto padded = [&](const std::string& text) {
        const std::string blanks(static_cast<std::size_t>(std::max(0, width - static_cast<int>(text.size()))), ' ');
        return algebra.text(isLeftJustified ? text + blanks : blanks + text);
    };
    if (value.type.is(TypeKind::Boolean)) {
        return algebra.choose(value, padded("true"), padded("false"));
    }
    std::vector<Value> labels;
    for (const Name literal : value.type.detail->members) {
        labels.push_back(padded(literal.text()));
    }
    return algebra.select(value, labels);
}

Value toString(const BuiltinCall& call) {
    const Value value = call.call.arguments.empty() ? Value() : call.valueOf(call.call.arguments.front().get());
    if (value.type.is(TypeKind::Record)) {
        return overloadedString(call, evaluateArguments(call.translation, call.environment, call.call));
    }
    const bool isReal = value.type.is(TypeKind::Real);
    auto written = isReal ? call.arguments({"x", "significantDigits", "minimumLength", "leftJustified", "format"}, 1)
                          : call.arguments({"x", "minimumLength", "leftJustified", "significantDigits", "format"}, 1);
    if (!isReal) {
        std::rotate(written.begin() + 1, written.begin() + 3, written.begin() + 4);
    }
    const auto option = [&](std::size_t position, const Value& otherwise) {
        const model::Expression* given = written[position];
        return given == nullptr ? otherwise
                                : requireConstant(call.translation,
                                                  evaluateScalar(call.translation, call.environment, *given,
                                                                 otherwise.type, "this option"),
                                                  given->range, "this option");
    };
    const auto bounded = [](const Value& number) {
        return static_cast<int>(std::clamp<double>(number.number, 0, widestField));
    };
    const int digits = bounded(option(1, Value::integer(6)));
    const int width = bounded(option(2, Value::integer(0)));
    const bool isLeftJustified = option(3, Value::boolean(true)).number != 0;
    const std::string format = call.algebra().textOf(option(4, call.algebra().text("")));

    return mapLeaves(foldParameters(call.translation, value), [&](const Value& leaf) {
        if (leaf.type.is(TypeKind::Boolean) || leaf.type.is(TypeKind::Enumeration)) {
            return labelOf(call, leaf, width, isLeftJustified);
        }
        const std::string field =
            fmt::format("%{}{}", isLeftJustified ? "-" : "", width > 0 ? std::to_string(width) : "");
        const std::string conversion = isReal || written[1] != nullptr ? fmt::format(".{}g", digits) : ".0f";
        const std::string pattern = format.empty() ? field + conversion : patternOf(call, format);
        return call.algebra().apply(Op::Format, stringType, call.numeric(leaf), call.algebra().text(pattern));
    });
}

Value instanceName(const BuiltinCall& call) {
    call.arguments({}, 0);
    call.translation.influences.noteContext();
    const Instance& instance = *call.environment.frame->instance;
    const std::string& path = instance.isInModel() ? call.translation.model.instances[instance.id].path : "";
    return call.algebra().text(call.translation.tree.root->type->definition->name.text() +
                               (path.empty() ? "" : "." + path));
}

} // namespace

void addConversionBuiltins(BuiltinTable& table) {
    table["Integer"] = toInteger;
    table["String"] = toString;
    table["getInstanceName"] = instanceName;
    table["pure"] = [](const BuiltinCall& call) { return call.values({"call"})[0]; };
}

} // namespace weir::flatten
