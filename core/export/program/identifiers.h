// Turns the names of a model, which may be any text, into identifiers that a language allows.
#pragma once

#include "core/export/templates/language.h"

#include <unordered_map>

namespace weir::exports {

/// One scope of identifiers.
class Identifiers {
public:
    explicit Identifiers(const Language& language) : language_(language) {}

    /// ASCII letters, digits and single underscores, as near to the name as can be, and unlike all given before.
    std::string add(std::string_view name);

private:
    const Language& language_;
    std::unordered_map<std::string, int> taken_; ///< Each with the last number that was put after it.
};

/// `tank[2].level` as `tank[:].level`, or with another mark for its subscripts.
std::string withoutSubscripts(std::string_view name, std::string_view mark = "[:]");

} // namespace weir::exports
