#include "core/lowering/chart/name_lookup.h"

#include "core/base/overloaded.h"
#include "core/base/suggestion.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::lowering::chart {
namespace {

bool isStepProperty(Name name) {
    return name == "x" || name == "t" || name == "s";
}

/// Where the names after a symbol's dot are found, or null.
const Scope* insideOf(const Symbol& symbol) {
    if (const auto* const step = std::get_if<Step*>(&symbol)) {
        return (*step)->bodies.size() == 1 ? (*step)->bodies.front() : nullptr;
    }
    const auto* const workspace = std::get_if<Scope*>(&symbol);
    return workspace != nullptr ? *workspace : nullptr;
}

Found descend(Symbol symbol, Parts rest) {
    while (!rest.empty()) {
        const Scope* const inside = insideOf(symbol);
        const bool isProperty =
            std::holds_alternative<Step*>(symbol) && rest.size() == 1 && isStepProperty(rest.front().name);
        if (inside == nullptr || isProperty || !inside->symbols.contains(rest.front().name)) {
            break;
        }
        symbol = inside->symbols.at(rest.front().name);
        rest = rest.subspan(1);
    }
    return {symbol, rest};
}

/// Within a procedure, its name followed by one of its own means that of the present call.
Found intoCall(const Scope& scope, const Found& found) {
    const auto* const procedure = std::get_if<Procedure>(&found.symbol);
    for (const Scope* call = &scope; procedure != nullptr && !found.rest.empty() && call != nullptr;
         call = call->enclosing) {
        if (call->procedure == procedure->definition && call->symbols.contains(found.rest.front().name)) {
            return intoCall(scope, descend(call->symbols.at(found.rest.front().name), found.rest.subspan(1)));
        }
    }
    return found;
}

void addNames(const Scope& scope, std::vector<std::string>& names) {
    for (const auto& [name, symbol] : scope.symbols) {
        names.push_back(name.text());
    }
    std::sort(names.begin(), names.end());
}

Name nameOf(const Symbol& symbol) {
    return std::visit(Overloaded{
                          [](const Variable* variable) { return variable->declaration->name; },
                          [](const Step* step) { return step->definition->name; },
                          [](const Scope* workspace) { return workspace->name; },
                          [](const Procedure& procedure) { return procedure.definition->name; },
                      },
                      symbol);
}

class Qualification {
public:
    Qualification(Scope& scope, bool readsInputsBefore) : scope_(scope), readsInputsBefore_(readsInputsBefore) {}

    bool namesTheChart() const { return namesTheChart_; }

    ExpressionPtr rewritten(const ExpressionPtr& expression) {
        if (const auto* const reference = expression->as<model::Reference>()) {
            return reference->isGlobal ? expression : rewritten(*reference, expression);
        }
        model::Expression copy = *expression;
        std::visit(Overloaded{
                       [this](model::Unary& node) { rewrite(node.operand); },
                       [this](model::Binary& node) { rewrite(node.left, node.right); },
                       [this](model::Conditional& node) { rewrite(node.condition, node.then, node.otherwise); },
                       [this](model::Range& node) { rewrite(node.first, node.step, node.last); },
                       [this](model::Call& node) { rewrite(node.arguments, node.namedArguments, node.iterators); },
                       [this](model::ArrayConstructor& node) { rewrite(node.elements, node.iterators); },
                       [this](model::Concatenation& node) { rewrite(node.rows); },
                       [this](model::Subscripted& node) { rewrite(node.array, node.subscripts); },
                       [](auto&) {},
                   },
                   copy.node);
        return std::make_shared<const model::Expression>(std::move(copy));
    }

private:
    ExpressionPtr rewritten(const model::Reference& reference, const ExpressionPtr& expression) {
        const std::optional<Found> found = find(scope_, reference.parts);
        if (!found ||
            !(std::holds_alternative<Variable*>(found->symbol) || std::holds_alternative<Step*>(found->symbol))) {
            return expression;
        }
        namesTheChart_ = true;
        const auto* const variable = std::get_if<Variable*>(&found->symbol);
        model::Reference result;
        for (const Name name : variable != nullptr ? (*variable)->path : std::get<Step*>(found->symbol)->path) {
            result.parts.push_back({.name = name, .range = expression->range});
        }
        result.parts.back().subscripts = reference.parts[reference.parts.size() - found->rest.size() - 1].subscripts;
        result.parts.insert(result.parts.end(), found->rest.begin(), found->rest.end());
        for (model::ReferencePart& part : result.parts) {
            rewrite(part.subscripts);
        }
        const ExpressionPtr full = makeExpression(std::move(result), expression->range);
        const bool isSampled = variable != nullptr && (*variable)->source >= Source::Input;
        return isSampled && readsInputsBefore_ ? call("pre", {full}, expression->range) : full;
    }

    void rewrite(ExpressionPtr& expression) { expression = expression ? rewritten(expression) : nullptr; }
    void rewrite(model::NamedArgument& argument) { rewrite(argument.value); }
    void rewrite(model::Iterator& iterator) { rewrite(iterator.values); }

    template <typename Item>
    void rewrite(std::vector<Item>& items) {
        for (Item& item : items) {
            rewrite(item);
        }
    }

    template <typename First, typename Second, typename... Others>
    void rewrite(First& first, Second& second, Others&... others) {
        rewrite(first);
        rewrite(second, others...);
    }

    Scope& scope_;
    bool readsInputsBefore_;
    bool namesTheChart_ = false;
};

} // namespace

std::optional<Found> find(Scope& scope, Parts parts) {
    for (Scope* at = &scope; at != nullptr; at = at->enclosing) {
        if (const auto found = at->symbols.find(parts.front().name); found != at->symbols.end()) {
            return intoCall(scope, descend(found->second, parts.subspan(1)));
        }
        if (at->kind == ScopeKind::Chart && parts.size() > 1 && parts.front().name == at->name &&
            at->symbols.contains(parts[1].name)) {
            return intoCall(scope, descend(at->symbols.at(parts[1].name), parts.subspan(2)));
        }
    }
    return std::nullopt;
}

Error unknownName(const Scope& scope, const model::ReferencePart& part, std::string_view what) {
    std::vector<std::string> names;
    const Scope* chart = &scope;
    for (const Scope* at = &scope; at != nullptr; at = at->enclosing) {
        addNames(*at, names);
        chart = at;
    }
    return Error({Severity::Invalid, fmt::format("no {} named '{}' in {}", what, part.name.text(), chart->name.text()),
                  part.range, didYouMean(part.name.text(), names)});
}

Error unknownMember(const Found& found) {
    const model::ReferencePart& part = found.rest.front();
    std::vector<std::string> names;
    if (const Scope* const inside = insideOf(found.symbol)) {
        addNames(*inside, names);
    }
    std::vector<Note> notes = didYouMean(part.name.text(), names);
    if (notes.empty() && std::holds_alternative<Step*>(found.symbol)) {
        notes.push_back({"a step has x (whether it is active), t (its time in scans) and s (its time in seconds)"});
    }
    return Error({Severity::Invalid,
                  fmt::format("'{}' is {}, and has nothing named '{}'", nameOf(found.symbol).text(),
                              kindOf(found.symbol), part.name.text()),
                  part.range, std::move(notes)});
}

Variable& findVariable(Scope& scope, const model::Expression& name) {
    const auto* const reference = name.as<model::Reference>();
    if (reference == nullptr) {
        const auto* const call = name.as<model::Call>();
        if (call != nullptr && call->function.parts.front().name == model::chart_operator::dereference) {
            throw Error(name.range, "Weir cannot find a variable by a string; '^' serves only to choose a procedure",
                        Severity::Unsupported);
        }
        throw Error(name.range, "this must be the name of a variable");
    }
    const std::optional<Found> found = find(scope, reference->parts);
    if (!found) {
        throw unknownName(scope, reference->parts.front(), "variable");
    }
    const auto* const variable = std::get_if<Variable*>(&found->symbol);
    if (variable != nullptr && found->rest.empty()) {
        return **variable;
    }
    if (variable != nullptr && (*variable)->part != nullptr) {
        throw Error(name.range, "an action cannot reach into a module or a terminal: set an output, and link that",
                    Severity::Unsupported);
    }
    if (found->rest.empty() || (std::holds_alternative<Step*>(found->symbol) && isStepProperty(found->rest[0].name))) {
        throw Error(name.range, fmt::format("'{}' is {}, not a variable that an action can set",
                                            nameOf(found->symbol).text(), kindOf(found->symbol)));
    }
    throw unknownMember(*found);
}

std::string_view kindOf(const Symbol& symbol) {
    return std::visit(Overloaded{
                          [](const Variable* variable) { return variable->isList() ? "a list" : "a variable"; },
                          [](const Step*) { return "a step"; },
                          [](const Scope*) { return "a workspace"; },
                          [](const Procedure&) { return "a procedure"; },
                      },
                      symbol);
}

ExpressionPtr qualified(Scope& scope, const ExpressionPtr& expression, bool readsInputsBefore) {
    if (!expression) {
        return nullptr;
    }
    Qualification qualification(scope, readsInputsBefore);
    const ExpressionPtr result = qualification.rewritten(expression);
    return qualification.namesTheChart() ? result : expression;
}

} // namespace weir::lowering::chart
