// Writing flat functions in C++, with the operators of arithmetic.
#pragma once

#include "core/flat/model.h"

namespace weir::exports {

/// An expression with its pool. A plain number takes the pool of whatever it is combined with.
class Quantity {
public:
    Quantity(double number) : number_(number) {} // NOLINT(google-explicit-constructor)
    Quantity(flat::ExpressionPool& pool, flat::ExpressionId id) : pool_(&pool), id_(id) {}

    flat::ExpressionId in(flat::ExpressionPool& pool) const { return id_ ? id_ : pool.number(number_); }

    /// At least one operand must be more than a plain number.
    static Quantity of(flat::Op op, std::initializer_list<Quantity> operands);

    friend Quantity operator+(Quantity a, Quantity b) { return of(flat::Op::Add, {a, b}); }
    friend Quantity operator-(Quantity a, Quantity b) { return of(flat::Op::Subtract, {a, b}); }
    friend Quantity operator*(Quantity a, Quantity b) { return of(flat::Op::Multiply, {a, b}); }
    friend Quantity operator/(Quantity a, Quantity b) { return of(flat::Op::Divide, {a, b}); }
    friend Quantity operator<(Quantity a, Quantity b) { return of(flat::Op::Less, {a, b}); }
    friend Quantity operator<=(Quantity a, Quantity b) { return of(flat::Op::LessEqual, {a, b}); }
    friend Quantity operator&&(Quantity a, Quantity b) { return of(flat::Op::And, {a, b}); }
    friend Quantity operator||(Quantity a, Quantity b) { return of(flat::Op::Or, {a, b}); }

private:
    flat::ExpressionPool* pool_ = nullptr;
    flat::ExpressionId id_;
    double number_ = 0;
};

/// A function of Reals, while it is written.
class FunctionSketch {
public:
    FunctionSketch(flat::Model& model, std::string name) : model_(model), function_{.name = std::move(name)} {}

    Quantity input();
    Quantity output();
    Quantity local();
    /// A new local, with a statement at the end of the body that gives it this value.
    Quantity let(Quantity value);

    // These only make a statement.
    flat::Statement assign(Quantity target, Quantity value);
    flat::Statement branch(Quantity condition, flat::Statements then, flat::Statements otherwise = {});
    flat::Statement loop(Quantity condition, flat::Statements body);
    flat::Statement require(Quantity condition, Quantity message);

    void add(flat::Statement statement) { function_.body.push_back(std::move(statement)); }
    /// Moves it into the model.
    flat::FunctionId finish() { return model_.functions.add(std::move(function_)); }

private:
    flat::Model& model_;
    flat::Function function_;
};

} // namespace weir::exports
