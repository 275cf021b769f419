#include "gui/run/recording.h"

#include <algorithm>

namespace weir::gui {

Recording::Recording(study::RunPlan plan) : plan_(std::move(plan)), series_(plan_.columns.size()) {
    for (std::size_t column = 0; column < plan_.columns.size(); ++column) {
        columns_.emplace(plan_.columns[column].name, column);
    }
}

std::optional<std::size_t> Recording::findColumn(const std::string& name) const {
    const auto found = columns_.find(name);
    return found == columns_.end() ? std::nullopt : std::optional(found->second);
}

void Recording::append(std::span<const double> rows) {
    const std::size_t width = series_.size() + 1;
    for (; rows.size() >= width; rows = rows.subspan(width)) {
        for (std::size_t column = 0; column < series_.size(); ++column) {
            Series& series = series_[column];
            const double value = rows[column + 1];
            if (plan_.columns[column].isParameter || plan_.columns[column].isDiscrete) {
                if (!series.values.empty() && series.values.back() == value) {
                    continue;
                }
                series.changes.push_back(times_.size());
            }
            series.values.push_back(value);
            ++size_;
        }
        times_.push_back(rows.front());
        ++size_;
    }
}

double Recording::value(std::size_t column, std::size_t row) const {
    const Series& series = series_[column];
    if (series.changes.empty()) {
        return series.values[row];
    }
    return series
        .values[std::upper_bound(series.changes.begin(), series.changes.end(), row) - series.changes.begin() - 1];
}

std::size_t Recording::rowAt(double time) const {
    const auto after = std::upper_bound(times_.begin(), times_.end(), time);
    return after == times_.begin() ? 0 : after - times_.begin() - 1;
}

Readings Readings::within(const std::string& part) const {
    Readings inner = *this;
    if (isLive() && !part.empty()) {
        inner.prefix_ += part + '.';
    }
    return inner;
}

std::optional<double> Readings::value(const std::string& name) const {
    if (!isLive()) {
        return std::nullopt;
    }
    if (const auto column = recording_->findColumn(prefix_ + name)) {
        return recording_->value(*column, row_);
    }
    return name == "time" ? std::optional(recording_->time(row_)) : std::nullopt;
}

std::string Readings::unit(const std::string& name) const {
    const auto column = isLive() ? recording_->findColumn(prefix_ + name) : std::nullopt;
    return column ? recording_->plan().columns[*column].unit : std::string();
}

} // namespace weir::gui
