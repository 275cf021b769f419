#include "core/flatten/links/streams.h"

#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/bindings.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/operators.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/links/link_graph.h"

namespace weir::flatten {
namespace {

/// A flow below this share of its nominal value counts as this much, so that the mix has a value at zero flow.
constexpr double leastFlow = 1e-10;

Member& flowOf(const Site& site, flat::VariableId stream) {
    const Member& carried = *memberOf(site.translation, stream);
    for (const Instance* holder = &carried.owner(); holder->member != nullptr; holder = holder->parent) {
        for (Member* member : holder->members) {
            if (holder->original != nullptr && holder->original->members[member->position]->isExpanded) {
                expand(site.translation, *member);
            }
            if (member->isExpanded && member->prefixes.coupling == model::Coupling::Flow && member->isPrimitive() &&
                member->shape.empty()) {
                return *member;
            }
        }
    }
    fail(carried.range(), "the stream '{}' needs one scalar flow in its terminal", carried.name());
}

Value valueOf(const Site& site, flat::VariableId id) {
    return Value::symbolic(realType, site.translation.model.expressions.variable(id, flat::Type::Real),
                           Variability::Continuous);
}

std::optional<double> attributeOf(const Site& site, Member& flow, Attribute attribute) {
    const auto value = Attributes(site.translation, flow)[attribute];
    const Value folded = value ? foldParameters(site.translation, *value) : Value();
    return value && folded.isKnownLeaf() ? std::optional(folded.number) : std::nullopt;
}

/// False if the bounds of its flow say that nothing ever enters the set from there.
bool maySupply(const Site& site, Contact contact) {
    const auto bound =
        attributeOf(site, flowOf(site, contact.variable), contact.isOutside ? Attribute::Max : Attribute::Min);
    return !bound || (contact.isOutside ? *bound > 0 : *bound < 0);
}

Value supplied(const Site& site, Contact contact) {
    return contact.isOutside ? inStream(site, contact.variable) : valueOf(site, contact.variable);
}

} // namespace

Value mixedStream(const Site& site, Contact contact) {
    const ConnectionSets::Set set = site.translation.links.sets.setOf(contact);
    std::vector<Contact> suppliers;
    for (const ConnectionSets::Entry& entry : set) {
        const Contact other = entry.contact;
        const bool isItself = other.variable == contact.variable && other.isOutside == contact.isOutside;
        if (!isItself && (set.size() == 2 || maySupply(site, other))) {
            suppliers.push_back(other);
        }
    }
    if (suppliers.size() < 2) {
        return supplied(site, suppliers.empty() ? contact : suppliers.front());
    }
    Algebra& algebra = site.algebra();
    std::vector<Value> weights;
    std::vector<Value> terms;
    for (const Contact other : suppliers) {
        Member& flow = flowOf(site, other.variable);
        const Value inflow = valueOf(site, flow.firstVariable);
        const Value least = Value::real(leastFlow * attributeOf(site, flow, Attribute::Nominal).value_or(1));
        weights.push_back(algebra.apply(Op::Max, realType,
                                        other.isOutside ? inflow : algebra.apply(Op::Negate, realType, inflow), least));
        terms.push_back(algebra.apply(Op::Multiply, realType, weights.back(), supplied(site, other)));
    }
    return algebra.apply(Op::Divide, realType, sumOf(site, terms, realType), sumOf(site, weights, realType));
}

Value inStream(const Site& site, flat::VariableId stream) {
    return mixedStream(site, {stream, false});
}

Value actualStream(const Site& site, flat::VariableId stream) {
    Member& flow = flowOf(site, stream);
    const auto least = attributeOf(site, flow, Attribute::Min);
    const auto most = attributeOf(site, flow, Attribute::Max);
    if (least >= 0.0 || (most && *most <= 0)) {
        return least >= 0.0 ? inStream(site, stream) : valueOf(site, stream);
    }
    // It is nearly always multiplied by the flow, which makes it continuous, so it raises no event.
    const Value flowsIn =
        site.algebra().apply(Op::Greater, booleanType, valueOf(site, flow.firstVariable), Value::real(0));
    return site.algebra().choose(flowsIn, inStream(site, stream), valueOf(site, stream));
}

} // namespace weir::flatten
