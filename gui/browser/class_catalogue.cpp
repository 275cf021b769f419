#include "gui/browser/class_catalogue.h"

#include "core/model/members.h"
#include "core/notation/notations.h"
#include "core/relations/class_graph.h"
#include "gui/session/session.h"
#include "gui/style/wording.h"

#include <QFileInfo>

namespace weir::gui {
namespace {

using Entry = ClassCatalogue::Entry;

Entry entryFor(const model::ClassEntry& entry, model::DocumentId document) {
    const model::Class& definition = *entry.definition;
    return {{document, entry.path(), {}},
            toQt(definition.name),
            toQt(entry.fullName()),
            summaryOf(definition.doc),
            !whyNoPart(definition) && !definition.experiment};
}

std::vector<Entry> readLibrary(const model::Snapshot& snapshot, Name library, const std::stop_token& stop) {
    std::vector<Entry> entries;
    for (std::vector<NamePath> pending{{library}}; !pending.empty() && !stop.stop_requested();) {
        NamePath path = std::move(pending.back());
        pending.pop_back();
        const model::ClassEntry* entry = model::findByFullName(snapshot, nullptr, path);
        if (entry == nullptr) {
            continue;
        }
        entries.push_back(entryFor(*entry, {}));
        const std::vector<Name> members =
            entry->definition->kind == model::ClassKind::Package ? snapshot.memberNames(*entry) : std::vector<Name>();
        std::for_each(members.rbegin(), members.rend(),
                      [&](Name member) { pending.emplace_back(path).push_back(member); });
    }
    return entries;
}

/// Lower is better. Nothing unless each word is somewhere in the full name or the summary.
std::optional<int> distanceOf(const Entry& entry, const QStringList& words) {
    int total = 0;
    for (const QString& word : words) {
        const qsizetype at = entry.name.indexOf(word, 0, Qt::CaseInsensitive);
        if (at >= 0) {
            total += word.size() == entry.name.size() ? 0 : entry.name[at].isUpper() ? 1 : 2;
        } else if (entry.summary.contains(word, Qt::CaseInsensitive)) {
            total += 3;
        } else if (entry.fullName.contains(word, Qt::CaseInsensitive)) {
            total += 4;
        } else {
            return std::nullopt;
        }
    }
    return total;
}

} // namespace

std::vector<Entry> ClassCatalogue::search(const QString& words, bool onlyParts, std::size_t most) {
    if (!reader_.joinable()) {
        startReading();
    }
    std::vector<Entry> own;
    const model::Store& store = session_.store();
    const model::SnapshotPtr snapshot = store.lastGoodSnapshot();
    for (const model::DocumentId document : session_.ownDocuments()) {
        for (const model::ClassEntry* entry : model::allClassesOf(*snapshot, *store.lastGoodDocument(document))) {
            own.push_back(entryFor(*entry, document));
        }
    }
    const QStringList wanted = words.split(' ', Qt::SkipEmptyParts);
    std::vector<std::pair<std::tuple<int, bool, std::size_t>, const Entry*>> matches;
    for (const std::vector<Entry>* entries : {&own, &libraries_}) {
        for (const Entry& entry : *entries) {
            if (const auto distance = entry.isPart || !onlyParts ? distanceOf(entry, wanted) : std::nullopt) {
                matches.emplace_back(std::tuple(*distance, !entry.isPart, entry.location.root.size()), &entry);
            }
        }
    }
    std::stable_sort(matches.begin(), matches.end(),
                     [](const auto& first, const auto& second) { return first.first < second.first; });
    std::vector<Entry> best;
    for (const auto& [distance, entry] : std::span(matches).first(std::min(most, matches.size()))) {
        best.push_back(*entry);
    }
    return best;
}

/// The shipped libraries are small, and are read at once so that the first letter typed finds them.
void ClassCatalogue::startReading() {
    const model::SnapshotPtr snapshot = session_.store().lastGoodSnapshot();
    std::vector<Name> others;
    for (const Name library : libraryNames(*snapshot)) {
        if (isShipped(library)) {
            const std::vector<Entry> entries = readLibrary(*snapshot, library, {});
            libraries_.insert(libraries_.end(), entries.begin(), entries.end());
        } else {
            others.push_back(library);
        }
    }
    reader_ = std::jthread([this, snapshot, others](const std::stop_token& stop) {
        for (const Name library : others) {
            const auto takeUp = [this, entries = readLibrary(*snapshot, library, stop)] {
                libraries_.insert(libraries_.end(), entries.begin(), entries.end());
                emit grew();
            };
            QMetaObject::invokeMethod(this, takeUp, Qt::QueuedConnection);
        }
    });
}

void ClassCatalogue::withGraph(QObject& user, std::function<void(const ClassGraphPtr&)> use) {
    std::erase_if(waiting_, [&](const auto& each) { return each.first == &user; });
    waiting_.emplace_back(&user, std::move(use));
    serveGraph();
}

void ClassCatalogue::serveGraph() {
    const model::Store& store = session_.store();
    while (!waiting_.empty() && graph_ && graph_->snapshot() == store.lastGoodSnapshot()) {
        const auto [user, use] = waiting_.front();
        waiting_.erase(waiting_.begin());
        if (user) {
            use(ClassGraphPtr(graph_));
        }
    }
    if (waiting_.empty() || graphJob_.isBusy()) {
        return;
    }
    std::vector<model::DocumentPtr> files;
    for (const model::DocumentId document : session_.ownDocuments()) {
        files.push_back(store.lastGoodDocument(document));
    }
    graphJob_.start(
        [this, snapshot = store.lastGoodSnapshot(), files](const std::stop_token& stop) -> BackgroundJob::Delivery {
            return [this, graph = std::make_shared<relations::ClassGraph>(snapshot, files, stop)] {
                graph_ = graph;
                serveGraph();
            };
        });
}

std::vector<Name> libraryNames(const model::Snapshot& snapshot) {
    std::vector<Name> names = snapshot.globalNames(nullptr);
    std::stable_partition(names.begin(), names.end(), isShipped);
    return names;
}

bool isShipped(Name library) {
    const std::string folder = notation::shippedLibraryFolder();
    return !folder.empty() && QFileInfo(toQt(folder) + '/' + toQt(library)).isDir();
}

} // namespace weir::gui
