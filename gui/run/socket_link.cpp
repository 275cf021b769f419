#include "gui/run/socket_link.h"

#include "gui/style/wording.h"

#include <QNetworkProxy>
#include <QTcpServer>
#include <QTcpSocket>

namespace weir::gui {
namespace {

constexpr qint64 longestLine = 65'536;
/// Bytes that a peer may leave unread.
constexpr qint64 longestBacklog = 4'000'000;
constexpr qsizetype mostPeers = 16;
constexpr int mostComplaints = 20;
constexpr int redialMilliseconds = 1000;

} // namespace

SocketLink::~SocketLink() {
    for (QTcpSocket* peer : findChildren<QTcpSocket*>()) {
        peer->disconnect(this);
        peer->flush();
    }
}

QString SocketLink::place() const {
    return (address_.host.empty() ? "127.0.0.1" : toQt(address_.host)) + ':' + QString::number(address_.port);
}

void SocketLink::open() {
    if (address_.isServer) {
        listen();
        return;
    }
    redial_.setSingleShot(true);
    connect(&redial_, &QTimer::timeout, this, &SocketLink::dial);
    dial();
}

void SocketLink::listen() {
    const bool isLocal = address_.host.empty() || address_.host == "localhost";
    const QHostAddress own = isLocal ? QHostAddress(QHostAddress::LocalHost) : QHostAddress(toQt(address_.host));
    auto* server = new QTcpServer(this);
    server->setProxy(QNetworkProxy::NoProxy);
    if (own.isNull() || !server->listen(own, static_cast<quint16>(address_.port))) {
        emit reported(tr("cannot listen on %1: %2")
                          .arg(place(), own.isNull() ? tr("a server's host is an IP address of this computer")
                                                     : server->errorString()));
        return;
    }
    emit reported(tr("listening on %1").arg(place()));
    connect(server, &QTcpServer::newConnection, this, [this, server] {
        while (QTcpSocket* peer = server->nextPendingConnection()) {
            if (peers_.size() < mostPeers) {
                adopt(peer);
            } else {
                complain(tr("a peer was turned away, since %1 are connected").arg(mostPeers));
                peer->deleteLater();
            }
        }
    });
}

void SocketLink::dial() {
    auto* peer = new QTcpSocket(this);
    peer->setProxy(QNetworkProxy::NoProxy);
    connect(peer, &QTcpSocket::connected, this, [this, peer] {
        peer->disconnect(this);
        hasReportedRefusal_ = false;
        adopt(peer);
    });
    connect(peer, &QTcpSocket::errorOccurred, this, [this, peer] {
        const QString reason =
            tr("cannot connect to %1: %2. It is tried again each second").arg(place(), peer->errorString());
        drop(peer, std::exchange(hasReportedRefusal_, true) ? QString() : reason);
    });
    peer->connectToHost(address_.host.empty() ? "127.0.0.1" : toQt(address_.host), static_cast<quint16>(address_.port));
}

void SocketLink::adopt(QTcpSocket* peer) {
    peers_ << peer;
    peer->setReadBufferSize(2 * longestLine);
    peer->setSocketOption(QAbstractSocket::LowDelayOption, 1);
    const QString name = peer->peerAddress().toString() + ':' + QString::number(peer->peerPort());
    connect(peer, &QTcpSocket::readyRead, this, [this, peer] { read(peer); });
    connect(peer, &QTcpSocket::errorOccurred, this, [this, peer, name] {
        read(peer);
        drop(peer, tr("lost the connection to %1. The inputs keep their last values").arg(name));
    });
    emit reported(tr("connected to %1").arg(name));
    emit joined();
}

void SocketLink::read(QTcpSocket* peer) {
    while (peer->canReadLine()) {
        QString line = QString::fromUtf8(peer->readLine()).chopped(1);
        line.chop(line.endsWith('\r') ? 1 : 0);
        if (const qsizetype bar = line.indexOf('|'); bar >= 0) {
            emit received(line.left(bar).trimmed(), line.mid(bar + 1));
        } else if (!line.trimmed().isEmpty()) {
            complain(tr("the line '%1' is not of the form identifier|value").arg(line.left(60)));
        }
    }
    if (peer->bytesAvailable() > longestLine) {
        drop(peer, tr("closed a connection on which a line ran past %1 bytes").arg(longestLine));
    }
}

void SocketLink::drop(QTcpSocket* peer, const QString& message) {
    peers_.removeAll(peer);
    peer->disconnect(this);
    peer->deleteLater();
    if (!message.isEmpty()) {
        emit reported(message);
    }
    if (!address_.isServer) {
        redial_.start(redialMilliseconds);
    }
}

void SocketLink::send(const QString& identifier, QString value) {
    const QByteArray line = (identifier + '|' + value.replace('\n', ' ').replace('\r', ' ') + '\n').toUtf8();
    for (QTcpSocket* peer : QList(peers_)) {
        peer->write(line);
        if (peer->bytesToWrite() > longestBacklog) {
            drop(peer, tr("closed a connection whose peer does not read"));
        }
    }
}

void SocketLink::complain(const QString& fault) {
    if (complaints_ < mostComplaints) {
        emit reported(++complaints_ < mostComplaints ? fault : fault + tr(". Further faults are not reported"));
    }
}

} // namespace weir::gui
