#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

#include <cmath>

using namespace weir::test;
using weir::solver::Method;

class FailuresTest : public QObject {
    Q_OBJECT

private slots:
    void aDomainFaultNamesTimeEquationComponentAndValues() {
        const Trial trial = runModel(
            "model Tank Real h(start = 0.75, fixed = true), q;\nequation der(h) = -1;\nq = log(h);\nend Tank;\n"
            "model M Tank buffer; end M;");
        QCOMPARE(trial.status(), 3);
        WEIR_VERIFY_MENTIONS(trial, "test.mo:3:1: error: at time 0.75");
        WEIR_VERIFY_MENTIONS(trial, "while computing log(buffer.h)");
        WEIR_VERIFY_MENTIONS(trial, "where buffer.h = ");
        QCOMPARE(trial.diagnostics.all().front().components, std::vector<std::string>{"buffer"});
        QVERIFY(trial.times.size() >= 375);
    }

    void aTrialValueOutsideADomainOnlyShortensTheStep() {
        const Trial trial =
            runModel("model M Real x(start = 1, fixed = true); equation der(x) = 1000*(1e-4 - sqrt(x)); end M;");
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("x"), 1e-8, 1e-9);
    }

    void anOverflowIsAFaultOnlyIfItReachesAResult() {
        QCOMPARE(runModel("model M Real y = 1/(1 + exp(1000*time)); end M;").last("y"), 0.0);
        WEIR_VERIFY_MENTIONS(runModel("model M Real y = exp(1000*time); end M;"),
                             "at time 0.71, y is not a finite number");
    }

    void aFaultInAFunctionNamesItsCaller() {
        const Trial trial = runModel(
            R"(function f input Real x; output Real y; algorithm assert(x < 0.5, "too hot: " + String(x, significantDigits = 2)); y := x; end f;
            model M Real T = time, y = f(T); end M;)");
        WEIR_VERIFY_MENTIONS(trial, "at time 0.5, assertion failed: too hot: 0.5");
        WEIR_VERIFY_MENTIONS(trial, "f is called by");
    }

    void aSolutionThatVanishesIsFollowedToItsEnd() {
        const Trial trial = runModel("model M Real p(start = 1); equation p^2 = 0.6103 - time; end M;");
        WEIR_VERIFY_MENTIONS(trial, "at time 0.6103, no solution was found for p");
    }

    void aStateThatGrowsWithoutBoundIsNamed() {
        const Trial trial = runModel(
            "model M Real calm(start = 1), wild(start = 2); equation der(calm) = -calm; der(wild) = wild^2; end M;");
        QCOMPARE(trial.status(), 3);
        WEIR_VERIFY_MENTIONS(trial, "wild cannot be followed");
        WEIR_COMPARE_NEAR(trial.times.back(), 0.5, 0.0021);
    }

    void aPoleIsNotSteppedOver() {
        for (const double tolerance : {1e-2, 1e-3, 1e-4, 1e-5, 1e-6}) {
            for (const auto method : {Method::Automatic, Method::Adams, Method::Bdf}) {
                const Trial trial = runModel("model M Real x(start = 1); equation der(x) = -1/x; end M;",
                                             {.experiment = {.tolerance = tolerance}, .method = method});
                QCOMPARE(trial.status(), 3);
                WEIR_COMPARE_NEAR(trial.times.back(), 0.5, std::max(0.005, tolerance));
            }
        }
    }

    void chatterIsNamedWithItsCondition() {
        const Trial trial = runModel("model M Real x(start = 0.25); equation der(x) = if x > 0 then -1 else 1; end M;");
        QCOMPARE(trial.status(), 3);
        WEIR_VERIFY_MENTIONS(trial, "chatters: x > 0");
    }

    void eventsThatAccumulateGetAWarning() {
        const Trial trial = runModel(R"(model M Real h(start = 1), v;
            equation der(h) = v; der(v) = -2; when h < 0 then reinit(v, -0.5*pre(v)); end when; end M;)",
                                     {.experiment = {.stop = 4}});
        WEIR_VERIFY_MENTIONS(trial, "warning: at time 2.99");
        WEIR_VERIFY_MENTIONS(trial, "the events of h < 0 come ever faster");
    }

    void aJumpWithoutAnEventEndsTheRunAndGivesNoDrift() {
        const Trial trial =
            runModel("model M Real x(start = 1); equation der(x) = -sign(x); end M;", {.experiment = {.stop = 3}});
        WEIR_VERIFY_MENTIONS(trial, "x cannot be followed");
        WEIR_COMPARE_NEAR(trial.times.back(), 1, 0.05);
        WEIR_COMPARE_NEAR(trial.last("x"), std::max(1 - trial.times.back(), 0.0), 1e-5);
    }

    void aTinyStateTakesItsScaleFromItsStart() {
        const Trial trial = runModel("model M Real q(start = 1e-12); equation der(q) = -20*sin(50*time)*q; end M;");
        WEIR_COMPARE_NEAR(trial.last("q"), 1e-12 * std::exp(0.4 * (std::cos(50) - 1)), 1e-16);
    }

    void anEventThatNeverRestsIsNamed() {
        const Trial trial =
            runModel("model M Boolean flag(start = false); equation flag = time > 0.5 and not pre(flag); end M;");
        WEIR_VERIFY_MENTIONS(trial, "at time 0.5, an event does not come to rest");
        WEIR_VERIFY_MENTIONS(trial, "flag is");
    }

    void aWarningIsGivenOnceAndAnErrorEndsTheRun() {
        const Trial trial = runModel(R"(model M Real x = time; equation
            assert(x < 0.25, "warm", AssertionLevel.warning); assert(noEvent(x < 0.7777), "hot"); end M;)");
        QCOMPARE(trial.status(), 3);
        QCOMPARE(trial.diagnostics.all().size(), 2U);
        WEIR_VERIFY_MENTIONS(trial, "warning: at time 0.25, warm");
        WEIR_VERIFY_MENTIONS(trial, "error: at time 0.7777, hot");
    }

    void anAssertionInAWhenCountsThoughItsPassIsNotTheLast() {
        const Trial trial =
            runModel(R"(model M equation when time > 0.5 then assert(time > 0.6, "early"); end when; end M;)");
        WEIR_VERIFY_MENTIONS(trial, "at time 0.5, early");
    }
};

WEIR_TEST(FailuresTest)
#include "failures_test.moc"
