// A table as plain numbers: a polynomial for each interval or cell, which can be read without knowing the scheme of
// interpolation that made it. Every place in the numbers counts from the table's first.
#pragma once

#include "core/natives/natives.h"

namespace weir::natives::piecewise {

enum class Kind : std::uint8_t { Curves = 1, TimeTable, Surface };

/// The numbers that a table begins with. Its first axis follows them.
namespace head {
constexpr int kind = 0;
constexpr int curveCount = 1;
constexpr int secondAxis = 2;
/// By curve and piece, or by the pieces of both axes, and then by rising powers of the distance from each origin.
constexpr int coefficients = 3;
constexpr int start = 4;
constexpr int shift = 5;
constexpr int events = 6;
constexpr int eventCount = 7;
constexpr int size = 8;
} // namespace head

/// The numbers of an axis. A piece holds from its origin to the next. There is one for each point of the grid, and one
/// that begins just beyond either end. The first also holds before its origin.
namespace axis {
constexpr int pieceCount = 0;
constexpr int termCount = 1;
constexpr int period = 2; ///< Zero if there is none.
constexpr int isBounded = 3;
constexpr int origins = 4;
} // namespace axis

/// Throws a `Failure` if the object is no table.
std::vector<double> formOf(const Object& table);

/// The native function that takes a table and gives the bytes of its form as a String, which a run can hand out.
constexpr std::string_view packingFunction = "Weir_piecewiseForm";

} // namespace weir::natives::piecewise
