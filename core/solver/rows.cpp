#include "core/solver/rows.h"

#include "core/solver/agenda.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {

Rows::Rows(Instance& instance, const Settings& settings, Observer& observer)
    : instance_(instance), settings_(settings), observer_(observer), before_(instance.program().columns.size()),
      after_(before_.size()) {}

double Rows::next() const {
    if (isComplete_) {
        return HUGE_VAL;
    }
    const double time = settings_.start + static_cast<double>(passed_) * settings_.interval;
    return passed_ == 0 || time < settings_.stop - 1e-6 * std::min(settings_.interval, settings_.stop - settings_.start)
               ? time
               : settings_.stop;
}

bool Rows::isDueAt(double time) const {
    return next() <= time + slackAt(time);
}

void Rows::read(std::vector<double>& values) {
    const std::vector<kernel::Column>& columns = instance_.program().columns;
    for (std::size_t index = 0; index < columns.size(); ++index) {
        // Adding zero turns -0 into 0.
        values[index] = columns[index].sign * instance_.machine()[columns[index].source] + 0.0;
        if (!std::isfinite(values[index])) {
            const analysis::Dae& dae = instance_.system().dae;
            const flat::VariableId id = columns[index].variable;
            instance_.fail(
                analysis::diagnosticAt(dae.model, dae.originOf(id), dae.name(id) + " is not a finite number"));
        }
    }
}

/// The time on the grid if one is due, so that rounding does not show in the result.
double Rows::takeTime() {
    double time = instance_.machine().time();
    if (isDueAt(time)) {
        time = next();
        isComplete_ = time == settings_.stop;
        ++passed_;
    }
    return time - writtenTime_ <= slackAt(time) ? writtenTime_ : time;
}

void Rows::emit(double time, const std::vector<double>& values) {
    if (time != writtenTime_ || values != written_) {
        observer_.row(time, values);
        writtenTime_ = time;
        written_ = values;
    }
}

void Rows::write() {
    read(after_);
    emit(takeTime(), after_);
}

void Rows::beforeEvent() {
    read(before_);
}

void Rows::afterEvent(bool isLast) {
    read(after_);
    // A loop that is solved again gives its continuous variables another rounding, which is no change.
    const std::vector<kernel::Column>& columns = instance_.program().columns;
    bool isChanged = false;
    for (std::size_t index = 0; index < columns.size() && !isChanged; ++index) {
        const double noise = columns[index].varies ? 1e-10 * std::abs(before_[index]) + 1e-14 : 0;
        isChanged = std::abs(after_[index] - before_[index]) > noise;
    }
    const bool isDue = isDueAt(instance_.machine().time());
    const double time = takeTime();
    if (isChanged && time != writtenTime_) {
        emit(time, before_);
    }
    if (isChanged || ((isDue || isLast) && time != writtenTime_)) {
        emit(time, after_);
    }
}

} // namespace weir::solver
