#include "core/model/transaction.h"

#include "core/base/overloaded.h"
#include "core/model/chart_names.h"
#include "core/model/edit_checks.h"
#include "core/model/renaming.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace weir::model {
namespace {

/// What the edit changes within its class, for telling whether it touches the same thing as another.
std::string targetOf(const Edit& edit) {
    return std::visit(
        Overloaded{
            [](const edit::RouteLink& each) { return std::to_string(each.equation); },
            [](const edit::AddLink& each) { return fmt::format("{}", fmt::join(each.ends, " ")); },
            [](const edit::SetValue& each) { return each.path.empty() ? std::string() : each.path.front().text(); },
            [](const edit::SetNote& each) { return each.text.empty() ? "" : fmt::format("note {}", each.index); },
            [](const edit::SetDoc& each) { return each.component.text(); },
            [](const edit::PlaceStep& each) { return dotted(each.step); },
            [](const edit::PlaceTransition& each) { return dotted(each.container) + std::to_string(each.index); },
            [](const auto& each) {
                if constexpr (requires { each.name; }) {
                    return each.name.text();
                } else {
                    return std::string();
                }
            },
        },
        edit);
}

/// Whether each edit moves something else, so that one reading of the text serves for them all.
bool areIndependentMoves(std::span<const Edit> edits) {
    std::set<std::string> targets;
    return std::ranges::all_of(edits, [&](const Edit& edit) {
        const std::string target = targetOf(edit);
        return changesOnlyLayout(edit) && !target.empty() && targets.insert(target).second;
    });
}

/// How many of the first edits the notation takes together; at least one.
std::size_t lengthOfRun(const Notation& notation, std::span<const Edit> edits) {
    std::set<std::string> targets;
    const auto end = std::ranges::find_if_not(edits, [&](const Edit& edit) {
        return edit.index() == edits.front().index() && ownerOf(edit) == ownerOf(edits.front()) &&
               notation.takesTogether(edit) && targets.insert(targetOf(edit)).second;
    });
    return std::max<std::size_t>(end - edits.begin(), 1);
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
    while (!edits.empty()) {
        const Edit& first = edits.front();
        if (std::holds_alternative<edit::RenameClass>(first) || std::holds_alternative<edit::RenameComponent>(first)) {
            rename(id, first);
            edits = edits.subspan(1);
        } else if (const auto names = renamingInChart(*draftOf(id).document, first)) {
            files_.at(id).extendSoundly(draftOf(id), files_.at(id).notation().respell(*draftOf(id).document, *names));
            edits = edits.subspan(1);
        } else {
            edits = edits.subspan(writeRun(id, edits.first(lengthOfRun(files_.at(id).notation(), edits))));
        }
    }
}

std::size_t Transaction::writeRun(DocumentId id, std::span<const Edit> edits) {
    const DocumentPtr document = draftOf(id).document;
    const SnapshotPtr before = tree();
    std::vector<Edit> run;
    std::vector<Edit> consequences;
    while (run.size() < edits.size() && consequences.empty()) {
        consequences = prepared(edits[run.size()], *before, *document);
        run.push_back(std::move(consequences.front()));
        consequences.erase(consequences.begin());
    }
    write(id, run);
    for (const Edit& consequence : consequences) {
        write(id, {&consequence, 1});
    }
    return run.size();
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
