#include "core/natives/call.h"

#include <fmt/core.h>

#include <limits>

namespace weir::natives {

std::span<double> Call::numbers(std::size_t position, std::size_t count) const {
    if (position >= arguments_.size() || arguments_[position].values.size() < count) {
        refuse(position);
    }
    return arguments_[position].values.first(count);
}

int Call::integer(std::size_t position) const {
    const double value = number(position);
    if (!(value >= std::numeric_limits<int>::min() && value <= std::numeric_limits<int>::max())) {
        refuse(position);
    }
    return static_cast<int>(value);
}

std::size_t Call::size(std::size_t position) const {
    if (integer(position) < 0) {
        refuse(position);
    }
    return static_cast<std::size_t>(integer(position));
}

const std::string& Call::text(std::size_t position) const {
    const double handle = number(position);
    if (arguments_[position].type != flat::Type::String) {
        refuse(position);
    }
    return context_.text(handle);
}

void Call::print(std::string_view line) const {
    if (context_.print) {
        context_.print(line);
    }
}

void Call::refuse(std::size_t position) {
    throw Failure(fmt::format("argument {} of this external call has the wrong type, size or range", position + 1));
}

} // namespace weir::natives
