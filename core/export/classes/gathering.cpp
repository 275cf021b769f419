#include "core/export/classes/gathering.h"

#include "core/base/cancellation.h"
#include "core/base/text_file.h"
#include "core/export/classes/rewriting.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <unordered_set>
#include <utility>

namespace weir::exports {
namespace {

using namespace model;

/// How much of a class is needed.
struct Share {
    bool isWhole = false;
    std::unordered_set<const Component*> constants; ///< If it is not whole.
    std::unordered_set<const Import*> imports;
    NamePath members; ///< The nested classes that are needed, whole or in part.
};

/// Whether its members mean the same when others are left out.
bool isDivisible(const Class& definition) {
    const auto redeclares = [](const ElementPrefixes& prefixes) { return prefixes.isRedeclaration; };
    return definition.kind == ClassKind::Package && definition.form == ClassForm::Long &&
           !definition.prefixes.isReplaceable &&
           std::ranges::none_of(definition.classes, redeclares, &Class::prefixes) &&
           std::ranges::none_of(definition.components, redeclares, &Component::prefixes);
}

void eraseAnnotations(Class& definition, std::initializer_list<std::string_view> keys) {
    std::erase_if(definition.annotation.elements,
                  [&](const ElementModifier& each) { return std::ranges::count(keys, each.path.front().text()) > 0; });
}

/// The drawing itself if it is in a file beside the class's own. A shipped symbol keeps its name.
std::string iconOf(const ClassEntry& entry) {
    const std::string& icon = entry.definition->icon;
    const std::string path = pathBeside(entry.document->source->path(), icon);
    if (std::error_code ignored; !icon.ends_with(".svg") || entry.document->source->path().empty() ||
                                 !std::filesystem::is_regular_file(path, ignored)) {
        return icon;
    }
    std::string drawing = readTextFile(path).text;
    std::erase(drawing, '\r');
    const std::size_t first = drawing.find('<');
    return first == std::string::npos ? icon : drawing.substr(first, drawing.rfind('>') + 1 - first);
}

class Gathering {
public:
    Gathering(const Snapshot& snapshot, Diagnostics& missing)
        : snapshot_(snapshot), scopes_(snapshot), missing_(missing) {}

    Bundle run(const ClassEntry& root, const std::stop_token& stop) {
        needWhole(root);
        while (!waiting_.empty()) {
            throwIfStopped(stop);
            auto [entry, said] = std::move(waiting_.front());
            waiting_.pop_front();
            Rewriter{[this, scope = entry](Reference& name, NameUse use) { need(*scope, name, use); }}.rewrite(said);
        }
        nameTopLevel();
        orderTopLevel();
        std::vector<ClassPtr> classes;
        std::ranges::transform(tops_, std::back_inserter(classes),
                               [this](const ClassEntry* top) { return copyOf(*top); });
        return {std::move(classes), root.path()};
    }

private:
    Share& touch(const ClassEntry& entry) {
        const auto [found, isNew] = shares_.try_emplace(&entry);
        Share& share = found->second;
        if (!isNew) {
            return share;
        }
        if (entry.parent != nullptr) {
            touch(*entry.parent).members.push_back(entry.definition->name);
        } else {
            tops_.push_back(&entry);
        }
        if (isDivisible(*entry.definition)) {
            waiting_.emplace_back(&entry, Class{.superclasses = entry.definition->superclasses});
        } else {
            needWhole(entry);
        }
        return share;
    }

    void needWhole(const ClassEntry& entry) {
        if (std::exchange(touch(entry).isWhole, true)) {
            return;
        }
        waiting_.emplace_back(&entry, *entry.definition);
        for (const Name name : snapshot_.memberNames(entry)) {
            needWhole(*snapshot_.findMember(entry, name));
        }
    }

    void needAll(std::span<const Meaning> meanings) {
        for (const Meaning& meaning : meanings) {
            if (meaning.component == nullptr && meaning.type != nullptr) {
                touch(*meaning.type);
            } else if (meaning) {
                Share& share = touch(*meaning.supplier);
                if (!share.isWhole && share.constants.insert(meaning.component).second) {
                    waiting_.emplace_back(meaning.supplier, Class{.components = {*meaning.component}});
                }
            }
        }
    }

    void need(const ClassEntry& scope, const Reference& reference, NameUse use) {
        const ReferencePart& first = reference.parts.front();
        const Sighting sighting = scopes_.find(scope, first.name, use, reference.isGlobal);
        if (sighting.import != nullptr && touch(*sighting.level).imports.insert(sighting.import).second) {
            needAll(scopes_.follow(*sighting.level, *sighting.import));
        }
        const std::vector<Meaning> meanings = scopes_.follow(sighting.meaning, namesOf(reference));
        needAll(meanings);
        if (meanings.back().type != nullptr && meanings.back().component == nullptr) {
            needWhole(*meanings.back().type);
        }
        const bool isClass = (use == NameUse::Class || use == NameUse::Superclass) && !scope.definition->entity;
        if (isClass && !sighting.meaning && !isPredefined({namesOf(reference)}) && first.name != "ExternalObject") {
            missing_.error(first.range, fmt::format("no class named '{}'", first.name.text()));
        }
    }

    /// The first to be met keeps its name, and that is the one around the root.
    void nameTopLevel() {
        std::unordered_set<Name> taken;
        std::vector<const ClassEntry*> clashing;
        std::ranges::copy_if(tops_, std::back_inserter(clashing),
                             [&](const ClassEntry* top) { return !taken.insert(top->definition->name).second; });
        for (const auto& [entry, share] : shares_) {
            taken.insert(entry->definition->name);
        }
        for (const ClassEntry* top : clashing) {
            newNames_[top] =
                firstFreeName(top->definition->name.text(), [&](Name name) { return !taken.insert(name).second; });
        }
    }

    /// What is used comes before its users: libraries first, each file in its own order, and the root last.
    void orderTopLevel() {
        std::unordered_map<const Document*, int> ranks;
        for (const ClassEntry* top : tops_) {
            ranks.try_emplace(top->document, -static_cast<int>(ranks.size()));
        }
        std::ranges::stable_sort(tops_, {}, [&, last = tops_.front()](const ClassEntry* top) {
            return std::tuple(top == last, ranks[top->document], top->definition->range.begin);
        });
    }

    Name nameOf(const ClassEntry* top, Name written) const {
        const auto renamed = newNames_.find(top);
        return renamed != newNames_.end() ? renamed->second : written;
    }

    void rename(const ClassEntry& entry, Class& copy) {
        Rewriter rewriter([&](Reference& reference, NameUse use) {
            ReferencePart& first = reference.parts.front();
            const Sighting sighting = scopes_.find(entry, first.name, use, reference.isGlobal);
            const Name name = sighting.level == nullptr ? nameOf(sighting.meaning.type, first.name) : first.name;
            if (name != first.name && rewriter.isInChartText()) {
                throw Error(first.range,
                            fmt::format("two files have a class named '{}', and the export is one file; "
                                        "rename one of them",
                                        first.name.text()),
                            Severity::Unsupported);
            }
            first.name = name;
        });
        rewriter.rewrite(copy);
        copy.name = nameOf(&entry, copy.name);
    }

    ClassPtr copyOf(const ClassEntry& entry) {
        const Class& definition = *entry.definition;
        const Share& share = shares_.at(&entry);
        auto copy = std::make_shared<Class>(definition);
        copy->imports.clear();
        for (const Import& import : definition.imports) {
            if (share.imports.contains(&import)) {
                Name& first = copy->imports.emplace_back(import).path.front();
                first = nameOf(scopes_.follow(entry, import).front().type, first);
            }
        }
        if (!share.isWhole) {
            copy->components.clear();
            std::ranges::copy_if(definition.components, std::back_inserter(copy->components),
                                 [&](const Component& each) { return share.constants.contains(&each); });
            eraseAnnotations(*copy, {"Documentation"});
        }
        // Another tool would go and load the libraries that these name.
        eraseAnnotations(*copy, {"uses", "conversion"});
        copy->icon = iconOf(entry);
        rename(entry, *copy);
        copy->classes.clear();
        const std::unordered_set<Name> members(share.members.begin(), share.members.end());
        for (const Name name : snapshot_.memberNames(entry)) {
            if (members.contains(name)) {
                copy->classes.push_back(copyOf(*snapshot_.findMember(entry, name)));
            }
        }
        return copy;
    }

    const Snapshot& snapshot_;
    Scopes scopes_;
    Diagnostics& missing_;
    std::unordered_map<const ClassEntry*, Share> shares_;
    /// What is still to be looked through for names, each with the class that says it.
    std::deque<std::pair<const ClassEntry*, Class>> waiting_;
    std::vector<const ClassEntry*> tops_;
    std::unordered_map<const ClassEntry*, Name> newNames_;
};

} // namespace

Bundle gather(const Snapshot& snapshot, const ClassEntry& root, Diagnostics& missing, const std::stop_token& stop) {
    return Gathering(snapshot, missing).run(root, stop);
}

} // namespace weir::exports
