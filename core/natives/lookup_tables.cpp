#include "core/natives/lookup_tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace weir::natives {
namespace {

std::vector<double> inputColumnOf(const Matrix& table) {
    if (table.rows == 0 || table.columns < 2) {
        throw Failure(
            fmt::format("a table needs a row and two columns, and this one is {} by {}", table.rows, table.columns));
    }
    return table.column(0);
}

std::vector<double> gridOf(const Matrix& table) {
    if (table.rows < 2 || table.columns < 2) {
        throw Failure("a table of two inputs needs two rows and two columns");
    }
    std::vector<double> grid = table.column(0);
    grid.erase(grid.begin());
    return grid;
}

/// The matrix whose columns are what `transform` makes of each column.
template <typename Transform>
Matrix byColumns(const Matrix& matrix, const Transform& transform) {
    Matrix result{.rows = matrix.columns};
    for (std::size_t column = 0; column < matrix.columns; ++column) {
        const std::vector<double> values = transform(matrix.column(column));
        result.columns = values.size();
        result.values.insert(result.values.end(), values.begin(), values.end());
    }
    return result.transposed();
}

template <typename Transform>
Matrix byRows(const Matrix& matrix, const Transform& transform) {
    return byColumns(matrix.transposed(), transform).transposed();
}

} // namespace

Curves::Curves(const Matrix& table, std::span<const double> columns, Smoothness smoothness, Extrapolation extrapolation,
               bool allowsJumps)
    : axis_(inputColumnOf(table), smoothness, extrapolation, allowsJumps) {
    for (const double column : columns) {
        if (!(column >= 1 && column <= static_cast<double>(table.columns))) {
            throw Failure(fmt::format("the table has {} columns, and column {} is asked for", table.columns, column));
        }
        values_.push_back(table.column(static_cast<std::size_t>(column) - 1));
        slopes_.push_back(axis_.slopes(values_.back()));
    }
}

double Curves::at(std::size_t curve, double position, double probe, int order) const {
    if (curve < 1 || curve > values_.size()) {
        throw Failure(fmt::format("the table has {} outputs, and output {} is asked for", values_.size(), curve));
    }
    const Stencil stencil = axis_.stencil(position, probe, order);
    const auto [left, right] = stencil.points;
    const std::vector<double>& values = values_[curve - 1];
    const std::vector<double>& slopes = slopes_[curve - 1];
    // By the difference, so that a level segment gives exactly its value.
    return (order == 0 ? values[left] : 0) + stencil.ofValue[1] * (values[right] - values[left]) +
           stencil.ofSlope[0] * slopes[left] + stencil.ofSlope[1] * slopes[right];
}

TimeTable::TimeTable(Curves curves, double start, double shift, TimeEvents events)
    : curves_(std::move(curves)), start_(start), shift_(shift) {
    const std::vector<double>& times = axis().points();
    for (std::size_t at = 0; at < times.size() && times.size() > 1; ++at) {
        if (at == 0 || at + 1 == times.size() || events == TimeEvents::Always ||
            (events == TimeEvents::AtJumps && times[at] == times[at + 1])) {
            events_.push_back(times[at]);
        }
    }
}

double TimeTable::nextEvent(double time) const {
    const double after = time + 2 * roundingAt(time);
    if (after < start_) {
        return start_;
    }
    double origin = shift_;
    if (axis().isPeriodic()) {
        const double period = events_.back() - events_.front();
        origin += std::floor((after - shift_ - events_.front()) / period) * period;
        origin += after - origin >= events_.back() ? period : 0;
    }
    const auto next = std::upper_bound(events_.begin(), events_.end(), after - origin);
    return next != events_.end() ? origin + *next : std::numeric_limits<double>::max();
}

double TimeTable::at(std::size_t curve, double time, double nextEvent, int order) const {
    const double probe = std::min(time + 2 * roundingAt(time), nextEvent - roundingAt(nextEvent));
    return probe < start_ ? 0 : curves_.at(curve, time - shift_, probe - shift_, order);
}

/// How far a time that was scaled, shifted and repeated may be from the table's time that it stands for.
double TimeTable::roundingAt(double time) const {
    const double period = axis().isPeriodic() ? events_.back() - events_.front() : 0;
    const double size = std::max({std::abs(time), std::abs(shift_), std::abs(axis().points().front()), period});
    return std::max(16 * std::numeric_limits<double>::epsilon() * size, std::numeric_limits<double>::min());
}

Surface::Surface(const Matrix& table, Smoothness smoothness, Extrapolation extrapolation)
    : first_(gridOf(table), smoothness, extrapolation), second_(gridOf(table.transposed()), smoothness, extrapolation) {
    if (smoothness > Smoothness::Constant) {
        throw Failure("a table of two inputs has constant, linear or Akima interpolation");
    }
    const auto withoutGrid = [](const std::vector<double>& line) { return std::vector(line.begin() + 1, line.end()); };
    values_ = byRows(byColumns(table, withoutGrid), withoutGrid);
    firstSlopes_ = byColumns(values_, [this](const std::vector<double>& line) { return first_.slopes(line); });
    secondSlopes_ = byRows(values_, [this](const std::vector<double>& line) { return second_.slopes(line); });
    twists_ = {values_.rows, values_.columns, std::vector<double>(values_.values.size())};
    if (first_.isSpline() && values_.rows > 1 && values_.columns > 1) {
        findTwists();
    }
}

/// Akima (1974): the mixed differences of the four cells around a point, with the shares that its slopes have.
void Surface::findTwists() {
    const auto alongFirst = [this](const std::vector<double>& line) { return first_.secants(line); };
    const auto alongSecond = [this](const std::vector<double>& line) { return second_.secants(line); };
    const Matrix firstSecants = byColumns(values_, alongFirst);
    const Matrix mixed = byRows(firstSecants, alongSecond);
    const Matrix firstByColumn = firstSecants.transposed();
    const Matrix secondByRow = byRows(values_, alongSecond);
    const auto rowOf = [](const Matrix& matrix, std::size_t row) {
        return std::span(matrix.values).subspan(row * matrix.columns, matrix.columns);
    };
    for (std::size_t i = 0; i < values_.rows; ++i) {
        for (std::size_t j = 0; j < values_.columns; ++j) {
            const std::array<double, 2> a = first_.akimaShares(rowOf(firstByColumn, j), i);
            const std::array<double, 2> b = second_.akimaShares(rowOf(secondByRow, i), j);
            twists_.values[i * values_.columns + j] =
                a[0] * (b[0] * mixed.at(i + 1, j + 1) + b[1] * mixed.at(i + 1, j + 2)) +
                a[1] * (b[0] * mixed.at(i + 2, j + 1) + b[1] * mixed.at(i + 2, j + 2));
        }
    }
}

double Surface::at(double first, double second, int firstOrder, int secondOrder) const {
    const Stencil a = first_.stencil(first, first, firstOrder);
    const Stencil b = second_.stencil(second, second, secondOrder);
    double sum = 0;
    for (const std::size_t m : {0, 1}) {
        for (const std::size_t n : {0, 1}) {
            const std::size_t i = a.points[m];
            const std::size_t j = b.points[n];
            sum += a.ofValue[m] * (b.ofValue[n] * values_.at(i, j) + b.ofSlope[n] * secondSlopes_.at(i, j)) +
                   a.ofSlope[m] * (b.ofValue[n] * firstSlopes_.at(i, j) + b.ofSlope[n] * twists_.at(i, j));
        }
    }
    return sum;
}

} // namespace weir::natives
