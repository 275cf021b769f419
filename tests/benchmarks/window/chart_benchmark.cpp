// Times a chart of 1,000 steps, alone and animated: `build/bin/gui_tests chart_benchmark`. CTest does not run it.
#include "gui/canvas/canvas_view.h"
#include "tests/benchmarks/window/processor_time.h"
#include "tests/gui/chart/chart_driver.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

using namespace weir;
using namespace weir::test;

namespace {

/// Forty rings of 25 steps. Each has a token that moves at every other scan.
QString largeChart() {
    QString steps;
    QString transitions;
    for (int number = 0; number < 1000; ++number) {
        steps += QString("\n  s%1: {%2actions: S count = count + 1;}")
                     .arg(number)
                     .arg(number % 25 == 0 ? "initial: true, " : "");
        transitions += QString("\n  - {from: s%1, to: s%2, when: s%1.t > 0}")
                           .arg(number)
                           .arg(number % 25 == 24 ? number - 24 : number + 1);
    }
    return ChartDriver::fileOf("\nvariables: {count: Integer}\nsteps:" + steps + "\ntransitions:" + transitions +
                               "\nexperiment: {stop: 10000, speed: 1}");
}

} // namespace

class ChartBenchmark : public QObject {
    Q_OBJECT

private slots:
    void scans() {
        constexpr double scanCount = 20'000;
        const auto secondsFor = [](double stop) {
            const double start = processorSeconds(CLOCK_PROCESS_CPUTIME_ID);
            const Trial trial =
                runModel(largeChart().toStdString(), {.experiment = {.stop = stop}, .columns = {"count"}});
            return trial.outcome == study::Outcome::Finished ? processorSeconds(CLOCK_PROCESS_CPUTIME_ID) - start : NAN;
        };
        const double translation = secondsFor(0.01);
        qInfo("%-32s %7.1f ms", "translate", 1e3 * translation);
        qInfo("%-32s %7.0f", "scans per second", scanCount / (secondsFor(scanCount * 0.04) - translation));
    }

    void frames() {
        const ChartDriver user;
        const QString path = user.write("large.weir", largeChart());
        report("open", 1, [&](int) { user.window().open(path); });
        user.keys("F5");
        QTRY_VERIFY_WITH_TIMEOUT(user.now() > 0.1, patience);
        const auto awaitFrame = [&](int) {
            QEventLoop loop;
            connect(&user.run(), &gui::RunControl::grew, &loop, &QEventLoop::quit);
            loop.exec();
        };
        gui::CanvasView& canvas = user.tab().canvas();
        report("animated frame, all in view", 40, awaitFrame);
        canvas.zoomBy(1 / canvas.zoom());
        canvas.centerOn(&user.node("s512"));
        report("animated frame, at 100 %", 40, awaitFrame);
        user.keys("Shift+F5");
        QTRY_VERIFY_WITH_TIMEOUT(user.isIdle(), patience);
        user.click(user.at("s512"));
        report("commit a move", 4, [&](int round) { user.keys(round % 2 == 0 ? "Right" : "Left"); });
    }
};

WEIR_TEST(ChartBenchmark)
#include "chart_benchmark.moc"
