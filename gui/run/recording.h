// The rows of a run so far, kept by column, for plots and for the replay of diagrams.
// The values of aliases are kept once, and so is a value for as long as it holds.
#pragma once

#include "core/study/run.h"

#include <unordered_map>

namespace weir::gui {

class Recording {
public:
    Recording() = default;
    explicit Recording(study::RunPlan plan);

    const study::RunPlan& plan() const { return plan_; }
    std::optional<std::size_t> findColumn(const std::string& name) const;

    /// Each row is a time, and then a value for each column.
    void append(std::span<const double> rows);
    std::size_t rowCount() const { return times_.size(); }
    double time(std::size_t row) const { return times_[row]; }
    double value(std::size_t column, std::size_t row) const;
    /// The first later row at which the column has another value, or else `rowCount()`.
    std::size_t nextChange(std::size_t column, std::size_t row) const;
    /// The last row at or before this time, or else the first.
    std::size_t rowAt(double time) const;
    /// How many numbers are held.
    std::size_t size() const { return size_; }

private:
    /// The values of one column and its aliases. It keeps only the rows at which they change, until that saves nothing.
    class Series {
    public:
        explicit Series(std::size_t column) : column_(column) {}

        std::size_t column() const { return column_; }
        std::size_t size() const { return values_.size() + changes_.size(); }
        double at(std::size_t row) const;
        std::optional<std::size_t> nextChange(std::size_t row) const;
        void append(std::size_t row, double value);

    private:
        void keepEveryRow(std::size_t rowCount);

        std::size_t column_;
        std::vector<double> values_;
        std::vector<std::size_t> changes_; ///< The row of each value but the first. Empty if each row has its value.
        bool hasEveryRow_ = false;
    };

    study::RunPlan plan_;
    std::unordered_map<std::string, std::size_t> columns_;
    std::vector<double> times_;
    std::vector<Series> series_;
    std::vector<std::size_t> seriesOf_; ///< For each column.
    std::size_t size_ = 0;
};

/// One row of a recording, as one component sees it. Without a recording it has no values.
class Readings {
public:
    Readings() = default;
    Readings(const Recording& recording, std::size_t row) : recording_(&recording), row_(row) {}

    bool isLive() const { return recording_ != nullptr; }
    /// As the part with this name sees it.
    Readings within(const std::string& part) const;
    std::optional<double> value(const std::string& name) const;
    std::string unit(const std::string& name) const;

private:
    const Recording* recording_ = nullptr;
    std::size_t row_ = 0;
    std::string prefix_;
};

} // namespace weir::gui
