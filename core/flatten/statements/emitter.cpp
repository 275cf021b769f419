#include "core/flatten/statements/emitter.h"

#include <utility>

namespace weir::flatten {

void Emitter::assign(const Value& target, const Value& value, SourceRange range) {
    const std::vector<ExpressionId> targets = translation_.algebra.expressionsOf(target);
    const std::vector<ExpressionId> values = translation_.algebra.expressionsOf(value);
    flat::Assign statement;
    for (std::size_t index = 0; index < targets.size(); ++index) {
        if (targets[index] != values[index]) {
            statement.targets.push_back(targets[index]);
            statement.values.push_back(values[index]);
        }
    }
    if (!statement.targets.empty()) {
        add({std::move(statement), range});
    }
}

Value Emitter::newHome(const Value& pattern) {
    return mapLeaves(pattern, [&](const Value& leaf) {
        const flat::Type type = flatType(leaf.type);
        return Value::symbolic(leaf.type, translation_.model.expressions.local(locals_.add(type), type),
                               Variability::Continuous);
    });
}

Value Emitter::store(const Value& value, SourceRange range, Freshness freshness) {
    Value home = newHome(value);
    bool isZero = freshness == Freshness::Untouched;
    forEachLeaf(value, [&](const Value& leaf) { isZero = isZero && leaf.isKnownLeaf() && leaf.number == 0; });
    if (!isZero) {
        assign(home, value, range);
    }
    return home;
}

flat::Statements Emitter::nested(const std::function<void()>& fill) {
    const Raised depth(depth_);
    flat::Statements block;
    flat::Statements* const around = std::exchange(block_, &block);
    try {
        fill();
    } catch (...) {
        block_ = around;
        throw;
    }
    block_ = around;
    return block;
}

void Emitter::allOrNothing(const std::function<void()>& fill) {
    const std::size_t count = block_->size();
    try {
        fill();
    } catch (...) {
        block_->resize(count);
        throw;
    }
}

Value knownOrHome(const Value& value, const Value& home) {
    if (value.isLeaf()) {
        return value.expression ? home : Value::known(value.type, value.number);
    }
    std::vector<Value> parts;
    for (std::size_t index = 0; index < value.parts().size(); ++index) {
        parts.push_back(knownOrHome(value.parts()[index], home.parts()[index]));
    }
    return value.withParts(std::move(parts));
}

} // namespace weir::flatten
