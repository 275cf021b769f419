// JGrafchart's line protocol over TCP, as a client or as a server: each line is `identifier|value`.
#pragma once

#include "core/model/chart.h"

#include <QTimer>

class QTcpSocket;

namespace weir::gui {

class SocketLink : public QObject {
    Q_OBJECT

public:
    explicit SocketLink(model::Socket address) : address_(std::move(address)) {}
    ~SocketLink() override;

    /// A client keeps trying until it is connected, and again when the connection is lost.
    void open();
    /// To every peer.
    void send(const QString& identifier, QString value);
    /// Reports a line that could not be used, but not without end.
    void complain(const QString& fault);

signals:
    void joined();
    void received(const QString& identifier, const QString& value);
    void reported(const QString& message);

private:
    QString place() const;
    void listen();
    void dial();
    void adopt(QTcpSocket* peer);
    void read(QTcpSocket* peer);
    void drop(QTcpSocket* peer, const QString& message);

    model::Socket address_;
    QList<QTcpSocket*> peers_;
    QTimer redial_;
    bool hasReportedRefusal_ = false;
    int complaints_ = 0;
};

} // namespace weir::gui
