#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

#include <cmath>

using namespace weir::test;

class InitialisationTest : public QObject {
    Q_OBJECT

private slots:
    void findsASteadyStateAndTheParameterThatGivesIt() {
        const Trial trial = runModel(R"(model M
            parameter Real k(fixed = false, start = 1), twice = 2*k; Real h(start = 4, fixed = true), y = twice*time;
            initial equation der(h) = 0; equation der(h) = 3 - k*sqrt(h); end M;)");
        WEIR_COMPARE_NEAR(trial.last("h"), 4, 1e-9);
        WEIR_COMPARE_NEAR(trial.last("y"), 3, 1e-9);
    }

    void aFixedAlgebraicVariableDecidesTheState() {
        const Trial trial =
            runModel("model M Real x(start = 1), y(start = 8, fixed = true); equation der(x) = -x; y = x^3; end M;");
        WEIR_COMPARE_NEAR(trial.at("x", 0), 2, 1e-9);
    }

    void anAliasPassesOnItsStartWithItsSign() {
        const Trial trial = runModel("model M Real x, y(start = 3); equation der(x) = 0; x + y = 0; end M;");
        QCOMPARE(trial.last("x"), -3.0);
    }

    void initialEquationsReachVariablesOfWhenClauses() {
        const Trial trial = runModel(R"(model M Integer a, b, c(start = 7), d;
            initial equation a = 10; b = 20; initial algorithm d := 3; d := d*d;
            equation when time > 0.5 then a = pre(a) + 1; c = pre(c) + 1; d = pre(d) + 1; end when;
            algorithm when time > 0.5 then b := b + 1; end when; end M;)");
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.rows.back(), (std::vector<double>{11, 21, 8, 10}));
    }

    void aConditionThatHoldsAtTheStartDoesNotFire() {
        const Trial trial = runModel(R"(model M Real x = 1 + time; Integer a(start = 0), b(start = 0), c(start = 0);
            equation when x > 0 then a = 1; end when; when {initial(), x > 5} then b = pre(b) + 1; end when;
              when time > 0 then c = 1; end when; end M;)");
        QCOMPARE(trial.rows.back(), (std::vector<double>{2, 0, 1, 1}));
    }

    void conditionsThatAgreeMayBeMoreThanNeeded() {
        const std::string text =
            R"(model M parameter Real p = 2; Real a(start = 1, fixed = true), b(start = p, fixed = true);
            equation der(a) = -a; b = 2*a; end M;)";
        WEIR_COMPARE_NEAR(runModel(text).last("b"), 2 * std::exp(-1), 1e-5);
        const Trial conflict = runModel(text, {.settings = {"p=3"}});
        QCOMPARE(conflict.status(), 3);
        WEIR_VERIFY_MENTIONS(conflict, "b = p contradicts a = 1");
    }

    void aParameterThatNothingGivesIsAnError() {
        const Trial trial = checkModel("model M parameter Real k(fixed = false); Real y = k*time; end M;");
        QCOMPARE(trial.status(), 1);
        WEIR_VERIFY_MENTIONS(trial, "nothing decides k");
    }

    void homotopyPicksTheSolutionThatItsSimpleModelLeadsTo() {
        const Trial trial = runModel("model M Real x(start = 5); equation 0 = homotopy(x^3 - 4*x, 10*(x + 3)); end M;");
        WEIR_COMPARE_NEAR(trial.last("x"), -2, 1e-9);
    }

    void boundsPickTheSolutionWithinThem() {
        WEIR_COMPARE_NEAR(runModel("model M Real x(max = 0); equation x^2 = 4 + 5*time; end M;").last("x"), -3, 1e-9);
    }
};

WEIR_TEST(InitialisationTest)
#include "initialisation_test.moc"
