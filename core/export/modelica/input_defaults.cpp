#include "core/export/modelica/input_defaults.h"

#include "core/export/classes/modifications.h"
#include "core/export/classes/rewriting.h"
#include "core/model/expression_text.h"
#include "core/notation/modelica/parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace weir::exports::modelica {
namespace {

using namespace model;

bool isInput(const Component* component) {
    return component != nullptr && component->isSignal && component->causality == Causality::Input;
}

bool namesAnything(const Expression& expression) {
    const Expressions operands = operandsOf(expression);
    return expression.as<Reference>() != nullptr || expression.as<Call>() != nullptr ||
           std::ranges::any_of(operands, [](const ExpressionPtr& operand) { return namesAnything(*operand); });
}

enum class Linkage { Never, Always, Sometimes };

/// An input of a module.
struct Site {
    const Component* module = nullptr; ///< Null where the input's own class, or a subclass, speaks of it.
    const Component* input = nullptr;

    auto operator<=>(const Site&) const = default;
};

class Defaults {
public:
    explicit Defaults(const Bundle& bundle) : bundle_(bundle), scopes_(bundle.scopes()) {
        for (const ClassEntry* entry : bundle.entries()) {
            Class copy = *entry->definition;
            forEachValue(*entry, copy, [this](const Site& site, Modification& /*value*/) {
                valued_.insert(site);
                return false;
            });
        }
        for (const ClassEntry* entry : bundle.entries()) {
            if (!valued_.empty() && !entry->definition->isPartial) {
                survey(*entry);
            }
        }
    }

    bool isIdle() const { return linked_.empty(); }

    void change(const ClassEntry& entry, Class& definition) {
        std::vector<Component> holders;
        for (const Component& original : entry.definition->components) {
            if (isAsked(&original)) {
                holders.push_back(askCardinality(entry, original, definition));
            }
        }
        forEachValue(entry, definition, [&](const Site& site, Modification& value) {
            if (isAsked(site.input) && !value.levels.empty()) {
                value.levels.back().name = holderName(*site.input);
            } else if (linked_.contains(site.input) && (site.module == nullptr || linkages_[site] == Linkage::Always)) {
                value.value = nullptr;
            } else {
                return false;
            }
            return true;
        });
        for (Component& component : definition.components) {
            giveDefaults(scopes_.within(&entry, component.name), component);
        }
        if (&entry == &bundle_.root()) {
            keepFreeInputs(entry, definition);
        }
        definition.components.insert(definition.components.end(), holders.begin(), holders.end());
    }

private:
    /// `visit` gets each value that the class gives to an input, and says whether it changed it.
    void forEachValue(const ClassEntry& entry, Class& definition,
                      const std::function<bool(const Site&, Modification&)>& visit) {
        const auto walk = [&](Modifier& modifier, const Meaning& owner) {
            Modifications all = modificationsOf(modifier);
            bool isChanged = false;
            for (Modification& each : all) {
                Meaning before;
                Meaning last = owner;
                for (const Modification::Level& level : each.levels) {
                    before = std::exchange(last, scopes_.within(last.type, level.name));
                }
                isChanged |= each.value && isInput(last.component) && visit({before.component, last.component}, each);
            }
            if (isChanged) {
                std::erase_if(all, [](const Modification& each) {
                    return !each.value && !each.removesValue && !each.isRedeclaration();
                });
                modifier = modifierOf(all);
            }
        };
        for (Component& component : definition.components) {
            walk(component.modifier, scopes_.within(&entry, component.name));
        }
        const std::vector<const ClassEntry*> bases = scopes_.lookup().superclasses(entry);
        for (std::size_t index = 0; index < bases.size(); ++index) {
            walk(definition.superclasses[index].modifier, {bases[index]});
        }
    }

    const std::vector<const Component*>& valuedInputsOf(const ClassEntry* type) {
        const auto [known, isNew] = inputs_.try_emplace(type);
        for (const Member& member :
             isNew&& type != nullptr ? scopes_.lookup().components(*type) : std::vector<Member>()) {
            if (std::ranges::count(valued_, member.component, &Site::input) > 0) {
                known->second.push_back(member.component);
            }
        }
        return known->second;
    }

    std::map<Site, Linkage> linkagesIn(const ClassEntry& holder) {
        std::map<Site, Linkage> linkages;
        for (const LinkMember& each : linksOf(*bundle_.snapshot(), holder)) {
            std::vector<Site> sites;
            bool isCertain = !each.isEnclosed;
            for (const ExpressionPtr& end : each.link->ends) {
                const NamePath path = pathOf(*end);
                const std::vector<Meaning> meanings = scopes_.follow(scopes_.within(&holder, path.front()), path);
                isCertain &= std::ranges::none_of(meanings, [](const Meaning& part) {
                    return part.component != nullptr && part.component->condition;
                });
                if (meanings.size() == 2) {
                    const Site site{meanings[0].component, meanings[1].component};
                    linkages.try_emplace(site, Linkage::Sometimes);
                    if (operandsOf(*end).empty()) {
                        sites.push_back(site);
                    }
                }
            }
            for (const Site& site : isCertain ? sites : std::vector<Site>()) {
                linkages[site] = Linkage::Always;
            }
        }
        return linkages;
    }

    void survey(const ClassEntry& holder) {
        std::map<Site, Linkage> here = linkagesIn(holder);
        for (const Member& module : scopes_.lookup().components(holder)) {
            for (const Component* input : valuedInputsOf(module.type)) {
                const Site site{module.component, input};
                const Linkage linkage = here[site];
                const Linkage elsewhere = linkages_.try_emplace(site, linkage).first->second;
                if (linkage != Linkage::Never) {
                    linked_.insert(input);
                }
                const ExpressionPtr fallback = defaultOf(*module.type, *input);
                const bool cannotMove = linkage == Linkage::Never && fallback && namesAnything(*fallback);
                if (linkage == Linkage::Sometimes || linkage != elsewhere || cannotMove) {
                    undecided_.insert(input);
                }
            }
        }
    }

    ExpressionPtr defaultOf(const ClassEntry& type, const Component& input) const {
        const std::optional<GivenValue> given = valueOf(*bundle_.snapshot(), type, {&input.name, 1});
        return given ? given->expression : nullptr;
    }

    bool isAsked(const Component* input) const { return linked_.contains(input) && undecided_.contains(input); }

    Name holderName(const Component& input) {
        const auto [known, isNew] = holderNames_.try_emplace(input.name);
        return known->second = isNew ? bundle_.freshName(input.name.text() + "_default") : known->second;
    }

    void giveDefaults(const Meaning& module, Component& copy) {
        for (const Component* input : valuedInputsOf(module.type)) {
            const ExpressionPtr fallback = defaultOf(*module.type, *input);
            if (fallback && linked_.contains(input) && !isAsked(input) &&
                linkages_[{module.component, input}] == Linkage::Never &&
                !valueWithin(copy.modifier, {&input->name, 1})) {
                overrideIn(copy.modifier, setting({&input->name, 1}, fallback));
            }
        }
    }

    /// The whole model may inherit an input from a class whose other heirs are linked.
    void keepFreeInputs(const ClassEntry& root, Class& definition) {
        const std::vector<const ClassEntry*> bases = scopes_.lookup().superclasses(root);
        for (const Component* input : valuedInputsOf(&root)) {
            const auto base = std::ranges::find_if(
                bases, [&](const ClassEntry* each) { return !!scopes_.within(each, input->name); });
            if (linked_.contains(input) && !isAsked(input) && base != bases.end()) {
                overrideIn(definition.superclasses[base - bases.begin()].modifier,
                           setting({&input->name, 1}, defaultOf(root, *input)));
            }
        }
    }

    /// Returns the variable that takes over the input's value.
    Component askCardinality(const ClassEntry& entry, const Component& input, Class& definition) {
        // The links within the class count too.
        std::size_t inner = 0;
        for (const LinkMember& each : linksOf(*bundle_.snapshot(), entry)) {
            const Expressions& ends = each.link->ends;
            for (const ExpressionPtr& end : ends) {
                inner += pathOf(*end) != NamePath{input.name} ? 0 : &end == ends.data() ? ends.size() - 1 : 1;
            }
        }
        const Name holder = holderName(input);
        const std::string name = nameText({&input.name, 1});
        std::string loops;
        std::string subscripts;
        for (std::size_t dimension = 1; dimension <= input.dimensions.size(); ++dimension) {
            loops += fmt::format("{}index_{} in 1:size({}, {})", dimension > 1 ? ", " : "", dimension, name, dimension);
            subscripts += fmt::format("{}index_{}{}", dimension > 1 ? "," : "[", dimension,
                                      dimension == input.dimensions.size() ? "]" : "");
        }
        const std::string choice = fmt::format("if cardinality({0}{1}) <= {2} then {0}{1} = {3}{1}; end if;", name,
                                               subscripts, inner, nameText({&holder, 1}));
        definition.equations.push_back(
            notation::modelica::parseEquations(
                {loops.empty() ? choice : fmt::format("for {} loop {} end for", loops, choice)})
                .front());
        const ExpressionPtr nothing =
            input.type.path.back() == "Boolean" ? makeExpression(BooleanLiteral{}) : makeExpression(IntegerLiteral{});
        return {.name = holder,
                .type = input.type,
                .dimensions = input.dimensions,
                .modifier = {.value = input.modifier.value ? input.modifier.value : nothing, .broadcasts = true},
                .causality = Causality::Input,
                .doc = fmt::format("The value of {} while nothing is linked to it", input.name.text())};
    }

    const Bundle& bundle_;
    Scopes& scopes_;
    std::set<Site> valued_;
    std::map<Site, Linkage> linkages_;
    std::set<const Component*> linked_;    ///< The inputs with a value somewhere that are linked somewhere.
    std::set<const Component*> undecided_; ///< Those whose default cannot be put just where it holds.
    std::unordered_map<const ClassEntry*, std::vector<const Component*>> inputs_;
    std::unordered_map<Name, Name> holderNames_;
};

} // namespace

Bundle withInputDefaultsPlaced(const Bundle& bundle) {
    Defaults defaults(bundle);
    return defaults.isIdle() ? bundle : bundle.changed([&](const ClassEntry& entry, Class& definition) {
        defaults.change(entry, definition);
    });
}

} // namespace weir::exports::modelica
