#include "gui/run/recording.h"

#include <algorithm>

namespace weir::gui {

double Recording::Series::at(std::size_t row) const {
    return values_[hasEveryRow_ ? row : std::upper_bound(changes_.begin(), changes_.end(), row) - changes_.begin()];
}

std::optional<std::size_t> Recording::Series::nextChange(std::size_t row) const {
    if (!hasEveryRow_) {
        const auto next = std::upper_bound(changes_.begin(), changes_.end(), row);
        return next != changes_.end() ? std::optional(*next) : std::nullopt;
    }
    const auto last = std::adjacent_find(values_.begin() + row, values_.end(), std::not_equal_to());
    return last != values_.end() ? std::optional<std::size_t>(last - values_.begin() + 1) : std::nullopt;
}

void Recording::Series::append(std::size_t row, double value) {
    if (hasEveryRow_ || row == 0) {
        values_.push_back(value);
    } else if (value != values_.back()) {
        values_.push_back(value);
        changes_.push_back(row);
        // The slack lets a column that is busy only at the start stay short.
        constexpr std::size_t slack = 16;
        if (size() > row + slack) {
            keepEveryRow(row + 1);
        }
    }
}

void Recording::Series::keepEveryRow(std::size_t rowCount) {
    std::vector<double> all;
    for (std::size_t index = 0; index < values_.size(); ++index) {
        all.resize(index < changes_.size() ? changes_[index] : rowCount, values_[index]);
    }
    values_ = std::move(all);
    changes_ = std::vector<std::size_t>();
    hasEveryRow_ = true;
}

Recording::Recording(study::RunPlan plan) : plan_(std::move(plan)) {
    seriesOf_.reserve(plan_.columns.size());
    for (std::size_t column = 0; column < plan_.columns.size(); ++column) {
        const std::optional<std::size_t> original = plan_.columns[column].original;
        columns_.emplace(plan_.columns[column].name, column);
        seriesOf_.push_back(original ? seriesOf_[*original] : series_.size());
        if (!original) {
            series_.emplace_back(column);
        }
    }
}

std::optional<std::size_t> Recording::findColumn(const std::string& name) const {
    const auto found = columns_.find(name);
    return found == columns_.end() ? std::nullopt : std::optional(found->second);
}

void Recording::append(std::span<const double> rows) {
    const std::size_t width = plan_.columns.size() + 1;
    const std::size_t count = rows.size() / width;
    size_ = times_.size() + count;
    for (Series& series : series_) {
        for (std::size_t row = 0; row < count; ++row) {
            series.append(times_.size() + row, rows[row * width + series.column() + 1]);
        }
        size_ += series.size();
    }
    for (std::size_t row = 0; row < count; ++row) {
        times_.push_back(rows[row * width]);
    }
}

double Recording::value(std::size_t column, std::size_t row) const {
    // Adding zero turns -0 into 0.
    return plan_.columns[column].sign * series_[seriesOf_[column]].at(row) + 0.0;
}

std::size_t Recording::nextChange(std::size_t column, std::size_t row) const {
    return series_[seriesOf_[column]].nextChange(row).value_or(rowCount());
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
