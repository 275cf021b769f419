#include "core/flatten/links/expandable.h"

#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/inheritance.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/links/link_ends.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// A member that a terminal must get, modelled on what it is linked to.
struct Wish {
    Instance* terminal = nullptr;
    Name name;
    const Member* model = nullptr; ///< Null for a further expandable terminal that a longer name leads through.
    Shape shape;
    SourceRange range;
};

class Round {
public:
    explicit Round(Translation& translation) : translation_(translation) {}

    /// Says whether anything was added, which may let other links go further.
    bool run(const std::deque<WrittenLink>& links) {
        for (const WrittenLink& link : links) {
            translation_.attempt(*link.frame->instance, [&] { examine(link); });
        }
        // What links to members say comes first, as it tells sizes. Only then do linked terminals share members.
        for (std::size_t next = 0; wishes_.empty() && next < pairs_.size(); ++next) {
            const auto [first, second] = pairs_[next];
            translation_.attempt(*first, [&, a = first, b = second] {
                share(*a, *b);
                share(*b, *a);
            });
        }
        bool hasGrown = false;
        for (const Wish& wish : wishes_) {
            translation_.attempt(*wish.terminal, [&] {
                grant(wish);
                hasGrown = true;
            });
        }
        return hasGrown;
    }

private:
    void examine(const WrittenLink& link) {
        const Environment environment = link.environment();
        std::vector<LinkEnd> ends;
        for (const model::ExpressionPtr& end : link.link->ends) {
            // A wish takes the modifiers of what it is modelled on, so no original may stand in for that.
            for (Part& part : ends.emplace_back(resolveEnd(translation_, environment, *end)).parts) {
                part = {&ownMember(translation_, *part.member, part.placement), part.offset};
            }
        }
        std::erase_if(ends, [](const LinkEnd& end) { return end.isAbsent; });
        if (ends.size() < 2) {
            return;
        }
        const auto known = std::find_if(ends.begin(), ends.end(),
                                        [](const LinkEnd& end) { return !end.addition && !end.parts.empty(); });
        for (const LinkEnd& end : ends) {
            if (end.addition) {
                wishFor(environment, *end.addition, known != ends.end() ? &*known : nullptr);
            } else if (known != ends.end() && &end != &*known && end.parts.size() == known->parts.size()) {
                for (std::size_t index = 0; index < end.parts.size(); ++index) {
                    notePair(known->parts[index], end.parts[index]);
                }
            }
        }
    }

    void wishFor(const Environment& environment, const LinkEnd::Addition& addition, const LinkEnd* other) {
        const model::ReferencePart& part = addition.parts.front();
        const bool isDeclared = findElement(translation_, *addition.terminal, part.name).member != nullptr;
        const bool isLast = addition.parts.size() == 1;
        if (isLast && other == nullptr && !isDeclared) {
            return;
        }
        Wish wish{addition.terminal,
                  part.name,
                  isLast && other != nullptr ? other->parts.front().member : nullptr,
                  {},
                  part.range};
        std::span<const int> rest =
            isLast && other != nullptr ? std::span<const int>(other->shape) : std::span<const int>();
        for (const model::ExpressionPtr& subscript : part.subscripts) {
            int highest = rest.empty() ? 0 : rest.front();
            bool isSlice = true;
            if (subscript->as<model::Colon>() == nullptr) {
                const Value indices = requireConstant(translation_, evaluate(translation_, environment, *subscript),
                                                      subscript->range, "this subscript");
                isSlice = indices.isArray();
                highest = 0;
                forEachLeaf(indices,
                            [&](const Value& index) { highest = std::max(highest, static_cast<int>(index.number)); });
            }
            wish.shape.push_back(highest);
            rest = rest.subspan(isSlice && !rest.empty() ? 1 : 0);
        }
        wish.shape.insert(wish.shape.end(), rest.begin(), rest.end());
        add(std::move(wish));
    }

    void add(Wish wish) {
        const auto same = std::find_if(wishes_.begin(), wishes_.end(), [&](const Wish& other) {
            return other.terminal == wish.terminal && other.name == wish.name;
        });
        if (same == wishes_.end()) {
            wishes_.push_back(std::move(wish));
            return;
        }
        for (std::size_t position = 0; position < std::min(wish.shape.size(), same->shape.size()); ++position) {
            same->shape[position] = std::max(same->shape[position], wish.shape[position]);
        }
    }

    /// Notes the expandable terminals that linking these two parts brings together.
    void notePair(Part first, Part second) {
        if (first.member->isPrimitive() || second.member->isPrimitive()) {
            return;
        }
        Instance& one = elementOf(translation_, *first.member, first.offset);
        Instance& another = elementOf(translation_, *second.member, second.offset);
        if (first.member->facts().isExpandable() && second.member->facts().isExpandable()) {
            pairs_.emplace_back(&one, &another);
        }
        for (Member* member : one.members) {
            Member* other = findElement(translation_, another, member->name()).member;
            if (other == nullptr || !exists(translation_, *member) || !exists(translation_, *other) ||
                expand(translation_, *member).shape != expand(translation_, *other).shape) {
                continue;
            }
            for (std::size_t offset = 0; offset < member->elements.size(); ++offset) {
                notePair({member, offset}, {other, offset});
            }
        }
    }

    void share(Instance& from, Instance& to) {
        for (Member* member : from.members) {
            Member* other = findElement(translation_, to, member->name()).member;
            const bool isVariable = member->declaration->variability > model::Variability::Parameter;
            if (isVariable && exists(translation_, *member) && (other == nullptr || !exists(translation_, *other))) {
                add({&to, member->name(), member, expand(translation_, *member).shape, member->range()});
            }
        }
    }

    void grant(const Wish& wish) {
        if (Member* declared = findElement(translation_, *wish.terminal, wish.name).member) {
            auto& dimensions = resolve(translation_, *declared).dimensions;
            for (std::size_t position = 0; position < std::min(dimensions.size(), wish.shape.size()); ++position) {
                dimensions[position].size =
                    dimensions[position].isOpen() ? wish.shape[position] : dimensions[position].size;
            }
            if (valueLayer(declared->modification) != nullptr &&
                declared->prefixes.variability > Variability::Parameter) {
                fail(declared->range(), "'{}' is in an expandable terminal, so it cannot be given a value", wish.name);
            }
            declared->exists = true;
            return;
        }
        const Member& model = wish.model != nullptr ? *wish.model : *wish.terminal->member;
        Member& added =
            addMember(translation_, *wish.terminal,
                      {.name = wish.name, .doc = model.declaration->doc, .range = wish.range, .nameRange = wish.range},
                      *model.type);
        added.prefixes.variability = model.prefixes.variability;
        for (const int size : wish.shape) {
            added.dimensions.push_back({.size = size});
        }
        if (!model.isPrimitive() && wish.model != nullptr && model.shape == wish.shape) {
            // Its parameters may decide the sizes within it.
            added.modification = model.modification;
        }
    }

    Translation& translation_;
    std::vector<Wish> wishes_;
    std::vector<std::pair<Instance*, Instance*>> pairs_;
};

} // namespace

void growExpandableTerminals(Translation& translation, const std::deque<WrittenLink>& links) {
    while (Round(translation).run(links) && !translation.diagnostics.hasErrors()) {
    }
}

} // namespace weir::flatten
