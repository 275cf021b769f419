#include "tests/core/lowering/chart/chart_trial.h"

using namespace weir::test;

namespace {

const std::string waiting = R"(
variables: {done: Integer}
procedures:
  Wait:
    capacity: 3
    variables: {scans: Integer}
    steps: {in: {enter: true}, out: {exit: true, actions: S done = done*10 + scans; X done = -1;}}
    transitions: [{from: in, to: out, when: in.t + 1 >= scans}]
)";

} // namespace

class CallsTest : public QObject {
    Q_OBJECT

private slots:
    void givesEachCallFreshVariablesAndItsOwnReferences() {
        const Trial trial = runChart(R"(
variables: {left: Real, right: Real}
procedures:
  Add:
    parameters: {amount: 1}
    variables: {sum: Real, count: {start: 10}}
    steps: {only: {enter: true, exit: true, actions: S count = count + amount; S sum = sum + count;}}
steps:
  a: {initial: true, kind: procedure, call: Add, with: R sum = left;}
  b: {initial: true, kind: procedure, call: Add, with: V amount = left; R sum = right;}
transitions: [{from: a, to: a, when: 1}])",
                                     2);
        QCOMPARE(trace(trial, "left"), "11 22 33");
        QCOMPARE(trace(trial, "right"), "21 21 21");
    }

    void letsAProcedureCallItself() {
        const std::string chart = R"(
parameters: {of: 4}
variables: {result: {start: 1}}
procedures:
  Factorial:
    capacity: 5
    variables: {n: Integer, x: Real}
    steps:
      test: {enter: true}
      deeper: {kind: procedure, call: Factorial, with: V n = n - 1; R x = x;}
      back: {exit: true, actions: S x = x*n;}
    transitions:
      - {from: test, to: deeper, when: n > 1}
      - {from: test, to: back, when: n <= 1}
      - {from: deeper, to: back, when: 1}
steps: {top: {initial: true, kind: procedure, call: Factorial, with: V n = of; R x = result;}})";
        QCOMPARE(runChart(chart, 12).last("result"), 24.0);
        QCOMPARE(runChart(chart, 12, {.settings = {"of=5"}}).last("result"), 120.0);
        const Trial tooDeep = runChart(chart, 12, {.settings = {"of=6"}});
        QCOMPARE(tooDeep.status(), 3);
        WEIR_VERIFY_MENTIONS(tooDeep, "the procedure 'Factorial' already has 5 calls running; raise its 'capacity'");
    }

    void abortsACallWithItsStepAndResumesItWithItsVariables() {
        const Trial trial = runChart(R"(
variables: {aborts: Integer}
procedures:
  Count:
    variables: {n: Integer}
    steps: {in: {enter: true, actions: P n = n + 1; A aborts = aborts + 1;}}
steps:
  m: {initial: true, kind: macro, steps: {count: {enter: true, kind: procedure, call: Count}}}
  held: {}
transitions:
  - {from: m, to: held, when: time == 3, exception: true}
  - {from: held, to: m, when: 1, history: true})",
                                     5);
        QCOMPARE(trace(trial, "m.count.in.x"), "1 1 1 0 1 1");
        QCOMPARE(trace(trial, "m.count.n"), "0 1 2 2 2 3");
        QCOMPARE(trial.last("aborts"), 1.0);
    }

    void runsAProceduresWorkspaceForAsLongAsEachCall() {
        const Trial trial = runChart(R"(
variables: {blinks: Integer}
steps:
  call: {kind: procedure, initial: true, call: P}
  rest: {actions: X P.spawn();}
transitions: [{from: call, to: rest, when: 1}, {from: rest, to: call, when: 1}]
procedures:
  P:
    capacity: 1
    steps: {wait: {enter: true}, end: {exit: true}}
    transitions: {from: wait, to: end, when: wait.t >= 4}
    workspaces:
      W:
        every: 2
        steps: {dark: {initial: true}, lit: {actions: S blinks = blinks + 1;}}
        transitions: [{from: dark, to: lit, when: 1}, {from: lit, to: dark, when: 1}])",
                                     12);
        QCOMPARE(trace(trial, "call.W.dark.x"), "1 1 0 0 1 1 0 1 1 0 0 1 1");
        QCOMPARE(trace(trial, "call.W.lit.x"), "0 0 1 1 0 0 0 0 0 1 1 0 0");
        QCOMPARE(trace(trial, "P[1].W.dark.x"), "0 0 0 0 0 0 0 1 1 0 0 1 0");
        QCOMPARE(trial.last("blinks"), 3.0);
    }

    void runsSpawnedCallsSideBySide() {
        const Trial trial = runChart(waiting + R"(
steps: {a: {initial: true, actions: S Wait.spawn(3); S Wait.spawn(1); X Wait.spawn(2);}, b: {}}
transitions: [{from: a, to: b, when: a.t == 1}])",
                                     5);
        QCOMPARE(trace(trial, "done"), "0 1 1 13 132 132");
        QCOMPARE(trace(trial, "Wait[1].in.x"), "1 1 1 0 0 0");
    }

    void failsClearlyWhenEveryCopyIsTaken() {
        const Trial trial = runChart(waiting + "steps: {a: {initial: true, actions: P Wait.spawn(9);}}", 6);
        QCOMPARE(trial.status(), 3);
        WEIR_VERIFY_MENTIONS(trial, "the procedure 'Wait' already has 3 calls running");
        QCOMPARE(trial.at("Wait[3].in.x", 3.5), 1.0);
    }

    void letsAProcessStartItsSuccessor() {
        const Trial trial = runChart(R"(
variables: {last: Integer}
procedures:
  Relay:
    capacity: 2
    variables: {number: Integer}
    steps:
      run: {enter: true, actions: S last = number;}
      pass: {exit: true, kind: process, call: Relay, with: V number = number + 1;}
    transitions: [{from: run, to: pass, when: 1}]
steps: {first: {initial: true, kind: process, call: Relay, with: V number = 1;}})",
                                     4);
        QCOMPARE(trace(trial, "last"), "1 2 3 4 5");
    }

    void choosesAProcedureByAString() {
        const std::string chart = R"(
variables: {recipe: {type: String, start: '"Up"'}, level: Integer}
parameters: {next: '"Down"'}
procedures:
  Up: {steps: {s: {enter: true, exit: true, actions: S level = level + 10; X recipe = next;}}}
  Down: {steps: {s: {enter: true, exit: true, actions: S level = level - 1;}}}
steps: {cook: {initial: true, kind: procedure, call: recipe}}
transitions: [{from: cook, to: cook, when: 1}])";
        QCOMPARE(trace(runChart(chart, 2), "level"), "10 9 8");
        const Trial unknown = runChart(chart, 2, {.settings = {"next=\"Sideways\""}});
        QCOMPARE(unknown.status(), 3);
        WEIR_VERIFY_MENTIONS(unknown, "no procedure named 'Sideways'");
    }
};

WEIR_TEST(CallsTest)
#include "calls_test.moc"
