#include "core/model/transaction.h"

#include "core/base/overloaded.h"
#include "core/model/chart_names.h"
#include "core/model/edit_checks.h"
#include "core/model/renaming.h"

#include <algorithm>
#include <set>

namespace weir::model {
namespace {

/// Whether each edit moves something else, so that one reading of the text serves for them all.
bool areIndependentMoves(std::span<const Edit> edits) {
    std::set<std::string> targets;
    return std::ranges::all_of(edits, [&](const Edit& edit) {
        const std::string target = std::visit(
            Overloaded{
                [](const edit::PlaceComponent& each) { return each.name.text(); },
                [](const edit::RouteLink& each) { return std::to_string(each.equation); },
                [](const edit::PlaceStep& each) { return dotted(each.step); },
                [](const edit::PlaceTransition& each) { return dotted(each.container) + std::to_string(each.index); },
                [](const auto&) { return std::string(); },
            },
            edit);
        return !target.empty() && targets.insert(target).second;
    });
}

} // namespace

SnapshotPtr treeOf(std::shared_ptr<const Libraries> libraries, const OpenFiles& files, BrokenFiles brokenFiles,
                   const Drafts& drafts) {
    std::vector<OpenDocument> open;
    for (const auto& [id, file] : files) {
        const DocumentPtr& own = brokenFiles == BrokenFiles::Throw ? file.document() : file.lastGood();
        open.push_back({drafts.contains(id) ? drafts.at(id).document : own, file.location()});
    }
    return makeClassTree(std::move(libraries), std::move(open), brokenFiles);
}

void Transaction::add(DocumentId id, std::span<const Edit> edits) {
    if (areIndependentMoves(edits)) {
        write(id, edits);
        return;
    }
    for (const Edit& edit : edits) {
        if (std::holds_alternative<edit::RenameClass>(edit) || std::holds_alternative<edit::RenameComponent>(edit)) {
            rename(id, edit);
            continue;
        }
        const DocumentPtr document = draftOf(id).document;
        if (const std::optional<std::vector<Respelling>> names = renamingInChart(*document, edit)) {
            files_.at(id).extendSoundly(draftOf(id), files_.at(id).notation().respell(*document, *names));
            continue;
        }
        for (const Edit& step : prepared(edit, *tree(), *document)) {
            write(id, {&step, 1});
        }
    }
}

Drafts Transaction::takeDrafts() {
    std::erase_if(drafts_, [](const auto& each) { return each.second.changes.empty(); });
    return std::move(drafts_);
}

Draft& Transaction::draftOf(DocumentId id) {
    const Draft fresh = files_.at(id).draft();
    if (const Diagnostic* error = firstError(*fresh.document)) {
        throw Error(error->place, "the text has an error that must be mended first: " + error->message);
    }
    return drafts_.try_emplace(id, fresh).first->second;
}

void Transaction::write(DocumentId id, std::span<const Edit> edits) {
    const OpenFile& file = files_.at(id);
    Draft& draft = draftOf(id);
    file.extendSoundly(draft, file.notation().changesFor(*draft.document, edits));
}

void Transaction::rename(DocumentId id, const Edit& edit) {
    const DocumentPtr home = draftOf(id).document;
    const SnapshotPtr before = tree();
    const Renaming renaming(*before, *home, edit);
    for (const auto& [other, file] : files_) {
        const DocumentPtr document = drafts_.contains(other) ? drafts_.at(other).document : file.lastGood();
        const Renaming::Changes changes = file.isReadOnly() ? Renaming::Changes() : renaming.changesIn(*document);
        if (!changes.names.empty()) {
            Draft& draft = draftOf(other);
            file.extendSoundly(draft, file.notation().respell(*document, changes.names));
        }
        for (const Edit& consequence : changes.edits) {
            write(other, {&consequence, 1});
        }
    }
}

} // namespace weir::model
