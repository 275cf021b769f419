#include "core/notation/jgrafchart/action_language.h"

#include "core/base/diagnostic.h"
#include "core/base/limits.h"
#include "core/notation/jgrafchart/action_tokens.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace weir::notation::jgrafchart {
namespace {

using namespace model;

/// How tightly an operator binds, loosest first. The word `not` stands where it does in Modelica; `!` is a prefix.
enum class Level { Or, And, Not, Equality, Relation, Sum, Product, Prefix };

struct Infix {
    std::string_view spelling;
    Level level;
    std::optional<BinaryOperator> op; ///< None for the remainder.
};

constexpr std::array<Infix, 18> infixes{{
    {"|", Level::Or, BinaryOperator::Or},
    {"||", Level::Or, BinaryOperator::Or},
    {"or", Level::Or, BinaryOperator::Or},
    {"&", Level::And, BinaryOperator::And},
    {"&&", Level::And, BinaryOperator::And},
    {"and", Level::And, BinaryOperator::And},
    {"==", Level::Equality, BinaryOperator::Equal},
    {"!=", Level::Equality, BinaryOperator::NotEqual},
    {"<>", Level::Equality, BinaryOperator::NotEqual},
    {"<", Level::Relation, BinaryOperator::Less},
    {"<=", Level::Relation, BinaryOperator::LessEqual},
    {">", Level::Relation, BinaryOperator::Greater},
    {">=", Level::Relation, BinaryOperator::GreaterEqual},
    {"+", Level::Sum, BinaryOperator::Add},
    {"-", Level::Sum, BinaryOperator::Subtract},
    {"*", Level::Product, BinaryOperator::Multiply},
    {"/", Level::Product, BinaryOperator::Divide},
    {"%", Level::Product, std::nullopt},
}};

constexpr std::array<std::pair<std::string_view, Qualifier>, 5> qualifiers{{
    {"Ss", Qualifier::Entry},
    {"Pp", Qualifier::Periodic},
    {"Xx", Qualifier::Exit},
    {"Aa", Qualifier::Abort},
    {"Nn", Qualifier::Normal},
}};

/// An expression, and the operators on the longest way from its root to a leaf.
struct Tree {
    ExpressionPtr root;
    int depth = 0;
};

Call operation(std::string_view name, Expressions operands) {
    return {.function = {.parts = {{.name = Name(name)}}}, .arguments = std::move(operands)};
}

class Parser {
public:
    explicit Parser(const Excerpt& excerpt) : excerpt_(excerpt), tokens_(tokenise(excerpt)) {}

    ExpressionPtr wholeExpression() {
        ExpressionPtr result = conditional().root;
        if (is("=")) {
            fail("a condition compares with '==', not '='");
        }
        accept(";");
        if (peek().kind != TokenKind::End) {
            failExpecting("an operator");
        }
        return result;
    }

    /// Items that each end with a semicolon, which the last may leave out.
    template <typename Item>
    std::vector<Item> sequence(Item (Parser::*item)()) {
        std::vector<Item> items;
        while (peek().kind != TokenKind::End) {
            if (accept(";")) {
                continue;
            }
            items.push_back((this->*item)());
            if (peek().kind != TokenKind::End) {
                expect(";");
            }
        }
        return items;
    }

    Action action() {
        const std::size_t first = at_;
        const auto* const qualifier =
            std::find_if(qualifiers.begin(), qualifiers.end(), [&](const auto& each) { return isMark(each.first); });
        if (qualifier == qualifiers.end()) {
            fail("an action starts with S (on entry), P (periodic), X (on exit), A (on abort) or N (while active)");
        }
        const std::size_t begin = tokens_[++at_].begin;
        if (!isName()) {
            failExpecting("the name of a variable");
        }
        Action action{.qualifier = qualifier->second};
        const ExpressionPtr head = named().root;
        const Call* const call = head->as<Call>();
        const bool isCall = call != nullptr && (call->function.parts.front().name != chart_operator::dereference ||
                                                call->arguments.back()->as<Call>() != nullptr);
        if (action.qualifier == Qualifier::Normal) {
            if (isCall || is("=")) {
                throw Error(since(first), "an N action is only the name of a variable, as in 'N lamp;'");
            }
            action.target = head;
        } else if (isCall) {
            action.value = head;
        } else {
            expectAssignmentSign();
            action.target = head;
            action.value = conditional().root;
        }
        action.text = excerpt_.text.substr(begin, tokens_[at_ - 1].end - begin);
        action.range = since(first);
        return action;
    }

    ProcedureArgument argument() {
        const std::size_t first = at_;
        ProcedureArgument argument{.isByReference = isMark("Rr")};
        if (!argument.isByReference && !isMark("Vv")) {
            fail("an argument starts with V (by value) or R (by reference)");
        }
        ++at_;
        argument.parameter = name().name;
        argument.parameterRange = since(at_ - 1);
        expectAssignmentSign();
        argument.value = conditional().root;
        argument.range = since(first);
        return argument;
    }

private:
    const Token& peek() const { return tokens_[at_]; }

    bool is(std::string_view spelling) const {
        return (peek().kind == TokenKind::Sign || peek().kind == TokenKind::Word) && peek().text == spelling;
    }

    bool isName() const {
        return (peek().kind == TokenKind::QuotedName && !peek().text.empty()) ||
               (peek().kind == TokenKind::Word && !is("and") && !is("or") && !is("not"));
    }

    /// One of these letters, and not as the variable of an assignment whose mark was forgotten.
    bool isMark(std::string_view letters) const {
        return peek().kind == TokenKind::Word && peek().text.size() == 1 &&
               letters.find(peek().text) != std::string_view::npos && tokens_[at_ + 1].text != "=";
    }

    bool accept(std::string_view spelling) {
        const bool found = is(spelling);
        at_ += found ? 1 : 0;
        return found;
    }

    void expect(std::string_view spelling) {
        if (!accept(spelling)) {
            failExpecting(fmt::format("'{}'", spelling));
        }
    }

    void expectAssignmentSign() {
        if (!accept(":=")) {
            expect("=");
        }
    }

    [[noreturn]] void fail(std::string message) const {
        throw Error(excerpt_.locate(peek().begin, peek().end), std::move(message));
    }

    [[noreturn]] void failExpecting(std::string_view wanted) const {
        fail(peek().kind == TokenKind::End
                 ? fmt::format("expected {}, but the text ends here", wanted)
                 : fmt::format("expected {}, not '{}'", wanted,
                               excerpt_.text.substr(peek().begin, peek().end - peek().begin)));
    }

    SourceRange since(std::size_t first) const { return excerpt_.locate(tokens_[first].begin, tokens_[at_ - 1].end); }

    template <typename Node>
    Tree over(int operandDepth, Node node, std::size_t first) const {
        if (operandDepth >= limits::expressionDepth) {
            throw Error(since(first),
                        fmt::format("this expression is past the limit of {} operators", limits::expressionDepth));
        }
        return {makeExpression(std::move(node), since(first)), operandDepth + 1};
    }

    template <typename Parse>
    Tree nested(const Parse& parse) {
        if (++nesting_ > limits::syntaxNesting) {
            fail(fmt::format("this expression is nested past the limit of {} levels", limits::syntaxNesting));
        }
        Tree tree = parse();
        --nesting_;
        return tree;
    }

    Tree inner() {
        return nested([this] { return conditional(); });
    }

    Tree conditional() {
        const std::size_t first = at_;
        Tree condition = operators(Level::Or);
        if (!accept("?")) {
            return condition;
        }
        const Tree then = inner();
        expect(":");
        const Tree otherwise = inner();
        return over(std::max({condition.depth, then.depth, otherwise.depth}),
                    Conditional{condition.root, then.root, otherwise.root}, first);
    }

    Tree operators(Level loosest) {
        const std::size_t first = at_;
        Tree left = prefixed(loosest);
        while (true) {
            const auto* const infix =
                std::find_if(infixes.begin(), infixes.end(), [this](const Infix& each) { return is(each.spelling); });
            if (infix == infixes.end() || infix->level < loosest) {
                return left;
            }
            ++at_;
            const Tree right = operators(static_cast<Level>(static_cast<int>(infix->level) + 1));
            const int depth = std::max(left.depth, right.depth);
            left = infix->op ? over(depth, Binary{*infix->op, left.root, right.root}, first)
                             : over(depth, operation(chart_operator::remainder, {left.root, right.root}), first);
        }
    }

    Tree prefixed(Level loosest) {
        const std::size_t first = at_;
        const auto unary = [&](UnaryOperator op, Level reach) {
            const Tree operand = nested([&] { return operators(reach); });
            return over(operand.depth, Unary{op, operand.root}, first);
        };
        if (accept("not")) {
            return unary(UnaryOperator::Not, std::max(loosest, Level::Not));
        }
        if (accept("!")) {
            return unary(UnaryOperator::Not, Level::Prefix);
        }
        if (accept("-")) {
            return unary(UnaryOperator::Negate, Level::Prefix);
        }
        if (accept("+")) {
            return unary(UnaryOperator::Plus, Level::Prefix);
        }
        if (accept(chart_operator::risingEdge) || accept(chart_operator::fallingEdge)) {
            const Tree operand = named();
            return over(operand.depth, operation(tokens_[first].text, {operand.root}), first);
        }
        Tree result = primary();
        if (is("^")) {
            failAtPower();
        }
        return result;
    }

    [[noreturn]] void failAtPower() const { fail("'^' is no power in a chart: write pow(base, exponent)"); }

    Tree primary() {
        const std::size_t first = at_;
        if (accept("(")) {
            Tree result = inner();
            expect(")");
            return is("^") ? dereferenced(result, first) : result;
        }
        if (accept("true") || accept("false")) {
            return {makeExpression(BooleanLiteral{tokens_[first].text == "true"}, since(first))};
        }
        if (peek().kind == TokenKind::String) {
            ++at_;
            return {makeExpression(StringLiteral{tokens_[first].text}, since(first))};
        }
        if (peek().kind == TokenKind::Number) {
            return {number()};
        }
        if (!isName()) {
            failExpecting("a value");
        }
        return named();
    }

    ExpressionPtr number() {
        const std::string& text = peek().text;
        const char* const end = text.data() + text.size();
        std::int64_t whole = 0;
        if (const auto read = std::from_chars(text.data(), end, whole); read.ec == std::errc() && read.ptr == end) {
            return makeExpression(IntegerLiteral{whole}, since(at_++));
        }
        double real = 0;
        if (std::from_chars(text.data(), end, real).ec != std::errc()) {
            fail(fmt::format("the number {} is out of range", text));
        }
        return makeExpression(RealLiteral{real}, since(at_++));
    }

    ReferencePart name() {
        if (!isName()) {
            failExpecting("a name");
        }
        const std::size_t first = at_++;
        return {.name = Name(tokens_[first].text), .range = since(first)};
    }

    /// A dotted name, perhaps called, perhaps followed by `^`.
    Tree named() {
        const std::size_t first = at_;
        Reference path;
        do {
            path.parts.push_back(name());
        } while (accept("."));
        const Tree result = is("(") ? called(std::move(path), first) : Tree{makeExpression(path, since(first))};
        return is("^") ? dereferenced(result, first) : result;
    }

    Tree called(Reference function, std::size_t first) {
        Call call{.function = std::move(function)};
        int depth = 0;
        expect("(");
        while (!accept(")")) {
            if (!call.arguments.empty() && !accept(",")) {
                failExpecting("',' or ')'");
            }
            const Tree argument = inner();
            call.arguments.push_back(argument.root);
            depth = std::max(depth, argument.depth);
        }
        return over(depth, std::move(call), first);
    }

    Tree dereferenced(const Tree& text, std::size_t first) {
        const Token& next = tokens_[at_ + 1];
        if (next.kind == TokenKind::Number || (next.kind == TokenKind::Sign && next.text == "(")) {
            failAtPower();
        }
        ++at_;
        if (isName()) {
            --at_;
            failAtPower();
        }
        if (!accept(".")) {
            return over(text.depth, operation(chart_operator::dereference, {text.root}), first);
        }
        const Tree member = nested([this] { return named(); });
        return over(std::max(text.depth, member.depth),
                    operation(chart_operator::dereference, {text.root, member.root}), first);
    }

    const Excerpt& excerpt_;
    std::vector<Token> tokens_;
    std::size_t at_ = 0;
    int nesting_ = 0;
};

} // namespace

std::vector<Action> parseActions(const Excerpt& text) {
    return Parser(text).sequence(&Parser::action);
}

ExpressionPtr parseExpression(const Excerpt& text) {
    return Parser(text).wholeExpression();
}

std::vector<ProcedureArgument> parseArguments(const Excerpt& text) {
    return Parser(text).sequence(&Parser::argument);
}

} // namespace weir::notation::jgrafchart
