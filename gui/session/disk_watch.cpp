#include "gui/session/disk_watch.h"

#include "gui/session/session.h"
#include "gui/style/wording.h"

#include <QFileInfo>

namespace weir::gui {

DiskWatch::DiskWatch(Session& session, QObject& owner) : QObject(&owner), session_(session) {
    rest_.setSingleShot(true);
    rest_.setInterval(200);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, &rest_, qOverload<>(&QTimer::start));
    connect(&rest_, &QTimer::timeout, this, &DiskWatch::takeUp);
    connect(&session, &Session::changed, this, [this](const model::Change& change) {
        if (change.kind == model::ChangeKind::Opened || change.kind == model::ChangeKind::Saved) {
            note(change.document);
        }
    });
}

DiskWatch::Stamp DiskWatch::stampOf(model::DocumentId document) const {
    const QFileInfo file(toQt(session_.store().path(document)));
    return {file.lastModified(), file.size()};
}

bool DiskWatch::isChanged(model::DocumentId document) const {
    const auto known = stamps_.find(document);
    return known != stamps_.end() && stampOf(document).first.isValid() && stampOf(document) != known->second;
}

void DiskWatch::note(model::DocumentId document) {
    if (session_.isOpen(document) && session_.store().hasFile(document) && !session_.store().isReadOnly(document)) {
        stamps_[document] = stampOf(document);
        watcher_.addPath(toQt(session_.store().path(document)));
    }
}

void DiskWatch::takeUp() {
    for (const model::DocumentId document : session_.ownDocuments()) {
        if (!session_.isOpen(document) || !stamps_.contains(document)) {
            continue;
        }
        // A file that is saved by putting another in its place drops out of the watch.
        watcher_.addPath(toQt(session_.store().path(document)));
        if (isChanged(document) && !session_.store().isModified(document)) {
            note(document);
            session_.attempt([&] { session_.store().reload(document); });
        }
    }
}

} // namespace weir::gui
