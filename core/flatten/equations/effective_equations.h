// The written equations that count for an instance: its class's own, and the inherited ones that no name replaces.
#pragma once

#include "core/flatten/classes/inheritance.h"

#include <algorithm>

namespace weir::flatten {

template <typename Visit>
void forEachEffectiveEquation(const Instance& instance, std::vector<model::Equation> model::Class::*section,
                              const Visit& visit) {
    NamePath replaced;
    for (Frame* frame : distinctFrames(instance)) {
        const std::size_t earlier = replaced.size();
        for (const model::Equation& equation : frame->definition().*section) {
            const auto end = replaced.begin() + static_cast<std::ptrdiff_t>(earlier);
            if (std::find(replaced.begin(), end, equation.name) != end) {
                continue;
            }
            if (!equation.name.empty()) {
                replaced.push_back(equation.name);
            }
            visit(*frame, equation);
        }
    }
}

} // namespace weir::flatten
