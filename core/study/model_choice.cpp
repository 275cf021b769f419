#include "core/study/model_choice.h"

#include "core/model/members.h"

#include <algorithm>

namespace weir::study {
namespace {

using Entries = std::vector<const model::ClassEntry*>;

template <typename Find>
void addTree(const model::Snapshot& snapshot, const Find& find, Entries& entries, Diagnostics& diagnostics);

void addMembers(const model::Snapshot& snapshot, const model::ClassEntry& owner, Entries& entries,
                Diagnostics& diagnostics) {
    for (const Name name : snapshot.memberNames(owner)) {
        addTree(
            snapshot, [&] { return snapshot.findMember(owner, name); }, entries, diagnostics);
    }
}

template <typename Find>
void addTree(const model::Snapshot& snapshot, const Find& find, Entries& entries, Diagnostics& diagnostics) {
    try {
        if (const model::ClassEntry* const entry = find()) {
            entries.push_back(entry);
            addMembers(snapshot, *entry, entries, diagnostics);
        }
    } catch (const Error& error) {
        diagnostics.add(error.diagnostic());
    }
}

} // namespace

bool isRunnable(const model::Class& definition) {
    using enum model::ClassKind;
    const model::ClassKind kind = definition.kind;
    return (kind == Module || kind == Block || kind == Chart || kind == Class) && !definition.isPartial &&
           definition.form != model::ClassForm::Enumeration;
}

Entries runnableClasses(const model::Snapshot& snapshot, const model::Document& file) {
    Entries entries = allClassesOf(snapshot, file);
    std::erase_if(entries, [](const model::ClassEntry* entry) { return !isRunnable(*entry->definition); });
    return entries;
}

const model::ClassEntry& chooseModel(const model::Snapshot& snapshot, const model::Document* file,
                                     std::string_view name) {
    if (!name.empty()) {
        return findClass(snapshot, file, name);
    }
    if (file == nullptr) {
        throw Error({}, "give a file, or the name of a library's model with --model", Severity::Usage);
    }
    Entries entries = runnableClasses(snapshot, *file);
    const auto withExperiment = std::find_if(entries.rbegin(), entries.rend(), [](const model::ClassEntry* entry) {
        return entry->definition->experiment.has_value();
    });
    if (withExperiment != entries.rend()) {
        return **withExperiment;
    }
    // A class within a runnable one is a part of it, and ends before it does.
    std::erase_if(entries, [](const model::ClassEntry* entry) {
        return entry->parent != nullptr && isRunnable(*entry->parent->definition);
    });
    if (entries.empty()) {
        throw Error({Severity::Invalid,
                     "this file has no class that can be run",
                     Place(file->source->path()),
                     {{"a module, block or chart can be run unless it is partial; name one with --model"}}});
    }
    return *entries.back();
}

Entries listClasses(const model::Snapshot& snapshot, const model::Document* file, Diagnostics& diagnostics) {
    Entries entries;
    if (file != nullptr) {
        for (const model::ClassEntry* entry : snapshot.classesOf(*file)) {
            entries.push_back(entry);
            addMembers(snapshot, *entry, entries, diagnostics);
        }
        return entries;
    }
    for (const Name name : snapshot.globalNames(nullptr)) {
        addTree(
            snapshot, [&] { return snapshot.findGlobal(name, nullptr); }, entries, diagnostics);
    }
    return entries;
}

} // namespace weir::study
