#include "core/flatten/classes/class_facts.h"

#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/inheritance.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/values/conversion.h"
#include "core/lowering/chart/lower_chart.h"
#include "core/lowering/entity/lower_entity.h"

namespace weir::flatten {
namespace {

using model::ClassForm;
using model::ClassKind;

/// Puts an ordinary class in the place of a chart, or of a class of MDL.
void lower(Translation& translation, ClassNode& type) {
    if (!type.definition->chart && !type.definition->entity) {
        return;
    }
    auto found = translation.tree.lowered.find(type.definition);
    if (found == translation.tree.lowered.end()) {
        Diagnostics problems;
        model::ClassPtr lowered = type.definition->chart
                                      ? lowering::lowerChart(translation.snapshot, *type.entry, problems)
                                      : lowering::lowerEntity(translation.snapshot, *type.entry, problems);
        translation.diagnostics.add(problems.all());
        if (!lowered) {
            throw Error(*std::find_if(problems.all().begin(), problems.all().end(), std::mem_fn(&Diagnostic::isError)));
        }
        found = translation.tree.lowered.emplace(type.definition, std::move(lowered)).first;
    }
    type.definition = found->second.get();
    type.entry = nullptr;
}

Type enumerationType(Translation& translation, ClassNode& type) {
    checkClassRules(*type.definition, translation.diagnostics);
    type.detail = TypeDetail{type.definition->name, {}, &type};
    for (const model::EnumerationLiteral& literal : type.definition->literals) {
        type.detail->members.push_back(literal.name);
    }
    return {TypeKind::Enumeration, &*type.detail};
}

ClassNode& baseOfShort(Translation& translation, ClassNode& type) {
    return lookUpClass(translation, {type.enclosing, type.document}, type.definition->superclasses.front().type);
}

/// What `base` comes to, seen through the short definition `type`.
ClassFacts throughShort(Translation& translation, ClassNode& type, const ClassFacts& base) {
    const model::Class& definition = *type.definition;
    if (isStrict(definition) && !mayExtend(definition.kind, base.kind)) {
        fail(definition.nameRange, "the {} {} cannot be defined as a {}", describe(definition.kind), definition.name,
             describe(base.kind));
    }
    if (definition.causality != model::Causality::None && base.causality != model::Causality::None) {
        fail(definition.nameRange, "{} is made an input or an output twice", definition.name);
    }
    ClassFacts facts = base;
    facts.kind = definition.kind == ClassKind::Class ? base.kind : definition.kind;
    facts.isPartial = definition.isPartial || base.isPartial;
    facts.causality = std::max(definition.causality, base.causality);
    facts.modification = type.modification;
    addInner(facts.modification, translation.tree.modifiers.layer(definition.superclasses.front().modifier,
                                                                  enclosingScope(translation, type)));
    addInner(facts.modification, type.defaults);
    addInner(facts.modification, base.modification);
    facts.dimensions.clear();
    for (const model::ExpressionPtr& dimension : definition.dimensions) {
        facts.dimensions.push_back({dimension.get(), enclosingScope(translation, type)});
    }
    facts.dimensions.insert(facts.dimensions.end(), base.dimensions.begin(), base.dimensions.end());
    return facts;
}

bool mayBePrimitive(const ClassFacts& facts) {
    const bool isOfSuchAKind =
        facts.kind == ClassKind::Type || facts.kind == ClassKind::Terminal || facts.kind == ClassKind::Class;
    return isOfSuchAKind && !facts.primitive && !facts.body->definition->superclasses.empty();
}

/// The first public element of `wanted` that `type` lacks.
std::optional<Name> firstMissing(Translation& translation, Instance& type, Instance& wanted) {
    for (Member* member : wanted.members) {
        const Element found = findElement(translation, type, member->name());
        if (!member->isProtected && (found.member == nullptr || found.member->isProtected)) {
            return member->name();
        }
        const bool isPlain = member->declaration->type.path.front() == "Real" && !member->isProtected;
        if (isPlain && valueType(translation, *resolve(translation, *found.member).type) != realType) {
            return member->name();
        }
    }
    for (const model::ClassPtr& nested : wanted.frame->definition().classes) {
        if (!nested->prefixes.isProtected && !declares(*type.frame, nested->name)) {
            return nested->name;
        }
    }
    return std::nullopt;
}

} // namespace

const ClassFacts& unwrap(Translation& translation, ClassNode& type) {
    if (type.unwrapped) {
        return *type.unwrapped;
    }
    if (type.isBeingUnwrapped) {
        fail(type.definition->nameRange, "{} is defined in terms of itself", type.definition->name);
    }
    const Raised guard(type.isBeingUnwrapped);
    lower(translation, type);
    const model::Class& definition = *type.definition;
    if (definition.form == ClassForm::Short) {
        return type.unwrapped.emplace(
            throughShort(translation, type, unwrap(translation, baseOfShort(translation, type))));
    }
    ClassFacts facts{.body = &type,
                     .modification = type.modification,
                     .kind = definition.kind,
                     .isPartial = definition.isPartial,
                     .primitive = type.predefined};
    addInner(facts.modification, type.defaults);
    if (definition.form == ClassForm::Enumeration) {
        facts.primitive = enumerationType(translation, type);
    }
    return type.unwrapped.emplace(std::move(facts));
}

const ClassFacts& factsOf(Translation& translation, ClassNode& type) {
    if (type.facts) {
        return *type.facts;
    }
    ClassFacts facts = unwrap(translation, type);
    if (mayBePrimitive(facts)) {
        if (type.isBeingExamined) {
            fail(type.definition->nameRange, "{} extends itself", type.definition->name);
        }
        const Raised guard(type.isBeingExamined);
        if (const auto& base = scopeOf(translation, *facts.body).primitiveBase) {
            addInner(facts.modification, base->modification);
            facts.dimensions.insert(facts.dimensions.end(), base->dimensions.begin(), base->dimensions.end());
            facts.causality = std::max(facts.causality, base->causality);
            facts.primitive = base->primitive;
            if (base->primitive->is(TypeKind::Object) && base->body->predefined) {
                facts.body->detail = TypeDetail{facts.body->definition->name, {}, facts.body};
                facts.primitive->detail = &*facts.body->detail;
            }
        }
    }
    return type.facts.emplace(std::move(facts));
}

Instance& scopeOf(Translation& translation, ClassNode& type) {
    if (type.scope != nullptr) {
        return *type.scope;
    }
    const ClassFacts& facts = unwrap(translation, type);
    if (type.definition->form == ClassForm::Short) {
        // Another name for a class shares its constants and its functions.
        ClassNode& base = baseOfShort(translation, type);
        if (facts.modification.size() == unwrap(translation, base).modification.size()) {
            return *(type.scope = &scopeOf(translation, base));
        }
    }
    Instance& scope = translation.tree.instances.emplace_back();
    scope.type = &type;
    scope.parent = type.enclosing != nullptr ? type.enclosing->instance : nullptr;
    // The scope is in place before its superclasses are looked up, since their names may lead through it.
    type.scope = &scope;
    try {
        inherit(translation, scope, *facts.body, facts.primitive ? Modification() : facts.modification);
    } catch (const Error&) {
        type.scope = nullptr;
        throw;
    }
    return scope;
}

Type valueType(Translation& translation, ClassNode& type) {
    const ClassFacts& facts = factsOf(translation, type);
    if (facts.primitive) {
        return *facts.primitive;
    }
    if (facts.kind == ClassKind::Function) {
        return {TypeKind::Function};
    }
    ClassNode& body = *facts.body;
    if (!body.detail) {
        TypeDetail detail{body.definition->name, {}, &body};
        for (const Member* member : scopeOf(translation, body).members) {
            detail.members.push_back(member->name());
        }
        body.detail = std::move(detail);
    }
    return {TypeKind::Record, &*body.detail};
}

std::string fullName(const ClassNode& type) {
    const bool isNested = type.enclosing != nullptr && !type.enclosing->definition().name.empty();
    return (isNested ? fullName(*type.enclosing->body) + "." : "") + type.definition->name.text();
}

bool isSubtype(Translation& translation, ClassNode& type, ClassNode& wanted) {
    const ClassFacts& facts = factsOf(translation, type);
    const ClassFacts& wantedFacts = factsOf(translation, wanted);
    if (facts.primitive || wantedFacts.primitive) {
        return facts.primitive && wantedFacts.primitive && facts.primitive->kind == wantedFacts.primitive->kind &&
               converts(*facts.primitive, *wantedFacts.primitive);
    }
    return facts.body->definition == wantedFacts.body->definition ||
           !firstMissing(translation, scopeOf(translation, *facts.body), scopeOf(translation, *wantedFacts.body));
}

void checkConstraint(Translation& translation, ClassNode& type, ClassNode& constraint, SourceRange range) {
    if (isSubtype(translation, type, constraint)) {
        return;
    }
    ClassNode& body = *type.facts->body;
    ClassNode& wanted = *constraint.facts->body;
    std::string reason;
    if (!type.facts->primitive && !constraint.facts->primitive) {
        reason = fmt::format(": it has no fitting '{}'",
                             *firstMissing(translation, scopeOf(translation, body), scopeOf(translation, wanted)));
    }
    fail(range, "{} cannot stand in for {}{}", body.definition->name, wanted.definition->name, reason);
}

} // namespace weir::flatten
