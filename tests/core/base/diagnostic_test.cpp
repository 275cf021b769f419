#include "core/base/diagnostic.h"
#include "core/base/suggestion.h"
#include "tests/support/registry.h"

#include <QTest>

using namespace weir;

class DiagnosticTest : public QObject {
    Q_OBJECT

private slots:
    void showsTheLineWithACaretUnderTheCulprit() {
        const SourceFile file("plant.weir", "first\r\nhöhe = -levle\n");
        const std::vector<std::string> names{"area", "level"};
        const Diagnostic diagnostic{Severity::Invalid, "no such name", SourceRange{&file, 16, 21},
                                    didYouMean("levle", names)};
        QCOMPARE(render(diagnostic), std::string("plant.weir:2:9: error: no such name\n"
                                                 "    2 | höhe = -levle\n"
                                                 "      |         ^~~~~\n"
                                                 "  did you mean 'level'?\n"));
    }

    void suggestsNothingFarFetched() {
        const std::vector<std::string> names{"x", "pressure"};
        QVERIFY(!closestSpelling("y", names));
        QVERIFY(!closestSpelling("level", names));
    }

    void keepsARepeatedMessageOnceWithAllItsComponents() {
        Diagnostics diagnostics;
        diagnostics.add({.message = "wrong", .components = {"tank1"}});
        diagnostics.add({.message = "wrong", .components = {"tank2"}});
        QCOMPARE(diagnostics.all().size(), 1U);
        QCOMPARE(diagnostics.all().front().components, (std::vector<std::string>{"tank1", "tank2"}));
    }

    void takesTheExitStatusFromTheFirstError() {
        Diagnostics diagnostics;
        diagnostics.warning({}, "odd");
        QCOMPARE(diagnostics.exitStatus(), 0);
        diagnostics.add({Severity::Unsupported, "clocks"});
        diagnostics.error({}, "wrong");
        QCOMPARE(diagnostics.exitStatus(), 4);
    }
};

WEIR_TEST(DiagnosticTest)
#include "diagnostic_test.moc"
