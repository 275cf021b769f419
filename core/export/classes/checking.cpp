#include "core/export/classes/checking.h"

#include "core/analysis/analyse.h"
#include "core/export/classes/gathering.h"
#include "core/model/class_tree.h"
#include "core/study/experiment.h"
#include "core/study/model_choice.h"
#include "core/study/translation.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::exports {
namespace {

using namespace model;

bool isMadeToBeLinked(const study::Request& request) {
    return !request.model->definition->experiment &&
           std::ranges::any_of(componentsOf(*request.snapshot, *request.model), [](const Member& member) {
               return member.role == Role::Terminal || member.role == Role::Input || member.role == Role::Output;
           });
}

bool hasTerminals(const flat::Model& model) {
    return std::ranges::any_of(model.instances, [](const flat::Instance& each) {
        return each.isTerminal && each.parent == flat::InstanceId(0);
    });
}

/// Whoever uses a part gives it the values that it lacks.
bool onlyLacksValues(const Diagnostics& found) {
    return std::ranges::all_of(found.all(), [](const Diagnostic& each) {
        return !each.isError() || each.message.ends_with("' has no value");
    });
}

/// Each variable must be there, and a value or a start that is a number in both must be the same. Empty if so.
std::string firstDifference(const flat::Model& original, const flat::Model& copy) {
    std::unordered_map<std::string_view, const flat::Variable*> copies;
    for (const flat::Variable& variable : copy.variables) {
        copies[variable.name] = &variable;
    }
    for (const flat::Variable& variable : original.variables) {
        if (variable.role == flat::Role::Internal || variable.role == flat::Role::WhenCondition) {
            continue;
        }
        const auto found = copies.find(variable.name);
        if (found == copies.end()) {
            return fmt::format("the variable '{}' would be lost", variable.name);
        }
        for (const auto field : {&flat::Variable::value, &flat::Variable::start}) {
            // Nothing reads the start of a free input.
            if (field == &flat::Variable::start && variable.role == flat::Role::FreeInput) {
                continue;
            }
            const flat::ExpressionId now = found->second->*field;
            const std::optional<double> before =
                variable.*field ? original.expressions.numberOf(variable.*field) : std::nullopt;
            if (const std::optional<double> after = now ? copy.expressions.numberOf(now) : std::nullopt;
                before && after && before != after) {
                return fmt::format("'{}' would be {}, and not {}", variable.name, *after, *before);
            }
        }
    }
    return {};
}

} // namespace

Original checkOriginal(const study::Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
    if (!study::isRunnable(*request.model->definition)) {
        return {};
    }
    study::planOf(request);
    Diagnostics found;
    Original original{study::flatModelOf(request, found, stop)};
    if (original.model) {
        original.isSolvable = analysis::analyse(flat::Model(*original.model), found, stop) != nullptr;
    }
    const bool isExcused = original.model ? hasTerminals(*original.model) : onlyLacksValues(found);
    if (original.isSolvable || !isExcused || !isMadeToBeLinked(request)) {
        diagnostics.add(found.all());
    } else {
        const Diagnostic& reason = *std::ranges::find_if(found.all(), &Diagnostic::isError);
        diagnostics.add({Severity::Warning,
                         fmt::format("{} cannot be run on its own, so it is exported as a part for other models",
                                     request.model->fullName()),
                         request.model->definition->nameRange,
                         {{reason.message}}});
    }
    return original;
}

std::optional<Bundle> gatherOriginal(const study::Request& request, const Original& original, Diagnostics& diagnostics,
                                     const std::stop_token& stop) {
    if (diagnostics.hasErrors()) {
        return std::nullopt;
    }
    // What a model that flattens does not find, it does not use.
    Diagnostics unused;
    Bundle bundle = gather(*request.snapshot, *request.model, original.model ? unused : diagnostics, stop);
    return diagnostics.hasErrors() ? std::nullopt : std::optional(std::move(bundle));
}

void readBack(const Notation& notation, std::string_view language, const std::string& text, const ClassEntry& root,
              const Original& original, const std::stop_token& stop) {
    const auto refuse = [&](const std::string& reason, const Place& place) {
        Diagnostic refusal{Severity::Unsupported,
                           fmt::format("Weir cannot say {} in {}: {}", root.fullName(), language, reason),
                           root.definition->nameRange};
        if (const std::size_t first = place.lineText.find_first_not_of(' '); first != std::string::npos) {
            constexpr std::size_t longest = 200;
            refusal.notes.push_back({"the export would have had: " + place.lineText.substr(first, longest)});
        }
        throw Error(std::move(refusal));
    };
    const auto requireNoErrors = [&](std::span<const Diagnostic> found) {
        if (const auto error = std::ranges::find_if(found, &Diagnostic::isError); error != found.end()) {
            refuse(error->message, error->place);
        }
    };
    const auto document =
        std::make_shared<const Document>(notation.read(std::make_shared<const SourceFile>("export", text)));
    requireNoErrors(document->problems);
    if (!original.model) {
        return;
    }
    const SnapshotPtr snapshot = makeClassTree(
        std::make_shared<const Libraries>(Notations(), std::vector<std::string>()), {{document}}, BrokenFiles::Throw);
    Diagnostics found;
    std::optional<flat::Model> model =
        study::flatModelOf({snapshot, &study::chooseModel(*snapshot, document.get())}, found, stop);
    requireNoErrors(found.all());
    if (const std::string difference = firstDifference(*original.model, *model); !difference.empty()) {
        refuse(difference, {});
    }
    if (original.isSolvable) {
        analysis::analyse(std::move(*model), found, stop);
        requireNoErrors(found.all());
    }
}

} // namespace weir::exports
