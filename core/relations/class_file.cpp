#include "core/relations/class_file.h"

#include "core/base/text_file.h"
#include "core/export/classes/bundle.h"
#include "core/export/classes/rewriting.h"
#include "core/model/expression_text.h"
#include "core/notation/modelica/class_text.h"
#include "core/notation/weir/class_writer.h"
#include "core/relations/dependencies.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <unordered_set>

namespace weir::relations {
namespace {

using namespace model;

std::string suffixOf(const std::string& path) {
    return std::filesystem::path(path).extension().string();
}

std::string relativeTo(const std::string& file, const std::string& target) {
    const std::filesystem::path folder = std::filesystem::path(canonicalPath(file)).parent_path();
    return std::filesystem::path(canonicalPath(target)).lexically_relative(folder).string();
}

class ClassFile {
public:
    ClassFile(const Snapshot& snapshot, const Classes& classes, std::string path)
        : snapshot_(snapshot), scopes_(snapshot), path_(std::move(path)), order_(inDependencyOrder(snapshot, classes)) {
        for (const ClassEntry* entry : order_) {
            names_[entry] = entry->definition->name;
        }
        std::unordered_set<Name> taken;
        for (const ClassEntry* entry : order_) {
            for (const ClassEntry* user : classesWithin(snapshot, *entry)) {
                for (const Use& use : usesBy(snapshot, *user)) {
                    if (!isSaved(*use.used) && taken.insert(topOf(use.used)->definition->name).second) {
                        noteFileOf(*topOf(use.used));
                    }
                }
            }
        }
        for (const ClassEntry* entry : order_) {
            names_[entry] =
                exports::firstFreeName(names_[entry].text(), [&](Name name) { return taken.contains(name); });
            taken.insert(names_[entry]);
        }
    }

    std::string asWeir() { return notation::weir_format::fileText(copies(), uses_); }

    std::string asModelica() {
        if (!uses_.empty()) {
            throw Error(Place(path_),
                        fmt::format("the classes need others in {}, and a Modelica file cannot use another "
                                    "file; select their dependencies too, or save them as .weir",
                                    uses_.front()));
        }
        return notation::modelica::fileText(copies());
    }

    /// A definition of MDL means the same in any file, so its own text serves, with its comments.
    std::string asMdl() const {
        std::string text;
        for (const std::string& use : uses_) {
            text += "(include " + stringText(use) + ")\n";
        }
        for (const ClassEntry* entry : order_) {
            if (names_.at(entry) != entry->definition->name) {
                throw Error(entry->definition->nameRange, fmt::format("two classes are named '{}'; save them as .weir",
                                                                      entry->definition->name.text()));
            }
            text += fmt::format("{}{}\n", text.empty() ? "" : "\n", entry->definition->range.text());
        }
        return text;
    }

private:
    bool isSaved(const ClassEntry& entry) const {
        return names_.contains(&entry) || (entry.parent != nullptr && isSaved(*entry.parent));
    }

    void noteFileOf(const ClassEntry& top) {
        const std::string file = relativeTo(path_, top.document->source->path());
        if (findByFullName(snapshot_, nullptr, top.path()) != &top && std::ranges::count(uses_, file) == 0) {
            uses_.push_back(file);
        }
    }

    std::vector<ClassPtr> copies() {
        std::vector<ClassPtr> classes;
        classes.reserve(order_.size());
        for (const ClassEntry* entry : order_) {
            const std::shared_ptr<Class> copy = copyOf(*entry, *entry);
            copy->name = names_[entry];
            copy->prefixes = {};
            classes.push_back(copy);
        }
        return classes;
    }

    std::shared_ptr<Class> copyOf(const ClassEntry& entry, const ClassEntry& top) {
        const auto copy = std::make_shared<Class>(*entry.definition);
        exports::Rewriter rewriter([&](Reference& name, exports::NameUse use) {
            if (!rewriter.isInChartText()) {
                respell(name, use, entry, top);
            }
        });
        rewriter.rewrite(*copy);
        // Nothing is named through an import any more.
        copy->imports.clear();
        copy->isEncapsulated = false;
        const std::string icon = pathBeside(entry.document->source->path(), copy->icon);
        if (std::error_code ignored; std::filesystem::is_regular_file(icon, ignored)) {
            copy->icon = relativeTo(path_, icon);
        }
        copy->classes.clear();
        for (const Name member : snapshot_.memberNames(entry)) {
            copy->classes.push_back(copyOf(*snapshot_.findMember(entry, member), top));
        }
        return copy;
    }

    void respell(Reference& name, exports::NameUse use, const ClassEntry& scope, const ClassEntry& top) {
        const auto [meaning, level, import] = scopes_.find(scope, name.parts.front().name, use, name.isGlobal);
        if (!meaning || (import == nullptr && level != nullptr && isWithin(*level, top))) {
            return;
        }
        NamePath front = import != nullptr ? import->path : level != nullptr ? level->path() : NamePath();
        if (import != nullptr && !import->alias.empty()) {
            name.parts.front().name = front.back();
            front.pop_back();
        }
        const std::vector<ReferencePart> before = exports::referenceTo(front).parts;
        name.parts.insert(name.parts.begin(), before.begin(), before.end());
        const NamePath full = exports::namesOf(name);
        for (std::size_t count = 1; count <= full.size(); ++count) {
            if (const auto saved = names_.find(findByFullName(snapshot_, scope.document, {full.data(), count}));
                saved != names_.end()) {
                name.parts.erase(name.parts.begin(), name.parts.begin() + count - 1);
                name.parts.front().name = saved->second;
                break;
            }
        }
        const exports::Sighting hiding = scopes_.find(scope, name.parts.front().name, use);
        name.isGlobal = hiding.import == nullptr && hiding.level != nullptr && isWithin(*hiding.level, top);
    }

    const Snapshot& snapshot_;
    exports::Scopes scopes_;
    std::string path_;
    Classes order_;
    std::unordered_map<const ClassEntry*, Name> names_;
    std::vector<std::string> uses_;
};

} // namespace

std::vector<std::string> suffixesFor(const Classes& classes) {
    for (const std::string suffix : {".mo", ".mdl"}) {
        const auto isOfIt = [&](const ClassEntry* entry) {
            return suffixOf(entry->document->source->path()) == suffix;
        };
        if (std::ranges::all_of(classes, isOfIt)) {
            return {suffix, ".weir"};
        }
    }
    return {".weir"};
}

std::string classFileText(const Snapshot& snapshot, const Classes& classes, const std::string& path) {
    const std::string suffix = suffixOf(path);
    if (const std::vector<std::string> suffixes = suffixesFor(classes); std::ranges::count(suffixes, suffix) == 0) {
        throw Error(Place(path), fmt::format("these classes can be saved only as {}", fmt::join(suffixes, " or ")));
    }
    ClassFile file(snapshot, classes, path);
    return suffix == ".mo" ? file.asModelica() : suffix == ".mdl" ? file.asMdl() : file.asWeir();
}

} // namespace weir::relations
