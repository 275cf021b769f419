// The store as the views meet it: its notices as Qt signals, and its refusals as messages and not exceptions.
#pragma once

#include "core/study/run.h"
#include "gui/session/location.h"

#include <QObject>

namespace weir::gui {

class Session : public QObject {
    Q_OBJECT

public:
    explicit Session(model::Store store);

    model::Store& store() { return store_; }
    const model::Store& store() const { return store_; }

    Location locationOf(const model::ClassEntry& entry) const;
    /// In the last reading without errors. Nothing if the root is gone.
    std::optional<Subject> find(const Location& location) const;
    /// The model that a file is opened at, or the file alone if it has no class.
    Location startOf(model::DocumentId document) const;
    /// The open files that are no part of a library.
    std::vector<model::DocumentId> ownDocuments() const;
    bool isOpen(model::DocumentId document) const;
    bool isEditable(const model::ClassEntry& entry) const;
    /// What a check or a run of the location's root needs. Nothing, and the reasons, if its file has errors.
    std::optional<study::Request> requestFor(const Location& location, Diagnostics& diagnostics) const;

    /// Makes edits to a class as one step of the history, named `label` or else after the first edit.
    bool apply(const model::ClassEntry& owner, std::span<const model::Edit> edits, const std::string& label = {});
    bool apply(const model::ClassEntry& owner, const model::Edit& edit) { return apply(owner, std::span(&edit, 1)); }
    /// Does something with the store. If that is refused, says so by `refused` and returns false.
    bool attempt(const std::function<void()>& work);

signals:
    void changed(const weir::model::Change& change);
    void refused(const weir::Diagnostic& reason);

private:
    model::Store store_;
    std::shared_ptr<study::LastTranslation> lastTranslation_;
    model::Store::Subscription subscription_;
};

} // namespace weir::gui
