#include "operations.h"

namespace weir {
inline namespace operations {

void fail_outside_domain(const char* function, double argument) {
    throw Fault(std::string(function) + " has no finite real value at " + shown(argument));
}

Text format(double number, const Text& pattern) {
    Text text(static_cast<std::size_t>(max(0, std::snprintf(nullptr, 0, pattern.c_str(), number))), ' ');
    std::snprintf(text.data(), text.size() + 1, pattern.c_str(), number);
    return text;
}

} // namespace operations
} // namespace weir
