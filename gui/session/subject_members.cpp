#include "gui/session/subject_members.h"

namespace weir::gui {

std::vector<model::Member> membersOf(const Subject& subject) {
    return subject.container.empty()
               ? model::componentsWithin(*subject.snapshot, *subject.root, subject.location.inside)
               : model::componentsOf(*subject.snapshot, *subject.entry);
}

std::optional<model::Member> memberOf(const Subject& subject, std::span<const Name> path) {
    NamePath whole = subject.container.empty() ? subject.location.inside : NamePath();
    whole.insert(whole.end(), path.begin(), path.end());
    return path.empty() ? std::nullopt
                        : model::findComponent(*subject.snapshot,
                                               subject.container.empty() ? *subject.root : *subject.entry, whole);
}

model::Role declaredRoleOf(const model::Member& member) {
    return member.type != nullptr && isTerminal(*member.type->definition) ? model::Role::Terminal : member.role;
}

bool isModelica(const model::ClassEntry& entry) {
    return entry.document != nullptr && entry.document->source->path().ends_with(".mo");
}

model::edit::AddComponent signalFor(const Subject& subject, Name name, model::Role role, const std::string& type) {
    const std::string connector =
        "Modelica.Blocks.Interfaces." + type + (role == model::Role::Input ? "Input" : "Output");
    if (isModelica(*subject.entry) && model::resolve(*subject.snapshot, *subject.entry, connector) != nullptr) {
        return {subject.entry->path(), name, model::Role::Terminal, connector};
    }
    return {subject.entry->path(), name, role, type};
}

} // namespace weir::gui
