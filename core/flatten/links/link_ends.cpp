#include "core/flatten/links/link_ends.h"

#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/expressions/subscripts.h"

namespace weir::flatten {
namespace {

bool isLinkable(const Member& member) {
    return member.facts().isTerminal() || member.declaration->isSignal;
}

class Walk {
public:
    Walk(Translation& translation, const Environment& environment, bool isOfLink)
        : translation_(translation), environment_(environment), isOfLink_(isOfLink) {}

    LinkEnd from(const model::Expression& written) {
        const auto* reference = written.as<model::Reference>();
        if (reference == nullptr) {
            fail(written.range, "a terminal must be named here");
        }
        Member* first = lookUp(translation_, scopeIn(*environment_.frame), reference->parts.front().name).member;
        if (first == nullptr || &first->owner() != environment_.frame->instance) {
            const model::ReferencePart& part = reference->parts.front();
            failUnknown(
                part.range,
                fmt::format("no module or terminal named '{}' in {}", part.name, environment_.frame->definition().name),
                part.name, declaredNames(*environment_.frame));
        }
        parts_ = reference->parts;
        range_ = written.range;
        visit(*first, {}, 0, false, true);
        return std::move(end_);
    }

private:
    void checkForm(const Member& member, std::size_t depth, bool isInTerminal) const {
        const bool isLast = depth + 1 == parts_.size();
        if (isLast && !isLinkable(member) && !isInExpandable(member)) {
            fail(range_, "'{}' is no terminal, input or output, so it cannot be linked", range_.text());
        }
        if (!isInTerminal && depth > 0 && !isLinkable(member) && isStrict(environment_.frame->definition())) {
            fail(range_, "a link can reach the terminals of a module, but none further inside it");
        }
    }

    void visit(Member& named, Placement placement, std::size_t depth, bool isInTerminal, bool isFirstElement) {
        const model::ReferencePart& part = parts_[depth];
        if (!exists(translation_, named)) {
            if (named.owner().type->facts->isExpandable()) {
                end_.addition = {&named.owner(), parts_.subspan(depth)};
            } else {
                end_.isAbsent = true;
            }
            return;
        }
        Member& member = expand(translation_, standsFor(translation_, named, placement));
        if (isOfLink_) {
            checkForm(member, depth, isInTerminal);
        }
        end_.isOutside = end_.isOutside || (depth == 0 && isLinkable(member));

        const auto take = [&](std::size_t offset, bool isFirst) {
            const Part element{&member, offset, placement};
            if (depth + 1 == parts_.size()) {
                end_.parts.push_back(element);
            } else {
                descend(element, depth + 1, isInTerminal || isLinkable(member), isFirstElement && isFirst);
            }
        };
        if (member.shape.empty() && part.subscripts.empty()) {
            take(0, true);
            return;
        }
        const Site site{translation_, environment_, part.range};
        const Subscripts subscripts = evaluateSubscripts(site, part.subscripts, member.shape, member.dimensions);
        for (const Value& subscript : subscripts) {
            requireConstant(translation_, subscript, range_, "the subscript of a link's end");
        }
        const Value offsets =
            requireConstant(translation_, offsetsOf(site, member.shape, subscripts), range_, "this subscript");
        if (isFirstElement) {
            end_.shape.insert(end_.shape.end(), offsets.shape().begin(), offsets.shape().end());
        }
        for (const Value& offset : offsets.elements()) {
            take(static_cast<std::size_t>(offset.number), &offset == offsets.elements().data());
        }
    }

    void descend(Part holder, std::size_t depth, bool isInTerminal, bool isFirstElement) {
        const model::ReferencePart& part = parts_[depth];
        if (holder.member->isPrimitive()) {
            fail(part.range, "'{}' has nothing named '{}'", holder.member->name(), part.name);
        }
        const Contents contents = contentsOf(translation_, holder);
        if (holder.member->facts().isExpandable() && !findElement(translation_, contents.instance, part.name)) {
            end_.addition = {&contents.instance, parts_.subspan(depth)};
            return;
        }
        visit(memberAfterDot(translation_, contents.instance, part), contents.placement, depth, isInTerminal,
              isFirstElement);
    }

    Translation& translation_;
    const Environment& environment_;
    bool isOfLink_;
    Parts parts_;
    SourceRange range_;
    LinkEnd end_;
};

} // namespace

LinkEnd resolveEnd(Translation& translation, const Environment& environment, const model::Expression& end) {
    return Walk(translation, environment, true).from(end);
}

Part singlePart(Translation& translation, const Environment& environment, const model::Expression& reference) {
    const LinkEnd end = Walk(translation, environment, false).from(reference);
    // One value of an array type has several elements, and is known by the first.
    if (end.parts.empty() || end.shape.size() > end.parts.front().member->facts().dimensions.size()) {
        fail(reference.range, "one terminal must be named here");
    }
    return end.parts.front();
}

Member& wholeMember(Translation& translation, const Environment& environment, const model::Expression& reference) {
    const LinkEnd end = Walk(translation, environment, false).from(reference);
    if (end.parts.empty() || end.shape != end.parts.front().member->shape) {
        fail(reference.range, "a whole part must be named here, and not an element or a slice");
    }
    return ownMember(translation, *end.parts.front().member, end.parts.front().placement);
}

const std::string& nameOf(const Translation& translation, Part part) {
    return part.member->isPrimitive() ? translation.model.variables[part.variable()].name
                                      : translation.model.instances[part.instance()].path;
}

bool isInExpandable(const Member& member) {
    for (const Member* holder = member.owner().member; holder != nullptr; holder = holder->owner().member) {
        if (holder->facts().isExpandable()) {
            return true;
        }
    }
    return false;
}

} // namespace weir::flatten
