#include "tests/core/flatten/cases.h"
#include "tests/support/registry.h"

using namespace weir::test;

class ClassesTest : public QObject {
    Q_OBJECT

private slots:
    void theOutermostModifierWins() {
        checkValues({
            {"component over extends over declaration",
             "model A parameter Real p = 1, q = 2, r = 3; end A; model B extends A(p = 10, q = 20); end B;"
             "B b(p = 100); Real y = b.p + b.q + b.r;",
             123},
            {"looked up where written",
             "constant Real k = 1; model A constant Real k = 2; Real v; end A; model B = A(v = k); B b; Real y = b.v;",
             1},
            {"split over an array",
             "model A parameter Real p, q; end A; A a[2](p = {3, 4}, each q = 10); Real y = a[2].p*a[1].q;", 40},
            {"a record's value beats the defaults of its fields",
             "record R Real a = 1, b = 2; end R; parameter R r(b = 5); parameter R s = r; Real y = s.a + s.b;", 6},
            {"split over the dimensions of a class",
             "model A Real v; end A; model Three = A[3](v = {1, 2, 3}); Three t[2]; Real y = t[1, 2].v + t[2, 3].v;",
             5},
            {"declared in any order",
             "Real y = sum(x); parameter Real x[n] = fill(2, n); parameter Integer n = size(z, 1); parameter Real z[:] "
             "= {0, 0, 0};",
             6},
            {"break removes a component", "model A Real y = 1; Real z = 2; end A; extends A(break y); Real y = z + 1;",
             3},
        });
    }

    void redeclarationsReachEveryUse() {
        checkValues({
            {"component",
             "model A Real v = 1; end A; model B Real v = 2; end B; model C replaceable A a; end C; C c(redeclare B "
             "a); Real y = c.a.v;",
             2},
            {"the constraint's modifier outlasts it",
             "model A Real v = 1; end A; model B Real v = 2; end B; model C replaceable A a constrainedby A(v = 7); "
             "end C; C c(redeclare B a); Real y = c.a.v;",
             7},
            {"package with class extends",
             "partial package Base constant Real k; replaceable partial function f input Real u; output Real v; end f;"
             "function twice input Real u; output Real v = f(f(u)); end twice; end Base;"
             "package Scale extends Base(k = 3); redeclare function extends f algorithm v := k*u; end f; end Scale;"
             "model C replaceable package P = Base; Real v = P.twice(time); end C; C c(redeclare package P = Scale); "
             "Real y = c.v;",
             9},
        });
    }

    void anOuterIsTheNearestInner() {
        checkValues({
            {"nearest",
             "model A outer Real g; Real v = g; end A; model B inner Real g = 2; A a; end B; inner Real g = 5; A a; B "
             "b; Real y = 10*a.v + b.a.v;",
             52},
            {"inner outer",
             "model A outer Real g; Real v = g; end A; model B inner outer Real g = g + 1; A a; end B; inner Real g = "
             "5; B b; Real y = b.a.v;",
             6},
            {"a missing one is added",
             "model W parameter Real g = 9; end W; model A outer W world; Real v = world.g; end A; A a; Real y = a.v;",
             9},
        });
    }

    void inAWeirFileTheFirstSuperclassWinsAndNamedEquationsAreReplaced() {
        const Trial trial = runModel(R"(weir: 1
classes:
  First: {parameters: {k: 1}, variables: {y: {}}, equations: {law: y = k}}
  Second: {parameters: {k: 2, offset: 30}, variables: {z: {}}, equations: {law: z = 99, other: z = 10*k}}
  Both: {extends: [First, Second]}
  Own: {extends: [Both], equations: {law: y = k + offset}}
  Plant: {modules: {both: {class: Both}, own: {class: Own}}}
)");
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.last("both.y"), 1.0);
        QCOMPARE(trial.last("both.z"), 10.0);
        QCOMPARE(trial.last("own.y"), 31.0);
    }

    void inAWeirFileAPartMayHaveTheNameOfItsClass() {
        const Trial trial =
            runModel("weir: 1\nclasses:\n  Tank: {variables: {level: 2}}\n  Plant: {modules: {Tank: Tank}}\n");
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.last("Tank.level"), 2.0);
    }

    void refusesWhatTheRulesForbid() {
        checkFaults({
            {"unknown class", "model Tank end Tank; Tnak t;", "did you mean 'Tank'?"},
            {"unknown modifier", "model A parameter Real area = 1; end A; A a(aera = 2);", "did you mean 'area'?"},
            {"unknown attribute", "Real x(strat = 1) = 1;", "did you mean 'start'?"},
            {"final", "model A final parameter Real p = 1; end A; A a(p = 2);", "final"},
            {"modified twice", "Real x(start = 1, start = 2) = 1;", "twice"},
            {"protected", "model A protected Real v = 1; end A; A a; Real y = a.v;", "protected"},
            {"partial", "partial model A end A; A a;", "partial"},
            {"not replaceable",
             "model A Real v = 1; end A; model B Real w = 1; end B; model C A a; end C; C c(redeclare B a);",
             "not replaceable"},
            {"no subtype",
             "model A Real v = 1; end A; model B Real w = 1; end B; model C replaceable A a; end C; C c(redeclare B "
             "a);",
             "no fitting 'v'"},
            {"clash", "model A Real v = 1; end A; extends A; Real v = 2;", "differ"},
            {"enclosing variable", "Real v = 1; model A Real w = v; end A; A a;", "must be a constant"},
            {"conditional", "Real v = 1 if true; Real y = v;", "conditional"},
            {"missing each", "model A parameter Real p; end A; A a[2](p = 1);", "'each'"},
            {"model in a record", "model A end A; record R A a; end R; R r;", "cannot have a component"},
            {"a name in a branch that is ruled out", "Real level = 1, y = if true then 1 else levle;",
             "did you mean 'level'?"},
            {"a value for a module", "model A end A; A a, b = a;", "cannot be given a value"},
            {"final class", "model A final type T = Real; end A; A a(T(start = 1));", "final"},
            {"a warning for a parameter out of bounds", "parameter Real area(min = 0) = -1;",
             "'area' is -1, but its min is 0", 0},
            {"no value", "parameter Real p; Real y = p;", "'p' has no value"},
            {"parameter from a variable", "parameter Real p = time;", "changes during the run"},
        });
    }

    void neverLoopsOnADefinitionThatNeedsItself() {
        checkFaults({
            {"containment", "model A B b; end A; model B A a[2]; end B; A a;", "contains itself"},
            {"inheritance", "model A extends B; end A; model B extends A; end B; A a;", "extends itself"},
            {"short definitions", "type A = B; type B = A; A a;", "itself"},
            {"parameters", "parameter Real p = q + 1, q = 2*p;", "depends on itself"},
            {"sizes", "parameter Real x[:] = fill(1, size(x, 1));", "depends on itself"},
            {"conditions", "parameter Boolean b = true if b;", "conditional"},
            {"huge array", "Real x[100000, 100000];", "limit"},
            {"huge range", "Real y = sum(1:2000000000);", "limit"},
        });
    }

    void reportsEveryIndependentErrorInOnePass() {
        const Trial trial = checkModel("model M Real x = a; Real y; Real z; equation y = b; z = {1}; end M;");
        QCOMPARE(trial.diagnostics.errorCount(), 3U);
    }

    void settingsReachParametersSizesElementsAndInitialValues() {
        const std::string text = "model M parameter Integer n = 1; parameter Real k[n] = ones(n); input Real u;"
                                 "Real x(start = 0); Real y = sum(k) + u; equation der(x) = 0; end M;";
        const Trial trial = runModel(text, {.settings = {"n=3", "k[2]=10", "u=100", "x=7"}});
        WEIR_VERIFY_DONE(trial);
        QCOMPARE(trial.last("y"), 112.0);
        QCOMPARE(trial.last("x"), 7.0);
        for (const char* wrong : {"m=3", "n=0.5", "y=1", "k[9]=1"}) {
            QCOMPARE(runModel(text, {.settings = {wrong}}).status(), 2);
        }
    }
};

WEIR_TEST(ClassesTest)
#include "classes_test.moc"
