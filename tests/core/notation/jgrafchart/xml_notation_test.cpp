#include "core/notation/jgrafchart/carrying_over.h"
#include "core/notation/jgrafchart/xml_notation.h"
#include "tests/core/lowering/chart/chart_trial.h"

using namespace weir;
using namespace weir::test;

namespace {

std::string document(const std::string& elements) {
    return "<GCDocument name='J1' threadSpeed='1000'>\n" + elements + "</GCDocument>";
}

/// Links each pair of ids in a text such as `a t1  t1 b`.
std::string links(const std::string& ends) {
    std::ostringstream text;
    std::istringstream words(ends);
    for (std::string from, to; words >> from >> to;) {
        text << "<GCLink fromObject='" << from << "' toObject='" << to << "'/>\n";
    }
    return text.str();
}

std::string asWeir(const std::string& elements) {
    using namespace notation::jgrafchart;
    return weirTextOf(XmlNotation().read(std::make_shared<SourceFile>("a.xml", document(elements))));
}

/// Runs the file and what it is saved as. It fails unless the two give the same results.
Trial runFor(int scans, const std::string& elements, const std::string& inputs = {}) {
    const TrialOptions options{.experiment = {.stop = scans + 0.5, .interval = 0.5}, .inputTable = inputs};
    const Trial saved = runModel(asWeir(elements), options);
    Trial trial = runModel(document(elements), options);
    for (const study::Column& column : trial.plan.columns) {
        if (saved.values(column.name) != trial.values(column.name)) {
            QTest::qFail((column.name + " differs in\n" + asWeir(elements)).c_str(), __FILE__, __LINE__);
        }
    }
    return trial;
}

} // namespace

class XmlNotationTest : public QObject {
    Q_OBJECT

private slots:
    void followsLinksThroughSplitsJoinsAndPosts() {
        const Trial trial = runFor(4, R"(
<IntegerVariable name='n' initialValue='' value='5'/> <IntegerVariable name='step' value='2' constant='1'/>
<GCInitialStep id='a' name='Start' actionText=';'/>
<GCStep id='b' name='' actionText='S n = n + step;'/> <GCStep id='c' name=''/> <GCStep id='d' name='Third'/>
<GCTransition id='t1' actionText='n &lt; 9'/> <GCTransition id='t2' actionText='1'/>
<ParallelSplit id='s1'/> <ParallelSplit id='s2'/> <ParallelJoin id='j1'/> <ParallelJoin id='j2'/>
<ConnectionPostIn id='p' name='down' remoteString='J1.up'/> <ConnectionPostOut id='q' name='up' remoteString='J1.down'/>
)" + links("a t1  t1 s1  s1L b  s1R s2  s2L c  s2R d  b j1L  c j1R  j1 j2L  d j2R  j2 t2  t2 p  q a"));
        QCOMPARE(trial.messages(), "");
        QCOMPARE(trace(trial, "n"), "5 7 7 9 9");
        QCOMPARE(trace(trial, "Third.x"), "0 1 0 1 0");
    }

    void numbersAMacroStepsPortsFromTheLeftAndKnowsExceptionAndHistory() {
        const Trial trial = runFor(4, R"(
<DigitalIn name='Stop' value='0'/> <GCInitialStep id='S1' name='Idle'/> <GCStep id='S2' name='Held'/>
<MacroStep id='MS1' name='M' resumeMode='Default'><GCDocument>
  <EnterStep id='S3' name='Right' x='200.0'/> <EnterStep id='S4' name='Left' x='30.0'/>
</GCDocument></MacroStep>
<GCTransition id='T1' actionText='1'/> <ExceptionTransition id='T2' actionText='Stop'/> <GCTransition id='T3' actionText='!Stop'/>
)" + links("S1 T1  T1 MS1_1  MS1E T2  T2 S2  S2 T3  T3 MS1H"),
                                   "time,Stop\n0,0\n1.5,1\n3.5,0\n");
        QCOMPARE(trace(trial, "M.Right.x"), "0 1 0 0 1");
        QCOMPARE(trace(trial, "M.Left.x"), "0 0 0 0 0");
    }

    void readsWorkspacesProceduresListsAndInnerSignals() {
        const Trial trial = runFor(2, R"(
<WorkspaceObject name='IO' enabled='1' scanCycle='1'><GCDocument>
  <AnalogIn name='Level' value='0'/> <AnalogOut name='Drive' value='0'/>
  <RealVariable name='twice' updated='1' exp='2*Level'/>
</GCDocument></WorkspaceObject>
<RealList name='gains' initialValue='3;4'/>
<GrafcetProcedure name='Push'><GCDocument>
  <RealVariable name='gain'/> <EnterStep id='e' name='On' actionText='P J1.IO.Drive = gain*IO.Level;'/>
</GCDocument></GrafcetProcedure>
<GCInitialStep id='a' name='A'/> <GCTransition id='t' actionText='1'/>
<ProcedureStep id='b' name='B' grafcetProcedure='Push' parameters='V gain = gains.get(1);'/>
)" + links("a t  t b"),
                                   "time,IO.Level\n0,5\n");
        QCOMPARE(trace(trial, "IO.Drive"), "0 0 20");
        QCOMPARE(trace(trial, "IO.twice"), "10 10 10");
    }

    void followsConnectionPostsFromOneWorkspaceToAnother() {
        const Trial trial = runFor(4, R"(
<GCInitialStep id='a' name='A'/> <GCTransition id='t' actionText='1'/>
<ConnectionPostIn id='p' name='away' remoteString='J1.W.here'/> <ConnectionPostOut id='q' name='home' remoteString='J1.W.back'/>
<WorkspaceObject name='W'><GCDocument>
  <ConnectionPostOut id='p' name='here' remoteString='J1.away'/> <ConnectionPostIn id='q' name='back' remoteString='J1.home'/>
  <GCStep id='a' name='A'/> <GCTransition id='t' actionText='A.t &gt; 0'/>
)" + links("p a  a t  t q") + "</GCDocument></WorkspaceObject>" +
                                          links("a t  t p  q a"));
        QCOMPARE(trial.messages(), "");
        QCOMPARE(trace(trial, "A.x"), "1 0 0 1 0");
        QCOMPARE(trace(trial, "W.A.x"), "0 1 1 0 1");
    }

    void resumesAMacroStepAsItsModeSays() {
        const auto second = [](const std::string& mode, const std::string& port) {
            return trace(runFor(6, R"(
<GCInitialStep id='i' name='Idle'/> <GCStep id='h' name='Held'/> <IntegerVariable name='n'/>
<MacroStep id='m' name='M' resumeMode=')" +
                                       mode + R"('><GCDocument>
  <EnterStep id='a' name='First'/> <GCStep id='b' name='Second' actionText='S n = n + 1;'/> <GCTransition id='t' actionText='1'/>
  <IntegerVariable name='twice' updated='1' exp='2*n'/>
)" + links("a t  t b") + R"(</GCDocument></MacroStep>
<GCTransition id='t1' actionText='1'/> <ExceptionTransition id='t2' actionText='M.Second.x &amp; M.twice == 2'/>
<GCTransition id='t3' actionText='1'/>
)" + links("i t1  t1 m  mE t2  t2 h  h t3  t3 m" + port)),
                         "M.Second.x");
        };
        QCOMPARE(second("Default", "H"), "0 0 1 0 1 1 1");
        QCOMPARE(second("Default", ""), "0 0 1 0 0 1 1");
        QCOMPARE(second("Always", ""), "0 0 1 0 1 1 1");
        QCOMPARE(second("Never", "H"), "0 0 1 0 0 1 1");
    }

    void savesSocketsAndPlacesAndListsTheRest() {
        const std::string text =
            notation::jgrafchart::weirTextOf(notation::jgrafchart::XmlNotation().read(std::make_shared<SourceFile>(
                "a.xml", R"(<GCDocument name='J1' socketPort='4001' socketIsServer='1' socketHost='plant'>
<SocketRealIn name='Level' identifier='L1' value='0'/>
<GCInitialStep name='A' x='100' y='40' height='70'/>
<FreeText/>
<StepFusionSet/></GCDocument>)")));
        for (const char* part : {"#   line 4: this FreeText is not carried over",
                                 "#   line 5: Weir has nothing like JGrafchart's StepFusionSet",
                                 "socket: {port: 4001, server: true}", "socket: L1", "at: [130, 75]"}) {
            QVERIFY2(text.find(part) != std::string::npos, text.c_str());
        }
        WEIR_VERIFY_DONE(checkModel(text));
    }

    void keepsTheLayout() {
        const auto file = std::make_shared<SourceFile>(
            "a.xml", document("<GCStep id='a' name='A' x='100' y='40' width='200' height='70'/>"));
        const model::Document read = notation::jgrafchart::XmlNotation().read(file);
        QVERIFY(read.classes.at(0)->chart->contents.steps.at(0).placement.at == (model::Point{130, 75}));
    }

    void pointsIntoAnAttributePastItsEntities() {
        const Trial trial = checkModel(document("<GCInitialStep name='A' actionText='// &#228;&#10;S lamp = 1;'/>"));
        WEIR_VERIFY_MENTIONS(trial, "test.xml:2:53: error: no variable named 'lamp'");
    }

    void listsWhatItCannotCarryOver() {
        const Trial drawing = checkModel(document("<GCInitialStep name='A'/>\n<FreeText/>"));
        QCOMPARE(drawing.status(), 0);
        WEIR_VERIFY_MENTIONS(drawing, "test.xml:3:2: warning: this FreeText is not carried over");
        QCOMPARE(checkModel(document("<StepFusionSet/>")).status(), 4);
    }

    void refusesBrokenFiles() {
        WEIR_VERIFY_MENTIONS(checkModel("<GCDocument><GCStep></GCDocument>"), "not well-formed XML");
        WEIR_VERIFY_MENTIONS(checkModel("<sbml/>"), "starts with <GCDocument>");
        WEIR_VERIFY_MENTIONS(checkModel(document(links("a b"))), "nothing with that id");
        WEIR_VERIFY_MENTIONS(checkModel(document("<RealVariable name='v' value='much'/>")), "'much' is not a number");
    }
};

WEIR_TEST(XmlNotationTest)
#include "xml_notation_test.moc"
