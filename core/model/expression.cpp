#include "core/model/expression.h"

#include "core/base/overloaded.h"

namespace weir::model {
namespace {

class OperandList {
public:
    void add(const ExpressionPtr& operand) {
        if (operand) {
            operands.push_back(operand);
        }
    }
    void add(const ReferencePart& part) { add(part.subscripts); }
    void add(const NamedArgument& argument) { add(argument.value); }
    void add(const Iterator& iterator) { add(iterator.values); }

    template <typename Item>
    void add(const std::vector<Item>& items) {
        for (const Item& item : items) {
            add(item);
        }
    }

    template <typename... Items>
    void addAll(const Items&... items) {
        (add(items), ...);
    }

    Expressions operands;
};

} // namespace

Expressions operandsOf(const Expression& expression) {
    OperandList list;
    std::visit(Overloaded{
                   [&](const Reference& node) { list.add(node.parts); },
                   [&](const Unary& node) { list.add(node.operand); },
                   [&](const Binary& node) { list.addAll(node.left, node.right); },
                   [&](const Conditional& node) { list.addAll(node.condition, node.then, node.otherwise); },
                   [&](const Range& node) { list.addAll(node.first, node.step, node.last); },
                   [&](const Call& node) { list.addAll(node.arguments, node.namedArguments, node.iterators); },
                   [&](const PartialApplication& node) { list.add(node.namedArguments); },
                   [&](const ArrayConstructor& node) { list.addAll(node.elements, node.iterators); },
                   [&](const Concatenation& node) { list.add(node.rows); },
                   [&](const Tuple& node) { list.add(node.elements); },
                   [&](const Subscripted& node) { list.addAll(node.array, node.subscripts); },
                   [](const auto&) {},
               },
               expression.node);
    return std::move(list.operands);
}

} // namespace weir::model
