#include "core/base/diagnostic.h"
#include "core/study/csv_reader.h"
#include "tests/support/registry.h"

#include <QTest>
#include <fmt/format.h>

using namespace weir;

namespace {

/// The table in one line, or its fault.
std::string reading(const QString& text) {
    const SourceFile file("in.csv", text.toStdString());
    try {
        const study::Table table = study::readTable(file);
        std::string result = fmt::format("{}", fmt::join(table.times, " "));
        for (const study::TableColumn& column : table.columns) {
            if (column.fault) {
                return render(*column.fault);
            }
            result += fmt::format(" | {}: {}", column.heading, fmt::join(column.values, " "));
        }
        return result;
    } catch (const Error& error) {
        return render(error.diagnostic());
    }
}

} // namespace

class CsvReaderTest : public QObject {
    Q_OBJECT

private slots:
    void readsTheSameTable_data() {
        QTest::addColumn<QString>("text");
        QTest::newRow("plain") << "time,u\n0,1234.5\n0.5,-1\n";
        QTest::newRow("Windows, no last line end") << "time,u\r\n0,1234.5\r\n0.5,-1";
        QTest::newRow("semicolons") << "sep=;\ntime;u;\n0;1234,5;\n0,5;-1;\n;;\n";
        QTest::newRow("grouped digits") << "time;u\n0;1.234,5\n0,5;\u22121\n";
        QTest::newRow("quotes") << "\"time\",\"u\"\n\"0\",\"1,234.5\"\n\"0.5\",\"-1\"\n";
        QTest::newRow("tabs") << "Time (s)\tu\n0\t1.2345E+03\n.5\t-1\n";
        QTest::newRow("blanks") << "  time   u\n  0   +1234.5\n 0.5 -1 \n";
        QTest::newRow("title and comments") << "Trial 4, at tea time\n\nu, time\n# cold\n1234.5, 0\n\n-1, 0.5\n";
        QTest::newRow("numbered rows") << ",time,u\n0,0,1234.5\n1,0.5,-1\n";
        QTest::newRow("header as a comment") << "# time,u\n0,1234.5\n0.5,-1\n";
    }

    void readsTheSameTable() {
        QFETCH(QString, text);
        QCOMPARE(reading(text), "0 0.5 | u: 1234.5 -1");
    }

    void keepsSubscriptsWholeAndReadsTruthValues() {
        QCOMPARE(reading("t,u[1,2],on\n1,1.234,TRUE\n1,2,false\n"), "1 1 | u[1,2]: 1.234 2 | on: 1 0");
    }

    void refuses_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* text, const char* message) { QTest::newRow(message) << text << message; };
        row("time;u\n0;1,234\n", "2:3: error: '1,234' may mean 1234 or 1.234");
        row("time;u\n0;1.234\n", "2:3: error: '1.234' may mean 1.234 or 1234");
        row("time;u\n0,5;1.5\n", "'1.5' has another decimal mark than '0,5'");
        row("time,u\n0,5,1,5\n", "part the columns with semicolons");
        row("time,u,v\n0,1\n", "no value for 'v'");
        row("time,u\n0,nan\n", "'nan' is not a finite number");
        row("time,u\n2,0\n1,0\n", "3:1: error: the time goes back here, from 2 to 1");
        row("time [min],u\n0,0\n", "in seconds, not in 'min'");
        row("0,1\n1,2\n", "needs a header line");
        row("time,u\n0,1\n#DIV/0!,2\n", "'#DIV/0!' is not a finite number");
        row("time,u\n", "no rows");
    }

    void refuses() {
        QFETCH(QString, text);
        QFETCH(QString, message);
        QVERIFY2(reading(text).find(message.toStdString()) != std::string::npos, reading(text).c_str());
    }
};

WEIR_TEST(CsvReaderTest)
#include "csv_reader_test.moc"
