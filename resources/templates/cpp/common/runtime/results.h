// Writes a run as CSV: a row at each multiple of the interval, and two (before, after) at an event that changes a
// column.
#pragma once

#include "command_line.h"

#include <cstdio>

namespace weir {

class Results {
public:
    /// `variables` are the model's. Throws `UsageError` if the file cannot be made.
    Results(const Request& request, const void* variables);
    Results(const Results&) = delete;
    Results& operator=(const Results&) = delete;
    ~Results();

    bool is_complete() const { return is_complete_; }
    /// The time of the next row on the grid.
    double next() const;
    bool is_due(double time) const { return next() <= time + slack_at(time); }

    void write(double time);
    void before_event(double time);
    void after_event(double time, bool is_last);
    /// Throws if something could not be written.
    void finish();

private:
    void read(std::vector<double>& values, double time) const;
    double take_time(double time);
    void put(double time, const std::vector<double>& values);

    const Request& request_;
    const void* variables_;
    std::FILE* file_;
    double interval_;
    double passed_ = 0;
    bool is_complete_ = false;
    double written_time_;
    std::vector<double> written_;
    std::vector<double> before_;
    std::vector<double> after_;
    std::string line_;
};

} // namespace weir
