// Equations and statements as they were written. The two share their control structures.
#pragma once

#include "core/model/geometry.h"
#include "core/model/modifier.h"

namespace weir::model {

template <typename Item>
struct Branch {
    ExpressionPtr condition;
    std::vector<Item> body;
};

template <typename Item>
struct If {
    std::vector<Branch<Item>> branches;
    std::vector<Item> otherwise;
};

template <typename Item>
struct For {
    std::vector<Iterator> iterators;
    std::vector<Item> body;
};

template <typename Item>
struct When {
    std::vector<Branch<Item>> branches;
};

/// A call made for its effect, such as `assert(...)` or `reinit(...)`.
struct Invocation {
    ExpressionPtr call;
};

struct Equality {
    ExpressionPtr left;
    ExpressionPtr right;
};

/// Modelica's `connect`, with any number of ends. Each end is a reference to a terminal, an input or an output.
struct Link {
    Expressions ends;
    std::vector<Point> route; ///< Corners that the user fixed; empty where the view chooses.
    bool isExclusive = false; ///< No other link may name one of its ends, as in MDL.
};

struct Equation {
    std::variant<Equality, Link, Invocation, If<Equation>, For<Equation>, When<Equation>> node;
    SourceRange range;
    Name name; ///< If not empty, it replaces an inherited equation of the same name.
    std::string doc;
    Modifier annotation;
    /// Set for a slot of MDL. If that has no relation of its own, `node` is a call of its class.
    std::shared_ptr<const Entity> entity;
};

struct Statement;

struct Assignment {
    ExpressionPtr target; ///< A reference, or a tuple of them.
    ExpressionPtr value;
};

struct While {
    ExpressionPtr condition;
    std::vector<Statement> body;
};

struct Break {};
struct Return {};

struct Statement {
    std::variant<Assignment, Invocation, If<Statement>, For<Statement>, When<Statement>, While, Break, Return> node;
    SourceRange range;
};

struct Algorithm {
    std::vector<Statement> statements;
    SourceRange range;
};

} // namespace weir::model
