#include "core/notation/mdl/formula_text.h"

#include "core/base/diagnostic.h"
#include "core/model/expression_text.h"
#include "core/model/operators.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace weir::notation::mdl {
namespace {

using namespace model;

bool isInName(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

Precedence precedenceOf(const Expression& formula) {
    if (const auto* pair = formula.as<Binary>()) {
        return syntaxOf(pair->op).precedence;
    }
    if (const auto* single = formula.as<Unary>()) {
        return single->op == UnaryOperator::Not ? Precedence::Not : Precedence::Sum;
    }
    return literalNumber(formula).value_or(0) < 0 ? Precedence::Sum : Precedence::Primary;
}

class Writer {
public:
    void write(const Expression& formula, Precedence needed = Precedence::Conditional) {
        const bool isBracketed = precedenceOf(formula) < needed;
        text += isBracketed ? "(" : "";
        std::visit([&](const auto& node) { write(node, formula); }, formula.node);
        text += isBracketed ? ")" : "";
    }

    std::string text;

private:
    [[noreturn]] static void refuse(const Expression& formula) {
        throw Error(formula.range, fmt::format("MDL has no way to say {}", textOf(formula)), Severity::Unsupported);
    }

    void list(std::string_view open, const Expressions& items, std::string_view close) {
        text += open;
        for (const ExpressionPtr& item : items) {
            text += &item == items.data() ? "" : ", ";
            write(*item);
        }
        text += close;
    }

    template <typename Node>
    void write(const Node& /*node*/, const Expression& formula) {
        if (!literalNumber(formula) && formula.as<BooleanLiteral>() == nullptr) {
            refuse(formula);
        }
        text += textOf(formula);
    }

    void write(const Reference& node, const Expression& formula) {
        for (const ReferencePart& part : node.parts) {
            if (!isSlotName(part.name.text())) {
                refuse(formula);
            }
            text += (&part == node.parts.data() ? "" : ".") + part.name.text();
            if (!part.subscripts.empty()) {
                list("[", part.subscripts, "]");
            }
        }
    }

    void write(const Unary& node, const Expression& /*formula*/) {
        const bool isNot = node.op == UnaryOperator::Not;
        text += isNot ? "not " : node.op == UnaryOperator::Negate ? "-" : "+";
        write(*node.operand, isNot ? Precedence::Primary : Precedence::Product);
    }

    void write(const Binary& node, const Expression& formula) {
        const OperatorSyntax& syntax = syntaxOf(node.op);
        if (syntax.symbol.front() == '.') {
            refuse(formula);
        }
        write(*node.left, syntax.chains() ? syntax.precedence : tighterThan(syntax.precedence));
        text += syntax.precedence <= Precedence::Sum ? fmt::format(" {} ", syntax.symbol) : std::string(syntax.symbol);
        write(*node.right, tighterThan(syntax.precedence));
    }

    void write(const Conditional& node, const Expression& /*formula*/) {
        Expressions items;
        for (const Conditional* clause = &node; clause != nullptr; clause = items.back()->as<Conditional>()) {
            items.resize(items.empty() ? 0 : items.size() - 1);
            items.insert(items.end(), {clause->condition, clause->then, clause->otherwise});
        }
        list("cond(", items, ")");
    }

    void write(const Call& node, const Expression& formula) {
        const std::string function = node.function.parts.front().name.text();
        if (!node.namedArguments.empty() || node.arguments.empty() ||
            (!node.iterators.empty() && function != "sum" && function != "product")) {
            refuse(formula);
        }
        for (const Iterator& iterator : node.iterators) {
            const auto* range = iterator.values ? iterator.values->as<Range>() : nullptr;
            if (range == nullptr || range->step) {
                refuse(formula);
            }
            text += fmt::format("{}<{},", function == "sum" ? "sum" : "prod", iterator.name.text());
            write(*range->first, Precedence::Sum);
            text += ',';
            write(*range->last, Precedence::Sum);
            text += '>';
        }
        if (node.iterators.empty()) {
            function == "der" ? void(text += "diff<t>") : write(node.function, formula);
        }
        list("(", node.arguments, ")");
    }
};

} // namespace

std::string formulaText(const Expression& formula) {
    Writer writer;
    writer.write(formula);
    return std::move(writer.text);
}

bool isSlotName(std::string_view name) {
    return !name.empty() && std::isalpha(static_cast<unsigned char>(name.front())) != 0 &&
           std::ranges::all_of(name, isInName);
}

std::string asSlotName(std::string_view name) {
    std::string result;
    for (const char c : name) {
        if (isInName(c) || (!result.empty() && !result.ends_with('_'))) {
            result += isInName(c) ? c : '_';
        }
    }
    result.erase(result.find_last_not_of('_') + 1);
    return isSlotName(result) ? result : "part" + result;
}

} // namespace weir::notation::mdl
