#include "core/model/class_tree.h"

#include "core/base/text_file.h"
#include "core/model/inclusion.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

namespace weir::model {
namespace {

/// Where to find a class: among those that a document has been read into, or in a file of its own.
struct Source {
    const Class* definition = nullptr;
    const Document* document = nullptr;
    std::string file;
    const ClassEntry* entry = nullptr; ///< Once it has been found.
};

/// The classes that can be named in one place. Of several with one name, the first holds.
struct Scope {
    void add(Name name, const Source& source) {
        if (sources.try_emplace(name, source).second) {
            names.push_back(name);
        }
    }
    void add(std::span<const ClassPtr> classes, const Document* document) {
        for (const ClassPtr& each : classes) {
            add(each->name, {each.get(), document});
        }
    }
    void add(std::span<const StoredClass> classes) {
        for (const StoredClass& each : classes) {
            add(each.name, {.file = each.file});
        }
    }
    /// A later definition replaces an earlier one.
    void add(const Inclusion& inclusion) {
        for (const auto& each : std::views::reverse(inclusion.classes)) {
            add(each.definition->name, {each.definition, each.document});
        }
    }
    /// Moves the names of `order` to the front.
    void arrange(std::span<const Name> order) {
        std::unordered_map<Name, std::size_t> ranks;
        for (const Name name : order) {
            ranks.try_emplace(name, ranks.size());
        }
        std::ranges::stable_sort(names, {},
                                 [&](Name name) { return ranks.contains(name) ? ranks[name] : order.size(); });
    }

    std::vector<Name> names;
    std::unordered_map<Name, Source> sources;
};

class ClassTree final : public Snapshot {
public:
    ClassTree(std::shared_ptr<const Libraries> libraries, std::vector<OpenDocument> open, BrokenFiles brokenFiles)
        : libraries_(std::move(libraries)), open_(std::move(open)), brokenFiles_(brokenFiles) {
        for (const auto& [document, location] : open_) {
            locations_[document.get()] = location;
            documents_[location] = document;
        }
    }

    const ClassEntry* findGlobal(Name name, const Document* from) const override {
        const std::scoped_lock lock(mutex_);
        const ClassEntry* found = from != nullptr ? find(fileScope(*from), name, nullptr) : nullptr;
        return found != nullptr ? found : find(libraryScope(), name, nullptr);
    }

    std::vector<Name> globalNames(const Document* from) const override {
        const std::scoped_lock lock(mutex_);
        Scope all = from != nullptr ? fileScope(*from) : Scope();
        for (const Name name : libraryScope().names) {
            all.add(name, {});
        }
        return all.names;
    }

    const ClassEntry* findMember(const ClassEntry& owner, Name name) const override {
        const std::scoped_lock lock(mutex_);
        return find(memberScope(owner), name, &owner);
    }

    std::vector<Name> memberNames(const ClassEntry& owner) const override {
        const std::scoped_lock lock(mutex_);
        return memberScope(owner).names;
    }

    std::vector<const ClassEntry*> classesOf(const Document& document) const override {
        const std::scoped_lock lock(mutex_);
        requireSound(document);
        std::vector<const ClassEntry*> entries;
        entries.reserve(document.classes.size());
        for (const ClassPtr& definition : document.classes) {
            entries.push_back(entryFor(*definition, document, packageOf(document)));
        }
        return entries;
    }

private:
    void requireSound(const Document& document) const {
        const Diagnostic* error = firstError(document);
        const auto isIt = [&](const OpenDocument& each) { return each.document.get() == &document; };
        if (error != nullptr && (brokenFiles_ == BrokenFiles::Throw || std::ranges::none_of(open_, isIt))) {
            throw Error(*error);
        }
    }

    const Document& documentAt(const std::string& path) const {
        const std::string location = canonicalPath(path);
        DocumentPtr& document = documents_[location];
        if (!document) {
            document = libraries_->documentAt(location);
            locations_[document.get()] = location;
        }
        return *document;
    }

    const ClassEntry* entryFor(const Class& definition, const Document& document, const ClassEntry* parent) const {
        return &entries_.try_emplace(&definition, ClassEntry{&definition, parent, &document}).first->second;
    }

    const ClassEntry* find(Scope& scope, Name name, const ClassEntry* owner) const {
        const auto found = scope.sources.find(name);
        if (found == scope.sources.end()) {
            return nullptr;
        }
        Source& source = found->second;
        if (source.entry == nullptr && source.definition == nullptr) {
            source.entry = load({name, source.file}, owner);
        } else if (source.entry == nullptr) {
            requireSound(*source.document);
            source.entry = entryFor(*source.definition, *source.document, owner ? owner : packageOf(*source.document));
        }
        return source.entry;
    }

    const ClassEntry* load(const StoredClass& stored, const ClassEntry* owner) const {
        const Document& document = documentAt(stored.file);
        requireSound(document);
        if (document.classes.size() != 1 || document.classes.front()->name != stored.name) {
            throw Error(document.classes.empty() ? Place(stored.file) : document.classes.back()->nameRange,
                        fmt::format("this file of a library must define one class, named '{}'", stored.name.text()));
        }
        if (owner != nullptr && !document.within.empty() && document.within != owner->path()) {
            throw Error(document.classes.front()->nameRange,
                        fmt::format("the file says that it is within {}, but lies in the folder of {}",
                                    dotted(document.within), owner->fullName()));
        }
        return entryFor(*document.classes.front(), document, owner);
    }

    /// Null at the top level, and if the package that the file claims to be within cannot be found.
    const ClassEntry* packageOf(const Document& document) const {
        if (document.within.empty()) {
            return nullptr;
        }
        try {
            const std::optional<StoredClass> home = libraries_->homeOf(document, locations_[&document]);
            const ClassEntry* package = home ? load(*home, nullptr) : find(libraryScope(), document.within[0], nullptr);
            for (std::size_t depth = 1; package != nullptr && depth < document.within.size(); ++depth) {
                package = find(memberScope(*package), document.within[depth], package);
            }
            return package;
        } catch (const Error&) {
            if (brokenFiles_ == BrokenFiles::Throw) {
                throw;
            }
            return nullptr;
        }
    }

    /// A file's own classes, then those of the files that it uses, the nearest first.
    Scope& fileScope(const Document& from) const {
        if (const auto known = fileScopes_.find(&from); known != fileScopes_.end()) {
            return known->second;
        }
        Scope scope;
        // An included file sees all that its includer does. With several includers, its own classes come first.
        const std::vector<const Inclusion*> includers = includersOf(from);
        if (includers.size() == 1) {
            scope.add(*includers.front());
        }
        if (packageOf(from) == nullptr) {
            addWithIncluded(scope, from);
        } else if (const std::optional<StoredClass> home = libraries_->homeOf(from, locations_[&from])) {
            scope.add({&*home, 1});
        }
        std::vector<const Document*> reached{&from};
        for (std::size_t next = 0; next < reached.size(); ++next) {
            for (const Use& use : reached[next]->uses) {
                const Document& used = documentAt(pathBeside(locations_[reached[next]], use.path));
                if (brokenFiles_ == BrokenFiles::Throw) {
                    requireSound(used);
                }
                if (std::ranges::find(reached, &used) == reached.end()) {
                    reached.push_back(&used);
                    if (!use.isInclusion) {
                        addWithIncluded(scope, used);
                    }
                }
            }
        }
        for (const Inclusion* includer : includers) {
            scope.add(*includer);
        }
        return fileScopes_[&from] = std::move(scope);
    }

    const Inclusion& inclusionFrom(const Document& head) const {
        if (const auto known = inclusions_.find(&head); known != inclusions_.end()) {
            return known->second;
        }
        return inclusions_[&head] = inclusionOf(head, [this](const Document& user, const Use& use) {
                   return &documentAt(pathBeside(locations_[&user], use.path));
               });
    }

    void addWithIncluded(Scope& scope, const Document& document) const {
        if (std::ranges::none_of(document.uses, &Use::isInclusion)) {
            scope.add(document.classes, &document);
            return;
        }
        const Inclusion& inclusion = inclusionFrom(document);
        if (inclusion.cycle && brokenFiles_ == BrokenFiles::Throw) {
            throw Error(*inclusion.cycle);
        }
        scope.add(inclusion);
    }

    /// The open files that include this one, and that no other includes.
    std::vector<const Inclusion*> includersOf(const Document& included) const {
        std::vector<const Inclusion*> all;
        const bool isMdl =
            std::ranges::all_of(included.classes, [](const ClassPtr& each) { return each->entity != nullptr; });
        for (const OpenDocument& each : isMdl ? std::span(open_) : std::span<const OpenDocument>()) {
            if (each.document.get() != &included && std::ranges::any_of(each.document->uses, &Use::isInclusion) &&
                inclusionFrom(*each.document).holds(included)) {
                all.push_back(&inclusionFrom(*each.document));
            }
        }
        std::vector<const Inclusion*> outermost;
        std::ranges::copy_if(all, std::back_inserter(outermost), [&](const Inclusion* each) {
            return std::ranges::none_of(
                all, [&](const Inclusion* other) { return other != each && other->holds(*each->documents.front()); });
        });
        return outermost;
    }

    /// The packages in whose folders the open files lie, then the libraries. What lies beside such a package is likely
    /// to be what it needs, so it can be found too, but it is not listed.
    Scope& libraryScope() const {
        if (!libraryScope_) {
            Scope scope;
            std::vector<StoredClass> homes;
            for (const auto& [document, location] : open_) {
                if (std::optional<StoredClass> home = libraries_->homeOf(*document, location)) {
                    homes.push_back(std::move(*home));
                }
            }
            scope.add(homes);
            scope.add(libraries_->topLevel());
            const std::size_t listed = scope.names.size();
            for (const StoredClass& home : homes) {
                scope.add(libraries_->listing(folderAround(home.file))->classes);
            }
            scope.add(libraries_->neighbours());
            scope.names.resize(listed);
            libraryScope_ = std::move(scope);
        }
        return *libraryScope_;
    }

    Scope& memberScope(const ClassEntry& owner) const {
        if (const auto known = memberScopes_.find(owner.definition); known != memberScopes_.end()) {
            return known->second;
        }
        Scope scope;
        scope.add(owner.definition->classes, owner.document);
        const bool isTopOfFile = owner.parent == nullptr || owner.parent->document != owner.document;
        if (const std::string folder = isTopOfFile ? folderStoodFor(locations_[owner.document]) : ""; !folder.empty()) {
            const auto listing = libraries_->listing(folder);
            scope.add(listing->classes);
            scope.arrange(listing->order);
        }
        for (const OpenDocument& each : open_) {
            const NamePath& within = each.document->within;
            if (!within.empty() && within.back() == owner.definition->name && within == owner.path()) {
                scope.add(each.document->classes, each.document.get());
            }
        }
        return memberScopes_[owner.definition] = std::move(scope);
    }

    std::shared_ptr<const Libraries> libraries_;
    std::vector<OpenDocument> open_;
    BrokenFiles brokenFiles_;

    // All that has been found so far. The maps never move their elements.
    mutable std::mutex mutex_;
    mutable std::unordered_map<std::string, DocumentPtr> documents_;
    mutable std::unordered_map<const Document*, std::string> locations_;
    mutable std::unordered_map<const Class*, ClassEntry> entries_;
    mutable std::unordered_map<const Class*, Scope> memberScopes_;
    mutable std::unordered_map<const Document*, Scope> fileScopes_;
    mutable std::unordered_map<const Document*, Inclusion> inclusions_;
    mutable std::optional<Scope> libraryScope_;
};

} // namespace

SnapshotPtr makeClassTree(std::shared_ptr<const Libraries> libraries, std::vector<OpenDocument> open,
                          BrokenFiles brokenFiles) {
    return std::make_shared<const ClassTree>(std::move(libraries), std::move(open), brokenFiles);
}

const Diagnostic* firstError(const Document& document) {
    const auto found = std::ranges::find_if(document.problems, &Diagnostic::isError);
    return found == document.problems.end() ? nullptr : &*found;
}

} // namespace weir::model
