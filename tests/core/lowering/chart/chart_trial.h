// Runs a chart that scans once a second, and gives its variables scan by scan.
#pragma once

#include "tests/support/registry.h"
#include "tests/support/trial.h"

#include <QTest>

#include <sstream>

namespace weir::test {

/// `contents` are the keys of the chart `Chart`, and `others` further classes, each without indentation.
inline std::string chartFile(const std::string& contents, const std::string& others = {}) {
    const auto indented = [](const std::string& text, const std::string& margin) {
        std::string result;
        std::istringstream lines(text);
        for (std::string line; std::getline(lines, line);) {
            result += margin + line + '\n';
        }
        return result;
    };
    return "weir: 1\nclasses:\n  Chart:\n    kind: chart\n    scan: 1\n" + indented(contents, "    ") +
           indented(others, "  ");
}

inline Trial runChart(const std::string& contents, int scans, TrialOptions options = {}) {
    options.experiment = {.stop = scans + 0.5, .interval = 0.5};
    return runModel(chartFile(contents), options);
}

/// The values after the start and after each scan, with blanks between them.
inline std::string trace(const Trial& trial, std::string_view column) {
    std::ostringstream text;
    text.precision(15);
    for (int scan = 0; scan < trial.plan.stop; ++scan) {
        text << (scan > 0 ? " " : "") << trial.at(column, scan + 0.5) + 0.0;
    }
    return text.str();
}

} // namespace weir::test
