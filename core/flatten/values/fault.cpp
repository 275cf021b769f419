#include "core/flatten/values/fault.h"

#include "core/base/suggestion.h"

#include <fmt/format.h>

namespace weir::flatten {

void raise(Severity severity, SourceRange range, fmt::string_view format, fmt::format_args arguments) {
    throw Error(range, fmt::vformat(format, arguments), severity);
}

void failUnknown(SourceRange range, std::string message, Name given, std::span<const Name> candidates) {
    std::vector<std::string> spellings;
    for (const Name candidate : candidates) {
        spellings.push_back(candidate.text());
    }
    throw Error({Severity::Invalid, std::move(message), range, didYouMean(given.text(), spellings)});
}

} // namespace weir::flatten

fmt::appender fmt::formatter<weir::Name>::format(weir::Name name, fmt::format_context& context) const {
    return fmt::formatter<fmt::string_view>::format(name.text(), context);
}
