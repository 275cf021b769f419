#include "core/lowering/entity/rules.h"

#include "core/base/limits.h"
#include "core/base/suggestion.h"
#include "core/model/expression_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace weir::lowering::entity {
namespace {

using namespace model;

std::string describe(SystemType type) {
    switch (type) {
    case SystemType::Help: return "help variable";
    case SystemType::StructureParameter: return "structure parameter";
    case SystemType::IntegerParameter: return "integer parameter";
    case SystemType::RealParameter: return "real parameter";
    default: return std::string(wordOf(type));
    }
}

/// The last of structure, integer and real parameters on which a value may depend.
SystemType loosestFor(SystemType type) {
    return type == SystemType::StructureParameter || type == SystemType::IntegerParameter ? type
                                                                                          : SystemType::RealParameter;
}

/// Throws unless all rows are alike.
std::vector<std::size_t> shapeOf(const Expression& value) {
    const auto* array = value.as<ArrayConstructor>();
    if (array == nullptr) {
        return {};
    }
    std::vector<std::size_t> shape = shapeOf(*array->elements.front());
    for (const ExpressionPtr& element : std::span(array->elements).subspan(1)) {
        if (shapeOf(*element) != shape) {
            throw Error(element->range, "the rows of an array of values must all have the same length");
        }
    }
    shape.insert(shape.begin(), array->elements.size());
    return shape;
}

} // namespace

bool Rules::admit(const Part& part) {
    if (++partCount_ > mostParts_) {
        if (partCount_ == mostParts_ + 1) {
            findings_.all.add({Severity::Invalid,
                               fmt::format("with '{}' the class passes the limit of {} slots, counted for each use",
                                           part.name.text(), mostParts_),
                               part.declaration().range()});
        }
        return false;
    }
    bool isSound = part.faults.empty();
    for (const Diagnostic& fault : part.faults) {
        findings_.add(fault);
    }
    for (const Definition& definition : part.definitions) {
        if (definition.ofClass != nullptr && !definition.isForeign) {
            isSound = admitClass(*definition.giver) && isSound;
        }
    }
    bool isFinite = false;
    findings_.attempt([&] {
        checkContainment(part);
        isFinite = true;
        checkProperties(part);
    });
    return isSound && isFinite;
}

bool Rules::admitClass(const ClassEntry& entry) {
    const auto [admitted, isNew] = admitted_.try_emplace(&entry, entry.definition->entity->faults.empty());
    if (isNew) {
        for (const Diagnostic& fault : entry.definition->entity->faults) {
            findings_.add(fault);
        }
        for (std::size_t position = 0; position < entry.definition->superclasses.size(); ++position) {
            try {
                checkSuperclass(entry, position);
            } catch (const Error& error) {
                findings_.add(error.diagnostic());
                admitted->second = false;
            }
        }
    }
    return admitted->second;
}

void Rules::checkSuperclass(const ClassEntry& entry, std::size_t position) {
    const std::vector<const ClassEntry*>& bases = tree_.lookup().superclasses(entry);
    const TypeName& written = entry.definition->superclasses[position].type;
    const std::string name = entry.fullName();
    const std::string baseName = dotted(written.path);
    const ClassEntry* base = bases[position];
    if (base == nullptr) {
        throw Error(tree_.noSuchClass(entry, written));
    }
    const EntityKind kind = entry.definition->entity->kind;
    if (const std::optional<EntityKind> baseKind = entityKindOf(*base->definition); baseKind != kind) {
        throw Error(written.range, fmt::format("the {} {} cannot inherit from {}, which is {}", wordOf(kind), name,
                                               baseName, baseKind ? withArticle(*baseKind) : "no modelling entity"));
    }
    if (tree_.inherits(*base, entry)) {
        throw Error(written.range, base == &entry ? fmt::format("{} cannot be its own superclass", name)
                                                  : fmt::format("the inheritance forms a cycle: {} is a superclass of "
                                                                "{}, and inherits from it",
                                                                baseName, name));
    }
    for (const ClassEntry* other : bases) {
        if (other != nullptr && other != base && tree_.inherits(*other, *base)) {
            throw Error(written.range, fmt::format("{0} cannot have both {1} and {2} as superclasses, since {1} "
                                                   "inherits from {2}",
                                                   name, other->fullName(), baseName));
        }
    }
}

/// A slot that comes again within itself would come again without end.
void Rules::checkContainment(const Part& part) {
    if (part.container == nullptr || part.isWeak()) {
        return;
    }
    const auto classOf = [](const Part& each) {
        return each.type != nullptr ? each.type->fullName() : each.name.text();
    };
    const Definition* slot = part.stating(&Entity::isA);
    for (const Part* around = part.container; slot != nullptr && around != nullptr; around = around->container) {
        if (const Definition* again = around->stating(&Entity::isA);
            again != nullptr && again->entity() == slot->entity()) {
            std::string chain = classOf(part);
            for (const Part* at = part.container; at != around->container; at = at->container) {
                chain.insert(0, classOf(*at) + " contains ");
            }
            throw Error(slot->entity()->isA->range,
                        fmt::format("{} cannot be a strong part of itself: {}", classOf(part), chain));
        }
    }
    if (part.depth >= static_cast<std::size_t>(limits::instanceNesting)) {
        throw Error(part.declaration().range(), fmt::format("'{}' passes the limit of {} parts within one another",
                                                            part.name.text(), limits::instanceNesting));
    }
}

/// The value that holds must be among the choices of each definition that it specialises.
void Rules::checkProperties(const Part& part) {
    std::unordered_map<Name, const Property*> values;
    for (const Definition& definition : part.definitions) {
        for (const Property& property : definition.properties()) {
            if (!property.value.empty()) {
                values.try_emplace(property.name, &property);
            }
        }
    }
    for (const Definition& definition : part.definitions) {
        for (const Property& property : definition.properties()) {
            const auto given = values.find(property.name);
            if (given != values.end() && !property.choices.empty() &&
                std::ranges::count(property.choices, given->second->value) == 0) {
                const std::string& value = given->second->value;
                throw Error({Severity::Invalid,
                             fmt::format("the property '{}' cannot be '{}'; it is one of {}", property.name.text(),
                                         value, fmt::join(property.choices, ", ")),
                             given->second->range, didYouMean(value, property.choices)});
            }
        }
    }
}

void Rules::checkValue(const Part& variable, const Stated& value) {
    const std::optional<SystemType> type = variable.systemType();
    const std::string& name = variable.name.text();
    const SourceRange range = value.expression->range;
    if (type == SystemType::Index) {
        throw Error(range, fmt::format("the index '{}' cannot have a value", name));
    }
    const std::vector<std::size_t> shape = shapeOf(*value.expression);
    if (const std::optional<double> number = literalNumber(*value.expression);
        number && *number != std::floor(*number) && type && loosestFor(*type) != SystemType::RealParameter) {
        throw Error(range, fmt::format("the {} '{}' takes a whole number", describe(*type), name));
    }
    if (shape.empty()) {
        return;
    }
    if (type == SystemType::StructureParameter || type == SystemType::Help) {
        throw Error(range, fmt::format("the {} '{}' cannot take an array of values", describe(*type), name));
    }
    const std::span<const IndexRange> indices = variable.indices();
    if (variable.isForeign() || (indices.empty() && variable.container == nullptr)) {
        return;
    }
    if (indices.size() != shape.size()) {
        throw Error(range, fmt::format("the dimensions of this array must match the indices of '{}': it has {}, and "
                                       "they are {}",
                                       name, shape.size(), indices.size()));
    }
    for (std::size_t dimension = 0; dimension < shape.size(); ++dimension) {
        const std::optional<double> lower = literalNumber(*indices[dimension].lower);
        const std::optional<double> upper = literalNumber(*indices[dimension].upper);
        if (lower && upper && *upper - *lower + 1 != static_cast<double>(shape[dimension])) {
            throw Error(range,
                        fmt::format("the index '{}' of '{}' runs from {} to {}, but this array has {} values for it",
                                    indices[dimension].index.text(), name, *lower, *upper, shape[dimension]));
        }
    }
}

void Rules::checkDependencies(const Part& variable, std::string_view attribute, const Dependencies& dependencies) {
    const SystemType type = variable.systemType().value_or(SystemType::State);
    if (type == SystemType::Help && attribute == "value") {
        helpVariables_.push_back(&variable);
        helpNeeds_[&variable] = dependencies.uses;
        return;
    }
    const SystemType loosest = attribute == "value" ? loosestFor(type) : SystemType::RealParameter;
    for (const Dependencies::Use& use : dependencies.uses) {
        const std::optional<SystemType> used = use.variable != nullptr ? use.variable->systemType() : SystemType::Help;
        if (used && (!isParameter(*used) || *used > loosest)) {
            const std::string_view allowed = loosest == SystemType::StructureParameter ? "structure parameters"
                                             : loosest == SystemType::IntegerParameter
                                                 ? "structure and integer parameters"
                                                 : "parameters";
            throw Error(use.range, fmt::format("the {} of the {} '{}' may depend on {} only, and not on {}", attribute,
                                               describe(type), variable.name.text(), allowed,
                                               use.variable == nullptr
                                                   ? "the time"
                                                   : fmt::format("the {} '{}'", describe(*used), use.range.text())));
        }
    }
}

void Rules::checkWeakPart(const Part& weak, const Part& target) {
    const ExpressionPtr referent = weak.referent().expression;
    const std::string& name = weak.name.text();
    const std::string_view targetName = referent->range.text();
    const bool isSignal =
        weak.kind == EntityKind::Terminal && target.kind == EntityKind::Variable && target.isForeign();
    if (target.kind != weak.kind && !isSignal) {
        throw Error(referent->range, fmt::format("the {} '{}' cannot refer to {}, which is {}", wordOf(weak.kind), name,
                                                 targetName, withArticle(target.kind)));
    }
    if (weak.type != nullptr && !weak.isForeign() &&
        (target.type == nullptr || !tree_.inherits(*target.type, *weak.type))) {
        throw Error(referent->range,
                    fmt::format("'{}' is inherited as a {}, so it cannot refer to {}, which is a {}", name,
                                weak.type->fullName(), targetName,
                                target.type != nullptr ? target.type->fullName() : std::string(wordOf(target.kind))));
    }
    const std::optional<SystemType> type = target.systemType();
    if (weak.container->kind == EntityKind::Terminal &&
        (type == SystemType::Help || type == SystemType::RealParameter || type == SystemType::IntegerParameter)) {
        findings_.add({Severity::Warning,
                       fmt::format("ProMoT takes no {} into a terminal; Weir couples {} as it would an output",
                                   describe(*type), targetName),
                       referent->range});
    }
}

void Rules::checkHelpVariables() {
    enum class Mark { New, Open, Done };
    struct Visit {
        const Part* variable = nullptr;
        std::size_t next = 0;
    };
    std::unordered_map<const Part*, Mark> marks;
    for (const Part* start : helpVariables_) {
        for (std::vector<Visit> open(marks[start] == Mark::New ? 1 : 0, {start}); !open.empty();) {
            const std::vector<Dependencies::Use>& needs = helpNeeds_[open.back().variable];
            const bool isDone = open.back().next == needs.size();
            marks[open.back().variable] = isDone ? Mark::Done : Mark::Open;
            if (isDone) {
                open.pop_back();
                continue;
            }
            const Dependencies::Use& use = needs[open.back().next++];
            if (!use.isElementwise || !helpNeeds_.contains(use.variable) || marks[use.variable] == Mark::Done) {
                continue;
            }
            if (marks[use.variable] == Mark::New) {
                open.push_back({use.variable});
                continue;
            }
            std::string chain;
            for (auto at = std::ranges::find(open, use.variable, &Visit::variable); at != open.end(); ++at) {
                chain += dotted(at->variable->path()) + " needs ";
            }
            findings_.add(
                {Severity::Invalid,
                 "the help variables depend on one another in a circle: " + chain + dotted(use.variable->path()),
                 use.range,
                 {{"make one of them a state, and its value an equation"}}});
        }
    }
    helpVariables_.clear();
    helpNeeds_.clear();
}

} // namespace weir::lowering::entity
