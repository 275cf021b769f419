// A temporary folder in which a test writes files and runs programs.
#pragma once

#include <QDir>
#include <QProcess>
#include <QTemporaryDir>

namespace weir::test {

/// The text of a file in `samples/`. Tests run in the project's root.
inline QString sample(const QString& name) {
    QFile file("tests/app/samples/" + name);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : "missing";
}

struct Ending {
    int status = -1; ///< -1 if it did not start, crashed or hung.
    QString output;
    QString errors;
};

class ScratchFolder {
public:
    QString pathOf(const QString& name) const { return folder_.filePath(name); }

    bool write(const QString& name, const QString& contents) const {
        QFile file(pathOf(name));
        return QDir().mkpath(QFileInfo(file).path()) && file.open(QIODevice::WriteOnly) &&
               file.write(contents.toUtf8()) >= 0;
    }

    QString read(const QString& name) const {
        QFile file(pathOf(name));
        return file.open(QIODevice::ReadOnly) ? file.readAll() : "missing";
    }

    /// A command that begins with `weir` runs the program under test.
    Ending run(const QString& command) const {
        QStringList words = QProcess::splitCommand(command);
        const QString program = words.takeFirst();
        QProcess process;
        process.setWorkingDirectory(folder_.path());
        process.start(program == "weir" ? WEIR_PROGRAM : program.startsWith("./") ? pathOf(program) : program, words);
        const bool hasEnded = process.waitForFinished(280'000) && process.exitStatus() == QProcess::NormalExit;
        return {hasEnded ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
    }

private:
    QTemporaryDir folder_;
};

} // namespace weir::test

/// Fails the test, with the program's messages, unless it ended with this status.
#define WEIR_VERIFY_STATUS(ending, wanted)                                                                             \
    do {                                                                                                               \
        const weir::test::Ending& verified = (ending);                                                                 \
        QVERIFY2(verified.status == (wanted), qPrintable(QString::number(verified.status) + ": " + verified.errors));  \
    } while (false)
