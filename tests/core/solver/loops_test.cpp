#include "core/solver/integration/colouring.h"
#include "core/solver/linear/dense_lu.h"
#include "tests/support/circuit_parts.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>
#include <rapidcheck.h>

#include <cmath>
#include <numeric>
#include <set>

using namespace weir;
using namespace weir::test;

class LoopsTest : public QObject {
    Q_OBJECT

private slots:
    void denseFactorsSolveWhateverTheUnitsAndRank() {
        QVERIFY(rc::check([] {
            const auto between = [](int low, int high) {
                return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
            };
            const auto size = static_cast<std::size_t>(between(1, 6));
            std::vector<double> matrix(size * size);
            std::vector<double> units(size);
            std::vector<double> right(size);
            for (std::size_t row = 0; row < size; ++row) {
                units[row] = std::ldexp(1, between(-40, 40));
                for (std::size_t column = 0; column < size; ++column) {
                    matrix[row * size + column] = units[row] * between(-1, 1);
                    right[row] += matrix[row * size + column] * static_cast<double>(column + 1);
                }
            }
            solver::DenseLu factors;
            factors.factor(matrix, size);
            std::vector<double> solution = right;
            RC_ASSERT(factors.solve(solution));
            for (std::size_t row = 0; row < size; ++row) {
                const double left = std::inner_product(solution.begin(), solution.end(), &matrix[row * size], 0.0);
                RC_ASSERT(std::abs(left - right[row]) < 1e-10 * units[row]);
            }
        }));
    }

    void columnsOfOneColourShareNoRow() {
        Graph band(50);
        for (int row = 0; row < 50; ++row) {
            band[row] = {(row + 49) % 50, (row + 1) % 50};
        }
        const solver::Colouring colouring = *solver::colourColumns(band);
        QVERIFY(colouring.groupCount <= 5);
        QCOMPARE(colouring.rows.size(), 50U);
        for (const std::vector<int>& row : colouring.rows) {
            std::set<int> groups;
            for (const int column : row) {
                groups.insert(colouring.groupOf[column]);
            }
            QCOMPARE(groups.size(), 3U);
        }
    }

    void aLongLadderKeepsItsPrecision_data() {
        QTest::addColumn<int>("sections");
        QTest::newRow("torn") << 60;
        QTest::newRow("sparse") << 2000;
    }
    void aLongLadderKeepsItsPrecision() {
        QFETCH(int, sections);
        const Trial trial = runModel(circuit("parameter Integer n = " + std::to_string(sections) + R"(;
            Sine s; Resistor a[n], b[n]; Ground g;
            equation connect(s.p, a[1].p); connect(s.n, g.p);
              for k in 1:n loop connect(a[k].n, b[k].p); connect(b[k].n, g.p); end for;
              for k in 2:n loop connect(a[k - 1].n, a[k].p); end for;)"),
                                     {.experiment = {.interval = 0.5}, .columns = {"a[1].i"}});
        const double goldenRatio = (1 + std::sqrt(5)) / 2;
        WEIR_COMPARE_NEAR(trial.last("a[1].i"), std::sin(1) / goldenRatio, 1e-10);
    }

    void aBoundaryValueProblemIsNotSolvedByShooting() {
        const Trial trial = runModel(R"(model M Real u[120];
            equation u[1] = 1; u[120] = time; for k in 2:119 loop u[k - 1] - 3*u[k] + u[k + 1] = 0; end for; end M;)",
                                     {.experiment = {.interval = 1}});
        const double decay = (3 - std::sqrt(5)) / 2;
        WEIR_COMPARE_NEAR(trial.last("u[2]"), decay, 1e-10);
        WEIR_COMPARE_NEAR(trial.last("u[60]"), 0, 1e-10);
        WEIR_COMPARE_NEAR(trial.last("u[119]"), decay, 1e-10);
    }

    void anExponentialIsSolvedFromFarAway() {
        const Trial trial = runModel("model M Real v, i; equation i = 1e-12*(exp(v/0.025) - 1); 10*i + v = 50; end M;");
        WEIR_COMPARE_NEAR(trial.last("v"), 0.025 * std::log1p((5 - trial.last("v") / 10) * 1e12), 1e-10);
    }

    void aFlowPassesThroughItsZeroSlope() {
        const Trial trial = runModel("model M Real q; equation q*abs(q) = time*(4*time - 2)*2; end M;");
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.at("q", 0.25), -std::sqrt(0.5), 1e-9);
        WEIR_COMPARE_NEAR(trial.last("q"), 2, 1e-9);
    }

    void aBridgeOfIdealDiodesRectifies() {
        const Trial trial = runModel(circuit(R"(Sine s; Diode d[4]; Resistor r; Ground g;
            equation connect(s.p, d[1].p); connect(s.n, d[2].p); connect(d[1].n, r.p); connect(d[2].n, r.p);
              connect(r.n, d[3].p); connect(r.n, d[4].p); connect(d[3].n, s.p); connect(d[4].n, s.n); connect(r.n, g.p);)"),
                                     {.experiment = {.stop = 10}});
        WEIR_VERIFY_DONE(trial);
        for (const double time : {1.0, 4.0, 7.0, 10.0}) {
            WEIR_COMPARE_NEAR(trial.at("r.v", time), std::abs(std::sin(time)), 1e-6);
        }
    }

    void aBlockSticksUntilTheForceOvercomesFriction() {
        const Trial trial = runModel(R"(model M
              Real v(start = 1, fixed = true), s, f; Boolean sliding(start = true, fixed = true), breaks;
            equation
              breaks = not pre(sliding) and s > 1;
              sliding = (pre(sliding) or breaks) and v > 0;
              der(v) = if pre(sliding) then s elseif breaks then s - 1 else 0;
              f = if pre(sliding) or breaks then 1 else s;
              der(v) = (if time < 2 then 0 else time - 2) - f;
            end M;)",
                                     {.experiment = {.stop = 4}});
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.at("v", 2.6), 0, 1e-8);
        WEIR_COMPARE_NEAR(trial.at("f", 2.6), 0.6, 1e-8);
        WEIR_COMPARE_NEAR(trial.last("v"), 0.5, 1e-5);
    }

    void algorithmsThatReadEachOtherAreSolvedTogether() {
        const Trial trial = runModel(R"(model M Real a, b; Integer m, n;
            algorithm m := 1; a := time + 0.5*b; algorithm n := 2; b := 3 - a; end M;)");
        WEIR_COMPARE_NEAR(trial.last("a"), 5.0 / 3, 1e-9);
    }

    void aSingularLoopIsReportedAndNotGuessedAt() {
        const Trial trial = runModel(
            "model M parameter Real k = 0.3; Real a, b; equation k*a + b = time; 3*k*a + 3*b = 3*time; end M;");
        QCOMPARE(trial.status(), 3);
        WEIR_VERIFY_MENTIONS(trial, "are singular");
    }

    void conditionsThatCannotAgreeAreNamed() {
        const Trial trial = runModel("model M Real x; equation x = time + (if x > 0.5 then -1 else 0); end M;");
        QCOMPARE(trial.status(), 3);
        WEIR_VERIFY_MENTIONS(trial, "agree in no combination: x > 0.5");
    }
};

WEIR_TEST(LoopsTest)
#include "loops_test.moc"
