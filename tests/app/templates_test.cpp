#include "tests/app/scratch_folder.h"
#include "tests/support/registry.h"

#include <QDirIterator>
#include <QRegularExpression>
#include <QTest>

using namespace weir::test;

class TemplatesTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;

    Ending exportTo(const QString& model, const QString& options) {
        return folder_.run(QString("weir export m.mo --model %1 %2").arg(model, options));
    }

    Ending render(const QString& text, const QString& language = sample("awk/language.yaml")) {
        folder_.write("own/language.yaml", language);
        folder_.write("own/out.txt.mustache", text);
        return exportTo("Decay", "--templates own --to own -o -");
    }

    QMap<QString, QString> filesIn(const QString& name) {
        QMap<QString, QString> files;
        for (QDirIterator entry(folder_.pathOf(name), QDir::Files, QDirIterator::Subdirectories); entry.hasNext();) {
            const QString path = QDir(folder_.pathOf(name)).relativeFilePath(entry.next());
            files[path] = folder_.read(name + '/' + path);
        }
        return files;
    }

private slots:
    void initTestCase() { QVERIFY(folder_.write("m.mo", sample("small.mo"))); }

    void aNewLanguageIsAFolder() {
        for (const QString path : {"awk/language.yaml", "awk/step.awk.mustache", "awk/partials/step.mustache"}) {
            QVERIFY(folder_.write("mine/" + path, sample(path)));
        }
        folder_.write("mine/awk/notes/as-is.txt", "{{untouched}}");
        WEIR_VERIFY_STATUS(exportTo("Decay", "--templates mine --to awk -o euler"), 0);
        QCOMPARE(folder_.read("euler/step.awk"),
                 "BEGIN {\n    k = 0.5\n    print_ = 3\n    x = 2\n    der_x = -(k*(x-print_))\n"
                 "    s[1] = x\n    d[1] = der_x\n    s[1] += d[1]\n    x = s[1]\n"
                 "    print \"It \\\"decays\\\"\\012slowly\", x\n}\n");
        QCOMPARE(folder_.read("euler/notes/as-is.txt"), "{{untouched}}");
        QCOMPARE(folder_.run("awk -f euler/step.awk").output, "It \"decays\"\nslowly 2.5\n");
    }

    void theDescriptionHasWhatAReportNeeds() {
        const Ending ending =
            render("{{#parameters}}{{name}}={{value}} [{{unit}}] {{doc}}{{^is_last}}; {{/is_last}}{{/parameters}}\n"
                   "{{#variables}}\n{{#is_state}}\n{{name}} from {{start}}\n{{/is_state}}\n{{/variables}}\n\n"
                   "{{#components}}{{#equations}}{{left}} == {{right}}\n{{/equations}}{{/components}}"
                   "{{=<% %>=}}<%#order%><%#is_simultaneous%>solve for <%#unknowns%><%name%>"
                   "<%/unknowns%><%/is_simultaneous%><%/order%> {{<%order.count%>}}");
        WEIR_VERIFY_STATUS(ending, 0);
        QCOMPARE(ending.output, "k=0.5 [1/s] The rate; print=3 []\nx from 2\n\nder(x) == -(k*(x-print))\ny^3+y == x\n"
                                "solve for y {{2}}");
    }

    void aFolderWithoutALanguageChangesFilesOfTheShippedOne() {
        folder_.write("changes/README.md.mustache", "Our {{model.name}}\n");
        WEIR_VERIFY_STATUS(exportTo("Decay", "--templates changes --to python -o changed"), 0);
        QCOMPARE(folder_.read("changed/README.md"), "Our P.Decay\n");
        QVERIFY(folder_.read("changed/model.py").contains("# der(x) = -k*(x - 'print')"));
    }

    void aFaultInATemplateIsPlaced_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("language");
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("message");
        const QString awk = sample("awk/language.yaml");
        QTest::newRow("name") << "a\n {{model.nmae}}" << awk << 1 << "out.txt.mustache:2:2: .*did you mean 'name'";
        QTest::newRow("open section") << "{{#order}}" << awk << 1 << ":1:1: error: the section 'order' is not closed";
        QTest::newRow("wrong end") << "{{#order}}{{/model}}" << awk << 1 << ":1:11: error: 'model' is not the section";
        QTest::newRow("open tag") << "x {{model" << awk << 1 << ":1:3: error: this tag is not closed";
        QTest::newRow("no partial") << "{{> gone}}" << awk << 1 << "no file partials/gone.mustache";
        QTest::newRow("endless partial") << "{{> self}}" << awk << 1 << "'self' includes itself";
        QTest::newRow("list as text") << "{{order}}" << awk << 1 << "'order' is not text";
        QTest::newRow("key") << "x"
                             << "index_bse: 1" << 1 << "language.yaml:1:1: .*did you mean 'index_base'";
        QTest::newRow("part") << "{{#program}}{{/program}}" << QString(awk).replace("s[@index]", "s[@idx]") << 1
                              << "language.yaml:13:10: error: '@idx' stands for nothing";
        QTest::newRow("form") << "{{#program}}{{/program}}" << QString(awk).replace("power", "other") << 4
                              << "m.mo:7:5: .*no form 'operators.power'";
    }
    void aFaultInATemplateIsPlaced() {
        QFETCH(QString, text);
        QFETCH(QString, language);
        QFETCH(int, status);
        QFETCH(QString, message);
        folder_.write("own/partials/self.mustache", "{{> self}}{{> self}}");
        const Ending ending = render(text, language);
        WEIR_VERIFY_STATUS(ending, status);
        QVERIFY2(ending.errors.contains(QRegularExpression(message, QRegularExpression::DotMatchesEverythingOption)),
                 qPrintable(ending.errors));
    }

    void whatALanguageLacksIsRefusedByName() {
        const Ending ending = exportTo("Outer", "--to cpp -o refused");
        WEIR_VERIFY_STATUS(ending, 4);
        QVERIFY2(ending.errors.contains("ModelicaStrings_length") && ending.errors.contains("a declaration in counter"),
                 qPrintable(ending.errors));
        QVERIFY(!QFileInfo::exists(folder_.pathOf("refused")));
    }

    void theCodeDoesNotGrowWithTheModelAndIsAlwaysTheSame() {
        for (const auto& [language, code] :
             {std::pair("cpp", "model.cpp"), {"python", "model.py"}, {"matlab", "equations.m"}}) {
            const auto exported = [&, format = QString(language)](int size, const QString& name) {
                exportTo("Row", QString("--set N=%1 --to %2 -o %3%2").arg(size).arg(format, name));
                return filesIn(name + format);
            };
            const QMap<QString, QString> small = exported(10, "small");
            const QMap<QString, QString> large = exported(1000, "large");
            QVERIFY(small[code].contains("outflow = 0.5*sqrt(h)"));
            QCOMPARE(large[code].count('\n'), small[code].count('\n'));
            QVERIFY(exported(1000, "again") == large);
        }
    }

    void whatIsSharedIsWrittenOnce() {
        WEIR_VERIFY_STATUS(exportTo("Doubling", "--to matlab -o doubling"), 0);
        QVERIFY(folder_.read("doubling/equations.m").size() < 20'000);
    }
};

WEIR_TEST(TemplatesTest)
#include "templates_test.moc"
