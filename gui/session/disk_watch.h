// Notices when another program changes an open file, so that neither its changes nor the user's are lost unasked.
#pragma once

#include "core/model/store.h"

#include <QDateTime>
#include <QFileSystemWatcher>
#include <QTimer>

#include <map>

namespace weir::gui {

class Session;

/// A file with no unsaved changes is read again, as a step that can be undone.
class DiskWatch : public QObject {
public:
    DiskWatch(Session& session, QObject& owner);

    /// Whether the file on disk is no longer the one that was read or last saved.
    bool isChanged(model::DocumentId document) const;

private:
    using Stamp = std::pair<QDateTime, qint64>;

    Stamp stampOf(model::DocumentId document) const;
    void note(model::DocumentId document);
    void takeUp();

    Session& session_;
    QFileSystemWatcher watcher_;
    QTimer rest_; ///< Gives the other program time to finish writing.
    std::map<model::DocumentId, Stamp> stamps_;
};

} // namespace weir::gui
