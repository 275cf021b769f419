#include "core/natives/natives.h"
#include "tests/support/registry.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>

#include <cmath>
#include <numbers>

using namespace weir;
using natives::Failure;
using Numbers = std::vector<double>;

namespace {

/// An argument as a test writes it.
struct Given {
    Given(double number) : values{number} {}
    Given(int number) : values{static_cast<double>(number)} {}
    Given(const char* string) : text(string) {}
    Given(Numbers elements, std::vector<int> sizes = {}) : values(std::move(elements)), shape(std::move(sizes)) {}

    std::optional<std::string> text;
    Numbers values;
    std::vector<int> shape;
};

struct Run {
    /// The arguments after the call.
    std::vector<Numbers> call(const std::string& name, std::vector<Given> given) {
        std::vector<natives::Argument> arguments;
        for (Given& each : given) {
            each.values = each.text ? Numbers{context.handleOf(*each.text)} : each.values;
            arguments.push_back({each.text ? flat::Type::String : flat::Type::Real, each.shape, each.values});
        }
        const natives::Native* const native = natives::find(name);
        if (native == nullptr || native->argumentCount != given.size()) {
            throw std::logic_error("no native " + name + " with this many arguments");
        }
        native->function(context, arguments);
        std::vector<Numbers> after(given.size());
        std::transform(given.begin(), given.end(), after.begin(), [](const Given& each) { return each.values; });
        return after;
    }

    double result(const std::string& name, std::vector<Given> given) {
        given.emplace_back(0);
        return call(name, given).back().front();
    }

    natives::Context context;
};

QByteArray contentsOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : "missing";
}

void create(const QString& path, const QByteArray& contents) {
    QFile file(path);
    QVERIFY(file.open(QIODevice::WriteOnly) && file.write(contents) == contents.size());
}

} // namespace

class ExternalCallsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    QString home_ = QDir::currentPath();

private slots:
    void initTestCase() { QVERIFY(QDir::setCurrent(folder_.path())); }
    void cleanupTestCase() { QDir::setCurrent(home_); }

    void scansStrings() {
        Run run;
        QCOMPARE(run.context.text(run.result("ModelicaStrings_substring", {"pipework", 5, 8})), "work");
        QVERIFY_THROWS_EXCEPTION(Failure, run.result("ModelicaStrings_substring", {"pipe", 2, 5}));
        QCOMPARE(run.result("ModelicaStrings_compare", {"Tank", "tANK", 0}), 2.0);
        const auto real = run.call("ModelicaStrings_scanReal", {"k= -1.5e2;", 3, 0, 0, 0});
        QCOMPARE((Numbers{real[3][0], real[4][0]}), (Numbers{10, -150}));
        QCOMPARE(run.call("ModelicaStrings_scanInteger", {" 12.5", 1, 0, 0, 0})[3][0], 1.0);
        QCOMPARE(run.context.text(run.result("ModelicaStrings_scanIdentifier", {" tank_2.h", 1, 0})), "tank_2");
        QCOMPARE(run.context.text(run.result("ModelicaStrings_scanString", {"\"a b\" c", 1, 0})), "a b");
    }

    void hashesAsTheLibrarysManualSays() {
        QCOMPARE(Run().result("ModelicaStrings_hashString", {"this is a test"}), 1827717433.0);
    }

    void takesAStepOfXorshift() {
        // From the state 1, the three shifts give 2^25 + 1.
        const std::uint64_t next = ((std::uint64_t{1} << 25U) + 1) * 2685821657736338717U;
        const auto after = Run().call("ModelicaRandom_xorshift64star", {Numbers{1, 0}, Numbers(2), 0});
        QCOMPARE(after[1][0], static_cast<double>(static_cast<std::int32_t>(next)));
        QCOMPARE(after[2][0], std::fmod(std::ldexp(static_cast<double>(next), -64) + 0.5, 1));
    }

    void findsTheOneFrequencyOfACosine() {
        Numbers samples(30);
        for (std::size_t at = 0; at < samples.size(); ++at) {
            samples[at] = std::cos(2 * std::numbers::pi * 4 * static_cast<double>(at) / 30 + 0.5);
        }
        const auto after = Run().call("ModelicaFFT_kiss_fftr", {samples, 30, 0, 0, Numbers(16), Numbers(16), 0});
        QCOMPARE(after[4][4], 15.0 / 16);
        QCOMPARE(after[5][4], 0.5);
        QVERIFY(after[4][3] < 1e-14);
    }

    void givesLapackItsMatricesByColumns() {
        const Given matrix({1, 2, 0, 4}, {2, 2});
        QCOMPARE(Run().call("dgesv", {2, 1, matrix, 2, Numbers(2), Numbers{5, 8}, 2, 0})[5], (Numbers{1, 2}));
        QCOMPARE(Run().result("dlange", {"I", 2, 3, Given({1, 2, 3, 0, 0, 4}, {2, 3}), 2, Numbers(2)}), 6.0);
        QCOMPARE(Run().call("dpotrf", {"U", 2, Given({4, 2, 0, 10}, {2, 2}), 2, 0})[2], (Numbers{2, 1, 0, 3}));
    }

    void survivesSizesThatAreWrong() {
        QCOMPARE(Run().result("dgesv", {3, 1, Numbers(4), 2, Numbers(2), Numbers(2), 3}), -4.0);
        QVERIFY(Run().result("dgesv", {300, 1, Numbers(4), 300, Numbers(2), Numbers(2), 300}) > 0);
        QVERIFY_THROWS_EXCEPTION(Failure, Run().result("ModelicaStrings_length", {3}));
    }

    void readsATableFromATextFile() {
        create("pumps.txt", "#1\ndouble small(1,2)\n0 0\ndouble big(2,3) # q, h, P\n0, 10, 1;\n2 6\n+3e0\n");
        Run run;
        const auto table = [&](const char* name) {
            return run.result("ModelicaStandardTables_CombiTable1D_init2",
                              {"pumps.txt", name, Numbers(), 0, 2, Numbers{3, 2}, 2, 1, 2, 0});
        };
        QCOMPARE(run.result("ModelicaStandardTables_CombiTable1D_getValue", {table("big"), 2, 0.5}), 9.0);
        QCOMPARE(run.result("ModelicaStandardTables_CombiTable1D_getDerValue", {table("big"), 1, 0.5, 4}), 4.0);
        QVERIFY_THROWS_EXCEPTION(Failure, table("small"));
        QVERIFY_THROWS_EXCEPTION(Failure, table("medium"));
    }

    void readsTheMatFilesThatItWritesAndNoPartOfOne() {
        const Numbers values{1, 2, 3, 4, 5, 6.5};
        for (const auto& [file, version] : {std::pair("old.mat", "4"), std::pair("new.mat", "7")}) {
            Run writer;
            writer.result("ModelicaIO_writeRealMatrix", {file, "first", Numbers{9}, 1, 1, 0, version});
            writer.result("ModelicaIO_writeRealMatrix", {file, "M", values, 2, 3, 1, version});
            QCOMPARE(Run().call("ModelicaIO_readRealMatrix", {file, "M", Numbers(6), 2, 3, 0})[2], values);
            QCOMPARE(Run().call("ModelicaIO_readMatrixSizes", {file, "first", Numbers(2)})[2], (Numbers{1, 1}));
            const QByteArray whole = contentsOf(file);
            for (qsizetype size = 0; size < whole.size(); ++size) {
                create("cut.mat", whole.first(size));
                QVERIFY_THROWS_EXCEPTION(Failure,
                                         Run().call("ModelicaIO_readMatrixSizes", {"cut.mat", "M", Numbers(2)}));
            }
        }
    }

    void neverChangesAFileThatItDidNotCreate() {
        create("log.txt", "mine\n");
        Run run;
        run.call("ModelicaInternal_removeFile", {"log.txt"});
        QCOMPARE(run.result("ModelicaInternal_stat", {"log.txt"}), 1.0);
        run.call("ModelicaInternal_print", {"one", "log.txt"});
        run.call("ModelicaInternal_print", {"two", "./log.txt"});
        QCOMPARE(run.context.text(run.result("ModelicaInternal_readLine", {"log.txt", 2, 0})), "two");
        QCOMPARE(contentsOf("log.txt"), "mine\n");
        QCOMPARE(contentsOf("log-2.txt"), "one\ntwo\n");
    }

    void writesOnlyVisibleFilesBelowTheWorkingFolder() {
        const QTemporaryDir elsewhere;
        const std::string outside = elsewhere.filePath("note.txt").toStdString();
        QVERIFY(QFile::link(elsewhere.path(), "shortcut"));
        for (const char* path : {outside.c_str(), "shortcut/note.txt", ".hidden"}) {
            QVERIFY_THROWS_EXCEPTION(Failure, Run().call("ModelicaInternal_print", {"text", path}));
        }
        QVERIFY(QDir(elsewhere.path()).isEmpty());
        for (const char* name : {"system", "exit", "ModelicaInternal_rename", "ModelicaInternal_rmdir"}) {
            QVERIFY(natives::find(name) == nullptr);
        }
    }
};

WEIR_TEST(ExternalCallsTest)
#include "external_calls_test.moc"
