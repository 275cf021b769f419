#include "core/model/expression_rewriting.h"

#include "core/base/overloaded.h"

namespace weir::model {
namespace {

class OperandRewriter {
public:
    explicit OperandRewriter(const Rewrite& rewrite) : rewrite_(rewrite) {}

    template <typename... Items>
    void all(Items&... items) const {
        (one(items), ...);
    }

private:
    void one(ExpressionPtr& operand) const { operand = operand ? rewrite_(operand) : nullptr; }
    void one(ReferencePart& part) const { one(part.subscripts); }
    void one(NamedArgument& argument) const { one(argument.value); }
    void one(Iterator& iterator) const { one(iterator.values); }

    template <typename Item>
    void one(std::vector<Item>& items) const {
        for (Item& item : items) {
            one(item);
        }
    }

    const Rewrite& rewrite_;
};

} // namespace

ExpressionPtr withOperands(const Expression& expression, const Rewrite& rewrite) {
    auto copy = std::make_shared<Expression>(expression);
    const OperandRewriter change(rewrite);
    std::visit(Overloaded{
                   [&](Reference& node) { change.all(node.parts); },
                   [&](Unary& node) { change.all(node.operand); },
                   [&](Binary& node) { change.all(node.left, node.right); },
                   [&](Conditional& node) { change.all(node.condition, node.then, node.otherwise); },
                   [&](Range& node) { change.all(node.first, node.step, node.last); },
                   [&](Call& node) { change.all(node.arguments, node.namedArguments, node.iterators); },
                   [&](PartialApplication& node) { change.all(node.namedArguments); },
                   [&](ArrayConstructor& node) { change.all(node.elements, node.iterators); },
                   [&](Concatenation& node) { change.all(node.rows); },
                   [&](Tuple& node) { change.all(node.elements); },
                   [&](Subscripted& node) { change.all(node.array, node.subscripts); },
                   [](auto&) {},
               },
               copy->node);
    return copy;
}

} // namespace weir::model
