// How a target language spells things, as its `language.yaml` says: operators and their precedence, literals,
// statements, escapes and reserved words. docs/templates.md lists the keys.
#pragma once

#include "core/base/diagnostic.h"
#include "core/flat/expression.h"

#include <map>

namespace weir::exports {

/// A piece of code, and how tightly its outermost operator binds.
struct Phrase {
    static constexpr int tightest = 100;

    Phrase() = default;
    Phrase(std::string code, int binding = tightest) : text(std::move(code)), level(binding) {}

    std::string text;
    int level = tightest;
};

/// A pattern in which `@1`, `@2`, ... stand for operands and `@name` for a named part.
struct Form {
    std::string pattern;
    int level = Phrase::tightest;
    std::vector<int> operandLevels; ///< An operand that binds less tightly than this is put in brackets.
    bool chains = false;            ///< One of its own level never is.
    Place place;
};

/// How a user's text is written in one kind of place, such as a string literal or a comment.
struct Escape {
    std::vector<std::pair<std::string, std::string>> replacements; ///< The longest first.
    std::map<char, std::string> endings;                           ///< What replaces a last character.
    Form control{" "}; ///< For a control character, given as `@code`, `@octal` and `@hex`.
    Form around{"@1"};
    Form aroundControls{"@1"}; ///< For text that holds a control character.
};

/// A subfolder of templates, and what the description must say for them to be rendered.
struct FileGroup {
    std::string folder;
    std::string condition; ///< The name of a flag, or empty.
    bool wanted = true;
};

struct Language {
    using Parts = std::initializer_list<std::pair<std::string_view, std::string_view>>;

    std::string name;
    std::string mainFile; ///< The one that a reader should see first.
    std::vector<std::string> executables;
    std::vector<FileGroup> fileGroups;
    std::string openingTag = "{{";
    std::string closingTag = "}}";
    int indexBase = 0;
    std::size_t longestName = 60;
    std::vector<std::string> reservedWords;         ///< Sorted.
    std::vector<std::string> reservedPrefixes;      ///< Of names in which there is no lower-case letter.
    std::map<std::string, Form, std::less<>> forms; ///< By section and key: `operators.add`.
    std::map<std::string, Escape, std::less<>> escapes;

    bool has(std::string_view form) const { return forms.contains(form); }
    /// Throws an `Error` that is `Unsupported` and has no place, if the language lacks the form.
    Phrase phrase(std::string_view form, std::span<const Phrase> operands, Parts parts = {}) const;
    Phrase phrase(std::string_view form, std::initializer_list<Phrase> operands = {}, Parts parts = {}) const {
        return phrase(form, std::span(operands.begin(), operands.size()), parts);
    }
    Phrase literal(double value, flat::Type type = flat::Type::Real) const;
    /// The items, joined by the language's separator.
    std::string listed(std::span<const Phrase> items) const;
    /// Without an escape of that name, the one named `text` serves.
    std::string escaped(std::string_view escape, std::string_view text) const;
    bool isReserved(std::string_view word) const;
    /// With the forms under `controller` in place of those that they name.
    Language forController() const;
};

/// Throws an `Error` at the first fault.
Language readLanguage(std::string name, const SourceFile& file);

/// The key of a type under `types`.
std::string_view keyOf(flat::Type type);
/// The key of an operation under `operators`.
std::string_view keyOf(flat::Op op);

} // namespace weir::exports
