// MDL as a tree of lists, strings and symbols, in which every form knows the bytes that spell it.
#pragma once

#include "core/base/diagnostic.h"

#include <optional>

namespace weir::notation::mdl {

struct Form {
    enum class Kind { List, String, Symbol };

    Kind kind = Kind::List;
    Excerpt content; ///< Of a string or a symbol: its text, without quotes and escapes.
    std::vector<Form> items;
    SourceRange range;
    /// Of a formula that another notation wrote from further out: how many `parent`s its paths lack.
    std::size_t missingParents = 0;

    static Form string(std::string text) { return {Kind::String, {std::move(text)}}; }
    static Form symbol(std::string text) { return {Kind::Symbol, {std::move(text)}}; }
    static Form list(std::vector<Form> items = {}) { return {Kind::List, {}, std::move(items)}; }

    const std::string& text() const { return content.text; }
    bool isList() const { return kind == Kind::List; }
    bool isOption() const { return kind == Kind::Symbol && text().starts_with(':'); }
    /// An empty list, or Lisp's word for it.
    bool isNil() const;

    /// The value of one of the list's options, by its usual name. Null if it is not there.
    const Form* find(std::string_view option) const;
    Form* find(std::string_view option);
    /// Adds the option, or replaces its value.
    Form& put(std::string_view option, Form value);
};

/// The usual spelling of a command, an option or a word: in lower case, with hyphens, and without a colon.
std::string usualName(std::string_view spelling);

/// One form at the top of a file.
struct Command {
    Form form;
    std::optional<Diagnostic> fault; ///< Of its brackets and quotes.
};

/// A fault spoils only the command that it is in: reading takes up again where the next one begins.
std::vector<Command> readCommands(const SourceFile& file);

/// In double quotes, with escapes.
std::string quoted(std::string_view text);

/// Its first line goes on from `column`. What does not fit on a line is laid out with one option or slot to each.
std::string textOf(const Form& form, std::size_t column = 0);

/// With each option on a line of its own.
std::string commandText(const Form& command);

} // namespace weir::notation::mdl
