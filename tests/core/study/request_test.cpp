#include "core/study/columns.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

using namespace weir;
using namespace weir::test;

namespace {

const std::string tanks = R"(
package P
  model Base
    parameter Real k = 2;
    parameter String label = "a";
    input Real u(unit = "m") = 1;
    input Integer gear = 0;
    Real x[2, 2] = k*[1, 2; 3, 4]*time;
    Real 'a, b' = u + gear;
    annotation(experiment(StopTime = 4, Interval = 1));
  end Base;
  model Longer
    extends Base;
    annotation(experiment(StopTime = 6));
  end Longer;
  model Last end Last;
end P;)";

std::string columnsFor(const std::string& list) {
    const Trial trial = runModel(tanks, {.columns = study::splitNames(list)});
    std::string names;
    for (const study::Column& column : trial.plan.columns) {
        names += (names.empty() ? "" : " | ") + column.name;
    }
    return names + trial.messages();
}

} // namespace

class RequestTest : public QObject {
    Q_OBJECT

private slots:
    void choosesTheLastModelWithAnExperimentAndInheritsWhatThatLeavesOut() {
        QCOMPARE(runModel(tanks).times, (std::vector<double>{0, 1, 2, 3, 4, 5, 6}));
        QCOMPARE(runModel(tanks, {.model = "Base", .experiment = {.interval = 2}}).times,
                 (std::vector<double>{0, 2, 4}));
    }

    void choosesTheLastModelAndNotAPartOfIt() {
        const Trial trial = runModel("model A Real a = 1; end A; model B model C end C; Real b = 2; end B; "
                                     "partial model D end D;");
        QCOMPARE(trial.last("b"), 2.0);
        QCOMPARE(trial.times.size(), 501U);
        WEIR_VERIFY_MENTIONS(runModel("package P end P;"), "no class that can be run");
    }

    void selectsColumnsInTheOrderAskedFor() {
        QCOMPARE(columnsFor("'a, b', x[2, 1],time,k,x[2,1]"), "a, b | x[2,1] | k");
        QCOMPARE(columnsFor("x[1,*],*ea*"), "x[1,1] | x[1,2] | gear");
        QCOMPARE(columnsFor("x"), "x[1,1] | x[1,2] | x[2,1] | x[2,2]");
        QCOMPARE(columnsFor(""), "u | gear | " + columnsFor("x") + " | a, b");
    }

    void takesAWrongRequestForAnErrorOfUsage() {
        for (const TrialOptions& options : std::vector<TrialOptions>{{.model = "Nothing"},
                                                                     {.experiment = {.stop = -1}},
                                                                     {.experiment = {.interval = 0}},
                                                                     {.experiment = {.interval = 1e-300}},
                                                                     {.experiment = {.tolerance = 2}},
                                                                     {.settings = {"k"}},
                                                                     {.settings = {"k=1+"}},
                                                                     {.settings = {"kk=1"}},
                                                                     {.columns = {"label"}},
                                                                     {.columns = {"y*"}}}) {
            QCOMPARE(checkModel(tanks, options).status(), 2);
        }
        WEIR_VERIFY_MENTIONS(runModel(tanks, {.columns = {"gaer"}}), "did you mean 'gear'?");
    }

    void blamesTheModelForItsOwnExperiment() {
        QCOMPARE(checkModel("model M annotation(experiment(StartTime = 2)); end M;").status(), 1);
    }

    void interpolatesRealInputsAndHoldsOthers() {
        const Trial trial = runModel(tanks, {.inputTable = "\xEF\xBB\xBFtime;u [m];gear\n1;10;1\n3;20,5;2\n"});
        QCOMPARE(trial.at("u", 0), 10.0);
        QCOMPARE(trial.at("a, b", 2), 16.25);
        QCOMPARE(trial.last("a, b"), 22.5);
    }

    void passesOverTheColumnsThatNoInputNeeds() {
        const Trial trial = runModel(tanks, {.inputTable = "Time,Gear,remark\n0,3,cold start\n1,4,\n"});
        QCOMPARE(trial.last("gear"), 4.0);
        WEIR_VERIFY_MENTIONS(trial, "warning: P.Longer has no free input named 'remark'");
        QCOMPARE(runModel(tanks, {.inputTable = "time,remark\n0,1\n"}).status(), 1);
        QCOMPARE(runModel(tanks, {.inputTable = "time,u,gaer\n0,1,1\n"}).status(), 1);
    }

    void refusesATableThatDoesNotFitTheModel() {
        WEIR_VERIFY_MENTIONS(runModel(tanks, {.inputTable = "time,gaer\n0,1\n"}), "did you mean 'gear'?");
        WEIR_VERIFY_MENTIONS(runModel(tanks, {.inputTable = "time,gear\n0,1.5\n"}), "'gear' is an Integer");
        WEIR_VERIFY_MENTIONS(runModel(tanks, {.inputTable = "time,u (cm)\n0,1\n"}), "this column is in cm");
        WEIR_VERIFY_MENTIONS(runModel(tanks, {.inputTable = "time,u,u\n0,1,2\n"}), "two columns for 'u'");
    }
};

WEIR_TEST(RequestTest)
#include "request_test.moc"
