#include "core/model/chart_names.h"

#include "core/model/chart_change.h"
#include "core/model/edit_targets.h"
#include "core/model/mentions.h"

#include <fmt/core.h>

namespace weir::model {
namespace {

/// Follows each name in a chart from the inside outwards, as a run does.
class Respeller {
public:
    Respeller(const Class& chart, const ChartContents& level, std::unordered_map<Name, Name> newNames)
        : chart_(chart), level_(level), newNames_(std::move(newNames)) {}

    /// Whether a use would find another declaration than before.
    bool captures() const { return captures_; }

    std::vector<Respelling> run() {
        walk(chart_.chart->contents);
        std::ranges::sort(found_, {}, [](const Respelling& each) { return each.range.begin; });
        // A YAML alias shares its anchor's text.
        found_.erase(std::ranges::unique(found_, {}, &Respelling::range).begin(), found_.end());
        return found_;
    }

private:
    void note(const ChartContents* level, Name name, SourceRange range, bool isDeclaration = false) {
        if (const auto to = newNames_.find(name); level == &level_ && to != newNames_.end()) {
            found_.push_back({range, to->second, isDeclaration});
        }
    }

    const ChartContents* levelDeclaring(Name name) {
        const auto found = std::find_if(scopes_.rbegin(), scopes_.rend(),
                                        [&](const ChartContents* level) { return names_[level].contains(name); });
        return found != scopes_.rend() ? *found : nullptr;
    }

    void noteCapture(Name used, const ChartContents* home) {
        const auto depthOf = [this](const ChartContents* level) {
            return level != nullptr ? std::ranges::find(scopes_, level) - scopes_.begin() : -1;
        };
        for (const auto& [from, to] : newNames_) {
            const bool isHidden = used == from && home == &level_ && depthOf(levelDeclaring(to)) > depthOf(home);
            const bool hides = used == to && home != nullptr && depthOf(&level_) < std::ssize(scopes_) &&
                               depthOf(&level_) > depthOf(home);
            captures_ |= isHidden || hides;
        }
    }

    /// Where the names after this one's dot are found: for a procedure step, in what it calls.
    const ChartContents* inside(const ChartContents& level, Name name) {
        const Step* step = findNamed(level.steps, name);
        const auto* called = step != nullptr && step->procedure ? step->procedure->as<Reference>() : nullptr;
        const ChartContents* home = called != nullptr ? levelDeclaring(called->parts.front().name) : nullptr;
        return home != nullptr ? contentsNamed(*home, called->parts.front().name) : contentsNamed(level, name);
    }

    /// Returns the level that declares the last of the names, or null.
    const ChartContents* follow(const ChartContents* level, std::span<const ReferencePart> parts) {
        for (; level != nullptr && parts.size() > 1; parts = parts.subspan(1)) {
            note(level, parts.front().name, parts.front().range);
            const bool isProperty = parts.size() == 2 && findNamed(level->steps, parts.front().name) != nullptr &&
                                    (parts[1].name == "x" || parts[1].name == "t" || parts[1].name == "s");
            level = isProperty ? nullptr : inside(*level, parts.front().name);
        }
        note(level, parts.front().name, parts.front().range);
        return level;
    }

    const ChartContents* walk(const Reference& reference) {
        const std::span parts(reference.parts);
        const ChartContents* level = levelDeclaring(parts.front().name);
        if (newNames_.size() == 1) {
            noteCapture(parts.front().name, level);
        }
        const bool isGlobal = level == nullptr && parts.size() > 1 && parts.front().name == chart_.name;
        return isGlobal ? follow(scopes_.front(), parts.subspan(1)) : follow(level, parts);
    }

    void walk(const ExpressionPtr& expression) {
        if (!expression) {
            return;
        }
        if (const auto* reference = expression->as<Reference>()) {
            walk(*reference);
        } else if (const auto* call = expression->as<Call>(); call != nullptr && call->function.parts.size() > 1) {
            walk(call->function);
        }
        for (const ExpressionPtr& operand : operandsOf(*expression)) {
            walk(operand);
        }
    }

    void walk(const Modifier& modifier) {
        walk(modifier.value);
        for (const ElementModifier& element : modifier.elements) {
            walk(element.modifier);
        }
    }

    void walk(const StepReference& end) {
        NamePath path = end.level.value_or(NamePath());
        path.push_back(end.step);
        if (!end.port.empty()) {
            path.push_back(end.port);
        }
        std::vector<SourceRange> ranges = partsOf(end.range);
        ranges.resize(path.size());
        const ChartContents* level = end.level ? scopes_.front() : scopes_.back();
        for (std::size_t index = 0; level != nullptr && index < path.size(); ++index) {
            note(level, path[index], path.size() == 1 && !end.level ? end.range : ranges[index]);
            level = index + 1 < path.size() ? contentsNamed(*level, path[index]) : nullptr;
        }
    }

    void walk(const Step& step) {
        for (const Action& action : step.actions) {
            walk(action.target);
            walk(action.value);
        }
        walk(step.procedure);
        const auto* called = step.procedure ? step.procedure->as<Reference>() : nullptr;
        const ChartContents* home = called != nullptr ? walk(*called) : nullptr;
        for (const ProcedureArgument& argument : step.arguments) {
            note(home != nullptr ? contentsNamed(*home, called->parts.back().name) : nullptr, argument.parameter,
                 argument.parameterRange);
            walk(argument.value);
        }
    }

    void walk(const ChartContents& level) {
        scopes_.push_back(&level);
        names_[&level] = namesOn(chart_, level);
        for (const Component& variable : scopes_.size() == 1 ? chart_.components : level.variables) {
            note(&level, variable.name, variable.nameRange, true);
            walk(variable.modifier);
        }
        for (const Transition& transition : level.transitions) {
            std::ranges::for_each(transition.from, [this](const StepReference& end) { walk(end); });
            std::ranges::for_each(transition.to, [this](const StepReference& end) { walk(end); });
            walk(transition.condition);
        }
        std::ranges::for_each(level.steps, [this](const Step& step) { walk(step); });
        const auto enter = [&](const auto& element) {
            note(&level, element.name, element.range, true);
            walk(element.contents);
        };
        std::ranges::for_each(level.steps, enter);
        std::ranges::for_each(level.procedures, enter);
        std::ranges::for_each(level.workspaces, enter);
        scopes_.pop_back();
    }

    const Class& chart_;
    const ChartContents& level_;
    std::unordered_map<Name, Name> newNames_;
    bool captures_ = false;
    std::vector<const ChartContents*> scopes_;
    std::unordered_map<const ChartContents*, std::unordered_set<Name>> names_;
    std::vector<Respelling> found_;
};

} // namespace

const ChartContents* contentsNamed(const ChartContents& level, Name name) {
    if (const Workspace* workspace = findNamed(level.workspaces, name)) {
        return &workspace->contents;
    }
    if (const Procedure* procedure = findNamed(level.procedures, name)) {
        return &procedure->contents;
    }
    const Step* step = findNamed(level.steps, name);
    return step != nullptr ? &step->contents : nullptr;
}

const ChartContents& levelIn(const Class& chart, std::span<const Name> container) {
    if (!chart.chart) {
        throw Error(chart.nameRange, "this class is not a chart");
    }
    const ChartContents* level = &chart.chart->contents;
    for (const Name name : container) {
        level = contentsNamed(*level, name);
        if (level == nullptr) {
            throw Error(chart.nameRange, fmt::format("the chart has no step '{}' of its own", dotted(container)));
        }
    }
    return *level;
}

std::unordered_set<Name> namesOn(const Class& chart, const ChartContents& level) {
    std::unordered_set<Name> names;
    const auto add = [&](const auto& element) { names.insert(element.name); };
    std::ranges::for_each(&level == &chart.chart->contents ? chart.components : level.variables, add);
    std::ranges::for_each(level.steps, add);
    std::ranges::for_each(level.procedures, add);
    std::ranges::for_each(level.workspaces, add);
    return names;
}

std::vector<Respelling> chartRespellings(const Class& chart, const ChartContents& level,
                                         const std::unordered_map<Name, Name>& newNames) {
    return Respeller(chart, level, newNames).run();
}

std::optional<std::vector<Respelling>> renamingInChart(const Document& document, const Edit& edit) {
    const auto* change = std::get_if<edit::ChangeChart>(&edit);
    const auto* rename = change != nullptr ? std::get_if<chart_change::Rename>(&change->change->what) : nullptr;
    if (rename == nullptr) {
        return std::nullopt;
    }
    const Class& chart = classIn(document, change->owner);
    const ChartContents& level = levelIn(chart, change->container);
    if (rename->to.empty() || rename->to.text().find_first_of("\r\n") != std::string::npos) {
        throw Error(chart.nameRange, "a name cannot be empty or have a line break");
    }
    if (rename->to != rename->name && namesOn(chart, level).contains(rename->to)) {
        throw Error(chart.nameRange, fmt::format("there is already something named '{}' here", rename->to.text()));
    }
    Respeller respeller(chart, level, {{rename->name, rename->to}});
    std::vector<Respelling> names = respeller.run();
    if (respeller.captures()) {
        throw Error(chart.nameRange,
                    fmt::format("'{}' is the name of something on another level, and one would hide the other",
                                rename->to.text()));
    }
    return names;
}

} // namespace weir::model
