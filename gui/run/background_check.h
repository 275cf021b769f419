// Translates a model on a thread of its own to find its faults. A newer request cancels an older one.
#pragma once

#include "core/study/run.h"
#include "gui/session/location.h"

#include <QTimer>

#include <thread>

namespace weir::gui {

class Session;

class BackgroundCheck : public QObject {
    Q_OBJECT

public:
    struct Verdict {
        Location model;
        std::vector<Diagnostic> diagnostics;
        std::optional<study::Summary> summary; ///< Absent if there are errors, or it is no class that can be run.
        bool wasAskedFor = false;
    };

    explicit BackgroundCheck(const Session& session);

    void checkNow(const Location& model);
    /// After a short rest, so that a run of edits is checked once.
    void checkSoon(const Location& model);

signals:
    void finished(const weir::gui::BackgroundCheck::Verdict& verdict);

private:
    void start();
    void deliver(const Verdict& verdict);

    const Session& session_;
    QTimer rest_;
    std::optional<Verdict> wanted_;
    std::jthread thread_;
};

} // namespace weir::gui
