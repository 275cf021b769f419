// The names of all classes, for searching. Libraries are read on a thread of its own, and only once a search is made.
#pragma once

#include "gui/session/location.h"

#include <QObject>

#include <thread>

namespace weir::gui {

class Session;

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

signals:
    /// Another library has been read, so a search may find more.
    void grew();

private:
    void startReading();

    const Session& session_;
    std::vector<Entry> libraries_;
    std::jthread reader_;
};

/// The top-level classes of the libraries: those that come with Weir, and then the others. Reads no file.
std::vector<Name> libraryNames(const model::Snapshot& snapshot);
bool isShipped(Name library);

} // namespace weir::gui
