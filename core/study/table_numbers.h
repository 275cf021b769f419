// The numbers of a table, whose author may write 1234.5 as 1234,5 or 1.234,5 or 1,234.5.
#pragma once

#include "core/base/source.h"

namespace weir::study {

/// Without the blanks around it, no-break spaces too.
std::string_view trimmed(std::string_view text);
std::string lowerCase(std::string_view text);

/// One table has one decimal mark. It is told from the cells that can be read in only one way.
class NumberReader {
public:
    explicit NumberReader(char separator) : separator_(separator) {}

    /// Show it every cell before reading any.
    void learnFrom(std::string_view cell);
    /// Also `true` and `false`. Throws an `Error` at `range` for what is no finite number, or could be either of two.
    double read(std::string_view cell, SourceRange range) const;

private:
    char separator_;
    char decimalMark_ = 0; ///< Zero while no cell has settled it.
    std::string example_;  ///< The cell that did.
    bool hasCommas_ = false;
};

} // namespace weir::study
