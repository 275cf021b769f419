// Random whole numbers for property tests.
#pragma once

#include <rapidcheck.h>

namespace weir::test {

/// From the whole range, both ends included, however small the case is meant to be. Call it within a property.
inline int anyBetween(int first, int last) {
    return *rc::gen::resize(100, rc::gen::inRange(first, last + 1));
}

} // namespace weir::test
