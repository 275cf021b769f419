#include "core/export/code/statement_writer.h"

#include "core/kernel/statements.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace weir::exports {

using flat::LocalId;
using flat::Op;
using flat::Type;

StatementWriter::StatementWriter(Vocabulary& vocabulary, Lines& lines, ExpressionWriter& expressions)
    : vocabulary_(vocabulary), pool_(vocabulary.program.dae.pool()), lines_(lines), expressions_(expressions),
      walker_(pool_) {
    for (const VariableId state : vocabulary.program.states) {
        statePositions_.emplace(state, statePositions_.size());
    }
}

void StatementWriter::placeLocals(const IndexedVector<LocalId, Type>& types, const flat::Statements& body) {
    std::vector<std::size_t> reach(types.size()); // For each local, the last that must share its array.
    std::vector<LocalId> read = function_ != nullptr ? function_->outputs : std::vector<LocalId>();
    const auto noteSelect = [&](ExpressionId id) {
        const auto choices =
            pool_.op(id) == Op::Select ? pool_.operands(id).subspan(1) : std::span<const ExpressionId>();
        if (!choices.empty() && pool_.op(choices.front()) == Op::Local && pool_.op(choices.back()) == Op::Local) {
            std::size_t& last = reach[pool_.localOf(choices.front()).value()];
            last = std::max<std::size_t>(last, pool_.localOf(choices.back()).value());
        }
    };
    walker_.forget();
    flat::forEachStatement(body, [&](const flat::Statement& statement) {
        if (const auto* assign = std::get_if<flat::Assign>(&statement.node)) {
            std::ranges::for_each(assign->targets, noteSelect);
        }
        flat::forEachOperand(pool_, statement, [&](ExpressionId root) {
            walker_.walk(root, [&](ExpressionId id) {
                noteSelect(id);
                if (pool_.op(id) == Op::Local) {
                    read.push_back(pool_.localOf(id));
                }
                return true;
            });
        });
    });

    firstStore_ = stores_.size();
    expressions_.locals = {};
    std::size_t end = 0;
    for (const LocalId id : types.ids()) {
        if (id.value() >= end || stores_.back().type != types[id]) {
            stores_.push_back({.kind = Store::Kind::Local, .type = types[id], .size = 0});
        }
        end = std::max(end, reach[id.value()] + 1);
        expressions_.locals.add({&stores_.back(), stores_.back().size++});
    }
    for (const LocalId id : read) {
        readStores_.insert(expressions_.locals[id].store);
    }
    // Those of one routine's algorithms share a scope.
    const std::size_t origin = function_ != nullptr ? firstStore_ : 0;
    for (std::size_t index = firstStore_; index < stores_.size(); ++index) {
        stores_[index].name = fmt::format("local{}", index - origin + 1);
    }
}

void StatementWriter::declareLocals(const std::unordered_set<const Store*>& skipped) {
    for (std::size_t index = firstStore_; index < stores_.size(); ++index) {
        const Store& store = stores_[index];
        if (!vocabulary_.usedStores.contains(&store) || skipped.contains(&store)) {
            continue;
        }
        const bool isText = store.type == Type::String && vocabulary_.language.has("statements.declare_text_array");
        const std::string_view form = store.size == 1 ? "declare" : isText ? "declare_text_array" : "declare_array";
        const bool isMarked = !readStores_.contains(&store) && vocabulary_.language.has("statements.unread");
        lines_.say(form, {},
                   {{"name", store.name},
                    {"type", vocabulary_.typeName(store.type)},
                    {"size", std::to_string(store.size)},
                    {"zero", vocabulary_.zero(store.type).text},
                    {"unread", isMarked ? vocabulary_.say("statements.unread").text : ""}});
    }
}

void StatementWriter::write(const flat::Algorithm& algorithm) {
    function_ = nullptr;
    placeLocals(algorithm.locals, algorithm.body);
    expressions_.checksDivisions = true;
    const std::string body = block(algorithm.body);
    expressions_.checksDivisions = false;
    declareLocals({});
    lines_.add(body);
}

FunctionText StatementWriter::write(const flat::Function& function) {
    function_ = &function;
    range = function.range;
    placeLocals(function.locals, function.body);
    const auto rename = [&](const Cell& cell, std::string name) {
        const auto isIt = [&](const Store& store) { return &store == cell.store; };
        std::find_if(stores_.begin() + static_cast<std::ptrdiff_t>(firstStore_), stores_.end(), isIt)->name =
            std::move(name);
    };
    for (std::size_t index = 0; index < function.outputs.size(); ++index) {
        rename(expressions_.locals[function.outputs[index]], fmt::format("output{}", index + 1));
    }
    FunctionText text;
    std::unordered_set<const Store*> inputs;
    const std::string copying = lines_.capture([&] {
        for (const LocalId id : function.inputs) {
            const Cell& cell = expressions_.locals[id];
            const std::string name = fmt::format("input{}", text.inputs.size() + 1);
            text.inputs.push_back({name, cell.store->type, readStores_.contains(cell.store)});
            if (cell.store->size == 1) {
                rename(cell, name);
                inputs.insert(cell.store);
            } else {
                lines_.say("assign", {vocabulary_.reference(cell).phrase, name});
            }
        }
    });
    expressions_.checksDivisions = true;
    const std::string body = lines_.capture([&] {
        write(function.body);
        const bool returns = !function.body.empty() && std::holds_alternative<flat::Return>(function.body.back().node);
        if (!returns && !function.outputs.empty()) {
            writeNode(flat::Return());
        }
    });
    expressions_.checksDivisions = false;
    text.body = lines_.filled(lines_.capture([&] {
        declareLocals(inputs);
        lines_.add(copying);
        lines_.add(body);
    }));
    return text;
}

void StatementWriter::write(const flat::Statements& statements) {
    for (const flat::Statement& statement : statements) {
        range = statement.range.file != nullptr ? statement.range : range;
        std::visit([this](const auto& node) { writeNode(node); }, statement.node);
    }
}

std::string StatementWriter::block(const flat::Statements& statements) {
    return lines_.capture([&] { write(statements); });
}

/// Whether some value or subscript reads a target that comes before its own.
bool StatementWriter::overlaps(const flat::Assign& assign) {
    std::unordered_set<ExpressionId> read;
    bool isFound = false;
    walker_.forget();
    for (std::size_t index = assign.targets.size(); index-- > 0 && !isFound;) {
        const ExpressionId target = assign.targets[index];
        flat::forEachPlace(pool_, target, [&](ExpressionId place) { isFound = isFound || read.contains(place); });
        for (const ExpressionId root :
             {assign.values[index], pool_.op(target) == Op::Select ? target : assign.values[index]}) {
            walker_.walk(root, [&](ExpressionId id) { return read.insert(id).second; });
        }
    }
    return isFound;
}

void StatementWriter::pinSubscripts(ExpressionId target) {
    if (pool_.op(target) != Op::Select) {
        return;
    }
    const ExpressionId index = pool_.operand(target, 0);
    expressions_.substitute(index, expressions_.stored(expressions_.term(index)));
    for (const ExpressionId choice : pool_.operands(target).subspan(1)) {
        pinSubscripts(choice);
    }
}

void StatementWriter::store(ExpressionId target, const Term& value) {
    const std::optional<Term> place = pool_.op(target) == Op::Select
                                          ? expressions_.element(target)
                                          : vocabulary_.reference(expressions_.cellOf(target));
    if (place) {
        lines_.say("assign", {place->phrase, expressions_.converted(value, place->type).phrase});
        return;
    }
    const Term index = expressions_.stored(expressions_.subscript(target));
    std::vector<Lines::Clause> clauses;
    for (const ExpressionId choice : pool_.operands(target).subspan(1)) {
        const Phrase number = vocabulary_.integer(static_cast<double>(clauses.size() + 1));
        clauses.push_back({vocabulary_.say("operators.equal", {index.phrase, number}),
                           lines_.capture([&] { store(choice, value); })});
    }
    lines_.choose(clauses);
}

void StatementWriter::writeNode(const flat::Assign& assign) {
    expressions_.begin(assign.values);
    if (!overlaps(assign)) {
        for (std::size_t index = 0; index < assign.targets.size(); ++index) {
            if (const ExpressionId target = assign.targets[index]; pool_.op(target) == Op::Select) {
                store(target, expressions_.term(assign.values[index]));
            } else {
                expressions_.assign(vocabulary_.reference(expressions_.cellOf(target)), assign.values[index]);
            }
        }
        return;
    }
    std::vector<Term> values;
    values.reserve(assign.values.size());
    for (const ExpressionId value : assign.values) {
        values.push_back(pool_.numberOf(value) ? expressions_.term(value)
                                               : expressions_.stored(expressions_.term(value)));
    }
    for (const ExpressionId target : assign.targets) {
        pinSubscripts(target);
    }
    for (std::size_t index = 0; index < values.size(); ++index) {
        store(assign.targets[index], values[index]);
    }
}

void StatementWriter::writeNode(const flat::Branch& branch) {
    const auto conditionOf = [&](const flat::Branch& each) {
        expressions_.begin(each.condition);
        return expressions_.term(each.condition).phrase;
    };
    std::vector<Lines::Clause> clauses;
    Phrase condition = conditionOf(branch);
    for (const flat::Branch* at = &branch;;) {
        const bool wasInWhen =
            std::exchange(isInWhen_, isInWhen_ || kernel::isWhenTest(vocabulary_.program.dae, at->condition));
        clauses.push_back({condition, block(at->then)});
        isInWhen_ = wasInWhen;
        const auto* const next =
            at->otherwise.size() == 1 ? std::get_if<flat::Branch>(&at->otherwise[0].node) : nullptr;
        if (next == nullptr || !lines_.capture([&] { condition = conditionOf(*next); }).empty()) {
            lines_.choose(clauses, block(at->otherwise));
            return;
        }
        at = next;
    }
}

void StatementWriter::writeNode(const flat::Loop& loop) {
    Phrase condition;
    expressions_.begin(loop.condition);
    const std::string before = lines_.capture([&] { condition = expressions_.term(loop.condition).phrase; });
    if (before.empty()) {
        lines_.say("while", {condition}, {{"body", lines_.filled(block(loop.body))}});
        return;
    }
    const std::string body = lines_.capture([&] {
        lines_.add(before);
        lines_.choose(std::array{Lines::Clause{vocabulary_.say("operators.not", {condition}),
                                               lines_.capture([&] { lines_.say("break"); })}});
        write(loop.body);
    });
    lines_.say("while", {vocabulary_.language.literal(1, Type::Boolean)}, {{"body", body}});
}

void StatementWriter::writeNode(const flat::Break& /*node*/) {
    lines_.say("break");
}

void StatementWriter::writeNode(const flat::Return& /*node*/) {
    std::vector<Phrase> results;
    for (const LocalId id : function_ != nullptr ? std::span(function_->outputs) : std::span<const LocalId>()) {
        results.push_back(vocabulary_.reference(expressions_.locals[id]).phrase);
    }
    lines_.say(results.empty()       ? "return"
               : results.size() == 1 ? "return_result"
                                     : "return_results",
               {vocabulary_.language.listed(results)});
}

void StatementWriter::writeEffect(std::string_view form, ExpressionId message) {
    expressions_.begin(message);
    const Phrase text = expressions_.term(message).phrase;
    lines_.say(form, {text},
               {{"site", std::to_string(++effectCount_)},
                {"passing", vocabulary_.language.literal(isInWhen_ ? 1 : 0, Type::Boolean).text}});
}

void StatementWriter::writeNode(const flat::Assert& check) {
    // The rest of a function counts on its assertions, so it cannot go on.
    const std::string_view form = check.isWarning ? "warn" : function_ != nullptr ? "fault" : "fail";
    if (pool_.numberOf(check.condition) == 0.0) {
        writeEffect(form, check.message);
        return;
    }
    expressions_.begin(check.condition);
    const Phrase fails = expressions_.negation(check.condition).phrase;
    lines_.choose(std::array{Lines::Clause{fails, lines_.capture([&] { writeEffect(form, check.message); })}});
}

void StatementWriter::writeNode(const flat::Reinit& reinit) {
    const auto position = statePositions_.find(reinit.state);
    const std::string& name = vocabulary_.program.dae.name(reinit.state);
    if (position == statePositions_.end()) {
        throw Error({}, fmt::format("{} is given a new value, and is no state", name), Severity::Unsupported);
    }
    expressions_.begin(reinit.value);
    lines_.say(
        "reinit", {expressions_.term(reinit.value).phrase},
        {{"index", vocabulary_.index(position->second).text}, {"name", vocabulary_.language.escaped("comment", name)}});
}

void StatementWriter::writeNode(const flat::Terminate& end) {
    writeEffect("terminate", end.message);
}

void StatementWriter::writeNode(const flat::Invoke& invoke) {
    expressions_.begin(invoke.call);
    lines_.say("call", {expressions_.term(invoke.call).phrase});
}

void StatementWriter::writeNode(const flat::CallNative& call) {
    const std::string form = "externals." + call.name;
    if (!vocabulary_.language.has(form) ||
        std::ranges::any_of(call.arguments, [](const flat::NativeArgument& each) { return !each.shape.empty(); })) {
        throw Error({},
                    fmt::format("the external function {} has no counterpart in an export to {}", call.name,
                                vocabulary_.language.name),
                    Severity::Unsupported);
    }
    std::vector<Phrase> arguments;
    arguments.reserve(call.arguments.size());
    for (const flat::NativeArgument& argument : call.arguments) {
        arguments.push_back(vocabulary_.reference(expressions_.locals[argument.first]).phrase);
    }
    lines_.add(vocabulary_.say(form, arguments).text);
}

} // namespace weir::exports
