#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

using namespace weir::test;

namespace {

/// What is said of `y = expression`, where y has this unit.
std::string warningsFor(const std::string& unit, const std::string& expression) {
    const Trial trial = checkModel(R"(model M
        Real h(unit = "m") = time; Real A(unit = "m2") = time; Real p(unit = "bar") = time;
        Real R(unit = "Ohm") = time; Real i(unit = "A") = time; Real phi(unit = "rad") = time;
        Real T(unit = "degC") = time; Real f(unit = "Hz") = time; Real cost(unit = "EUR") = time; Real any = time;
        Real y(unit = ")" + unit +
                                   "\");\nequation y = " + expression + "; end M;");
    return trial.status() == 0 ? trial.messages() : "failed: " + trial.messages();
}

bool says(const std::string& messages, const std::string& text) {
    return messages.starts_with("test.mo:6:10: warning: ") && messages.find(text) != std::string::npos;
}

} // namespace

class UnitCheckTest : public QObject {
    Q_OBJECT

private slots:
    void isQuietWhereUnitsAgree() {
        QCOMPARE(warningsFor("m3/s", "A*der(h)"), "");
        QCOMPARE(warningsFor("W", "R*i^2"), "");
        QCOMPARE(warningsFor("m", "if h > sqrt(A) then h*phi else abs(h)"), "");
        QCOMPARE(warningsFor("K", "T + 273.15"), "");
    }

    void isQuietWhereAUnitIsNotKnown() { QCOMPARE(warningsFor("kg", "0.5*h + any + cost + sin(phi)"), ""); }

    void isQuietWhereAConstantOfOneChangesTheUnit() {
        QCOMPARE(checkModel("model M constant Real perAmpere(unit = \"V/A\") = 1; Real i(unit = \"A\") = time; "
                            "Real v(unit = \"V\") = 2 - perAmpere*i; end M;")
                     .messages(),
                 "");
    }

    void letsTheBranchesOfAnIfEquationDiffer() {
        QCOMPARE(checkModel("model Switch Real i(unit = \"A\"); Real v(unit = \"V\"); equation v + 2*i = 1; "
                            "if time > 0.5 then i = 0; else v = 0; end if; end Switch;")
                     .messages(),
                 "");
    }

    void namesBothUnits() {
        QVERIFY(says(warningsFor("m3/s", "der(h)"), "'y' is in m3/s, and 'der(h)' is in m.s-1"));
        QVERIFY(says(warningsFor("m", "2*(h + A)"), "'h' is in m, and 'A' is in m2"));
        QVERIFY(says(warningsFor("m", "if i > R then 1 else 2"), "'i' is in A, and 'R' is in Ohm"));
        QVERIFY(says(warningsFor("1", "exp(h)"), "'h' is in m, and the function that takes it needs a pure number"));
    }

    void tellsAUnitFromItsMultiplesAndItsReciprocal() {
        QVERIFY(says(warningsFor("Pa", "p"), "is in bar"));
        QVERIFY(says(warningsFor("deg", "phi"), "is in rad"));
        QVERIFY(says(warningsFor("s", "f"), "is in Hz"));
    }

    void warnsOnceForAllInstancesAndNamesThem() {
        const Trial trial =
            checkModel(R"(model Part Real x(unit = "m") = time; Real y(unit = "s"); equation y = x; end Part;
                                          model M Part parts[3]; end M;)");
        QCOMPARE(trial.diagnostics.all().size(), 1U);
        QCOMPARE(trial.diagnostics.all().front().components.size(), 3U);
    }

    void isQuietOnTheShippedExample() {
        QCOMPARE(checkModel("", {.model = "Process.Examples.ControlledTanks"}).messages(), "");
    }
};

WEIR_TEST(UnitCheckTest)
#include "unit_check_test.moc"
