#include "tests/support/registry.h"

#include <QDir>
#include <QFileInfo>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

#include <cmath>
#include <csignal>

namespace {

constexpr const char* decay = R"(weir: 1
classes:
  Decay:
    parameters: {k: 1, weights: [1, 2]}
    inputs: {u: 0}
    variables: {x: {start: 1, fixed: true}, late: Boolean}
    equations: [der(x) = u - k*x, late = time >= 0.75]
    experiment: {stop: 1, interval: 0.5}
  Failing:
    variables: {y: Real}
    equations: [y = sqrt(0.6 - time)]
  Endless:
    variables: {x: {start: 1, fixed: true}, v: {start: 0, fixed: true}}
    equations: [der(x) = v, der(v) = -x]
  Misspelt:
    variables: {level: Real}
    equations: [levle = 1]
)";

struct Finished {
    int status = -1;
    QString output;
    QString errors;
};

} // namespace

class CommandLineTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    void write(const QString& name, const QByteArray& contents) {
        QFile file(folder_.filePath(name));
        QVERIFY(file.open(QIODevice::WriteOnly) && file.write(contents) == contents.size());
    }

    QString read(const QString& name) {
        QFile file(folder_.filePath(name));
        return file.open(QIODevice::ReadOnly) ? file.readAll() : "missing";
    }

    void start(QProcess& process, const QString& arguments) {
        process.setWorkingDirectory(folder_.path());
        process.start(WEIR_PROGRAM, QProcess::splitCommand(arguments));
    }

    static Finished finish(QProcess& process) {
        const bool hasEnded = process.waitForFinished(120000) && process.exitStatus() == QProcess::NormalExit;
        return {hasEnded ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
    }

    Finished weir(const QString& arguments) {
        QProcess process;
        start(process, arguments);
        return finish(process);
    }

private slots:
    void initTestCase() { write("m.weir", decay); }

    void takesAMethodAndTellsWhatTheRunCost() {
        const Finished plain = weir("run m.weir --model Endless --method adams");
        const Finished counted = weir("run m.weir --model Endless --method adams --stats");
        QCOMPARE(plain.errors, "");
        QCOMPARE(counted.output, plain.output);
        const QString table = counted.errors.simplified();
        for (const char* row :
             {"read ", "flatten ", "analyse ", "compile ", "simulate ", "states 2", "steps by BDF 0"}) {
            QVERIFY2(table.contains(row), qPrintable(table));
        }
        QVERIFY(weir("run m.weir --model Endless --method BDF --stats").errors.simplified().contains("by Adams 0"));
        const Finished unknown = weir("run m.weir --method euler");
        QCOMPARE(unknown.status, 2);
        QVERIFY(unknown.errors.contains("auto, adams or bdf"));
    }

    void writesCsvWithTwoRowsAtAnEvent() {
        const Finished run = weir("run m.weir --vars late --set weights={3,-0.125} --vars weights[2],k");
        QCOMPARE(run.errors, "");
        QCOMPARE(run.output, "time,late,weights[2],k\n0,0,-0.125,1\n0.5,0,-0.125,1\n0.75,0,-0.125,1\n"
                             "0.75,1,-0.125,1\n1,1,-0.125,1\n");
    }

    void takesTimesSettingsAndATableInUtf16() {
        write("u.csv", QByteArray("\xFF\xFE") + QByteArray("t\0;\0u\0\n\0000\0;\0004\0,\0005\0", 18));
        const Finished run = weir("run m.weir --start -1 --stop 0 --interval 0.1 --tolerance 1e-10 --set k=2 --input "
                                  "u.csv --vars x -o r.csv");
        QCOMPARE(run.errors + run.output, "");
        const QStringList rows = read("r.csv").trimmed().split('\n');
        QCOMPARE(rows.size(), 12);
        QVERIFY(rows[4].startsWith("-0.7,") && rows[4].size() >= 18);
        QVERIFY(std::abs(rows.last().section(',', 1).toDouble() - (2.25 - 1.25 * std::exp(-2))) < 1e-7);
    }

    void quotesNamesThatNeedIt() {
        write("q.mo", "model Q Real a[1, 1] = {{100000}}; Real 'b\"' = -0.0; end Q;");
        QCOMPARE(weir("run q.mo --interval 1").output, "time,\"a[1,1]\",\"b\"\"\"\n0,100000,0\n1,100000,0\n");
    }

    void checksExplainsAndLists() {
        QCOMPARE(weir("check m.weir").output, "Decay is ready to run: 2 variables, 2 equations, 1 state\n");
        QVERIFY(weir("explain m.weir --model Endless").output.contains("der(v)"));
        QCOMPARE(weir("list m.weir").output, "Decay\nFailing\nEndless\nMisspelt\n");
        QCOMPARE(weir("list m.weir --examples").output, "Decay\n");
        QVERIFY(weir("list --examples").output.split('\n').contains("Process.Examples.ControlledTanks"));
        QVERIFY(weir("--version").output.startsWith("weir 0."));
        QVERIFY(weir("--help").output.contains("Examples:") && weir("run --help").output.contains("--tolerance"));
    }

    void findsAModelInALibraryFolder() {
        QVERIFY(QDir(folder_.path()).mkdir("libs"));
        write("libs/Mine.mo", "package Mine model One Real x = 1; end One; end Mine;");
        QCOMPARE(weir("run -L libs --model Mine.One --interval 1").output, "time,x\n0,1\n1,1\n");
    }

    void endsWithTheRightStatus_data() {
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* command, int status, const char* message) {
            QTest::newRow(command) << status << message;
        };
        row("", 2, "Usage:");
        row("rnu m.weir", 2, "did you mean 'run'?");
        row("run m.weir --stpo 1", 2, "did you mean '--stop'?");
        row("run m.weir --stop soon", 2, "--stop takes a number, not 'soon'");
        row("run m.weir other.weir", 2, "one argument too many");
        row("run", 2, "give a file");
        row("run m.weir -L nowhere", 2, "nowhere: error: no such library folder");
        row("run m.weir -o nowhere/r.csv", 2, "nowhere/r.csv: error: cannot write the result");
        row("run m.weir -o ./m.weir", 2, "the run reads this file");
        row("run m.weir -o /dev/full", 3, "cannot write the result");
        row("run absent.weir", 1, "absent.weir: error: ");
        row("run m.weir --input absent.csv", 1, "absent.csv: error: ");
        row("check m.weir --model Misspelt", 1, "m.weir:17:17: error: ");
        row("run m.weir --model Failing", 3, "sqrt");
    }

    void endsWithTheRightStatus() {
        QFETCH(int, status);
        QFETCH(QString, message);
        const Finished run = weir(QTest::currentDataTag());
        QVERIFY2(run.errors.contains(message), qPrintable(run.errors));
        QCOMPARE(run.status, status);
    }

    void keepsAnOldResultIfTheModelIsWrongAndTheRowsSoFarIfTheRunFails() {
        write("old.csv", "precious");
        QCOMPARE(weir("run m.weir --model Misspelt -o old.csv").status, 1);
        QCOMPARE(read("old.csv"), "precious");
        QCOMPARE(weir("run m.weir --model Failing --interval 0.25 -o old.csv").status, 3);
        QVERIFY2(read("old.csv").contains("\n0.5,0.316227766"), qPrintable(read("old.csv")));
    }

    void keepsWholeRowsOnCtrlC() {
        QProcess process;
        start(process, "run m.weir --model Endless --stop 1e9 --interval 1 -o long.csv");
        QTRY_VERIFY_WITH_TIMEOUT(QFileInfo(folder_.filePath("long.csv")).size() > 0, 120000);
        QVERIFY(process.processId() > 0);
        kill(static_cast<pid_t>(process.processId()), SIGINT);
        const Finished run = finish(process);
        QCOMPARE(run.status, 130);
        QVERIFY(run.errors.contains("the result has the rows up to time"));
        const QString result = read("long.csv");
        QVERIFY(result.endsWith('\n'));
        QCOMPARE(result.count(','), 2 * result.count('\n'));
    }
};

WEIR_TEST(CommandLineTest)
#include "command_line_test.moc"
