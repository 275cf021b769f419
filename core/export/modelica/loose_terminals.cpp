#include "core/export/modelica/loose_terminals.h"

#include "core/export/classes/rewriting.h"
#include "core/export/modelica/graphics.h"
#include "core/graph/disjoint_sets.h"
#include "core/lowering/chart/construction.h"
#include "core/model/expression_text.h"
#include "core/notation/modelica/clause_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_set>

namespace weir::exports::modelica {
namespace {

using namespace model;
namespace build = lowering::chart;

/// The variables that a link joins.
struct Fields {
    NamePath potentials;
    std::vector<const Component*> flows;
};

ExpressionPtr fieldOf(const ExpressionPtr& end, Name field) {
    Reference reference = *end->as<Reference>();
    reference.parts.push_back({field});
    return makeExpression(std::move(reference), end->range);
}

class LooseTerminals {
public:
    LooseTerminals(const Bundle& bundle, bool closesRoot)
        : bundle_(bundle), scopes_(bundle.scopes()), closesRoot_(closesRoot) {
        for (const ClassEntry* entry : bundle.entries()) {
            const Class& definition = *entry->definition;
            if (definition.kind == ClassKind::Terminal && definition.nameClash == NameClash::FirstWins &&
                !definition.isPartial) {
                examine(*entry);
            }
        }
    }

    bool isIdle() const { return loose_.empty(); }

    void change(const ClassEntry& entry, Class& definition) const {
        if (records_.contains(&entry)) {
            definition.kind = ClassKind::Record;
            for (Component& component : definition.components) {
                component.coupling = Coupling::Potential;
                component.causality = Causality::None;
            }
            return;
        }
        Sets sets;
        replaceLinks(entry, definition, definition.equations, &sets);
        addUnlinked(entry, sets);
        for (const std::vector<ExpressionPtr>& set : sets.all()) {
            addEquations(entry, set, definition.equations);
        }
        // Nothing flows through the terminals of the whole model.
        for (const Member& member :
             &entry == &bundle_.root() ? scopes_.lookup().components(entry) : std::vector<Member>()) {
            if (loose_.contains(member.type) && closesRoot_) {
                addEquations(entry, {build::reference({member.component->name})}, definition.equations);
            }
        }
    }

private:
    /// The ends that the plain links of one class join.
    class Sets {
    public:
        std::size_t numberOf(const ExpressionPtr& end) {
            const auto [known, isNew] = numbers_.try_emplace(textOf(*end), ends_.size());
            if (isNew) {
                ends_.push_back(end);
            }
            return known->second;
        }
        void join(const Link& link) {
            const std::size_t first = numberOf(link.ends.front());
            sets_.join(first, numberOf(link.ends.back()));
        }
        std::vector<Expressions> all() {
            std::map<std::size_t, Expressions> byRoot;
            for (std::size_t number = 0; number < ends_.size(); ++number) {
                byRoot[sets_.find(number)].push_back(ends_[number]);
            }
            std::vector<Expressions> result;
            std::ranges::transform(byRoot, std::back_inserter(result), [](const auto& each) { return each.second; });
            return result;
        }

    private:
        std::map<std::string, std::size_t> numbers_;
        Expressions ends_;
        DisjointSets sets_;
    };

    /// A potential and a flow make up for each other if they are written with the same size.
    void examine(const ClassEntry& terminal) {
        Fields fields;
        std::map<std::string, int> surplus;
        for (const Member& member : scopes_.lookup().components(terminal)) {
            const Component& component = *member.component;
            if (member.role == Role::Terminal || component.coupling == Coupling::Stream || component.condition) {
                return;
            }
            if (component.variability > Variability::Parameter) {
                const bool isFlow = component.coupling == Coupling::Flow;
                isFlow ? fields.flows.push_back(&component) : fields.potentials.push_back(component.name);
                surplus[notation::modelica::dimensionsText(component.dimensions)] +=
                    isFlow                                   ? -1
                    : component.causality == Causality::None ? 1
                                                             : 0;
            }
        }
        if (std::ranges::any_of(surplus, [](const auto& each) { return each.second != 0; })) {
            loose_[&terminal] = fields;
            std::ranges::copy(scopes_.lookup().lineage(terminal), std::inserter(records_, records_.end()));
        }
    }

    /// Null unless it names a loose terminal.
    const Fields* fieldsAt(const ClassEntry& scope, const ExpressionPtr& end) const {
        const auto found = loose_.find(scopes_.meaningOf(scope, *end->as<Reference>(), NameUse::Value).type);
        return found != loose_.end() ? &found->second : nullptr;
    }

    [[noreturn]] static void refuse(SourceRange range, const std::string& terminal) {
        throw Error({Severity::Unsupported,
                     fmt::format("in Modelica, '{}' must have as many flows as potentials to be linked in an array, "
                                 "under a condition or in a subclass",
                                 terminal),
                     range});
    }

    /// `sets` is null within a `for` or an `if`, where the sets depend on parameters.
    void replaceLinks(const ClassEntry& entry, Class& definition, std::vector<Equation>& equations, Sets* sets) const {
        std::vector<Equation> result;
        for (Equation& equation : equations) {
            if (auto* loop = std::get_if<For<Equation>>(&equation.node)) {
                replaceLinks(entry, definition, loop->body, nullptr);
            } else if (auto* choice = std::get_if<If<Equation>>(&equation.node)) {
                for (Branch<Equation>& branch : choice->branches) {
                    replaceLinks(entry, definition, branch.body, nullptr);
                }
                replaceLinks(entry, definition, choice->otherwise, nullptr);
            }
            const auto* link = std::get_if<Link>(&equation.node);
            const Fields* fields = link != nullptr ? fieldsAt(entry, link->ends.front()) : nullptr;
            if (fields == nullptr) {
                result.push_back(std::move(equation));
                continue;
            }
            for (const ExpressionPtr& end : link->ends) {
                const bool isInherited = scopes_.within(&entry, pathOf(*end).front()).supplier != &entry;
                if (!fields->flows.empty() &&
                    (sets == nullptr || !operandsOf(*end).empty() || (isInherited && pathOf(*end).size() > 1))) {
                    refuse(end->range, textOf(*end));
                }
            }
            keepLine(equation, definition);
            if (sets != nullptr) {
                sets->join(*link);
                continue;
            }
            for (const Name name : fields->potentials) {
                result.push_back({Equality{fieldOf(link->ends.front(), name), fieldOf(link->ends.back(), name)}});
            }
        }
        equations = std::move(result);
    }

    /// Each terminal of a module is in a set, if only by itself.
    void addUnlinked(const ClassEntry& entry, Sets& sets) const {
        for (const Component& module : entry.definition->components) {
            const Member member = scopes_.lookup().member(module, entry);
            for (const Member& terminal : member.role == Role::Module && member.type != nullptr
                                              ? scopes_.lookup().components(*member.type)
                                              : std::vector<Member>()) {
                const auto fields = loose_.find(terminal.type);
                if (fields == loose_.end() || fields->second.flows.empty()) {
                    continue;
                }
                const NamePath path{module.name, terminal.component->name};
                if (!module.dimensions.empty() || !terminal.component->dimensions.empty() || module.condition ||
                    terminal.component->condition) {
                    refuse(module.nameRange, dotted(path));
                }
                sets.numberOf(build::reference(path));
            }
        }
    }

    void addEquations(const ClassEntry& entry, const Expressions& set, std::vector<Equation>& equations) const {
        const Fields& fields = *fieldsAt(entry, set.front());
        for (const Name name : fields.potentials) {
            for (const ExpressionPtr& end : std::span(set).subspan(1)) {
                equations.push_back({Equality{fieldOf(set.front(), name), fieldOf(end, name)}});
            }
        }
        for (const Component* flow : fields.flows) {
            const Name name = flow->name;
            // What flows in at the class's own terminals flows on into its modules.
            std::array<ExpressionPtr, 2> sums;
            for (const ExpressionPtr& end : set) {
                ExpressionPtr& sum = sums[pathOf(*end).size() == 1 ? 1 : 0];
                sum = sum ? build::binary(BinaryOperator::Add, sum, fieldOf(end, name)) : fieldOf(end, name);
            }
            Expressions sizes;
            while (sizes.size() < flow->dimensions.size()) {
                sizes.push_back(
                    build::call("size", {fieldOf(set.front(), name), build::integer(std::ssize(sizes) + 1)}));
            }
            const ExpressionPtr zero = sizes.empty() ? build::integer(0) : build::call("zeros", sizes);
            equations.push_back({Equality{sums[0] ? sums[0] : zero, sums[1] ? sums[1] : zero}});
        }
    }

    const Bundle& bundle_;
    Scopes& scopes_;
    bool closesRoot_;
    std::unordered_map<const ClassEntry*, Fields> loose_;
    std::unordered_set<const ClassEntry*> records_; ///< The loose terminals, and their superclasses.
};

} // namespace

Bundle withLooseTerminalsAsRecords(const Bundle& bundle, bool isWholeModel) {
    const LooseTerminals terminals(bundle, isWholeModel);
    return terminals.isIdle() ? bundle : bundle.changed([&](const ClassEntry& entry, Class& definition) {
        terminals.change(entry, definition);
    });
}

} // namespace weir::exports::modelica
