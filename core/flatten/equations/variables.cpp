#include "core/flatten/equations/variables.h"

#include "core/flatten/clocks/clock_table.h"
#include "core/flatten/equations/equations.h"
#include "core/flatten/equations/system_types.h"
#include "core/flatten/expressions/bindings.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/links/link_ends.h"
#include "core/flatten/links/link_graph.h"
#include "core/flatten/settings.h"
#include "core/flatten/values/conversion.h"

namespace weir::flatten {
namespace {

using model::Causality;

/// Whether it is a public variable of the model itself, or of one of its terminals or records.
bool isAtTheBorder(const Member& member) {
    for (const Member* at = &member; at != nullptr; at = at->owner().member) {
        const model::ClassKind kind = at->facts().kind;
        if (at->isProtected || (!at->isPrimitive() && !at->facts().isTerminal() && kind != model::ClassKind::Record)) {
            return false;
        }
    }
    return true;
}

class Completion {
public:
    Completion(Translation& translation, Member& member)
        : translation_(translation), member_(member), attributes_(translation, member),
          count_(elementCount(member.shape)) {}

    void run() {
        setAttributes();
        for (std::size_t offset = 0; member_.facts().primitive->is(TypeKind::Clock) && offset < count_; ++offset) {
            translation_.clocks.clockVariables.push_back(member_.variable(offset));
        }
        if (member_.prefixes.variability <= Variability::Parameter) {
            setParameter();
            return;
        }
        const bool isBorder = member_.prefixes.causality != Causality::None && isAtTheBorder(member_);
        const std::optional<Value> binding = bindingOf(translation_, member_);
        if (isBorder && member_.prefixes.causality == Causality::Input &&
            (!binding || variabilityOf(*binding) <= Variability::Parameter)) {
            setFreeInput(binding);
            return;
        }
        for (std::size_t offset = 0; isBorder && member_.prefixes.causality == Causality::Output && offset < count_;
             ++offset) {
            variable(offset).role = flat::Role::Output;
        }
        if (binding && isInputOfMdl(member_) && variabilityOf(*binding) <= Variability::Parameter) {
            set(&flat::Variable::start,
                translation_.settings.apply(translation_, member_, "", [&] { return *binding; }));
            return;
        }
        if (binding) {
            addBindingEquations(*binding);
        }
        if (translation_.settings.name(translation_, member_, "")) {
            setInitialValues(binding.has_value());
        }
    }

private:
    /// Evaluating may add variables, so no reference to one is kept across it.
    flat::Variable& variable(std::size_t offset) { return translation_.model.variables[member_.variable(offset)]; }

    void set(ExpressionId flat::Variable::*field, const std::optional<Value>& value) {
        for (std::size_t offset = 0; value && offset < count_; ++offset) {
            variable(offset).*field = translation_.algebra.expressionOf(value->elements()[offset]);
        }
    }

    template <typename Store>
    void setKnown(Attribute attribute, const Store& store) {
        const auto value = attributes_.constant(attribute);
        for (std::size_t offset = 0; value && offset < count_; ++offset) {
            store(variable(offset), value->elements()[offset]);
        }
    }

    Value startValue() const {
        const Type type = *member_.facts().primitive;
        const auto start = attributes_[Attribute::Start];
        return start
                   ? *start
                   : filled(member_.shape, Value::known(type, type.is(TypeKind::Enumeration) ? 1 : 0), member_.range());
    }

    void setAttributes() {
        const bool hasOwnDefault = member_.facts().primitive->is(TypeKind::Enumeration);
        if (hasOwnDefault || translation_.settings.name(translation_, member_, ".start")) {
            set(&flat::Variable::start,
                translation_.settings.apply(translation_, member_, ".start", [&] { return startValue(); }));
        } else {
            set(&flat::Variable::start, attributes_[Attribute::Start]);
        }
        set(&flat::Variable::nominal, attributes_[Attribute::Nominal]);
        set(&flat::Variable::min, attributes_[Attribute::Min]);
        set(&flat::Variable::max, attributes_[Attribute::Max]);
        setKnown(Attribute::Fixed, [](flat::Variable& each, const Value& value) { each.isFixed = value.number != 0; });
        setKnown(Attribute::Unit, [&](flat::Variable& each, const Value& value) {
            each.unit = Name(translation_.algebra.textOf(value));
        });
        setKnown(Attribute::StateSelect, [](flat::Variable& each, const Value& value) {
            each.stateSelect = static_cast<flat::StateSelect>(static_cast<int>(value.number) - 1);
        });
    }

    void setParameter() {
        if (count_ == 0) {
            return;
        }
        const Value value = parameterValue(translation_, member_);
        const Value itself = variablesOf(translation_, member_);
        const auto isFixed = attributes_.constant(Attribute::Fixed);
        for (std::size_t offset = 0; offset < count_; ++offset) {
            const Value& leaf = value.elements()[offset];
            const bool isUnknown = leaf.expression == itself.elements()[offset].expression && isFixed &&
                                   isFixed->elements()[offset].number == 0;
            variable(offset).isFixed = !isUnknown;
            warnIfOutOfBounds(variable(offset), leaf);
            variable(offset).value = isUnknown ? ExpressionId() : translation_.algebra.expressionOf(leaf);
        }
    }

    void warnIfOutOfBounds(const flat::Variable& parameter, const Value& value) {
        const flat::Model& model = translation_.model;
        for (const bool isLeast : {true, false}) {
            const ExpressionId written = isLeast ? parameter.min : parameter.max;
            const auto bound = written && value.isKnownLeaf() ? model.expressions.numberOf(written) : std::nullopt;
            if (bound && (isLeast ? value.number < *bound : value.number > *bound)) {
                const Layer* layer = valueLayer(member_.modification);
                translation_.report(member_.owner(), {Severity::Warning,
                                                      fmt::format("'{}' is {}, but its {} is {}", parameter.name,
                                                                  value.number, isLeast ? "min" : "max", *bound),
                                                      layer != nullptr ? layer->node->value->range : parameter.range});
            }
        }
    }

    void setFreeInput(const std::optional<Value>& binding) {
        set(&flat::Variable::value,
            translation_.settings.apply(translation_, member_, "", [&] { return binding ? *binding : startValue(); }));
        for (std::size_t offset = 0; offset < count_; ++offset) {
            variable(offset).role = flat::Role::FreeInput;
            variable(offset).isFixed = false;
        }
    }

    void addBindingEquations(const Value& binding) {
        const bool isDefault = member_.declaration->isSignal && member_.prefixes.causality == Causality::Input;
        if (isDefault) {
            translation_.influences.noteContext();
        }
        const Value variables = variablesOf(translation_, member_);
        const Layer& layer = *valueLayer(member_.modification);
        const flat::Origin origin{layer.node->value->range, member_.owner().id, flat::OriginKind::Binding};
        for (std::size_t offset = 0; offset < count_; ++offset) {
            if (!isDefault || translation_.links.sets.setOf({member_.variable(offset), false}).empty()) {
                const Value& value = binding.elements()[offset];
                // A field's share of a record's value is not held to the rule on discrete values, as in an equation
                // between records.
                translation_.model.equations.push_back(
                    scalarEquation(translation_, variables.elements()[offset],
                                   layer.isImplied ? withVariability(value, Variability::Discrete) : value, origin));
            }
        }
    }

    void setInitialValues(bool hasBinding) {
        set(&flat::Variable::start,
            translation_.settings.apply(translation_, member_, "", [&] { return startValue(); }));
        if (hasBinding) {
            throw Error(member_.range(),
                        fmt::format("cannot set '{}': its declaration gives its value", translation_.pathOf(member_)),
                        Severity::Usage);
        }
        const std::vector<bool> isNamed = translation_.settings.elementsNamed(translation_, member_);
        for (std::size_t offset = 0; offset < count_; ++offset) {
            variable(offset).isFixed = variable(offset).isFixed || isNamed[offset];
        }
    }

    Translation& translation_;
    Member& member_;
    Attributes attributes_;
    std::size_t count_;
};

} // namespace

void completeVariables(Translation& translation, Member& member) {
    Completion(translation, member).run();
}

} // namespace weir::flatten
