#include "tests/support/circuit_parts.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

using namespace weir::test;

class ImbalanceTest : public QObject {
    Q_OBJECT

    using Names = std::vector<std::string>;

private slots:
    void aCircuitWithoutGroundLacksAReference() {
        const Trial trial = checkModel(circuit(R"(Sine s; Resistor a, b, c;
            equation connect(s.p, a.p); connect(s.p, b.p); connect(a.n, c.p); connect(b.n, c.p); connect(c.n, s.n);)"));
        QCOMPARE(trial.status(), 1);
        WEIR_VERIFY_MENTIONS(trial, "no reference potential");
        QCOMPARE(trial.diagnostics.all().front().components, (Names{"a", "b", "c", "s"}));
    }

    void onlyTheFloatingPartIsBlamed() {
        const Trial trial = checkModel(circuit(R"(Sine s1, s2; Resistor r1, r2; Ground g;
            equation connect(s1.p, r1.p); connect(s1.n, r1.n); connect(s1.n, g.p); connect(s2.p, r2.p); connect(s2.n, r2.n);)"));
        QCOMPARE(trial.diagnostics.all().front().components, (Names{"r2", "s2"}));
    }

    void twoSourcesInParallelAreNamedAsSuch() {
        const std::string common = "Sine s; Battery b; Resistor r; Ground g; equation connect(s.p, b.p); connect(s.n, "
                                   "b.n); connect(r.n, g.p);";
        for (const char* link : {"connect(b.n, g.p);", "connect(b.n, r.p);"}) {
            const Trial trial = checkModel(circuit(common + link));
            QCOMPARE(trial.status(), 1);
            WEIR_VERIFY_MENTIONS(trial, "in parallel");
        }
    }

    void aFlowIntoAnOpenTerminalIsNamedAsSuch() {
        const Trial trial = checkModel(
            circuit("Pump pump; Resistor r; Ground g; equation connect(pump.n, g.p); connect(pump.p, r.p);"));
        WEIR_VERIFY_MENTIONS(trial, "open terminal");
        WEIR_VERIFY_MENTIONS(trial, "r.n.i");
    }

    void anUnlinkedInputIsNamedAsSuch() {
        const Trial trial = checkModel(R"(connector In = input Real; connector Out = output Real;
            block Gain In u; Out y; equation y = 2*u; end Gain;
            model M Gain first, second; equation connect(first.y, second.u); end M;)");
        QCOMPARE(trial.status(), 1);
        WEIR_VERIFY_MENTIONS(trial, "nothing is linked to first.u;");
    }

    void surplusAndLackAreBothToldWithTheirLines() {
        const Trial trial = checkModel("model M Real a, b, c;\nequation\n a = 1;\n a = time;\n b = 2*c;\nend M;");
        WEIR_VERIFY_MENTIONS(trial, "1 equation too many: 2 equations decide only a");
        WEIR_VERIFY_MENTIONS(trial, "test.mo:4:2");
        WEIR_VERIFY_MENTIONS(trial, "1 equation too few: nothing decides b and c");
    }

    void aRealEquationNeverGivesABoolean() {
        const Trial trial =
            checkModel("model M Boolean open; Real q; equation q = time; q = if open then 1 else 0; end M;");
        WEIR_VERIFY_MENTIONS(trial, "nothing decides open");
    }

    void discreteVariablesMayNotDependOnEachOther() {
        const Trial trial =
            checkModel("model M Integer i, j; equation i = 2*j + integer(time); j = if i > 3 then 1 else 0; end M;");
        QCOMPARE(trial.status(), 1);
        WEIR_VERIFY_MENTIONS(trial, "i and j depend on each other");
    }
};

WEIR_TEST(ImbalanceTest)
#include "imbalance_test.moc"
