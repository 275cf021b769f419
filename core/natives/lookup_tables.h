// The three kinds of table of the Standard Library: curves over one input, curves over time, and a surface.
#pragma once

#include "core/natives/interpolation.h"
#include "core/natives/matrix.h"
#include "core/natives/natives.h"

namespace weir::natives {

/// The first column is the input. The constructors throw a `Failure` for a table that cannot be interpolated.
class Curves : public Object {
public:
    /// `columns` count from 1, and say which become the curves.
    Curves(const Matrix& table, std::span<const double> columns, Smoothness smoothness, Extrapolation extrapolation,
           bool allowsJumps = false);

    const Axis& axis() const { return axis_; }
    std::size_t count() const { return values_.size(); }
    /// The derivative of this order of a curve, counted from 1, on the segment that holds `probe`.
    double at(std::size_t curve, double position, double probe, int order) const;

private:
    Axis axis_;
    std::vector<std::vector<double>> values_;
    std::vector<std::vector<double>> slopes_;
};

enum class TimeEvents { Always = 1, AtJumps, None };

class TimeTable : public Object {
public:
    /// The curves are zero before `start`, and their times count from `shift`.
    TimeTable(Curves curves, double start, double shift, TimeEvents events);

    const Axis& axis() const { return curves_.axis(); }
    const Curves& curves() const { return curves_; }
    double start() const { return start_; }
    double shift() const { return shift_; }
    const std::vector<double>& events() const { return events_; }
    /// The largest number if there is none.
    double nextEvent(double time) const;
    /// Until `nextEvent` has been handled, the segment before it goes on, so a solver never steps over a corner.
    double at(std::size_t curve, double time, double nextEvent, int order) const;

private:
    double roundingAt(double time) const;

    Curves curves_;
    double start_;
    double shift_;
    std::vector<double> events_; ///< Among the table's own times.
};

/// The first column is the grid of the first input, and the first row that of the second.
class Surface : public Object {
public:
    Surface(const Matrix& table, Smoothness smoothness, Extrapolation extrapolation);

    const Axis& axis(std::size_t input) const { return input == 0 ? first_ : second_; }
    /// The partial derivative of these orders.
    double at(double first, double second, int firstOrder, int secondOrder) const;

private:
    void findTwists();

    Axis first_;
    Axis second_;
    // Each by the point of the first input, then that of the second.
    Matrix values_;
    Matrix firstSlopes_;
    Matrix secondSlopes_;
    Matrix twists_;
};

} // namespace weir::natives
