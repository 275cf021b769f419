#include "core/model/members.h"
#include "tests/gui/driver.h"

#include <QClipboard>

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;

namespace {

const QString plant = R"(weir: 1
classes:
  Plant:
    modules:
      tank: {class: Process.Tank, set: {area: 2}, at: [100, 100]}  # the big one
      valve: {class: Process.OnOffValve, at: [240, 200]}
      drain: {class: Process.Drain, at: [460, 260]}
      sensor: {class: Process.LevelSensor, at: [400, 80]}
    links:
      - [tank.outlet, valve.inlet]
)";

QString edited(const QString& before, const QString& after) {
    return QString(plant).replace(before, after);
}

void select(const Driver& user, const QStringList& parts) {
    for (const QString& part : parts) {
        user.click(user.at(part), part == parts.front() ? Qt::NoModifier : Qt::ControlModifier);
    }
}

} // namespace

class GesturesTest : public QObject {
    Q_OBJECT

private slots:
    void aDragMovesOnlyThatPartAndItsLinkFollows() {
        Driver user(plant);
        user.drag(user.at("valve"), user.at(QPointF(302, 231)));
        QCOMPARE(user.text(), edited("[240, 200]", "[300, 230]"));
        QCOMPARE(user.flowsheet().links().front()->route().back(), QPointF(280, 230));
        user.press(user.at("valve"));
        user.moveTo(user.at(QPointF(200, 250)));
        user.keys("Esc");
        user.release(user.at(QPointF(200, 250)));
        QCOMPARE(user.node("valve").pos(), QPointF(300, 230));
    }

    void aBandSelectsAndArrowsNudgeInOneStepEach() {
        Driver user(plant);
        user.drag(user.at(QPointF(340, 40)), user.at(QPointF(490, 290)));
        user.keys("Up");
        QCOMPARE(user.text(), edited("[460, 260]", "[460, 250]").replace("[400, 80]", "[400, 70]"));
        user.keys("Ctrl+Z");
        QCOMPARE(user.text(), plant);
    }

    void theWheelZoomsAtThePointerAndFitReturns() {
        Driver user(plant);
        const QPoint tank = user.at("tank");
        const double zoom = user.tab().canvas().zoom();
        QWheelEvent wheel(tank, user.window().mapToGlobal(tank), {}, {0, 360}, {}, {}, Qt::NoScrollPhase, false);
        QCoreApplication::sendEvent(user.window().windowHandle(), &wheel);
        QVERIFY(user.tab().canvas().zoom() > 1.4 * zoom);
        QVERIFY((user.at("tank") - tank).manhattanLength() <= 2);
        const QPoint before = user.at("tank");
        QTest::mousePress(user.window().windowHandle(), Qt::MiddleButton, {}, tank);
        user.moveTo(tank + QPoint(30, 20));
        QTest::mouseRelease(user.window().windowHandle(), Qt::MiddleButton, {}, tank + QPoint(30, 20));
        QCOMPARE(user.at("tank"), before + QPoint(30, 20));
        user.keys("Ctrl+0");
        QCOMPARE(user.at("tank"), tank);
        QCOMPARE(user.text(), plant);
    }

    void onlyFittingTerminalsLightUpAndARefusalSaysWhy() {
        Driver user(plant);
        const auto isLit = [&](const QString& pin) {
            const QColor colour = user.window().grab().toImage().pixelColor(user.pin(pin) + QPoint(5, 3));
            return colour.green() > colour.red() + 15 && colour.green() > colour.blue() + 5;
        };
        user.press(user.pin("valve.outlet"));
        user.moveTo(user.at(QPointF(330, 150)));
        QVERIFY(isLit("drain.inlet"));
        QVERIFY(!isLit("sensor.level"));
        user.release(user.pin("sensor.level"));
        QVERIFY(!isLit("drain.inlet"));
        WEIR_VERIFY_HOLDS(user.hint(), "sensor.level");
        user.link("valve.inlet", "tank.outlet");
        WEIR_VERIFY_HOLDS(user.hint(), "already");
        QCOMPARE(user.text(), plant);
    }

    void aLinkIsDrawnBranchedReroutedAndDeleted() {
        Driver user(plant);
        user.link("valve.outlet", "drain.inlet");
        QCOMPARE(user.text(), plant + "      - [valve.outlet, drain.inlet]\n");
        user.drag(user.pin("sensor.port"), user.at(QPointF(300, 200)));
        WEIR_VERIFY_HOLDS(user.text(), "[sensor.port, valve.outlet]");
        const QString linked = user.text();

        user.drag(user.at(QPointF(150, 200)), user.at(QPointF(150, 250)));
        QCOMPARE(user.flowsheet().links().front()->route().boundingRect().bottom(), 250.0);
        user.click(user.at(QPointF(150, 250)));
        user.keys("Ctrl+Alt+E");
        QCOMPARE(user.flowsheet().links().front()->route().boundingRect().bottom(), 200.0);
        user.click(user.at(QPointF(150, 200)));
        user.keys("Del");
        QCOMPARE(user.text(), QString(linked).remove("      - [tank.outlet, valve.inlet]\n"));
    }

    void eachEditIsUndoneToTheByteAndRedone() {
        Driver user(plant);
        QStringList history{user.text()};
        const auto record = [&] {
            QVERIFY(user.text() != history.back());
            history << user.text();
        };
        user.click(user.at("valve"));
        for (const char* key : {"Ctrl+R", "Ctrl+H", "Shift+Down", "Del"}) {
            user.keys(key);
            record();
        }
        QVERIFY(user.flowsheet().links().empty());
        user.drop("Pump", {240, 200});
        record();
        user.link("tank.outlet", "pump1.inlet");
        record();
        user.keys("Ctrl+L");
        record();
        for (qsizetype step = history.size() - 2; step >= 0; --step) {
            user.keys("Ctrl+Z");
            QCOMPARE(user.text(), history[step]);
        }
        QCOMPARE(user.flowsheet().links().size(), 1U);
        for (qsizetype step = 1; step < history.size(); ++step) {
            user.keys("Ctrl+Shift+Z");
            QCOMPARE(user.text(), history[step]);
        }
    }

    void rotatingAndFlippingActAsSeen() {
        Driver user(plant);
        user.click(user.at("valve"));
        user.keys("Ctrl+R");
        QCOMPARE(user.pin("valve.inlet"), user.at(QPointF(240, 180)));
        QCOMPARE(user.pin("valve.open"), user.at(QPointF(270, 200)));
        user.keys("Ctrl+H");
        QCOMPARE(user.pin("valve.inlet"), user.at(QPointF(240, 180)));
        QCOMPARE(user.pin("valve.open"), user.at(QPointF(210, 200)));
        user.keys("Ctrl+Shift+H");
        QCOMPARE(user.pin("valve.inlet"), user.at(QPointF(240, 220)));
        QCOMPARE(user.pin("valve.open"), user.at(QPointF(210, 200)));
    }

    void aRenameInPlaceReachesTheLinksAndATakenNameIsRefused() {
        Driver user(plant);
        user.click(user.at("tank"));
        user.keys("F2");
        user.type("buffer");
        user.keys("Return");
        QCOMPARE(user.text(), edited("tank", "buffer"));
        user.keys("F2");
        user.type("valve");
        user.keys("Return");
        WEIR_VERIFY_HOLDS(user.hint(), "valve");
        user.keys("F2");
        user.type("other");
        user.keys("Esc");
        QCOMPARE(user.text(), edited("tank", "buffer"));
    }

    void aValueIsCheckedWhileTypedAndResetToTheInherited() {
        Driver user(plant);
        user.click(user.at("tank"));
        QCOMPARE(user.find<QLineEdit>("height").text(), "2");
        user.setProperty("height", "3 *");
        QVERIFY(user.find<QLineEdit>("height").property("wrong").toBool());
        QCOMPARE(user.text(), plant);
        user.setProperty("height", "3*0.5");
        QCOMPARE(user.text(), edited("{area: 2}", "{area: 2, height: 3*0.5}"));
        user.click(user.at(user.find<QToolButton>("reset height")));
        QCOMPARE(user.text(), plant);
        user.click(user.at(user.find<QToolButton>("reset area")));
        QCOMPARE(user.find<QLineEdit>("area").text(), "1");
    }

    void typingANameOnTheCanvasAddsThatPart() {
        Driver user(plant);
        user.type("check");
        user.keys("Return");
        WEIR_VERIFY_HOLDS(user.text(), "checkValve1: {class: Process.CheckValve, at: [");
        QVERIFY(user.node("checkValve1").isSelected());
        user.type("pump");
        user.keys("Esc");
        QCOMPARE(user.flowsheet().parts().size(), 5U);
    }

    void whatCannotBeAPartIsRefused() {
        Driver user(plant);
        user.drop("Plant", {300, 100});
        WEIR_VERIFY_HOLDS(user.hint(), "contain itself");
        user.drop("Base", {300, 100});
        WEIR_VERIFY_HOLDS(user.hint(), "neither a module nor a terminal");
        QCOMPARE(user.text(), plant);
        user.drop("Liquid", {300, 100});
        user.link("liquid1", "tank.inlet");
        WEIR_VERIFY_HOLDS(user.text(), "[liquid1, tank.inlet]");
    }

    void aCopyKeepsValuesAndInnerLinksAlsoInAnotherNotation() {
        Driver user(plant);
        select(user, {"tank", "valve"});
        user.keys("Ctrl+C");
        WEIR_VERIFY_HOLDS(QGuiApplication::clipboard()->text(),
                          "tank: {class: Process.Tank, set: {area: 2}, at: [100, 100]}");
        user.keys("Ctrl+V");
        WEIR_VERIFY_HOLDS(user.text(), "[tank1.outlet, valve1.inlet]");
        QCOMPARE(user.node("valve1").pos() - user.node("tank1").pos(), QPointF(140, 100));
        user.keys("Ctrl+X");
        QCOMPARE(user.text(), plant);

        user.window().open(user.write("other.mo", "model Other\nend Other;\n"));
        user.keys("Ctrl+V");
        QVERIFY2(user.text().contains(QRegularExpression(R"(Process.Tank tank1\(area ?= ?2\))")),
                 qPrintable(user.text()));
        WEIR_VERIFY_HOLDS(user.text(), "connect(tank1.outlet, valve1.inlet)");
        QGuiApplication::clipboard()->setText("just: [words");
        user.keys("Ctrl+V");
        WEIR_VERIFY_HOLDS(user.hint(), "no modules");
    }

    void anotherClassKeepsTheLinksAndValuesThatStillFit() {
        const QString before = plant + "      - [tank.tap, sensor.port]\n";
        Driver user(before);
        user.click(user.at("tank"));
        user.keys("F3");
        user.type("conical");
        user.keys("Return");
        QCOMPARE(user.text(), QString(before).replace("Tank, set: {area: 2}", "ConicalTank"));
        WEIR_VERIFY_HOLDS(user.hint(), "the value of area");
        user.keys("F3");
        user.type("pump");
        user.keys("Return");
        QCOMPARE(user.text(), edited("Tank, set: {area: 2}", "Pump"));
        user.keys("Ctrl+Z");
        user.keys("Ctrl+Z");
        QCOMPARE(user.text(), before);
    }

    void aSelectionMadeIntoAModuleRunsAsBefore() {
        const QString before = edited("{area: 2}", "{initialLevel: 1}") +
                               "      - [valve.outlet, drain.inlet]\n      - [tank.tap, sensor.port]\n"
                               "    experiment: {stop: 10, plot: [sensor.level]}\n";
        Driver user(before);
        select(user, {"tank", "valve"});
        user.keys("Ctrl+G");
        user.type("Buffer");
        user.keys("Return");
        QCOMPARE(user.flowsheet().parts().size(), 3U);
        user.runToEnd();
        QCOMPARE(user.problems(), "");
        QVERIFY(std::abs(user.curve("sensor.level").value(500).y() - 0.75 * 0.75) < 1e-4);
        user.doubleClick(user.at("buffer1"));
        QCOMPARE(user.flowsheet().links().size(), 3U);
        user.keys("Ctrl+Z");
        QCOMPARE(user.text(), before);
        QCOMPARE(user.tab().title(), "Plant");
    }

    void aNewModuleIsHandedItsParametersButLeavesNoEquationDangling() {
        const QString before =
            edited("{area: 2}", "{area: 2*size}") +
            "    parameters: {size: 1}\n    variables: {x: Real}\n    equations: [x = sensor.level]\n"
            "    experiment: {plot: [tank.level]}\n";
        Driver user(before);
        const auto extract = [&](const QString& part) {
            user.click(user.at(part));
            user.keys("Ctrl+G");
            user.type("Buffer");
            user.keys("Return");
        };
        extract("sensor");
        WEIR_VERIFY_HOLDS(user.hint(), "uses sensor");
        QCOMPARE(user.text(), before);
        extract("tank");
        WEIR_VERIFY_HOLDS(user.text(), "set: {size: size}");
        WEIR_VERIFY_HOLDS(user.text(), "plot: [buffer1.tank.level]");
    }

    void aPinIsBroughtOutToTheBorder() {
        Driver user(plant);
        user.press(user.pin("valve.open"));
        user.moveTo(user.at(QPointF(240, 60)));
        QTest::mouseRelease(user.window().windowHandle(), Qt::LeftButton, Qt::ControlModifier,
                            user.at(QPointF(240, 60)));
        WEIR_VERIFY_HOLDS(user.text(), "inputs:\n      open: {type: Boolean");
        WEIR_VERIFY_HOLDS(user.text(), "[open, valve.open]");
        QCOMPARE(user.node("open").pos(), QPointF(240, 60));
    }

    void aSuperclassIsAddedAndRemovedButNeverInACircle() {
        Driver user(plant);
        user.chooseWithName("add superclass", "Plant");
        WEIR_VERIFY_HOLDS(user.hint(), "inherit from itself");
        user.chooseWithName("add superclass", "Process.Base.TwoPort");
        QVERIFY(!user.node("inlet").isMovable());
        user.choose("remove Process.Base.TwoPort");
        QCOMPARE(user.text(), plant);
    }

    void aClassIsMadeRenamedAndDeleted() {
        Driver user(plant);
        user.chooseWithName("new class", "Unit");
        user.drop("Pump", {100, 100});
        user.chooseWithName("rename class", "Station");
        QCOMPARE(user.tab().title(), "Station");
        user.doubleClick(user.libraryRow("Station"));
        user.choose("delete class");
        QVERIFY(!user.text().contains("Station"));
        QCOMPARE(user.tab().title(), "Plant");
    }

    void partsAreAlignedAndSpacedEvenly() {
        Driver user(plant);
        select(user, {"tank", "valve", "drain"});
        user.keys("Ctrl+Alt+R");
        user.keys("Ctrl+Alt+H");
        QCOMPARE(user.node("valve").pos(), QPointF(280, 100));
        QCOMPARE(user.node("drain").pos(), QPointF(460, 100));
        QCOMPARE(user.node("sensor").pos(), QPointF(400, 80));
    }
};

WEIR_TEST(GesturesTest)
#include "gestures_test.moc"
