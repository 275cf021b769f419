#include "core/lowering/entity/binder.h"

#include "core/base/limits.h"
#include "core/base/suggestion.h"
#include "core/lowering/entity/formulas.h"
#include "core/model/expression_rewriting.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <ranges>
#include <utility>

namespace weir::lowering::entity {
namespace {

using namespace model;

bool isBare(const Reference& reference) {
    return reference.parts.size() == 1 && reference.parts.front().subscripts.empty();
}

/// Counts how deep weak parts and values have been followed.
class Descent {
public:
    Descent(int& depth, const Step& step) : depth_(depth) {
        if (depth_ > 2 * limits::instanceNesting) {
            throw Error(step.part->definitions.front().range(),
                        fmt::format("'{}' refers to itself, directly or through other parts", step.part->name.text()));
        }
        ++depth_;
    }
    Descent(const Descent&) = delete;
    Descent& operator=(const Descent&) = delete;
    ~Descent() { --depth_; }

private:
    int& depth_;
};

} // namespace

/// Binds the expressions of one definition.
class Binder::Binding {
public:
    Binding(Binder& binder, const Path& at, const Definition* definition, PathUse use, Dependencies& dependencies)
        : binder_(binder), tree_(binder.tree_), at_(at), viewpoint_{at.back().part, definition, use},
          dependencies_(dependencies) {}

    ExpressionPtr number(const ExpressionPtr& written) {
        const ExpressionPtr bound = any(written);
        return isLogical(*bound) ? makeExpression(Conditional{bound, integer(1), integer(0)}, bound->range) : bound;
    }

    Path resolve(const Reference& reference) {
        const Part* origin = originOf(tree_, reference, viewpoint_);
        if (origin == nullptr) {
            failOnHead(reference);
        }
        Path path(at_.begin(), at_.begin() + static_cast<std::ptrdiff_t>(origin->depth) + 1);
        for (const ReferencePart& step : reference.parts) {
            if (!isParent(step)) {
                descend(path, step);
            } else if (path.size() > 1) {
                path.back().part->looksOutside = true;
                path.pop_back();
            } else {
                throw Incomplete(step.range, fmt::format("{} has no parent here", path.back().part->name.text()));
            }
        }
        return path;
    }

    /// The index variable that a name means, if it is declared.
    Part* indexVariable(Name name, SourceRange range, const Viewpoint& viewpoint) {
        const std::vector<Part*> parts = trace(tree_, Reference{{{name, {}, range}}}, viewpoint);
        return parts.empty() ? nullptr : targetOf(tree_, *parts.back());
    }

    void checkIndex(Name name, SourceRange range) {
        const Part* variable = indexVariable(name, range, viewpoint_);
        if (variable == nullptr) {
            binder_.findings_.add({Severity::Warning,
                                   fmt::format("the index '{}' is not declared among the variables", name.text()),
                                   range});
        } else if (variable->systemType() != SystemType::Index) {
            throw Error(range, fmt::format("'{}' runs through a range, so its system-theoretic type must be 'index'",
                                           name.text()));
        }
    }

private:
    ExpressionPtr any(const ExpressionPtr& written) {
        if (const auto* reference = written->as<Reference>()) {
            return value(*reference, written->range);
        }
        if (const auto* call = written->as<Call>()) {
            return called(*call, *written);
        }
        if (const auto* pair = written->as<Binary>()) {
            return joined(*pair, written->range);
        }
        if (const auto* choice = written->as<Conditional>()) {
            const ExpressionPtr test = condition(choice->condition);
            const bool wasGuarded = std::exchange(isGuarded_, true);
            const ExpressionPtr then = number(choice->then);
            const ExpressionPtr otherwise = number(choice->otherwise);
            isGuarded_ = wasGuarded;
            return makeExpression(Conditional{test, then, otherwise}, written->range);
        }
        const bool isNot = written->as<Unary>() != nullptr && written->as<Unary>()->op == UnaryOperator::Not;
        return withOperands(*written,
                            [&](const ExpressionPtr& each) { return isNot ? condition(each) : number(each); });
    }

    /// A number holds as a condition unless it is zero.
    ExpressionPtr condition(const ExpressionPtr& written) {
        const ExpressionPtr bound = any(written);
        return isLogical(*bound) ? bound : compared(BinaryOperator::NotEqual, bound, integer(0), bound->range);
    }

    bool isLogical(const Expression& bound) const {
        if (const Path* path = binder_.pathOf(bound)) {
            return typeOf(*path->back().part) == "Boolean";
        }
        return entity::isLogical(bound);
    }

    /// Modelica tests only integers for equality.
    ExpressionPtr compared(BinaryOperator op, const ExpressionPtr& left, const ExpressionPtr& right,
                           SourceRange range) const {
        using enum BinaryOperator;
        const auto isInteger = [&](const Expression& leaf) { return binder_.isInteger(leaf); };
        if ((op != Equal && op != NotEqual) || (wholenessOf(*left, isInteger) == Wholeness::Integer &&
                                                wholenessOf(*right, isInteger) == Wholeness::Integer)) {
            return binary(op, left, right, range);
        }
        return binary(op == Equal ? And : Or, binary(op == Equal ? LessEqual : Less, left, right, range),
                      binary(op == Equal ? GreaterEqual : Greater, left, right, range), range);
    }

    ExpressionPtr joined(const Binary& node, SourceRange range) {
        const bool joinsConditions = node.op == BinaryOperator::And || node.op == BinaryOperator::Or;
        const ExpressionPtr left = joinsConditions ? condition(node.left) : number(node.left);
        const ExpressionPtr right = joinsConditions ? condition(node.right) : number(node.right);
        return compared(node.op, left, right, range);
    }

    ExpressionPtr called(const Call& call, const Expression& written) {
        Call bound{call.function};
        const std::size_t outerSums = sums_.size();
        const bool wasArray = dependencies_.isArray;
        for (const Iterator& iterator : call.iterators) {
            checkIndex(iterator.name, iterator.range);
            const auto limit = [&](const ExpressionPtr& each) { return binder_.whole(number(each)); };
            const Name name = unusedIterator(at_, iterator.name.text());
            bound.iterators.push_back({name, withOperands(*iterator.values, limit), iterator.range});
            sums_.emplace_back(iterator.name, named(name, iterator.range));
        }
        for (const ExpressionPtr& argument : call.arguments) {
            bound.arguments.push_back(number(argument));
        }
        sums_.resize(outerSums);
        const Name function = call.function.parts.front().name;
        if (function == "der") {
            checkDerivative(*bound.arguments.front(), call.arguments.front()->range);
        } else if (call.arguments.size() == 1 &&
                   (function == "sum" || function == "product" || function == "min" || function == "max")) {
            dependencies_.isArray = wasArray;
        }
        return makeExpression(std::move(bound), written.range);
    }

    void checkDerivative(const Expression& operand, SourceRange range) const {
        const Path* path = binder_.pathOf(operand);
        const std::optional<SystemType> type = path != nullptr ? path->back().part->systemType() : SystemType::Help;
        if (type && type != SystemType::State && type != SystemType::Output) {
            throw Error(range, fmt::format("only a state can be differentiated, and '{}' is none", range.text()));
        }
    }

    ExpressionPtr value(const Reference& reference, SourceRange range) {
        const Name first = reference.parts.front().name;
        if (isBare(reference)) {
            if (const ExpressionPtr known = predefined(first, reference, range)) {
                return known;
            }
        }
        Path target = resolve(reference);
        Part& variable = *target.back().part;
        if (variable.kind != EntityKind::Variable) {
            throw Error(
                range, fmt::format("'{}' is {}, where a variable is needed", range.text(), withArticle(variable.kind)));
        }
        if (variable.systemType() == SystemType::Index) {
            if (const ExpressionPtr iterator = iteratorFor(&variable, isBare(reference) ? first : Name())) {
                return iterator;
            }
            throw Incomplete(range, fmt::format("the index '{}' runs through no range here", range.text()));
        }
        const bool isInOpenPart = std::any_of(target.begin(), target.end() - 1, std::mem_fn(&Step::isOpen));
        if (const Stated given = variable.attribute("value");
            isInOpenPart && given.expression && variable.systemType() == SystemType::StructureParameter) {
            // All elements have the same structure, and their number may depend on it.
            const Descent descent(binder_.depth_, target.back());
            return binder_.whole(binder_.bind(target, given, dependencies_));
        }
        dependencies_.uses.push_back({&variable, range, isElementwise(target)});
        dependencies_.isArray = dependencies_.isArray || isInOpenPart || target.back().isOpen();
        return binder_.referenceTo(std::move(target), range);
    }

    /// What a name means without a declaration.
    ExpressionPtr predefined(Name name, const Reference& reference, SourceRange range) {
        if (const auto sum =
                std::find_if(sums_.rbegin(), sums_.rend(), [&](const auto& each) { return each.first == name; });
            sum != sums_.rend()) {
            return sum->second;
        }
        if (name != "t" && originOf(tree_, reference, viewpoint_) != nullptr) {
            return nullptr;
        }
        if (name == "t" || name == "time") {
            dependencies_.uses.push_back({nullptr, range});
            return named(Name("time"), range);
        }
        return name == "pi" ? makeExpression(RealLiteral{std::numbers::pi}, range) : iteratorFor(nullptr, name);
    }

    /// From the innermost part around that runs through the index variable, or through one of this name.
    ExpressionPtr iteratorFor(const Part* variable, Name name) {
        for (const auto& step : std::views::reverse(at_)) {
            const std::span<const IndexRange> indices = step.part->indices();
            for (std::size_t dimension = 0; dimension < std::min(indices.size(), step.subscripts.size()); ++dimension) {
                const IndexRange& range = indices[dimension];
                const Viewpoint viewpoint{step.part, step.part->indexing(), PathUse::Bound};
                if ((range.index == name && step.part->depth >= viewpoint_.definition->home->depth) ||
                    (variable != nullptr && indexVariable(range.index, range.range, viewpoint) == variable)) {
                    return step.subscripts[dimension];
                }
            }
        }
        return nullptr;
    }

    bool isElementwise(const Path& target) const {
        const auto isOwnIterator = [&](const ExpressionPtr& subscript) {
            return std::ranges::any_of(
                at_, [&](const Step& own) { return std::ranges::count(own.subscripts, subscript) > 0; });
        };
        return (!isGuarded_ || target.back().subscripts.empty()) && std::ranges::all_of(target, [&](const Step& step) {
                   return std::ranges::all_of(step.subscripts, isOwnIterator);
               });
    }

    void descend(Path& path, const ReferencePart& written) {
        Part& holder = *path.back().part;
        Part* part = tree_.find(holder, written.name);
        if (part == nullptr) {
            failOnName(holder, written);
        }
        if (!part->faults.empty()) {
            throw Error(part->faults.front());
        }
        Expressions subscripts;
        for (const ExpressionPtr& subscript : written.subscripts) {
            subscripts.push_back(binder_.whole(number(subscript)));
        }
        path.push_back({part, {}, written.range});
        if (!subscripts.empty() && subscripts.size() >= path.back().rank()) {
            const auto own = subscripts.begin() + static_cast<std::ptrdiff_t>(path.back().rank());
            path.back().subscripts.assign(subscripts.begin(), own);
            subscripts.erase(subscripts.begin(), own);
        }
        path = binder_.follow(std::move(path));
        // The rest are for the arrays that a weak part refers to as a whole.
        for (auto step = path.rbegin(); part->isWeak() && step != path.rend(); ++step) {
            if (step->isOpen() && subscripts.size() >= step->rank()) {
                step->subscripts.assign(subscripts.end() - static_cast<std::ptrdiff_t>(step->rank()), subscripts.end());
                subscripts.resize(subscripts.size() - step->rank());
            }
        }
        if (!subscripts.empty()) {
            const std::size_t rank = path.back().rank();
            throw Error(written.range, rank == 0
                                           ? fmt::format("'{}' has no indices", written.name.text())
                                           : fmt::format("'{}' takes {} {}, not {}", written.name.text(), rank,
                                                         rank == 1 ? "index" : "indices", written.subscripts.size()));
        }
    }

    [[noreturn]] void failOnName(Part& holder, const ReferencePart& written) const {
        std::vector<std::string> names;
        for (const Part* each : tree_.partsOf(holder)) {
            names.push_back(each->name.text());
        }
        throw Incomplete({Severity::Invalid,
                          fmt::format("{} has no part named '{}'", holder.name.text(), written.name.text()),
                          written.range, didYouMean(written.name.text(), names)});
    }

    [[noreturn]] void failOnHead(const Reference& reference) const {
        Part* holder = viewpoint_.part;
        if (holder->container != nullptr &&
            (viewpoint_.use != PathUse::Formula || !isParent(reference.parts.front()))) {
            holder = holder->container;
        }
        for (const ReferencePart& step : reference.parts) {
            if (!isParent(step)) {
                failOnName(*holder, step);
            }
            if (holder->container == nullptr) {
                break;
            }
            holder = holder->container;
        }
        throw Incomplete(
            reference.parts.front().range,
            fmt::format("this path leads out of {}, which is no part of anything here", holder->name.text()));
    }

    Binder& binder_;
    EntityTree& tree_;
    const Path& at_;
    Viewpoint viewpoint_;
    Dependencies& dependencies_;
    std::vector<std::pair<Name, ExpressionPtr>> sums_;
    bool isGuarded_ = false;
};

std::vector<Extent> Binder::extentsOf(Path path) {
    const Part& part = *path.back().part;
    const Expressions iterators = path.back().subscripts;
    // Only the bounds of a loop may depend on its earlier indices.
    if (part.kind != EntityKind::Equation && part.kind != EntityKind::Link) {
        path.back().subscripts.clear();
    }
    const Descent descent(depth_, path.back());
    std::vector<Extent> extents;
    Dependencies dependencies;
    for (const IndexRange& range : part.indices()) {
        Binding binding(*this, path, part.indexing(), PathUse::Bound, dependencies);
        binding.checkIndex(range.index, range.range);
        const ExpressionPtr lower = whole(binding.number(range.lower));
        const ExpressionPtr upper = whole(binding.number(range.upper));
        extents.push_back({iterators.empty() ? nullptr : iterators[extents.size()], lower, upper});
    }
    for (const Dependencies::Use& use : dependencies.uses) {
        const auto type = use.variable != nullptr ? use.variable->systemType() : SystemType::Help;
        if (type && type != SystemType::StructureParameter && type != SystemType::IntegerParameter) {
            throw Error(use.range,
                        fmt::format("the bounds of an index depend on structure parameters, and '{}' is none",
                                    use.range.text()));
        }
    }
    return extents;
}

ExpressionPtr Binder::bind(const Path& at, const Stated& formula, Dependencies& dependencies) {
    return Binding(*this, at, formula.definition, PathUse::Formula, dependencies).number(formula.expression);
}

Path Binder::resolve(const Path& at, const Stated& reference) {
    Dependencies ignored;
    return Binding(*this, at, reference.definition, PathUse::Referent, ignored)
        .resolve(*reference.expression->as<Reference>());
}

Path Binder::follow(Path path) {
    const Stated referent = path.back().part->referent();
    if (!referent.expression) {
        return path;
    }
    const Descent descent(depth_, path.back());
    return resolve(path, referent);
}

ExpressionPtr Binder::referenceTo(Path path, SourceRange range) {
    Reference reference{.isGlobal = true};
    for (const Step& step : path) {
        reference.parts.push_back({step.part->name, step.subscripts, step.range});
    }
    const ExpressionPtr bound = makeExpression(std::move(reference), range);
    paths_.emplace(bound.get(), std::pair(bound, std::move(path)));
    return bound;
}

const Path* Binder::pathOf(const Expression& bound) const {
    const auto found = paths_.find(&bound);
    return found != paths_.end() ? &found->second.second : nullptr;
}

ExpressionPtr Binder::whole(const ExpressionPtr& bound) const {
    return madeWhole(bound, [&](const Expression& leaf) { return isInteger(leaf); });
}

bool Binder::isInteger(const Expression& reference) const {
    const Path* path = pathOf(reference);
    return path != nullptr ? typeOf(*path->back().part) == "Integer" : bareName(reference) != "time";
}

} // namespace weir::lowering::entity
