#include "core/lowering/chart/bookkeeping.h"

#include <fmt/core.h>

namespace weir::lowering::chart {
namespace {

using model::BinaryOperator;

std::string nameFor(const NamePath& path, const std::string& role) {
    return path.empty() ? role : dotted(path) + ' ' + role;
}

} // namespace

Bookkeeping::Bookkeeping(const Scope& chart, double scan) : chart_(chart) {
    for (const auto& [name, symbol] : chart.symbols) {
        names_.insert(name);
    }
    scan_ = addParameter("scan", ValueType::Real, real(scan), "Time between scans");
    components_.back().modifier.elements.push_back(setting({Name("unit")}, text("s")));
    firstScan_ = addParameter("first scan", ValueType::Real, nullptr, {});
    components_.back().modifier.elements.push_back(setting({Name("fixed")}, boolean(false)));
    hideLast();
}

ExpressionPtr Bookkeeping::variable(const void* element, const NamePath& path, const std::string& role, ValueType type,
                                    SourceRange range) {
    ExpressionPtr& known = known_[{element, role}];
    if (!known) {
        known = temporary(nameFor(path, role), type, range);
    }
    return known;
}

ExpressionPtr Bookkeeping::temporary(const std::string& role, ValueType type, SourceRange range) {
    return others_.emplace_back(addVariable(role, type, range));
}

ExpressionPtr Bookkeeping::addVariable(const std::string& name, ValueType type, SourceRange range) {
    components_.push_back(heldVariable(freshName(name), type, range));
    hideLast();
    return reference({components_.back().name}, range);
}

void Bookkeeping::hideLast() {
    components_.back().isInternal = true;
    components_.back().prefixes.isProtected = true;
}

ExpressionPtr Bookkeeping::flag(const void* element, const NamePath& path, const std::string& role, SourceRange range) {
    ExpressionPtr& known = known_[{element, role}];
    if (!known) {
        known = flags_.emplace_back(addVariable(nameFor(path, role), ValueType::Boolean, range));
    }
    return known;
}

ExpressionPtr Bookkeeping::flag(const Step& step, const std::string& role) {
    return flag(&step, step.path, role, step.range());
}

ExpressionPtr Bookkeeping::flag(const Scope& scope, const std::string& role) {
    return flag(&scope, scope.path, role, scope.range);
}

ExpressionPtr Bookkeeping::runs(const Scope& clock) {
    return clock.workspace != nullptr ? flag(clock, "runs") : boolean(true);
}

ExpressionPtr Bookkeeping::isEnabled(const Scope& workspace) {
    return variable(&workspace, workspace.path, "is enabled", ValueType::Boolean, workspace.range);
}

ExpressionPtr Bookkeeping::phase(const Scope& workspace) {
    return variable(&workspace, workspace.path, "phase", ValueType::Integer, workspace.range);
}

ExpressionPtr Bookkeeping::isRunning(const Scope& process) {
    return variable(&process, process.path, "is running", ValueType::Boolean, process.range);
}

ExpressionPtr Bookkeeping::hasHistory(const Step& macro) {
    return variable(&macro, macro.path, "has history", ValueType::Boolean, macro.range());
}

ExpressionPtr Bookkeeping::microseconds(const Scope& clock) {
    ExpressionPtr& known = known_[{&clock, "microseconds"}];
    if (!known) {
        double factor = 1e6;
        for (const Scope* at = &clock; at->workspace != nullptr; at = at->holder->clock) {
            factor *= at->workspace->every;
        }
        const ExpressionPtr exact = binary(BinaryOperator::Multiply, scan_, real(factor));
        known = addParameter(nameFor(clock.path, "period in microseconds"), ValueType::Real,
                             call("floor", {binary(BinaryOperator::Add, exact, real(0.5))}), {});
        hideLast();
    }
    return known;
}

ExpressionPtr Bookkeeping::randomState() {
    ExpressionPtr& known = known_[{&chart_, "random state"}];
    if (!known) {
        const ExpressionPtr seed = addParameter("seed", ValueType::Integer, integer(1), "Chooses what random() gives");
        known = temporary("random state", ValueType::Real, chart_.range);
        // Spreads small seeds over the generator's range, and keeps clear of its one dead state, zero.
        const ExpressionPtr spread = binary(BinaryOperator::Multiply, seed, real(1234567));
        components_.back().modifier.elements.front() =
            setting({Name("start")}, plus(call("mod", {spread, real(2147483646)}), 1));
    }
    return known;
}

Name Bookkeeping::printFunction() {
    if (functions_.empty()) {
        model::Class function{.name = freshName("print line"),
                              .kind = model::ClassKind::Function,
                              .purity = model::Purity::Impure,
                              .range = chart_.range};
        const Name line("line");
        function.components.push_back(
            {.name = line, .type = {{nameOf(ValueType::String)}}, .causality = model::Causality::Input});
        function.external = {
            .language = "C", .name = Name("ModelicaInternal_print"), .arguments = {reference({line}), text("")}};
        function.external->annotation.elements.push_back(setting({Name("Library")}, text("ModelicaExternalC")));
        functions_.push_back(std::make_shared<const model::Class>(std::move(function)));
    }
    return functions_.front()->name;
}

ExpressionPtr Bookkeeping::edgeMemory(const NamePath& watched, ValueType type, bool isSampled, Scope& clock,
                                      SourceRange range) {
    std::vector<EdgeMemory>& memories = edgeMemories_[dotted(watched)];
    for (const EdgeMemory& memory : memories) {
        if (memory.clock == &clock) {
            return memory.memory;
        }
    }
    memories.push_back({addVariable(nameFor(watched, "before"), ValueType::Boolean, range),
                        {reference(watched, range), type},
                        &clock,
                        isSampled});
    return memories.back().memory;
}

Name Bookkeeping::freshName(const std::string& wanted) {
    Name name(wanted);
    while (!names_.insert(name).second) {
        name = Name(fmt::format("{} {}", wanted, ++renamings_));
    }
    return name;
}

ExpressionPtr Bookkeeping::addParameter(const std::string& name, ValueType type, ExpressionPtr value, std::string doc) {
    components_.push_back({.name = freshName(name),
                           .type = {{nameOf(type)}},
                           .modifier = {.value = std::move(value)},
                           .variability = model::Variability::Parameter,
                           .doc = std::move(doc),
                           .range = chart_.range,
                           .nameRange = chart_.range});
    return reference({components_.back().name}, chart_.range);
}

model::Component heldVariable(Name name, ValueType type, SourceRange range) {
    return {.name = name,
            .type = {{nameOf(type)}},
            .modifier = {.elements = {setting({Name("start")}, zeroOf(type)), setting({Name("fixed")}, boolean(true))}},
            .variability = model::Variability::Discrete,
            .range = range,
            .nameRange = range};
}

ExpressionPtr isActive(const Step& step) {
    return reference(extended(step.path, Name("x")), step.range());
}

ExpressionPtr timerOf(const Step& step) {
    return reference(extended(step.path, Name("t")), step.range());
}

ExpressionPtr secondsOf(const Step& step) {
    return reference(extended(step.path, Name("s")), step.range());
}

} // namespace weir::lowering::chart
