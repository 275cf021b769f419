#include "core/kernel/blocks.h"
#include "tests/core/kernel/bench.h"
#include "tests/support/random_expression.h"
#include "tests/support/random_number.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

#include <fmt/core.h>

using namespace weir;
using namespace weir::kernel;
using test::anyBetween;

namespace {

double anyValue() {
    return anyBetween(-8, 24) / 8.0;
}

/// Many instances of a few random equations, which read a shared variable, their own, and what is already computed.
struct Plant : test::Bench {
    std::vector<VariableId> results;

    Plant() {
        flat::ExpressionPool& pool = dae.pool();
        const int count = anyBetween(8, 21);
        const std::array places{variable(1), variable(1), parameter(1), variable(anyValue())};
        for (int kind = anyBetween(1, 3); kind > 0; --kind) {
            const ExpressionId form =
                test::randomExpression(pool, {places.begin(), places.end()}, anyBetween(0, 1) == 0);
            const bool isRecurrence = anyBetween(0, 3) == 0;
            const std::vector<VariableId> earlier = results;
            for (int instance = 0; instance < count; ++instance) {
                const VariableId upstream = isRecurrence && instance > 0 ? results.back()
                                            : earlier.empty()            ? pool.variableOf(variable(anyValue()))
                                                                         : earlier[anyBetween(0, count - 1)];
                const std::array own{dae.reference(upstream), variable(anyValue()), parameter(anyValue()), places[3]};
                flat::Rewriter instantiate(pool, [&](ExpressionId id, flat::Rewriter&) {
                    const auto* const place = std::find(places.begin(), places.end(), id);
                    return place == places.end() ? ExpressionId() : own[place - places.begin()];
                });
                assign(instantiate(form), upstream);
            }
        }
    }

    void assign(ExpressionId value, VariableId upstream) {
        results.push_back(dae.pool().variableOf(variable(0)));
        system->running.equations.emplace_back();
        system->running.blocks.push_back(
            {analysis::Assignment{results.back(), value, results.size() - 1}, {results.back()}, {upstream}});
    }

    /// Nothing on a fault.
    std::optional<std::vector<double>> computed(Engine engine, bool inSets) {
        Assembly assembly(system);
        assembly.layOut({});
        Emitter once(assembly, nullptr);
        Emitter emitter(assembly, &once);
        SweepCompiler sweeps(assembly, emitter, once);
        BlockCompiler blocks(assembly, emitter, sweeps, system->running, {});
        std::vector<std::size_t> all(results.size());
        std::iota(all.begin(), all.end(), 0);
        for (std::size_t first = 0; first < all.size(); first += inSets ? all.size() : 1) {
            blocks.emit(blocks.group(std::span(all).subspan(first, inSets ? all.size() : 1)));
        }
        RC_ASSERT(inSets != assembly.program().sweeps.empty());
        std::vector<Register> holders(results.size());
        std::ranges::transform(results, holders.begin(), [&](VariableId id) { return assembly.registerOf(id); });
        const std::array routines{once.finish(), emitter.finish()};
        return run(assembly.program(), routines, holders, engine);
    }
};

std::string cascadeOf(int count) {
    return fmt::format(R"(
        model Tank
          parameter Real area = 1;
          input Real inflow;
          Real h(start = 1, fixed = true);
          output Real outflow = if h > 0 then 0.5*sqrt(h) else 0;
        equation
          2*area*der(h) = inflow - outflow;
        end Tank;
        model Cascade
          Tank tank[{0}](area = {{1 + mod(i, 3) for i in 1:{0}}});
        equation
          tank[1].inflow = 1;
          for i in 2:{0} loop tank[i].inflow = tank[i - 1].outflow; end for;
        end Cascade;)",
                       count);
}

} // namespace

class SweepsTest : public QObject {
    Q_OBJECT

private slots:
    void giveTheBitsOfTheEquationsOneByOneInEveryEngine() {
        QVERIFY(rc::check([] {
            Plant plant;
            const auto reference = plant.computed(Engine::Interpreter, false);
            RC_ASSERT(test::areIdentical(plant.computed(Engine::Interpreter, true), reference));
            RC_ASSERT(test::areIdentical(plant.computed(Engine::Native, true), reference));
        }));
    }

    void keepTheProgramAsShortForALargePlantAsForASmallOne() {
        const test::TrialOptions options{.experiment = {.stop = 2000}, .columns = {"tank[20].h"}};
        const test::Trial small = test::runModel(cascadeOf(20), options);
        const test::Trial large = test::runModel(cascadeOf(200), options);
        WEIR_VERIFY_DONE(large);
        QVERIFY(small.effort.indexSets > 0);
        QCOMPARE(large.effort.instructions, small.effort.instructions);
        WEIR_COMPARE_NEAR(large.last("tank[20].h"), 4, 1e-4);
    }

    void aFaultNamesTheInstanceThatHasIt() {
        const test::Trial trial = test::runModel(R"(
            model Cell parameter Real limit; Real x(start = 0, fixed = true); equation der(x) = sqrt(limit - time); end Cell;
            model M Cell cell[500](limit = {if i == 137 then 0.5 else 2 for i in 1:500}); end M;)");
        QCOMPARE(trial.status(), 3);
        WEIR_VERIFY_MENTIONS(trial, "at time 0.5");
        WEIR_VERIFY_MENTIONS(trial, "sqrt(cell[137].limit - time)");
    }

    void eachConditionOfASetHasItsOwnEvent() {
        const test::Trial trial = test::runModel(R"(
            model M
              Real x[20](each start = 0, each fixed = true);
            equation
              for i in 1:20 loop der(x[i]) = if x[i] < 0.03*i then 1 else 0.5; end for;
            end M;)");
        QCOMPARE(trial.effort.solver.restarts, 20);
        for (int index = 1; index <= 20; ++index) {
            WEIR_COMPARE_NEAR(trial.last(fmt::format("x[{}]", index)), 0.5 + 0.015 * index, 1e-7);
        }
    }

    void aRecurrenceRunsInItsOrder() {
        const test::Trial trial = test::runModel(R"(
            model M
              Real sum[100];
            equation
              sum[100] = time;
              for i in 1:99 loop sum[i] = sum[i + 1] + i*time; end for;
            end M;)");
        WEIR_VERIFY_DONE(trial);
        QVERIFY(trial.effort.indexSets > 0);
        QCOMPARE(trial.last("sum[1]"), 4951.0);
    }
};

WEIR_TEST(SweepsTest)
#include "sweeps_test.moc"
