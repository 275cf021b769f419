// Joins the socket inputs and outputs of a run's charts to their connections, once the user has allowed that.
#pragma once

#include "gui/session/location.h"

#include <QObject>

namespace weir::gui {

class RunControl;

class SocketExchange : public QObject {
    Q_OBJECT

public:
    explicit SocketExchange(RunControl& run);
    ~SocketExchange() override;

    /// Lets the runs of this one model use their sockets, in real time. It acts on a run in progress too.
    void allow(const std::optional<Location>& model);
    const std::optional<Location>& allowed() const { return allowed_; }

private:
    class Channel;

    void open();

    RunControl& run_;
    std::optional<Location> allowed_;
    std::vector<std::unique_ptr<Channel>> channels_;
};

} // namespace weir::gui
