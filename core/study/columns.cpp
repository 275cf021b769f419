#include "core/study/columns.h"

#include "core/base/suggestion.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::study {
namespace {

using flat::VariableId;

bool isResult(const flat::Variable& variable) {
    return variable.role != flat::Role::Internal && variable.role != flat::Role::WhenCondition;
}

bool isNumber(const flat::Variable& variable) {
    return variable.type != flat::Type::String && variable.type != flat::Type::Object;
}

bool matches(std::string_view pattern, std::string_view name) {
    const std::size_t firstStar = pattern.find('*');
    const std::size_t lastStar = pattern.rfind('*');
    const std::string_view ending = pattern.substr(lastStar + 1);
    if (name.size() < firstStar + ending.size() || !name.starts_with(pattern.substr(0, firstStar)) ||
        !name.ends_with(ending)) {
        return false;
    }
    name = name.substr(firstStar, name.size() - firstStar - ending.size());
    for (std::size_t star = firstStar; star != lastStar;) {
        const std::size_t next = pattern.find('*', star + 1);
        const std::size_t found = name.find(pattern.substr(star + 1, next - star - 1));
        if (found == std::string_view::npos) {
            return false;
        }
        name.remove_prefix(found + next - star - 1);
        star = next;
    }
    return true;
}

/// For each name, the variables that it asks for, found in one pass over the model.
std::unordered_map<std::string, std::vector<VariableId>> findAll(const flat::Model& model,
                                                                 std::span<const std::string> names) {
    std::unordered_map<std::string, std::vector<VariableId>> found;
    std::vector<std::pair<std::string_view, std::vector<VariableId>*>> patterns;
    for (const std::string& name : names) {
        const auto [entry, isNew] = found.try_emplace(canonicalName(name));
        if (isNew && name.find('*') != std::string::npos) {
            patterns.emplace_back(entry->first, &entry->second);
        }
    }
    for (const VariableId id : model.variables.ids()) {
        const flat::Variable& variable = model.variables[id];
        if (!isResult(variable)) {
            continue;
        }
        const bool isCanonical =
            std::none_of(variable.name.begin(), variable.name.end(), [](char c) { return c == '\'' || c == ' '; });
        const std::string respelt = isCanonical ? std::string() : canonicalName(variable.name);
        const std::string& name = isCanonical ? variable.name : respelt;
        const auto offerAs = [&](const std::string& asked) {
            if (const auto entry = found.find(asked); entry != found.end()) {
                entry->second.push_back(id);
            }
        };
        offerAs(name);
        if (const std::size_t subscripts = name.rfind('['); name.ends_with(']') && subscripts != std::string::npos) {
            offerAs(name.substr(0, subscripts));
        }
        for (const auto& [pattern, variables] : patterns) {
            if (isNumber(variable) && matches(pattern, name)) {
                variables->push_back(id);
            }
        }
    }
    return found;
}

Diagnostic noSuchColumn(const flat::Model& model, const std::string& name) {
    if (name.find('*') != std::string::npos) {
        return {Severity::Usage, fmt::format("no variable of {} matches '{}'", model.name, name)};
    }
    std::vector<std::string> names;
    bool isPart = false;
    const std::string prefix = name + '.';
    for (const flat::Variable& variable : model.variables) {
        if (isResult(variable)) {
            names.push_back(variable.name);
            isPart |= variable.name.starts_with(prefix);
        }
    }
    return {Severity::Usage,
            fmt::format("no variable named '{}' in {}", name, model.name),
            {},
            isPart ? std::vector<Note>{{fmt::format("'{}*' asks for all that it holds", prefix)}}
                   : didYouMean(name, names)};
}

} // namespace

std::vector<std::string> splitNames(std::string_view list) {
    std::vector<std::string> names(1);
    int depth = 0;
    bool isQuoted = false;
    for (const char c : list) {
        std::string& name = names.back();
        if (c == '\'') {
            isQuoted = !isQuoted && (name.empty() || name.back() == '.');
        } else if (!isQuoted) {
            depth += c == '[' || c == '(' ? 1 : (c == ']' || c == ')') && depth > 0 ? -1 : 0;
        }
        if (c == ',' && depth == 0 && !isQuoted) {
            names.emplace_back();
        } else if (c != ' ' || !name.empty()) {
            name += c;
        }
    }
    for (std::string& name : names) {
        name.erase(name.find_last_not_of(' ') + 1);
    }
    std::erase(names, std::string());
    return names;
}

std::string canonicalName(std::string_view name) {
    std::string result;
    result.reserve(name.size());
    int depth = 0;
    for (const char c : name) {
        depth += c == '[' ? 1 : c == ']' ? -1 : 0;
        if (c != '\'' && (c != ' ' || depth <= 0)) {
            result += c;
        }
    }
    return result;
}

std::vector<VariableId> selectColumns(const flat::Model& model, std::span<const std::string> names,
                                      Diagnostics& diagnostics) {
    std::vector<VariableId> columns;
    if (names.empty()) {
        for (const VariableId id : model.variables.ids()) {
            const flat::Variable& variable = model.variables[id];
            if (isResult(variable) && isNumber(variable) && variable.variability > flat::Variability::Parameter &&
                variable.isReported.value_or(true)) {
                columns.push_back(id);
            }
        }
        return columns;
    }
    const auto found = findAll(model, names);
    std::vector<bool> isChosen(model.variables.size());
    for (const std::string& name : names) {
        std::vector<VariableId> variables = found.at(canonicalName(name));
        // Quotes are optional, unless they are all that tells two names apart, as x and x'.
        const auto exact = std::find_if(variables.begin(), variables.end(),
                                        [&](VariableId id) { return model.variables[id].name == name; });
        if (exact != variables.end()) {
            variables = {*exact};
        }
        if (variables.empty() && name != "time" && name != "*") {
            diagnostics.add(noSuchColumn(model, name));
        }
        for (const VariableId id : variables) {
            if (!isNumber(model.variables[id])) {
                diagnostics.add({Severity::Usage, fmt::format("a result holds numbers, and '{}' is none", name)});
            } else if (!isChosen[id.value()]) {
                isChosen[id.value()] = true;
                columns.push_back(id);
            }
        }
    }
    return columns;
}

} // namespace weir::study
