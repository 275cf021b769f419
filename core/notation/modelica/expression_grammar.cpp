#include "core/base/limits.h"
#include "core/model/operators.h"
#include "core/notation/modelica/grammar.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

namespace weir::notation::modelica::grammar {
namespace {

using namespace model;

/// Precedence climbing. It also measures the height of what it builds, since later stages recurse that deep.
class ExpressionParser {
public:
    explicit ExpressionParser(TokenStream& tokens) : tokens_(tokens) {}

    ExpressionPtr expression() {
        const TokenStream::Nesting nesting(tokens_);
        return tokens_.at("if") ? conditional() : range();
    }

    ExpressionPtr range() {
        const Subtree subtree(*this);
        Range node{operation(Precedence::Or)};
        if (!tokens_.accept(":")) {
            return std::move(node.first);
        }
        node.last = operation(Precedence::Or);
        if (tokens_.accept(":")) {
            node.step = std::exchange(node.last, operation(Precedence::Or));
        }
        return make(std::move(node), subtree.start);
    }

    Reference reference() {
        Reference node{.isGlobal = tokens_.accept(".")};
        do {
            const SourceRange place = tokens_.here();
            node.parts.push_back({tokens_.expectName(), subscripts(), place});
        } while (tokens_.accept("."));
        return node;
    }

    ExpressionPtr subscript() {
        if (tokens_.accept(":")) {
            return makeExpression(Colon{}, tokens_.previous());
        }
        ++openSubscripts_;
        ExpressionPtr index = expression();
        --openSubscripts_;
        return index;
    }

    Expressions subscripts() {
        Expressions list;
        if (tokens_.accept("[")) {
            do {
                list.push_back(subscript());
            } while (tokens_.accept(","));
            tokens_.expect("]");
        }
        return list;
    }

    std::vector<Iterator> iterators() {
        std::vector<Iterator> list;
        do {
            const SourceRange place = tokens_.here();
            list.push_back({tokens_.expectName(), tokens_.accept("in") ? expression() : nullptr, place});
        } while (tokens_.accept(","));
        return list;
    }

private:
    /// While it lives, `height_` is that of the tallest expression made within it.
    struct Subtree {
        explicit Subtree(ExpressionParser& owner)
            : parser(owner), start(owner.tokens_.here()), outerHeight(std::exchange(owner.height_, 0)) {}
        Subtree(const Subtree&) = delete;
        Subtree& operator=(const Subtree&) = delete;
        ~Subtree() { parser.height_ = std::max(parser.height_, outerHeight); }

        ExpressionParser& parser;
        SourceRange start;
        int outerHeight;
    };

    template <typename Node>
    ExpressionPtr make(Node node, SourceRange start) {
        if (++height_ > limits::expressionDepth) {
            throw Error(tokens_.previous(), fmt::format("this expression is past the limit of {} operators in a row",
                                                        limits::expressionDepth));
        }
        return makeExpression(std::move(node), tokens_.since(start));
    }

    bool acceptElseIf() {
        if (tokens_.at("else") && tokens_.peek().text == "if") {
            tokens_.advance();
            return tokens_.accept("if");
        }
        return tokens_.accept("elseif");
    }

    ExpressionPtr conditional() {
        const Subtree subtree(*this);
        std::vector<std::pair<Conditional, SourceRange>> branches;
        tokens_.advance();
        do {
            const SourceRange start = tokens_.previous();
            ExpressionPtr condition = expression();
            tokens_.expect("then");
            branches.emplace_back(Conditional{std::move(condition), expression()}, start);
        } while (acceptElseIf());
        tokens_.expect("else");
        ExpressionPtr result = expression();
        for (; !branches.empty(); branches.pop_back()) {
            branches.back().first.otherwise = std::move(result);
            result = make(std::move(branches.back().first), branches.back().second);
        }
        return result;
    }

    const OperatorSyntax* operatorAtHand() const {
        if (tokens_.at(",") || tokens_.at(")") || tokens_.at("}") || tokens_.at(";")) {
            return nullptr; // By far the most frequent case.
        }
        const auto* found = std::find_if(binaryOperators.begin(), binaryOperators.end(),
                                         [this](const OperatorSyntax& syntax) { return tokens_.at(syntax.symbol); });
        return found == binaryOperators.end() ? nullptr : found;
    }

    /// An expression none of whose outermost operators binds more loosely than `loosest`.
    ExpressionPtr operation(Precedence loosest) {
        const Subtree subtree(*this);
        ExpressionPtr left = prefixed(loosest, subtree.start);
        const OperatorSyntax* last = nullptr;
        for (const OperatorSyntax* syntax = operatorAtHand(); syntax != nullptr && syntax->precedence >= loosest;
             syntax = operatorAtHand()) {
            if (last != nullptr && last->precedence == syntax->precedence && !syntax->chains()) {
                tokens_.fail(syntax->precedence == Precedence::Power
                                 ? "a power of a power needs brackets: (a^b)^c or a^(b^c)"
                                 : "comparisons cannot be chained; join them with 'and'");
            }
            tokens_.advance();
            left = make(Binary{syntax->op, std::move(left), operation(tighterThan(syntax->precedence))}, subtree.start);
            last = syntax;
        }
        return left;
    }

    ExpressionPtr prefixed(Precedence loosest, SourceRange start) {
        const bool isNot = tokens_.at("not");
        const bool isMinus = tokens_.at("-") || tokens_.at(".-");
        if (!isNot && !isMinus && !tokens_.at("+") && !tokens_.at(".+")) {
            return primary(start);
        }
        const Precedence own = isNot ? Precedence::Not : Precedence::Sum;
        if (own < loosest) {
            tokens_.fail(fmt::format("'{}' cannot follow another operator; put brackets around it and its operand",
                                     tokens_.current().text));
        }
        tokens_.advance();
        const UnaryOperator op = isNot ? UnaryOperator::Not : isMinus ? UnaryOperator::Negate : UnaryOperator::Plus;
        return make(Unary{op, operation(tighterThan(own))}, start);
    }

    ExpressionPtr primary(SourceRange start) {
        if (tokens_.at(TokenKind::Integer) || tokens_.at(TokenKind::Real)) {
            return number(start);
        }
        if (tokens_.atName() || tokens_.at(".")) {
            Reference node = reference();
            return tokens_.at("(") ? make(call(std::move(node)), start) : make(std::move(node), start);
        }
        if (tokens_.at(TokenKind::String)) {
            return make(StringLiteral{tokens_.expectString()}, start);
        }
        if (tokens_.accept("{")) {
            return make(array(), start);
        }
        if (tokens_.accept("(")) {
            return bracketed(start);
        }
        if (tokens_.accept("[")) {
            return make(concatenation(), start);
        }
        return keyword(start);
    }

    ExpressionPtr keyword(SourceRange start) {
        const std::string_view word = tokens_.current().text;
        if (tokens_.accept("true") || tokens_.accept("false")) {
            return make(BooleanLiteral{word == "true"}, start);
        }
        if (tokens_.accept("der") || tokens_.accept("initial") || tokens_.accept("pure")) {
            return make(call(Reference{{{Name(word), {}, start}}}), start);
        }
        if (openSubscripts_ > 0 && tokens_.accept("end")) {
            return make(End{}, start);
        }
        if (word == "if") {
            tokens_.fail("an if-expression needs brackets here");
        }
        if (tokens_.at(TokenKind::Keyword)) {
            tokens_.fail(fmt::format("expected an expression, found the reserved word '{}'", word));
        }
        tokens_.failExpecting("an expression");
    }

    /// A whole number too large for an Integer is a Real.
    ExpressionPtr number(SourceRange start) {
        const Token token = tokens_.current();
        tokens_.advance();
        IntegerLiteral whole;
        if (token.kind == TokenKind::Integer &&
            std::from_chars(token.text.begin(), token.text.end(), whole.value).ec == std::errc()) {
            return make(whole, start);
        }
        RealLiteral real;
        const bool fits = std::from_chars(token.text.begin(), token.text.end(), real.value).ec == std::errc();
        if (!fits && token.text.find('-') == std::string_view::npos) {
            throw Error(start, "this number is too large");
        }
        return make(real, start);
    }

    Expressions expressionList() {
        Expressions list;
        do {
            list.push_back(expression());
        } while (tokens_.accept(","));
        return list;
    }

    ArrayConstructor array() {
        ArrayConstructor node;
        if (!tokens_.at("}")) {
            node.elements = expressionList();
        } else if (!tokens_.allowsEmptyArrays) {
            tokens_.fail("an array in braces needs at least one element; an empty one is written fill(0, 0)");
        }
        if (node.elements.size() == 1 && tokens_.accept("for")) {
            node.iterators = iterators();
        }
        tokens_.expect("}");
        return node;
    }

    Concatenation concatenation() {
        Concatenation node;
        do {
            node.rows.push_back(expressionList());
        } while (tokens_.accept(";"));
        tokens_.expect("]");
        return node;
    }

    ExpressionPtr bracketed(SourceRange start) {
        Tuple tuple;
        do {
            tuple.elements.push_back(tokens_.at(",") || tokens_.at(")") ? nullptr : expression());
        } while (tokens_.accept(","));
        tokens_.expect(")");
        const bool isSingle = tuple.elements.size() == 1 && tuple.elements.front();
        ExpressionPtr inner = isSingle ? tuple.elements.front() : make(std::move(tuple), start);
        Subscripted node{std::move(inner), subscripts()};
        return node.subscripts.empty() ? node.array : make(std::move(node), start);
    }

    ExpressionPtr argument() {
        if (!tokens_.at("function")) {
            return expression();
        }
        const TokenStream::Nesting nesting(tokens_);
        const Subtree subtree(*this);
        tokens_.advance();
        Call bound = call(reference());
        if (!bound.arguments.empty()) {
            throw Error(bound.arguments.front()->range, "a function that is passed on takes only named arguments");
        }
        return make(PartialApplication{std::move(bound.function), std::move(bound.namedArguments)}, subtree.start);
    }

    Call call(Reference function) {
        Call node{std::move(function)};
        tokens_.expect("(");
        if (tokens_.accept(")")) {
            return node;
        }
        do {
            const SourceRange place = tokens_.here();
            if (tokens_.atName() && tokens_.peek().text == "=") {
                const Name parameter = tokens_.expectName();
                tokens_.advance();
                node.namedArguments.push_back({parameter, argument(), place});
            } else if (node.namedArguments.empty()) {
                node.arguments.push_back(argument());
            } else {
                tokens_.fail("an argument without a name cannot follow a named one");
            }
        } while (tokens_.accept(","));
        if (node.arguments.size() == 1 && node.namedArguments.empty() && tokens_.accept("for")) {
            node.iterators = iterators();
        }
        tokens_.expect(")");
        return node;
    }

    TokenStream& tokens_;
    int height_ = 0;
    int openSubscripts_ = 0;
};

} // namespace

ExpressionPtr expression(TokenStream& tokens) {
    return ExpressionParser(tokens).expression();
}

ExpressionPtr simpleExpression(TokenStream& tokens) {
    return ExpressionParser(tokens).range();
}

ExpressionPtr componentReference(TokenStream& tokens) {
    const SourceRange start = tokens.here();
    Reference reference = ExpressionParser(tokens).reference();
    return makeExpression(std::move(reference), tokens.since(start));
}

ExpressionPtr subscript(TokenStream& tokens) {
    return ExpressionParser(tokens).subscript();
}

Expressions arraySubscripts(TokenStream& tokens) {
    return ExpressionParser(tokens).subscripts();
}

std::vector<Iterator> forIndices(TokenStream& tokens) {
    return ExpressionParser(tokens).iterators();
}

} // namespace weir::notation::modelica::grammar
