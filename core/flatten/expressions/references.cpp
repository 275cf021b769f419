#include "core/flatten/expressions/references.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/subscripts.h"
#include "core/flatten/functions/activation.h"
#include "core/flatten/functions/calls.h"
#include "core/flatten/values/conversion.h"

namespace weir::flatten {
namespace {

bool isEnumeration(Translation& translation, ClassNode& type) {
    const auto& primitive = unwrap(translation, type).primitive;
    return primitive && primitive->is(TypeKind::Enumeration);
}

bool asksToBeEvaluated(const Member& member) {
    const model::Modifier* request = member.declaration->annotation.find("Evaluate");
    const auto* literal = request != nullptr && request->value ? request->value->as<model::BooleanLiteral>() : nullptr;
    return literal != nullptr && literal->value;
}

Value variableAt(Translation& translation, const Part& part) {
    const Type type = *part.member->facts().primitive;
    return Value::symbolic(type, translation.model.expressions.variable(part.variable(), flatType(type)),
                           part.member->prefixes.variability);
}

/// The member that an expression may use, which must not be conditional.
Member& usable(Translation& translation, Member& named, Placement& placement, Parts parts) {
    const model::ReferencePart& part = parts.front();
    if (named.declaration->condition) {
        fail(part.range, "'{}' is conditional, so only links and modifiers may name it", part.name);
    }
    if (!exists(translation, named)) {
        fail(part.range, "'{}' is not present in the expandable terminal, since nothing is linked to it", part.name);
    }
    Member& member = standsFor(translation, named, placement);
    if (named.isOuter && parts.size() > 1 && !named.isPrimitive()) {
        // Only what the outer's own class has may be used, though the inner may have more.
        memberAfterDot(translation, scopeOf(translation, *named.facts().body), parts[1]);
    }
    return member;
}

Type typeAtEnd(Translation& translation, Member& member, Parts parts) {
    ClassNode* type = resolve(translation, member).type;
    for (const model::ReferencePart& part : parts.subspan(1)) {
        if (unwrap(translation, *type).isExpandable()) {
            return {};
        }
        type = resolve(translation, memberAfterDot(translation, scopeOf(translation, *type), part)).type;
    }
    return valueType(translation, *type);
}

Value valueOfPath(Translation& translation, const Environment& environment, Member& named, Placement placement,
                  Parts parts) {
    const model::ReferencePart& part = parts.front();
    Member& member = expand(translation, usable(translation, named, placement, parts));
    if (parts.size() > 1 && member.isPrimitive()) {
        fail(parts[1].range, "'{}' is {}, and has nothing named '{}'", part.name, describe(*member.facts().primitive),
             parts[1].name);
    }
    const auto element = [&](std::size_t offset) {
        if (parts.size() == 1) {
            return valueOfElement(translation, {&member, offset, placement});
        }
        const Contents contents = contentsOf(translation, {&member, offset, placement});
        return valueOfPath(translation, environment, memberAfterDot(translation, contents.instance, parts[1]),
                           contents.placement, parts.subspan(1));
    };
    if (member.shape.empty() && part.subscripts.empty()) {
        return element(0);
    }
    const Site site{translation, environment, part.range};
    const Subscripts subscripts = evaluateSubscripts(site, part.subscripts, member.shape, member.dimensions);
    Value value = gather(site, member.shape, subscripts, std::cref(element), member.facts().primitive.value_or(Type()));
    if (value.type.is(TypeKind::Any)) {
        value.type = typeAtEnd(translation, member, parts);
    }
    return value;
}

Value valueOfMember(Translation& translation, const Environment& environment, const Head& head) {
    Member& member = *head.element.member;
    const model::ReferencePart& part = head.parts.front();
    const bool isEnclosing = member.frame->instance != environment.frame->instance;
    if (isEnclosing && resolve(translation, member).prefixes.variability != Variability::Constant) {
        fail(part.range, "'{}' belongs to the enclosing {}, so it must be a constant to be used here", part.name,
             member.frame->definition().name);
    }
    if (standsFor(translation, member).owner().isInModel()) {
        return valueOfPath(translation, environment, member, {}, head.parts);
    }
    return selectWithin(translation, environment, valueOutsideModel(translation, environment.activation, member),
                        head.parts);
}

Value valueOfClass(Translation& translation, const Head& head) {
    ClassNode& type = *head.element.type;
    const model::ReferencePart& last = head.parts.back();
    if (head.parts.size() == 2 && last.subscripts.empty()) {
        const Type enumeration = *unwrap(translation, type).primitive;
        const auto position = enumeration.detail->positionOf(last.name);
        if (!position) {
            failUnknown(last.range, fmt::format("{} has no literal '{}'", type.definition->name, last.name), last.name,
                        enumeration.detail->members);
        }
        return Value::known(enumeration, static_cast<double>(*position + 1));
    }
    if (unwrap(translation, type).kind != model::ClassKind::Function) {
        fail(head.parts.front().range, "'{}' is a class, where a value is needed", type.definition->name);
    }
    return functionValue(translation, type, {}, {});
}

Value valueOfTime(Translation& translation, const Environment& environment, const model::ReferencePart& part) {
    const model::ClassKind kind = environment.frame->definition().kind;
    if (kind == model::ClassKind::Function || kind == model::ClassKind::Record || kind == model::ClassKind::Terminal) {
        fail(part.range, "'time' is not available in a {}", describe(kind));
    }
    return Value::symbolic(realType, translation.model.expressions.make(Op::Time), Variability::Continuous);
}

} // namespace

Head findHead(Translation& translation, const Environment& environment, const model::Reference& reference) {
    Head head{lookUp(translation, scopeIn(*environment.frame), reference.parts.front().name, reference.isGlobal),
              reference.parts};
    while (head.element.type != nullptr) {
        if (!head.parts.front().subscripts.empty()) {
            fail(head.parts.front().range, "'{}' is a class, so it takes no subscript", head.parts.front().name);
        }
        if (head.parts.size() == 1 || isEnumeration(translation, *head.element.type)) {
            break;
        }
        head.parts = head.parts.subspan(1);
        head.element = lookInside(translation, *head.element.type, head.parts.front().name, head.parts.front().range);
    }
    return head;
}

const Value* iteratorValue(const Environment& environment, const model::Reference& reference) {
    for (const IteratorBinding* binding = environment.iterators; binding != nullptr; binding = binding->outer) {
        if (binding->name == reference.parts.front().name && !reference.isGlobal) {
            return &binding->value;
        }
    }
    return nullptr;
}

void failOnName(Translation& translation, const Environment& environment, const model::ReferencePart& part) {
    NamePath names = visibleNames(translation, scopeIn(*environment.frame));
    for (const IteratorBinding* binding = environment.iterators; binding != nullptr; binding = binding->outer) {
        names.push_back(binding->name);
    }
    failUnknown(part.range,
                fmt::format("no variable named '{}' in {}", part.name, environment.frame->definition().name), part.name,
                names);
}

Value evaluateReference(Translation& translation, const Environment& environment, const model::Reference& reference) {
    if (const Value* value = iteratorValue(environment, reference)) {
        return selectWithin(translation, environment, *value, reference.parts);
    }
    const Head head = findHead(translation, environment, reference);
    if (head.element.member != nullptr) {
        return valueOfMember(translation, environment, head);
    }
    if (head.element.type != nullptr) {
        return valueOfClass(translation, head);
    }
    const model::ReferencePart& first = reference.parts.front();
    if (first.name != "time") {
        failOnName(translation, environment, first);
    }
    return selectWithin(translation, environment, valueOfTime(translation, environment, first), reference.parts);
}

Value selectWithin(Translation& translation, const Environment& environment, const Value& value, Parts parts) {
    const model::ReferencePart& part = parts.front();
    if (parts.size() == 1 && part.subscripts.empty()) {
        return value;
    }
    std::size_t field = 0;
    if (parts.size() > 1) {
        const NamePath none;
        const NamePath& fields = value.type.is(TypeKind::Record) ? value.type.detail->members : none;
        field = static_cast<std::size_t>(std::find(fields.begin(), fields.end(), parts[1].name) - fields.begin());
        if (field == fields.size()) {
            failUnknown(parts[1].range, fmt::format("{} has no field '{}'", describe(value.type), parts[1].name),
                        parts[1].name, fields);
        }
    }
    const auto element = [&](std::size_t offset) {
        const Value& picked = value.elements()[offset];
        return parts.size() == 1 ? picked
                                 : selectWithin(translation, environment, picked.parts()[field], parts.subspan(1));
    };
    const Site site{translation, environment, part.range};
    return gather(site, value.shape(), evaluateSubscripts(site, part.subscripts, value.shape()), element,
                  parts.size() == 1 ? value.type : Type());
}

Value variablesOf(Translation& translation, Member& member) {
    std::vector<Value> elements;
    for (std::size_t offset = 0, count = elementCount(expand(translation, member).shape); offset < count; ++offset) {
        elements.push_back(variableAt(translation, {&member, offset}));
    }
    return Value::array(*member.facts().primitive, member.shape, std::move(elements));
}

Value valueOfElement(Translation& translation, const Part& part) {
    const Member& member = *part.member;
    if (member.isPrimitive()) {
        const Value variable = variableAt(translation, part);
        const bool isFolded = variable.variability == Variability::Constant ||
                              (variable.variability == Variability::Parameter && asksToBeEvaluated(member));
        const Value folded = isFolded ? foldParameters(translation, variable) : variable;
        // A constant of 1 is usually there for its unit, which the check of units could not see once the factor is
        // gone.
        const bool isUnitFactor =
            variable.variability == Variability::Constant && folded.type.is(TypeKind::Real) && folded.number == 1;
        return isUnitFactor ? variable : folded;
    }
    const Type type = valueType(translation, *member.type);
    const Contents contents = contentsOf(translation, part);
    std::vector<Value> fields;
    for (const Name name : type.detail->members) {
        Member* named = findElement(translation, contents.instance, name).member;
        if (named == nullptr || !exists(translation, *named)) {
            fields.push_back(Value::array({}, {0}, {}));
            continue;
        }
        Placement placement = contents.placement;
        Member& field = expand(translation, standsFor(translation, *named, placement));
        std::vector<Value> elements;
        for (std::size_t position = 0, count = elementCount(field.shape); position < count; ++position) {
            elements.push_back(valueOfElement(translation, {&field, position, placement}));
        }
        fields.push_back(Value::array(valueType(translation, *field.type), field.shape, std::move(elements)));
    }
    return Value::composite(type, std::move(fields));
}

Member* memberNamed(Translation& translation, const Environment& environment, const model::Reference& reference) {
    Head head =
        iteratorValue(environment, reference) != nullptr ? Head() : findHead(translation, environment, reference);
    Member* member = head.element.member;
    while (member != nullptr && member->owner().isInModel()) {
        Placement itself;
        member = &resolve(translation, usable(translation, *member, itself, head.parts));
        if (head.parts.size() == 1) {
            return member;
        }
        const Site site{translation, environment, head.parts.front().range};
        const Shape& shape = expand(translation, *member).shape;
        const Subscripts subscripts =
            evaluateSubscripts(site, head.parts.front().subscripts, shape,
                               member->declaration->entity ? std::span(member->dimensions) : std::span<Dimension>());
        const Value offset = offsetsOf(site, shape, subscripts);
        if (!offset.isKnownLeaf() || member->isPrimitive()) {
            return nullptr;
        }
        head.parts = head.parts.subspan(1);
        member = &memberAfterDot(translation, elementOf(translation, *member, static_cast<std::size_t>(offset.number)),
                                 head.parts.front());
    }
    return nullptr;
}

std::optional<Type> ordinalTypeNamed(Translation& translation, const Environment& environment,
                                     const model::Expression& expression) {
    const auto* reference = expression.as<model::Reference>();
    if (reference == nullptr || iteratorValue(environment, *reference) != nullptr) {
        return std::nullopt;
    }
    const Head head = findHead(translation, environment, *reference);
    if (head.element.type == nullptr || head.parts.size() != 1) {
        return std::nullopt;
    }
    const auto& type = factsOf(translation, *head.element.type).primitive;
    return type && (type->is(TypeKind::Boolean) || type->is(TypeKind::Enumeration)) ? type : std::nullopt;
}

} // namespace weir::flatten
