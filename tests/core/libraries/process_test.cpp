#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

#include <cmath>
#include <numbers>

using namespace weir;
using namespace weir::test;

namespace {

/// Each module is `name: Class` or `name: Class, set: {...}`, with a class of the library.
Trial runPlant(const std::vector<std::string>& modules, const std::string& links, double stop) {
    std::string text = "weir: 1\nclasses:\n  Plant:\n    modules:\n";
    for (const std::string& module : modules) {
        const std::size_t colon = module.find(':');
        text += "      " + module.substr(0, colon) + ": {class: Process." + module.substr(colon + 2) + "}\n";
    }
    return runModel(text + "    links: [" + links + "]\n", {.experiment = {.stop = stop, .tolerance = 1e-9}});
}

/// The flow through one component from a reservoir at one level to a reservoir at another.
Trial runBetween(const std::string& component, double from, double to, double stop = 1) {
    return runPlant({"from: Reservoir, set: {level: " + std::to_string(from) + '}', "it: " + component,
                     "to: Reservoir, set: {level: " + std::to_string(to) + '}'},
                    "[from.port, it.inlet], [it.outlet, to.port]", stop);
}

Trial runExample(const std::string& name) {
    return runModel("", {.model = "Process.Examples." + name});
}

} // namespace

class ProcessTest : public QObject {
    Q_OBJECT

private slots:
    void theFlowBetweenTwoLevelsFollowsEachLaw_data() {
        QTest::addColumn<QString>("component");
        QTest::addColumn<double>("drop");
        QTest::addColumn<double>("flow");
        QTest::newRow("pipe") << "Pipe, set: {capacity: 0.3, ratedDrop: 9}" << 4.0 << 0.2;
        QTest::newRow("pipe, backwards") << "Pipe" << -4.0 << -0.1;
        QTest::newRow("pipe, at rest") << "Pipe" << 0.0 << 0.0;
        QTest::newRow("open") << "OnOffValve" << 4.0 << 0.1;
        QTest::newRow("shut") << "OnOffValve, set: {open: false}" << 4.0 << 0.0;
        QTest::newRow("by hand") << "HandValve, set: {opening: 0.25}" << 4.0 << 0.025;
        QTest::newRow("check") << "CheckValve" << 4.0 << 0.1;
        QTest::newRow("check, backwards") << "CheckValve" << -4.0 << 0.0;
        QTest::newRow("stem after one lag") << "ControlValve, set: {opening: 7}" << 4.0 << 0.1 * (1 - std::exp(-1.0));
        QTest::newRow("pump") << "Pump" << -6.4 << 0.03;
        QTest::newRow("pump, past shut-off") << "Pump" << -12.0 << 0.0;
        QTest::newRow("pump, off") << "Pump, set: {running: false}" << -1.0 << 0.0;
    }

    void theFlowBetweenTwoLevelsFollowsEachLaw() {
        QFETCH(QString, component);
        QFETCH(double, drop);
        QFETCH(double, flow);
        const Trial trial = runBetween(component.toStdString(), 15 + drop, 15);
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("it.q"), flow, 1e-7);
    }

    void sensorsReadWithoutDisturbing() {
        const Trial trial =
            runPlant({"feed: FlowSource", "meter: FlowSensor", "tank: Tank, set: {area: 0.5}", "gauge: LevelSensor"},
                     "[feed.outlet, meter.inlet], [meter.outlet, tank.inlet], [tank.tap, gauge.port]", 20);
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("meter.rate"), 0.01, 1e-12);
        WEIR_COMPARE_NEAR(trial.last("gauge.level"), 0.4, 1e-7);
    }

    void aConicalTankHoldsAllThatFlowedIn() {
        const Trial trial = runPlant({"feed: FlowSource", "tank: ConicalTank"}, "[feed.outlet, tank.inlet]", 100);
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("tank.volume"), 1, 1e-6);
        // The whole cone has its apex 0.8 m below the floor, and a radius of a quarter of the height above that.
        WEIR_COMPARE_NEAR(trial.last("tank.level"), std::cbrt(48 / std::numbers::pi + 0.512) - 0.8, 1e-6);
    }

    void aFullTankSpillsWhatItIsFed() {
        const Trial trial =
            runPlant({"feed: FlowSource, set: {q: 0.1}", "tank: Tank"}, "[feed.outlet, tank.inlet]", 30);
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.at("tank.spill", 19), 0, 1e-9);
        WEIR_COMPARE_NEAR(trial.last("tank.spill"), 0.1, 1e-5);
        WEIR_COMPARE_NEAR(trial.last("tank.level"), 2, 0.002);
    }

    void aDrainingTankFollowsTorricelliAndStaysEmpty() {
        const Trial trial = runExample("DrainingTank");
        WEIR_VERIFY_DONE(trial);
        for (const double time : {3.0, 12.0, 21.0}) {
            WEIR_COMPARE_NEAR(trial.at("tank.level", time), std::pow(std::sqrt(1.6) - 0.05 * time, 2), 1e-4);
        }
        WEIR_COMPARE_NEAR(trial.last("tank.level"), 0, 1e-5);
    }

    void communicatingTanksKeepTheirLiquidAndComeLevel() {
        const Trial trial = runExample("CommunicatingTanks");
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("left.volume") + trial.last("right.volume"), 1.8, 1e-4);
        WEIR_COMPARE_NEAR(trial.last("left.level"), trial.last("right.level"), 1e-4);
    }

    void theControlledLevelSettlesWhereOutflowMeetsInflow() {
        const Trial trial = runExample("LevelControl");
        WEIR_VERIFY_DONE(trial);
        WEIR_COMPARE_NEAR(trial.last("tank.level"), 1.2, 1e-3);
        WEIR_COMPARE_NEAR(trial.last("valve.travel"), 0.03 * std::sqrt(1.05) / (0.05 * std::sqrt(1.2)), 1e-3);
    }

    void theControlledTanksMakeTwoBatchesHoldWhileStoppedAndEndEmpty() {
        const Trial trial = runExample("ControlledTanks");
        WEIR_VERIFY_DONE(trial);
        QVERIFY2(trial.diagnostics.all().empty(), trial.messages().c_str());
        // The upper tank fills at 0.2 m/s, and the controller sees it full at most two scans late.
        WEIR_COMPARE_NEAR(trial.at("tank1.level", 7), 1.01, 0.0101);
        WEIR_COMPARE_NEAR(0.2 * trial.at("tank1.level", 12) + 0.25 * trial.at("tank2.level", 12),
                          0.2 * trial.at("tank1.level", 7), 1e-6);
        QVERIFY(trial.at("tank1.level", 34) > 0.05);
        WEIR_COMPARE_NEAR(trial.at("tank1.level", 37.5), trial.at("tank1.level", 34), 1e-9);
        QCOMPARE(trial.at("control.Batch.Transfer.x", 38.5), 1.0);
        QCOMPARE(trial.last("control.batches"), 2.0);
        QCOMPARE(trial.last("control.Idle.x"), 1.0);
        QVERIFY(trial.last("tank1.level") + trial.last("tank2.level") < 0.005);
    }
};

WEIR_TEST(ProcessTest)
#include "process_test.moc"
