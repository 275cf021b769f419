#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

#include <cmath>
#include <numbers>

using namespace weir::test;

class EventsTest : public QObject {
    Q_OBJECT

    using Values = std::vector<double>;

private slots:
    void aBallBouncesWhenItMeetsTheFloor() {
        const Trial trial = runModel(R"(model M Real h(start = 1, fixed = true), v(start = 0, fixed = true);
            discrete Real last(start = 0);
            equation der(h) = v; der(v) = -2; when h < 0 then reinit(v, -0.5*pre(v)); last = time; end when; end M;)",
                                     {.experiment = {.stop = 2.2}});
        WEIR_COMPARE_NEAR(trial.at("h", 1.54), 0.25 - 0.04 * 0.04, 1e-5);
        WEIR_COMPARE_NEAR(trial.last("last"), 2, 1e-5);
    }

    void rowsComeOnTheGridAtTheStopAndOnBothSidesOfAChange() {
        const Trial trial = runModel(
            "model M Real y = if time < 0.5 then 0 elseif time < 0.8 then 1 else 2; Boolean b = time > 0.1; end M;",
            {.experiment = {.interval = 0.4}, .columns = {"y"}});
        QCOMPARE(trial.times, (Values{0, 0.4, 0.5, 0.5, 0.8, 0.8, 1}));
        QCOMPARE(trial.values("y"), (Values{0, 0, 0, 1, 1, 2, 2}));
    }

    void samplesThatDifferByRoundingAreOneInstant() {
        const Trial trial = runModel(R"(model M Integer both(start = 0), fast(start = 0);
            equation when sample(0, 0.1) and sample(0, 0.3) then both = pre(both) + 1; end when;
              when sample(0, 0.1) then fast = pre(fast) + 1; end when; end M;)",
                                     {.experiment = {.stop = 1.2, .interval = 0.3}});
        QCOMPARE(trial.rows.back(), (Values{5, 13}));
        QCOMPARE(trial.times.size(), 26U);
    }

    void aSampleThatRarelyActsStillActsAtItsInstant() {
        const Trial trial = runModel(R"(model M Real x(start = 0, fixed = true); Boolean on(start = true);
            equation der(x) = if on then 1 else -1; when sample(0.01, 0.01) then on = pre(on) and x < 0.555; end when; end M;)",
                                     {.experiment = {.stop = 10, .interval = 10}, .columns = {"x"}});
        WEIR_COMPARE_NEAR(trial.last("x"), 0.56 - 9.44, 1e-7);
    }

    void anAlgorithmSchedulesItsOwnEventsExactly() {
        const Trial trial = runModel(R"(model M discrete Real next(start = 0.125), seen(start = 0);
            algorithm when time >= next then seen := time; next := 2*next; end when; end M;)",
                                     {.experiment = {.stop = 0.9}});
        QCOMPARE(trial.rows.back(), (Values{1, 0.5}));
    }

    void eachOccurrenceOfAConditionInAnAlgorithmIsWatched() {
        const Trial trial = runModel(R"(model M Real x; Integer n;
            algorithm n := 0; x := time; if x > 0.7 then n := n + 1; end if; x := 2*x; if x > 0.7 then n := n + 10; end if; end M;)",
                                     {.experiment = {.interval = 1}, .columns = {"n"}});
        QCOMPARE(trial.values("n"), (Values{0, 0, 10, 10, 11, 11}));
        WEIR_COMPARE_NEAR(trial.times[1], 0.35, 1e-9);
    }

    void eventsAreFoundWithoutStatesAndBetweenDistantRows() {
        const Trial trial = runModel(
            "model M Integer n(start = 0); equation when sin(time) > 0.9 then n = pre(n) + 1; end when; end M;",
            {.experiment = {.stop = 20 * std::numbers::pi, .interval = 1000}});
        QCOMPARE(trial.last("n"), 10.0);
    }

    void aSignalFasterThanTheRowsIsFollowedEvenInStepWithThem() {
        const Trial trial =
            runModel(R"(model M Integer n(start = 0); Real x(start = 0); Boolean high = sin(2000*acos(-1)*time) > 0.5;
            equation der(x) = if high then 3 else 0; when high then n = pre(n) + 1; end when; end M;)");
        QCOMPARE(trial.last("n"), 1000.0);
        WEIR_COMPARE_NEAR(trial.last("x"), 1, 1e-6);
    }

    void aTinyThresholdIsNotLostInHysteresis() {
        const Trial trial = runModel("model M Real q = 1e-14*time^2; Boolean full = q > 0.25e-14; end M;");
        QCOMPARE(trial.at("full", 0.498), 0.0);
        QCOMPARE(trial.at("full", 0.502), 1.0);
    }

    void roundingAtAThresholdDoesNotKeepASteadyLoopFromSettling() {
        const Trial trial = runModel("model M Real x; equation x = if x >= 0 then -1e-15 else 1e-15; end M;");
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("x"), 0, 1e-14);
    }

    void aConditionMayGuardADomain() {
        const Trial trial = runModel(R"(model M Real h(start = 1, fixed = true), y;
            equation der(h) = -1 - (if h > 0 then 0*time + sqrt(h) - sqrt(h*1.0001) else 0);
              y = if h > 0 then (if log(h) < -1 then 1 else 2) else 3; end M;)",
                                     {.experiment = {.stop = 2}});
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("h"), -1, 1e-4);
        QCOMPARE((Values{trial.at("y", 0.2), trial.at("y", 0.8), trial.last("y")}), (Values{2, 1, 3}));
    }

    void aChangeRunsThroughPreWithinOneInstant() {
        const Trial trial = runModel(R"(model M Boolean a = time > 0.5, b = pre(a), c = pre(b);
            equation assert(a == c, "only between passes"); end M;)",
                                     {.experiment = {.interval = 1}});
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.values("c"), (Values{0, 0, 1, 1}));
    }

    void delaysPassOnCurvesAndJumps() {
        const Trial trial = runModel(R"(model M Real x(start = 1, fixed = true), wave = delay(sin(time), 0.3),
              step = delay(if time < 1 then 0 else 1, 0.25), stretched = delay(time, time/2, 2);
            equation der(x) = -delay(x, 1); end M;)",
                                     {.experiment = {.stop = 2, .interval = 0.25}});
        WEIR_COMPARE_NEAR(trial.last("x"), -0.5, 1e-5);
        WEIR_COMPARE_NEAR(trial.last("wave"), std::sin(1.7), 1e-7);
        WEIR_COMPARE_NEAR(trial.last("stretched"), 1, 1e-9);
        QCOMPARE(trial.values("step"), (Values{0, 0, 0, 0, 0, 0, 1, 1, 1, 1}));
    }

    void terminateEndsTheRunWellAndTerminalFollows() {
        const Trial trial = runModel(R"(model M Real x(start = 0, fixed = true); Boolean done(start = false);
            equation der(x) = 2; when x > 1.01 then terminate("full"); end when; when terminal() then done = true; end when; end M;)");
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.times.back(), 0.505, 1e-8);
        QCOMPARE(trial.last("done"), 1.0);
        QCOMPARE(trial.printed, std::vector<std::string>{"full"});
    }
};

WEIR_TEST(EventsTest)
#include "events_test.moc"
