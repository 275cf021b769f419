// Splits the formulas within MDL's strings into tokens, with each operator in one spelling.
#pragma once

#include <string>
#include <vector>

namespace weir::notation::mdl {

struct FormulaToken {
    enum class Kind { Number, Name, Symbol, End };

    Kind kind = Kind::End;
    std::string text; ///< A number has `e` for `d`, and a name no quotes. `**` is `^`, `.and.` is `and`, and so on.
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// The last is the end. Any stray character is a symbol.
std::vector<FormulaToken> formulaTokens(std::string_view text);

} // namespace weir::notation::mdl
