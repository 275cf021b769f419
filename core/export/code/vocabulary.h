// The words of one program in one language: how its variables, tables and functions are referred to. It notes which
// are used, so that the program declares no more than those.
#pragma once

#include "core/export/program/identifiers.h"
#include "core/export/program/layout.h"

#include <set>

namespace weir::exports {

/// An expression in the target language.
struct Term {
    Phrase phrase;
    flat::Type type = flat::Type::Real;
    bool isVector = false; ///< It has a value for each member of an index set.
};

/// Numbers that differ between the members of an index set, and follow no rule.
struct Table {
    std::string name;
    flat::Type type = flat::Type::Real;
    std::vector<double> values;
};

class Vocabulary {
public:
    Vocabulary(const Program& source, Language target);
    Vocabulary(const Vocabulary&) = delete;

    /// `Language::phrase`, with a note of the form.
    Phrase say(std::string_view form, std::span<const Phrase> operands, Language::Parts parts = {});
    Phrase say(std::string_view form, std::initializer_list<Phrase> operands = {}, Language::Parts parts = {}) {
        return say(form, std::span(operands.begin(), operands.size()), parts);
    }
    Phrase integer(double value) const { return language.literal(value, flat::Type::Integer); }
    /// The index of the element at this position from 0.
    Phrase index(std::size_t position) const { return integer(static_cast<double>(position) + language.indexBase); }
    /// `factor*variable + offset`, without what is idle in that.
    Phrase affine(long factor, const Phrase& variable, long offset);
    std::string typeName(flat::Type type);
    Phrase zero(flat::Type type) const;

    Term reference(const Cell& cell) { return reference(cell, index(cell.index)); }
    /// Another element of the cell's array, or several.
    Term reference(const Cell& cell, const Phrase& index);
    /// Equal tables are one.
    std::string table(std::string_view purpose, flat::Type type, std::vector<double> values);
    std::string function(flat::FunctionId id);

    const Program& program;
    const Language language;
    const Layout layout;

    std::set<std::string, std::less<>> usedForms;
    std::unordered_set<const Store*> usedStores;
    std::unordered_set<const Store*> rememberedStores; ///< Those whose `pre` is used.
    std::vector<Table> tables;
    std::vector<flat::FunctionId> functions; ///< In the order of their first use.

private:
    Identifiers tableNames_;
    Identifiers functionNames_;
    std::map<std::pair<flat::Type, std::string>, std::size_t> tableNumbers_;
    std::unordered_map<flat::FunctionId, std::string> namesOfFunctions_;
};

} // namespace weir::exports
