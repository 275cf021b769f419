#include "core/flatten/links/linking.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/functions/calls.h"
#include "core/flatten/functions/overloading.h"
#include "core/flatten/links/link_ends.h"
#include "core/flatten/links/link_graph.h"
#include "core/flatten/links/streams.h"
#include "core/flatten/links/terminal_rules.h"
#include "core/flatten/sharing/stage.h"
#include "core/flatten/values/conversion.h"
#include "core/model/entity.h"

namespace weir::flatten {
namespace {

using model::Causality;
using model::Coupling;

/// Two ends of one link, while their parts are joined one by one.
struct Joint {
    const WrittenLink* link = nullptr;
    const model::Expression* firstEnd = nullptr;
    const model::Expression* secondEnd = nullptr;
    bool isFirstOutside = false;
    bool isSecondOutside = false;

    flat::Origin origin(flat::OriginKind kind) const { return {link->range, link->frame->instance->id, kind}; }
};

/// The elements that one value of the member's type takes up: more than one if that type is an array.
std::size_t elementsPerValue(const Member& member) {
    const std::size_t rank = std::min(member.facts().dimensions.size(), member.shape.size());
    return elementCount(std::span(member.shape).last(rank));
}

/// A terminal of MDL may hold parameters, and values that are passed in for them. Links leave those alone.
bool isUncoupled(const Member& member) {
    const model::Component& declaration = *member.declaration;
    return declaration.entity && (declaration.isInternal || declaration.variability <= model::Variability::Parameter);
}

/// Whether a positive flow leaves its module, as it may in MDL.
bool isOutward(const Member& member) {
    return member.declaration->entity && member.declaration->entity->direction == model::FluxDirection::Out;
}

class Joining {
public:
    explicit Joining(Translation& translation) : translation_(translation), graph_(translation.links) {}

    void join(const WrittenLink& link) {
        std::optional<LinkEnd> first;
        Joint joint{&link};
        for (const model::ExpressionPtr& written : link.link->ends) {
            LinkEnd end = resolveEnd(translation_, link.environment(), *written);
            if (end.isAbsent) {
                continue;
            }
            for (const Part& part : link.link->isExclusive ? std::span(end.parts) : std::span<Part>()) {
                if (!exclusiveEnds_[end.isOutside ? 1 : 0].insert(part.id()).second) {
                    fail(written->range,
                         "a terminal can be in only one link, and {} is in another; list all terminals that meet in "
                         "one link",
                         nameOf(translation_, part));
                }
            }
            if (!first) {
                joint.firstEnd = written.get();
                joint.isFirstOutside = end.isOutside;
                first = std::move(end);
                continue;
            }
            joint.secondEnd = written.get();
            joint.isSecondOutside = end.isOutside;
            joinEnds(joint, *first, end);
        }
    }

    void closeLoops() {
        const std::vector<SpanningTrees::Verdict> verdicts = graph_.trees.grow();
        for (std::size_t index = 0; index < postponed_.size(); ++index) {
            const Postponed& each = postponed_[index];
            if (verdicts[index] == SpanningTrees::Verdict::Cut) {
                constrain(each);
            }
            for (std::size_t offset = 0;
                 verdicts[index] == SpanningTrees::Verdict::Kept && offset < elementsPerValue(*each.first.member);
                 ++offset) {
                joinContents(each.joint, each.first.after(offset), each.second.after(offset));
            }
        }
    }

private:
    /// A link between values of an overdetermined type, whose fate the spanning trees decide.
    struct Postponed {
        Joint joint;
        Part first;
        Part second;
    };

    [[noreturn]] void refuse(const Joint& joint, std::string_view reason) const {
        Diagnostic diagnostic{Severity::Invalid,
                              fmt::format("{} and {} cannot be linked: {}", joint.firstEnd->range.text(),
                                          joint.secondEnd->range.text(), reason),
                              joint.link->range};
        const std::string& holder = translation_.model.instances[joint.link->frame->instance->id].path;
        for (const model::Expression* end : {joint.firstEnd, joint.secondEnd}) {
            diagnostic.components.push_back((holder.empty() ? "" : holder + ".") +
                                            end->as<model::Reference>()->parts.front().name.text());
        }
        throw Error(std::move(diagnostic));
    }

    void joinEnds(const Joint& joint, const LinkEnd& first, const LinkEnd& second) {
        if (first.addition || second.addition) {
            if (!first.parts.empty() || !second.parts.empty() || (first.addition && second.addition)) {
                refuse(joint, "neither is declared, so nothing tells their class");
            }
            return;
        }
        if (first.shape != second.shape && !(first.parts.empty() && second.parts.empty())) {
            refuse(joint, fmt::format("their sizes are {} and {}", describe(first.shape), describe(second.shape)));
        }
        for (std::size_t index = 0; index < first.parts.size(); ++index) {
            for (const Part* part : {&first.parts[index], &second.parts[index]}) {
                if (isStrict(part->member->frame->definition())) {
                    graph_.ends.push_back(part->id());
                }
            }
            joinParts(joint, first.parts[index], second.parts[index]);
        }
    }

    void joinParts(const Joint& joint, Part first, Part second) {
        const Member& a = *first.member;
        const Member& b = *second.member;
        if (a.isPrimitive() != b.isPrimitive() || a.facts().isExpandable() != b.facts().isExpandable()) {
            refuse(joint,
                   fmt::format("one is a {} and the other a {}", a.type->definition->name, b.type->definition->name));
        }
        if (equalityConstraintOf(translation_, a) == nullptr) {
            joinContents(joint, first, second);
        } else if (first.offset % std::max<std::size_t>(elementsPerValue(a), 1) == 0) {
            translation_.influences.noteContext();
            graph_.trees.addLink(first, second, joint.link->range);
            postponed_.push_back({joint, first, second});
        }
    }

    void joinContents(const Joint& joint, Part first, Part second) {
        if (first.member->isPrimitive()) {
            joinVariables(joint, first, second);
            return;
        }
        checkFlowOperators(joint, *first.member);
        const auto lacks = [&](Part part, Name name) {
            refuse(joint,
                   fmt::format("they are a {} and a {}, and {} has no '{}'", first.member->type->definition->name,
                               second.member->type->definition->name, nameOf(translation_, part), name));
        };
        // Expandable terminals have the same variables by now, and each may have parameters of its own.
        const bool isExpandable = first.member->facts().isExpandable();
        const Contents one = contentsOf(translation_, first);
        const Contents another = contentsOf(translation_, second);
        const std::vector<Member*>& others = another.instance.members;
        std::size_t common = 0;
        for (Member* member : one.instance.members) {
            const bool isInStep =
                member->position < others.size() && others[member->position]->name() == member->name();
            Member* other = isInStep ? others[member->position]
                                     : findElement(translation_, another.instance, member->name()).member;
            if (isUncoupled(*member) || (other != nullptr && isUncoupled(*other)) || !exists(translation_, *member) ||
                (other == nullptr ? isExpandable : !exists(translation_, *other))) {
                continue;
            }
            if (other == nullptr) {
                lacks(second, member->name());
            }
            ++common;
            joinMembers(joint, firstOf(*member, one.placement), firstOf(*other, another.placement));
        }
        for (Member* member : common < others.size() ? std::span(others) : std::span<Member* const>()) {
            if (!isExpandable && !isUncoupled(*member) && exists(translation_, *member) &&
                !findElement(translation_, one.instance, member->name())) {
                lacks(first, member->name());
            }
        }
    }

    Part firstOf(Member& member, const Placement& placement) {
        if (!member.isExpanded) {
            return {&expand(translation_, ownMember(translation_, member, placement))};
        }
        return {&member, 0, placement};
    }

    void joinMembers(const Joint& joint, const Part& first, const Part& second) {
        const Shape& shape = first.member->shape;
        if (shape != second.member->shape) {
            refuse(joint, fmt::format("'{}' has the sizes {} and {} in them", first.member->name(), describe(shape),
                                      describe(second.member->shape)));
        }
        for (std::size_t offset = 0, count = elementCount(shape); offset < count; ++offset) {
            joinParts(joint, first.after(offset), second.after(offset));
        }
    }

    /// The flows of an operator record are summed field by field, which is what its operators must mean.
    void checkFlowOperators(const Joint& joint, const Member& member) {
        if (member.prefixes.coupling != Coupling::Flow || !member.facts().body->definition->isOperator) {
            return;
        }
        for (const std::string_view spelling : {"+", "-", "0"}) {
            if (!hasOperator(translation_, valueType(translation_, *member.type), spelling)) {
                refuse(joint, fmt::format("the flow '{}' has no operator '{}'", member.name(), spelling));
            }
        }
    }

    void joinVariables(const Joint& joint, Part first, Part second) {
        const Member& a = *first.member;
        const Member& b = *second.member;
        const Type type = *a.facts().primitive;
        const Type otherType = *b.facts().primitive;
        const auto differ = [&](std::string_view how) {
            refuse(joint,
                   fmt::format("of {} and {}, {}", nameOf(translation_, first), nameOf(translation_, second), how));
        };
        if (type.kind != otherType.kind || !converts(type, otherType)) {
            differ(fmt::format("one is {} and the other {}", describe(type), describe(otherType)));
        }
        if (a.prefixes.coupling != b.prefixes.coupling) {
            differ("only one is a flow or a stream");
        }
        const bool isFixed =
            a.prefixes.variability <= Variability::Parameter || b.prefixes.variability <= Variability::Parameter;
        if (isFixed && a.prefixes.variability != b.prefixes.variability) {
            differ("only one is a parameter or a constant");
        }
        if ((a.prefixes.causality == Causality::None) != (b.prefixes.causality == Causality::None) &&
            !isInExpandable(a) && !isInExpandable(b) && isStrict(joint.link->frame->definition())) {
            differ("only one is an input or an output");
        }
        if (!isFixed) {
            graph_.sets.joints.push_back({{first.variable(), joint.isFirstOutside},
                                          {second.variable(), joint.isSecondOutside},
                                          joint.origin(flat::OriginKind::LinkEquality)});
            return;
        }
        const Value value = foldParameters(translation_, valueOfElement(translation_, first));
        const Value other = foldParameters(translation_, valueOfElement(translation_, second));
        if (value.isKnownLeaf() && other.isKnownLeaf() && value.number != other.number) {
            differ("the values differ");
        }
    }

    Value valueAt(Part part) {
        const Member& member = *part.member;
        std::vector<Value> elements;
        elements.reserve(elementsPerValue(member));
        for (std::size_t offset = 0; offset < elementsPerValue(member); ++offset) {
            elements.push_back(valueOfElement(translation_, part.after(offset)));
        }
        const auto shape = std::span(member.shape).last(member.facts().dimensions.size());
        return stack(Shape(shape.begin(), shape.end()), std::move(elements), member.range());
    }

    void constrain(const Postponed& cut) {
        const Environment environment = cut.joint.link->environment();
        const Signature& signature = signatureOf(translation_, *equalityConstraintOf(translation_, *cut.first.member));
        const Match match = matchArguments(translation_, signature, {{valueAt(cut.first), valueAt(cut.second)}, {}});
        if (!match.problem.empty()) {
            refuse(cut.joint, match.problem);
        }
        const CallResult result = callMatched({translation_, environment, cut.joint.link->range}, signature, match);
        const flat::Origin origin = cut.joint.origin(flat::OriginKind::LinkEquality);
        flat::Model& model = translation_.model;
        const std::vector<ExpressionId> residuals = translation_.algebra.expressionsOf(result.outputs.front());
        for (const ExpressionId residual : residuals) {
            model.equations.push_back({model.expressions.number(0), residual, origin});
        }
        if (residuals.empty() && result.call) {
            model.algorithms.push_back({.body = {{flat::Invoke{result.call}, origin.range}}, .origin = origin});
        }
    }

    Translation& translation_;
    LinkGraph& graph_;
    std::vector<Postponed> postponed_;
    std::array<std::unordered_set<PartId>, 2> exclusiveEnds_; ///< Linked from outside their module, and from within.
};

/// An output of a module, or an input of the class that holds the link.
bool isSource(const Translation& translation, Contact contact) {
    const Member& member = *translation.tree.memberOfVariable[contact.variable];
    if (contact.isOutside && translation.model.variables[contact.variable].isProtected) {
        return false;
    }
    return member.prefixes.causality == (contact.isOutside ? Causality::Input : Causality::Output) &&
           !isInExpandable(member);
}

void checkOneSource(Translation& translation, ConnectionSets::Set set) {
    const flat::Model& model = translation.model;
    const flat::Variable* source = nullptr;
    for (const ConnectionSets::Entry& entry : set) {
        if (!isSource(translation, entry.contact)) {
            continue;
        }
        const flat::Variable& variable = model.variables[entry.contact.variable];
        if (source != nullptr) {
            translation.diagnostics.add(
                {Severity::Invalid,
                 fmt::format("{} and {} are linked, but both give the signal its value", source->name, variable.name),
                 entry.origin.range,
                 {},
                 {model.instances[source->owner].path, model.instances[variable.owner].path}});
        }
        source = &variable;
    }
}

void addEquations(Translation& translation, ConnectionSets::Set set) {
    flat::Model& model = translation.model;
    flat::ExpressionPool& pool = model.expressions;
    const auto expressionOf = [&](const ConnectionSets::Entry& entry) {
        return pool.variable(entry.contact.variable, model.variables[entry.contact.variable].type);
    };
    const Coupling coupling = translation.tree.memberOfVariable[set.front().contact.variable]->prefixes.coupling;
    if (coupling == Coupling::Flow) {
        std::vector<ExpressionId> terms;
        for (const ConnectionSets::Entry& entry : set) {
            const bool isNegative =
                entry.contact.isOutside != isOutward(*translation.tree.memberOfVariable[entry.contact.variable]);
            terms.push_back(isNegative ? pool.make(Op::Negate, {expressionOf(entry)}) : expressionOf(entry));
        }
        flat::Origin origin = set.front().origin;
        origin.kind = flat::OriginKind::LinkBalance;
        model.equations.push_back({pool.sum(terms), pool.number(0), origin});
        return;
    }
    for (const ConnectionSets::Entry& entry : set) {
        if (coupling == Coupling::Potential && &entry != &set.front()) {
            model.equations.push_back({expressionOf(entry), expressionOf(set.front()), entry.origin});
        } else if (coupling == Coupling::Stream && entry.contact.isOutside) {
            const Environment environment{translation.tree.root->frame};
            const Value mixed = mixedStream({translation, environment, entry.origin.range}, entry.contact);
            model.equations.push_back({expressionOf(entry), translation.algebra.expressionOf(mixed), entry.origin});
        }
    }
    if (coupling == Coupling::Potential) {
        checkOneSource(translation, set);
    }
}

} // namespace

void joinTerminals(Translation& translation, WrittenLinks& links, bool areGathered) {
    Joining joining(translation);
    std::size_t joined = 0;
    const auto joinTheRest = [&] {
        for (; joined < links.all().size(); ++joined) {
            const WrittenLink& link = links.all()[joined];
            translation.attempt(*link.frame->instance, [&] { joining.join(link); });
        }
    };
    if (areGathered) {
        joinTheRest();
    } else {
        runStage(translation, {.onInstance = [&](const Instance& instance) {
                     links.gather(translation, instance);
                     joinTheRest();
                 }});
    }
    if (!translation.diagnostics.hasErrors()) {
        translation.attempt(*translation.tree.root, [&] { joining.closeLoops(); });
    }
    translation.links.sets.close(translation.model.variables.size());
    translation.links.isComplete = true;
}

void addLinkEquations(Translation& translation) {
    flat::Model& model = translation.model;
    const ConnectionSets& sets = translation.links.sets;
    for (std::size_t index = 0; index < sets.size(); ++index) {
        translation.attempt(*translation.tree.root, [&] { addEquations(translation, sets[index]); });
    }
    for (const flat::VariableId id : model.variables.ids()) {
        const flat::Variable& variable = model.variables[id];
        if (!variable.isFlow || variable.variability <= Variability::Parameter || !sets.setOf({id, false}).empty()) {
            continue;
        }
        const Member* terminal = translation.tree.memberOfVariable[id];
        while (terminal != nullptr && !terminal->facts().isTerminal()) {
            terminal = terminal->owner().member;
        }
        // MDL leaves the fluxes of an open terminal to its module, or to whoever gives the inputs.
        if (terminal != nullptr &&
            !(terminal->declaration->entity && translation.tree.memberOfVariable[id]->declaration->entity)) {
            model.equations.push_back({model.expressions.variable(id, variable.type),
                                       model.expressions.number(0),
                                       {terminal->range(), variable.owner, flat::OriginKind::OpenTerminal}});
        }
    }
}

} // namespace weir::flatten
