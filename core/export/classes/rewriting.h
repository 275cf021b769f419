// Goes through all that a class says, and lets its user change each name there.
#pragma once

#include "core/export/classes/scopes.h"

#include <functional>

namespace weir::exports {

class Rewriter {
public:
    /// Gets each name that is looked up: of a class, a function or a value, but of no loop's index. The name of a class
    /// comes as a reference too.
    using OnReference = std::function<void(model::Reference&, NameUse)>;
    /// Gets each name that is declared, or that picks an element in a modifier or an argument in a call.
    using OnName = std::function<void(Name&)>;

    explicit Rewriter(OnReference onReference, OnName onName = {})
        : onReference_(std::move(onReference)), onName_(std::move(onName)) {}

    /// All but its own name, its imports and the classes nested in it.
    void rewrite(model::Class& definition);
    void rewrite(model::ExpressionPtr& expression);

    /// Whether the name in hand is in a chart's own language, whose text is kept as it was written.
    bool isInChartText() const { return isInChartText_; }

private:
    class Walk;

    OnReference onReference_;
    OnName onName_;
    NamePath locals_;
    bool isInAnnotation_ = false;
    bool isInChartText_ = false;
};

model::Reference referenceTo(std::span<const Name> path, bool isGlobal = false, SourceRange range = {});

/// Calls `visit` for each link of the equation, and tells it whether a `for` or an `if` encloses the link.
void forEachLink(model::Equation& equation, const std::function<void(model::Link&, bool isEnclosed)>& visit);

} // namespace weir::exports
