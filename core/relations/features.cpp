#include "core/relations/features.h"

#include "core/base/overloaded.h"
#include "core/model/entity.h"
#include "core/model/expression_text.h"
#include "core/model/lookup.h"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace weir::relations {
namespace {

using namespace model;

/// One thing that a class says. The path of an attribute of a part begins with the part's name, and that of its value
/// is the name alone.
struct Statement {
    FeatureKind kind;
    NamePath path;
    Contribution contribution;
};

NamePath joined(NamePath path, std::span<const Name> rest) {
    path.insert(path.end(), rest.begin(), rest.end());
    return path;
}

NamePath joined(NamePath path, std::string_view last) {
    path.emplace_back(last);
    return path;
}

/// Lists what the text of one class says, without what it inherits.
class Statements {
public:
    explicit Statements(const ClassEntry& entry) : entry_(entry) {
        const Class& definition = *entry.definition;
        for (const Superclass& superclass : definition.superclasses) {
            add({}, superclass.modifier);
        }
        for (const Component& component : definition.components) {
            add({}, component);
        }
        for (const ClassPtr& nested : definition.classes) {
            add({}, *nested);
        }
        for (const auto* equations : {&definition.equations, &definition.initialEquations}) {
            for (const Equation& equation : *equations) {
                add({}, equation);
            }
        }
        if (definition.chart && !definition.chart->contents.steps.empty()) {
            add(FeatureKind::Equation, {Name("steps and transitions")}, "chart", definition.nameRange);
        }
        add({}, definition.icon, definition.properties, definition.nameRange);
        if (definition.entity) {
            add({}, *definition.entity, definition.nameRange);
        }
    }

    std::vector<Statement> all;

private:
    void add(FeatureKind kind, NamePath path, std::string text, SourceRange range) {
        all.push_back({kind, std::move(path), {&entry_, std::move(text), range}});
    }

    void add(const NamePath& path, const ExpressionPtr& value) {
        if (value) {
            add(FeatureKind::Attribute, path, model::textOf(*value), value->range);
        }
    }

    void add(const NamePath& path, const Modifier& modifier) {
        add(path, modifier.value);
        for (const ElementModifier& element : modifier.elements) {
            if (element.component) {
                add(path, *element.component);
            } else if (element.definition) {
                add(path, *element.definition);
            } else {
                add(joined(path, element.path), element.modifier);
            }
        }
    }

    void add(const NamePath& holder, const Component& component) {
        const NamePath path = joined(holder, component.name.text());
        const TypeName* type = !component.entity       ? &component.type
                               : component.entity->isA ? &*component.entity->isA
                                                       : nullptr;
        if (holder.empty()) {
            add(FeatureKind::Part, path, dotted((type != nullptr ? *type : component.type).path), component.nameRange);
        } else if (type != nullptr) {
            add(FeatureKind::Attribute, joined(path, "class"), dotted(type->path), component.nameRange);
        }
        add(joined(path, "refers to"), component.referent);
        add(path, component.modifier);
        if (component.entity) {
            add(path, *component.entity, component.nameRange);
        }
    }

    void add(const NamePath& holder, const Class& nested) {
        const bool isShort = nested.form == ClassForm::Short && !nested.superclasses.empty();
        add(holder.empty() ? FeatureKind::Class : FeatureKind::Attribute, joined(holder, nested.name.text()),
            isShort ? dotted(nested.superclasses.front().type.path) : nested.name.text(), nested.nameRange);
    }

    void add(const NamePath& holder, const Equation& equation) {
        if (!equation.entity || !equation.entity->isImplied) {
            const std::string text = textOf(equation);
            add(holder.empty() ? FeatureKind::Equation : FeatureKind::Attribute,
                equation.name.empty() ? holder : joined(holder, equation.name.text()), text, equation.range);
        }
    }

    void add(const NamePath& path, const std::string& icon, std::span<const Property> properties, SourceRange range) {
        if (!icon.empty()) {
            add(FeatureKind::Attribute, joined(path, "icon"), icon, range);
        }
        for (const Property& property : properties) {
            add(FeatureKind::Attribute, joined(path, property.name.text()), property.value, property.range);
        }
    }

    void add(const NamePath& path, const Entity& entity, SourceRange range) {
        const auto addWord = [&](std::string_view name, const auto& choice) {
            if (choice) {
                add(FeatureKind::Attribute, joined(path, name), std::string(wordOf(*choice)), range);
            }
        };
        addWord("system-theoretic", entity.systemType);
        addWord("positive-vector-direction", entity.direction);
        addWord("report", entity.report);
        add(joined(path, "absolute-error"), entity.absoluteError);
        add(joined(path, "relative-error"), entity.relativeError);
        add(path, entity.attributes);
        add(path, entity.icon, entity.properties, range);
        for (const Component& part : entity.parts) {
            add(path, part);
        }
        for (const Equation& equation : entity.equations) {
            add(path, equation);
        }
    }

    const ClassEntry& entry_;
};

Feature& featureIn(std::vector<Feature>& features, FeatureKind kind, const std::string& name) {
    const auto known = std::ranges::find(features, name, &Feature::name);
    return known != features.end() ? *known : features.emplace_back(Feature{kind, name, {}, {}});
}

class Survey {
public:
    Survey(const Snapshot& snapshot, const ClassEntry& entry) : lookup_(snapshot), entry_(entry) {
        for (const Member& member : lookup_.components(entry)) {
            members_.emplace(member.component->name, member);
            slotOf(FeatureKind::Part, member.component->name.text());
        }
        const std::vector<const ClassEntry*> lineage = lookup_.lineage(entry);
        for (const ClassEntry* base : lineage) {
            for (const Statement& statement : Statements(*base).all) {
                take(statement);
            }
            passed_.insert(base);
        }
        for (const auto& [name, member] : members_) {
            addDefaults(slotOf(FeatureKind::Part, name.text()), member);
        }
        std::erase_if(features, [](const Feature& feature) { return feature.contributions.empty(); });
        const std::vector<const ClassEntry*> order = lookup_.basesFirst(entry);
        std::ranges::stable_sort(features, {}, [&](const Feature& feature) {
            const auto origin = std::ranges::find(order, feature.contributions.back().giver);
            return std::pair(feature.kind, origin - order.begin());
        });
    }

    std::vector<Feature> features;

private:
    Feature& slotOf(FeatureKind kind, const std::string& name) {
        const auto [slot, isNew] = slots_.try_emplace({kind, name}, features.size());
        return isNew ? features.emplace_back(Feature{kind, name, {}, {}}) : features[slot->second];
    }

    void take(const Statement& statement) {
        const auto& [kind, path, contribution] = statement;
        const auto member = path.empty() ? members_.end() : members_.find(path.front());
        if (kind == FeatureKind::Equation && path.empty()) {
            features.push_back({kind, contribution.text, {contribution}, {}});
        } else if (kind == FeatureKind::Attribute && member != members_.end()) {
            takeAttribute(member->second, std::span(path).subspan(1), contribution);
        } else if (member != members_.end() || (kind != FeatureKind::Part && !isRemoved(path))) {
            slotOf(kind, path.empty() ? "value" : dotted(path)).contributions.push_back(contribution);
        }
    }

    void takeAttribute(const Member& member, std::span<const Name> path, const Contribution& contribution) {
        std::vector<Feature>& attributes = slotOf(FeatureKind::Part, member.component->name.text()).attributes;
        const std::string name = path.empty() ? "value" : dotted(path);
        // A declaration replaces an inherited one whole, with its attributes. Only a slot of MDL is merged with it.
        const bool isReplaced = passed_.contains(member.supplier) && !member.component->entity;
        if (!isReplaced || std::ranges::count(attributes, name, &Feature::name) > 0) {
            featureIn(attributes, FeatureKind::Attribute, name).contributions.push_back(contribution);
        }
    }

    /// Whether it is of a component that was taken away by `break`.
    bool isRemoved(const NamePath& path) { return !path.empty() && lookup_.component(entry_, {path.data(), 1}); }

    /// What the class of the part, and the classes of the parts within that, would give.
    void addDefaults(Feature& part, const Member& member) {
        for (Feature& attribute : part.attributes) {
            const NamePath whole = attribute.name == "value" ? NamePath() : splitDotted(attribute.name);
            std::span<const Name> path(whole);
            for (const ClassEntry* type = member.type; type != nullptr;) {
                const auto known = defaultsOf(*type).find(dotted(path));
                if (known != defaultsOf(*type).end()) {
                    std::ranges::copy(known->second, std::back_inserter(attribute.contributions));
                }
                const std::optional<Member> inner =
                    path.empty() ? std::nullopt : lookup_.component(*type, path.first(1));
                type = inner ? inner->type : nullptr;
                path = path.subspan(inner ? 1 : 0);
            }
        }
    }

    using Defaults = std::unordered_map<std::string, std::vector<Contribution>>;

    const Defaults& defaultsOf(const ClassEntry& type) {
        const auto [defaults, isNew] = defaults_.try_emplace(&type);
        for (const ClassEntry* base : isNew ? lookup_.lineage(type) : std::vector<const ClassEntry*>()) {
            for (const auto& [kind, path, contribution] : Statements(*base).all) {
                if (!path.empty() || kind == FeatureKind::Attribute) {
                    defaults->second[dotted(kind == FeatureKind::Part ? joined(path, "class") : path)].push_back(
                        contribution);
                }
            }
        }
        return defaults->second;
    }

    Lookup lookup_;
    const ClassEntry& entry_;
    std::unordered_map<Name, Member> members_;
    std::map<std::pair<FeatureKind, std::string>, std::size_t> slots_;
    std::unordered_set<const ClassEntry*> passed_;
    std::unordered_map<const ClassEntry*, Defaults> defaults_;
};

} // namespace

std::vector<Feature> featuresOf(const Snapshot& snapshot, const ClassEntry& entry) {
    return Survey(snapshot, entry).features;
}

std::string textOf(const Equation& equation) {
    const auto text = [](const ExpressionPtr& expression) { return expression ? model::textOf(*expression) : ""; };
    const auto link = [&](const Link& node) {
        std::string ends;
        for (const ExpressionPtr& end : node.ends) {
            ends += (ends.empty() ? "" : " – ") + text(end);
        }
        return ends;
    };
    const auto loop = [&](const For<Equation>& node) {
        std::string head;
        for (const Iterator& iterator : node.iterators) {
            head += (head.empty() ? "for " : ", ") + iterator.name.text() +
                    (iterator.values ? " in " + text(iterator.values) : "");
        }
        return head + ": " + (node.body.size() == 1 ? textOf(node.body.front()) : "…");
    };
    return std::visit(
        Overloaded{[&](const Equality& node) { return text(node.left) + " = " + text(node.right); },
                   [&](const Invocation& node) { return text(node.call); },
                   [&](const If<Equation>& node) { return "if " + text(node.branches.front().condition) + " …"; },
                   [&](const When<Equation>& node) { return "when " + text(node.branches.front().condition) + " …"; },
                   link, loop},
        equation.node);
}

} // namespace weir::relations
