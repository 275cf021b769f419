// Lets many Qt Test classes share one program: `core_tests matching_test` runs the class of that file.
#pragma once

#include <QObject>

#include <memory>

namespace weir::test {

using Factory = std::unique_ptr<QObject> (*)();

bool enrol(const char* sourcePath, Factory factory);

/// Runs the test file named by the first argument, or every one. Further arguments go to Qt Test.
int runEnrolled(int argc, char** argv);

} // namespace weir::test

#define WEIR_TEST(Class)                                                                                               \
    [[maybe_unused]] static const bool enrolled##Class =                                                               \
        weir::test::enrol(__FILE__, []() -> std::unique_ptr<QObject> { return std::make_unique<Class>(); });
