#include "tests/core/lowering/chart/chart_trial.h"

using namespace weir::test;

namespace {

Trial perform(const std::string& variables, const std::string& actions) {
    return runChart("variables: {" + variables + "}\nsteps:\n  a:\n    initial: true\n    actions: |\n      " + actions,
                    1);
}

double valueOf(const std::string& type, const std::string& expression) {
    return perform("v: " + type + ", half: {start: 0.5}", "P v = " + expression).last("v");
}

} // namespace

class ChartLanguageTest : public QObject {
    Q_OBJECT

private slots:
    void convertsByContext() {
        QCOMPARE(valueOf("Real", "7/2"), 3.5);
        QCOMPARE(valueOf("Integer", "-7*half"), -3.0);
        QCOMPARE(valueOf("Real", "(half > 0) + true"), 2.0);
        QCOMPARE(valueOf("Boolean", "1 + half"), 1.0);
        QCOMPARE(valueOf("Boolean", "4*half"), 0.0);
        QCOMPARE(valueOf("Boolean", "half == 0.5 & \"a\" + 1 != \"a2\""), 1.0);
        QCOMPARE(valueOf("Real", "half ? 5 : -7 % 4"), -3.0);
        QCOMPARE(valueOf("Real", "pow(4, half) + round(2.5) + max(abs(-1), half)"), 6.0);
    }

    void drawsRandomNumbersThatDependOnlyOnTheSeed() {
        const std::string chart =
            "variables: {r: Real, sum: Real}\nsteps: {a: {initial: true, actions: P r = random(); P sum = sum + r;}}";
        const Trial trial = runChart(chart, 400);
        WEIR_COMPARE_NEAR(trial.last("sum"), 200, 20);
        QCOMPARE(runChart(chart, 400).last("r"), trial.last("r"));
        QVERIFY(runChart(chart, 400, {.settings = {"seed=2"}}).last("r") != trial.last("r"));
    }

    void keepsAListInOrder() {
        const Trial trial =
            perform("q: {type: IntegerList, start: [5, 6]}, copy: RealList",
                    "P q.add(7); P q.addFirst(q.size()); P q.remove(1); P q.set(2, q.get(1) + 2); "
                    "P q.add(1, 4.9); P copy = q; P q.clear(); "
                    "P println(\"\" + copy.get(0) + copy.get(1) + copy.get(2) + copy.get(3)); "
                    "P println(\"\" + copy.indexOf(6) + copy.indexOf(5) + copy.contains(8) + q.isEmpty());");
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.printed, (std::vector<std::string>{"3468", "2-111"}));
        QCOMPARE(trial.last("copy.size"), 4.0);
    }

    void checksAnIndexOnlyWhereItIsUsed() {
        QCOMPARE(perform("q: RealList, v: Real", "P v = q.isEmpty() | q.get(0) > 1 ? 3 : q.get(9);").last("v"), 3.0);
        const Trial outside = perform("q: {type: RealList, start: [1]}, v: Real", "P v = q.get(1);");
        QCOMPARE(outside.status(), 3);
        WEIR_VERIFY_MENTIONS(outside, "the list 'q' has no index 1");
        WEIR_VERIFY_MENTIONS(perform("q: {type: RealList, size: 1}", "S q.add(1); P q.add(2);"), "is full at 1 items");
    }

    void looksNamesUpFromTheInsideOutwards() {
        const std::string file = chartFile(R"(
parameters: {k: 2}
variables: {v: Real, outer: Real}
steps:
  m:
    initial: true
    kind: macro
    parameters: {limit: 10*k}
    variables: {v: Real, x: {start: k}}
    steps: {s: {enter: true, actions: S v = limit + x; S Chart.v = m.v + 1; S outer = m.x + 5;}})",
                                           "Plant:\n  modules: {c: {class: Chart, set: {m.limit: 30}}}");
        const Trial alone = runModel(file, {.model = "Chart", .settings = {"k=3"}});
        QCOMPARE(alone.last("m.v"), 33.0);
        QCOMPARE(alone.last("v"), 34.0);
        QCOMPARE(alone.last("m.x_"), 3.0);
        QCOMPARE(runModel(file).last("c.m.v"), 32.0);
        QCOMPARE(runModel(file, {.settings = {"c.m.limit=40"}}).last("c.m.v"), 42.0);
    }

    void allowsTheWordsOfModelicaAsNames() {
        const Trial trial = runChart(R"(
variables: {max: Integer, integer: Boolean, scan: Real, pre: Real}
steps: {sample: {initial: true, actions: P max = max + 1.5; P integer = max/1; P scan = 4;}, initial: {}, time: {}}
transitions: [{from: sample, to: initial, when: integer}])",
                                     2);
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trace(trial, "initial.x"), "0 0 1");
    }

    void usesInheritedVariablesEquationsAndFunctions() {
        const std::string file = chartFile(R"(
extends: [Interface]
steps: {a: {initial: true, actions: P drive = Twice(error); P runs = runs + 1;}})",
                                           R"(
Twice: {kind: function, inputs: {u: Real}, outputs: {y: Real}, algorithm: y := 2*u}
Interface:
  partial: true
  inputs: {level: 1}
  outputs: {drive: Real}
  variables: {error: Real, runs: {type: Integer, value: 5}}
  equations: [error = 4 - level]
Faster: {kind: chart, extends: [Chart], scan: 0.25})");
        const Trial trial = runModel(file, {.model = "Chart", .experiment = {.stop = 1.1}});
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.last("drive"), 6.0);
        QCOMPARE(trial.last("runs"), 6.0);
        QCOMPARE(runModel(file, {.model = "Faster", .experiment = {.stop = 1.1}}).last("runs"), 9.0);
    }

    void writesNoBookkeepingIntoTheResult() {
        const Trial trial = runChart("steps: {a: {initial: true}}\ntransitions: [{from: a, to: a, when: /a.x}]", 1);
        QCOMPARE(trial.plan.columns.size(), 3U);
    }
};

WEIR_TEST(ChartLanguageTest)
#include "chart_language_test.moc"
