#include "core/lowering/chart/phrase_check.h"

#include "core/base/overloaded.h"
#include "core/lowering/chart/actions.h"
#include "core/lowering/chart/name_lookup.h"

#include <algorithm>

namespace weir::lowering::chart {
namespace {

using Names = std::vector<std::string>;

UnfoldedChart unfoldQuietly(const model::Snapshot& snapshot, const model::ClassEntry& entry) {
    Diagnostics ignored;
    return unfold(snapshot, entry, ignored);
}

Names namesIn(const Scope& scope, Names names) {
    for (const auto& [name, symbol] : scope.symbols) {
        names.push_back(quotedIfNeeded(name));
    }
    return names;
}

Names membersOf(const Symbol& symbol) {
    return std::visit(Overloaded{
                          [](const Variable* variable) {
                              return variable->isList()
                                         ? Names{"add",     "addFirst", "append", "clear", "contains", "get",
                                                 "indexOf", "isEmpty",  "remove", "set",   "size"}
                                         : Names();
                          },
                          [](const Step* step) {
                              const Names own{"s", "t", "x"};
                              return step->bodies.size() == 1 ? namesIn(*step->bodies.front(), own) : own;
                          },
                          [](const Scope* workspace) {
                              return namesIn(*workspace, {"isEnabled", "setEnabled"});
                          },
                          [](const Procedure&) { return Names{"spawn"}; },
                      },
                      symbol);
}

} // namespace

PhraseCheck::PhraseCheck(model::SnapshotPtr snapshot, const model::ClassEntry& entry, const NamePath& container)
    : snapshot_(std::move(snapshot)), chart_(unfoldQuietly(*snapshot_, entry)) {
    const auto level = std::ranges::find(chart_.scopes, container, containerOf);
    scope_ = level != chart_.scopes.end() ? &*level : &chart_.scopes.front();
}

std::vector<std::string> PhraseCheck::namesAfter(const NamePath& path) const {
    Names names;
    if (path.empty()) {
        names = builtInFunctions();
        names.insert(names.end(), {"false", "time", "true"});
        for (const Scope* scope = scope_; scope != nullptr; scope = scope->enclosing) {
            names = namesIn(*scope, std::move(names));
        }
    } else if (const std::optional<Found> found = find(*scope_, reference(path)->as<model::Reference>()->parts)) {
        names = found->rest.empty() ? membersOf(found->symbol) : Names();
    } else if (path == NamePath{chart_.scopes.front().name}) {
        names = namesIn(chart_.scopes.front(), {});
    }
    std::ranges::sort(names);
    names.erase(std::ranges::unique(names).begin(), names.end());
    return names;
}

void PhraseCheck::checkCondition(const model::Expression& condition) const {
    Bookkeeping book(chart_.scopes.front(), 1);
    Diagnostics unused;
    Statements before;
    ExpressionLowering({chart_, book, unused}, *scope_, before).condition(condition);
}

void PhraseCheck::checkActions(std::vector<model::Action> actions) const {
    // A call that has no copies of its procedure yet is left to the check of the whole chart.
    std::erase_if(actions, [](const model::Action& action) {
        const auto* const call = action.target ? nullptr : action.value->as<model::Call>();
        const Name name = call != nullptr ? call->function.parts.back().name : Name();
        return name == "spawn" || name == model::chart_operator::dereference;
    });
    Bookkeeping book(chart_.scopes.front(), 1);
    Diagnostics found;
    for (const model::Action& action : actions) {
        const model::Step written{.actions = {action}};
        actionsOf({chart_, book, found}, {.definition = &written, .scope = scope_}, action.qualifier);
    }
    if (const auto first = std::ranges::find_if(found.all(), &Diagnostic::isError); first != found.all().end()) {
        throw Error(*first);
    }
}

} // namespace weir::lowering::chart
