#include "core/lowering/chart/variables.h"

#include "core/base/limits.h"
#include "core/model/members.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace weir::lowering::chart {
namespace {

constexpr int defaultListCapacity = 32;

std::string_view simpleName(const model::TypeName& type) {
    return type.path.size() == 1 ? std::string_view(type.path.front().text()) : std::string_view();
}

int listCapacityOf(const model::Component& list) {
    if (list.dimensions.empty() || list.dimensions.front()->as<model::Colon>() != nullptr) {
        return defaultListCapacity;
    }
    const auto* const size = list.dimensions.front()->as<model::IntegerLiteral>();
    if (list.dimensions.size() > 1 || size == nullptr || size->value < 1 || size->value > limits::chartListItems) {
        throw Error(list.dimensions.back()->range,
                    fmt::format("the size of a list is the most items it can hold: a whole number from 1 to the "
                                "limit of {}",
                                limits::chartListItems));
    }
    return static_cast<int>(size->value);
}

/// Follows a type such as `Length` or `RealInput` down to the predefined type that it stands for.
void followType(const model::Snapshot& snapshot, const model::ClassEntry& type, Variable& variable) {
    for (const model::ClassEntry* ancestor : lineageOf(snapshot, type)) {
        if (ancestor->definition->causality == model::Causality::Input) {
            variable.source = Source::Input;
        }
        for (const model::Superclass& base : ancestor->definition->superclasses) {
            if (const auto predefined = typeNamed(simpleName(base.type))) {
                variable.type = ancestor->definition->dimensions.empty() ? predefined : std::nullopt;
            }
        }
    }
    variable.part = variable.type ? nullptr : &type;
}

/// The first names of the references that equations may give a value to.
class Mentions {
public:
    std::unordered_set<Name> names;

    template <typename Item>
    void add(const std::vector<Item>& items) {
        for (const Item& item : items) {
            add(item);
        }
    }

private:
    void add(const ExpressionPtr& expression) {
        if (const auto* const reference = expression->as<model::Reference>()) {
            names.insert(reference->parts.front().name);
        }
        add(operandsOf(*expression));
    }

    void add(const model::Equation& equation) {
        std::visit([this](const auto& node) { add(node); }, equation.node);
    }
    void add(const model::Statement& statement) {
        std::visit([this](const auto& node) { add(node); }, statement.node);
    }
    void add(const model::Algorithm& algorithm) { add(algorithm.statements); }
    void add(const model::Equality& equality) { add(model::Expressions{equality.left, equality.right}); }
    void add(const model::Link& link) { add(link.ends); }
    void add(const model::Assignment& assignment) { add(assignment.target); }

    /// Any control structure.
    template <typename Node>
    void add(const Node& node) {
        if constexpr (requires { node.branches; }) {
            add(node.branches);
        }
        if constexpr (requires { node.otherwise; }) {
            add(node.otherwise);
        }
        if constexpr (requires { node.body; }) {
            add(node.body);
        }
    }
};

} // namespace

Variable describe(const model::Snapshot& snapshot, const model::ClassEntry& supplier, const model::Component& component,
                  NamePath path) {
    Variable variable{
        .declaration = &component, .path = std::move(path), .type = typeNamed(simpleName(component.type))};
    constexpr std::string_view listSuffix = "List";
    const std::string_view typeName = simpleName(component.type);
    if (!variable.type) {
        if (const model::ClassEntry* const type = resolve(snapshot, supplier, component.type)) {
            followType(snapshot, *type, variable);
        } else if (typeName.ends_with(listSuffix)) {
            variable.type = typeNamed(typeName.substr(0, typeName.size() - listSuffix.size()));
            variable.listCapacity = variable.type ? listCapacityOf(component) : 0;
        }
    }
    if (variable.isList() && component.causality != model::Causality::None) {
        throw Error(component.nameRange, "a list cannot be an input or an output");
    }
    if (component.variability <= model::Variability::Parameter) {
        variable.source = Source::Fixed;
    } else if (component.causality == model::Causality::Input) {
        variable.source = Source::Input;
    } else if ((!variable.type || component.referent) && variable.source == Source::Held) {
        variable.source = Source::Equation;
    }
    return variable;
}

std::size_t superclassLeadingTo(const model::Snapshot& snapshot, const model::ClassEntry& entry,
                                const model::ClassEntry& ancestor) {
    const std::vector<model::Superclass>& superclasses = entry.definition->superclasses;
    const auto found = std::find_if(superclasses.begin(), superclasses.end(), [&](const model::Superclass& superclass) {
        const model::ClassEntry* const base = resolve(snapshot, entry, superclass.type);
        const auto lineage = base != nullptr ? lineageOf(snapshot, *base) : std::vector<const model::ClassEntry*>();
        return std::find(lineage.begin(), lineage.end(), &ancestor) != lineage.end();
    });
    return found != superclasses.end() ? found - superclasses.begin() : 0;
}

void findVariablesWithEquations(UnfoldedChart& chart) {
    Mentions mentions;
    for (const model::ClassEntry* ancestor : lineageOf(*chart.snapshot, *chart.entry)) {
        mentions.add(ancestor->definition->equations);
        mentions.add(ancestor->definition->algorithms);
    }
    for (Variable& variable : chart.variables) {
        const bool isMentioned = variable.path.size() == 1 && mentions.names.contains(variable.path.front());
        const bool isBound = variable.declaration->modifier.value != nullptr;
        if (variable.source == Source::Held && !variable.isWritten && !variable.isList() && (isBound || isMentioned)) {
            variable.source = Source::Equation;
        }
    }
}

ValueType scalarTypeOf(const Variable& variable, SourceRange use) {
    const model::Component& declaration = *variable.declaration;
    if (variable.isList()) {
        throw Error(use, fmt::format("'{0}' is a list: read an item with {0}.get(index)", declaration.name.text()));
    }
    if (!variable.type && variable.part == nullptr) {
        throw Error(declaration.type.range, fmt::format("no class named '{}'", dotted(declaration.type.path)));
    }
    if (!variable.type || !declaration.dimensions.empty()) {
        throw Error(use,
                    fmt::format("a chart can use single Boolean, Integer, Real and String values, and '{}' is none",
                                declaration.name.text()),
                    Severity::Unsupported);
    }
    return *variable.type;
}

ExpressionPtr startOf(const Variable& variable) {
    const model::Modifier& modifier = variable.declaration->modifier;
    const model::Modifier* const start = modifier.find("start");
    return start != nullptr && start->value ? start->value : modifier.value;
}

} // namespace weir::lowering::chart
