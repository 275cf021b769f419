// Splits a chart's actions and conditions into words, literals and signs.
#pragma once

#include "core/base/source.h"

namespace weir::notation::jgrafchart {

enum class TokenKind { Word, QuotedName, Number, String, Sign, End };

struct Token {
    TokenKind kind = TokenKind::End;
    std::string text; ///< Of a string or a quoted name: without its quotes and escapes.
    /// Bytes of the excerpt.
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// The last token is End. Throws an `Error` at a character that the language lacks.
std::vector<Token> tokenise(const Excerpt& excerpt);

} // namespace weir::notation::jgrafchart
