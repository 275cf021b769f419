// Ways to give up on the element in hand, with a located message.
#pragma once

#include "core/base/diagnostic.h"
#include "core/base/name.h"

#include <fmt/core.h>

namespace weir::flatten {

[[noreturn]] void raise(Severity severity, SourceRange range, fmt::string_view format, fmt::format_args arguments);

/// The model is wrong.
template <typename... Arguments>
[[noreturn]] void fail(SourceRange range, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    raise(Severity::Invalid, range, format, fmt::make_format_args(arguments...));
}

/// The model may be right, and Weir cannot translate it.
template <typename... Arguments>
[[noreturn]] void lack(SourceRange range, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    raise(Severity::Unsupported, range, format, fmt::make_format_args(arguments...));
}

/// Fails with a suggestion from among `candidates`.
[[noreturn]] void failUnknown(SourceRange range, std::string message, Name given, std::span<const Name> candidates);

/// Something is needed in order to find itself.
class Circularity : public Error {
public:
    using Error::Error;
};

/// A limit is passed, after which looking for further errors would take too long. It ends the whole flattening.
struct Abandonment {
    Diagnostic diagnostic;
};

/// Raises a flag or a count for as long as it lives, also when an error unwinds the stack.
template <typename Counter>
class Raised {
public:
    explicit Raised(Counter& counter) : counter_(counter), before_(counter) {
        counter = static_cast<Counter>(counter + 1);
    }
    ~Raised() { counter_ = before_; }
    Raised(const Raised&) = delete;
    Raised& operator=(const Raised&) = delete;

private:
    Counter& counter_;
    Counter before_;
};

} // namespace weir::flatten

template <>
struct fmt::formatter<weir::Name> : fmt::formatter<fmt::string_view> {
    fmt::appender format(weir::Name name, fmt::format_context& context) const;
};
