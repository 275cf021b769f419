// All classes: their names for searching, and their graph. Libraries are read off the window's thread, and only once
// either is asked for.
#pragma once

#include "gui/session/background_job.h"
#include "gui/session/location.h"

#include <QPointer>

#include <thread>

namespace weir::relations {
class ClassGraph;
}

namespace weir::gui {

class Session;

using ClassGraphPtr = std::shared_ptr<const relations::ClassGraph>;

class ClassCatalogue : public QObject {
    Q_OBJECT

public:
    struct Entry {
        Location location;
        QString name;
        QString fullName;
        QString summary;
        bool isPart = false; ///< It can be put on a diagram.
    };

    explicit ClassCatalogue(const Session& session) : session_(session) {}

    /// Best first: by how well the name fits, then parts before other classes, then the less deeply nested.
    std::vector<Entry> search(const QString& words, bool onlyParts, std::size_t most);
    /// Calls `use` with the graph of the store as it is then: at once if that is at hand, and else when it has been
    /// made. Only the last call for each `user` counts, and none once that is gone.
    void withGraph(QObject& user, std::function<void(const ClassGraphPtr&)> use);

signals:
    /// Another library has been read, so a search may find more.
    void grew();

private:
    void startReading();
    /// Serves those who wait, or starts on a graph for them.
    void serveGraph();

    const Session& session_;
    std::vector<Entry> libraries_;
    std::jthread reader_;
    ClassGraphPtr graph_;
    std::vector<std::pair<QPointer<QObject>, std::function<void(const ClassGraphPtr&)>>> waiting_;
    BackgroundJob graphJob_;
};

/// The top-level classes of the libraries: those that come with Weir, and then the others. Reads no file.
std::vector<Name> libraryNames(const model::Snapshot& snapshot);
bool isShipped(Name library);

} // namespace weir::gui
