// The statements of a routine as they are written, with the blocks that nest them.
#pragma once

#include "core/export/code/vocabulary.h"

#include <functional>

namespace weir::exports {

class Lines {
public:
    struct Clause {
        Phrase condition;
        std::string body;
    };

    explicit Lines(Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

    void add(std::string_view lines);
    /// Adds a statement in the form of this key under `statements`.
    void say(std::string_view key, std::initializer_list<Phrase> operands = {}, Language::Parts parts = {});
    void comment(std::string_view text);
    /// The first clause whose condition holds is run, and else `otherwise`, which may be empty.
    void choose(std::span<const Clause> clauses, const std::string& otherwise = {});
    /// The lines that `write` adds, instead of adding them.
    std::string capture(const std::function<void()>& write);
    /// The lines, or what the language needs in a block that has none.
    std::string filled(const std::string& body);

    /// A name for an intermediate value, unlike any other since `restartNames`.
    std::string newName() { return "t" + std::to_string(++nameCount_); }
    void restartNames() { nameCount_ = 0; }

private:
    Vocabulary& vocabulary_;
    std::string text_;
    int nameCount_ = 0;
};

} // namespace weir::exports
