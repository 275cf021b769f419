// The functions behind the Standard Library's table blocks. Those of version 4.1 also take the layout of a CSV file.

#include "core/natives/lookup_tables.h"
#include "core/natives/piecewise.h"
#include "core/natives/table_file.h"

#include <fmt/core.h>

namespace weir::natives {
namespace {

bool isGiven(const std::string& name) {
    return name != "NoName" && name.find_first_not_of(" \t") != std::string::npos;
}

/// Every constructor starts with the file, the table's name, and the matrix with its sizes.
template <bool hasCsvLayout>
Matrix tableOf(const Call& call) {
    TableFile file{call.text(0), call.text(1)};
    if (hasCsvLayout) {
        file.delimiter = call.text(call.argumentCount() - 3);
        file.headerLines = call.size(call.argumentCount() - 2);
    }
    if (isGiven(file.path)) {
        return readMatrix(call.context().shared<ModelFiles>(), file);
    }
    if (isGiven(file.tableName)) {
        throw Failure(fmt::format("the table '{}' needs the name of the file that holds it", file.tableName));
    }
    const std::span<const double> values = call.numbers(2, call.size(3) * call.size(4));
    return {call.size(3), call.size(4), {values.begin(), values.end()}};
}

template <typename Enumeration>
Enumeration choiceAt(const Call& call, std::size_t position, Enumeration last) {
    if (call.integer(position) < 1 || call.integer(position) > static_cast<int>(last)) {
        throw Failure(fmt::format("a table has no option number {}", call.integer(position)));
    }
    return static_cast<Enumeration>(call.integer(position));
}

/// From the columns and their count, the smoothness and the extrapolation, which start at `first`.
Curves curvesOf(const Matrix& table, const Call& call, std::size_t first, bool allowsJumps) {
    return {table, call.numbers(first, call.size(first + 1)), choiceAt(call, first + 2, Smoothness::ModifiedAkima),
            choiceAt(call, first + 3, Extrapolation::None), allowsJumps};
}

template <bool hasCsvLayout>
void makeTimeTable(const Call& call) {
    call.result() = call.context().adopt(
        std::make_unique<TimeTable>(curvesOf(tableOf<hasCsvLayout>(call), call, 6, true), call.number(5),
                                    call.number(10), choiceAt(call, 11, TimeEvents::None)));
}

template <bool hasCsvLayout>
void makeCurves(const Call& call) {
    call.result() =
        call.context().adopt(std::make_unique<Curves>(curvesOf(tableOf<hasCsvLayout>(call), call, 5, false)));
}

template <bool hasCsvLayout>
void makeSurface(const Call& call) {
    call.result() = call.context().adopt(std::make_unique<Surface>(tableOf<hasCsvLayout>(call),
                                                                   choiceAt(call, 5, Smoothness::ModifiedAkima),
                                                                   choiceAt(call, 6, Extrapolation::None)));
}

/// The time derivative of this order of `curve(order)`, whose input's own derivatives start at argument `rates`.
template <int order, typename Curve>
double chainRule(const Call& call, std::size_t rates, const Curve& curve) {
    if constexpr (order == 0) {
        return curve(0);
    }
    const double rate = call.number(rates);
    return order == 1 ? curve(1) * rate : curve(2) * rate * rate + curve(1) * call.number(rates + 1);
}

template <int order>
void readTimeTable(const Call& call) {
    const auto& table = call.object<TimeTable>(0);
    call.result() = chainRule<order>(
        call, 5, [&](int each) { return table.at(call.size(1), call.number(2), call.number(3), each); });
}

template <int order>
void readCurves(const Call& call) {
    const auto& table = call.object<Curves>(0);
    call.result() = chainRule<order>(
        call, 3, [&](int each) { return table.at(call.size(1), call.number(2), call.number(2), each); });
}

template <int order>
void readSurface(const Call& call) {
    const auto& table = call.object<Surface>(0);
    const auto partial = [&](int first, int second) { return table.at(call.number(1), call.number(2), first, second); };
    const auto along = [&](std::size_t at) {
        return partial(1, 0) * call.number(at) + partial(0, 1) * call.number(at + 1);
    };
    if constexpr (order == 2) {
        const double u = call.number(3);
        const double v = call.number(4);
        call.result() = partial(2, 0) * u * u + 2 * partial(1, 1) * u * v + partial(0, 2) * v * v + along(5);
    } else {
        call.result() = order == 0 ? partial(0, 0) : along(3);
    }
}

void nextTimeEvent(const Call& call) {
    call.result() = call.object<TimeTable>(0).nextEvent(call.number(1));
}

double endOf(const Axis& axis, bool isLast) {
    return isLast ? axis.points().back() : axis.points().front();
}

template <typename Table, bool isLast>
void tableEnd(const Call& call) {
    call.result() = endOf(call.object<Table>(0).axis(), isLast);
}

template <bool isLast>
void surfaceEnds(const Call& call) {
    for (const std::size_t input : {0, 1}) {
        call.numbers(1, 2)[input] = endOf(call.object<Surface>(0).axis(input), isLast);
    }
}

void packTable(const Call& call) {
    const std::vector<double> form = piecewise::formOf(call.object<Object>(0));
    call.setText(1, {reinterpret_cast<const char*>(form.data()), form.size() * sizeof(double)});
}

} // namespace

void addTables(Registry& registry) {
    registry.insert({
        {piecewise::packingFunction, inRun<packTable>(2)},
        {"ModelicaStandardTables_CombiTimeTable_init2", inRun<makeTimeTable<false>>(14)},
        {"ModelicaStandardTables_CombiTimeTable_init3", inRun<makeTimeTable<true>>(16)},
        {"ModelicaStandardTables_CombiTimeTable_getValue", inRun<readTimeTable<0>>(6)},
        {"ModelicaStandardTables_CombiTimeTable_getDerValue", inRun<readTimeTable<1>>(7)},
        {"ModelicaStandardTables_CombiTimeTable_getDer2Value", inRun<readTimeTable<2>>(8)},
        {"ModelicaStandardTables_CombiTimeTable_nextTimeEvent", inRun<nextTimeEvent>(3)},
        {"ModelicaStandardTables_CombiTimeTable_minimumTime", inRun<tableEnd<TimeTable, false>>(2)},
        {"ModelicaStandardTables_CombiTimeTable_maximumTime", inRun<tableEnd<TimeTable, true>>(2)},
        {"ModelicaStandardTables_CombiTable1D_init2", inRun<makeCurves<false>>(11)},
        {"ModelicaStandardTables_CombiTable1D_init3", inRun<makeCurves<true>>(13)},
        {"ModelicaStandardTables_CombiTable1D_getValue", inRun<readCurves<0>>(4)},
        {"ModelicaStandardTables_CombiTable1D_getDerValue", inRun<readCurves<1>>(5)},
        {"ModelicaStandardTables_CombiTable1D_getDer2Value", inRun<readCurves<2>>(6)},
        {"ModelicaStandardTables_CombiTable1D_minimumAbscissa", inRun<tableEnd<Curves, false>>(2)},
        {"ModelicaStandardTables_CombiTable1D_maximumAbscissa", inRun<tableEnd<Curves, true>>(2)},
        {"ModelicaStandardTables_CombiTable2D_init2", inRun<makeSurface<false>>(9)},
        {"ModelicaStandardTables_CombiTable2D_init3", inRun<makeSurface<true>>(11)},
        {"ModelicaStandardTables_CombiTable2D_getValue", inRun<readSurface<0>>(4)},
        {"ModelicaStandardTables_CombiTable2D_getDerValue", inRun<readSurface<1>>(6)},
        {"ModelicaStandardTables_CombiTable2D_getDer2Value", inRun<readSurface<2>>(8)},
        {"ModelicaStandardTables_CombiTable2D_minimumAbscissa", inRun<surfaceEnds<false>>(2)},
        {"ModelicaStandardTables_CombiTable2D_maximumAbscissa", inRun<surfaceEnds<true>>(2)},
    });
}

} // namespace weir::natives
