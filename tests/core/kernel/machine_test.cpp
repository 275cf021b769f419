#include "core/kernel/crossing.h"
#include "core/kernel/emitter.h"
#include "tests/core/kernel/bench.h"
#include "tests/support/random_expression.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

#include <cmath>

using namespace weir;
using namespace weir::kernel;
using flat::Op;

namespace {

/// Two variables to build expressions on, and each way of evaluating those.
struct Bench : test::Bench {
    std::vector<ExpressionId> leaves{variable(1.3), variable(-0.6), dae.pool().number(2.5)};
    std::size_t instructions = 0;

    double walked(ExpressionId id) const { return analysis::Evaluator(dae.model, dae.values, 0)(id); }

    /// All in one routine, so that later ones reuse what earlier ones computed. Nothing on a fault.
    std::optional<std::vector<double>> compiled(const std::vector<ExpressionId>& expressions,
                                                Engine engine = Engine::Interpreter) {
        Assembly assembly(system);
        assembly.layOut({});
        Emitter emitter(assembly, nullptr);
        std::vector<Register> holders(expressions.size());
        std::transform(expressions.begin(), expressions.end(), holders.begin(),
                       [&](ExpressionId id) { return emitter.value(id); });
        instructions = emitter.position();
        const std::array routines{emitter.finish()};
        return run(assembly.program(), routines, holders, engine);
    }
};

} // namespace

class MachineTest : public QObject {
    Q_OBJECT

private slots:
    void agreesWithWalkingTheTreeAndFailsJustWhereThatDoes() {
        QVERIFY(rc::check([] {
            Bench bench;
            std::vector<ExpressionId> attempts;
            for (int count = 0; count < 8; ++count) {
                const ExpressionId id = test::randomExpression(bench.dae.pool(), bench.leaves, false);
                RC_ASSERT(bench.compiled({id}).has_value() == !std::isnan(bench.walked(id)));
                attempts.push_back(std::isnan(bench.walked(id)) ? bench.dae.pool().make(Op::Attempt, {id}) : id);
                bench.leaves.push_back(id);
            }
            const std::vector<double> values = *bench.compiled(attempts);
            for (std::size_t index = 0; index < values.size(); ++index) {
                const double expected = bench.walked(attempts[index]);
                RC_ASSERT(std::isnan(expected) == std::isnan(values[index]));
                RC_ASSERT_FALSE(std::abs(values[index] - expected) > 1e-12 * std::abs(expected));
            }
        }));
    }

    void nativeCodeGivesTheInterpretersBitsAndFaults() {
        QVERIFY(rc::check([] {
            Bench bench;
            bench.leaves.push_back(bench.variable(*rc::gen::element(0.0, -0.0, 1e308, HUGE_VAL, std::nan(""))));
            std::vector<ExpressionId> attempts;
            for (int count = 0; count < 8; ++count) {
                const ExpressionId id = test::randomExpression(bench.dae.pool(), bench.leaves, count % 4 == 0);
                RC_ASSERT(test::areIdentical(bench.compiled({id}, Engine::Native), bench.compiled({id})));
                attempts.push_back(bench.dae.pool().make(Op::Attempt, {id}));
                bench.leaves.push_back(id);
            }
            RC_ASSERT(test::areIdentical(bench.compiled(attempts, Engine::Native), bench.compiled(attempts)));
        }));
    }

    void aChainOfChoicesCompilesToLinearSize() {
        Bench bench;
        flat::ExpressionPool& pool = bench.dae.pool();
        ExpressionId id = bench.leaves[0];
        for (int link = 0; link < 100; ++link) {
            const ExpressionId test = pool.make(Op::Less, {bench.leaves[1], pool.number(link - 50)});
            id = pool.make(Op::If, {test, pool.make(Op::Cos, {id}), pool.make(Op::Sin, {id})});
        }
        QCOMPARE(bench.compiled({id})->front(), bench.walked(id));
        QVERIFY(bench.instructions < 1000);
    }

    void aCrossingHoldsWithinItsBandButIsExactAtTheThreshold() {
        const Crossing above{.op = Op::Greater};
        QCOMPARE(wantedValue(above, {-1e-12, 0, 1}, 1), 1.0);
        QCOMPARE(wantedValue(above, {-1e-12, 0, 1}, 0), 0.0);
        QCOMPARE(wantedValue(above, {-1e-8, 0, 1}, 1), 0.0);
        QCOMPARE(wantedValue(above, {0, 0, 1}, 1), 0.0);
        QCOMPARE(wantedValue({.op = Op::Truncate}, {-0.9, 0, 0}, 1), 0.0);
        QCOMPARE(wantedValue({.op = Op::Floor}, {-0.9, 0, 0}, 1), -1.0);
    }

    void runsRecursionLoopsAndIndicesOnValuesOfTheRun() {
        const test::Trial trial = test::runModel(R"(
            function fibonacci input Integer n; output Integer f;
            algorithm f := if n < 2 then n else fibonacci(n - 1) + fibonacci(n - 2); end fibonacci;
            function sortedMiddle input Real u[5]; output Real m; protected Real v[5] = u; Real t; Integer j;
            algorithm
              for i in 2:5 loop
                j := i;
                while j > 1 loop
                  if v[j - 1] <= v[j] then break; end if;
                  t := v[j]; v[j] := v[j - 1]; v[j - 1] := t; j := j - 1;
                end while;
              end for;
              m := v[3];
            end sortedMiddle;
            model M
              Integer f = fibonacci(integer(10.5*time));
              Real m = sortedMiddle({0.9, time, 0.1, 0.6, 0.3});
            end M;)");
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.last("f"), 55.0);
        QCOMPARE(trial.at("m", 0.2), 0.3);
        QCOMPARE(trial.at("m", 0.5), 0.5);
        QCOMPARE(trial.last("m"), 0.6);
    }

    void refusesALoopOrRecursionWithoutEnd() {
        for (const std::string body :
             {"while y >= 0 loop y := y + x; end while;", "y := if x < 0 then 0 else f(x + 1);"}) {
            const test::Trial trial = test::runModel("function f input Real x; output Real y = 0; algorithm " + body +
                                                     " end f; model M Real y = f(time); end M;");
            QCOMPARE(trial.status(), 1);
            WEIR_VERIFY_MENTIONS(trial, "which is the limit");
        }
    }

    void anIndexOutOfRangeFailsTheRun() {
        const test::Trial trial = test::runModel(
            "model M parameter Real v[2] = {4, 5}; Integer i = 1 + integer(4*time); Real y = v[i]; end M;");
        QCOMPARE(trial.status(), 3);
        WEIR_VERIFY_MENTIONS(trial, "at time 0.5, the index 3 is outside 1 to 2");
    }
};

WEIR_TEST(MachineTest)
#include "machine_test.moc"
