#include "core/flatten/equations/unreached_code.h"

#include "core/flatten/classes/inheritance.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/expressions/written_walk.h"
#include "core/flatten/functions/function_table.h"
#include "core/flatten/statements/execution.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// The first names of all the references that one class writes, but for those of iterators.
class WrittenNames {
public:
    explicit WrittenNames(const model::Class& definition) {
        addSection(definition.equations);
        addSection(definition.initialEquations);
        for (const auto* algorithms : {&definition.algorithms, &definition.initialAlgorithms}) {
            for (const model::Algorithm& algorithm : *algorithms) {
                addSection(algorithm.statements);
            }
        }
        for (const model::Component& component : definition.components) {
            if (component.modifier.value) {
                add(*component.modifier.value);
            }
        }
        std::erase_if(names, [&](const model::ReferencePart* part) {
            return iterators_.contains(part->name) || part->name == "time";
        });
    }

    std::vector<const model::ReferencePart*> names;

private:
    template <typename Node>
    void noteIterators(const Node& node) {
        if constexpr (requires { node.iterators; }) {
            for (const model::Iterator& iterator : node.iterators) {
                iterators_.insert(iterator.name);
            }
        }
    }

    template <typename Item>
    void addSection(const std::vector<Item>& items) {
        forEachNested(items,
                      [&](const Item& item) { std::visit([&](const auto& node) { noteIterators(node); }, item.node); });
        for (const model::ExpressionPtr& expression : expressionsIn(items)) {
            add(*expression);
        }
    }

    void add(const model::Expression& expression) {
        std::visit([&](const auto& node) { noteIterators(node); }, expression.node);
        if (const auto* reference = expression.as<model::Reference>(); reference != nullptr && !reference->isGlobal) {
            names.push_back(&reference->parts.front());
        }
        for (const model::ExpressionPtr& operand : model::operandsOf(expression)) {
            add(*operand);
        }
    }

    std::unordered_set<Name> iterators_;
};

void checkDeclared(Translation& translation, const Instance& blamed, Frame& frame, const WrittenNames& written) {
    for (const model::ReferencePart* part : written.names) {
        translation.attempt(blamed, [&] {
            if (!declares(frame, part->name) && !lookUp(translation, scopeIn(frame), part->name)) {
                failOnName(translation, {&frame}, *part);
            }
        });
    }
}

void warnOfUnsetVariables(Translation& translation, const Signature& function, const WrittenNames& written) {
    const std::unordered_set<Name> changed = variablesChangedBy(function);
    for (const Member* member : function.scope->members) {
        const model::Causality causality = member->prefixes.causality;
        const bool isRead = std::any_of(written.names.begin(), written.names.end(),
                                        [&](const model::ReferencePart* part) { return part->name == member->name(); });
        if (causality != model::Causality::Input && (isRead || causality == model::Causality::Output) &&
            member->isPrimitive() && member->dimensions.empty() && valueLayer(member->modification) == nullptr &&
            !changed.contains(member->name())) {
            translation.diagnostics.warning(
                member->range(),
                fmt::format("{} never gives '{}' a value, so it is taken as zero", function.name(), member->name()));
        }
    }
}

} // namespace

void checkUnreachedCode(Translation& translation, std::span<Instance* const> instances) {
    std::unordered_set<const model::Class*> checked;
    for (const Instance* instance : instances) {
        for (Frame* frame : distinctFrames(*instance)) {
            if (checked.insert(&frame->definition()).second) {
                checkDeclared(translation, *instance, *frame, WrittenNames(frame->definition()));
            }
        }
    }
    std::vector<const Signature*> functions;
    functions.reserve(translation.functions.activeCalls.size());
    for (const auto& [function, calls] : translation.functions.activeCalls) {
        functions.push_back(function);
    }
    // The table's order depends on addresses, and that of the messages must not.
    std::sort(functions.begin(), functions.end(),
              [](const Signature* a, const Signature* b) { return a->name().text() < b->name().text(); });
    for (const Signature* function : functions) {
        Frame& frame = function->bodyFrame != nullptr ? *function->bodyFrame : *function->scope->frame;
        if (checked.insert(&frame.definition()).second) {
            const WrittenNames written(frame.definition());
            checkDeclared(translation, *translation.tree.root, frame, written);
            warnOfUnsetVariables(translation, *function, written);
        }
    }
}

} // namespace weir::flatten
