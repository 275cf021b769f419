#include "core/model/store.h"

#include "core/base/text_file.h"
#include "core/model/inclusion.h"
#include "core/model/transaction.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

namespace weir::model {
namespace {

/// A path that `file` holds, as a file at `to` must give it.
std::string seenFrom(const OpenFile& file, const std::string& path, const std::string& to) {
    const std::filesystem::path meant = canonicalPath(pathBeside(file.location(), path));
    return meant == canonicalPath(pathBeside(to, path))
               ? path
               : meant.lexically_relative(std::filesystem::path(to).parent_path()).string();
}

void moveIcons(const OpenFile& file, const std::vector<ClassPtr>& classes, const NamePath& around,
               const std::string& to, std::vector<Edit>& edits) {
    for (const ClassPtr& each : classes) {
        NamePath path = around;
        path.push_back(each->name);
        // One that is not beside the file is a shipped symbol.
        if (std::error_code none; std::filesystem::is_regular_file(pathBeside(file.location(), each->icon), none)) {
            if (std::string icon = seenFrom(file, each->icon, to); icon != each->icon) {
                edits.emplace_back(edit::SetIcon{path, std::move(icon)});
            }
        }
        moveIcons(file, each->classes, path, to, edits);
    }
}

/// What keeps the used files and the icons the same when the file moves.
std::vector<Edit> editsForMove(const OpenFile& file, const std::string& to) {
    std::vector<Edit> edits;
    edit::SetUses moved;
    for (const Use& use : file.document()->uses) {
        moved.paths.push_back(seenFrom(file, use.path, to));
    }
    if (!moved.paths.empty()) {
        edits.emplace_back(std::move(moved));
    }
    moveIcons(file, file.document()->classes, file.document()->within, to, edits);
    return edits;
}

} // namespace

struct Store::State {
    OpenFile& file(DocumentId id) {
        const auto found = files.find(id);
        if (found == files.end()) {
            throw Error(Place(), "the document is not open", Severity::Usage);
        }
        return found->second;
    }

    DocumentId idAt(const std::string& location) const {
        const auto found =
            std::ranges::find_if(files, [&](const auto& each) { return each.second.location() == location; });
        return found == files.end() ? DocumentId() : found->first;
    }

    DocumentId usedBy(const OpenFile& user, const Use& use) const {
        return idAt(canonicalPath(pathBeside(user.location(), use.path)));
    }

    DocumentId add(const std::string& path, std::string location, DecodedText contents) {
        const DocumentId id(opened++);
        files.emplace(id, OpenFile(*libraries, path, std::move(location), std::move(contents)));
        pending.push_back({id, ChangeKind::Opened});
        return id;
    }

    /// The documents and all that they use, which is opened if need be. What cannot be is among the `failures`.
    std::vector<DocumentId> withUses(std::vector<DocumentId> reached, std::vector<Diagnostic>& failures) {
        for (std::size_t next = 0; next < reached.size(); ++next) {
            const OpenFile& user = file(reached[next]);
            for (const Use& use : user.document()->uses) {
                const std::string location = canonicalPath(pathBeside(user.location(), use.path));
                try {
                    DocumentId used = idAt(location);
                    used = used ? used : add(shownPath(user, use, location), location, readTextFile(location));
                    if (std::ranges::find(reached, used) == reached.end()) {
                        reached.push_back(used);
                    }
                } catch (const Error& error) {
                    failures.push_back({Severity::Invalid, fmt::format("'{}': {}", use.path, error.what()), use.range});
                }
            }
        }
        return reached;
    }

    static std::string shownPath(const OpenFile& user, const Use& use, const std::string& location) {
        const std::string beside = std::filesystem::path(pathBeside(user.path(), use.path)).lexically_normal().string();
        return canonicalPath(beside) == location ? beside : location;
    }

    /// Ends every change: opens what is now used, closes what no longer is, and sends the notices.
    void settle() {
        std::vector<DocumentId> kept(requested.begin(), requested.end());
        for (const auto& [id, each] : files) {
            if (!requested.contains(id) && each.isModified()) {
                kept.push_back(id);
            }
        }
        unreadableUses.clear();
        kept = withUses(std::move(kept), unreadableUses);
        // While a text is broken, what it uses is not known.
        const bool isKnown =
            std::ranges::none_of(kept, [&](DocumentId id) { return firstError(*file(id).document()); });
        std::erase_if(files, [&](const auto& each) {
            const bool goes = isKnown && std::ranges::find(kept, each.first) == kept.end();
            if (goes) {
                pending.push_back({each.first, ChangeKind::Closed});
            }
            return goes;
        });
        present = lastGood = nullptr;
        notify();
    }

    /// A listener may change the store. The notices of that change wait their turn, so that all come in order.
    void notify() {
        if (std::exchange(isNotifying, true)) {
            return;
        }
        const std::unique_ptr<bool, void (*)(bool*)> reset(&isNotifying, [](bool* flag) { *flag = false; });
        while (!pending.empty()) {
            const Change change = std::move(pending.front());
            pending.erase(pending.begin());
            std::erase_if(listeners, [](const auto& each) { return each.expired(); });
            for (const auto& each : std::vector(listeners)) {
                if (const Subscription listener = each.lock()) {
                    (*listener)(change);
                }
            }
        }
    }

    void travel(DocumentId id, History::Direction direction) {
        const std::optional<std::string> label = file(id).history().nextLabel(direction);
        if (!label) {
            return;
        }
        std::vector<DocumentId> travellers{id};
        const std::size_t bond = file(id).history().nextBond(direction);
        for (const auto& [other, each] : files) {
            if (bond == 0 || other == id || !each.history().holds(direction, bond)) {
                continue;
            }
            if (each.history().nextBond(direction) != bond) {
                throw Error(Place(each.path()),
                            fmt::format("'{}' also changed {}; {} '{}' there first", *label, each.path(),
                                        direction == History::Direction::Undo ? "undo" : "redo",
                                        *each.history().nextLabel(direction)));
            }
            travellers.push_back(other);
        }
        for (const DocumentId traveller : travellers) {
            History::Step step = file(traveller).travel(direction);
            pending.push_back(
                {traveller, step.isLayoutOnly ? ChangeKind::Layout : ChangeKind::Model, std::move(step.changes)});
        }
        settle();
    }

    std::shared_ptr<Libraries> libraries;
    OpenFiles files;
    std::set<DocumentId> requested; ///< The others are open because they are used.
    std::vector<Diagnostic> unreadableUses;
    std::size_t opened = 0;
    std::size_t bonds = 0;
    SnapshotPtr present;
    SnapshotPtr lastGood;
    std::vector<std::weak_ptr<const Listener>> listeners;
    std::vector<Change> pending;
    bool isNotifying = false;
};

Store::Store(Notations notations, const std::vector<std::string>& libraryFolders) : state_(std::make_unique<State>()) {
    state_->libraries = std::make_shared<Libraries>(std::move(notations), libraryFolders);
}

Store::Store(Store&& other) noexcept = default;
Store& Store::operator=(Store&& other) noexcept = default;
Store::~Store() = default;

DocumentId Store::open(const std::string& path) {
    const std::string package = path.empty() ? "" : state_->libraries->packageFileIn(path);
    const std::string& file = package.empty() ? path : package;
    const std::string location = canonicalPath(file);
    DocumentId id = location.empty() ? DocumentId() : state_->idAt(location);
    if (!id) {
        id = state_->add(file, location, readTextFile(file));
    }
    state_->requested.insert(id);
    state_->settle();
    return id;
}

DocumentId Store::create(const std::string& name, std::optional<std::string> text) {
    const DocumentId id =
        state_->add(name, {}, {text ? std::move(*text) : state_->libraries->notationOf(name, {}).emptyText()});
    state_->requested.insert(id);
    state_->settle();
    return id;
}

void Store::close(DocumentId id) {
    OpenFile& closing = state_->file(id);
    const auto usesIt = [&](const auto& each) {
        return each.first != id && std::ranges::any_of(each.second.document()->uses, [&](const Use& use) {
                   return state_->usedBy(each.second, use) == id;
               });
    };
    if (std::ranges::none_of(state_->files, usesIt)) {
        state_->files.erase(id);
        state_->pending.push_back({id, ChangeKind::Closed});
    } else if (closing.isModified()) {
        state_->pending.push_back({id, ChangeKind::Model, closing.reload()});
    }
    state_->requested.erase(id);
    state_->settle();
}

void Store::save(DocumentId id) {
    OpenFile& file = state_->file(id);
    if (!hasFile(id)) {
        throw Error(Place(file.path()), "the document has no file yet", Severity::Usage);
    }
    saveAs(id, canonicalPath(file.path()) == file.location() ? file.path() : file.location());
}

void Store::saveAs(DocumentId id, const std::string& path) {
    OpenFile& file = state_->file(id);
    const std::string location = canonicalPath(path);
    if (const DocumentId other = state_->idAt(location); other && other != id) {
        throw Error(Place(path), "this file is open; close it first, or choose another name");
    }
    Draft draft{file.document()};
    const bool moves = location != file.location();
    if (moves && firstError(*draft.document) == nullptr) {
        if (const std::vector<Edit> edits = editsForMove(file, location); !edits.empty()) {
            file.extendSoundly(draft, file.notation().changesFor(*draft.document, edits));
        }
    }
    file.write(draft, path);
    state_->libraries->forget(location);
    state_->requested.insert(id);
    if (!draft.changes.empty()) {
        file.history().record({"Move file", std::move(draft.inverse)});
    }
    if (moves) {
        state_->pending.push_back({id, ChangeKind::Model, std::move(draft.changes)});
    }
    state_->pending.push_back({id, ChangeKind::Saved});
    moves ? state_->settle() : state_->notify();
}

void Store::reload(DocumentId id) {
    state_->pending.push_back({id, ChangeKind::Model, state_->file(id).reload()});
    state_->settle();
}

std::vector<DocumentId> Store::documents() const {
    std::vector<DocumentId> ids;
    ids.reserve(state_->files.size());
    for (const auto& each : state_->files) {
        ids.push_back(each.first);
    }
    return ids;
}

DocumentId Store::idOf(const Document& document) const {
    DocumentId named;
    for (const auto& [id, each] : state_->files) {
        if (each.document().get() == &document || each.lastGood().get() == &document) {
            return id;
        }
        if (each.path() == document.source->path() || each.location() == document.source->path()) {
            named = id;
        }
    }
    return named;
}

const std::string& Store::path(DocumentId id) const {
    return state_->file(id).path();
}

const std::string& Store::text(DocumentId id) const {
    return state_->file(id).text();
}

bool Store::hasFile(DocumentId id) const {
    return !state_->file(id).location().empty();
}

bool Store::isModified(DocumentId id) const {
    return state_->file(id).isModified();
}

bool Store::isReadOnly(DocumentId id) const {
    return state_->file(id).isReadOnly();
}

std::vector<Diagnostic> Store::problems(DocumentId id) const {
    std::vector<Diagnostic> all;
    std::vector<DocumentId> reached{id};
    for (std::size_t next = 0; next < reached.size(); ++next) {
        const OpenFile& file = state_->file(reached[next]);
        all.insert(all.end(), file.document()->problems.begin(), file.document()->problems.end());
        std::ranges::copy_if(state_->unreadableUses, std::back_inserter(all),
                             [&](const Diagnostic& each) { return each.place.path == file.path(); });
        for (const Use& use : file.document()->uses) {
            if (const DocumentId used = state_->usedBy(file, use); used && std::ranges::count(reached, used) == 0) {
                reached.push_back(used);
            }
        }
    }
    const Inclusion inclusion = inclusionOf(*document(id), [this](const Document& user, const Use& use) {
        const DocumentId used = state_->usedBy(state_->file(idOf(user)), use);
        return used ? document(used).get() : nullptr;
    });
    if (inclusion.cycle) {
        all.push_back(*inclusion.cycle);
    }
    return all;
}

DocumentPtr Store::document(DocumentId id) const {
    return state_->file(id).document();
}

SnapshotPtr Store::snapshot() const {
    if (!state_->present) {
        state_->present = treeOf(state_->libraries, state_->files, BrokenFiles::Throw);
    }
    return state_->present;
}

DocumentPtr Store::lastGoodDocument(DocumentId id) const {
    return state_->file(id).lastGood();
}

SnapshotPtr Store::lastGoodSnapshot() const {
    if (!state_->lastGood) {
        state_->lastGood = treeOf(state_->libraries, state_->files, BrokenFiles::UseWhatWasRead);
    }
    return state_->lastGood;
}

void Store::apply(DocumentId id, const Edit& edit) {
    apply(id, {&edit, 1}, labelOf(edit));
}

void Store::apply(DocumentId id, std::span<const Edit> edits, const std::string& label) {
    state_->file(id); // Refuses a document that is not open.
    Transaction transaction(state_->libraries, state_->files);
    transaction.add(id, edits);
    Drafts drafts = transaction.takeDrafts();
    const bool isLayoutOnly = std::ranges::all_of(edits, changesOnlyLayout);
    const std::size_t bond = drafts.size() > 1 ? ++state_->bonds : 0;
    for (auto& [changed, draft] : drafts) {
        OpenFile& file = state_->file(changed);
        file.history().record({label, std::move(draft.inverse), isLayoutOnly, bond});
        file.adopt(draft.document);
        state_->pending.push_back({changed, isLayoutOnly ? ChangeKind::Layout : ChangeKind::Model,
                                   std::move(draft.changes),
                                   changed == id && edits.size() == 1 ? std::optional(edits[0]) : std::nullopt});
    }
    if (!drafts.empty()) {
        state_->settle();
    }
}

void Store::replaceText(DocumentId id, const TextChange& change) {
    OpenFile& file = state_->file(id);
    if (change.begin > change.end || change.end > file.text().size()) {
        throw Error(Place(file.path()), "the change lies outside the text", Severity::Usage);
    }
    Draft draft = file.draft();
    file.extend(draft, {change});
    file.history().recordTyping(change, std::move(draft.inverse));
    file.adopt(draft.document);
    state_->pending.push_back({id, ChangeKind::Model, std::move(draft.changes)});
    state_->settle();
}

void Store::beginGroup(DocumentId id, const std::string& label) {
    state_->file(id).history().beginGroup(label);
}

void Store::endGroup(DocumentId id) {
    state_->file(id).history().endGroup();
}

std::optional<std::string> Store::undoLabel(DocumentId id) const {
    return state_->file(id).history().nextLabel(History::Direction::Undo);
}

std::optional<std::string> Store::redoLabel(DocumentId id) const {
    return state_->file(id).history().nextLabel(History::Direction::Redo);
}

void Store::undo(DocumentId id) {
    state_->travel(id, History::Direction::Undo);
}

void Store::redo(DocumentId id) {
    state_->travel(id, History::Direction::Redo);
}

Store::Subscription Store::subscribe(Listener listener) {
    Subscription subscription = std::make_shared<const Listener>(std::move(listener));
    state_->listeners.push_back(subscription);
    return subscription;
}

} // namespace weir::model
