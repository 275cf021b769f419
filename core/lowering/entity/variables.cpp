#include "core/lowering/entity/variables.h"

#include "core/lowering/entity/formulas.h"

#include <fmt/core.h>

namespace weir::lowering::entity {
namespace {

using namespace model;

/// Gathers the modifier of one variable.
class AttributeWriter {
public:
    AttributeWriter(Lowering& lowering, Enclosure& enclosure, const Path& path)
        : lowering_(lowering), enclosure_(enclosure), path_(path), variable_(*path.back().part),
          type_(variable_.systemType()), isInteger_(typeOf(variable_) == "Integer") {
        for (std::size_t depth = enclosure.path().size(); depth < path.size(); ++depth) {
            const std::vector<Extent> own = lowering.binder.extentsOf({path.begin(), path.begin() + depth + 1});
            outerRank_ = extents_.size();
            extents_.insert(extents_.end(), own.begin(), own.end());
        }
        modifier_.broadcasts = variable_.isForeign();
    }

    const std::vector<Extent>& extents() const { return extents_; }

    Modifier write() {
        addValue();
        for (const auto& [key, word] : {std::pair("min", "minimum"), std::pair("max", "maximum")}) {
            if (const Stated bound = variable_.attribute(key); bound.expression) {
                add(key, bind(bound, word));
            }
        }
        // Modelica spells units in its own way.
        if (const Stated unit = variable_.attribute("unit");
            unit.expression && !isInteger_ && enclosure_.target() == Target::Flattening) {
            add("unit", {unit.expression});
        }
        addAbsoluteError();
        return std::move(modifier_);
    }

    /// Null if none is stated.
    ExpressionPtr errorBound(ExpressionPtr Entity::*option, std::string_view word) {
        const Definition* giver = variable_.stating(option);
        return giver != nullptr ? bind({giver->entity()->*option, giver}, word).bound : nullptr;
    }

private:
    struct Formula {
        ExpressionPtr bound;
        bool isArray = false; ///< It has the variable's own dimensions already.
    };

    Formula bind(const Stated& stated, std::string_view word) {
        Path at = path_;
        const bool isListed = stated.expression->as<ArrayConstructor>() != nullptr;
        if (isListed) {
            at.back().subscripts.clear();
        }
        Dependencies dependencies;
        const ExpressionPtr bound = lowering_.binder.bind(at, stated, dependencies);
        // An input of another notation may follow any variable.
        if (!variable_.isForeign() || type_ != SystemType::Input) {
            lowering_.rules.checkDependencies(variable_, word, dependencies);
        }
        return {isInteger_ ? lowering_.binder.whole(bound) : bound, isListed || dependencies.isArray};
    }

    ExpressionPtr whole(const Formula& formula) {
        return enclosure_.arrayOver(std::span(extents_).first(formula.isArray ? outerRank_ : extents_.size()),
                                    formula.bound);
    }

    bool isSameForAll(const Formula& formula) const {
        return !formula.isArray && !holdsIterator(formula.bound, [&](Name name) {
            return std::ranges::any_of(extents_, [&](const Extent& each) { return bareName(*each.iterator) == name; });
        });
    }

    void add(std::string_view attribute, const Formula& formula) {
        const bool isSame = isSameForAll(formula);
        const SourceRange range = formula.bound->range;
        modifier_.elements.push_back({.path = {Name(attribute)},
                                      .modifier = {.value = isSame ? enclosure_.express(formula.bound) : whole(formula),
                                                   .broadcasts = modifier_.broadcasts,
                                                   .range = range},
                                      .isEach = isSame && !extents_.empty(),
                                      .range = range});
    }

    void addValue() {
        const Stated value = variable_.attribute("value");
        if (!value.expression) {
            return;
        }
        Rules::checkValue(variable_, value);
        const Formula formula = bind(value, "value");
        const bool isOwnValue = type_ && (isParameter(*type_) || type_ == SystemType::Help ||
                                          (type_ == SystemType::Input && variable_.isForeign()));
        if (isOwnValue && variable_.container != nullptr) {
            modifier_.value = whole(formula);
            modifier_.range = formula.bound->range;
        } else {
            add("start", formula);
        }
    }

    /// The solver allows the tolerance times the nominal value, which by default is ProMoT's 1e-6. A looser bound than
    /// that is kept anyway.
    void addAbsoluteError() {
        constexpr double usualError = 1e-6;
        if (const ExpressionPtr error = errorBound(&Entity::absoluteError, "absolute error"); error && !isInteger_) {
            const ExpressionPtr ratio = binary(BinaryOperator::Divide, error, chart::real(usualError), error->range);
            add("nominal", {call("min", {chart::real(1), ratio}, error->range)});
        }
    }

    Lowering& lowering_;
    Enclosure& enclosure_;
    const Path& path_;
    const Part& variable_;
    std::optional<SystemType> type_;
    bool isInteger_;
    std::vector<Extent> extents_;
    std::size_t outerRank_ = 0; ///< The dimensions of the equations and variables that hold it.
    Modifier modifier_;
};

bool isCoupled(const Enclosure& enclosure, const Path& path) {
    return enclosure.part().kind == EntityKind::Terminal && path.size() == enclosure.path().size() + 1;
}

} // namespace

TypeName Lowering::nameOf(const ClassEntry& entry, SourceRange range) const {
    TypeName name{entry.path(), true, range};
    if (tree.lookup().resolve(root, name) != &entry) {
        throw Incomplete(range,
                         fmt::format("{} needs the class {} of {}, which another of that name hides", root.fullName(),
                                     entry.fullName(), entry.document->source->path()),
                         Severity::Unsupported);
    }
    return name;
}

Component componentFor(const Part& part, Name name) {
    const Definition* described = part.firstWith([](const Definition& each) { return !each.doc().empty(); });
    const Definition* placed = part.firstWith([](const Definition& each) {
        return each.ofComponent != nullptr && each.ofComponent->placement != Placement();
    });
    const SourceRange range = part.declaration().range();
    return {.name = name,
            .doc = described != nullptr ? described->doc() : "",
            .placement = placed != nullptr ? placed->ofComponent->placement : Placement(),
            .range = range,
            .nameRange = range};
}

TypeName valueTypeOf(const Lowering& lowering, const Part& variable) {
    const SourceRange range = variable.declaration().range();
    const Definition* foreign =
        variable.firstWith([](const Definition& each) { return each.ofClass != nullptr && each.isForeign; });
    return foreign != nullptr ? lowering.nameOf(*foreign->giver, range)
                              : TypeName{{Name(typeOf(variable))}, false, range};
}

std::optional<Component> declareVariable(Lowering& lowering, Enclosure& enclosure, const Path& path) {
    const Part& variable = *path.back().part;
    const std::optional<SystemType> type = variable.systemType();
    Component component = componentFor(variable, enclosure.nameOf(path));
    AttributeWriter attributes(lowering, enclosure, path);
    component.modifier = attributes.write();
    if (!type) {
        throw Incomplete(component.nameRange,
                         fmt::format("the variable '{}' has no system-theoretic type", variable.name.text()));
    }
    if (type == SystemType::Index) {
        return std::nullopt;
    }
    if (type == SystemType::Help && !component.modifier.value) {
        throw Incomplete(component.nameRange, fmt::format("the help variable '{}' has no value", variable.name.text()));
    }
    component.type = valueTypeOf(lowering, variable);
    component.variability = isParameter(*type) ? Variability::Parameter : Variability::Continuous;
    Entity facts{.kind = EntityKind::Variable,
                 .systemType = type,
                 .report = variable[&Entity::report],
                 .staysState = variable[&Entity::staysState]};
    if (const ExpressionPtr error = attributes.errorBound(&Entity::relativeError, "relative error")) {
        facts.relativeError = enclosure.arrayOver(attributes.extents(), error);
    }
    if (enclosure.target() == Target::Modelica) {
        if (const ExpressionPtr unit = variable.attribute("unit").expression) {
            component.doc += (component.doc.empty() ? "[" : " [") + unit->as<StringLiteral>()->value + "]";
        }
    } else if (isCoupled(enclosure, path) && !isParameter(*type)) {
        facts.direction = variable[&Entity::direction];
        component.coupling = facts.direction ? Coupling::Flow : Coupling::Potential;
    } else if (enclosure.part().kind == EntityKind::Module &&
               (type == SystemType::Input || type == SystemType::Output)) {
        component.causality = type == SystemType::Input ? Causality::Input : Causality::Output;
        component.isSignal = true;
    }
    enclosure.giveDimensions(component, std::move(facts), attributes.extents());
    return component;
}

std::optional<Component> declareAlias(Lowering& lowering, Enclosure& enclosure, const Path& path, Name name,
                                      const Path& target, std::optional<FluxDirection> direction) {
    const Part& slot = *path.back().part;
    const Part& variable = *target.back().part;
    const std::optional<SystemType> type = variable.systemType();
    if (type == SystemType::Index) {
        return std::nullopt;
    }
    const bool isInTerminal = enclosure.part().kind == EntityKind::Terminal;
    const bool isFixed = type && isParameter(*type) && (!isInTerminal || type == SystemType::StructureParameter);
    Component component = componentFor(variable, name);
    component.placement = {};
    component.range = component.nameRange = slot.definitions.front().range();
    component.type = {
        {Name(isFixed || !type || !isParameter(*type) ? typeOf(variable) : "Real")}, false, component.range};
    component.variability = isFixed ? Variability::Parameter : Variability::Continuous;

    const bool isOwn = path.size() > enclosure.path().size();
    std::vector<Extent> extents = isOwn ? lowering.binder.extentsOf(path) : std::vector<Extent>();
    const ExpressionPtr source = lowering.binder.referenceTo(target, component.range);
    if (extents.empty() && !enclosure.holds(target)) {
        enclosure.importAs(name, source);
        component.causality = isFixed || enclosure.target() == Target::Flattening ? Causality::None : Causality::Input;
    } else {
        component.modifier = {.value = enclosure.arrayOver(extents, source), .range = component.range};
        component.prefixes.isFinal = true;
    }
    std::ranges::move(enclosure.openExtents(target), std::back_inserter(extents));
    Entity facts{.kind = EntityKind::Variable, .isImplied = true};
    if (enclosure.target() == Target::Flattening && isInTerminal && !isFixed && direction) {
        facts.direction = direction;
        component.coupling = Coupling::Flow;
    }
    enclosure.giveDimensions(component, std::move(facts), extents);
    return component;
}

Modifier attributesOf(Lowering& lowering, Enclosure& enclosure, const Path& path) {
    return AttributeWriter(lowering, enclosure, path).write();
}

} // namespace weir::lowering::entity
