#include "gui/canvas/canvas_view.h"
#include "tests/gui/chart/chart_driver.h"
#include "tests/support/registry.h"

#include <QToolBar>

using namespace weir;
using namespace weir::test;
using Kind = gui::Port::Kind;

namespace {

const QString tanks = R"(weir: 1
classes:
  Plant:
    modules:
      supply: {class: Process.Reservoir, set: {level: 1}, at: [460, 20]}
      valve1: {class: Process.OnOffValve, set: {capacity: 0.04}, at: [460, 90], rotation: 270, flip: true}
      tank1: {class: Process.Tank, set: {area: 0.2, height: 1.2}, at: [460, 180]}
      valve2: {class: Process.OnOffValve, set: {capacity: 0.06}, at: [460, 270], rotation: 270, flip: true}
      tank2: {class: Process.Tank, set: {area: 0.25, height: 1.2}, at: [460, 360]}
      valve3: {class: Process.OnOffValve, set: {capacity: 0.07}, at: [460, 450], rotation: 270, flip: true}
      drain: {class: Process.Drain, at: [460, 520]}
      sensor1: {class: Process.LevelSensor, at: [370, 200], flip: true}
      sensor2: {class: Process.LevelSensor, at: [370, 380], flip: true}
    links:
      - [supply.port, valve1.inlet]
      - [valve1.outlet, tank1.inlet]
      - [tank1.outlet, valve2.inlet]
      - [valve2.outlet, tank2.inlet]
      - [tank2.outlet, valve3.inlet]
      - [valve3.outlet, drain.inlet]
      - [tank1.tap, sensor1.port]
      - [tank2.tap, sensor2.port]
    experiment: {stop: 3000, interval: 0.2, speed: 10}
)";

const QString pair = ChartDriver::fileOf(R"(
variables: {level: Real, limit: 2}
steps:
  A: {initial: true, at: [0, 0]}  # waits
  B: {actions: S level = 1;, at: [0, 100]}
  C: {at: [220, 100]}
transitions:
  - {from: A, to: B, when: A.s > limit, at: [0, 50]})");

void drawTankController(const ChartDriver& user) {
    user.place("button", {80, 20}, {"start"});
    user.place("button", {80, 50}, {"stop"});
    user.place("analog input", {80, 330}, {"level1"});
    user.place("analog input", {80, 360}, {"level2"});
    for (int valve = 1; valve <= 3; ++valve) {
        user.place("digital output", {80, 360.0 + 30 * valve}, {"open" + QString::number(valve)});
    }
    user.place("initial step", {320, 40}, {"Idle", ""});
    user.place("macro step", {320, 160}, {"Batch", ""});
    user.drag(user.port("Idle", Kind::Exit), user.at("Batch"));
    user.enter({"start"});
    user.drag(user.port("Batch", Kind::Exit), user.at("Idle"));
    user.enter({"level2 < 0.005"});
    user.drag(user.port("Batch", Kind::Exception), user.at(QPointF(180, 270)));
    user.enter({"stop", "Halted", ""});
    user.tab().canvas().fit();
    user.drag(user.port("Halted", Kind::Exit), user.port("Batch", Kind::History));
    user.enter({"start"});

    user.doubleClick(user.at("Batch"));
    user.keys("Ctrl+A");
    user.keys("Delete");
    user.keys("Insert");
    user.enter({"Fill", "N open1"});
    for (const QStringList& texts : {QStringList{"level1 >= 1", "Settle", ""},
                                     {"Settle.s >= 2", "Transfer", "N open2"},
                                     {"level1 < 0.005", "Discharge", "N open3"}}) {
        user.keys("Insert");
        user.enter(texts);
    }
    user.setProperty("exit", "true");
    user.click(user.at(user.find<QToolButton>("crumb chart1")));
}

} // namespace

class ChartEditingTest : public QObject {
    Q_OBJECT

private slots:
    void theTankControllerIsDrawnLinkedRunStoppedAndResumed() {
        const ChartDriver user(tanks);
        user.choose("new chart");
        drawTankController(user);
        const gui::Location chart = user.tab().location();
        user.window().editors().open(chart.top()).canvas().fit();
        user.link("sensor1.level", "chart1.level1");
        user.link("sensor2.level", "chart1.level2");
        for (const QString number : {"1", "2", "3"}) {
            user.link("chart1.open" + number, "valve" + number + ".open");
        }
        user.window().editors().open(chart).canvas().fit();
        const auto level = [&] { return user.variable("level1").reading().toDouble(); };

        user.click(user.at("Batch.Transfer"));
        user.keys("F9");
        user.keys("F5");
        QTRY_VERIFY2_WITH_TIMEOUT(user.now() > 1, qPrintable(user.problems() + user.text()), patience);
        QVERIFY(user.step("Idle").hasToken());
        user.click(user.at("start"));
        QTRY_VERIFY_WITH_TIMEOUT(user.isPaused(), patience);
        QVERIFY(user.step("Batch.Transfer").hasToken() && user.variable("open2").isOn());

        user.click(user.at("stop"));
        user.keys("F5");
        QTRY_VERIFY_WITH_TIMEOUT(user.step("Halted").timer().section(' ', 0, 0).toDouble() > 2, patience);
        QVERIFY(!user.step("Batch").hasToken() && !user.variable("open2").isOn());
        const double held = level();
        QVERIFY(held > 0.9);

        user.click(user.at("start"));
        QTRY_VERIFY_WITH_TIMEOUT(user.isPaused(), patience);
        QVERIFY(user.step("Batch.Transfer").hasToken() && !user.step("Batch.Fill").hasToken());
        QVERIFY(std::abs(level() - held) < 0.002);
        user.keys("F5");
        QTRY_VERIFY_WITH_TIMEOUT(user.step("Idle").hasToken(), patience);
        QVERIFY(level() < 0.005);
        user.keys("Shift+F5");
        QTRY_VERIFY_WITH_TIMEOUT(user.isIdle(), patience);
        QCOMPARE(user.problems(), "");
    }

    void aSequenceIsTypedWithCompletionAndChecks() {
        const ChartDriver user(ChartDriver::fileOf("\ninputs: {pressure: 1}"));
        user.keys("Insert");
        user.enter({"Idle", ""});
        user.keys("Insert");
        user.type("pre");
        user.keys("Tab");
        user.type(" > ");
        user.keys("Return");
        WEIR_VERIFY_HOLDS(user.find<QLabel>("phrase note").text(), "Expected a value");
        user.type("Idel.s ");
        WEIR_VERIFY_HOLDS(user.find<QLabel>("phrase note").text(), "Did you mean 'Idle'");
        user.keys("Ctrl+A");
        user.enter({"!(pressure > Idle.s)", "Vent"});
        user.type("S pressure = 0");
        WEIR_VERIFY_HOLDS(user.find<QLabel>("phrase note").text(), "no action can set it");
        user.keys("Escape");
        QCOMPARE(user.text(), ChartDriver::fileOf(R"x(
inputs: {pressure: 1}
steps:
  Idle: {initial: true}
  Vent: {}
transitions:
  - {from: Idle, to: Vent, when: "!(pressure > Idle.s)"})x"));
    }

    void linksMakeSplitsAndJoinsAndAreDeletedAndUndone() {
        const ChartDriver user(pair);
        user.drag(user.at(QPointF(0, 60)), user.at("C"));
        WEIR_VERIFY_HOLDS(user.text(), "{from: A, to: [B, C], when");
        user.click(user.at("B"));
        user.click(user.at("C"), Qt::ControlModifier);
        user.keys("Insert");
        user.enter({"1", "D", ""});
        WEIR_VERIFY_HOLDS(user.text(), "{from: [B, C], to: D, when: 1, at:");
        user.tab().canvas().fit();
        user.click(user.at(QPointF(0, 33)));
        user.keys("Delete");
        WEIR_VERIFY_HOLDS(user.text(), "{to: [B, C], when");
        user.click(user.at("D"));
        user.keys("Delete");
        QVERIFY(!user.text().contains("from: [B, C]"));
        while (user.window().findChild<QAction*>("undo")->isEnabled()) {
            user.keys("Ctrl+Z");
        }
        QCOMPARE(user.text(), pair);
    }

    void aCopyFollowsItsOwnNamesAndARenamingItsUses() {
        const ChartDriver user(pair);
        user.click(user.at("A"));
        user.click(user.at("B"), Qt::ControlModifier);
        user.keys("Ctrl+C");
        user.keys("Ctrl+V");
        WEIR_VERIFY_HOLDS(user.text(), "{from: A1, to: B1, when: A1.s > limit, at:");
        user.click(user.at("limit"));
        user.keys("F2");
        user.enter({"wait"});
        user.click(user.at("A"));
        user.keys("F2");
        user.enter({"Idle"});
        WEIR_VERIFY_HOLDS(user.text(), "{from: Idle, to: B, when: Idle.s > wait, at: [0, 50]}");
        user.keys("Ctrl+L");
        WEIR_VERIFY_HOLDS(user.text(), "Idle: {initial: true}  # waits");
        QVERIFY(!user.text().contains("at:"));
    }

    void everyElementOfThePaletteCanBePlacedAndTheFileStillReads() {
        const ChartDriver user(ChartDriver::fileOf({}));
        user.drag(user.at(user.find<QToolButton>("palette initial step")), user.at(QPointF(100, 100)));
        user.enter({"Idle", ""});
        QCOMPARE(user.node("Idle").pos(), QPointF(100, 100));
        int count = 0;
        for (const QAction* action : user.find<QToolBar>("palette").findChildren<QAction*>()) {
            if (action->isCheckable() && action->objectName().startsWith("palette ")) {
                const QString before = user.text();
                user.place(action->objectName().mid(8), {400, 250}, {});
                user.keys("Escape");
                QVERIFY2(user.text().size() > before.size(), qPrintable(action->objectName() + user.hint()));
                ++count;
            }
        }
        QCOMPARE(count, 38);
    }

    void severalEntriesAndExitsHavePortsOfTheirOwn() {
        const ChartDriver user(ChartDriver::fileOf(R"(
steps:
  A: {initial: true, at: [0, 0]}
  M: {kind: macro, at: [0, 160], steps: {hot: {enter: true}, cold: {enter: true}, good: {exit: true}, bad: {exit: true}}})"));
        user.drag(user.port("A", Kind::Exit), user.port("M", Kind::Entry, "cold"));
        user.enter({"1"});
        user.drag(user.port("M", Kind::Exit, "bad"), user.at("A"));
        user.enter({"1"});
        WEIR_VERIFY_HOLDS(user.text(), "{from: A, to: M.cold,");
        WEIR_VERIFY_HOLDS(user.text(), "{from: M.bad, to: A,");
    }

    void aFileOfJGrafchartsIsSavedAsWeirAndThenEdited() {
        const QString xml = R"(<GCDocument name="J1"><FreeText/>
<GCInitialStep id="a" name="Wait here" x="70" y="5" height="70"/></GCDocument>)";
        const ChartDriver user(xml, "old.xml");
        QCOMPARE(user.node("Wait here").pos(), QPointF(100, 40));
        user.keysWithFile("Ctrl+S", "new");
        QCOMPARE(user.read("old.xml"), xml);
        WEIR_VERIFY_HOLDS(user.read("new.weir"), "line 1: this FreeText is not carried over");
        user.keys("Insert");
        user.enter({"'Wait here'.t > 2", "Go", ""});
        QCOMPARE(user.node("Go").pos(), QPointF(100, 140));
    }
};

WEIR_TEST(ChartEditingTest)
#include "chart_editing_test.moc"
