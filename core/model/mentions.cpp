#include "core/model/mentions.h"

#include "core/model/lookup.h"
#include "core/model/slot_members.h"

#include <algorithm>
#include <utility>

namespace weir::model {
namespace {

class Walker {
public:
    Walker(const Snapshot& snapshot, const std::function<void(const Mention&)>& visit)
        : lookup_(snapshot), visit_(visit) {}

    void walkClass(const ClassEntry& entry) {
        scope_ = &entry;
        const Class& definition = *entry.definition;
        for (const Import& import : definition.imports) {
            walk(import);
        }
        walkHead(definition);
        walkAll(definition.components, definition.equations, definition.initialEquations, definition.algorithms,
                definition.initialAlgorithms, definition.annotation);
        if (definition.external) {
            walkAll(definition.external->result, definition.external->arguments);
        }
        if (definition.chart) {
            walk(definition.chart->contents);
        }
    }

private:
    /// Names that hide those of the class for as long as it lives.
    struct Locals {
        template <typename... Lists>
        explicit Locals(std::vector<Name>& all, const Lists&... lists) : names(all), count(all.size()) {
            (std::ranges::transform(lists, std::back_inserter(names), [](const auto& each) { return each.name; }), ...);
        }
        Locals(const Locals&) = delete;
        Locals& operator=(const Locals&) = delete;
        ~Locals() { names.resize(count); }

        std::vector<Name>& names;
        std::size_t count;
    };

    template <typename... Items>
    void walkAll(const Items&... items) {
        (walk(items), ...);
    }

    template <typename Item>
    void walk(const std::vector<Item>& items) {
        for (const Item& item : items) {
            walk(item);
        }
    }

    /// Reports what `name` means in `holder`, and returns the class in which the next name is to be found.
    const ClassEntry* step(const ClassEntry* holder, Name name, SourceRange range) {
        if (holder == nullptr) {
            return nullptr;
        }
        if (const std::optional<Member> member = lookup_.component(*holder, {&name, 1})) {
            report({range, member->supplier, member->component});
            return member->type;
        }
        return report({range, lookup_.nestedClass(*holder, name)});
    }

    const ClassEntry* firstStep(Name name, SourceRange range, bool isGlobal) {
        for (const ClassEntry* level = scope_; level != nullptr && !isGlobal; level = level->parent) {
            if (lookup_.component(*level, {&name, 1})) {
                return step(level, name, range);
            }
        }
        return report({range, lookup_.resolve(*scope_, {{name}, isGlobal})});
    }

    const ClassEntry* report(const Mention& mention) {
        if (mention.entry != nullptr && mention.range.file != nullptr) {
            visit_(mention);
        }
        return mention.entry;
    }

    const ClassEntry* follow(const ClassEntry* holder, const NamePath& path, std::vector<SourceRange> parts,
                             std::size_t first) {
        parts.resize(path.size());
        for (std::size_t index = first; index < path.size(); ++index) {
            holder = step(holder, path[index], parts[index]);
        }
        return holder;
    }

    const ClassEntry* walk(const TypeName& type) {
        std::vector<SourceRange> parts = partsOf(type.range);
        parts.resize(type.path.size());
        return follow(report({parts.front(), lookup_.resolve(*scope_, {{type.path.front()}, type.isGlobal})}),
                      type.path, parts, 1);
    }

    void walk(const Import& import) {
        std::vector<SourceRange> parts = partsOf(import.range);
        // Of `A.{B, C}` only the last name has a range.
        parts.insert(parts.begin(), import.path.size() - std::min(import.path.size(), parts.size()), SourceRange());
        follow(report({parts.front(), lookup_.resolve(*scope_, {{import.path.front()}, true})}), import.path, parts, 1);
    }

    const ClassEntry* walk(const Reference& reference) {
        const ReferencePart& first = reference.parts.front();
        const bool isLocal = !reference.isGlobal && std::ranges::count(locals_, first.name) > 0;
        const ClassEntry* holder = isLocal ? nullptr : firstStep(first.name, first.range, reference.isGlobal);
        for (const ReferencePart& part : std::span(reference.parts).subspan(1)) {
            holder = step(holder, part.name, part.range);
        }
        return holder;
    }

    void walk(const ExpressionPtr& expression) {
        if (!expression) {
            return;
        }
        const auto* call = expression->as<Call>();
        const auto* array = expression->as<ArrayConstructor>();
        const auto walkCall = [this](const auto& node) {
            const ClassEntry* function = walk(node.function);
            for (const NamedArgument& argument : node.namedArguments) {
                step(function, argument.name, argument.range);
            }
        };
        if (call != nullptr) {
            walkCall(*call);
        } else if (const auto* partial = expression->as<PartialApplication>()) {
            walkCall(*partial);
        } else if (const auto* reference = expression->as<Reference>()) {
            walk(*reference);
        }
        const Locals locals(locals_, call    ? std::span(call->iterators)
                                     : array ? std::span(array->iterators)
                                             : std::span<const Iterator>());
        walk(operandsOf(*expression));
    }

    /// `target` is the class that it modifies; an annotation has none.
    void walk(const Modifier& modifier, const ClassEntry* target = nullptr) {
        walk(modifier.value);
        for (const ElementModifier& element : modifier.elements) {
            walk(element.modifier, follow(target, element.path, partsOf(element.range), 0));
            if (element.component) {
                walk(*element.component);
            } else if (element.definition) {
                walkHead(*element.definition);
            }
        }
    }

    void walk(const ElementPrefixes& prefixes) {
        if (prefixes.constraint) {
            walk(prefixes.constraint->modifier, walk(prefixes.constraint->type));
        }
    }

    void walkHead(const Class& definition) {
        walkAll(definition.prefixes, definition.dimensions);
        for (const Superclass& superclass : definition.superclasses) {
            const bool isOwnName = superclass.type.range == definition.nameRange;
            walk(superclass.modifier, isOwnName ? scope_ : walk(superclass.type));
            walk(superclass.removedLinks);
        }
    }

    void walk(const Component& component) {
        walk(component.modifier, component.type.path.empty() ? nullptr : walk(component.type));
        walkAll(component.dimensions, component.condition, component.referent, component.prefixes);
    }

    void walk(const Equation& equation) {
        std::visit([this](const auto& node) { walk(node); }, equation.node);
    }
    void walk(const Statement& statement) {
        std::visit([this](const auto& node) { walk(node); }, statement.node);
    }
    void walk(const Algorithm& algorithm) { walk(algorithm.statements); }
    void walk(const Equality& node) { walkAll(node.left, node.right); }
    void walk(const Link& node) { walk(node.ends); }
    void walk(const Invocation& node) { walk(node.call); }
    void walk(const Assignment& node) { walkAll(node.target, node.value); }
    void walk(const While& node) { walkAll(node.condition, node.body); }
    void walk(const Iterator& iterator) { walk(iterator.values); }
    void walk(const Break& /*node*/) {}
    void walk(const Return& /*node*/) {}

    template <typename Item>
    void walk(const Branch<Item>& branch) {
        walkAll(branch.condition, branch.body);
    }

    template <typename Item>
    void walk(const If<Item>& node) {
        walkAll(node.branches, node.otherwise);
    }

    template <typename Item>
    void walk(const When<Item>& node) {
        walk(node.branches);
    }

    template <typename Item>
    void walk(const For<Item>& node) {
        walk(node.iterators);
        const Locals locals(locals_, node.iterators);
        walk(node.body);
    }

    void walk(const ChartContents& contents) {
        const Locals locals(locals_, contents.variables, contents.steps, contents.procedures, contents.workspaces);
        walkAll(contents.variables, contents.steps, contents.transitions, contents.procedures, contents.workspaces);
    }

    void walk(const Step& step) {
        walkAll(step.contents, step.procedure, step.arguments);
        const Locals locals(locals_, step.contents.variables, step.contents.steps);
        walk(step.actions);
    }

    void walk(const Action& action) { walkAll(action.target, action.value); }
    void walk(const ProcedureArgument& argument) { walk(argument.value); }
    void walk(const Transition& transition) { walk(transition.condition); }
    void walk(const Procedure& procedure) { walk(procedure.contents); }
    void walk(const Workspace& workspace) { walk(workspace.contents); }

    Lookup lookup_;
    const std::function<void(const Mention&)>& visit_;
    const ClassEntry* scope_ = nullptr;
    std::vector<Name> locals_;
};

} // namespace

std::vector<SourceRange> partsOf(SourceRange range) {
    const std::string_view text = range.text();
    std::vector<SourceRange> parts;
    bool isQuoted = false;
    bool isWithinPart = false;
    for (std::uint32_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (!isQuoted && (c == '.' || c == '=')) {
            isWithinPart = false;
            parts.resize(c == '=' ? 0 : parts.size());
        } else if (isQuoted || static_cast<unsigned char>(c) > ' ') {
            if (!std::exchange(isWithinPart, true)) {
                parts.push_back({range.file, range.begin + at});
            }
            isQuoted = isQuoted != (c == '\'' && (isQuoted || parts.back().begin == range.begin + at));
            at += isQuoted && c == '\\' ? 1 : 0;
            parts.back().end = range.begin + at + 1;
        }
    }
    return parts;
}

void forEachMention(const Snapshot& snapshot, const Document& document,
                    const std::function<void(const Mention&)>& visit) {
    Walker walker(snapshot, visit);
    for (const ClassEntry* entry : allClassesOf(snapshot, document)) {
        entry->definition->entity ? forEachSlotMention(snapshot, *entry, visit) : walker.walkClass(*entry);
    }
}

void forEachMention(const Snapshot& snapshot, const ClassEntry& entry,
                    const std::function<void(const Mention&)>& visit) {
    entry.definition->entity ? forEachSlotMention(snapshot, entry, visit) : Walker(snapshot, visit).walkClass(entry);
}

} // namespace weir::model
