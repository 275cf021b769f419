#include "tests/core/lowering/chart/chart_trial.h"

using namespace weir::test;

class ChartMistakesTest : public QObject {
    Q_OBJECT

private slots:
    void says_data() {
        QTest::addColumn<QString>("chart");
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("message");
        const auto row = [](const QString& chart, int status, const char* message) {
            QTest::newRow(message) << chart << status << message;
        };
        const auto acting = [](const QString& actions) {
            return "inputs: {u: Real}\nparameters: {k: 1}\nvariables: {level: Real}\n"
                   "steps: {a: {initial: true, actions: '" +
                   actions + "'}}";
        };
        row(acting("S levle = 1;"), 1, "test.weir:9:44: error: no variable named 'levle' in Chart");
        row(acting("S level = levl;"), 1, "did you mean 'level'?");
        row(acting("S u = 1;"), 1, "'u' is an input, so no action can set it");
        row(acting("S k = 1;"), 1, "'k' is a parameter or a constant");
        row(acting("S a.x = 1;"), 1, "'a' is a step, not a variable");
        row(acting("S level = a;"), 1, "'a.x' tells whether it is active");
        row(acting("S level = a.time;"), 1, "'a' is a step, and has nothing named 'time'");
        row(acting("S level = \"high\";"), 1, "this is a string, and a number is needed");
        row(acting("S level = sqr(2);"), 1, "did you mean 'sqrt'?");
        row(acting("S level = min(1);"), 1, "'min' takes 2 arguments, not 1");
        row(acting("S level = /u;"), 1, "stands in the condition of a transition");
        row(acting("S exec(\"ls\");"), 4, "runs foreign code");
        row(acting("S box.setFillColor(1, 2, 3);"), 0, "only changes a drawing");

        const QString macro =
            "steps:\n  a: {initial: true}\n  m: {kind: macro, steps: {p: {enter: true}, q: {enter: true}}}\n";
        row(macro + "transitions: [{from: a, to: m, when: 1}]", 1,
            "'m' has several enter steps: say which, as in 'm.p'");
        row(macro + "transitions: [{from: m, to: a, when: 1}]", 1, "'m' has no exit step");
        row(macro + "transitions: [{from: m.p, to: a, when: 1}]", 1, "'p' is not an exit step of 'm'");
        row(macro + "transitions: [{from: a, to: a, when: 1, history: true}]", 1,
            "only a macro step has a history port");
        row("variables: {a: Real}\nsteps: {a: {}}", 1, "'a' is already the name of a variable");

        const QString procedure = "procedures: {Fill: {variables: {amount: Real}, steps: {in: {enter: true}}}}\n";
        const auto calling = [&](const QString& call) {
            return procedure + "steps: {a: {initial: true, kind: procedure, " + call + "}}";
        };
        row(calling("call: Fil"), 1, "no procedure named 'Fil'");
        row(calling("call: Fill, with: V amont = 1;"), 1, "did you mean 'amount'?");
        row(calling("call: Fill, with: R amount = 1;"), 1, "this must be the name of a variable");
        row("procedures: {Unused: {steps: {in: {enter: true, actions: S nothing = 1;}}}}", 1,
            "no variable named 'nothing'");
        row("procedures: {P: {steps: {a: {enter: true, kind: procedure, call: P}, b: {kind: procedure, call: P}, "
            "c: {kind: procedure, call: P}}}}",
            1, "lower the 'capacity'");

        const QString three =
            "variables: {v: Real}\n"
            "steps: {a: {initial: true}, b: {actions: S v = 1;}, c: {actions: S v = 2;}}\ntransitions: ";
        row("steps: {a: {}}", 0, "no step of 'Chart' is initial");
        row(three + "[{from: a, to: b, when: 1}]", 0, "no token can reach the step 'c'");
        row(three + "[{from: a, to: b, when: v > 1}, {from: a, to: c, when: v>1}]", 0,
            "has the same condition, so both fire");
        row(three + "[{from: a, to: b, when: v}, {from: a, to: c, when: not v}, {from: [b, c], to: a, when: 1}]", 0,
            "no parallel split comes before it");
        row(three + "[{from: a, to: b, when: v > 1}, {from: a, to: c, when: v < 2}]", 0,
            "'v > 1' and 'v < 2' after 'a' may hold together");
        row(three + "[{from: a, to: b, when: v >= 1}, {from: a, to: c, when: 1 >= v}]", 0, "may hold together");
        row(three + "[{from: a, to: b, when: /v}, {from: a, to: c, when: a.s > 3}]", 0, "may hold together");
        row("steps: {a: {initial: true}, b: , c: , d: }\n"
            "transitions: [{from: a, to: [b, d], when: 1}, {from: b, to: c, when: 1}, {from: [b, c, d], to: a, when: "
            "1}]",
            0, "this join can never fire");
        row("steps: {a: {initial: true}}\ntransitions: [{from: a, to: .W.b, when: 1}]", 1, "no step named 'W'");
        row("steps: {m: {kind: macro, steps: {a: {initial: true}}, transitions: [{from: a, to: .m, when: 1}]}}", 4,
            "connection posts cannot lead into or out of a macro step");
        row(three + "[{from: a, to: [b, c], when: 1}]", 0, "'v' is also set by 'b', in a parallel branch");
        row("outputs: {y: Real}\nsteps: {a: {initial: true}}", 0, "no action sets the output 'y'");
    }

    void says() {
        QFETCH(QString, chart);
        QFETCH(int, status);
        QFETCH(QString, message);
        const Trial trial = checkModel(chartFile(chart.toStdString()));
        WEIR_VERIFY_MENTIONS(trial, message.toStdString());
        QCOMPARE(trial.status(), status);
    }

    void reportsEveryFaultInOnePass() {
        const Trial trial = checkModel(chartFile(R"(
steps: {a: {initial: true, actions: S one = 1; X two = 2;}}
transitions: [{from: a, to: three, when: four}])"));
        QCOMPARE(trial.diagnostics.errorCount(), 4U);
    }

    void knowsAlternativesThatExcludeEachOther_data() {
        QTest::addColumn<QString>("first");
        QTest::addColumn<QString>("second");
        for (const auto& [first, second] :
             std::initializer_list<std::pair<const char*, const char*>>{{"go", "not go"},
                                                                        {"go & v > 1", "v <= 1 | !go"},
                                                                        {"n < 3", "n > 2"},
                                                                        {"v > high", "v < low"},
                                                                        {"v > n", "n >= v"},
                                                                        {"n == 1", "n == 2"},
                                                                        {"/go", "not go"},
                                                                        {"go == 0", "go"},
                                                                        {R"(word == "a")", R"(word == "b")"},
                                                                        {"a.t < 5", "a.t > 4"}}) {
            QTest::newRow(first) << first << second;
        }
    }

    void knowsAlternativesThatExcludeEachOther() {
        QFETCH(QString, first);
        QFETCH(QString, second);
        const QString chart = R"(
parameters: {low: 1, high: 2}
variables: {go: Boolean, v: Real, n: Integer, word: String}
steps: {a: {initial: true}, b: , c: }
transitions: [{from: a, to: b, when: '%1'}, {from: a, to: c, when: '%2'}])";
        QCOMPARE(checkModel(chartFile(chart.arg(first, second).toStdString())).messages(), "");
    }

    void saysNothingOfASoundChart() {
        const Trial trial = checkModel(chartFile(R"(
inputs: {go: Boolean}
outputs: {n: Integer}
steps: {a: {initial: true}, b: {actions: S n = n + 1;}, c: {actions: S n = n + 2;}}
transitions: [{from: a, to: [b, c], when: go}, {from: [b, c], to: a, when: 1}])"));
        QCOMPARE(trial.messages(), "");
    }
};

WEIR_TEST(ChartMistakesTest)
#include "chart_mistakes_test.moc"
