// Tables of small Modelica models, each with the value or the message that the specification leads to.
#pragma once

#include "tests/support/trial.h"

#include <QTest>

namespace weir::test {

/// The text is the inside of a model named M, whose variable `y` must end its run of one second at this value.
struct ValueCase {
    const char* rule;
    const char* text;
    double y;
};

/// The text is the inside of a model named M, which must be refused with this in the message.
struct FaultCase {
    const char* rule;
    const char* text;
    const char* message;
    int status = 1;
};

inline std::string modelAround(const char* text) {
    return std::string("model M\n") + text + "\nend M;\n";
}

inline void checkValues(std::initializer_list<ValueCase> cases) {
    for (const ValueCase& each : cases) {
        const Trial trial =
            runModel(modelAround(each.text), {.model = "M", .experiment = {.tolerance = 1e-9}, .columns = {"y"}});
        const bool isRight = trial.outcome == study::Outcome::Finished && std::abs(trial.last("y") - each.y) <= 1e-6;
        if (!isRight) {
            const QString found = trial.rows.empty() ? QString() : QString::number(trial.last("y"), 'g', 12);
            QTest::qFail(
                qPrintable(
                    QString("%1: y is %2, not %3\n%4").arg(each.rule, found).arg(each.y).arg(trial.messages().c_str())),
                __FILE__, __LINE__);
        }
    }
}

inline void checkFaults(std::initializer_list<FaultCase> cases) {
    for (const FaultCase& each : cases) {
        const Trial trial = checkModel(modelAround(each.text), {.model = "M"});
        if (trial.status() != each.status || !trial.mentions(each.message) || !trial.mentions("test.mo:")) {
            QTest::qFail(
                qPrintable(
                    QString("%1: status %2\n%3").arg(each.rule).arg(trial.status()).arg(trial.messages().c_str())),
                __FILE__, __LINE__);
        }
    }
}

} // namespace weir::test
