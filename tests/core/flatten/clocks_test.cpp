#include "tests/core/flatten/cases.h"
#include "tests/support/registry.h"

using namespace weir::test;

class ClocksTest : public QObject {
    Q_OBJECT

private slots:
    void clockedEquationsHoldBetweenTicks() {
        checkValues({
            {"ticks at 0, 0.3, 0.6 and 0.9",
             "Integer n(start = 0); Real y = hold(n); equation when Clock(3, 10) then n = previous(n) + 1; end when;",
             4},
            {"sample", "Real y = hold(sample(time, Clock(0.3)));", 0.9},
            {"solved for whichever variable",
             "Real u = sample(time, Clock(0.3)), v, y = hold(v); equation 2*v + u = 3;", 1.05},
            {"subSample", "Real y = hold(subSample(sample(time, Clock(1, 10)), 4));", 0.8},
            {"superSample", "Real u = superSample(sample(time, Clock(4, 10)), 4); Real y = hold(u + interval(u));",
             0.9},
            {"shiftSample", "Real u = shiftSample(sample(0, Clock(4, 10)), 1, 4); Real y = hold(u + sample(time));",
             0.9},
            {"an inferred factor",
             "Real u = sample(time, Clock(1, 10)); Real v; Real y = hold(v); equation when Clock(7, 10) then v = "
             "subSample(u); end when;",
             0.7},
            {"a clock with a condition",
             "Real y = hold(interval(sample(time, Clock(time > 0.2 and time < 0.3 or time > 0.75))));", 0.55},
            {"an algorithm",
             "Real u = sample(time, Clock(0.3)), total(start = 0), y = hold(total); algorithm total := previous(total) "
             "+ (if firstTick(u) then 10 else u);",
             11.8},
        });
    }

    void refusesClocksThatClash() {
        checkFaults({
            {"no clock", "Real x = previous(x) + 1;", "on which clock"},
            {"two rates", "Real x = sample(time, Clock(1, 10)) + sample(time, Clock(1, 5));", "different one"},
            {"continuous and clocked in one equation", "Real c = time; Real x = sample(c, Clock(0.1)) + c;", "sampled"},
            {"before the start", "Real x = backSample(sample(time, Clock(0.1)), 1);", "before"},
            {"derivative", "Real x; equation der(x) = sample(time, Clock(0.1));", "derivatives", 4},
        });
    }
};

WEIR_TEST(ClocksTest)
#include "clocks_test.moc"
