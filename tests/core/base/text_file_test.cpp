#include "core/base/text_file.h"
#include "tests/core/model/draft.h"
#include "tests/support/registry.h"

#include <sys/resource.h>

#include <csignal>

using namespace weir;
using namespace weir::test;
using namespace std::string_literals;

class TextFileTest : public QObject {
    Q_OBJECT

private slots:
    void decodesEachEncodingAndGivesBackTheSameBytes() {
        for (const std::string& bytes :
             {"hö €\r\n"s, "\xEF\xBB\xBFhö €\r\n"s, "h\xF6 \x80\r\n"s, "\xFF\xFEh\0\xF6\0 \0\xAC\x20\r\0\n\0"s,
              "\xFE\xFF\0h\0\xF6\0 \x20\xAC\0\r\0\n"s, "h\0\xF6\0 \0\xAC\x20\r\0\n\0"s}) {
            const std::optional<DecodedText> decoded = decode(bytes);
            QVERIFY(decoded);
            WEIR_COMPARE_TEXT(decoded->text, "hö €\r\n");
            QVERIFY(encode(decoded->text, decoded->encoding) == bytes);
        }
    }

    void recognisesAnotherScript() {
        const std::string text = "doc: Уровень жидкости в открытом резервуаре, который наполняется сверху через клапан";
        WEIR_COMPARE_TEXT(decode(*encode(text, {"WINDOWS-1251"}))->text, text);
    }

    void refusesWhatIsNoText() {
        QVERIFY(!decode("PK\3\4\0\x14 an archive"s));
        QVERIFY(!decode("\xFF\xFEodd"));
        QVERIFY(!decode("\xEF\xBB\xBFh\xF6he"));
    }

    void namesWhyAFileCannotBeRead() {
        const Folder folder;
        WEIR_VERIFY_HOLDS(errorOf([&] { readTextFile(folder.path("absent")); }), "no such file");
        WEIR_VERIFY_HOLDS(errorOf([&] { readTextFile(folder.path()); }), "is a directory");
        QFile::resize(QString::fromStdString(folder.write("huge", "")), qint64{1} << 30U);
        WEIR_VERIFY_HOLDS(errorOf([&] { readTextFile(folder.path("huge")); }), "limit");
    }

    void writesThroughALinkAndKeepsPermissions() {
        const Folder folder;
        const QString real = QString::fromStdString(folder.write("real", "old"));
        QFile::setPermissions(real, QFile::ReadOwner | QFile::WriteOwner);
        QFile::link(real, QString::fromStdString(folder.path("link")));
        writeFileAtomically(folder.path("link"), "new");
        WEIR_COMPARE_TEXT(folder.read("real"), "new");
        QVERIFY(!QFile::permissions(real).testFlag(QFile::ReadOther));
    }

    void leavesAReadOnlyFileAlone() {
        const Folder folder;
        QFile::setPermissions(QString::fromStdString(folder.write("kept", "old")), QFile::ReadOwner);
        WEIR_VERIFY_HOLDS(errorOf([&] { writeFileAtomically(folder.path("kept"), "new"); }), "read-only");
        WEIR_COMPARE_TEXT(folder.read("kept"), "old");
    }

    void leavesTheOldFileWholeWhenSpaceRunsOut() {
        const Folder folder;
        folder.write("kept", "old");
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit tight{16, usual.rlim_max};
        const auto handler = std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &tight);
        const std::string message = errorOf([&] { writeFileAtomically(folder.path("kept"), std::string(99, 'x')); });
        setrlimit(RLIMIT_FSIZE, &usual);
        std::signal(SIGXFSZ, handler);
        WEIR_VERIFY_HOLDS(message, "cannot write");
        WEIR_COMPARE_TEXT(folder.read("kept"), "old");
        QCOMPARE(QDir(QString::fromStdString(folder.path())).entryList(QDir::Files | QDir::Hidden),
                 QStringList{"kept"});
    }
};

WEIR_TEST(TextFileTest)
#include "text_file_test.moc"
