#include "core/study/input_table.h"

#include "core/base/suggestion.h"
#include "core/base/text_file.h"
#include "core/flat/printing.h"
#include "core/study/columns.h"
#include "core/study/csv_reader.h"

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
            }
        }
    }

    flat::VariableId find(const TableColumn& column) const {
        if (const auto whole = byName_.find(canonicalName(column.heading)); whole != byName_.end()) {
            return whole->second;
        }
        const auto [name, unit] = splitUnit(column.heading);
        const auto found = byName_.find(canonicalName(name));
        if (found == byName_.end()) {
            std::vector<Note> notes = didYouMean(name, names_);
            if (notes.empty()) {
                notes.push_back({names_.empty() ? "it has none: a free input is an input of the model that is run"
                                                : "it has " + flat::listed(names_)});
            }
            throw Error({Severity::Invalid, fmt::format("{} has no free input named '{}'", model_.name, column.heading),
                         column.range, std::move(notes)});
        }
        const Name declared = model_.variables[found->second].unit;
        if (!declared.empty() && declared != unit) {
            throw Error(column.range,
                        fmt::format("'{}' is in {}, and this column is in {}", name, declared.text(), unit));
        }
        return found->second;
    }

private:
    const flat::Model& model_;
    std::vector<std::string> names_;
    std::unordered_map<std::string, flat::VariableId> byName_;
};

void checkType(const flat::Variable& input, const TableColumn& column) {
    if (input.type == flat::Type::String) {
        throw Error(column.range, fmt::format("'{}' is a string, and a table holds numbers", input.name));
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
    for (const TableColumn& column : table.columns) {
        try {
            const flat::VariableId input = inputs.find(column);
            if (!given.insert(input).second) {
                throw Error(column.range,
                            fmt::format("the table has two columns for '{}'", model.variables[input].name));
            }
            checkType(model.variables[input], column);
            tables.push_back({input, table.times, column.values});
        } catch (const Error& error) {
            diagnostics.add(error.diagnostic());
        }
    }
    return tables;
}

} // namespace weir::study
