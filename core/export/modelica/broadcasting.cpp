#include "core/export/modelica/broadcasting.h"

#include "core/base/overloaded.h"
#include "core/export/classes/modifications.h"
#include "core/export/classes/rewriting.h"
#include "core/lowering/chart/construction.h"

#include <algorithm>
#include <numeric>

namespace weir::exports::modelica {
namespace {

using namespace model;
namespace build = lowering::chart;

/// How many dimensions an expression has, which its declarations tell without any value.
class Ranks {
public:
    Ranks(Scopes& scopes, const ClassEntry& scope) : scopes_(scopes), scope_(scope) {}

    int of(const ExpressionPtr& expression) const {
        return std::visit(Overloaded{
                              [&](const Reference& node) { return of(node); },
                              [&](const Call& node) { return of(node); },
                              [&](const Binary& node) { return of(node); },
                              [&](const Unary& node) { return of(node.operand); },
                              [&](const Conditional& node) { return of(node.then); },
                              [&](const Subscripted& node) { return of(node.array) - scalarsAmong(node.subscripts); },
                              [&](const ArrayConstructor& node) {
                                  return std::max<int>(1, std::ssize(node.iterators)) +
                                         (node.elements.empty() ? 0 : of(node.elements.front()));
                              },
                              [](const Range&) { return 1; },
                              [](const Colon&) { return 1; },
                              [](const Concatenation&) { return 2; },
                              [](const auto&) { return 0; },
                          },
                          expression->node);
    }

private:
    int scalarsAmong(const Expressions& subscripts) const {
        return std::ranges::count_if(subscripts, [this](const ExpressionPtr& each) { return of(each) == 0; });
    }

    int of(const Reference& node) const {
        const Meaning first = scopes_.find(scope_, node.parts.front().name, NameUse::Value, node.isGlobal).meaning;
        const std::vector<Meaning> meanings = scopes_.follow(first, namesOf(node));
        int rank = 0;
        for (std::size_t index = 0; index < meanings.size(); ++index) {
            rank += std::max<int>(0, scopes_.rankOf(meanings[index]) - scalarsAmong(node.parts[index].subscripts));
        }
        return rank;
    }

    int of(const Binary& node) const {
        const int left = of(node.left);
        const int right = of(node.right);
        return node.op == BinaryOperator::Multiply && left > 0 && right > 0 ? left + right - 2 : std::max(left, right);
    }

    int of(const Call& node) const {
        if (const ClassEntry* function = scopes_.meaningOf(scope_, node.function, NameUse::Function).type) {
            return ofCall(*function, node.arguments);
        }
        const auto isAmong = [name = node.function.parts.back().name](std::initializer_list<std::string_view> names) {
            return std::ranges::count(names, name.text()) > 0;
        };
        const int count = std::ssize(node.arguments);
        if (count == 0 || isAmong({"scalar", "ndims", "String"})) {
            return 0;
        }
        if (!node.iterators.empty()) {
            return of(node.arguments.front()) + (isAmong({"array"}) ? std::ssize(node.iterators) : 0);
        }
        if (isAmong({"fill", "zeros", "ones", "array"})) {
            return isAmong({"fill"})    ? count - 1 + of(node.arguments.front())
                   : isAmong({"array"}) ? 1 + of(node.arguments.front())
                                        : count;
        }
        if (isAmong({"sum", "product", "min", "max", "size"})) {
            return isAmong({"size"}) && count == 1 ? 1 : 0;
        }
        if (isAmong({"vector", "linspace", "cross"})) {
            return 1;
        }
        if (isAmong({"matrix", "identity", "diagonal", "outerProduct", "skew"})) {
            return 2;
        }
        int rank = 0;
        for (const ExpressionPtr& argument : node.arguments) {
            rank = std::max(rank, of(argument));
        }
        return rank;
    }

    /// An argument with more dimensions than its input makes a call for each element.
    int ofCall(const ClassEntry& function, const Expressions& arguments) const {
        std::optional<int> result;
        int extra = 0;
        auto argument = arguments.begin();
        for (const Member& member : scopes_.lookup().components(function)) {
            const int rank = scopes_.rankOf({member.type, member.component});
            if (member.component->causality == Causality::Output) {
                result = result.value_or(rank);
            } else if (member.component->causality == Causality::Input && argument != arguments.end()) {
                extra = std::max(extra, of(*argument++) - rank);
            }
        }
        return result.value_or(0) + extra;
    }

    Scopes& scopes_;
    const ClassEntry& scope_;
};

class Broadcasts {
public:
    Broadcasts(Scopes& scopes, const ClassEntry& scope) : scopes_(scopes), scope_(scope) {}

    /// `owner` is the component that has the modifier, or only the class that it modifies.
    void spellOut(Modifier& modifier, const Meaning& owner, int ownRank) const {
        Modifications all = modificationsOf(modifier);
        if (std::ranges::none_of(all,
                                 [](const Modification& each) { return each.broadcasts || each.isRedeclaration(); })) {
            return;
        }
        for (Modification& each : all) {
            std::vector<Meaning> way{owner};
            std::vector<int> ranks{ownRank};
            for (const Modification::Level& level : each.levels) {
                way.push_back(scopes_.within(way.back().type, level.name));
                ranks.push_back(scopes_.rankOf(way.back()));
            }
            if (each.component) {
                auto component = std::make_shared<Component>(*each.component);
                spellOut(component->modifier, {scopes_.lookup().resolve(scope_, component->type), component.get()},
                         std::max<int>(ranks.back(), std::ssize(component->dimensions)));
                each.component = std::move(component);
            } else if (each.broadcasts && each.value) {
                spread(each, way, ranks);
            }
            each.broadcasts = false;
        }
        modifier = modifierOf(all);
    }

private:
    /// It is the outermost dimensions that the value lacks. `each` stands for all those of one array on the way.
    void spread(Modification& modification, const std::vector<Meaning>& way, const std::vector<int>& ranks) const {
        int missing = std::accumulate(ranks.begin(), ranks.end(), 0);
        missing -= missing > 0 ? Ranks(scopes_, scope_).of(modification.value) : 0;
        Expressions filling{modification.value};
        for (std::size_t index = 0; index < way.size(); ++index) {
            const bool hasLevel = index < modification.levels.size();
            const bool isEach = hasLevel && ranks[index] > 0 && ranks[index] <= missing;
            if (hasLevel) {
                modification.levels[index].isEach = isEach;
            }
            missing -= isEach ? ranks[index] : 0;
            for (int dimension = 0; !isEach && dimension < ranks[index] && missing > 0; ++dimension, --missing) {
                filling.push_back(sizeOf(std::span(way).first(index + 1), ranks, dimension));
            }
        }
        if (filling.size() > 1) {
            modification.value = build::call("fill", std::move(filling));
        }
    }

    /// Of the last component on the way.
    ExpressionPtr sizeOf(std::span<const Meaning> way, const std::vector<int>& ranks, int dimension) const {
        const Expressions& written =
            way.back().component != nullptr ? way.back().component->dimensions : scope_.definition->dimensions;
        if (dimension < std::ssize(written)) {
            const ExpressionPtr& size = written[dimension];
            const auto* name = size->as<Reference>();
            const bool isNumber = name != nullptr
                                      ? scopes_.meaningOf(scope_, *name, NameUse::Value).component != nullptr
                                      : size->as<Colon>() == nullptr;
            if (size->as<IntegerLiteral>() != nullptr || (way.size() == 1 && isNumber)) {
                return size;
            }
        }
        Reference array;
        for (std::size_t index = 0; index < way.size(); ++index) {
            if (way[index].component != nullptr) {
                array.parts.push_back({way[index].component->name,
                                       Expressions(index + 1 < way.size() ? ranks[index] : 0, build::integer(1))});
            }
        }
        return build::call("size", {makeExpression(std::move(array)), build::integer(dimension + 1)});
    }

    Scopes& scopes_;
    const ClassEntry& scope_;
};

} // namespace

Bundle withBroadcastsSpelledOut(const Bundle& bundle) {
    Scopes& scopes = bundle.scopes();
    return bundle.changed([&](const ClassEntry& entry, Class& definition) {
        const Broadcasts broadcasts(scopes, entry);
        for (Component& component : definition.components) {
            const Meaning own = scopes.within(&entry, component.name);
            broadcasts.spellOut(component.modifier, own, scopes.rankOf(own));
        }
        const std::vector<const ClassEntry*> bases = scopes.lookup().superclasses(entry);
        for (std::size_t index = 0; index < bases.size(); ++index) {
            broadcasts.spellOut(definition.superclasses[index].modifier, {bases[index]},
                                std::ssize(definition.dimensions));
        }
    });
}

} // namespace weir::exports::modelica
