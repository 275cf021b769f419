#include "gui/run/background_check.h"

#include "core/study/model_choice.h"
#include "gui/session/session.h"

namespace weir::gui {
namespace {

constexpr int restMilliseconds = 350;

} // namespace

BackgroundCheck::BackgroundCheck(const Session& session) : session_(session) {
    rest_.setSingleShot(true);
    connect(&rest_, &QTimer::timeout, this, &BackgroundCheck::start);
}

void BackgroundCheck::checkNow(const Location& model) {
    wanted_ = {.model = model.top(), .wasAskedFor = true};
    thread_.request_stop();
    rest_.start(0);
}

void BackgroundCheck::checkSoon(const Location& model) {
    wanted_ = {.model = model.top()};
    thread_.request_stop();
    rest_.start(restMilliseconds);
}

void BackgroundCheck::start() {
    // A check that is still winding down starts the next when it has ended.
    if (!wanted_ || thread_.joinable()) {
        return;
    }
    Verdict verdict = *std::exchange(wanted_, std::nullopt);
    if (verdict.model.document && !session_.isOpen(verdict.model.document)) {
        return;
    }
    Diagnostics diagnostics;
    const std::optional<study::Request> request = session_.requestFor(verdict.model, diagnostics);
    // A library's classes are not the user's to mend, and many of them make sense only within a model.
    if (!request || !study::isRunnable(*request->model->definition) ||
        (!verdict.model.document && !verdict.wasAskedFor)) {
        verdict.diagnostics = diagnostics.all();
        emit finished(verdict);
        return;
    }
    thread_ = std::jthread([this, request = *request, diagnostics, verdict](const std::stop_token& stop) mutable {
        verdict.summary = study::check(request, diagnostics, stop);
        verdict.diagnostics = diagnostics.all();
        QMetaObject::invokeMethod(
            this, [this, verdict] { deliver(verdict); }, Qt::QueuedConnection);
    });
}

void BackgroundCheck::deliver(const Verdict& verdict) {
    thread_.join();
    if (!wanted_) {
        emit finished(verdict);
    } else if (!rest_.isActive()) {
        start();
    }
}

} // namespace weir::gui
