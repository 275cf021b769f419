#include "core/export/modelica/reaching.h"

#include "core/base/limits.h"
#include "core/export/classes/rewriting.h"
#include "core/model/expression_text.h"

#include <algorithm>
#include <deque>
#include <map>

namespace weir::exports::modelica {
namespace {

using namespace model;

bool isLinkable(const Meaning& meaning) {
    const auto isTerminal = [](ClassKind kind) {
        return kind == ClassKind::Terminal || kind == ClassKind::ExpandableTerminal;
    };
    return meaning.component != nullptr &&
           (meaning.component->isSignal || (meaning.type != nullptr && isTerminal(meaning.type->definition->kind)));
}

std::vector<Meaning> meaningsOf(Scopes& scopes, const ClassEntry& scope, const Reference& reference) {
    const Name first = reference.parts.front().name;
    return scopes.follow(scopes.find(scope, first, NameUse::Value, reference.isGlobal).meaning, namesOf(reference));
}

/// Gives `twin` what a link needs of two ends alike.
void makeLike(Component& twin, const Meaning& original) {
    twin.type = original.type != nullptr ? TypeName{original.type->path(), true} : original.component->type;
    twin.causality = original.component->causality;
    twin.isSignal = original.component->isSignal;
}

/// A link may end at a terminal that refers. Anything else reads the one that it refers to, whose flow may differ.
enum class Terminals { Kept, Followed };

void followReferents(Scopes& scopes, const ClassEntry& scope, Reference& reference, Terminals terminals) {
    // Each turn takes one referring part out of the name, and a cycle of them has been refused by flattening.
    for (int turn = 0; turn < limits::instanceNesting; ++turn) {
        const std::vector<Meaning> meanings = meaningsOf(scopes, scope, reference);
        const auto referring = std::ranges::find_if(meanings, [&](const Meaning& each) {
            return each.component != nullptr && each.component->referent &&
                   (terminals == Terminals::Followed || !isLinkable(each));
        });
        const auto* target = referring != meanings.end() ? referring->component->referent->as<Reference>() : nullptr;
        if (target == nullptr) {
            return;
        }
        std::vector<ReferencePart> way = target->parts;
        const auto part = reference.parts.begin() + (referring - meanings.begin());
        way.back().subscripts = part->subscripts.empty() ? way.back().subscripts : part->subscripts;
        reference.parts.insert(reference.parts.erase(part), way.begin(), way.end());
    }
}

/// The terminals that one round adds to each class.
class Passages {
public:
    explicit Passages(const Bundle& bundle) : scopes_(bundle.scopes()) {}

    /// Makes the end one name shorter or more, if it is deep.
    void shorten(const ClassEntry& scope, ExpressionPtr& end) {
        Reference reference = *end->as<Reference>();
        const std::vector<Meaning> meanings = meaningsOf(scopes_, scope, reference);
        const auto terminal = std::ranges::find_if(meanings, isLinkable);
        if (terminal == meanings.end() || terminal - meanings.begin() < 2) {
            return;
        }
        const auto first = reference.parts.begin() + 1;
        const auto last = reference.parts.begin() + (terminal - meanings.begin()) + 1;
        const ExpressionPtr inner = makeExpression(Reference{{first, last}}, end->range);
        const ClassEntry& holder = *meanings.front().type;
        const auto [passage, isNew] = passages_[&holder].try_emplace(textOf(*inner));
        if (isNew) {
            passage->second = {{.name = nameFor(holder, passage->first)}, inner};
            makeLike(passage->second.terminal, *terminal);
            if ((last - 1)->subscripts.empty()) {
                passage->second.terminal.dimensions = terminal->component->dimensions;
            }
        }
        reference.parts.insert(reference.parts.erase(first, last), {passage->second.terminal.name});
        end = makeExpression(std::move(reference), end->range);
    }

    void addTo(const ClassEntry& entry, Class& definition) {
        for (const auto& [text, passage] : passages_[&entry]) {
            definition.components.push_back(passage.terminal);
            definition.equations.push_back(
                {Link{{makeExpression(referenceTo({&passage.terminal.name, 1})), passage.inner}}});
        }
    }

    bool isEmpty() const { return passages_.empty(); }

private:
    struct Passage {
        Component terminal;
        ExpressionPtr inner;
    };

    Name nameFor(const ClassEntry& holder, std::string way) {
        std::erase_if(way, [](char c) { return c == ']' || c == ' ' || c == '\''; });
        std::ranges::replace_if(
            way, [](char c) { return c == '.' || c == '[' || c == ','; }, '_');
        return firstFreeName(way, [&](Name name) {
            return scopes_.within(&holder, name) || std::ranges::any_of(passages_[&holder], [&](const auto& each) {
                       return each.second.terminal.name == name;
                   });
        });
    }

    Scopes& scopes_;
    std::unordered_map<const ClassEntry*, std::map<std::string, Passage>> passages_;
};

} // namespace

Bundle withoutReferringParts(const Bundle& bundle) {
    const auto hasReferents = [](const ClassEntry* entry) {
        return std::ranges::any_of(entry->definition->components,
                                   [](const Component& each) { return !!each.referent; });
    };
    if (std::ranges::none_of(bundle.entries(), hasReferents)) {
        return bundle;
    }
    Scopes& scopes = bundle.scopes();
    return bundle.changed([&](const ClassEntry& entry, Class& definition) {
        const auto rewriter = [&](Terminals terminals) {
            return Rewriter([&, terminals](Reference& reference, NameUse use) {
                if (use == NameUse::Value) {
                    followReferents(scopes, entry, reference, terminals);
                }
            });
        };
        const auto forEachEnd = [&](const std::function<void(ExpressionPtr&)>& visit) {
            for (Equation& equation : definition.equations) {
                forEachLink(equation,
                            [&](Link& link, bool /*isEnclosed*/) { std::ranges::for_each(link.ends, visit); });
            }
        };
        std::deque<ExpressionPtr> ends;
        forEachEnd([&](const ExpressionPtr& end) { rewriter(Terminals::Kept).rewrite(ends.emplace_back(end)); });
        rewriter(Terminals::Followed).rewrite(definition);
        forEachEnd([&](ExpressionPtr& end) {
            end = ends.front();
            ends.pop_front();
        });
        for (Component& component : definition.components) {
            if (component.referent && isLinkable(scopes.within(&entry, component.name))) {
                definition.equations.push_back(
                    {Link{{makeExpression(referenceTo({&component.name, 1})), component.referent}}});
                if (const Meaning target =
                        scopes.meaningOf(entry, *component.referent->as<Reference>(), NameUse::Value);
                    target.component != nullptr) {
                    makeLike(component, target);
                }
                component.referent = nullptr;
            }
        }
        std::erase_if(definition.components, [](const Component& each) { return !!each.referent; });
    });
}

Bundle withDeepLinksPassedOn(Bundle bundle) {
    for (int round = 0; round < limits::instanceNesting; ++round) {
        Passages passages(bundle);
        std::unordered_map<const ClassEntry*, std::vector<Equation>> shortened;
        for (const ClassEntry* entry : bundle.entries()) {
            for (Equation& equation : shortened[entry] = entry->definition->equations) {
                forEachLink(equation, [&](Link& link, bool /*isEnclosed*/) {
                    for (ExpressionPtr& end : link.ends) {
                        passages.shorten(*entry, end);
                    }
                });
            }
        }
        if (passages.isEmpty()) {
            break;
        }
        bundle = bundle.changed([&](const ClassEntry& entry, Class& definition) {
            definition.equations = shortened[&entry];
            passages.addTo(entry, definition);
        });
    }
    return bundle;
}

} // namespace weir::exports::modelica
