#include "tests/support/circuit_parts.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

#include <cmath>

using namespace weir::test;

class IndexReductionTest : public QObject {
    Q_OBJECT

private slots:
    void capacitorsInParallelShareOneState() {
        const std::string text =
            circuit(R"(Battery b; Resistor r; Capacitor c1(v(start = 0, fixed = true)), c2(C = 3); Ground g;
            equation connect(b.p, r.p); connect(r.n, c1.p); connect(r.n, c2.p);
              connect(c1.n, g.p); connect(c2.n, g.p); connect(b.n, g.p);)");
        QCOMPARE(checkModel(text).summary.states, 1U);
        WEIR_COMPARE_NEAR(runModel(text).last("c2.i"), 0.75 * std::exp(-0.25), 1e-6);
    }

    void inductorsAroundParallelResistorsShareOneCurrent() {
        const std::string text =
            circuit(R"(Battery b; Inductor l1(i(start = 0, fixed = true)), l2; Resistor r[3](each R = 3); Ground g;
            equation connect(b.p, l1.p); connect(l2.n, g.p); connect(b.n, g.p);
              for k in 1:3 loop connect(l1.n, r[k].p); connect(r[k].n, l2.p); end for;)");
        QCOMPARE(checkModel(text).summary.states, 1U);
        WEIR_COMPARE_NEAR(runModel(text).last("l2.i"), 1 - std::exp(-0.5), 1e-6);
    }

    void aConstraintIsFoundThroughEquationsThatShareAnExpression() {
        const Trial trial =
            runModel(R"(model M parameter Real n = 2; Real a(start = 0, fixed = true), b, v, w, i, p, q, r;
            equation der(a) = 1 - v; der(b) = v - w - b; i = w; n*i = p; n*i = -q; r = 3*w; a = p + r; b = r - q; end M;)");
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("b"), (1 - std::exp(-0.6)) / 1.2, 1e-6);
    }

    void aZeroParameterTakesItsTermAway() {
        const Trial trial = runModel(circuit(R"(Sine s; Resistor wire(R = 0), r(R = 2); Inductor l(L = 0); Ground g;
            equation connect(s.p, wire.p); connect(wire.n, l.p); connect(l.n, r.p); connect(r.n, g.p); connect(s.n, g.p);)"));
        WEIR_COMPARE_NEAR(trial.last("l.i"), std::sin(1) / 2, 1e-12);
    }

    void aPrescribedPathGivesItsForceThroughAFunction() {
        const Trial trial = runModel(R"(
            function power input Real x; input Integer n; output Real y;
            algorithm y := if n == 0 then 1 else x*power(x, n - 1); end power;
            model M Real s, v, f; Integer n = if time < 2 then 4 else 3;
            equation s = power(1 + time, n); der(s) = v; 2*der(v) = f; end M;)");
        WEIR_COMPARE_NEAR(trial.last("f"), 2 * 12 * 4, 1e-9);
    }

    void anAlgorithmCanBeDifferentiatedAndInverted() {
        const Trial trial = runModel(R"(model M Real u(start = 1), y, w;
            algorithm y := u; y := y*y*y; equation y = 1 + 7*time; w = der(u); end M;)");
        WEIR_COMPARE_NEAR(trial.last("u"), 2, 1e-9);
        WEIR_COMPARE_NEAR(trial.last("w"), 7.0 / 12, 1e-9);
    }

    void aBeadGoesRoundARingByChangingItsStates() {
        for (const double phase : {0.0, 0.7, std::acos(0)}) {
            const std::string text =
                "model M parameter Real a = " + QString::number(phase, 'g', 17).toStdString() + R"(;
                Real x(start = cos(a)), y(start = sin(a)), vx, vy, f;
                initial equation y*cos(a) = x*sin(a); x*vy - y*vx = 1;
                equation der(x) = vx; der(y) = vy; der(vx) = -f*x; der(vy) = -f*y; x^2 + y^2 = 1; end M;)";
            const Trial trial = runModel(text, {.experiment = {.stop = 10, .tolerance = 1e-8}});
            WEIR_VERIFY_DONE(trial);
            WEIR_COMPARE_NEAR(trial.last("x"), std::cos(10 + phase), 1e-5);
            WEIR_COMPARE_NEAR(trial.last("vy"), std::cos(10 + phase), 1e-5);
        }
    }

    void theVariableUnderReinitIsTheState() {
        const Trial trial = runModel(R"(model M Real a(start = 0, fixed = true, stateSelect = StateSelect.prefer), b;
            equation der(a) + der(b) = 3; b = 2*a; when time > 0.5 then reinit(b, 10); end when; end M;)");
        WEIR_COMPARE_NEAR(trial.last("a"), 5.5, 1e-6);
    }

    void thePreferredVariableIsTheStateAndGivesItsStart() {
        const Trial trial = runModel(R"(model M Real a(start = 1), b(start = 10, stateSelect = StateSelect.prefer);
            equation der(a) + der(b) = 0; b = 2*a; end M;)");
        WEIR_COMPARE_NEAR(trial.last("a"), 5, 1e-9);
    }

    void aPreferredStateGivesWayWhereItIsSingular() {
        const Trial trial =
            runModel(R"(model M Real angle(start = 0, fixed = true), d(stateSelect = StateSelect.prefer),
              q(stateSelect = StateSelect.prefer), u = der(d), w = der(q);
            equation der(angle) = 3; cos(angle)*d - sin(angle)*q = 2*cos(angle); sin(angle)*d + cos(angle)*q = 2*sin(angle); end M;)");
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("angle"), 3, 1e-6);
        WEIR_COMPARE_NEAR(trial.last("d"), 2, 1e-9);
    }

    void refusesAStateThatIsNotFree() {
        const Trial trial =
            checkModel("model M Real x(stateSelect = StateSelect.always), v = der(x); equation x = sin(time); end M;");
        QCOMPARE(trial.status(), 1);
        WEIR_VERIFY_MENTIONS(trial, "x has StateSelect.always");
    }

    void theSlopeOfAnInputComesFromItsTable() {
        const Trial trial =
            runModel("model M input Real u; Real v = der(u); end M;", {.inputTable = "time,u\n0,0\n0.5,2\n1,1\n"});
        QCOMPARE(trial.at("v", 0.2), 4.0);
        QCOMPARE(trial.at("v", 0.8), -2.0);
    }
};

WEIR_TEST(IndexReductionTest)
#include "index_reduction_test.moc"
