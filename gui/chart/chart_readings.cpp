#include "gui/chart/chart_readings.h"

#include "gui/run/run_control.h"

namespace weir::gui {
namespace {

bool liesWithin(const std::string& path, const std::string& outer) {
    return outer.empty() || path == outer || path.starts_with(outer + '.');
}

} // namespace

ChartReadings::ChartReadings(const RunControl& run, const Switchboard* switchboard, const Subject& subject,
                             const NamePath& inner)
    : container_(subject.container) {
    if (!run.cursor() || run.model() != subject.location.top()) {
        return;
    }
    for (const auto& chart : run.charts()) {
        if (liesWithin(subject.instance, chart->path()) && (!chart_ || chart->path().size() > chart_->path().size())) {
            chart_ = chart.get();
        }
    }
    container_.insert(container_.end(), inner.begin(), inner.end());
    if (chart_ == nullptr || !chart_->levels().contains(dotted(container_))) {
        return;
    }
    run_ = &run;
    row_ = *run.cursor();
    switchboard_ = row_ + 1 == run.recording().rowCount() ? switchboard : nullptr;
    for (const Level& copy : chart_->levels().at(dotted(container_))) {
        copies_.push_back(&copy);
    }
    // A procedure that was entered through a procedure step shows that step's call, and otherwise all its calls.
    const std::string own = subject.instance + (subject.instance.empty() || inner.empty() ? "" : ".") + dotted(inner);
    const auto called = std::ranges::find(copies_, own, &Level::path);
    if (called != copies_.end() && own.find('[', chart_->path().size()) == std::string::npos) {
        copies_ = {*called};
    }
    const auto busy =
        std::ranges::find_if(copies_, [this](const Level* copy) { return copy->call.empty() || isBusy(*copy); });
    shown_ = busy != copies_.end() ? *busy : nullptr;
}

std::vector<const ChartReadings::Level*> ChartReadings::busyCopiesOf(Name inner) const {
    NamePath path = container_;
    path.push_back(inner);
    std::vector<const Level*> busy;
    if (run_ != nullptr && chart_->levels().contains(dotted(path))) {
        for (const Level& copy : chart_->levels().at(dotted(path))) {
            if (isBusy(copy)) {
                busy.push_back(&copy);
            }
        }
    }
    return busy;
}

const std::string& ChartReadings::resultOf(const Level& copy, Name name) {
    static const std::string none;
    const auto found = copy.results.find(name);
    return found != copy.results.end() ? found->second : none;
}

std::optional<study::LiveValue> ChartReadings::value(const std::string& result) const {
    return run_ != nullptr ? run_->valueAt(result, row_) : std::nullopt;
}

bool ChartReadings::isActive(const Level& copy, Name step) const {
    return value(resultOf(copy, step) + ".x") == study::LiveValue(1.0);
}

bool ChartReadings::isBusy(const Level& copy) const {
    return std::ranges::any_of(copy.steps, [&](Name step) { return isActive(copy, step); });
}

std::optional<bool> ChartReadings::holds(const Level& copy, const std::string& condition) const {
    const auto lowered = copy.conditions.find(condition);
    return lowered != copy.conditions.end()
               ? chart_->holds(*lowered->second, [this](const std::string& result) { return value(result); })
               : std::nullopt;
}

} // namespace weir::gui
