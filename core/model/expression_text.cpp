#include "core/model/expression_text.h"

#include "core/base/overloaded.h"
#include "core/model/operators.h"
#include "core/model/reserved_words.h"

#include <fmt/core.h>

namespace weir::model {
namespace {

Precedence precedenceOf(const Expression& expression) {
    const auto ofNumber = [](auto value) { return value < 0 ? Precedence::Sum : Precedence::Primary; };
    return std::visit(
        Overloaded{
            [&](const IntegerLiteral& node) { return ofNumber(node.value); },
            [&](const RealLiteral& node) { return ofNumber(node.value); },
            [](const Unary& node) { return node.op == UnaryOperator::Not ? Precedence::Not : Precedence::Sum; },
            [](const Binary& node) { return syntaxOf(node.op).precedence; },
            [](const Conditional&) { return Precedence::Conditional; },
            [](const Range&) { return Precedence::Range; },
            [](const auto&) { return Precedence::Primary; },
        },
        expression.node);
}

class Writer {
public:
    void write(const Expression& expression) {
        std::visit([this](const auto& node) { write(node); }, expression.node);
    }

    std::string text;

private:
    /// In brackets if it binds more loosely than its place needs.
    void write(const ExpressionPtr& operand, Precedence needed = Precedence::Conditional) {
        if (operand) {
            const bool isBracketed = precedenceOf(*operand) < needed;
            text += isBracketed ? "(" : "";
            write(*operand);
            text += isBracketed ? ")" : "";
        }
    }

    template <typename Item>
    void write(const std::vector<Item>& items, std::string_view separator = ", ") {
        for (const Item& item : items) {
            text += &item == items.data() ? "" : separator;
            write(item);
        }
    }

    template <typename Item>
    void enclose(char open, const std::vector<Item>& items, char close, std::string_view separator = ", ") {
        text += open;
        write(items, separator);
        text += close;
    }

    void write(const IntegerLiteral& node) { text += std::to_string(node.value); }
    void write(const BooleanLiteral& node) { text += node.value ? "true" : "false"; }
    void write(const StringLiteral& node) { text += stringText(node.value); }
    void write(const Colon& /*node*/) { text += ':'; }
    void write(const End& /*node*/) { text += "end"; }
    void write(const Concatenation& node) { enclose('[', node.rows, ']', "; "); }
    void write(const Tuple& node) { enclose('(', node.elements, ')'); }

    void write(const RealLiteral& node) {
        const std::string number = numberText(node.value);
        text += number + (number.find_first_of(".e") == std::string::npos ? ".0" : "");
    }

    void write(const ReferencePart& part) {
        text += nameText({&part.name, 1});
        if (!part.subscripts.empty()) {
            enclose('[', part.subscripts, ']');
        }
    }

    void write(const Reference& node) {
        text += node.isGlobal ? "." : "";
        write(node.parts, ".");
    }

    void write(const Unary& node) {
        const bool isNot = node.op == UnaryOperator::Not;
        text += isNot ? "not " : node.op == UnaryOperator::Negate ? "-" : "+";
        write(node.operand, isNot ? Precedence::Relation : Precedence::Product);
    }

    void write(const Binary& node) {
        const OperatorSyntax& syntax = syntaxOf(node.op);
        // `2.*x` would be read as `2. * x`.
        const bool isSpaced = syntax.precedence <= Precedence::Sum || syntax.symbol.front() == '.';
        write(node.left, syntax.chains() ? syntax.precedence : tighterThan(syntax.precedence));
        text += isSpaced ? " " : "";
        text += syntax.symbol;
        text += isSpaced ? " " : "";
        write(node.right, tighterThan(syntax.precedence));
    }

    void write(const Conditional& node) {
        text += "if ";
        write(node.condition);
        text += " then ";
        write(node.then);
        text += " else ";
        write(node.otherwise);
    }

    void write(const Range& node) {
        write(node.first, Precedence::Or);
        text += node.step ? ":" : "";
        write(node.step, Precedence::Or);
        text += ':';
        write(node.last, Precedence::Or);
    }

    void write(const Iterator& iterator) {
        text += nameText({&iterator.name, 1}) + (iterator.values ? " in " : "");
        write(iterator.values);
    }

    void write(const NamedArgument& argument) {
        text += nameText({&argument.name, 1}) + " = ";
        write(argument.value);
    }

    void write(const Call& node) {
        const Name first = node.function.parts.front().name;
        if (node.function.parts.size() == 1 && (first == "der" || first == "initial" || first == "pure")) {
            text += first.text();
        } else {
            write(node.function);
        }
        text += '(';
        write(node.arguments);
        text += node.arguments.empty() || node.namedArguments.empty() ? "" : ", ";
        write(node.namedArguments);
        finish(node.iterators, ')');
    }

    void write(const PartialApplication& node) {
        text += "function ";
        write(node.function);
        enclose('(', node.namedArguments, ')');
    }

    void write(const ArrayConstructor& node) {
        text += '{';
        write(node.elements);
        finish(node.iterators, '}');
    }

    void write(const Subscripted& node) {
        text += '(';
        write(node.array);
        text += ')';
        enclose('[', node.subscripts, ']');
    }

    void finish(const std::vector<Iterator>& iterators, char close) {
        text += iterators.empty() ? "" : " for ";
        write(iterators);
        text += close;
    }
};

} // namespace

std::string textOf(const Expression& expression) {
    Writer writer;
    writer.write(expression);
    return std::move(writer.text);
}

std::string numberText(double value) {
    std::string text = fmt::format("{}", value == 0 ? 0.0 : value);
    if (const std::size_t padding = text.find("e-0"); padding != std::string::npos) {
        text.erase(padding + 2, 1);
    }
    return text;
}

std::optional<double> literalNumber(const Expression& expression) {
    const auto* sign = expression.as<Unary>();
    const Expression& magnitude = sign != nullptr && sign->op != UnaryOperator::Not ? *sign->operand : expression;
    const double factor = sign != nullptr && sign->op == UnaryOperator::Negate ? -1 : 1;
    if (const auto* whole = magnitude.as<IntegerLiteral>()) {
        return factor * static_cast<double>(whole->value);
    }
    const auto* real = magnitude.as<RealLiteral>();
    return real != nullptr ? std::optional(factor * real->value) : std::nullopt;
}

std::string stringText(std::string_view value) {
    std::string text = "\"";
    for (const char c : value) {
        switch (c) {
        case '"': text += "\\\""; break;
        case '\\': text += "\\\\"; break;
        case '\n': text += "\\n"; break;
        case '\r': text += "\\r"; break;
        default: text += c;
        }
    }
    return text + '"';
}

std::string nameText(std::span<const Name> path) {
    std::string text;
    for (const Name& name : path) {
        text += &name == path.data() ? "" : ".";
        text += isReservedWord(name.text()) ? "'" + name.text() + "'" : quotedIfNeeded(name);
    }
    return text;
}

} // namespace weir::model
