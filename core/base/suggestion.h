// "Did you mean ...?" for a name that was not found.
#pragma once

#include "core/base/diagnostic.h"

#include <optional>

namespace weir {

/// The candidate nearest to `given`, if one is near enough to be a slip of the keyboard.
std::optional<std::string> closestSpelling(std::string_view given, std::span<const std::string> candidates);

/// The note "did you mean 'x'?", or no note.
std::vector<Note> didYouMean(std::string_view given, std::span<const std::string> candidates);

} // namespace weir
