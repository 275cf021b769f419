#include "core/notation/mdl/formula_parser.h"

#include "core/base/diagnostic.h"
#include "core/base/limits.h"
#include "core/model/expression_rewriting.h"
#include "core/model/operators.h"
#include "core/notation/mdl/formula_scanner.h"
#include "core/notation/mdl/lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <ranges>
#include <utility>

namespace weir::notation::mdl {
namespace {

using namespace model;
using Kind = FormulaToken::Kind;

class Parser : private FormulaScanner {
public:
    explicit Parser(const Excerpt& text) : FormulaScanner(text) {}

    ExpressionPtr value() {
        equalSignEnds_ = true;
        const ExpressionPtr result = expression();
        if (isAt("=")) {
            fail("a value has no equal sign; that belongs in the relation of an equation");
        }
        expectEnd();
        return result;
    }

    Equality relation() {
        const auto side = [&] { return isAt("if") ? ifThenElse() : operation(Precedence::Sum); };
        const ExpressionPtr left = side();
        if (!accept("=") && !accept("==")) {
            token().kind == Kind::End ? throw Error(rangeFrom(0), "a relation needs an equal sign") : unexpected("'='");
        }
        const ExpressionPtr right = side();
        if (isAt("=") || isAt("==")) {
            fail("a relation has only one equal sign");
        }
        expectEnd();
        return {left, right};
    }

    ExpressionPtr slotPath() {
        const ExpressionPtr result = made(path(), 0);
        expectEnd();
        return result;
    }

private:
    /// It spans the tokens from `first` to the last that was taken.
    template <typename Node>
    ExpressionPtr made(Node node, std::size_t first) {
        ExpressionPtr result = makeExpression(std::move(node), rangeFrom(first));
        int height = 0;
        for (const ExpressionPtr& operand : operandsOf(*result)) {
            height = std::max(height, heights_[operand.get()]);
        }
        heights_[result.get()] = ++height;
        if (height > limits::expressionDepth) {
            fail(fmt::format("the formula passes the limit of {} operators in a row", limits::expressionDepth));
        }
        return result;
    }

    ExpressionPtr expression() { return operation(Precedence::Or); }

    /// Within brackets, where `=` compares and `>` closes nothing.
    ExpressionPtr enclosed() {
        const bool didEqualSignEnd = std::exchange(equalSignEnds_, false);
        const bool wasInAngles = std::exchange(isInAngles_, false);
        const ExpressionPtr result = expression();
        equalSignEnds_ = didEqualSignEnd;
        isInAngles_ = wasInAngles;
        return result;
    }

    const OperatorSyntax* operatorAhead() const {
        if (isAt("=") && !equalSignEnds_) {
            return &syntaxOf(BinaryOperator::Equal);
        }
        if (isInAngles_ && isAt(">") && isAt("(", 1) && holdsSeparator(1)) {
            return nullptr;
        }
        const auto* const found =
            std::ranges::find_if(binaryOperators, [&](const auto& each) { return isAt(each.symbol); });
        return found != binaryOperators.end() ? found : nullptr;
    }

    ExpressionPtr operation(Precedence loosest) {
        if (++nesting_ > limits::syntaxNesting) {
            fail(fmt::format("the formula passes the limit of {} brackets within one another", limits::syntaxNesting));
        }
        const std::size_t first = position();
        ExpressionPtr left = prefixed(loosest);
        for (const OperatorSyntax* syntax = operatorAhead(); syntax != nullptr && syntax->precedence >= loosest;
             syntax = operatorAhead()) {
            skip();
            // Powers group to the right, as in Fortran.
            const bool isPower = syntax->op == BinaryOperator::Power;
            const ExpressionPtr right = operation(isPower ? Precedence::Power : tighterThan(syntax->precedence));
            left = made(Binary{syntax->op, left, right}, first);
            if (const OperatorSyntax* after = operatorAhead(); syntax->precedence == Precedence::Relation &&
                                                               after != nullptr &&
                                                               after->precedence == Precedence::Relation) {
                fail("comparisons cannot be chained; join them with 'and'");
            }
        }
        --nesting_;
        return left;
    }

    ExpressionPtr prefixed(Precedence loosest) {
        const std::size_t first = position();
        if (accept("not")) {
            return made(Unary{UnaryOperator::Not, operation(Precedence::Relation)}, first);
        }
        if (const bool isMinus = isAt("-"); acceptAny({"-", "+"})) {
            const ExpressionPtr operand = operation(std::max(loosest, Precedence::Product));
            return isMinus ? made(Unary{UnaryOperator::Negate, operand}, first) : operand;
        }
        return primary();
    }

    ExpressionPtr primary() {
        const std::size_t first = position();
        if (token().kind == Kind::Number) {
            return number();
        }
        if (accept("(")) {
            const ExpressionPtr inner = enclosed();
            expect(")");
            return inner;
        }
        if (accept("{")) {
            return made(ArrayConstructor{listUntil("}")}, first);
        }
        const bool hasColon = isAt(":") && token(1).kind == Kind::Name && accept(":");
        if (token().kind != Kind::Name) {
            unexpected("a number, a name or '('");
        }
        const std::string word = lowerCase(token().text);
        if (const ExpressionPtr special = specialForm(word, first, hasColon)) {
            return special;
        }
        Reference name = path();
        return accept("(") ? call(std::move(name), first) : made(std::move(name), first);
    }

    /// Null if the word is a name like any other here.
    ExpressionPtr specialForm(const std::string& word, std::size_t first, bool hasColon) {
        if (word == "true" || word == "false") {
            skip();
            return made(BooleanLiteral{word == "true"}, first);
        }
        if (word == "if" && !(isAt("(", 1) && holdsSeparator(1))) {
            return ifThenElse();
        }
        const bool hasAngles = isAt("<", 1);
        const std::size_t index = isAt(":", 2) ? 3 : 2;
        const bool beginsRange = std::ranges::any_of(std::array{",", ";", "=", ":", "in"},
                                                     [&](const char* each) { return isAt(each, index + 1); });
        if (isAmong(word, {"diff", "der"}) && (isAt("(", 1) || (hasAngles && (hasColon || isAt(">", index + 1))))) {
            return derivative(first);
        }
        if (isAmong(word, {"sum", "prod", "product"}) && hasAngles && (hasColon || beginsRange)) {
            return reduction(word == "sum" ? "sum" : "product", first);
        }
        if (isAmong(word, {"cond", "if"}) && (isAt("(", 1) || isAt("{", 1) || (hasAngles && closesAngles()))) {
            return conditional(first);
        }
        return nullptr;
    }

    ExpressionPtr number() {
        const std::string& text = token().text;
        const char* const end = text.data() + text.size();
        std::int64_t whole = 0;
        double real = 0;
        if (const auto [stop, failure] = std::from_chars(text.data(), end, whole);
            stop == end && failure == std::errc()) {
            return made(IntegerLiteral{whole}, skip());
        }
        if (std::from_chars(text.data(), end, real).ec != std::errc()) {
            fail("this number is out of range");
        }
        return made(RealLiteral{real}, skip());
    }

    Reference path() {
        Reference reference;
        do {
            if (token().kind != Kind::Name) {
                unexpected("the name of a slot");
            }
            ReferencePart part{Name(token().text), {}, rangeAt(position())};
            skip();
            while (accept("[")) {
                std::ranges::move(listUntil("]"), std::back_inserter(part.subscripts));
            }
            reference.parts.push_back(std::move(part));
        } while (accept("."));
        return reference;
    }

    Expressions listUntil(std::string_view close) {
        Expressions items;
        do {
            items.push_back(enclosed());
        } while (acceptAny({",", ";"}));
        expect(close);
        return items;
    }

    ExpressionPtr called(std::string_view function, Expressions arguments, std::size_t first,
                         std::vector<Iterator> iterators = {}) {
        return made(Call{{{{Name(function), {}, rangeAt(first)}}}, std::move(arguments), {}, std::move(iterators)},
                    first);
    }

    ExpressionPtr call(Reference name, std::size_t first) {
        Expressions arguments{enclosed()};
        std::vector<Iterator> iterators;
        while (accept("for") || (!iterators.empty() && accept(","))) {
            iterators.push_back(iterator());
        }
        while (acceptAny({",", ";"})) {
            arguments.push_back(enclosed());
        }
        expect(")");
        const std::string written = name.parts.size() == 1 ? name.parts.front().name.text() : "";
        const std::string builtin = builtinNamed(written);
        if (isAmong(lowerCase(written), {"pow", "power", "expt"}) && arguments.size() == 2) {
            return made(Binary{BinaryOperator::Power, arguments[0], arguments[1]}, first);
        }
        while ((builtin == "min" || builtin == "max") && arguments.size() > 2) {
            const ExpressionPtr last = called(builtin, {arguments.end() - 2, arguments.end()}, first);
            arguments.pop_back();
            arguments.back() = last;
        }
        if (!builtin.empty()) {
            return called(builtin, std::move(arguments), first, std::move(iterators));
        }
        return made(Call{std::move(name), std::move(arguments), {}, std::move(iterators)}, first);
    }

    void expectTime() {
        accept(":");
        if (!acceptAny({"t", "time"})) {
            fail("a derivative is taken with respect to the time, 't'");
        }
    }

    ExpressionPtr derivative(std::size_t first) {
        skip();
        if (accept("<")) {
            expectTime();
            expect(">");
        }
        const bool hasBrackets = accept("(");
        const std::size_t start = position();
        const ExpressionPtr state = hasBrackets ? enclosed() : made(path(), start);
        if (hasBrackets && acceptAny({",", ";"})) {
            expectTime();
        }
        if (hasBrackets) {
            expect(")");
        }
        return called("der", {state}, first);
    }

    Iterator iterator() {
        accept(":");
        if (token().kind != Kind::Name) {
            unexpected("the name of an index");
        }
        Iterator index{Name(token().text), nullptr, rangeAt(position())};
        skip();
        const auto bound = [&] {
            if (!acceptAny({",", ";", "=", ":", "..", "in", "to"})) {
                unexpected("',' and a bound");
            }
            return operation(Precedence::Sum);
        };
        const std::size_t first = position() + 1;
        const ExpressionPtr lower = bound();
        const ExpressionPtr upper = bound();
        index.values = made(Range{lower, nullptr, upper}, first);
        return index;
    }

    /// Without brackets it takes in the product that follows.
    ExpressionPtr reduction(std::string_view function, std::size_t first) {
        skip(2);
        std::vector<Iterator> iterators;
        do {
            iterators.push_back(iterator());
        } while (acceptAny({",", ";"}));
        expect(">");
        ExpressionPtr term = isAt("(") ? primary() : operation(Precedence::Product);
        for (const auto& each : std::views::reverse(iterators)) {
            term = called(function, {term}, first, {each});
        }
        return term;
    }

    ExpressionPtr ifThenElse() {
        const std::size_t first = skip();
        Expressions items;
        do {
            items.push_back(enclosed());
            expect("then");
            items.push_back(expression());
        } while (accept("elseif"));
        expect("else");
        items.push_back(operation(Precedence::Sum));
        return choiceAmong(std::move(items), first);
    }

    /// Whether `>` and a list follow somewhere, so that `cond <` is no comparison.
    bool closesAngles() const {
        for (std::size_t ahead = 2; token(ahead).kind != Kind::End; ++ahead) {
            if (isAt(">", ahead) && isAt("(", ahead + 1) && holdsSeparator(ahead + 1)) {
                return true;
            }
        }
        return false;
    }

    /// Conditions and values in turn, however they are grouped.
    void clauses(Expressions& items) {
        if (++nesting_ > limits::syntaxNesting) {
            fail(fmt::format("the formula passes the limit of {} brackets within one another", limits::syntaxNesting));
        }
        const std::string_view close = isAt("(") ? ")" : isAt("[") ? "]" : "}";
        skip();
        const auto isAtGroup = [&] { return isAt("[") || isAt("{") || (isAt("(") && holdsSeparator(0)); };
        do {
            const std::size_t word = isAt(":") ? 1 : 0;
            const bool isDefault = items.size() % 2 == 0 && !isAt(close, word + 1) &&
                                   (isAmong(lowerCase(token(word).text), {"else", "otherwise", "default"}) ||
                                    (isAt("t", word) && isAmong(token(word + 1).text, {",", ";", ":", "->"})));
            if (isDefault) {
                skip(word + 1);
                acceptAny({",", ";", ":", "->"});
                items.push_back(made(BooleanLiteral{true}, position() - 1));
            }
            isAtGroup() ? clauses(items) : items.push_back(enclosed());
        } while (acceptAny({",", ";", ":", "->", "?"}) || isAtGroup());
        expect(close);
        --nesting_;
    }

    ExpressionPtr conditional(std::size_t first) {
        skip();
        Expressions items;
        if (accept("<")) {
            const bool wasInAngles = std::exchange(isInAngles_, true);
            const bool didEqualSignEnd = std::exchange(equalSignEnds_, false);
            items.push_back(expression());
            isInAngles_ = wasInAngles;
            equalSignEnds_ = didEqualSignEnd;
            expect(">");
        }
        while (isAt("(") || isAt("{")) {
            clauses(items);
        }
        if (items.size() < 2) {
            unexpected("a condition and its value");
        }
        return choiceAmong(std::move(items), first);
    }

    /// A last item without a condition holds otherwise. Without one, the value is 0 then.
    ExpressionPtr choiceAmong(Expressions items, std::size_t first) {
        const auto* last = items.size() % 2 == 0 ? items[items.size() - 2]->as<BooleanLiteral>() : nullptr;
        if (last != nullptr && last->value) {
            items.erase(items.end() - 2);
        } else if (items.size() % 2 == 0) {
            items.push_back(made(IntegerLiteral{0}, first));
        }
        ExpressionPtr result = items.back();
        for (std::size_t at = items.size() - 1; at > 0; at -= 2) {
            result = made(Conditional{items[at - 2], items[at - 1], result}, first);
        }
        return result;
    }

    int nesting_ = 0;
    bool equalSignEnds_ = false;
    bool isInAngles_ = false;
    std::unordered_map<const Expression*, int> heights_;
};

ExpressionPtr withParents(const ExpressionPtr& formula, std::size_t levels, NamePath locals) {
    if (const auto* call = formula->as<Call>()) {
        std::ranges::transform(call->iterators, std::back_inserter(locals), &Iterator::name);
    }
    ExpressionPtr result =
        withOperands(*formula, [&](const ExpressionPtr& each) { return withParents(each, levels, locals); });
    const auto* reference = result->as<Reference>();
    if (reference == nullptr || std::ranges::count(locals, reference->parts.front().name) > 0) {
        return result;
    }
    Reference longer = *reference;
    longer.parts.insert(longer.parts.begin(), levels, {Name("parent"), {}, result->range});
    return makeExpression(std::move(longer), result->range);
}

} // namespace

ExpressionPtr parseValue(const Excerpt& text) {
    return Parser(text).value();
}

Equality parseRelation(const Excerpt& text) {
    return Parser(text).relation();
}

ExpressionPtr parseSlotPath(const Excerpt& text) {
    return Parser(text).slotPath();
}

ExpressionPtr seenFromWithin(const ExpressionPtr& formula, std::size_t levels) {
    return levels == 0 ? formula : withParents(formula, levels, {Name("t"), Name("time"), Name("pi")});
}

} // namespace weir::notation::mdl
