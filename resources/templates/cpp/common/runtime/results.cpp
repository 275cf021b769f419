#include "results.h"

#include <charconv>
#include <cmath>

namespace weir {
namespace {

std::string field_of(const std::string& name) {
    if (name.find_first_of(",\"\r\n") == std::string::npos) {
        return name;
    }
    std::string quoted = "\"";
    for (const char c : name) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

} // namespace

Results::Results(const Request& request, const void* variables)
    : request_(request), variables_(variables),
      file_(request.output.empty() ? stdout : std::fopen(request.output.c_str(), "wb")),
      interval_(request.experiment.interval), written_time_(-HUGE_VAL) {
    if (file_ == nullptr) {
        throw UsageError("cannot write " + request.output);
    }
    if (interval_ == 0) {
        interval_ = (request.experiment.stop - request.experiment.start) / 500;
    }
    std::fputs("time", file_);
    for (const Entry* column : request.columns) {
        std::fprintf(file_, ",%s", field_of(column->name).c_str());
    }
    std::fputc('\n', file_);
}

Results::~Results() {
    if (file_ != stdout) {
        std::fclose(file_);
    }
}

double Results::next() const {
    if (is_complete_) {
        return HUGE_VAL;
    }
    const Experiment& experiment = request_.experiment;
    const double time = experiment.start + passed_ * interval_;
    const double margin = 1e-6 * std::fmin(interval_, experiment.stop - experiment.start);
    return passed_ == 0 || time < experiment.stop - margin ? time : experiment.stop;
}

void Results::read(std::vector<double>& values, double time) const {
    values.clear();
    for (const Entry* column : request_.columns) {
        values.push_back(column->read(variables_));
        if (!std::isfinite(values.back())) {
            throw RunError(time, std::string(column->name) + " is not a finite number");
        }
    }
}

/// The time on the grid if one is due, so that rounding does not show in the result.
double Results::take_time(double time) {
    if (is_due(time)) {
        time = next();
        is_complete_ = time == request_.experiment.stop;
        ++passed_;
    }
    return time - written_time_ <= slack_at(time) ? written_time_ : time;
}

void Results::put(double time, const std::vector<double>& values) {
    if (time == written_time_ && values == written_) {
        return;
    }
    written_time_ = time;
    written_ = values;
    char digits[32];
    char* const limit = digits + sizeof digits;
    line_.assign(digits, std::to_chars(digits, limit, time + 0.0, std::chars_format::general, 15).ptr);
    for (const double value : values) {
        const bool is_whole = std::abs(value) < 1e15 && value == std::trunc(value);
        line_ += ',';
        line_.append(digits, is_whole ? std::to_chars(digits, limit, static_cast<long long>(value)).ptr
                                      : std::to_chars(digits, limit, value).ptr);
    }
    line_ += '\n';
    std::fwrite(line_.data(), 1, line_.size(), file_);
}

void Results::write(double time) {
    read(after_, time);
    put(take_time(time), after_);
}

void Results::before_event(double time) {
    read(before_, time);
}

void Results::after_event(double time, bool is_last) {
    read(after_, time);
    // A loop that is solved again gives its variables another rounding, which is no change.
    bool is_changed = false;
    for (std::size_t index = 0; index < after_.size(); ++index) {
        const bool is_real = request_.columns[index]->place.kind == Kind::real;
        const double noise = is_real ? 1e-10 * std::abs(before_[index]) + 1e-14 : 0;
        is_changed = is_changed || std::abs(after_[index] - before_[index]) > noise;
    }
    const bool is_wanted = is_due(time) || is_last;
    time = take_time(time);
    if (is_changed && time != written_time_) {
        put(time, before_);
    }
    if (is_changed || (is_wanted && time != written_time_)) {
        put(time, after_);
    }
}

void Results::finish() {
    if (std::fflush(file_) != 0 || std::ferror(file_) != 0) {
        throw std::runtime_error("the result could not be written");
    }
}

} // namespace weir
