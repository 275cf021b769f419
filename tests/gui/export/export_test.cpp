#include "core/export/export.h"
#include "core/model/members.h"
#include "core/notation/notations.h"
#include "gui/export/export_dialog.h"
#include "gui/export/export_preview.h"
#include "gui/export/scene_draughtsman.h"
#include "gui/export/sketching.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/shell/class_tab.h"
#include "tests/gui/driver.h"

#include <QComboBox>
#include <QPlainTextEdit>
#include <QProcess>
#include <QPushButton>
#include <QStandardPaths>
#include <QSvgRenderer>

using namespace weir;
using namespace weir::test;

// The tests are defined apart, since moc loses count of the braces in their raw strings.
class ExportTest : public QObject {
    Q_OBJECT

    static QString logOf(const Driver& driver) { return driver.find<QPlainTextEdit>("export log").toPlainText(); }

private slots:
    void theDialogPreviewsAndSaves();
    void theDialogSaysWhyItRefuses();
    void modelicaHasIconsPlacementsAndLinesThatMeet();
    void aChartInModelicaShowsMovingTokensAtEachDepth();
    void anyClassHasAPicture();
    void theReportCompiles();
};

namespace {

constexpr auto tanks = "Process.Examples.ControlledTanks";

const QString awkward = R"(weir: 1
classes:
  "50% of $\\x_{1} & #2 ~^":
    doc: "Ends \\end{document} here.\n\nαβ → 水 «ok» <b>"
    inputs: {"u_1 [a]": {value: 1, unit: m3/s, doc: "[1] \"quoted\" 100%"}}
    variables: {x: {start: 1, fixed: true}, y: Real}
    equations: {"a & b": "der(x) = if x > 0.5 then -x/(1 + y^2) else 'u_1 [a]'", loop: y + sin(y) = x}
  Top: {doc: "\\input{secret} %", modules: {"p{1}": "'50% of $\\\\x_{1} & #2 ~^'"}}
)";

/// The first file of an export that is drawn as on the command line, or else the messages.
QString exported(const std::string& format, const std::string& name, const QString& text = {}) {
    model::Store store = notation::makeStore({});
    const model::DocumentPtr file =
        text.isEmpty() ? nullptr : store.document(store.create("test.weir", text.toStdString()));
    const model::SnapshotPtr snapshot = store.snapshot();
    const gui::SceneDraughtsman draughtsman;
    const exports::Request request{{snapshot, &findClass(*snapshot, file.get(), name)}, {}, &draughtsman};
    Diagnostics diagnostics;
    std::optional<exports::Files> files;
    gui::runBesideEvents([&] { files = exportFiles(exports::findFormat(format), request, diagnostics); });
    return QString::fromStdString(files ? files->front().bytes : render(diagnostics.all().back()));
}

/// Where the diagram now shows a token: the small discs that are filled and have no line.
QPolygonF tokensOn(QGraphicsScene& scene) {
    const QRectF area = scene.itemsBoundingRect();
    QPolygonF centres;
    for (const exports::Figure& figure :
         gui::figuresOf([&](QPainter& painter) { scene.render(&painter, area, area); })) {
        if (figure.fill && !figure.ink && (*figure.fill)[1] > (*figure.fill)[0] + 60 && figure.box.width() < 12) {
            centres << QPointF(figure.box.centre().x, figure.box.centre().y);
        }
    }
    return centres;
}

} // namespace

void ExportTest::theDialogPreviewsAndSaves() {
    const Driver driver(
        "weir: 1\nclasses:\n  Decay:\n    variables: {x: {start: 1, fixed: true}}\n    equations: der(x) = -x\n");
    driver.choose("export model");
    auto& button = driver.find<QPushButton>("export now");
    QTRY_VERIFY_WITH_TIMEOUT(button.isEnabled(), patience);
    WEIR_VERIFY_HOLDS(logOf(driver), "Decay is ready to export");
    const QString previewed = QString::fromStdString(driver.find<gui::ExportPreview>().files().front().bytes);
    WEIR_VERIFY_HOLDS(previewed, "model Decay");
    QVERIFY(!QFile::exists(driver.path("Decay.mo")));
    driver.write("Decay.mo", "mine");
    QTest::mouseClick(&button, Qt::LeftButton);
    QCOMPARE(driver.read("Decay.mo"), "mine");
    QCOMPARE(button.text(), "&Replace");
    QTest::mouseClick(&button, Qt::LeftButton);
    QCOMPARE(driver.read("Decay.mo"), previewed);

    QTest::keyClicks(&driver.find<QComboBox>("export format"), "Py");
    QTRY_VERIFY_WITH_TIMEOUT(button.isEnabled(), patience);
    QTest::mouseClick(&button, Qt::LeftButton);
    QVERIFY2(QFile::exists(driver.path("Decay-python/simulate.py")), qPrintable(logOf(driver)));
}

void ExportTest::theDialogSaysWhyItRefuses() {
    const Driver driver("weir: 1\nclasses:\n  Wrong:\n    variables: {level: Real}\n    equations: levle = 1\n");
    driver.choose("export model");
    QTRY_VERIFY_WITH_TIMEOUT(logOf(driver).contains("levle"), patience);
    QVERIFY(!driver.find<QPushButton>("export now").isEnabled());
}

void ExportTest::modelicaHasIconsPlacementsAndLinesThatMeet() {
    const QString text = exported("modelica", tanks);
    QCOMPARE(exported("modelica", tanks), text);
    QCOMPARE(text.count("connect("), text.count(QRegularExpression(R"(connect\([^;]*annotation\(\s*Line\(\s*points)")));
    const Driver driver(text, "Tanks.mo");
    QVERIFY(driver.flowsheet().links().size() > 10);
    for (const gui::PartItem* part : driver.flowsheet().parts()) {
        QVERIFY(part->isPlaced() && !part->pins().empty() && part->pins().front().artwork);
    }
    for (const gui::LinkItem* link : driver.flowsheet().links()) {
        QVERIFY(!link->givenRoute().empty());
    }
}

void ExportTest::aChartInModelicaShowsMovingTokensAtEachDepth() {
    const Driver driver(exported("modelica", "Cycle", R"(weir: 1
classes:
  Cycle:
    kind: chart
    scan: 0.1
    steps:
      "at rest": {initial: true}
      Work: {kind: macro, steps: {Inner: {kind: procedure, enter: true, call: Job}}}
    transitions: [{from: at rest, to: Work, when: time > 0.45}]
    procedures: {Job: {steps: {end: {enter: true}}}}
    experiment: {stop: 1, speed: 1000}
)"),
                        "Cycle.mo");
    QVERIFY(tokensOn(driver.flowsheet()).empty());
    driver.runToEnd();
    const QPolygonF late = tokensOn(driver.flowsheet());
    QCOMPARE(late.size(), 3);
    driver.click(driver.plotAt(0.2));
    QTRY_COMPARE(tokensOn(driver.flowsheet()).size(), 1);
    QVERIFY(!late.contains(tokensOn(driver.flowsheet()).front()));
}

void ExportTest::anyClassHasAPicture() {
    for (const char* name : {tanks, "Process.Tank", "Process"}) {
        QVERIFY2(QSvgRenderer(exported("svg", name).toUtf8()).isValid(), name);
    }
    WEIR_VERIFY_HOLDS(exported("svg", tanks), ">tank1<");
    QVERIFY(QSvgRenderer(exported("svg", "Top", awkward).toUtf8()).isValid());
}

void ExportTest::theReportCompiles() {
    if (QStandardPaths::findExecutable("pdflatex").isEmpty()) {
        QSKIP("pdflatex is not installed");
    }
    const Driver driver;
    for (const QString& report : {exported("latex", tanks), exported("latex", "Top", awkward)}) {
        for (const char* heading : {"{Diagrams}", "{Variables}", "{Equations}", "{Computing order}"}) {
            WEIR_VERIFY_HOLDS(report, heading);
        }
        QProcess latex;
        latex.setWorkingDirectory(driver.path({}));
        latex.start("pdflatex", {"-interaction=nonstopmode", "-halt-on-error", driver.write("report.tex", report)});
        QVERIFY(latex.waitForFinished(patience));
        const QString log = latex.readAllStandardOutput();
        QVERIFY2(latex.exitCode() == 0 && !log.contains("Overfull"), qPrintable(log.right(1500)));
    }
}

WEIR_TEST(ExportTest)
#include "export_test.moc"
