#include "core/study/input_table.h"

#include "core/base/limits.h"
#include "core/base/suggestion.h"
#include "core/base/text_file.h"
#include "core/flat/printing.h"
#include "core/study/columns.h"
#include "core/study/csv_reader.h"
#include "core/study/table_numbers.h"

#include <fmt/core.h>

#include <cmath>
#include <unordered_set>

namespace weir::study {
namespace {

class FreeInputs {
public:
    explicit FreeInputs(const flat::Model& model) : model_(model) {
        for (const flat::VariableId id : model.variables.ids()) {
            if (model.variables[id].role == flat::Role::FreeInput) {
                names_.push_back(model.variables[id].name);
                byName_[canonicalName(names_.back())] = id;
                const auto [entry, isNew] = byLowerCase_.emplace(lowerCase(canonicalName(names_.back())), id);
                entry->second = isNew ? id : flat::VariableId();
            }
        }
    }

    /// None if the heading names no free input.
    flat::VariableId find(const TableColumn& column) const {
        if (const flat::VariableId whole = named(column.heading)) {
            return whole;
        }
        const auto [name, unit] = splitUnit(column.heading);
        const flat::VariableId input = named(name);
        const Name declared = input ? model_.variables[input].unit : Name();
        if (!declared.empty() && declared != unit) {
            throw Error(column.range,
                        fmt::format("'{}' is in {}, and this column is in {}", name, declared.text(), unit));
        }
        return input;
    }

    /// A recording has columns that the model does not need. One that may have been meant for it is an error.
    Diagnostic unknown(const TableColumn& column, const std::unordered_set<flat::VariableId>& given) const {
        std::vector<std::string> open = names_;
        std::erase_if(open, [&](const std::string& name) { return given.contains(named(name)); });
        const std::string message = fmt::format("{} has no free input named '{}'", model_.name, column.heading);
        std::vector<Note> notes = didYouMean(splitUnit(column.heading).first, open);
        if (notes.empty() && !given.empty()) {
            return {Severity::Warning, message + ", so this column is not used", column.range};
        }
        if (notes.empty()) {
            notes.push_back({names_.empty() ? "it has none: a free input is an input of the model that is run"
                                            : "it has " + flat::listed(names_)});
        }
        return {Severity::Invalid, message, column.range, std::move(notes)};
    }

private:
    /// Case does not matter, unless it is all that tells two inputs apart.
    flat::VariableId named(std::string_view name) const {
        if (const auto exact = byName_.find(canonicalName(name)); exact != byName_.end()) {
            return exact->second;
        }
        const auto loose = byLowerCase_.find(lowerCase(canonicalName(name)));
        return loose != byLowerCase_.end() ? loose->second : flat::VariableId();
    }

    const flat::Model& model_;
    std::vector<std::string> names_;
    std::unordered_map<std::string, flat::VariableId> byName_;
    std::unordered_map<std::string, flat::VariableId> byLowerCase_;
};

void checkValues(const flat::Variable& input, const TableColumn& column) {
    if (input.type == flat::Type::String) {
        throw Error(column.range, fmt::format("'{}' is a string, and a table holds numbers", input.name));
    }
    if (column.fault) {
        throw Error(*column.fault);
    }
    for (std::size_t row = 0; row < column.values.size(); ++row) {
        const double value = column.values[row];
        if (input.type == flat::Type::Boolean && value != 0 && value != 1) {
            throw Error(column.cells[row], fmt::format("'{}' is Boolean, so it is 0 or 1, not {}", input.name, value));
        }
        if (input.type == flat::Type::Integer && value != std::trunc(value)) {
            throw Error(column.cells[row], fmt::format("'{}' is an Integer, so it cannot be {}", input.name, value));
        }
    }
}

} // namespace

std::vector<solver::InputTable> readInputTables(const std::string& path, const flat::Model& model,
                                                Diagnostics& diagnostics) {
    const SourceFile file(path, readTextFile(path).text);
    const Table table = readTable(file);
    const FreeInputs inputs(model);
    std::vector<solver::InputTable> tables;
    std::unordered_set<flat::VariableId> given;
    std::vector<const TableColumn*> unknown;
    for (const TableColumn& column : table.columns) {
        try {
            const flat::VariableId input = inputs.find(column);
            if (!input) {
                unknown.push_back(&column);
                continue;
            }
            if (!given.insert(input).second) {
                throw Error(column.range,
                            fmt::format("the table has two columns for '{}'", model.variables[input].name));
            }
            checkValues(model.variables[input], column);
            tables.push_back({input, table.times, column.values});
        } catch (const Error& error) {
            diagnostics.add(error.diagnostic());
        }
    }
    for (const TableColumn* column : std::span(unknown).first(std::min(unknown.size(), limits::messages))) {
        diagnostics.add(inputs.unknown(*column, given));
    }
    return tables;
}

} // namespace weir::study
