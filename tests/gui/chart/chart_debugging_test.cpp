#include "gui/chart/subchart_items.h"
#include "gui/plot/timing_diagram.h"
#include "tests/gui/chart/chart_driver.h"
#include "tests/support/registry.h"

#include <QTcpServer>
#include <QTcpSocket>

using namespace weir;
using namespace weir::test;

namespace {

const QString panel = ChartDriver::fileOf(R"(
scan: 1
inputs:
  go: {value: false, control: button}
  automatic: {value: false, control: switch}
  rate: {value: 0, min: 0, max: 10, control: slider}
  level: 0.5
variables: {presses: Integer, total: Real, word: String, seen: IntegerList}
steps:
  Wait: {initial: true, actions: P total = total + rate; P word = "level " + level;}
  Work: {actions: S presses = presses + 1; S seen.add(presses);}
transitions:
  - {from: Wait, to: Work, when: go | level > 1}
  - {from: Work, to: Wait, when: automatic}
experiment: {stop: 100})");

QString remote(const QString& socket) {
    return ChartDriver::fileOf(QString(R"(
scan: 0.02
socket: %1
inputs: {level: {value: 0, socket: L1}, name: {value: '"nobody"', socket: true}}
outputs: {full: {type: Boolean, socket: true}, reply: {type: String, socket: true}}
steps:
  Low: {initial: true}
  High: {actions: N full; S reply = "hello " + name;}
transitions: [{from: Low, to: High, when: level > 1}, {from: High, to: Low, when: level < 1}]
experiment: {stop: 600})")
                                   .arg(socket));
}

/// Takes what has come, and says whether that line has come by now.
bool hears(QTcpSocket& peer, QByteArray& heard, const char* line) {
    return (heard += peer.readAll()).contains(line);
}

} // namespace

class ChartDebuggingTest : public QObject {
    Q_OBJECT

private slots:
    void controlsActOnTheNextSingleScan() {
        const ChartDriver user(panel);
        user.scanTo(0);
        QCOMPARE(user.transition(0).holds(), false);
        user.click(user.at(user.node("rate").pos() + QPointF(0, 9)));
        QCOMPARE(user.variable("rate").reading(), "5");
        user.scanTo(1);
        user.scanTo(2);
        QCOMPARE(user.variable("total").reading(), "10");
        QCOMPARE(user.variable("word").reading(), "\"level 0.5\"");
        QCOMPARE(user.step("Wait").timer(), "2.00 s");

        user.click(user.at("go"));
        user.click(user.at("automatic"));
        user.scanTo(3);
        QVERIFY(user.step("Work").hasToken());
        QCOMPARE(user.transition(1).holds(), true);
        user.scanTo(4);
        user.scanTo(5);
        QVERIFY(user.step("Wait").hasToken() && !user.variable("go").isOn());
        QCOMPARE(user.variable("seen").reading(), "[1]");
        QCOMPARE(user.text(), panel);
    }

    void aForcedInputHoldsUntilItIsReleasedAndABreakpointPauses() {
        const ChartDriver user(panel);
        user.click(user.at("Work"));
        user.keys("F9");
        user.scanTo(0);
        user.doubleClick(user.at("level"));
        user.enter({"much"});
        WEIR_VERIFY_HOLDS(user.find<QLabel>("phrase note").text(), "is not a number");
        user.keys("Ctrl+A");
        user.enter({"2"});
        user.keys("F5");
        QTRY_VERIFY_WITH_TIMEOUT(user.isPaused(), patience);
        QCOMPARE(user.now(), 1.0);
        WEIR_VERIFY_HOLDS(user.log(), "paused at Work");
        user.keys("Shift+F8");
        user.scanTo(2);
        QCOMPARE(user.variable("level").reading(), "0.5");
    }

    void eachCallHasItsTokenAndItsLaneAndIsReplayed() {
        const ChartDriver user(ChartDriver::fileOf(R"(
scan: 1
steps: {Start: {initial: true, actions: S Dose.spawn(2); S Dose.spawn(5);}}
procedures:
  Dose:
    variables: {amount: Real}
    steps: {Pour: {enter: true}, Drip: , Done: {exit: true}}
    transitions: [{from: Pour, to: Drip, when: Pour.s >= amount}, {from: Drip, to: Done, when: Drip.s >= 1}]
experiment: {stop: 10, interval: 0.5})"));
        user.runToEnd();
        auto& plot = user.find<QCustomPlot>();
        plot.replot();
        QString lanes;
        for (const gui::StepLanes::Lane* lane : plot.findChild<gui::TimingDiagram*>()->steps().lanes()) {
            lanes += QString::fromStdString(lane->level) + ':';
            for (const auto& [step, begin, end] : lane->stays) {
                lanes += QString(" %1 %2-%3").arg(QString::fromStdString(step.text())).arg(begin).arg(end);
            }
            lanes += '\n';
        }
        QCOMPARE(lanes, "Chart: Start 0-inf\nDose[1]: Pour 0-3 Drip 3-5\nDose[2]: Pour 0-6 Drip 6-8\n");

        const auto replay = [&](double time) {
            const QCPAxisRect& pane = *plot.axisRect(0);
            user.click(plot.mapTo(&user.window(),
                                  QPoint(qRound(pane.axis(QCPAxis::atBottom)->coordToPixel(time)), pane.center().y())));
        };
        replay(1.2);
        QCOMPARE(dynamic_cast<gui::SubchartItem&>(user.node("Dose")).busyCount(), 2U);
        user.doubleClick(user.at("Dose"));
        QCOMPARE(user.step("Pour").tokens(), (QStringList{"1", "2"}));
        replay(4.2);
        QCOMPARE(user.step("Drip").tokens(), QStringList{"1"});
        QCOMPARE(user.step("Pour").tokens(), QStringList{"2"});
    }

    void aClientConnectsOnlyWhenToldAndOutlivesBadLinesAndALostPeer() {
        QTcpServer server;
        QVERIFY(server.listen(QHostAddress::LocalHost));
        const ChartDriver user(remote(QString("{port: %1}").arg(server.serverPort())));
        user.scanTo(0);
        user.scanTo(0.02);
        WEIR_VERIFY_HOLDS(user.log(), "stays closed");
        QVERIFY(!server.hasPendingConnections());

        user.choose("use sockets");
        QCOMPARE(user.run().speed(), 1.0);
        user.keys("F5");
        QTRY_VERIFY_WITH_TIMEOUT(server.hasPendingConnections(), patience);
        QTcpSocket& peer = *server.nextPendingConnection();
        QByteArray heard;
        peer.write("nonsense\nL1|deep\nL2|1\nname|a|b\r\nL1|1.");
        peer.flush();
        QTRY_VERIFY_WITH_TIMEOUT(user.log().contains("no socket input has the identifier 'L2'"), patience);
        WEIR_VERIFY_HOLDS(user.log(), "'nonsense' is not of the form");
        WEIR_VERIFY_HOLDS(user.log(), "'deep' is not a number");
        peer.write("5\n");
        QTRY_VERIFY_WITH_TIMEOUT(hears(peer, heard, "hello a|b\n"), patience);
        QCOMPARE(heard, "full|0\nreply|\nfull|1\nreply|hello a|b\n");

        peer.abort();
        QTRY_VERIFY_WITH_TIMEOUT(server.hasPendingConnections(), patience);
        WEIR_VERIFY_HOLDS(user.log(), "lost the connection");
        QVERIFY(user.step("High").hasToken());
        server.nextPendingConnection()->write(QByteArray(200'000, 'x'));
        QTRY_VERIFY_WITH_TIMEOUT(user.log().contains("a line ran past"), patience);
        QVERIFY(user.run().isUnderWay());
    }

    void aServerListensOnLoopbackAndSaysIfItsPortIsTaken() {
        QTcpServer holder;
        QVERIFY(holder.listen(QHostAddress::LocalHost));
        const quint16 port = holder.serverPort();
        const ChartDriver user(remote(QString("{port: %1, server: true}").arg(port)));
        user.choose("use sockets");
        user.keys("F5");
        QTRY_VERIFY_WITH_TIMEOUT(user.log().contains("cannot listen on"), patience);
        holder.close();
        user.choose("use sockets");
        user.choose("use sockets");
        WEIR_VERIFY_HOLDS(user.log(), QString("listening on 127.0.0.1:%1").arg(port));

        QTcpSocket peer;
        QByteArray heard;
        peer.connectToHost(QHostAddress::LocalHost, port);
        peer.write("L1|2\n");
        QTRY_VERIFY_WITH_TIMEOUT(hears(peer, heard, "full|1\n"), patience);
        user.keys("Shift+F5");
        QTRY_COMPARE_WITH_TIMEOUT(peer.state(), QAbstractSocket::UnconnectedState, patience);
    }
};

WEIR_TEST(ChartDebuggingTest)
#include "chart_debugging_test.moc"
