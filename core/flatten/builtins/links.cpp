// The operators that ask how terminals are linked (Modelica 3.6, sections 3.7.4.3, 9.4 and 15).

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/links/link_ends.h"
#include "core/flatten/links/link_graph.h"
#include "core/flatten/links/streams.h"

namespace weir::flatten {
namespace {

void requireLinks(const BuiltinCall& call) {
    call.translation.influences.noteContext();
    if (call.environment.activation != nullptr || !call.translation.links.isComplete) {
        fail(call.range, "{} cannot be used in a function, nor to decide sizes, components or links", call.name());
    }
}

Part onePart(const BuiltinCall& call) {
    requireLinks(call);
    return singlePart(call.translation, call.environment, *call.arguments({"c"}, 1)[0]);
}

Value cardinality(const BuiltinCall& call) {
    const Part part = onePart(call);
    if (!part.member->facts().isTerminal()) {
        fail(call.range, "cardinality takes a terminal, and '{}' is none", part.member->name());
    }
    return Value::known(integerType, call.translation.links.cardinalityOf(part.id()), Variability::Parameter);
}

Value isRoot(const BuiltinCall& call) {
    return Value::known(booleanType, call.translation.links.trees.isRoot(onePart(call)) ? 1 : 0,
                        Variability::Parameter);
}

Value rooted(const BuiltinCall& call) {
    const auto isNearer = call.translation.links.trees.isRooted(onePart(call));
    if (!isNearer) {
        fail(call.range, "rooted takes the first end of a Connections.branch");
    }
    return Value::known(booleanType, *isNearer ? 1 : 0, Variability::Parameter);
}

template <Value (*Stream)(const Site&, flat::VariableId)>
Value ofStream(const BuiltinCall& call) {
    requireLinks(call);
    const flat::ExpressionPool& pool = call.translation.model.expressions;
    return mapLeaves(call.values({"v"})[0], [&](const Value& leaf) {
        const bool isVariable = leaf.expression && pool.op(leaf.expression) == Op::Variable;
        const Member* member =
            isVariable ? call.translation.tree.memberOfVariable[pool.variableOf(leaf.expression)] : nullptr;
        if (member == nullptr || member->prefixes.coupling != model::Coupling::Stream) {
            fail(call.range, "{} takes a stream variable", call.name());
        }
        return Stream(call, pool.variableOf(leaf.expression));
    });
}

Value refuseOutOfPlace(const BuiltinCall& call) {
    fail(call.range, "Connections.{} can only stand as an equation, and only where parameters decide whether it holds",
         call.name());
}

} // namespace

void addLinkBuiltins(BuiltinTable& table) {
    table["cardinality"] = cardinality;
    table["Connections.isRoot"] = isRoot;
    table["Connections.rooted"] = rooted;
    table["rooted"] = rooted;
    table["inStream"] = ofStream<inStream>;
    table["actualStream"] = ofStream<actualStream>;
    for (const std::string_view name : {"Connections.branch", "Connections.root", "Connections.potentialRoot"}) {
        table[name] = refuseOutOfPlace;
    }
}

} // namespace weir::flatten
