// Runs or checks a model that a test gives as text, and keeps all that came of it.
#pragma once

#include "core/study/run.h"

namespace weir::test {

struct TrialOptions {
    std::string model; ///< Without one, the text's last model.
    model::Experiment experiment;
    std::vector<std::string> settings;
    std::vector<std::string> columns;
    std::string inputTable; ///< The text of the table, not a path.
    solver::Method method = solver::Method::Automatic;
};

struct Trial {
    study::Outcome outcome = study::Outcome::Failed;
    Diagnostics diagnostics;
    study::Summary summary; ///< Of a check.
    study::RunPlan plan;
    std::vector<double> times;
    std::vector<std::vector<double>> rows;
    std::vector<std::string> printed;
    study::Effort effort;

    /// The exit status that the command line would give.
    int status() const { return diagnostics.exitStatus(); }
    /// All messages, as the command line would print them. The file is `test.weir`, `test.mo` or `test.xml`.
    std::string messages() const;
    bool mentions(std::string_view text) const { return messages().find(text) != std::string::npos; }

    // What the result lacks is logged with the run's messages, and reads as not a number or as no values.

    /// At a row's time its value, after the event if there is one; between rows interpolated.
    double at(std::string_view column, double time) const;
    double last(std::string_view column) const;
    /// One value for each of `times`.
    std::vector<double> values(std::string_view column) const;
    bool hasColumn(std::string_view column) const;
};

/// The text is `.weir` if it has a line that starts with `weir:`, XML if it starts with `<`, and else Modelica.
/// With no text, `options.model` names a model of the shipped libraries.
Trial runModel(const std::string& text, const TrialOptions& options = {});
Trial checkModel(const std::string& text, const TrialOptions& options = {});

} // namespace weir::test

/// Fails the test, with the messages, unless the trial ended without errors.
#define WEIR_VERIFY_DONE(trial) QVERIFY2((trial).outcome == weir::study::Outcome::Finished, (trial).messages().c_str())

/// Fails the test, with the messages, unless they hold the text.
#define WEIR_VERIFY_MENTIONS(trial, text) QVERIFY2((trial).mentions(text), (trial).messages().c_str())

#define WEIR_COMPARE_NEAR(actual, expected, margin)                                                                    \
    QVERIFY2(std::abs((actual) - (expected)) <= (margin),                                                              \
             qPrintable(QString("%1 is not %2").arg(double(actual), 0, 'g', 15).arg(double(expected), 0, 'g', 15)))
