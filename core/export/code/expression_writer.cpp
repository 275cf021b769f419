#include "core/export/code/expression_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace weir::exports {
namespace {

using flat::Op;
using flat::Type;

/// In operations. Anything smaller is written again wherever it is used.
constexpr int smallestKept = 8;
constexpr int largestBriefChoice = 24;
/// In characters.
constexpr std::size_t longestExpression = 100;
constexpr std::size_t longestCondition = 80;
constexpr std::size_t shortestSetApart = 24;

bool isTransparent(Op op) {
    return op == Op::Event || op == Op::Homotopy || op == Op::WithDerivative;
}

/// Of its last line.
std::size_t lengthOf(const Term& term) {
    return term.phrase.text.size() - (term.phrase.text.rfind('\n') + 1);
}

std::vector<Phrase> phrasesOf(std::span<const Term> terms) {
    std::vector<Phrase> phrases(terms.size());
    std::ranges::transform(terms, phrases.begin(), &Term::phrase);
    return phrases;
}

} // namespace

ExpressionWriter::ExpressionWriter(Vocabulary& vocabulary, Lines& lines)
    : vocabulary_(vocabulary), language_(vocabulary.language), pool_(vocabulary.program.dae.pool()), lines_(lines) {}

void ExpressionWriter::begin(std::span<const ExpressionId> roots) {
    uses_.clear();
    known_.clear();
    for (const ExpressionId root : roots) {
        survey(root);
    }
}

/// Counts one more use, and returns what that adds to the size of its user.
int ExpressionWriter::survey(ExpressionId id) {
    if (const Use* use = uses_.find(id)) {
        const int size = uses_.set(id, {use->count + 1, use->size}).size;
        return size >= smallestKept ? 1 : size;
    }
    int size = pool_.op(id) == Op::Call ? smallestKept : 1;
    for (const ExpressionId operand : flat::valueOperands(pool_, id)) {
        size += survey(operand);
    }
    return uses_.set(id, {1, size}).size;
}

bool ExpressionWriter::isWorthKeeping(ExpressionId id) const {
    const Use* const use = uses_.find(id);
    return use != nullptr && use->count > 1 && use->size >= smallestKept;
}

void ExpressionWriter::substitute(ExpressionId id, Term term) {
    positions_.set(id, known_.size());
    known_.emplace_back(id, std::move(term));
}

const Term* ExpressionWriter::known(ExpressionId id) const {
    const std::size_t* const position = positions_.find(id);
    const bool isKnown = position != nullptr && *position < known_.size() && known_[*position].first == id;
    return isKnown ? &known_[*position].second : nullptr;
}

std::string ExpressionWriter::conditionally(const std::function<void()>& write) {
    const std::size_t count = known_.size();
    std::string lines = lines_.capture(write);
    known_.resize(count);
    return lines;
}

Term ExpressionWriter::stored(const Term& term) {
    const std::string name = lines_.newName();
    lines_.say("let", {term.phrase}, {{"name", name}, {"type", vocabulary_.typeName(term.type)}});
    return {name, term.type, term.isVector};
}

Term ExpressionWriter::declared(Type type) {
    const std::string name = lines_.newName();
    if (language_.has("statements.declare_temporary")) {
        lines_.say("declare_temporary", {}, {{"name", name}, {"type", vocabulary_.typeName(type)}});
    }
    return {name, type};
}

Term ExpressionWriter::converted(Term term, Type type) {
    const std::string form = fmt::format("operators.to_{}", keyOf(type));
    if (term.type != type && !term.isVector && language_.has(form)) {
        term.phrase = vocabulary_.say(form, {term.phrase});
    }
    term.type = type;
    return term;
}

void ExpressionWriter::assign(const Term& target, ExpressionId value) {
    const auto literal = known(value) == nullptr ? pool_.numberOf(value) : std::nullopt;
    if (literal && (target.type == Type::Real || std::isfinite(*literal))) {
        lines_.say("assign", {target.phrase, language_.literal(*literal, target.type)});
        return;
    }
    const bool isChoice = pool_.op(value) == Op::If && known(value) == nullptr && !isWorthKeeping(value);
    const std::optional<Term> plain = isChoice ? briefChoice(value) : term(value);
    if (!plain) {
        assignChoice(target, value);
        return;
    }
    // Every language takes an Integer or a Boolean for a Real.
    lines_.say("assign", {target.phrase, (target.type == Type::Real ? *plain : converted(*plain, target.type)).phrase});
}

Term ExpressionWriter::term(ExpressionId id) {
    if (const Term* earlier = known(id)) {
        return *earlier;
    }
    Term computed = compute(id);
    if (!isWorthKeeping(id) || pool_.op(id) == Op::Call) {
        return computed;
    }
    // A choice that became statements has a name already.
    const bool isName = computed.phrase.text.find_first_not_of("t0123456789") == std::string::npos;
    substitute(id, isName ? computed : stored(computed));
    return *known(id);
}

Term ExpressionWriter::negation(ExpressionId condition) {
    return pool_.op(condition) == Op::Not
               ? term(pool_.operand(condition, 0))
               : Term{vocabulary_.say("operators.not", {term(condition).phrase}), Type::Boolean};
}

const Cell& ExpressionWriter::cellOf(ExpressionId leaf) const {
    return pool_.op(leaf) == Op::Local ? locals[pool_.localOf(leaf)]
                                       : vocabulary_.layout.cellOf(pool_.variableOf(leaf));
}

/// A rounded value may be too large for the language's integers, so it is a Real until it is assigned to one.
Type ExpressionWriter::typeOf(ExpressionId id) const {
    return pool_.type(id) == Type::Integer ? Type::Real : pool_.type(id);
}

Term ExpressionWriter::compute(ExpressionId id) {
    const Op op = pool_.op(id);
    if (isTransparent(op)) {
        return term(pool_.operand(id, 0));
    }
    switch (op) {
    case Op::Number: {
        const bool isHuge = !(std::abs(*pool_.numberOf(id)) < 1e15);
        return {language_.literal(*pool_.numberOf(id), pool_.type(id)), isHuge ? Type::Real : pool_.type(id)};
    }
    case Op::Text: return {language_.escaped("string", pool_.textOf(id)), Type::String};
    case Op::Variable:
    case Op::Local: return vocabulary_.reference(cellOf(id));
    case Op::Time: return {vocabulary_.say("references.time")};
    case Op::Initial:
    case Op::Terminal: return {language_.literal(0, Type::Boolean), Type::Boolean};
    case Op::And:
    case Op::Or: return logic(id);
    case Op::Select: return selection(id);
    case Op::Attempt: return attempt(id);
    case Op::Call: return call(id);
    case Op::Result: return result(id);
    case Op::If: break;
    default: return operation(id);
    }
    if (std::optional<Term> brief = briefChoice(id)) {
        return *brief;
    }
    Term target = declared(typeOf(id));
    assignChoice(target, id);
    return target;
}

/// Sets the longest apart while they would not fit a line together.
std::vector<Term> ExpressionWriter::terms(std::span<const ExpressionId> ids) {
    std::vector<Term> all;
    std::size_t length = 0;
    for (const ExpressionId id : ids) {
        length += lengthOf(all.emplace_back(term(id)));
    }
    for (std::size_t round = 0; round < 3 && length > longestExpression; ++round) {
        const auto longest = std::ranges::max_element(all, {}, lengthOf);
        if (lengthOf(*longest) < shortestSetApart || pool_.operands(ids[longest - all.begin()]).empty()) {
            break;
        }
        length -= lengthOf(*longest);
        *longest = stored(*longest);
    }
    return all;
}

std::string ExpressionWriter::keyFor(ExpressionId id) const {
    const Op op = pool_.op(id);
    const auto second = pool_.operands(id).size() == 2 ? pool_.numberOf(pool_.operand(id, 1)) : std::nullopt;
    std::string_view special;
    if (op == Op::Power && second == 2.0 && language_.has("operators.square")) {
        special = "square";
    } else if (op == Op::Power && second > 0.0 && *second == std::floor(*second)) {
        special = "whole_power";
    } else if (op == Op::Divide && !second && checksDivisions) {
        special = "checked_divide";
    }
    return std::string(language_.has(fmt::format("operators.{}", special)) ? special : keyOf(op));
}

Term ExpressionWriter::operation(ExpressionId id) {
    const Op op = pool_.op(id);
    // Compilers warn of a comparison of something with itself.
    if (const auto sides = pool_.operands(id);
        op >= Op::Less && op <= Op::NotEqual && sides[0] == sides[1] && pool_.type(sides[0]) != Type::Real) {
        return {language_.literal(*flat::applyOperation(op, 0, 0), Type::Boolean), Type::Boolean};
    }
    std::vector<Term> operands = terms(pool_.operands(id));
    const bool areIntegers = std::ranges::all_of(operands, [](const Term& each) { return each.type == Type::Integer; });
    if (op == Op::Divide && areIntegers) {
        operands.front() = converted(operands.front(), Type::Real);
    }
    if (pool_.type(id) == Type::Boolean && operands.front().type == Type::String) {
        operands = {{vocabulary_.say("operators.compare", phrasesOf(operands))}, {vocabulary_.integer(0)}};
    }
    const bool isVector = std::ranges::any_of(operands, &Term::isVector);
    const std::string key = keyFor(id);
    const bool hasOwnForm = isVector && language_.forms.at("elementwise." + key).pattern != "same";
    const bool staysWhole = areIntegers && op != Op::Floor && op != Op::Ceil && op != Op::Truncate;
    return {vocabulary_.say((hasOwnForm ? "elementwise." : "operators.") + key, phrasesOf(operands)),
            staysWhole ? pool_.type(id) : typeOf(id), isVector};
}

bool ExpressionWriter::isElementwise(ExpressionId root, std::span<const ExpressionId> varyingLeaves) {
    bool isPossible = language_.has("elementwise.slice");
    marks_.clear();
    for (const ExpressionId leaf : varyingLeaves) {
        marks_.set(leaf, true);
    }
    const std::function<bool(ExpressionId)> varies = [&](ExpressionId id) {
        if (const bool* mark = marks_.find(id)) {
            return *mark;
        }
        const Op op = pool_.op(id);
        const bool any = std::ranges::count_if(flat::valueOperands(pool_, id), varies) > 0;
        if (any && !isTransparent(op)) {
            isPossible = isPossible && !flat::isLazyOperand(op, 1) && language_.has("elementwise." + keyFor(id));
        }
        return marks_.set(id, any);
    };
    varies(root);
    return isPossible;
}

Term ExpressionWriter::logic(ExpressionId id) {
    const bool isAnd = pool_.op(id) == Op::And;
    Term first = term(pool_.operand(id, 0));
    Term second;
    const std::string before = conditionally([&] { second = term(pool_.operand(id, 1)); });
    if (before.empty()) {
        const std::string form = isAnd ? "operators.and" : "operators.or";
        const bool isLong =
            lengthOf(first) + lengthOf(second) > longestCondition && language_.has(form + "_on_new_line");
        return {vocabulary_.say(isLong ? form + "_on_new_line" : form, {first.phrase, second.phrase}), Type::Boolean};
    }
    Term target = declared(Type::Boolean);
    lines_.say("assign", {target.phrase, first.phrase});
    const std::string body = lines_.capture([&] {
        lines_.add(before);
        lines_.say("assign", {target.phrase, second.phrase});
    });
    lines_.choose(
        std::array{Lines::Clause{isAnd ? target.phrase : vocabulary_.say("operators.not", {target.phrase}), body}});
    return target;
}

void ExpressionWriter::addCertain(ExpressionId id, std::vector<ExpressionId>& found) {
    if (marks_.find(id) != nullptr || known(id) != nullptr) {
        return;
    }
    marks_.set(id, true);
    const Op op = pool_.op(id);
    const std::span<const ExpressionId> operands = pool_.operands(id);
    for (std::size_t index = 0; index < operands.size() && op != Op::Attempt && !flat::isLazyOperand(op, index) &&
                                (index == 0 || !isTransparent(op));
         ++index) {
        addCertain(operands[index], found);
    }
    if (isWorthKeeping(id) && op != Op::Call) {
        found.push_back(id);
    }
}

/// What both branches need is computed before them. A chain of choices would otherwise double at each link.
void ExpressionWriter::keepShared(ExpressionId then, ExpressionId otherwise) {
    std::vector<ExpressionId> shared;
    marks_.clear();
    addCertain(then, shared);
    if (shared.empty()) {
        return;
    }
    std::vector<ExpressionId> others;
    marks_.clear();
    addCertain(otherwise, others);
    std::erase_if(shared, [&](ExpressionId id) { return marks_.find(id) == nullptr; });
    for (const ExpressionId id : shared) {
        term(id);
    }
}

/// The choice as one expression, if the language has that and no part of it needs a statement.
std::optional<Term> ExpressionWriter::briefChoice(ExpressionId id) {
    const Use* const use = uses_.find(id);
    if (!language_.has("operators.if") || use == nullptr || use->size > largestBriefChoice) {
        return std::nullopt;
    }
    std::vector<Term> parts;
    if (!conditionally([&] { parts = terms(pool_.operands(id)); }).empty()) {
        return std::nullopt;
    }
    return Term{vocabulary_.say("operators.if", phrasesOf(parts)),
                parts[1].type == parts[2].type ? parts[1].type : Type::Real};
}

void ExpressionWriter::assignChoice(const Term& target, ExpressionId id) {
    Phrase condition = term(pool_.operand(id, 0)).phrase;
    keepShared(pool_.operand(id, 1), pool_.operand(id, 2));
    std::vector<Lines::Clause> clauses;
    do {
        clauses.push_back({condition, conditionally([&] { assign(target, pool_.operand(id, 1)); })});
        id = pool_.operand(id, 2);
    } while (pool_.op(id) == Op::If && known(id) == nullptr &&
             conditionally([&] { condition = term(pool_.operand(id, 0)).phrase; }).empty());
    lines_.choose(clauses, conditionally([&] { assign(target, id); }));
}

Term ExpressionWriter::subscript(ExpressionId select) {
    const Phrase count = vocabulary_.integer(static_cast<double>(pool_.operands(select).size() - 1));
    const Term index = converted(term(pool_.operand(select, 0)), Type::Integer);
    return {vocabulary_.say("operators.subscript", {index.phrase, count}), Type::Integer};
}

std::optional<Term> ExpressionWriter::element(ExpressionId select) {
    const std::span<const ExpressionId> choices = pool_.operands(select).subspan(1);
    const auto isPlace = [&](ExpressionId id) {
        return (pool_.op(id) == Op::Variable || pool_.op(id) == Op::Local) && known(id) == nullptr;
    };
    if (choices.size() < 2 || !std::ranges::all_of(choices, isPlace)) {
        return std::nullopt;
    }
    const Cell& first = cellOf(choices[0]);
    const auto step = static_cast<long>(cellOf(choices[1]).index - first.index);
    for (std::size_t position = 1; position < choices.size(); ++position) {
        const Cell& cell = cellOf(choices[position]);
        if (step == 0 || cell.store != first.store || cell.isPre != first.isPre ||
            cell.index != first.index + position * step) {
            return std::nullopt;
        }
    }
    const long offset = static_cast<long>(first.index) - step + language_.indexBase;
    return vocabulary_.reference(first, vocabulary_.affine(step, subscript(select).phrase, offset));
}

Term ExpressionWriter::selection(ExpressionId id) {
    if (std::optional<Term> picked = element(id)) {
        return *picked;
    }
    const std::span<const ExpressionId> choices = pool_.operands(id).subspan(1);
    Type type = typeOf(id);
    if (std::ranges::all_of(choices, [&](ExpressionId each) { return pool_.operands(each).empty(); })) {
        const Phrase index = subscript(id).phrase;
        std::vector<Term> items = terms(choices);
        type = std::ranges::all_of(items, [](const Term& item) { return item.type == Type::Integer; }) ? Type::Integer
                                                                                                       : type;
        for (Term& item : items) {
            item = converted(item, type);
        }
        return {vocabulary_.say("operators.select", {index, language_.listed(phrasesOf(items))},
                                {{"type", vocabulary_.typeName(type)}}),
                type};
    }
    const Term index = stored(subscript(id));
    Term target = declared(type);
    std::vector<Lines::Clause> clauses;
    for (const ExpressionId choice : choices) {
        const Phrase number = vocabulary_.integer(static_cast<double>(clauses.size() + 1));
        clauses.push_back({vocabulary_.say("operators.equal", {index.phrase, number}),
                           conditionally([&] { assign(target, choice); })});
    }
    lines_.choose(clauses);
    return target;
}

Term ExpressionWriter::attempt(ExpressionId id) {
    Term target = declared(Type::Real);
    const std::string body = conditionally([&] { assign(target, pool_.operand(id, 0)); });
    const std::string handler = lines_.capture([&] { lines_.say("assign", {target.phrase, language_.literal(NAN)}); });
    lines_.say("attempt", {}, {{"body", body}, {"handler", handler}});
    return target;
}

Term ExpressionWriter::call(ExpressionId id) {
    const flat::FunctionId callee = pool_.functionOf(id);
    std::vector<Term> arguments = terms(pool_.operands(id));
    if (callee == vocabulary_.program.lookupReader) {
        const std::string name = vocabulary_.table("lookup", Type::Real, vocabulary_.program.lookupData);
        const Phrase index = vocabulary_.affine(1, converted(arguments[0], Type::Integer).phrase, language_.indexBase);
        return {vocabulary_.say("references.table", {}, {{"name", name}, {"index", index.text}})};
    }
    if (const auto service = vocabulary_.program.services.find(callee); service != vocabulary_.program.services.end()) {
        return {vocabulary_.say("operators." + service->second, phrasesOf(arguments))};
    }
    const flat::Function& function = vocabulary_.program.dae.model.functions[callee];
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        if (const Type type = function.locals[function.inputs[index]]; type != Type::Real) {
            arguments[index] = converted(arguments[index], type);
        }
    }
    const std::string list = language_.listed(phrasesOf(arguments));
    const std::string more = arguments.empty() ? "" : language_.listed(std::array<Phrase, 2>{Phrase(), list});
    return {vocabulary_.say("operators.call", {list}, {{"name", vocabulary_.function(callee)}, {"more", more}})};
}

Term ExpressionWriter::result(ExpressionId id) {
    const ExpressionId callId = pool_.operand(id, 0);
    if (vocabulary_.program.dae.model.functions[pool_.functionOf(callId)].outputs.size() == 1) {
        return {call(callId).phrase, pool_.type(id)};
    }
    if (known(callId) == nullptr) {
        const Phrase value = call(callId).phrase;
        const std::string name = lines_.newName();
        lines_.say("let_results", {value}, {{"name", name}});
        substitute(callId, {name});
    }
    return {
        vocabulary_.say("references.result", {},
                        {{"name", known(callId)->phrase.text}, {"index", vocabulary_.index(pool_.outputOf(id)).text}}),
        pool_.type(id)};
}

} // namespace weir::exports
