#include "core/notation/notations.h"
#include "core/solver/initialisation.h"
#include "core/solver/integration/jacobian.h"
#include "core/solver/linear/iteration_matrix.h"
#include "core/study/model_choice.h"
#include "core/study/translation.h"
#include "tests/support/random_number.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>
#include <rapidcheck.h>

#include <cmath>

using namespace weir;
using namespace weir::solver;
using test::anyBetween;

namespace {

struct Jacobians {
    std::vector<double> analytic; ///< Empty if there is none.
    std::vector<double> byDifferences;
    bool hasLongRows = false;
};

/// At the start.
Jacobians jacobiansOf(const std::string& text) {
    model::Store store = notation::makeStore();
    const model::DocumentPtr file = store.document(store.create("test.mo", text));
    const study::Request request{store.snapshot(), &study::chooseModel(*store.snapshot(), file.get(), "M")};
    Diagnostics diagnostics;
    Jacobians found;
    study::withTranslation(request, diagnostics, {}, [&](study::Translation& translation) {
        Instance instance(*translation.program, translation.settings, diagnostics, {});
        initialise(instance, 0, {});
        const std::vector<double> states(instance.machine().states().begin(), instance.machine().states().end());
        std::vector<double> slopes(states.size());
        Ode ode(instance);
        Jacobian jacobian(ode, *colourColumns(*translation.program->sparsity));
        found.hasLongRows = jacobian.hasLongRows();
        if (jacobian.differentiate(0, states)) {
            found.analytic.assign(jacobian.entries().begin(), jacobian.entries().end());
        }
        if (ode.evaluate(0, states, slopes) && jacobian.takeDifferences(0, states, slopes)) {
            found.byDifferences.assign(jacobian.entries().begin(), jacobian.entries().end());
        }
        return study::Outcome::Finished;
    });
    return found;
}

/// The rate of the second state is 1 except from time 100 to 200, and both follow sin(time) closely.
constexpr const char* stiffForAWhile = R"(
    model M
      Real slow(start = 0, fixed = true), fast(start = 0, fixed = true);
    equation
      der(slow) = cos(time) - 0.1*(slow - sin(time));
      der(fast) = cos(time) - (if time > 100 and time < 200 then 1e7 else 1)*(fast - sin(time));
      annotation(experiment(StopTime = 300));
    end M;)";

} // namespace

class IntegrationTest : public QObject {
    Q_OBJECT

private slots:
    void theAnalyticJacobianAgreesWithDifferences_data() {
        QTest::addColumn<QString>("equations");
        QTest::newRow("arithmetic")
            << "der(x) = x*y/z - x^3 + y^z; der(y) = -y^2.5 + abs(x - z); der(z) = sqrt(x + y);";
        QTest::newRow("functions") << "der(x) = sin(x)*cos(y) + tan(z) + asin(x) + acos(y) + atan(z) + atan2(x, y);"
                                      "der(y) = sinh(x) + cosh(y) + tanh(z); der(z) = exp(x) + log(y) + log10(z);";
        QTest::newRow("choices") << "der(x) = min(x, y) + 2*max(y, z); der(y) = if x > y then z else x*z;"
                                    "der(z) = pick({x, y*y, z}, 2 + integer(time));";
        QTest::newRow("a call") << "der(x) = root(y + z) * root(x); der(y) = root(2); der(z) = x;";
        QTest::newRow("a linear loop")
            << "der(x) + y*der(y) = z; x*der(x) - der(y) + der(z) = 1; der(z) + 3*der(x) = y;";
        QTest::newRow("a nonlinear loop")
            << "exp(der(x)) + der(y) = 3*y; der(y)^3 + der(y) - der(x) = x*z; der(z) = der(x)*der(y);";
    }
    void theAnalyticJacobianAgreesWithDifferences() {
        QFETCH(QString, equations);
        const Jacobians found = jacobiansOf(R"(
            function pick input Real u[3]; input Integer i; output Real y; algorithm y := u[i]; end pick;
            function root input Real u; output Real y = 1;
            algorithm while abs(y*y - u) > 1e-15 loop y := (y + u/y)/2; end while; end root;
            model M
              Real x(start = 0.3, fixed = true), y(start = 0.7, fixed = true), z(start = 1.2, fixed = true);
              Real chain[100](each start = 0.5, each fixed = true), total(start = 1, fixed = true);
            equation
              der(total) = chain*chain/100 + der(x) - 2*der(y)*der(z);
              der(chain[1]) = x;
              for i in 2:100 loop der(chain[i]) = 0.1*i*sqrt(chain[i - 1]) - y*chain[i]; end for;)" +
                                            equations.toStdString() + " end M;");
        QVERIFY(found.hasLongRows);
        QVERIFY(found.analytic.size() > 400);
        QCOMPARE(found.analytic.size(), found.byDifferences.size());
        for (std::size_t index = 0; index < found.analytic.size(); ++index) {
            WEIR_COMPARE_NEAR(found.analytic[index], found.byDifferences[index],
                              1e-5 * (1 + std::abs(found.analytic[index])));
        }
    }

    void differencesTakeOverWhereThereIsNoFiniteDerivative() {
        const Jacobians found =
            jacobiansOf("model M Real h(start = 0, fixed = true); equation der(h) = 1 - sqrt(h); end M;");
        QVERIFY(found.analytic.empty());
        QCOMPARE(found.byDifferences.size(), 1);
        QVERIFY(found.byDifferences.front() < -1000);
    }

    void theIterationMatrixSolvesWhateverItsPattern() {
        std::set<std::string_view> kinds;
        QVERIFY(rc::check([&] {
            const int size = anyBetween(1, 60);
            const int reach = anyBetween(0, 1) == 0 ? 2 : size;
            const int shift = anyBetween(0, size);
            Graph rows(size);
            std::vector<double> entries;
            std::vector<double> wanted(size);
            std::ranges::generate(wanted, [] { return anyBetween(-9, 9); });
            for (int row = 0; row < size; ++row) {
                const std::set columns{row, std::clamp(row + anyBetween(-reach, reach), 0, size - 1),
                                       std::max(row - 1, 0)};
                for (const int column : columns) {
                    rows[(row + shift) % size].push_back((column + shift) % size);
                }
            }
            IterationMatrix matrix(rows);
            kinds.insert(matrix.kind());
            for (const double gamma : {0.01, 3.0}) {
                entries.clear();
                std::vector<double> given = wanted;
                for (int row = 0; row < size; ++row) {
                    for (const int column : rows[row]) {
                        entries.push_back(anyBetween(-500, 500) / 101.0);
                        given[row] -= gamma * entries.back() * wanted[column];
                    }
                }
                std::vector<double> found = given;
                RC_ASSERT(matrix.factor(entries, gamma));
                matrix.solve(found);
                const double largest = std::abs(std::ranges::max(found, {}, [](double x) { return std::abs(x); }));
                for (std::size_t row = 0, next = 0; row < rows.size(); ++row) {
                    double product = found[row];
                    for (const int column : rows[row]) {
                        product -= gamma * entries[next++] * found[column];
                    }
                    RC_ASSERT(std::abs(product - given[row]) <= 1e-7 * (1 + largest));
                }
            }
        }));
        QCOMPARE(kinds.size(), 3);
    }

    void theMethodFollowsTheStiffnessBothWays() {
        const test::Trial trial = test::runModel(stiffForAWhile);
        const test::Trial stiff = test::runModel(stiffForAWhile, {.method = Method::Bdf});
        for (const double time : {90.0, 150.0, 300.0}) {
            WEIR_COMPARE_NEAR(trial.at("fast", time), std::sin(time), 1e-5);
            WEIR_COMPARE_NEAR(stiff.at("fast", time), std::sin(time), 1e-5);
        }
        const Statistics& counts = trial.effort.solver;
        QVERIFY(counts.switches >= 3);
        QVERIFY(counts.adamsSteps > 500);
        QVERIFY(counts.adamsSteps + counts.bdfSteps < stiff.effort.solver.bdfSteps);
        QCOMPARE(stiff.effort.solver.adamsSteps, 0);
    }

    void relaxationOscillationsTakeHardlyMoreStepsThanWithBdfAlone() {
        const std::string text = R"(
            model M
              Real x[3](each start = -0.5, each fixed = true), level[3](each start = 0, each fixed = true);
            equation
              for i in 1:3 loop
                der(x[i]) = 40*(x[i] - 4*x[i]^3 - level[i]);
                der(level[i]) = 1e-3*(1 + 0.3*i)*x[i];
              end for;
              annotation(experiment(StopTime = 1e5));
            end M;)";
        const Statistics counts = test::runModel(text).effort.solver;
        const Statistics alone = test::runModel(text, {.method = Method::Bdf}).effort.solver;
        QVERIFY(alone.bdfSteps > 10'000);
        QVERIFY(counts.adamsSteps + counts.bdfSteps < 1.3 * alone.bdfSteps);
    }

    void adamsAloneNeedsNoJacobianAndSaysWhenItIsTheWrongChoice() {
        const test::Trial mild = test::runModel(stiffForAWhile, {.experiment = {.stop = 90}, .method = Method::Adams});
        WEIR_COMPARE_NEAR(mild.last("fast"), std::sin(90), 1e-5);
        QCOMPARE(mild.effort.solver.factorisations, 0);
        const test::Trial stiff = test::runModel(stiffForAWhile, {.method = Method::Adams});
        QCOMPARE(stiff.status(), 3);
        WEIR_VERIFY_MENTIONS(stiff, "too stiff for Adams' method");
    }

    void onlyAScanThatChangesADerivativeRestartsTheIntegrator() {
        const test::Trial trial = test::runModel(R"(
            model M
              Real x(start = 0, fixed = true), y[20](each start = 1, each fixed = true);
              Integer scans(start = 0, fixed = true);
              Boolean open(start = true, fixed = true);
            equation
              der(x) = if open then 1 else -1;
              der(y) = -y;
              when sample(0.01, 0.01) then
                scans = pre(scans) + 1;
                open = pre(open) and x < 0.395;
              end when;
            end M;)",
                                                 {.columns = {"x", "scans"}});
        QCOMPARE(trial.last("scans"), 100.0);
        WEIR_COMPARE_NEAR(trial.last("x"), -0.2, 1e-6);
        QCOMPARE(trial.effort.solver.restarts, 1);
    }
};

WEIR_TEST(IntegrationTest)
#include "integration_test.moc"
