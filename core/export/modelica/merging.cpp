#include "core/export/modelica/merging.h"

#include "core/export/classes/modifications.h"
#include "core/export/classes/rewriting.h"

#include <algorithm>
#include <map>
#include <set>

namespace weir::exports::modelica {
namespace {

using namespace model;

enum class Section { Elements, Equations, InitialEquations };
using Claim = std::pair<Section, std::string_view>;

std::vector<Claim> claimsOf(const Class& definition) {
    std::vector<Claim> claims;
    for (const Component& component : definition.components) {
        if (!component.prefixes.isRedeclaration) {
            claims.emplace_back(Section::Elements, component.name.text());
        }
    }
    for (const ClassPtr& nested : definition.classes) {
        if (!nested->prefixes.isRedeclaration && nested->form != ClassForm::Extension) {
            claims.emplace_back(Section::Elements, nested->name.text());
        }
    }
    for (const auto& [section, equations] : {std::pair(Section::Equations, &definition.equations),
                                             std::pair(Section::InitialEquations, &definition.initialEquations)}) {
        for (const Equation& equation : *equations) {
            if (!equation.name.empty()) {
                claims.emplace_back(section, equation.name.text());
            }
        }
    }
    return claims;
}

bool hasContents(const Class& definition) {
    return !definition.components.empty() || !definition.equations.empty() || !definition.initialEquations.empty() ||
           !definition.algorithms.empty() || !definition.initialAlgorithms.empty();
}

template <typename Item>
void append(std::vector<Item>& items, std::vector<Item> more) {
    std::ranges::move(more, std::back_inserter(items));
}

class Merger {
public:
    Merger(const Bundle& bundle, const ClassEntry& entry) : bundle_(bundle), scopes_(bundle.scopes()), entry_(entry) {
        // A clash within the line of one superclass is for that superclass to settle.
        const bool isLenient = entry.definition->nameClash == NameClash::FirstWins;
        std::map<Claim, const ClassEntry*> claimedThrough;
        std::set<const ClassEntry*> reached;
        std::set<const ClassEntry*> innerLosers;
        const auto claim = [&](const ClassEntry* line, const ClassEntry& claimant) {
            for (const Claim& each : claimsOf(*claimant.definition)) {
                const bool isFirst = claimedThrough.try_emplace(each, line).first->second == line;
                if (!isFirst && (isLenient || each.first != Section::Elements)) {
                    losers_.insert(&claimant);
                }
                if (winners_.try_emplace(each, &claimant).first->second != &claimant && isFirst) {
                    innerLosers.insert(&claimant);
                }
            }
            if (!reached.insert(&claimant).second && isLenient && hasContents(*claimant.definition)) {
                losers_.insert(&claimant);
            }
        };
        claim(&entry, entry);
        for (const ClassEntry* base : scopes_.lookup().superclasses(entry)) {
            for (const ClassEntry* ancestor : base != nullptr ? scopes_.lookup().lineage(*base) : Entries()) {
                claim(base, *ancestor);
            }
        }
        if (!losers_.empty()) {
            losers_.merge(innerLosers);
        }
    }

    void merge(Class& merged) {
        if (losers_.empty()) {
            return;
        }
        Class own = merged;
        merged.superclasses.clear();
        merged.components.clear();
        merged.classes.clear();
        merged.equations.clear();
        merged.initialEquations.clear();
        merged.algorithms.clear();
        merged.initialAlgorithms.clear();
        takeIn(entry_, std::move(own), {}, merged);
    }

private:
    using Entries = std::vector<const ClassEntry*>;

    /// What the subclasses on the way say of a superclass.
    struct Terms {
        Modifications modifications; ///< Later ones hold over earlier ones.
        NamePath removed;
        bool isProtected = false;
    };

    bool wins(const ClassEntry& claimant, Section section, Name name) const {
        const auto winner = winners_.find({section, name.text()});
        return winner == winners_.end() || winner->second == &claimant;
    }

    /// A copy whose names mean, within the class that is being merged, what they meant at home.
    Class moved(const ClassEntry& scope, const ClassEntry& base) const {
        Class copy = *scope.definition;
        Rewriter([&](Reference& reference, NameUse use) {
            const Name first = reference.parts.front().name;
            const auto [meaning, level, import] = scopes_.find(scope, first, use, reference.isGlobal);
            bool comesAlong = false;
            for (const ClassEntry* around = &scope; around != base.parent; around = around->parent) {
                comesAlong |= around == level && (import == nullptr || level != &base);
            }
            if (meaning && !comesAlong &&
                scopes_.find(entry_, first, NameUse::Value, reference.isGlobal).meaning != meaning) {
                const NamePath home = meaning.component != nullptr ? meaning.supplier->path() : meaning.type->path();
                const Reference way = referenceTo(home);
                reference.parts.erase(reference.parts.begin(),
                                      reference.parts.begin() + (meaning.component != nullptr ? 0 : 1));
                reference.parts.insert(reference.parts.begin(), way.parts.begin(), way.parts.end());
                reference.isGlobal = true;
            }
        }).rewrite(copy);
        for (ClassPtr& nested : copy.classes) {
            nested = std::make_shared<const Class>(moved(*bundle_.snapshot()->findMember(scope, nested->name), base));
        }
        return copy;
    }

    void takeIn(const ClassEntry& entry, Class source, const Terms& terms, Class& merged) {
        const Entries bases = scopes_.lookup().superclasses(entry);
        for (std::size_t index = 0; index < bases.size(); ++index) {
            inherit(bases[index], source.superclasses[index], source, terms, merged);
        }
        for (Component& component : source.components) {
            if (!component.prefixes.isRedeclaration && wins(entry, Section::Elements, component.name) &&
                std::ranges::count(terms.removed, component.name) == 0) {
                component.prefixes.isProtected |= terms.isProtected;
                modify(merged.components.emplace_back(std::move(component)), terms.modifications);
            }
        }
        for (const ClassPtr& nested : source.classes) {
            if (!nested->prefixes.isRedeclaration && wins(entry, Section::Elements, nested->name)) {
                merged.classes.push_back(redeclared(nested, terms.modifications));
            }
        }
        const auto isLost = [&](Section section) {
            return [&, section](const Equation& equation) {
                const auto* link = std::get_if<Link>(&equation.node);
                const auto isRemoved = [&](const ExpressionPtr& end) {
                    return std::ranges::count(terms.removed, pathOf(*end).front()) > 0;
                };
                return !wins(entry, section, equation.name) ||
                       (link != nullptr && std::ranges::any_of(link->ends, isRemoved));
            };
        };
        std::erase_if(source.equations, isLost(Section::Equations));
        std::erase_if(source.initialEquations, isLost(Section::InitialEquations));
        append(merged.equations, std::move(source.equations));
        append(merged.initialEquations, std::move(source.initialEquations));
        append(merged.algorithms, std::move(source.algorithms));
        append(merged.initialAlgorithms, std::move(source.initialAlgorithms));
    }

    void inherit(const ClassEntry* base, const Superclass& clause, const Class& subclass, const Terms& outer,
                 Class& merged) {
        if (base != nullptr && !inherited_.insert(base).second) {
            return;
        }
        Terms terms{modificationsOf(clause.modifier), clause.removedComponents,
                    outer.isProtected || clause.isProtected};
        for (const Component& component : subclass.components) {
            if (component.prefixes.isRedeclaration) {
                terms.modifications.push_back(
                    {.levels = {{component.name}}, .component = std::make_shared<const Component>(component)});
            }
        }
        for (const ClassPtr& nested : subclass.classes) {
            if (nested->prefixes.isRedeclaration) {
                terms.modifications.push_back({.levels = {{nested->name}}, .definition = nested});
            }
        }
        append(terms.modifications, outer.modifications);
        append(terms.removed, outer.removed);
        const Entries lineage = base != nullptr ? scopes_.lookup().lineage(*base) : Entries();
        if (std::ranges::any_of(lineage, [this](const ClassEntry* each) { return losers_.contains(each); })) {
            if (!clause.removedLinks.empty()) {
                throw Error(clause.range,
                            "Weir cannot say in Modelica both that a link is left out and that an element is replaced",
                            Severity::Unsupported);
            }
            takeLooks(*base->definition, merged);
            takeIn(*base, moved(*base, *base), terms, merged);
            return;
        }
        inherited_.insert(lineage.begin(), lineage.end());
        Superclass& kept = merged.superclasses.emplace_back(clause);
        kept.position = 0;
        kept.isProtected = terms.isProtected;
        for (const Modification& each : terms.modifications) {
            if (scopes_.within(base, each.levels.front().name)) {
                overrideIn(kept.modifier, each);
            }
        }
        kept.removedComponents.clear();
        std::ranges::copy_if(terms.removed, std::back_inserter(kept.removedComponents),
                             [&](Name name) { return !!scopes_.within(base, name); });
    }

    static void takeLooks(const Class& base, Class& merged) {
        merged.icon = merged.icon.empty() ? base.icon : merged.icon;
        for (const ElementModifier& element : base.annotation.elements) {
            const std::string& key = element.path.front().text();
            if ((key == "Icon" || key == "Diagram") && merged.annotation.find(key) == nullptr) {
                merged.annotation.elements.push_back(element);
            }
        }
    }

    static void modify(Component& component, const Modifications& modifications) {
        for (Modification each : modifications) {
            if (each.levels.front().name != component.name) {
                continue;
            }
            component.prefixes.isFinal |= each.levels.front().isFinal;
            each.levels.erase(each.levels.begin());
            if (!each.levels.empty() || !each.component) {
                overrideIn(component.modifier, each);
                continue;
            }
            component.type = each.component->type;
            component.dimensions =
                each.component->dimensions.empty() ? component.dimensions : each.component->dimensions;
            for (const Modification& inner : modificationsOf(each.component->modifier)) {
                overrideIn(component.modifier, inner);
            }
        }
    }

    static ClassPtr redeclared(ClassPtr nested, const Modifications& modifications) {
        for (const Modification& each : modifications) {
            if (each.definition && each.path() == NamePath{nested->name}) {
                Class replacement = *each.definition;
                replacement.prefixes.isRedeclaration = false;
                nested = std::make_shared<const Class>(std::move(replacement));
            }
        }
        return nested;
    }

    const Bundle& bundle_;
    Scopes& scopes_;
    const ClassEntry& entry_;
    std::map<Claim, const ClassEntry*> winners_;
    std::set<const ClassEntry*> losers_; ///< Of which something is replaced, or would be inherited twice.
    std::set<const ClassEntry*> inherited_;
};

} // namespace

Bundle withClashesMerged(const Bundle& bundle) {
    return bundle.changed([&](const ClassEntry& entry, Class& definition) {
        if (!definition.superclasses.empty()) {
            Merger(bundle, entry).merge(definition);
        }
    });
}

} // namespace weir::exports::modelica
