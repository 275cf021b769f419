#include "tests/support/registry.h"

#include <QTest>

#include <filesystem>
#include <map>
#include <string>

namespace weir::test {
namespace {

std::multimap<std::string, Factory>& factories() {
    static std::multimap<std::string, Factory> byFile;
    return byFile;
}

} // namespace

bool enrol(const char* sourcePath, Factory factory) {
    factories().emplace(std::filesystem::path(sourcePath).stem().string(), factory);
    return true;
}

int runEnrolled(int argc, char** argv) {
    const std::string wanted = argc > 1 ? argv[1] : "";
    QStringList arguments{QString::fromLocal8Bit(argv[0])};
    for (int index = 2; index < argc; ++index) {
        arguments << QString::fromLocal8Bit(argv[index]);
    }
    int ran = 0;
    int failed = 0;
    for (const auto& [file, factory] : factories()) {
        if (wanted.empty() || wanted == file) {
            ++ran;
            failed += QTest::qExec(factory().get(), arguments) != 0 ? 1 : 0;
        }
    }
    if (ran == 0) {
        qCritical("no test file named %s", wanted.c_str());
    }
    return ran == 0 || failed > 0 ? 1 : 0;
}

} // namespace weir::test
