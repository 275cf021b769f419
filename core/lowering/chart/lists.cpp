#include "core/lowering/chart/lists.h"

#include <fmt/core.h>

namespace weir::lowering::chart {
namespace {

using model::BinaryOperator;

/// The variable of the loops over a list's slots, which count from 1.
Name counterName() {
    return Name("list slot");
}

ExpressionPtr counter() {
    return reference({counterName()});
}

ExpressionPtr upTo(int last) {
    return makeExpression(model::Range{integer(1), nullptr, integer(last)});
}

} // namespace

ExpressionPtr ListMethods::size() const {
    return reference(extended(list_.path, Name("size")), range_);
}

ExpressionPtr ListMethods::get(const ExpressionPtr& index) {
    requireIndex(index, BinaryOperator::Less);
    return itemAt(index);
}

ExpressionPtr ListMethods::indexOf(const Value& item) const {
    const ExpressionPtr holdsIt = both(binary(BinaryOperator::LessEqual, counter(), size()),
                                       equality({slot(counter()), *list_.type}, item, range_));
    const ExpressionPtr beyond = integer(list_.listCapacity + 1);
    const ExpressionPtr first = makeExpression(model::Call{.function = {.parts = {{.name = Name("min")}}},
                                                           .arguments = {choice(holdsIt, counter(), beyond)},
                                                           .iterators = {{counterName(), upTo(list_.listCapacity)}}},
                                               range_);
    return plus(call("mod", {first, beyond}), -1);
}

void ListMethods::insert(const ExpressionPtr& index, const ExpressionPtr& item) {
    requireRoom(plus(size(), 1));
    requireIndex(index, BinaryOperator::LessEqual);
    forEachSlot(makeExpression(model::Range{integer(list_.listCapacity), integer(-1), integer(2)}),
                binary(BinaryOperator::Greater, counter(), plus(index, 1)), slot(plus(counter(), -1)));
    statements_.push_back(assignment(itemAt(index), item, range_));
    statements_.push_back(assignment(size(), plus(size(), 1), range_));
}

void ListMethods::set(const ExpressionPtr& index, const ExpressionPtr& item) {
    requireIndex(index, BinaryOperator::Less);
    statements_.push_back(assignment(itemAt(index), item, range_));
}

void ListMethods::remove(const ExpressionPtr& index) {
    requireIndex(index, BinaryOperator::Less);
    forEachSlot(upTo(list_.listCapacity - 1), binary(BinaryOperator::Greater, counter(), index),
                slot(plus(counter(), 1)));
    statements_.push_back(assignment(slot(integer(list_.listCapacity)), zeroOf(*list_.type), range_));
    statements_.push_back(assignment(size(), plus(size(), -1), range_));
}

void ListMethods::replaceAll(const model::Expressions& items) {
    if (std::ssize(items) > list_.listCapacity) {
        throw Error(range_, fmt::format("the list '{}' has room for {} items and is given {}; raise its 'size'",
                                        list_.declaration->name.text(), list_.listCapacity, items.size()));
    }
    forEachSlot(upTo(list_.listCapacity), boolean(true), zeroOf(*list_.type));
    std::int64_t count = 0;
    for (const ExpressionPtr& item : items) {
        statements_.push_back(assignment(slot(integer(++count)), item, range_));
    }
    statements_.push_back(assignment(size(), integer(count), range_));
}

void ListMethods::copy(const Variable& other) {
    const ListMethods original(other, statements_, range_);
    requireRoom(original.size());
    forEachSlot(upTo(std::min(list_.listCapacity, other.listCapacity)), boolean(true),
                convert({original.slot(counter()), *other.type}, *list_.type));
    statements_.push_back(assignment(size(), original.size(), range_));
}

ExpressionPtr ListMethods::slot(ExpressionPtr position) const {
    return reference(extended(list_.path, Name("items")), range_, {std::move(position)});
}

/// An algorithm may go on after a failed check, and the bounds leave it to that check to say what is wrong.
ExpressionPtr ListMethods::itemAt(const ExpressionPtr& index) const {
    return slot(call("max", {integer(1), call("min", {plus(index, 1), integer(list_.listCapacity)})}));
}

void ListMethods::requireIndex(const ExpressionPtr& index, BinaryOperator relationToSize) {
    const auto joined = [](const ExpressionPtr& start, const ExpressionPtr& number) {
        return binary(BinaryOperator::Add, start, convert({number, ValueType::Integer}, ValueType::String));
    };
    const ExpressionPtr message =
        binary(BinaryOperator::Add,
               joined(text(fmt::format("the list '{}' has no index ", list_.declaration->name.text())), index),
               joined(text(": indices count from 0, and its size is "), size()));
    statements_.push_back(
        assertion(both(binary(BinaryOperator::GreaterEqual, index, integer(0)), binary(relationToSize, index, size())),
                  message, range_));
}

void ListMethods::requireRoom(const ExpressionPtr& count) {
    statements_.push_back(assertion(binary(BinaryOperator::LessEqual, count, integer(list_.listCapacity)),
                                    text(fmt::format("the list '{}' is full at {} items; raise its 'size'",
                                                     list_.declaration->name.text(), list_.listCapacity)),
                                    range_));
}

void ListMethods::forEachSlot(ExpressionPtr positions, ExpressionPtr condition, ExpressionPtr value) {
    model::For<model::Statement> loop{.iterators = {{counterName(), std::move(positions)}}};
    appendIf(loop.body, std::move(condition), {assignment(slot(counter()), std::move(value), range_)}, range_);
    statements_.push_back({std::move(loop), range_});
}

} // namespace weir::lowering::chart
