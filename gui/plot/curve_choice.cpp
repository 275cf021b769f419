#include "gui/plot/curve_choice.h"

#include "core/model/members.h"
#include "gui/run/run_control.h"

namespace weir::gui {
namespace {

constexpr std::size_t mostSuggestions = 4;
constexpr std::size_t mostColumnsSearched = 400;

/// For a model that names none: the variables with a fixed start, which are as a rule its states; else its first.
std::vector<std::string> suggestedCurves(const study::Request& request, std::span<const study::Column> columns) {
    std::vector<std::string> states;
    std::vector<std::string> others;
    for (const study::Column& column : columns.first(std::min(columns.size(), mostColumnsSearched))) {
        if (!column.isParameter && states.size() < mostSuggestions) {
            const auto fixed = model::valueOf(*request.snapshot, *request.model, splitDotted(column.name + ".fixed"));
            (fixed && fixed->text == "true" ? states : others).push_back(column.name);
        }
    }
    others.resize(std::min(others.size(), mostSuggestions / 2));
    return states.empty() ? others : states;
}

} // namespace

CurveChoice::CurveChoice(const RunControl& run) : run_(run) {
    connect(&run, &RunControl::began, this, &CurveChoice::takeUpRecording);
}

void CurveChoice::takeUpRecording() {
    const std::vector<std::string> given =
        run_.request().model->definition->experiment.value_or(model::Experiment()).plot;
    if (model_ != run_.model() || given_ != given) {
        model_ = run_.model();
        names_ = given_ = given;
    }
    const Recording& recording = run_.recording();
    std::erase_if(names_, [&](const std::string& name) { return !recording.findColumn(name); });
    if (names_.empty()) {
        names_ = suggestedCurves(run_.request(), recording.plan().columns);
    }
    columns_.clear();
    for (const std::string& name : names_) {
        columns_.push_back(*recording.findColumn(name));
    }
    emit changed();
}

void CurveChoice::setPlotted(std::size_t column, bool isPlotted) {
    const std::string& name = run_.recording().plan().columns[column].name;
    std::erase(names_, name);
    std::erase(columns_, column);
    if (isPlotted) {
        names_.push_back(name);
        columns_.push_back(column);
    }
    emit changed();
}

} // namespace weir::gui
