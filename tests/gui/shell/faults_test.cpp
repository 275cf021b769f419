#include "gui/problems/problem_list.h"
#include "tests/gui/driver.h"

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;
using weir::test::patience;

namespace {

const QString misspelt = R"(weir: 1
classes:
  Lag:
    variables:
      level: {start: 1, fixed: true}
    equations:
      - der(level) = -levle
  Plant:
    modules:
      lag: {class: Lag, at: [0, 0]}
      drain: {class: Process.Drain, at: [200, 0]}
)";

/// The window still does its main job.
bool isLive(const Driver& user) {
    user.window().open({}, "Process.Examples.DrainingTank");
    user.keys("F5");
    return QTest::qWaitFor([&] { return user.curve("tank.level").size() > 1; }, patience);
}

} // namespace

class FaultsTest : public QObject {
    Q_OBJECT

private slots:
    void aMissingFileIsNamed() {
        Driver user;
        QVERIFY(!user.window().open(user.path("absent.weir")));
        WEIR_VERIFY_HOLDS(user.problems(), "| absent.weir");
        QTRY_VERIFY(!user.find<ProblemList>().visibleRegion().isEmpty());
        QVERIFY(isLive(user));
    }

    void aMalformedFileOpensAsTextWithItsFaultListed_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("place");
        QTest::newRow("YAML") << "plant.weir"
                              << "weir: 1\nclasses:\n  Plant:\n    modules: {a: [}\n"
                              << "plant.weir:4:";
        QTest::newRow("key") << "plant.weir"
                             << "weir: 1\nclasses:\n  Plant:\n    moduls: {}\n"
                             << "plant.weir:4:5";
        QTest::newRow("Modelica") << "plant.mo"
                                  << "model Plant\n  Real x\nequation\nend Plant;\n"
                                  << "plant.mo:";
    }

    void aMalformedFileOpensAsTextWithItsFaultListed() {
        QFETCH(QString, name);
        QFETCH(QString, text);
        QFETCH(QString, place);
        Driver user(text, name);
        WEIR_VERIFY_HOLDS(user.problems(), place);
        QVERIFY(user.tab().showsSource());
        user.runToEnd();
        QCOMPARE(user.problems().count(place), 1);
        QVERIFY(isLive(user));
    }

    void anUnknownModelIsNamedAndTheFileStillOpens() {
        Driver user;
        QVERIFY(!user.window().open(user.write("plant.weir", misspelt), "Plnat"));
        WEIR_VERIFY_HOLDS(user.problems(), "Plnat");
        QCOMPARE(user.tab().title(), "Plant");
    }

    void anUnknownNameIsFoundUnaskedBadgedAndLeadsToItsPlace() {
        Driver user(misspelt);
        QTRY_VERIFY_WITH_TIMEOUT(user.problems().contains("levle"), patience);
        WEIR_VERIFY_HOLDS(user.problems(), "| lag | plant.weir:7:23");
        QVERIFY(user.node("lag").hasBadge());
        QVERIFY(!user.node("drain").hasBadge());
        user.runToEnd();
        QCOMPARE(user.problems().count("levle"), 1);
        auto& list = user.find<ProblemList>();
        user.click(user.row(list, "No ", 1));
        QVERIFY(user.node("lag").isSelected());
        user.click(user.row(list, "No "));
        QVERIFY(user.tab().showsSource());

        user.keys("Ctrl+E");
        user.click(user.at("lag"));
        user.keys("Del");
        QTRY_COMPARE_WITH_TIMEOUT(user.problems(), "", patience);
    }

    void aModuleOfAnUnknownClassIsDrawnWithABadge() {
        Driver user("weir: 1\nclasses:\n  Plant:\n    modules:\n      tank: {class: Process.Tnak}\n");
        QTRY_VERIFY_WITH_TIMEOUT(user.node("tank").hasBadge(), patience);
        WEIR_VERIFY_HOLDS(user.problems(), "plant.weir:5:");
    }

    void aFailedRunKeepsItsCurvesAndBlamesTheComponent() {
        Driver user(R"(weir: 1
classes:
  Plant:
    modules:
      tank: {class: Process.Tank, set: {initialLevel: 0.98}, at: [0, 0]}
      suction: {class: Process.FlowSource, set: {q: -0.1}, at: [-100, 100]}
    links:
      - [suction.outlet, tank.outlet]
    experiment: {stop: 20}
)");
        user.runToEnd();
        WEIR_VERIFY_HOLDS(user.problems(), "empty tank");
        WEIR_VERIFY_HOLDS(user.problems(), "| tank | package.weir:");
        QVERIFY(user.node("tank").hasBadge());
        QVERIFY(std::abs(user.curve("tank.level").back().x() - 10) < 0.05);
        user.click(user.row(user.find<ProblemList>(), ""));
        QVERIFY(user.node("tank").isSelected());
        QVERIFY(isLive(user));
    }

    void aFileThatCannotBeWrittenStaysChanged() {
        Driver user;
        user.window().open(user.write("folder/plant.weir", misspelt));
        user.click(user.at("lag"));
        user.keys("Right");
        QVERIFY(QDir(user.path("folder")).removeRecursively());
        user.keys("Ctrl+S");
        WEIR_VERIFY_HOLDS(user.problems(), "| plant.weir\n");
        QVERIFY(user.window().isWindowModified());
    }
};

WEIR_TEST(FaultsTest)
#include "faults_test.moc"
