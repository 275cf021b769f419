#include "gui/run/run_control.h"

#include "gui/style/wording.h"

namespace weir::gui {
namespace {

constexpr int frameMilliseconds = 33;
/// Two gigabytes. A run that goes past them is stopped, before it takes the window down.
constexpr std::size_t mostNumbers = 250'000'000;

} // namespace

RunControl::RunControl() {
    frames_.setInterval(frameMilliseconds);
    connect(&frames_, &QTimer::timeout, this, &RunControl::collect);
}

void RunControl::start(const Location& model, study::Request request, bool isPaused) {
    if (run_) {
        return;
    }
    request.columns = {"*"};
    running_ = {model.top(), request};
    hasBegun_ = isStopping_ = false;
    isPaused_ = isPaused;
    switchboard_.clear();
    emit starting(running_.location);
    run_ = std::make_unique<PacedRun>(std::move(request), speed_, isPaused, switchboard_, breakpoints_);
    frames_.start();
    clock_.start();
    emit logged(tr("Translating %1").arg(toQt(dotted(model.root))));
    emit stateChanged();
}

void RunControl::setPaused(bool isPaused) {
    if (run_ && isPaused != isPaused_) {
        isPaused_ = isPaused;
        run_->setPaused(isPaused);
        if (!isPaused) {
            heldRow_.reset();
        }
        emit stateChanged();
        collect();
    }
}

void RunControl::scanOnce() {
    if (run_) {
        isPaused_ = true;
        heldRow_.reset();
        run_->scanOnce();
        emit stateChanged();
    }
}

void RunControl::setBreakpoints(Breakpoints breakpoints) {
    breakpoints_ = std::move(breakpoints);
    if (run_) {
        run_->setBreakpoints(breakpoints_);
    }
    emit cursorMoved();
}

std::optional<study::LiveValue> RunControl::valueAt(const std::string& name, std::size_t row) const {
    if (const std::optional<std::size_t> column = recording_.findColumn(name)) {
        return recording_.value(*column, row);
    }
    if (const auto texts = texts_.find(name); texts != texts_.end()) {
        const auto later = std::ranges::upper_bound(texts->second, row, {}, &PacedRun::Text::row);
        return later != texts->second.begin() ? std::prev(later)->value : std::string();
    }
    return name == "time" ? std::optional<study::LiveValue>(recording_.time(row)) : std::nullopt;
}

flat::Type RunControl::typeOf(const std::string& name) const {
    const std::optional<std::size_t> column = recording_.findColumn(name);
    return column ? recording_.plan().columns[*column].type : flat::Type::String;
}

void RunControl::stop() {
    if (run_) {
        isStopping_ = true;
        run_->stop();
        emit stateChanged();
    }
}

RunControl::State RunControl::state() const {
    return !run_         ? State::Idle
           : isStopping_ ? State::Stopping
           : isPaused_   ? State::Paused
           : hasBegun_   ? State::Running
                         : State::Translating;
}

void RunControl::setSpeed(double speed) {
    speed_ = speed;
    if (run_) {
        run_->setSpeed(speed);
    }
    emit stateChanged();
}

std::optional<std::size_t> RunControl::cursor() const {
    return recording_.rowCount() > 0 && isCursorShown_ ? std::optional(heldRow_.value_or(recording_.rowCount() - 1))
                                                       : std::nullopt;
}

void RunControl::moveCursor(std::size_t row) {
    heldRow_ = row + 1 < recording_.rowCount() ? std::optional(row) : std::nullopt;
    isCursorShown_ = true;
    emit cursorMoved();
}

void RunControl::hideCursor() {
    if (!run_ && cursor()) {
        isCursorShown_ = false;
        emit cursorMoved();
    }
}

Readings RunControl::readingsFor(const Location& location) const {
    const std::optional<std::size_t> row = cursor();
    return row && location.top() == recorded_.location ? Readings(recording_, *row) : Readings();
}

void RunControl::collect() {
    PacedRun::Output output = run_->collect();
    if (output.plan) {
        recording_ = Recording(std::move(*output.plan));
        recorded_ = running_;
        charts_ = std::move(output.charts);
        texts_.clear();
        heldRow_.reset();
        hasBegun_ = isCursorShown_ = true;
        const study::RunPlan& plan = recording_.plan();
        emit began();
        emit cursorMoved();
        emit logged((plan.isRerun ? tr("Reused the last translation in %1 s. Running from %2 to %3 s")
                                  : tr("Translated in %1 s. Running from %2 to %3 s"))
                        .arg(numberText(static_cast<double>(clock_.elapsed()) / 1000, 2), numberText(plan.start),
                             numberText(plan.stop)));
        emit stateChanged();
    }
    for (const PacedRun::Text& text : output.texts) {
        texts_[text.variable].push_back(text);
    }
    if (!output.rows.empty()) {
        recording_.append(output.rows);
        emit grew();
        emit cursorMoved();
    }
    for (const auto& [time, line] : output.printed) {
        emit logged(tr("t = %1 s: %2").arg(numberText(time), toQt(line)));
    }
    if (output.breakpoint) {
        isPaused_ = true;
        run_->setPaused(true);
        moveCursor(recording_.rowCount() - 1);
        emit logged(tr("t = %1 s: paused at %2")
                        .arg(numberText(recording_.time(recording_.rowCount() - 1)), toQt(*output.breakpoint)));
        emit stateChanged();
    }
    if (output.effort) {
        const solver::Statistics& counts = output.effort->solver;
        emit logged(tr("Steps by Adams: %1, by BDF: %2. Events: %3, restarts: %4")
                        .arg(counts.adamsSteps)
                        .arg(counts.bdfSteps)
                        .arg(counts.events)
                        .arg(counts.restarts));
    }
    if (output.outcome) {
        finish(*output.outcome, std::move(output.diagnostics));
    } else if (hasBegun_ && recording_.size() > mostNumbers) {
        stop();
    }
}

void RunControl::finish(study::Outcome outcome, std::vector<Diagnostic> diagnostics) {
    frames_.stop();
    run_.reset();
    if (hasBegun_ && recording_.size() > mostNumbers) {
        diagnostics.push_back(
            {Severity::RunFailed, "the run was stopped because its results fill 2 GB; choose a longer interval"});
    }
    for (const Diagnostic& diagnostic : diagnostics) {
        emit logged(toQt(render(diagnostic)).trimmed());
    }
    const QString verb = outcome == study::Outcome::Finished  ? tr("Finished")
                         : outcome == study::Outcome::Stopped ? tr("Stopped")
                                                              : tr("Failed");
    const bool hasRows = hasBegun_ && recording_.rowCount() > 0;
    emit logged(hasRows ? tr("%1 at t = %2 s").arg(verb, numberText(recording_.time(recording_.rowCount() - 1)))
                        : verb);
    emit stateChanged();
    emit ended(running_.location, diagnostics);
}

} // namespace weir::gui
