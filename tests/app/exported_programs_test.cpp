#include "tests/app/scratch_folder.h"
#include "tests/support/registry.h"

#include <QRegularExpression>
#include <QTest>

#include <cmath>
#include <map>
#include <random>

using namespace weir::test;

namespace {

/// Declarations whose values mix every operator, so that a wrong precedence or spelling changes one of them.
QString randomDeclarations() {
    std::mt19937 random(1); // NOLINT(bugprone-random-generator-seed): a failure must repeat.
    const QStringList leaves{"time", "lag", "k", "ticks", "N", "0.7", "3", "(-2)"};
    const QStringList forms{"(@ + @)",
                            "(@ - @)",
                            "(@*@)",
                            "(@/(2 + sin(@)))",
                            "(-@)",
                            "(@^2)",
                            "(@^3)",
                            "((1.5 + cos(@))^tanh(@))",
                            "min(@, @)",
                            "max(abs(@), @)",
                            "(sqrt(1 + abs(@)) - log(2 + atan(@)))",
                            "(asin(0.5*sin(@)) + acos(0.5*cos(@)))",
                            "atan2(@, 1 + exp(sin(@)))",
                            "(sinh(tan(0.5*sin(@)))/cosh(log10(1 + abs(@))))",
                            "(ticks/N + sign(ticks - 2)*floor(ticks/3) - ceil(ticks/2))",
                            "(if ticks > 1 and (not ticks == 3 or matches) then @ else @)",
                            "(if not (ticks <> 2 and ticks <= 3) then @ elseif ticks >= 1 then @ else @)"};
    const std::function<QString(int)> expression = [&](int depth) {
        QString text = depth == 0 ? leaves[random() % leaves.size()] : forms[random() % forms.size()];
        for (auto at = text.indexOf('@'); at >= 0; at = text.indexOf('@')) {
            text.replace(at, 1, expression(depth - 1));
        }
        return text;
    };
    QString declarations;
    for (int index = 0; index < 25; ++index) {
        declarations += QString("Real r%1 = tanh(0.1*%2);\n").arg(index).arg(expression(3));
    }
    return declarations;
}

/// Empty if the results agree in every row and column.
QString differenceOf(const QString& actual, const QString& expected) {
    const QStringList actualRows = actual.split('\n');
    const QStringList expectedRows = expected.split('\n');
    if (actualRows.size() != expectedRows.size() || actualRows.front() != expectedRows.front()) {
        return QString("%1 rows for %2, under %3").arg(actualRows.size()).arg(expectedRows.size()).arg(actualRows[0]);
    }
    for (qsizetype row = 1; row < actualRows.size(); ++row) {
        const QStringList have = actualRows[row].split(',');
        const QStringList want = expectedRows[row].split(',');
        for (qsizetype column = 0; column < want.size(); ++column) {
            const double wanted = want[column].toDouble();
            if (have.size() != want.size() ||
                !(std::abs(have[column].toDouble() - wanted) <= 1e-4 * (1 + std::abs(wanted)))) {
                return QString("row %1, column %2: %3 for %4")
                    .arg(row)
                    .arg(column)
                    .arg(have.value(column), want[column]);
            }
        }
    }
    return {};
}

/// A program of the user's own, in each language, that uses an export.
struct Callers {
    QString cpp;
    QString python;
    QString matlab;
};

} // namespace

class ExportedProgramsTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;
    std::map<QString, Ending> prepared_;

    static void addLanguages() {
        QTest::addColumn<QString>("language");
        for (const char* language : {"cpp", "python", "matlab"}) {
            QTest::newRow(language) << QString(language);
        }
    }

    static QString simulate(const QString& language, const QString& name) {
        return language == "cpp"      ? QString("./%1/build/simulate").arg(name)
               : language == "python" ? QString("/usr/bin/python3 -B %1/simulate.py").arg(name)
                                      : QString("octave-cli --path %1 %1/simulate.m").arg(name);
    }

    /// Exports the plant, the lookups or the chart to the folder MODEL_LANGUAGE, and builds it, unless that has been
    /// done.
    Ending prepare(const QString& model, const QString& language) {
        const QString name = model + '_' + language;
        const QString source = model == "plant"     ? "plant.mo --set k=3"
                               : model == "lookups" ? "lookups.mo --model Lookups.All"
                                                    : "chart.weir --input inputs.csv";
        QStringList commands{QString("weir export %1 --to %2 -o %3").arg(source, language, name)};
        if (language == "cpp") {
            commands << QString("cmake -S %1 -B %1/build -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS=-Werror").arg(name)
                     << QString("cmake --build %1/build").arg(name);
        }
        const auto [ending, isNew] = prepared_.try_emplace(name, Ending{.status = 0});
        for (qsizetype index = 0; isNew && index < commands.size() && ending->second.status == 0; ++index) {
            ending->second = folder_.run(commands[index]);
        }
        return ending->second;
    }

    Ending call(const QString& language, const QString& name, const Callers& callers, const QString& linked) {
        if (language == "python") {
            folder_.write(name + "/caller.py", callers.python);
            return folder_.run(QString("/usr/bin/python3 -B %1/caller.py").arg(name));
        }
        if (language == "matlab") {
            folder_.write("caller.m", callers.matlab);
            return folder_.run(QString("octave-cli --path %1 caller.m").arg(name));
        }
        folder_.write("caller.cpp", callers.cpp);
        const Ending built = folder_.run(QString("c++ -std=c++17 -I %1 caller.cpp %2 -o caller").arg(name, linked));
        return built.status != 0 ? built : folder_.run("./caller");
    }

    void compareRuns(const QString& weir, const QString& exported, const QString& options) {
        const Ending expected = folder_.run(weir + options);
        const Ending actual = folder_.run(exported + options);
        WEIR_VERIFY_STATUS(expected, 0);
        WEIR_VERIFY_STATUS(actual, 0);
        QCOMPARE(differenceOf(actual.output, expected.output), QString());
        QCOMPARE(actual.errors.count("tick 3"), expected.errors.contains("tick 3") ? 1 : 0);
    }

private slots:
    void initTestCase() {
        QVERIFY(folder_.write("plant.mo", sample("plant.mo").replace("// More declarations.", randomDeclarations())));
        QVERIFY(folder_.write("lookups.mo", sample("lookups.mo")));
        QVERIFY(folder_.write("chart.weir", sample("chart.weir")));
        QVERIFY(folder_.write("inputs.csv", "time,go,level\n0,0,1\n1,1,2\n4.2,1,6\n4.2,1,0\n20,1,0\n"));
    }

    void aPlantRunsAsInWeir_data() { addLanguages(); }
    void aPlantRunsAsInWeir() {
        QFETCH(QString, language);
        const QString name = "plant_" + language;
        WEIR_VERIFY_STATUS(prepare("plant", language), 0);
        const QString program = simulate(language, name);
        compareRuns("weir run plant.mo --set k=3", program, "");
        compareRuns("weir run plant.mo", program,
                    " --set k=1 --set h=0.5 --set u=2 --start 0.1 --stop=0.2 --vars \"x, twice,h[*],v,NAN\"");

        WEIR_VERIFY_STATUS(folder_.run(program + " --set N=5"), 2);
        WEIR_VERIFY_STATUS(folder_.run(program + " --vars nothing"), 2);
        const Ending failed = folder_.run(program + " --set limit=1");
        QCOMPARE(failed.status, 3);
        QVERIFY2(failed.errors.contains("at time 0, x is past 100% of its 'limit'"), qPrintable(failed.errors));
    }

    void tablesAreReadAsInWeir_data() { addLanguages(); }
    void tablesAreReadAsInWeir() {
        QFETCH(QString, language);
        const QString program = simulate(language, "lookups_" + language);
        QVERIFY(folder_.write("curve.txt", "#1\ndouble curve(4,3)\n0 1 2\n1 0 5\n2 3 3\n3 1 8\n"));
        WEIR_VERIFY_STATUS(prepare("lookups", language), 0);
        const Ending expected = folder_.run("weir run lookups.mo --model Lookups.All --set gain=1.5");
        WEIR_VERIFY_STATUS(expected, 0);
        QVERIFY(folder_.write("curve.txt", "no longer a table"));
        const Ending actual = folder_.run(program + " --set gain=1.5");
        WEIR_VERIFY_STATUS(actual, 0);
        QCOMPARE(differenceOf(actual.output, expected.output), QString());

        WEIR_VERIFY_STATUS(folder_.run(program + " --set schemes[1].peak=5"), 2);
        const Ending outside = folder_.run(program + " --set gain=100");
        QCOMPARE(outside.status, 3);
        QVERIFY2(outside.errors.contains("outside the table"), qPrintable(outside.errors));
    }

    /// The lag rests until its input steps to 2 at time 0.1.
    void aPlantIsEmbedded_data() { addLanguages(); }
    void aPlantIsEmbedded() {
        QFETCH(QString, language);
        WEIR_VERIFY_STATUS(prepare("plant", language), 0);
        const Callers callers{
            .cpp =
                "#include \"model.h\"\nint main() { models::P_Plant::Simulator s; s.set(\"k\", 5); s.advance_to(0.1);"
                "s.set_u(2); s.advance_to(0.2); std::printf(\"%g %.9f\", s.get(\"twice\"), s.get_lag()); }",
            .python = "from model import Simulator\ns = Simulator(); s.set('k', 5); s.advance_to(0.1); s.set('u', 2)\n"
                      "s.advance_to(0.2); print(s.get('twice'), s.get('lag'))",
            .matlab = "s = Simulator(); s.set('k', 5); s.advance_to(0.1); s.set('u', 2); s.advance_to(0.2);"
                      "fprintf('%g %.9f', s.get('twice'), s.get('lag'));"};
        const Ending called =
            call(language, "plant_" + language, callers,
                 "plant_cpp/build/libP_Plant_model.a plant_cpp/build/libweir_runtime.a -lsundials_cvode");
        WEIR_VERIFY_STATUS(called, 0);
        QCOMPARE(called.output.section(' ', 0, 0).toDouble(), 10.0);
        QVERIFY(std::abs(called.output.section(' ', 1, 1).toDouble() - 2 * (1 - std::exp(-0.1))) < 1e-6);
    }

    void aChartRunsAsInWeir_data() { addLanguages(); }
    void aChartRunsAsInWeir() {
        QFETCH(QString, language);
        const QString name = "chart_" + language;
        WEIR_VERIFY_STATUS(prepare("chart", language), 0);
        compareRuns("weir run chart.weir --input inputs.csv", simulate(language, name), " --set wait=0.5");
    }

    /// `fill` is entered by the first scan. Its timer shows half a second to the third, and it is left by the fourth.
    void aChartIsAController_data() { addLanguages(); }
    void aChartIsAController() {
        QFETCH(QString, language);
        WEIR_VERIFY_STATUS(prepare("chart", language), 0);
        const Callers callers{
            .cpp = "#include \"controller.h\"\n#include <cstdio>\nint main() { models::Filler::Controller c;"
                   "c.parameters.wait = 0.5; c.inputs.go = true; c.start(); for (int i = 0; i < 5; ++i) { c.scan();"
                   "std::printf(\"%d%lld \", c.outputs.valve, c.outputs.batches); } }",
            .python =
                "from controller import Controller\nc = Controller(); c.parameters.wait = 0.5; c.inputs.go = True\n"
                "c.start()\nfor i in range(5): c.scan(); print('%d%d ' % (c.outputs.valve, c.outputs.batches), end='')",
            .matlab = "c = Controller(); c.parameters.wait = 0.5; c.inputs.go = true; c.start();"
                      "for i = 1:5, c.scan(); fprintf('%d%d ', c.outputs.valve, c.outputs.batches); end"};
        const Ending called = call(language, "chart_" + language, callers, "chart_cpp/build/libFiller_controller.a");
        WEIR_VERIFY_STATUS(called, 0);
        QCOMPARE(called.output, "10 10 11 01 11 ");
    }

    void theControllerInCppNeedsNoHeapAndNoLibrary() {
        WEIR_VERIFY_STATUS(prepare("chart", "cpp"), 0);
        WEIR_VERIFY_STATUS(
            folder_.run(
                "c++ -std=c++17 -Os -Wall -Wextra -Werror -fno-exceptions -fno-rtti -c chart_cpp/controller.cpp"),
            0);
        const Ending listed = folder_.run("nm --undefined-only --format=just-symbols controller.o");
        WEIR_VERIFY_STATUS(listed, 0);
        static const QRegularExpression plain(
            "^(mem(cpy|set|move)|str(len|cmp)|snprintf|floor|trunc|__stack_chk_fail|__.*_chk)$");
        for (const QString& symbol : listed.output.split('\n', Qt::SkipEmptyParts)) {
            QVERIFY2(plain.match(symbol).hasMatch(), qPrintable(symbol));
        }
    }
};

WEIR_TEST(ExportedProgramsTest)
#include "exported_programs_test.moc"
