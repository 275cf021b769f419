#include "core/natives/piecewise.h"

#include "core/natives/lookup_tables.h"

#include <algorithm>
#include <cmath>

namespace weir::natives::piecewise {
namespace {

/// A derivative of the table at some position, and its weight in a coefficient.
struct Reading {
    double position = 0;
    int order = 0;
    double weight = 1;
};

using Coefficient = std::vector<Reading>;
using Piece = std::vector<Coefficient>;

/// Taylor's coefficients at the origin. A table tells no third derivative, so that comes from two second ones.
Piece pieceFrom(double origin, double end) {
    Piece piece{{{origin, 0}}, {{origin, 1}}, {{origin, 2, 0.5}}, {}};
    if (const double middle = origin + (end - origin) / 2; middle > origin && middle < end) {
        const double weight = 1 / (6 * (middle - origin));
        piece.back() = {{middle, 2, weight}, {origin, 2, -weight}};
    }
    return piece;
}

std::vector<Piece> appendAxis(std::vector<double>& form, const Axis& source) {
    const std::vector<double>& points = source.points();
    const bool isBounded = source.extrapolation() == Extrapolation::None && points.size() > 1;
    const std::size_t termCount = source.isSpline() ? 4 : 2;
    std::vector<double> origins = points;
    origins.insert(origins.begin(), std::nextafter(points.front(), -HUGE_VAL));
    origins.push_back(std::nextafter(points.back(), HUGE_VAL));
    form.insert(form.end(), {static_cast<double>(origins.size()), static_cast<double>(termCount),
                             source.isPeriodic() ? points.back() - points.front() : 0, isBounded ? 1.0 : 0.0});
    form.insert(form.end(), origins.begin(), origins.end());

    std::vector<Piece> pieces(origins.size());
    for (std::size_t index = 0; index < origins.size(); ++index) {
        const double inside = std::clamp(origins[index], points.front(), points.back());
        if (inside != origins[index] && (isBounded || source.isPeriodic())) {
            // Only rounding leads here.
            pieces[index] = {Coefficient{Reading{inside, 0}}};
        } else {
            pieces[index] = pieceFrom(origins[index], origins[std::min(index + 1, origins.size() - 1)]);
        }
        pieces[index].resize(termCount);
    }
    return pieces;
}

template <typename Read>
double valueOf(const Coefficient& coefficient, const Read& read) {
    double sum = 0;
    for (const Reading& reading : coefficient) {
        sum += reading.weight * read(reading.position, reading.order);
    }
    return sum;
}

void notePlace(std::vector<double>& form, int field) {
    form[field] = static_cast<double>(form.size());
}

void appendCurves(std::vector<double>& form, const Curves& curves) {
    const std::vector<Piece> pieces = appendAxis(form, curves.axis());
    form[head::curveCount] = static_cast<double>(curves.count());
    notePlace(form, head::coefficients);
    for (std::size_t curve = 1; curve <= curves.count(); ++curve) {
        for (const Piece& piece : pieces) {
            for (const Coefficient& term : piece) {
                form.push_back(valueOf(term, [&](double at, int order) { return curves.at(curve, at, at, order); }));
            }
        }
    }
}

void appendCell(std::vector<double>& form, const Surface& surface, const Piece& row, const Piece& column) {
    for (const Coefficient& ofRow : row) {
        for (const Coefficient& ofColumn : column) {
            form.push_back(valueOf(ofRow, [&](double first, int firstOrder) {
                return valueOf(ofColumn, [&](double second, int secondOrder) {
                    return surface.at(first, second, firstOrder, secondOrder);
                });
            }));
        }
    }
}

void appendSurface(std::vector<double>& form, const Surface& surface) {
    const std::vector<Piece> rows = appendAxis(form, surface.axis(0));
    notePlace(form, head::secondAxis);
    const std::vector<Piece> columns = appendAxis(form, surface.axis(1));
    notePlace(form, head::coefficients);
    for (const Piece& row : rows) {
        for (const Piece& column : columns) {
            appendCell(form, surface, row, column);
        }
    }
}

} // namespace

std::vector<double> formOf(const Object& table) {
    std::vector<double> form(head::size);
    if (const auto* const curves = dynamic_cast<const Curves*>(&table)) {
        form[head::kind] = static_cast<double>(Kind::Curves);
        appendCurves(form, *curves);
    } else if (const auto* const surface = dynamic_cast<const Surface*>(&table)) {
        form[head::kind] = static_cast<double>(Kind::Surface);
        appendSurface(form, *surface);
    } else if (const auto* const timed = dynamic_cast<const TimeTable*>(&table)) {
        form[head::kind] = static_cast<double>(Kind::TimeTable);
        appendCurves(form, timed->curves());
        form[head::start] = timed->start();
        form[head::shift] = timed->shift();
        form[head::eventCount] = static_cast<double>(timed->events().size());
        notePlace(form, head::events);
        form.insert(form.end(), timed->events().begin(), timed->events().end());
    } else {
        throw Failure("this object is no table");
    }
    return form;
}

} // namespace weir::natives::piecewise
