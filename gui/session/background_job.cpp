#include "gui/session/background_job.h"

#include "core/base/cancellation.h"

#include <utility>

namespace weir::gui {

void BackgroundJob::start(Work work) {
    cancel();
    waiting_ = std::move(work);
    startWaiting();
}

void BackgroundJob::cancel() {
    waiting_ = nullptr;
    thread_.request_stop();
}

/// Work that is still winding down starts the next when it has ended.
void BackgroundJob::startWaiting() {
    if (!waiting_ || isBusy()) {
        return;
    }
    thread_ = std::jthread([this, work = std::exchange(waiting_, nullptr)](const std::stop_token& stop) {
        Delivery delivery;
        try {
            delivery = work(stop);
        } catch (const Cancelled&) {
            delivery = nullptr;
        }
        const auto finish = [this, delivery, stop] {
            thread_.join();
            if (delivery && !stop.stop_requested()) {
                delivery();
            }
            startWaiting();
        };
        QMetaObject::invokeMethod(this, finish, Qt::QueuedConnection);
    });
}

} // namespace weir::gui
