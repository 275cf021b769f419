#include "tests/support/trial.h"

#include "core/notation/notations.h"
#include "core/study/model_choice.h"

#include <QTemporaryFile>

#include <algorithm>
#include <cmath>

namespace weir::test {
namespace {

class Recorder : public study::RunObserver {
public:
    explicit Recorder(Trial& trial) : trial_(trial) {}

    void begin(const study::RunPlan& plan) override { trial_.plan = plan; }
    void row(double time, std::span<const double> values) override {
        trial_.times.push_back(time);
        trial_.rows.emplace_back(values.begin(), values.end());
    }
    void print(double /*time*/, std::string_view line) override { trial_.printed.emplace_back(line); }
    void end(const study::Effort& effort) override { trial_.effort = effort; }

private:
    Trial& trial_;
};

std::string fileNameFor(const std::string& text) {
    if (text.starts_with("weir:") || text.find("\nweir:") != std::string::npos) {
        return "test.weir";
    }
    if (text.starts_with('(') || text.starts_with(';')) {
        return "test.mdl";
    }
    return text.starts_with('<') ? "test.xml" : "test.mo";
}

template <typename Use>
Trial withRequest(const std::string& text, const TrialOptions& options, const Use& use) {
    Trial trial;
    try {
        model::Store store = notation::makeStore();
        model::DocumentPtr file;
        if (!text.empty()) {
            const model::DocumentId id = store.create(fileNameFor(text), text);
            trial.diagnostics.add(store.problems(id));
            file = store.document(id);
        }
        if (trial.diagnostics.hasErrors()) {
            return trial;
        }
        QTemporaryFile table;
        if (!options.inputTable.empty() && table.open()) {
            table.write(QByteArray::fromStdString(options.inputTable));
            table.flush();
        }
        const model::SnapshotPtr snapshot = store.snapshot();
        use(study::Request{snapshot, &study::chooseModel(*snapshot, file.get(), options.model), options.experiment,
                           options.settings, table.fileName().toStdString(), options.columns, options.method},
            trial);
    } catch (const Error& error) {
        trial.diagnostics.add(error.diagnostic());
    }
    return trial;
}

std::size_t positionOf(const study::RunPlan& plan, std::string_view name) {
    const auto isIt = [&](const study::Column& column) { return column.name == name; };
    return std::find_if(plan.columns.begin(), plan.columns.end(), isIt) - plan.columns.begin();
}

} // namespace

std::string Trial::messages() const {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics.all()) {
        text += render(diagnostic);
    }
    return text;
}

double Trial::at(std::string_view column, double time) const {
    const std::vector<double> all = values(column);
    const double slack = 1e-9 * (plan.stop - plan.start);
    const std::size_t after = std::upper_bound(times.begin(), times.end(), time + slack) - times.begin();
    if (all.empty() || after == 0 || time > times.back() + slack) {
        qWarning("the result has no value at time %g\n%s", time, messages().c_str());
        return std::nan("");
    }
    if (times[after - 1] >= time - slack) {
        return all[after - 1];
    }
    return std::lerp(all[after - 1], all[after], (time - times[after - 1]) / (times[after] - times[after - 1]));
}

double Trial::last(std::string_view column) const {
    return at(column, times.empty() ? plan.stop : times.back());
}

std::vector<double> Trial::values(std::string_view column) const {
    std::vector<double> all;
    const std::size_t position = positionOf(plan, column);
    if (position == plan.columns.size()) {
        qWarning("the result has no column %s\n%s", std::string(column).c_str(), messages().c_str());
        return all;
    }
    for (const std::vector<double>& row : rows) {
        all.push_back(row[position]);
    }
    return all;
}

bool Trial::hasColumn(std::string_view column) const {
    return positionOf(plan, column) < plan.columns.size();
}

Trial runModel(const std::string& text, const TrialOptions& options) {
    return withRequest(text, options, [](const study::Request& request, Trial& trial) {
        Recorder recorder(trial);
        trial.outcome = study::run(request, recorder, trial.diagnostics);
    });
}

Trial checkModel(const std::string& text, const TrialOptions& options) {
    return withRequest(text, options, [](const study::Request& request, Trial& trial) {
        if (const std::optional<study::Summary> summary = study::check(request, trial.diagnostics)) {
            trial.outcome = study::Outcome::Finished;
            trial.summary = *summary;
        }
    });
}

} // namespace weir::test
