#include "core/export/saving.h"
#include "tests/support/registry.h"

#include <QDirIterator>
#include <QTemporaryDir>
#include <QTest>

using namespace weir;
using exports::Files;

class SavingTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;
    Diagnostics diagnostics_;

    /// The message of a refusal, or nothing.
    QString save(const Files& files, const QString& name = "out") {
        try {
            exports::save({}, files, folder_->filePath(name).toStdString(), diagnostics_);
            return {};
        } catch (const Error& error) {
            return error.what();
        }
    }

    void write(const QString& name, const QByteArray& bytes) {
        QDir().mkpath(QFileInfo(folder_->filePath(name)).path());
        QFile file(folder_->filePath(name));
        QVERIFY(file.open(QIODevice::WriteOnly) && file.write(bytes) == bytes.size());
    }

    /// Each file as `path=bytes`, and each empty folder.
    QString contents() const {
        QStringList found;
        QDirIterator entries(folder_->path(), QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot,
                             QDirIterator::Subdirectories);
        while (entries.hasNext()) {
            QFile file(entries.next());
            const QString name = file.fileName().mid(folder_->path().size() + 1);
            if (entries.fileInfo().isDir() ? QDir(file.fileName()).isEmpty() : !name.endsWith(".weir-export")) {
                found << name + (file.open(QIODevice::ReadOnly) ? '=' + file.readAll() : "/");
            }
        }
        found.sort();
        return found.join(' ');
    }

private slots:
    void init() {
        folder_.emplace();
        diagnostics_ = {};
    }

    void replacesAnEarlierExportAndLeavesTheUsersFiles() {
        QCOMPARE(save({{"a", "1", true}, {"src/b", "2"}, {"old", "3"}}), "");
        QVERIFY(QFileInfo(folder_->filePath("out/a")).isExecutable());
        write("out/build/mine", "4");
        QCOMPARE(save({{"a", "5"}, {"src/b", "6"}}), "");
        QCOMPARE(contents(), "out/a=5 out/build/mine=4 out/src/b=6");
        QVERIFY(diagnostics_.all().empty());
    }

    void keepsAFileThatWasEditedSince() {
        QCOMPARE(save({{"a", "1"}, {"b", "2"}}), "");
        write("out/a", "mine");
        QCOMPARE(save({{"a", "3"}, {"b", "4"}}), "");
        QCOMPARE(contents(), "out/a.edited=mine out/a=3 out/b=4");
        QCOMPARE(diagnostics_.all().size(), 1U);
    }

    void refusesWhatWeirDidNotWrite() {
        write("thesis/chapter", "mine");
        QVERIFY(save({{"a", "1"}, {"b", "2"}}, "thesis").contains("did not write this folder"));
        QVERIFY(save({{"a", "1"}, {"b", "2"}}, "thesis/chapter").contains("a file has its name"));
        QCOMPARE(save({{"a", "1"}, {"b", "2"}}), "");
        write("out/c", "mine");
        QVERIFY(save({{"a", "3"}, {"c", "4"}}).contains("did not write this file"));
        QCOMPARE(contents(), "out/a=1 out/b=2 out/c=mine thesis/chapter=mine");
    }

    void leavesNothingOfAnExportThatFails() {
        const Files clashing{{"a", "1"}, {"a/b", "2"}};
        QVERIFY(!save(clashing, "new/deep").isEmpty());
        QVERIFY(!save({{"a", "1"}, {"../b", "2"}}).isEmpty());
        QCOMPARE(contents(), "");
        QCOMPARE(save({{"a", "1"}, {"b", "2"}}), "");
        // This one fails only when the first file has been replaced.
        write("out/src", "mine");
        QVERIFY(!save({{"a", "3"}, {"src/c", "4"}}).isEmpty());
        QCOMPARE(contents(), "out/a=1 out/b=2 out/src=mine");
    }

    void writesAFolderOfOneFileAsThatFileIfItIsNamedSo() {
        QCOMPARE(save({{"report.tex", "1"}}, "tanks.tex"), "");
        QCOMPARE(save({{"report.tex", "2"}}, "tanks"), "");
        QCOMPARE(contents(), "tanks.tex=1 tanks/report.tex=2");
    }
};

WEIR_TEST(SavingTest)
#include "saving_test.moc"
