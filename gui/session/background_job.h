// Work that is done off the window's thread, one piece at a time. A newer piece cancels the one before.
#pragma once

#include <QObject>

#include <functional>
#include <thread>

namespace weir::gui {

/// Destroying it stops the work and waits for that.
class BackgroundJob : public QObject {
public:
    /// What to do with the result, on the window's thread. It is dropped if newer work has been asked for.
    using Delivery = std::function<void()>;
    /// It may throw `Cancelled` once it is told to stop.
    using Work = std::function<Delivery(const std::stop_token&)>;

    void start(Work work);
    void cancel();
    bool isBusy() const { return thread_.joinable(); }

private:
    void startWaiting();

    Work waiting_;
    std::jthread thread_;
};

} // namespace weir::gui
