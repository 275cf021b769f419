#include "tests/core/lowering/chart/chart_trial.h"

using namespace weir::test;
using Lines = std::vector<std::string>;

class ScanCycleTest : public QObject {
    Q_OBJECT

private slots:
    void leavesThenEntersThenRunsPeriodicActions() {
        const Trial trial = runChart(R"(
steps:
  watch: {initial: true, actions: P println("tick " + watch.t);}
  rest: {initial: true, actions: S println("S rest"); X println("X rest after " + rest.s);}
  work:
    kind: macro
    actions: S println("S work"); P println("P work"); X println("X work");
    steps:
      only: {enter: true, exit: true, actions: S println("S only"); P println("P only"); X println("X only");}
transitions:
  - {from: rest, to: work, when: rest.t >= 1}
  - {from: work, to: rest, when: work.t >= 1})",
                                     4);
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.printed, (Lines{"S rest", "tick 1", "X rest after 1", "S work", "S only", "tick 2", "tick 3",
                                       "P only", "P work", "X only", "X work", "S rest", "tick 4"}));
        QCOMPARE(trace(trial, "work.only.t"), "0 0 0 1 0");
    }

    void movesATokenOneTransitionInAScan() {
        const Trial trial = runChart(R"(
steps: {a: {initial: true}, b: {}, c: {}}
transitions: [{from: a, to: b, when: 1}, {from: b, to: c, when: 1}])",
                                     3);
        QCOMPARE(trace(trial, "b.x"), "0 1 0 0");
        QCOMPARE(trace(trial, "c.x"), "0 0 1 1");
    }

    void joinsWhenEveryBranchHasArrivedAndLetsSettingBeatClearing() {
        const Trial trial = runChart(R"(
outputs: {pump: Boolean}
steps: {go: {initial: true}, fast: {}, slow: {actions: N pump;}, later: {actions: N pump;}, end: {}}
transitions:
  - {from: go, to: [fast, slow], when: 1}
  - {from: slow, to: later, when: slow.t == 1}
  - {from: [fast, later], to: end, when: 1})",
                                     5);
        QCOMPARE(trace(trial, "pump"), "0 1 1 1 0 0");
        QCOMPARE(trace(trial, "end.x"), "0 0 0 0 1 1");
    }

    void letsAMarkedTransitionBeatAnotherEvenIfItIsBeatenItself() {
        const Trial trial = runChart(R"(
steps: {a: {initial: true}, b: {initial: true}, first: {}, second: {}, third: {}}
transitions:
  - {from: a, to: first, when: 1, priority: 1}
  - {from: [a, b], to: second, when: 1, priority: 2}
  - {from: b, to: third, when: 1})",
                                     2);
        QCOMPARE(trace(trial, "first.x"), "0 1 1");
        QCOMPARE(trace(trial, "second.x"), "0 0 0");
        QCOMPARE(trace(trial, "third.x"), "0 0 1");
    }

    void keepsAMacroStepActiveUntilItsLastTokenLeaves() {
        const Trial trial = runChart(R"(
steps:
  start: {initial: true}
  lanes:
    kind: macro
    steps: {inA: {enter: true}, outA: {exit: true}, inB: {enter: true}, outB: {exit: true}}
    transitions: [{from: inA, to: outA, when: 1}, {from: inB, to: outB, when: inB.t > 1}]
  doneA: {}
  doneB: {}
transitions:
  - {from: start, to: [lanes.inA, lanes.inB], when: 1}
  - {from: lanes.outA, to: doneA, when: 1}
  - {from: lanes.outB, to: doneB, when: 1})",
                                     5);
        QCOMPARE(trace(trial, "doneA.x"), "0 0 0 1 1 1");
        QCOMPARE(trace(trial, "doneB.x"), "0 0 0 0 0 1");
        QCOMPARE(trace(trial, "lanes.x"), "0 1 1 1 1 0");
    }

    void abortsFromTheInsideAndResumesFromTheOutside() {
        const Trial trial = runChart(R"(
steps:
  batch:
    initial: true
    kind: macro
    actions: S println("S batch"); A println("A batch"); X println("X batch");
    steps:
      heat:
        enter: true
        kind: macro
        actions: S println("S heat"); A println("A heat");
        steps: {ramp: {enter: true}, soak: {actions: S println("S soak"); A println("A soak");}, over: {}}
        transitions: [{from: ramp, to: soak, when: 1}, {from: soak, to: over, when: time == 2}]
  paused: {}
transitions:
  - {from: batch, to: paused, when: time == 2, exception: true}
  - {from: paused, to: batch, when: 1, history: true})",
                                     3);
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.printed,
                 (Lines{"S batch", "S heat", "S soak", "A soak", "A heat", "A batch", "S batch", "S heat", "S soak"}));
        QCOMPARE(trace(trial, "batch.heat.over.x"), "0 0 0 0");
    }

    void resumesOneAbortOnceAndRestartsAMacroStepThatNeverResumes() {
        const Trial trial = runChart(R"(
steps:
  outer:
    kind: macro
    initial: true
    resume: always
    steps:
      a: {enter: true}
      inner: {kind: macro, exit: true, resume: never, steps: {p: {enter: true}, q: {exit: true}}, transitions: {from: p, to: q, when: 1}}
    transitions: {from: a, to: inner, when: 1}
  held:
transitions:
  - {from: outer, to: held, when: time > 2.5 & time < 3.5, exception: true}
  - {from: held, to: outer, when: 1}
  - {from: outer, to: outer, when: 1})",
                                     7);
        QCOMPARE(trace(trial, "outer.a.x"), "1 0 0 0 0 0 1 0");
        QCOMPARE(trace(trial, "outer.inner.p.x"), "0 1 0 0 1 0 0 1");
        QCOMPARE(trace(trial, "outer.inner.q.x"), "0 0 1 0 0 1 0 0");
    }

    void losesTheTokenAndWarnsIfThereIsNoHistory() {
        const Trial trial = runChart(R"(
steps:
  a: {initial: true}
  m: {kind: macro, steps: {in: {enter: true}}}
transitions: [{from: a, to: m, when: 1, history: true}])",
                                     2);
        WEIR_VERIFY_DONE(trial);
        WEIR_VERIFY_MENTIONS(trial, "'m' is entered through its history port and was never aborted");
        QCOMPARE(trace(trial, "a.x") + ", " + trace(trial, "m.x"), "1 0 0, 0 0 0");
    }

    void runsAWorkspaceAtItsRateWhileItIsEnabled() {
        const Trial trial = runChart(R"(
variables: {count: Integer, period: Real}
steps: {a: {initial: true}, b: {actions: S Slow.setEnabled(0);}}
transitions: [{from: a, to: b, when: count == 2}]
workspaces:
  Slow: {every: 2, steps: {w: {initial: true, actions: S period = getTickTime(); P count = count + 1;}}})",
                                     8);
        QCOMPARE(trace(trial, "count"), "0 0 1 1 2 2 2 2 2");
        QCOMPARE(trace(trial, "Slow.w.s"), "0 0 2 2 4 4 4 4 4");
        QCOMPARE(trial.last("period"), 2000.0);
    }

    void readsAnInputAsItWasJustBeforeTheScan() {
        const Trial trial = runChart(R"(
inputs: {button: Boolean, level: Real}
variables: {first: Real, seen: Boolean}
steps: {a: {initial: true, actions: S first = level; P seen = button;}})",
                                     3, {.inputTable = "time,button,level\n0,0,7\n2,1,9\n"});
        QCOMPARE(trace(trial, "seen"), "0 0 0 1");
        QCOMPARE(trial.last("first"), 7.0);
    }

    void seesEachEdgeOnce() {
        const Trial trial = runChart(R"(
inputs: {button: Boolean}
variables: {presses: Integer, releases: Integer, lamp: Boolean, flashes: Integer}
steps:
  up: {initial: true, actions: X presses = presses + 1; X lamp = !lamp;}
  down: {initial: true, actions: X releases = releases + 1;}
  lit: {initial: true, actions: X flashes = flashes + 1;}
transitions:
  - {from: up, to: up, when: /button}
  - {from: down, to: down, when: \button}
  - {from: lit, to: lit, when: /lamp})",
                                     6, {.inputTable = "time,button\n0,1\n1.5,0\n3.5,1\n"});
        QCOMPARE(trace(trial, "releases"), "0 0 1 1 1 1 1");
        QCOMPARE(trace(trial, "presses"), "0 0 0 0 1 1 1");
        QCOMPARE(trace(trial, "flashes"), "0 0 0 0 0 1 1");
    }

    void letsTwoLinkedChartsAnswerEachOtherInAnyOrder() {
        const std::string file = chartFile(R"(
inputs: {heard: Boolean}
outputs: {said: Boolean}
parameters: {leads: false}
steps: {quiet: {initial: true}, talks: {actions: N said;}}
transitions:
  - {from: quiet, to: talks, when: /heard | leads & time == 1}
  - {from: talks, to: quiet, when: 1})",
                                           R"(
Pair:
  modules: {a: {class: Chart, set: {leads: true}}, b: {class: Chart}}
  links: [[a.said, b.heard], [b.said, a.heard]])");
        const Trial trial = runModel(file, {.experiment = {.stop = 4.5, .interval = 0.5}});
        QCOMPARE(trace(trial, "a.said"), "0 1 0 1 0");
        QCOMPARE(trace(trial, "b.said"), "0 0 1 0 1");
    }

    void scansAtTheMultiplesOfItsPeriodAfterAnyStartTime() {
        const std::string file = chartFile("steps: {a: {initial: true}}");
        QCOMPARE(runModel(file, {.experiment = {.start = 5, .stop = 7.5}}).last("a.t"), 2.0);
        QCOMPARE(runModel(file, {.experiment = {.start = -2.5, .stop = 0.5}}).last("a.t"), 3.0);
        QCOMPARE(runModel(file, {.experiment = {.start = 0.3, .stop = 0.55}, .settings = {"scan=0.1"}}).last("a.t"),
                 2.0);
    }

    void countsSecondsWithoutRoundingError() {
        const Trial trial = runModel(chartFile("steps: {a: {initial: true}}"),
                                     {.experiment = {.stop = 0.35}, .settings = {"scan=0.1"}});
        QVERIFY(trial.last("a.s") == 0.3);
    }

    void runsARingOfAThousandSteps() {
        std::string steps = "steps:\n  s0: {initial: true}\n";
        std::string transitions = "transitions:\n  - {from: s999, to: s0, when: 1}\n";
        for (int step = 1; step < 1000; ++step) {
            steps += "  s" + std::to_string(step) + ": {}\n";
            transitions +=
                "  - {from: s" + std::to_string(step - 1) + ", to: s" + std::to_string(step) + ", when: 1}\n";
        }
        const Trial trial = runChart(steps + transitions, 1002, {.columns = {"s2.x", "s999.x"}});
        QCOMPARE(trial.at("s999.x", 999.5), 1.0);
        QCOMPARE(trial.last("s2.x"), 1.0);
    }
};

WEIR_TEST(ScanCycleTest)
#include "scan_cycle_test.moc"
