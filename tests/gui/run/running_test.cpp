#include "gui/chart/step_item.h"
#include "gui/plot/variable_pane.h"
#include "gui/style/wording.h"
#include "tests/gui/driver.h"
#include "tests/support/trial.h"

#include <QSignalSpy>
#include <QSlider>
#include <QTreeWidget>

using namespace weir;
using namespace weir::gui;
using weir::test::Driver;
using weir::test::patience;

namespace {

constexpr auto example = "Process.Examples.ControlledTanks";

/// The innermost step that is drawn with a token.
QString tokenOn(const ClassTab& tab) {
    QString step;
    for (const NodeItem* node : tab.diagram()->nodes()) {
        if (const auto* item = dynamic_cast<const StepItem*>(node); item != nullptr && item->hasToken()) {
            step = toQt(item->path().back());
        }
    }
    return step;
}

void note(QStringList& steps, const QString& step) {
    if (!step.isEmpty() && (steps.empty() || steps.back() != step)) {
        steps << step;
    }
}

bool isSubsequence(const QStringList& part, const QStringList& whole) {
    qsizetype next = 0;
    return std::all_of(part.begin(), part.end(),
                       [&](const QString& step) { return (next = whole.indexOf(step, next) + 1) > 0; });
}

/// Moves the speed slider to an end, and then so many notches back.
void setPace(const Driver& user, const char* end, int notches = 0) {
    user.find<QSlider>("speed").setFocus();
    user.keys(end);
    for (int notch = 0; notch < notches; ++notch) {
        user.keys("Left");
    }
}

/// How many pixels of a tank are drawn as liquid.
int liquidIn(const Driver& user, const QString& tank) {
    const QRect area =
        user.tab().canvas().mapFromScene(user.node(tank).body().translated(user.node(tank).pos())).boundingRect();
    const QImage picture = user.tab().canvas().viewport()->grab(area).toImage();
    int count = 0;
    for (int y = 0; y < picture.height(); ++y) {
        for (int x = 0; x < picture.width(); ++x) {
            count += picture.pixelColor(x, y).blue() > picture.pixelColor(x, y).red() + 40 ? 1 : 0;
        }
    }
    return count;
}

} // namespace

class RunningTest : public QObject {
    Q_OBJECT

private slots:
    void aPlantBuiltByDragAndDropIsSavedReopenedAndFollowsTorricelli() {
        Driver user;
        user.keys("Ctrl+N");
        user.drop("Reservoir", {150, 60});
        user.setProperty("level", "1");
        user.drop("Pipe", {220, 110});
        user.setProperty("capacity", "0.01");
        user.drop("Tank", {300, 200});
        user.setProperty("area", "0.8");
        user.setProperty("initialLevel", "1.69");
        user.drop("OnOffValve", {420, 320});
        user.setProperty("capacity", "0.02");
        user.drop("Reservoir", {560, 240});
        user.link("tank1.outlet", "onOffValve1.inlet");
        user.link("onOffValve1.outlet", "reservoir2.port");
        user.link("reservoir1.port", "pipe1.inlet");
        user.link("pipe1.outlet", "tank1.inlet");
        user.keysWithFile("Ctrl+S", "drawn");
        QCOMPARE(user.read("drawn.weir"), user.text());

        user.restart();
        user.keysWithFile("Ctrl+O", "drawn.weir");
        QCOMPARE(user.flowsheet().links().size(), 4U);
        QCOMPARE(user.node("onOffValve1").pos(), QPointF(420, 320));
        user.runToEnd();
        QCOMPARE(user.problems(), "");
        const QPolygonF level = user.curve("tank1.level");
        QVERIFY(level.size() > 500);
        QCOMPARE(level.back().x(), 60.0);
        for (const QPointF& point : level) {
            // 0.8 h' = 0.01 - 0.02 sqrt(h), solved for the time.
            const double root = std::sqrt(point.y());
            WEIR_COMPARE_NEAR(point.x(), 80 * (1.3 - root + 0.5 * std::log(0.8 / (root - 0.5))), 0.01);
        }
    }

    void theChosenMethodMakesAllTheSteps() {
        Driver user("weir: 1\nclasses:\n  M:\n    variables: {x: {start: 1}}\n    equations: [der(x) = -x]\n");
        QSignalSpy log(&user.window().runControl(), &RunControl::logged);
        const auto stepsBy = [&](const QString& method) {
            user.choose(method);
            user.runToEnd();
            return log.at(log.size() - 2).front().toString();
        };
        WEIR_VERIFY_HOLDS(stepsBy("adams method"), "by BDF: 0.");
        WEIR_VERIFY_HOLDS(stepsBy("bdf method"), "by Adams: 0,");
    }

    void theTokenPassesThroughTheExamplesStepsInOrder() {
        const QStringList expected{"Idle",   "Fill",     "Settle", "Transfer", "Rest", "Discharge", "Fill",
                                   "Settle", "Transfer", "Halted", "Transfer", "Rest", "Discharge", "Fill",
                                   "Settle", "Transfer", "Halted", "Emptying", "Idle"};
        Driver user;
        user.window().open({}, example);
        QCOMPARE(user.window().runControl().speed(), 2.0);
        QVERIFY(user.window().editors().isSplit());
        const ClassTab& chart = *user.window().editors().visibleTabs().back();
        // Between two batches the token rests in Idle for a single scan, which a look may or may not catch.
        const auto withoutPassingIdle = [](QStringList steps) {
            for (qsizetype index = steps.size() - 2; index > 0; --index) {
                if (steps[index] == "Idle") {
                    steps.removeAt(index);
                }
            }
            return steps;
        };
        QStringList live;
        connect(&user.window().runControl(), &RunControl::cursorMoved, &chart, [&] { note(live, tokenOn(chart)); });
        setPace(user, "End", 4);
        user.runToEnd();
        QVERIFY2(live.size() > 3 && isSubsequence(withoutPassingIdle(live), expected), qPrintable(live.join(' ')));

        live.clear();
        user.press(user.plotAt(0));
        for (int halves = 1; halves <= 150; ++halves) {
            user.moveTo(user.plotAt(halves / 2.0));
        }
        user.release(user.plotAt(75));
        QCOMPARE(withoutPassingIdle(live), expected);
    }

    void theCursorReplaysLevelsAndTokensAtEveryDepth() {
        Driver user;
        user.window().open({}, example);
        setPace(user, "End");
        user.runToEnd();
        user.click(user.plotAt(0.5));
        const int empty = liquidIn(user, "tank1");
        user.click(user.plotAt(3.55));
        const int half = liquidIn(user, "tank1") - empty;
        user.click(user.plotAt(7));
        WEIR_COMPARE_NEAR(liquidIn(user, "tank1") - empty, 2 * half, 0.3 * half);
        QVERIFY(half > 500);

        user.doubleClick(user.at("control"));
        user.doubleClick(user.at("Batch"));
        QCOMPARE(user.tab().title(), "Batch");
        QCOMPARE(tokenOn(user.tab()), "Settle");
        user.click(user.at(user.find<QToolButton>("crumb ControlledTanks")));
        QCOMPARE(user.tab().title(), "ControlledTanks");
    }

    void aPausedRunHoldsStillAndAStoppedOneKeepsItsRows() {
        Driver user;
        user.window().open({}, example);
        const Recording& recording = user.window().runControl().recording();
        user.keys("F5");
        QTRY_VERIFY_WITH_TIMEOUT(recording.rowCount() > 2, patience);
        user.keys("F6");
        const std::size_t held = recording.rowCount();
        QTest::qWait(300);
        QCOMPARE(recording.rowCount(), held);
        user.keys("F5");
        QTRY_VERIFY_WITH_TIMEOUT(recording.rowCount() > held, patience);
        user.keys("F6");
        user.keys("Shift+F5");
        QTRY_VERIFY_WITH_TIMEOUT(user.isIdle(), patience);
        QVERIFY(recording.time(recording.rowCount() - 1) < 75);
        QCOMPARE(user.curve("tank1.level").size(), static_cast<qsizetype>(recording.rowCount()));
        QCOMPARE(user.problems(), "");
    }

    void aRunNeverGetsAheadOfItsPaceAndTheWindowClosesOverIt() {
        Driver user;
        user.window().open({}, example);
        QElapsedTimer clock;
        clock.start();
        user.keys("F5");
        const Recording& recording = user.window().runControl().recording();
        QTRY_VERIFY_WITH_TIMEOUT(recording.rowCount() > 20, patience);
        QVERIFY(recording.time(recording.rowCount() - 1) <= 2 * static_cast<double>(clock.elapsed() + 1) / 1000);
        setPace(user, "Home");
        user.restart();
        QVERIFY(user.isIdle());
    }

    void aTickedVariableIsPlottedAndStaysSoInTheNextRun() {
        Driver user;
        user.window().open({}, "Process.Examples.DrainingTank");
        setPace(user, "End");
        user.runToEnd();
        QVERIFY(user.curve("valve.q").empty());
        user.click(user.at(*user.find<VariablePane>().findChild<QLineEdit*>()));
        user.type("valve.q");
        user.click(user.row(*user.find<VariablePane>().findChild<QTreeWidget*>(), "valve.q"));
        WEIR_COMPARE_NEAR(user.curve("valve.q").value(0).y(), 0.05 * std::sqrt(1.6), 1e-6);
        user.runToEnd();
        QVERIFY(!user.curve("valve.q").empty());
    }
};

WEIR_TEST(RunningTest)
#include "running_test.moc"
