// Times the window on a diagram of 1,000 modules: `build/bin/gui_tests diagram_benchmark`. CTest does not run it.
#include "core/model/members.h"
#include "tests/benchmarks/window/processor_time.h"
#include "tests/gui/driver.h"

using namespace weir;
using weir::test::Driver;
using weir::test::report;

namespace {

/// Twenty cascades of 25 tanks, each with its valve.
QString largePlant() {
    QString modules;
    QString links;
    for (int number = 0; number < 500; ++number) {
        const QPoint at(number % 25 * 220, number / 25 * 200);
        modules += QString("      tank%1: {class: Process.Tank, at: [%2, %3]}\n").arg(number).arg(at.x()).arg(at.y());
        modules += QString("      valve%1: {class: Process.HandValve, at: [%2, %3]}\n")
                       .arg(number)
                       .arg(at.x() + 90)
                       .arg(at.y() + 80);
        links += QString("      - [tank%1.outlet, valve%1.inlet]\n").arg(number);
        links += number % 25 < 24 ? QString("      - [valve%1.outlet, tank%2.inlet]\n").arg(number).arg(number + 1)
                                  : QString();
    }
    return "weir: 1\nclasses:\n  Plant:\n    modules:\n" + modules + "    links:\n" + links;
}

/// A library of 10,000 classes, in 100 files.
void writeLibrary(const Driver& user) {
    user.write("libraries/Large/package.mo", "package Large end Large;");
    for (int file = 0; file < 100; ++file) {
        QString text = QString("within Large; package P%1\n").arg(file);
        for (int number = 0; number < 100; ++number) {
            text += QString("model M%1 parameter Real k = 1; Real x; equation der(x) = -k*x; end M%1;\n").arg(number);
        }
        user.write(QString("libraries/Large/P%1.mo").arg(file), text + QString("end P%1;").arg(file));
    }
}

} // namespace

class DiagramBenchmark : public QObject {
    Q_OBJECT

private slots:
    void aThousandModules() {
        Driver user;
        writeLibrary(user);
        user.restart();
        const QString path = user.write("large.weir", largePlant());
        report("open", 1, [&](int) { user.window().open(path); });
        QCOMPARE(user.flowsheet().parts().size(), 1000U);
        gui::CanvasView& canvas = user.tab().canvas();
        const auto zoomToAndFro = [&](int round) { canvas.zoomBy(round % 2 == 0 ? 1.02 : 1 / 1.02); };
        report("frame while zooming, all in view", 20, zoomToAndFro);
        canvas.zoomBy(0.35 / canvas.zoom());
        report("frame while zooming, at 35 %", 20, zoomToAndFro);
        canvas.zoomBy(1 / canvas.zoom());
        canvas.centerOn(&user.node("tank262"));
        report("frame while zooming, at 100 %", 20, zoomToAndFro);
        const QPoint start = user.at("tank262");
        user.press(start);
        report("frame while dragging", 20,
               [&](int round) { user.moveTo(start + QPoint(10 * (round % 3), round % 2 * 20)); });
        user.release(start);
        report("begin a link", 1, [&](int) { user.click(user.pin("tank262.tap")); });
        user.click(start);
        const auto nudge = [&](int round) { user.keys(round % 2 == 0 ? "Right" : "Left"); };
        report("commit a move", 10, nudge);
        report("commit a value", 10, [&](int round) {
            user.flowsheet().commit(
                {model::edit::SetValue{{Name("Plant")}, splitDotted("tank262.area"), std::to_string(round + 2)}});
        });
        const model::SnapshotPtr snapshot = user.window().session().store().snapshot();
        for (int file = 0; file < 100; ++file) {
            model::findClass(*snapshot, nullptr, "Large.P" + std::to_string(file) + ".M99");
        }
        report("a move, 10,000 classes loaded", 10, nudge);
        user.keys("Ctrl+A");
        report("copy all", 1, [&](int) { user.keys("Ctrl+C"); });
        report("delete all", 1, [&](int) { user.keys("Del"); });
        report("paste all", 1, [&](int) { user.keys("Ctrl+V"); });
        QCOMPARE(user.flowsheet().links().size(), 980U);
    }
};

WEIR_TEST(DiagramBenchmark)
#include "diagram_benchmark.moc"
