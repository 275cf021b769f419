// The run that the window shows: starting, pacing and stopping it, its recording, and the moment that is on display.
#pragma once

#include "gui/run/paced_run.h"
#include "gui/run/recording.h"
#include "gui/session/location.h"

#include <QElapsedTimer>
#include <QTimer>

namespace weir::gui {

class RunControl : public QObject {
    Q_OBJECT

public:
    enum class State { Idle, Translating, Running, Paused, Stopping };

    RunControl();

    /// Does nothing unless idle. The last recording stays until the new run begins.
    void start(const Location& model, study::Request request, bool isPaused = false);
    void setPaused(bool isPaused);
    /// Pauses the run after the next scan of its charts.
    void scanOnce();
    void stop();
    State state() const;
    /// The recording is that of a run that has not ended.
    bool isUnderWay() const { return run_ && hasBegun_; }
    double speed() const { return speed_; }
    void setSpeed(double speed);

    const Recording& recording() const { return recording_; }
    /// The model that was recorded, as it was then.
    const Location& model() const { return recorded_.location; }
    const study::Request& request() const { return recorded_.request; }

    /// The row on display. It follows the newest row until it is moved away from there.
    std::optional<std::size_t> cursor() const;
    void moveCursor(std::size_t row);
    /// Takes the values of a finished run off the diagrams, until the cursor is moved again.
    void hideCursor();
    /// The row on display, if `location` is of the recorded model.
    Readings readingsFor(const Location& location) const;

    /// Those of the recorded model.
    const study::RunningCharts& charts() const { return charts_; }
    /// Of a recorded variable, which may be a chart's string.
    std::optional<study::LiveValue> valueAt(const std::string& name, std::size_t row) const;
    flat::Type typeOf(const std::string& name) const;
    /// Each run begins with it cleared.
    Switchboard& switchboard() { return switchboard_; }
    const Breakpoints& breakpoints() const { return breakpoints_; }
    void setBreakpoints(Breakpoints breakpoints);

signals:
    void starting(const weir::gui::Location& model);
    void stateChanged();
    /// The recording was replaced by an empty one.
    void began();
    void grew();
    void cursorMoved();
    void logged(const QString& line);
    void ended(const weir::gui::Location& model, const std::vector<weir::Diagnostic>& diagnostics);

private:
    struct Job {
        Location location;
        study::Request request;
    };

    void collect();
    void finish(study::Outcome outcome, std::vector<Diagnostic> diagnostics);

    Job running_;
    Job recorded_;
    Recording recording_;
    study::RunningCharts charts_;
    std::unordered_map<std::string, std::vector<PacedRun::Text>> texts_;
    Switchboard switchboard_;
    Breakpoints breakpoints_;
    std::unique_ptr<PacedRun> run_;
    QTimer frames_;
    QElapsedTimer clock_;
    double speed_ = fullSpeed;
    std::optional<std::size_t> heldRow_;
    bool isCursorShown_ = true;
    bool hasBegun_ = false;
    bool isPaused_ = false;
    bool isStopping_ = false;
};

} // namespace weir::gui
