#include "core/notation/jgrafchart/xml_variables.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace weir::notation::jgrafchart {
namespace {

using namespace model;

struct Kind {
    std::string_view tag;
    std::string_view type;
    Causality causality = Causality::None;
};

// The inverse logic of DigitalIn1 and DigitalOut1 applies only at real hardware.
constexpr std::array<Kind, 24> kinds{{
    {"BooleanVariable", "Boolean"},
    {"IntegerVariable", "Integer"},
    {"RealVariable", "Real"},
    {"StringVariable", "String"},
    {"BooleanList", "Boolean"},
    {"IntegerList", "Integer"},
    {"RealList", "Real"},
    {"StringList", "String"},
    {"DigitalIn", "Boolean", Causality::Input},
    {"DigitalIn1", "Boolean", Causality::Input},
    {"AnalogIn", "Real", Causality::Input},
    {"SocketBooleanIn", "Boolean", Causality::Input},
    {"SocketBoolIn", "Boolean", Causality::Input},
    {"SocketIntIn", "Integer", Causality::Input},
    {"SocketRealIn", "Real", Causality::Input},
    {"SocketStringIn", "String", Causality::Input},
    {"DigitalOut", "Boolean", Causality::Output},
    {"DigitalOut1", "Boolean", Causality::Output},
    {"AnalogOut", "Real", Causality::Output},
    {"SocketBooleanOut", "Boolean", Causality::Output},
    {"SocketBoolOut", "Boolean", Causality::Output},
    {"SocketIntOut", "Integer", Causality::Output},
    {"SocketRealOut", "Real", Causality::Output},
    {"SocketStringOut", "String", Causality::Output},
}};

ExpressionPtr literal(std::string_view type, std::string_view text, SourceRange range) {
    if (type == "String") {
        return makeExpression(StringLiteral{std::string(text)}, range);
    }
    const double value = text == "true" ? 1 : isBlank(text) || text == "false" ? 0 : numberIn(text, range);
    if (type == "Boolean") {
        return makeExpression(BooleanLiteral{std::trunc(value) == 1}, range);
    }
    return type == "Real" ? makeExpression(RealLiteral{value}, range)
                          : makeExpression(IntegerLiteral{std::llround(std::trunc(value))}, range);
}

void giveItems(Component& list, std::string_view type, const Excerpt& items) {
    Expressions elements;
    for (std::size_t at = 0; at < items.text.size();) {
        const std::size_t end = std::min(items.text.find(';', at), items.text.size());
        elements.push_back(literal(type, items.text.substr(at, end - at), items.locate(at, end)));
        at = end + 1;
    }
    // JGrafchart's lists have no bound, and its files no place to raise one.
    constexpr std::int64_t room = 256;
    list.dimensions = {makeExpression(IntegerLiteral{std::ssize(elements) + room}, list.range)};
    if (!elements.empty()) {
        list.modifier.value = makeExpression(ArrayConstructor{std::move(elements)}, items.range);
    }
}

} // namespace

std::optional<Component> readVariable(const XmlSource& xml, pugi::xml_node element) {
    const std::string_view tag = element.name();
    const auto* const kind =
        std::find_if(kinds.begin(), kinds.end(), [&](const Kind& each) { return each.tag == tag; });
    if (kind == kinds.end()) {
        return std::nullopt;
    }
    const bool isList = tag.ends_with("List");
    Component component{.type = {.path = {Name(isList ? tag : kind->type)}, .range = xml.rangeOf(element)},
                        .causality = kind->causality,
                        .isSignal = kind->causality != Causality::None,
                        .range = xml.rangeOf(element),
                        .nameRange = xml.attribute(element, "name").range};
    if (tag.starts_with("Socket")) {
        component.socket = element.attribute("identifier").value();
    }
    if (const std::string_view channel = element.attribute("channel").value(); !isBlank(channel)) {
        component.doc = "Channel " + std::string(channel) + (tag.ends_with('1') ? ", with inverse logic" : "");
    }
    const Excerpt initial = xml.attribute(element, "initialValue");
    const Excerpt start = initial.text.empty() ? xml.attribute(element, "value") : initial;
    if (isList) {
        giveItems(component, kind->type, start);
        return component;
    }
    const ExpressionPtr value = literal(kind->type, start.text, start.range);
    if (element.attribute("constant").as_bool()) {
        component.variability = Variability::Parameter;
    }
    if (component.variability == Variability::Parameter || kind->causality == Causality::Input) {
        component.modifier.value = value;
    } else {
        component.modifier.elements.push_back(
            {.path = {Name("start")}, .modifier = {.value = value}, .range = start.range});
    }
    return component;
}

} // namespace weir::notation::jgrafchart
