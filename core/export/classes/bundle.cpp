#include "core/export/classes/bundle.h"

#include "core/model/class_tree.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::exports {

using namespace model;

Bundle::Bundle(std::vector<ClassPtr> classes, const NamePath& root)
    : document_(std::make_shared<const Document>(
          Document{.source = std::make_shared<const SourceFile>("", ""), .classes = std::move(classes)})),
      snapshot_(makeClassTree(std::make_shared<const Libraries>(Notations(), std::vector<std::string>()), {{document_}},
                              BrokenFiles::Throw)),
      root_(findByFullName(*snapshot_, document_.get(), root)), entries_(allClassesOf(*snapshot_, *document_)),
      scopes_(std::make_shared<Scopes>(*snapshot_)) {
    if (root_ == nullptr) {
        throw std::logic_error("the exported class is not among those that were gathered");
    }
}

const ClassEntry* Bundle::namesakeOf(const ClassEntry& other) const {
    return findByFullName(*snapshot_, document_.get(), other.path());
}

Bundle Bundle::changed(const std::function<void(const ClassEntry&, Class&)>& change,
                       std::vector<ClassPtr> added) const {
    std::unordered_map<const Class*, const ClassEntry*> entries;
    for (const ClassEntry* entry : entries_) {
        entries[entry->definition] = entry;
    }
    const std::function<void(std::vector<ClassPtr>&)> changeAll = [&](std::vector<ClassPtr>& classes) {
        for (ClassPtr& definition : classes) {
            if (const auto entry = entries.find(definition.get()); entry != entries.end()) {
                auto copy = std::make_shared<Class>(*definition);
                change(*entry->second, *copy);
                changeAll(copy->classes);
                definition = std::move(copy);
            }
        }
    };
    added.insert(added.end(), document_->classes.begin(), document_->classes.end());
    changeAll(added);
    return {std::move(added), root_->path()};
}

Name Bundle::freshName(const std::string& wanted) const {
    return firstFreeName(wanted, [this](Name name) {
        return std::ranges::any_of(entries_, [name](const ClassEntry* entry) {
            const Class& definition = *entry->definition;
            return definition.name == name || std::ranges::count(definition.components, name, &Component::name) > 0 ||
                   std::ranges::count(definition.imports, name, &Import::alias) > 0;
        });
    });
}

Name firstFreeName(const std::string& wanted, const std::function<bool(Name)>& isTaken) {
    Name name(wanted);
    for (int number = 2; isTaken(name); ++number) {
        name = Name(fmt::format("{}_{}", wanted, number));
    }
    return name;
}

} // namespace weir::exports
