#include "core/base/deep_stack.h"
#include "core/notation/notations.h"
#include "core/study/model_choice.h"
#include "core/study/translation.h"
#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

#include <thread>

using namespace weir;
using namespace weir::test;

namespace {

class Recorder : public study::RunObserver {
public:
    void begin(const study::RunPlan& plan) override { trial.plan = plan; }
    void row(double time, std::span<const double> values) override {
        trial.times.push_back(time);
        trial.rows.emplace_back(values.begin(), values.end());
    }
    void print(double /*time*/, std::string_view /*line*/) override {}

    Trial trial;
};

/// Runs one text after another, as the window does while a model is edited.
class Runs {
public:
    study::Request requestFor(const std::string& inside) const {
        model::Store store = notation::makeStore();
        const model::DocumentId id = store.create("test.mo", "model M\n" + inside + "\nend M;");
        study::Request request{.snapshot = store.snapshot(), .experiment = {.tolerance = 1e-9}, .columns = {"*"}};
        request.model = &study::chooseModel(*request.snapshot, store.document(id).get(), "M");
        request.last = last_;
        return request;
    }

    Trial run(const std::string& inside) const {
        Recorder recorder;
        recorder.trial.outcome = study::run(requestFor(inside), recorder, recorder.trial.diagnostics);
        return recorder.trial;
    }

private:
    std::shared_ptr<study::LastTranslation> last_ = std::make_shared<study::LastTranslation>();
};

/// The text has `@` where the value goes. `y` is what the second value must lead to.
struct Change {
    const char* rule;
    const char* text;
    const char* before;
    const char* after;
    double y;
};

void checkChanges(bool areReruns, std::initializer_list<Change> changes) {
    for (const Change& each : changes) {
        const Runs runs;
        const Trial first = runs.run(QString(each.text).replace("@", each.before).toStdString());
        const Trial second = runs.run(QString(each.text).replace("@", each.after).toStdString());
        const bool isRight = first.outcome == study::Outcome::Finished && !first.plan.isRerun &&
                             second.outcome == study::Outcome::Finished && std::abs(second.last("y") - each.y) < 1e-6;
        if (!isRight || second.plan.isRerun != areReruns) {
            const QString text = QString("%1: y is %2, rerun %3\n%4").arg(each.rule).arg(second.last("y"));
            QTest::qFail(qPrintable(text.arg(second.plan.isRerun).arg((first.messages() + second.messages()).c_str())),
                         __FILE__, __LINE__);
        }
    }
}

} // namespace

class RerunTest : public QObject {
    Q_OBJECT

private slots:
    void aValueThatDecidesNothingNeedsNoTranslation() {
        checkChanges(
            true,
            {{"a rate", "parameter Real k = @; Real y(start = 1); equation der(y) = -k*y;", "1", "2", std::exp(-2)},
             {"a sign", "parameter Real k = @; Real y(start = 1); equation der(y) = k*y;", "1", "-1", std::exp(-1)},
             {"a start", "parameter Real a = @; Real y(start = a, fixed = true); equation der(y) = 1;", "0", "5", 6},
             {"a derived parameter", "parameter Real a = @, b = a^2; Real y = b*time;", "2", "3", 9},
             {"a variable that is constant", "parameter Real a = @; Real y = 2*a;", "2", "3", 6},
             {"the parameter itself", "parameter Real y = @; Real x = time;", "2", "3", 3},
             {"an exponent", "parameter Real n = @; Real y = (1 + time)^n;", "2", "3", 8},
             {"a time event", "parameter Real t = @; Real y; equation der(y) = if time > t then 1 else 0;", "0.5",
              "0.2", 0.8},
             {"a period",
              "parameter Real t = @; Integer y; equation when sample(0.01, t) then y = pre(y) + 1; end when;", "0.5",
              "0.25", 4},
             {"an assertion that still holds", "parameter Real k = @; Real y = k*time; equation assert(k > 0, \"\");",
              "1", "2", 2},
             {"a linear loop", "parameter Real k = @; Real x, y; equation x + k*y = time; 2*x - 3*y = 0;", "1", "2.5",
              0.25},
             {"one of many copies",
              "model A parameter Real k = 1; Real x; equation der(x) = k; end A; A a[20](k = cat(1, ones(19), {@})); "
              "Real y = sum(a.x);",
              "1", "3", 22},
             {"a modifier that is new", "model A parameter Real k = 1; Real x = k*time; end A; A a, b@; Real y = b.x;",
              "", "(k = 4)", 4}});
    }

    void aValueThatDecidesTheStructureIsTranslated() {
        checkChanges(false,
                     {{"a size", "parameter Integer n = @; Real x[n] = fill(time, n), y = sum(x);", "2", "3", 3},
                      {"a branch", "parameter Real k = @; Real y = if k > 1 then time else -time;", "2", "0.5", -1},
                      {"a factor that was zero", "parameter Real k = @; Real y = k*time;", "0", "2", 2},
                      {"a state that goes", "parameter Real c = @; Real y; equation c*der(y) + y = time;", "1", "0", 1},
                      {"a delay that goes", "parameter Real d = @; Real y = delay(time, d);", "0.5", "0", 1},
                      {"a quotient that a condition guards",
                       "parameter Real k = @; Real y = if time > 2 then 1/k + time else time;", "1", "0", 1},
                      {"the direction of a time event",
                       "parameter Real k = @; Real y = if k*time > -0.5 then 1 else 2;", "1", "-1", 2},
                      {"a bound", "parameter Real m = @; Real y(max = m) = time;", "2", "3", 1},
                      {"an argument that was folded",
                       "function f input Real u; output Real v = 2*u; end f; parameter Real k = @; Real y = f(k)*time;",
                       "1", "2", 4},
                      {"a literal in an equation", "Real y = @*time;", "2", "3", 3}});
    }

    void aTornLoopThatWouldLoseItsAccuracyIsTranslated() {
        checkChanges(false, {{"a chain whose gain grows",
                              "parameter Real k = @; Real x[30], y = x[1]; equation for i in 1:29 loop "
                              "x[i + 1] + (if i > 1 then x[i - 1] else time) = k*x[i]; end for; x[29] = k*x[30];",
                              "2", "10", 5 - std::sqrt(24)}});
    }

    void anAssertionThatNoLongerHoldsFails() {
        const Runs runs;
        const std::string rest = "; Real y = k*time; equation assert(k > 0, \"k is too small\");";
        WEIR_VERIFY_DONE(runs.run("parameter Real k = 1" + rest));
        WEIR_VERIFY_MENTIONS(runs.run("parameter Real k = -1" + rest), "k is too small");
    }

    void messagesNameThePresentLines() {
        const Runs runs;
        const std::string rest = ";\nReal y = k*time;\nReal a(unit = \"m\") = y, b(unit = \"s\") = a;\nequation\n"
                                 "assert(y < 2, \"too high\");";
        WEIR_VERIFY_MENTIONS(runs.run("parameter Real k = 1" + rest), "test.mo:4:");
        const Trial trial = runs.run("\n\n\n\nparameter Real k = 3" + rest);
        QVERIFY(trial.plan.isRerun);
        QCOMPARE(trial.diagnostics.all().size(), 2U);
        QCOMPARE(trial.diagnostics.all()[0].place.line, 8);
        QCOMPARE(trial.diagnostics.all()[1].place.line, 10);
    }

    void oneTranslationRunsWithManyValuesAtOnce() {
        const study::Request request = Runs().requestFor(
            "parameter Real k = 1; parameter Integer n = 1; Real y[n](each start = 1); equation der(y) = -k*y;");
        study::Translation translation;
        Diagnostics diagnostics;
        study::withTranslation(request, diagnostics, {}, [&](const study::Translation& made) {
            translation = made;
            return study::Outcome::Finished;
        });
        QVERIFY(translation.program);
        const auto with = [&](std::string_view name, double value) {
            const auto& variables = modelOf(*translation.system).variables;
            const auto found = std::ranges::find(variables, name, &flat::Variable::name);
            return withValues(translation,
                              std::array{flat::ParameterValue{flat::VariableId(found - variables.begin()), value}});
        };
        QVERIFY(!with("n", 2));
        QVERIFY(!with("y[1]", 2));

        std::array<Recorder, 4> recorders;
        std::vector<std::jthread> threads;
        threads.reserve(recorders.size());
        for (Recorder& recorder : recorders) {
            threads.emplace_back([&, k = static_cast<double>(threads.size() + 1)] {
                runOnDeepStack([&] { simulate(with("k", k).value(), recorder, recorder.trial.diagnostics); });
            });
        }
        threads.clear();
        for (std::size_t index = 0; index < recorders.size(); ++index) {
            WEIR_COMPARE_NEAR(recorders[index].trial.last("y[1]"), std::exp(-1 - static_cast<double>(index)), 1e-6);
        }
    }
};

WEIR_TEST(RerunTest)
#include "rerun_test.moc"
