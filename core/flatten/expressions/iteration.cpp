#include "core/flatten/expressions/iteration.h"

#include "core/base/limits.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/values/conversion.h"

#include <climits>

namespace weir::flatten {
namespace {

int sizeOf(Type ordinal) {
    return ordinal.is(TypeKind::Boolean) ? 2 : static_cast<int>(ordinal.detail->members.size());
}

Value allValues(Type type, int size) {
    std::vector<Value> values;
    for (int index = 1; index <= size; ++index) {
        values.push_back(Value::known(type, type.is(TypeKind::Boolean) ? index - 1 : index));
    }
    return Value::vector(type, std::move(values));
}

/// Finds an iterator's values from the dimensions that it subscripts.
class RangeDeduction {
public:
    RangeDeduction(Translation& translation, const Environment& environment, const model::Iterator& iterator)
        : translation_(translation), environment_(environment), iterator_(iterator) {}

    Value from(const model::Expressions& body) {
        for (const model::ExpressionPtr& expression : body) {
            search(*expression);
        }
        if (!found_) {
            fail(iterator_.range, "'{}' is no subscript, so its values must be written out", iterator_.name);
        }
        return allValues(found_->indexType, found_->size);
    }

private:
    bool isIterator(const model::Expression& subscript) const {
        const auto* name = subscript.as<model::Reference>();
        return name != nullptr && name->parts.size() == 1 && name->parts.front().name == iterator_.name &&
               name->parts.front().subscripts.empty();
    }

    void search(const model::Expression& expression) {
        if (const auto* reference = expression.as<model::Reference>()) {
            for (std::size_t part = 0; part < reference->parts.size(); ++part) {
                const model::Expressions& subscripts = reference->parts[part].subscripts;
                for (std::size_t position = 0; position < subscripts.size(); ++position) {
                    if (isIterator(*subscripts[position])) {
                        note(dimensionAt(*reference, part, position), expression.range);
                    }
                }
            }
        }
        for (const model::ExpressionPtr& operand : model::operandsOf(expression)) {
            search(*operand);
        }
    }

    Dimension dimensionAt(model::Reference array, std::size_t part, std::size_t position) const {
        array.parts.resize(part + 1);
        array.parts.back().subscripts.clear();
        for (model::ReferencePart& outer : array.parts) {
            // The subscripts before it may use iterators that have no value yet, and any element will do.
            for (model::ExpressionPtr& subscript : outer.subscripts) {
                subscript = model::makeExpression(model::End(), subscript->range);
            }
        }
        Member* member = memberNamed(translation_, environment_, array);
        if (member != nullptr && position < member->dimensions.size()) {
            return dimensionOf(translation_, *member, position);
        }
        const Value value = evaluateReference(translation_, environment_, array);
        if (position >= value.rank()) {
            fail(array.parts.back().range, "{} cannot take {} subscripts", describe(value), position + 1);
        }
        return {.size = value.shape()[position]};
    }

    void note(const Dimension& dimension, SourceRange range) {
        if (found_ && (found_->size != dimension.size || !converts(found_->indexType, dimension.indexType))) {
            fail(range, "'{}' subscripts dimensions of different sizes, {} and {}", iterator_.name, found_->size,
                 dimension.size);
        }
        found_ = dimension;
    }

    Translation& translation_;
    const Environment& environment_;
    const model::Iterator& iterator_;
    std::optional<Dimension> found_;
};

/// The type that an expression would have for some value of the iterators, where there is none.
Value emptyComprehension(Translation& translation, const Environment& environment, const model::Expression& element,
                         const model::Iterator& iterator, Type iteratorType) {
    try {
        const IteratorBinding binding{iterator.name, Value::known(iteratorType, 1), environment.iterators};
        return filled({0}, evaluate(translation, environment.guarded().with(binding), element), element.range);
    } catch (const Error&) {
        return Value::array({}, {0}, {});
    }
}

} // namespace

Dimension measure(Translation& translation, const Environment& environment, Dimension dimension) {
    const model::Expression& written = *dimension.expression;
    if (const auto ordinal = ordinalTypeNamed(translation, environment, written)) {
        dimension.indexType = *ordinal;
        dimension.size = sizeOf(*ordinal);
        return dimension;
    }
    const Value size = evaluateScalar(translation, environment, written, integerType, "a size");
    const double number = requireConstant(translation, size, written.range, "a size").number;
    if (number < 0) {
        fail(written.range, "a size cannot be negative, but this is {}", number);
    }
    dimension.size = static_cast<int>(std::min<double>(number, INT_MAX));
    return dimension;
}

Value Bounds::count(Algebra& algebra) const {
    Value steps = algebra.apply(Op::Divide, realType, algebra.apply(Op::Subtract, realType, last, first), step);
    if (type.is(TypeKind::Real)) {
        // So that 0:0.1:0.3 reaches its end, whichever way the quotient is rounded.
        constexpr double slack = 1e-10;
        steps = algebra.apply(Op::Add, realType, steps, Value::real(slack));
    }
    return algebra.apply(Op::Add, integerType, algebra.apply(Op::Floor, integerType, steps), Value::integer(1));
}

Bounds evaluateBounds(Translation& translation, const Environment& environment, const model::Range& range,
                      SourceRange where) {
    const auto part = [&](const model::ExpressionPtr& written) {
        return written ? foldParameters(translation, evaluate(translation, environment, *written)) : Value::integer(1);
    };
    Bounds bounds{part(range.first), part(range.step), part(range.last), {}};
    auto type = commonType(bounds.first.type, bounds.last.type);
    if (type && range.step) {
        type = type->isNumeric() ? commonType(*type, bounds.step.type) : std::nullopt;
    }
    if (!type || !bounds.first.isLeaf() || !bounds.step.isLeaf() || !bounds.last.isLeaf() ||
        type->is(TypeKind::String)) {
        fail(where, "a range cannot run from {} to {}", describe(bounds.first), describe(bounds.last));
    }
    if (bounds.step.isKnownLeaf() && bounds.step.number == 0) {
        fail(range.step->range, "the step of a range cannot be zero");
    }
    bounds.type = *type;
    return bounds;
}

Value evaluateRange(Translation& translation, const Environment& environment, const model::Range& range,
                    SourceRange where) {
    const Bounds bounds = evaluateBounds(translation, environment, range, where);
    Algebra& algebra = translation.algebra;
    const double count =
        std::max(0.0, requireConstant(translation, bounds.count(algebra), where, "the length of a range").number);
    if (count > limits::arrayElements) {
        fail(where, "this range has {} values, past the limit of {} elements", count, limits::arrayElements);
    }
    std::vector<Value> values;
    values.reserve(static_cast<std::size_t>(count));
    for (int index = 0; index < static_cast<int>(count); ++index) {
        const Value distance = algebra.apply(Op::Multiply, bounds.type, Value::integer(index), bounds.step);
        values.push_back(algebra.apply(Op::Add, bounds.type, bounds.first, distance));
    }
    return Value::vector(bounds.type, std::move(values));
}

Value iteratorValues(Translation& translation, const Environment& environment, const model::Iterator& iterator,
                     const BodyExpressions& body) {
    if (!iterator.values) {
        return RangeDeduction(translation, environment, iterator).from(body());
    }
    if (const auto ordinal = ordinalTypeNamed(translation, environment, *iterator.values)) {
        return allValues(*ordinal, sizeOf(*ordinal));
    }
    const Value values = evaluate(translation, environment, *iterator.values);
    if (values.rank() != 1) {
        fail(iterator.values->range, "a loop runs through a vector, but this is {}", describe(values));
    }
    return values;
}

void forEachIteration(Translation& translation, const Environment& environment,
                      std::span<const model::Iterator> iterators, const BodyExpressions& body,
                      const std::function<void(const Environment&)>& visit) {
    if (iterators.empty()) {
        visit(environment);
        return;
    }
    const model::Iterator& iterator = iterators.front();
    const Value values = iteratorValues(translation, environment, iterator, body);
    if (variabilityOf(values) > Variability::Parameter) {
        requireConstant(translation, values, iterator.values->range, "the values of a loop");
    }
    for (const Value& value : values.elements()) {
        translation.step(iterator.range);
        const IteratorBinding binding{iterator.name, value, environment.iterators};
        forEachIteration(translation, environment.with(binding), iterators.subspan(1), body, visit);
    }
}

Value comprehension(Translation& translation, const Environment& environment, const model::Expression& element,
                    std::span<const model::Iterator> iterators) {
    const model::Iterator& iterator = iterators.back();
    const Value values = iteratorValues(translation, environment, iterator, [&] {
        return model::Expressions{std::make_shared<model::Expression>(element)};
    });
    if (values.elements().empty()) {
        return emptyComprehension(translation, environment, element, iterator, values.type);
    }
    std::vector<Value> items;
    for (const Value& value : values.elements()) {
        translation.step(iterator.range);
        const IteratorBinding binding{iterator.name, value, environment.iterators};
        const Environment inner = environment.with(binding);
        items.push_back(iterators.size() == 1
                            ? evaluate(translation, inner, element)
                            : comprehension(translation, inner, element, iterators.first(iterators.size() - 1)));
    }
    return stack(values.shape(), std::move(items), element.range);
}

} // namespace weir::flatten
