#include "gui/run/typed_value.h"

#include "core/base/diagnostic.h"

#include <cmath>

namespace weir::gui {

study::LiveValue typedValue(const QString& text, flat::Type type) {
    constexpr double largestInteger = 9007199254740992;
    if (type == flat::Type::String) {
        return text.toStdString();
    }
    const QString word = text.trimmed().toLower();
    if (type == flat::Type::Boolean && (word == "true" || word == "false")) {
        return word == "true" ? 1.0 : 0.0;
    }
    bool isNumber = false;
    const double number = word.toDouble(&isNumber);
    const bool fits = type == flat::Type::Boolean   ? number == 0 || number == 1
                      : type == flat::Type::Integer ? number == std::trunc(number) && std::abs(number) <= largestInteger
                                                    : std::isfinite(number);
    if (!isNumber || !fits) {
        const char* wanted = type == flat::Type::Boolean   ? "0 or 1"
                             : type == flat::Type::Integer ? "a whole number"
                                                           : "a number";
        throw Error({}, "'" + text.left(60).toStdString() + "' is not " + wanted);
    }
    return number;
}

} // namespace weir::gui
