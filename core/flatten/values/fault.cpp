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

// The formatter of names builds on this one, whose body is in a header too heavy for every file to include.
template fmt::appender fmt::formatter<fmt::string_view>::format(const fmt::string_view&, fmt::format_context&) const;
