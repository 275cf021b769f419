#include "gui/session/session.h"

#include "core/model/members.h"
#include "core/study/last_translation.h"
#include "core/study/model_choice.h"

#include <algorithm>

namespace weir::gui {

Session::Session(model::Store store)
    : store_(std::move(store)), lastTranslation_(std::make_shared<study::LastTranslation>()),
      subscription_(store_.subscribe([this](const model::Change& change) { emit changed(change); })) {}

Location Session::locationOf(const model::ClassEntry& entry) const {
    return {isEditable(entry) ? store_.idOf(*entry.document) : model::DocumentId(), entry.path(), {}};
}

std::optional<Subject> Session::find(const Location& location) const {
    if (location.root.empty() || (location.document && !isOpen(location.document))) {
        return std::nullopt;
    }
    const model::SnapshotPtr snapshot = store_.lastGoodSnapshot();
    const model::DocumentPtr document = location.document ? store_.lastGoodDocument(location.document) : nullptr;
    const model::ClassEntry* root = model::findByFullName(*snapshot, document.get(), location.root);
    if (root == nullptr) {
        return std::nullopt;
    }
    Subject subject = descend(snapshot, *root, location);
    subject.isEditable = isEditable(*subject.entry);
    return subject;
}

Location Session::startOf(model::DocumentId document) const {
    const model::SnapshotPtr snapshot = store_.lastGoodSnapshot();
    const model::DocumentPtr file = store_.lastGoodDocument(document);
    if (!study::runnableClasses(*snapshot, *file).empty()) {
        return locationOf(study::chooseModel(*snapshot, file.get()));
    }
    const std::vector<const model::ClassEntry*> classes = snapshot->classesOf(*file);
    return classes.empty() ? Location{document} : locationOf(*classes.front());
}

std::vector<model::DocumentId> Session::ownDocuments() const {
    std::vector<model::DocumentId> documents = store_.documents();
    std::erase_if(documents, [this](model::DocumentId document) { return store_.isReadOnly(document); });
    return documents;
}

bool Session::isOpen(model::DocumentId document) const {
    const std::vector<model::DocumentId> open = store_.documents();
    return std::find(open.begin(), open.end(), document) != open.end();
}

bool Session::isEditable(const model::ClassEntry& entry) const {
    const model::DocumentId id = entry.document != nullptr ? store_.idOf(*entry.document) : model::DocumentId();
    return id && !store_.isReadOnly(id);
}

std::optional<study::Request> Session::requestFor(const Location& location, Diagnostics& diagnostics) const {
    model::DocumentPtr document;
    if (location.document) {
        diagnostics.add(store_.problems(location.document));
        document = store_.document(location.document);
    }
    if (diagnostics.hasErrors() || location.root.empty()) {
        return std::nullopt;
    }
    study::Request request{.snapshot = store_.snapshot(), .last = lastTranslation_};
    request.model = model::findByFullName(*request.snapshot, document.get(), location.root);
    if (request.model == nullptr) {
        diagnostics.error({}, "no class named '" + dotted(location.root) + "'");
        return std::nullopt;
    }
    return request;
}

bool Session::apply(const model::ClassEntry& owner, std::span<const model::Edit> edits, const std::string& label) {
    return !edits.empty() && attempt([&] {
        if (!isEditable(owner)) {
            throw Error({}, owner.definition->name.text() + " belongs to a library, and is read-only");
        }
        store_.apply(store_.idOf(*owner.document), edits, label.empty() ? model::labelOf(edits.front()) : label);
    });
}

bool Session::attempt(const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const Error& error) {
        emit refused(error.diagnostic());
        return false;
    }
}

} // namespace weir::gui
