#include "core/natives/lookup_tables.h"
#include "tests/support/registry.h"

#include <QTest>
#include <rapidcheck.h>

#include <limits>

using namespace weir::natives;

namespace {

Curves curveThrough(const std::vector<double>& points, Smoothness smoothness,
                    Extrapolation extrapolation = Extrapolation::Linear) {
    const std::vector<double> columns{2};
    return {{points.size() / 2, 2, points}, columns, smoothness, extrapolation, true};
}

double valueOf(const Curves& curves, double position, int order = 0) {
    return curves.at(1, position, position, order);
}

const std::vector<double> ramp{0, 1, 1, 3, 3, 4};

} // namespace

class LookupTablesTest : public QObject {
    Q_OBJECT

private slots:
    void interpolatesAndExtrapolatesSegments() {
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::Linear), 2), 3.5);
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::Linear), 2, 1), 0.5);
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::Linear), -1), -1.0);
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::Constant), 2.9), 3.0);
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::Constant), 3), 4.0);
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::Linear, Extrapolation::Hold), 9), 4.0);
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::Linear, Extrapolation::Periodic), -2.5), 2.0);
        QCOMPARE(valueOf(curveThrough({5, 7}, Smoothness::Akima), 0), 7.0);
        QVERIFY_THROWS_EXCEPTION(Failure, valueOf(curveThrough(ramp, Smoothness::Linear, Extrapolation::None), 3.1));
        QVERIFY_THROWS_EXCEPTION(Failure, curveThrough({1, 0, 0, 0}, Smoothness::Linear));
    }

    void drawsAParabolaExactlyWithAkimasSpline() {
        const Curves parabola = curveThrough({0, 0, 1, 1, 2, 4, 3, 9, 4, 16}, Smoothness::Akima);
        QCOMPARE(valueOf(parabola, 0.5), 0.25);
        QCOMPARE(valueOf(parabola, 2.5, 1), 5.0);
        QCOMPARE(valueOf(parabola, 3.25, 2), 2.0);
        QCOMPARE(valueOf(parabola, 5), 24.0);
    }

    void givesTheSlopesOfEachSplinesFormula() {
        // The secants are 2 over a width of 1 and 1/2 over a width of 2; continued, they are 7/2 before and -1 after.
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::FritschButland), 1, 1), 9 / (5 / 2.0 + 4 / 0.5));
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::Steffen), 1, 1), 1.0);
        QCOMPARE(valueOf(curveThrough(ramp, Smoothness::ModifiedAkima), 1, 1), (1.75 * 2 + 4.25 * 0.5) / 6);
    }

    void keepsRisingDataRisingWithTheMonotoneSplines() {
        QVERIFY(rc::check([] {
            std::vector<double> points{0, 0};
            for (int count = *rc::gen::inRange(1, 8); count > 0; --count) {
                points.insert(points.end(), {points[points.size() - 2] + *rc::gen::inRange(1, 9),
                                             points.back() + *rc::gen::inRange(0, 50)});
            }
            const Curves curve =
                curveThrough(points, *rc::gen::element(Smoothness::FritschButland, Smoothness::Steffen));
            for (int step = 0; step <= 100; ++step) {
                RC_ASSERT(valueOf(curve, points[points.size() - 2] * step / 100, 1) >= -1e-12);
            }
        }));
    }

    void jumpsOnlyOnceItsEventIsHandled() {
        const TimeTable table(curveThrough({0, 0, 1, 2, 1, 5, 2, 6, 3, 6}, Smoothness::Linear), 10.5, 10,
                              TimeEvents::AtJumps);
        QCOMPARE(table.nextEvent(0), 10.5);
        QCOMPARE(table.at(1, 10.5, 10.5, 0), 0.0);
        QCOMPARE(table.nextEvent(10.5), 11.0);
        QCOMPARE(table.at(1, 11, 11, 0), 2.0);
        QCOMPARE(table.nextEvent(11), 13.0);
        QCOMPARE(table.at(1, 11, 13, 0), 5.0);
        QCOMPARE(table.nextEvent(13), std::numeric_limits<double>::max());
    }

    void missesNoEventOfAPeriodicTableToRounding() {
        const TimeTable table(curveThrough({0, 1, 0.1, 2, 0.3, 1}, Smoothness::Constant, Extrapolation::Periodic), 0, 0,
                              TimeEvents::Always);
        double time = 0;
        for (int event = 0; event < 20000; ++event) {
            const double next = table.nextEvent(time);
            QCOMPARE(table.at(1, time, next, 0), 1.0 + event % 2);
            QCOMPARE(table.at(1, next, next, 0), 1.0 + event % 2);
            time = next * 7 / 7;
        }
        QCOMPARE(time, 3000.0);
    }

    void interpolatesASurface() {
        Matrix table{5, 5};
        for (int row = 0; row < 5; ++row) {
            for (int column = 0; column < 5; ++column) {
                table.values.push_back(row == 0 ? column : column == 0 ? row : row * row * column);
            }
        }
        const Surface linear(table, Smoothness::Linear, Extrapolation::Hold);
        QCOMPARE(linear.at(1.5, 2.5, 0, 0), 2.5 * 2.5);
        QCOMPARE(linear.at(9, 2.5, 0, 0), 16 * 2.5);
        const Surface smooth(table, Smoothness::Akima, Extrapolation::Linear);
        QCOMPARE(smooth.at(1.5, 2.25, 0, 0), 1.5 * 1.5 * 2.25);
        QCOMPARE(smooth.at(3.5, 1.25, 1, 1), 7.0);
        QCOMPARE(smooth.at(2, 6, 0, 0), 24.0);
    }
};

WEIR_TEST(LookupTablesTest)
#include "lookup_tables_test.moc"
