#include "gui/flowsheet/hierarchy_edits.h"

#include "core/model/expression_text.h"
#include "core/model/link_rules.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/replicas.h"
#include "gui/session/session.h"
#include "gui/session/subject_members.h"
#include "gui/style/wording.h"

#include <QScopeGuard>

namespace weir::gui {
namespace {

/// What in the class no longer fits one of its modules: the edits that take it away, and what to call it.
std::pair<std::vector<model::Edit>, QStringList> misfitsOf(const Subject& subject, Name part) {
    const model::Snapshot& snapshot = *subject.snapshot;
    std::vector<model::Edit> edits;
    QStringList names;
    // Later links go first, so that the numbers of the earlier ones still hold.
    std::vector<model::LinkMember> links = model::linksOf(snapshot, *subject.entry);
    std::reverse(links.begin(), links.end());
    for (const model::LinkMember& member : links) {
        const model::Expressions& ends = member.link->ends;
        std::size_t left = member.supplier == subject.entry && !member.isEnclosed ? ends.size() : 0;
        for (std::size_t end = left; end-- > 0 && left >= 2;) {
            const NamePath path = model::pathOf(*ends[end]);
            if (path.front() == part &&
                model::linkMisfit(snapshot, *subject.entry, path, model::pathOf(*ends[end == 0 ? 1 : 0]))) {
                edits.emplace_back(model::edit::RemoveLink{subject.entry->path(), member.equation, end});
                names << QObject::tr("the link at %1").arg(toQt(path.back()));
                --left;
            }
        }
    }
    const model::Member module = model::findComponent(snapshot, *subject.entry, std::span(&part, 1)).value();
    for (Setting& setting : module.supplier == subject.entry ? settingsOf(*module.component) : std::vector<Setting>()) {
        if (!setting.path.empty() && module.type != nullptr &&
            !model::findComponent(snapshot, *module.type, std::span(setting.path).first(1))) {
            names << QObject::tr("the value of %1").arg(toQt(dotted(setting.path)));
            setting.path.insert(setting.path.begin(), part);
            edits.emplace_back(model::edit::SetValue{subject.entry->path(), setting.path, std::nullopt});
        }
    }
    return {edits, names};
}

} // namespace

void changeClass(FlowsheetScene& scene, Name part, const Location& type) {
    const Subject subject = scene.subject();
    Session& session = scene.session();
    const std::optional<Subject> wanted = session.find(type);
    const std::optional<model::Member> member = memberOf(subject, std::span(&part, 1));
    if (!wanted || !member) {
        return;
    }
    session.attempt([&] {
        if (const std::optional<std::string> refusal = whyNoPart(*wanted->entry->definition)) {
            throw Error({}, *refusal);
        }
        if (isTerminal(*wanted->entry->definition) == (member->role == model::Role::Module)) {
            throw Error({}, "a module cannot become a terminal, nor a terminal a module");
        }
        requireNoCircle(subject, *wanted->entry);
        ClassUse use = useOf(session, subject, *wanted->entry);
        const NamePath owner = subject.entry->path();
        use.edits.push_back(member->supplier == subject.entry ? model::Edit(model::edit::SetType{owner, part, use.name})
                                                              : model::edit::Redeclare{owner, {part}, use.name});
        const model::DocumentId document = session.store().idOf(*subject.entry->document);
        session.store().beginGroup(document, "Change the class of " + part.text());
        const auto endGroup = qScopeGuard([&] { session.store().endGroup(document); });
        if (session.apply(*subject.entry, use.edits)) {
            const Subject changed = session.find(subject.location).value();
            if (const auto [edits, names] = misfitsOf(changed, part); session.apply(*changed.entry, edits)) {
                emit scene.hinted(QObject::tr("No longer fits, and was taken away: %1").arg(names.join(", ")));
            }
        }
    });
}

std::vector<model::Edit> inheritance(const Session& session, const Subject& subject,
                                     const model::ClassEntry& superclass) {
    const auto inherits = [&](const model::ClassEntry& heir, const model::ClassEntry* base) {
        return std::ranges::count(model::lineageOf(*subject.snapshot, heir), base) > 0;
    };
    const model::Class& definition = *subject.entry->definition;
    if (inherits(superclass, subject.entry)) {
        throw Error({}, definition.name.text() + " would then inherit from itself");
    }
    if (inherits(*subject.entry, &superclass)) {
        throw Error({}, definition.name.text() + " inherits from " + superclass.definition->name.text() + " already");
    }
    ClassUse use = useOf(session, subject, superclass);
    use.edits.emplace_back(model::edit::AddSuperclass{subject.entry->path(), use.name});
    for (std::size_t index = definition.superclasses.size(); index-- > 0;) {
        const model::Superclass& old = definition.superclasses[index];
        if (old.modifier.elements.empty() &&
            inherits(superclass, model::resolve(*subject.snapshot, *subject.entry, old.type))) {
            use.edits.emplace_back(model::edit::RemoveSuperclass{subject.entry->path(), index});
        }
    }
    return use.edits;
}

std::vector<model::Edit> terminalLike(const Subject& subject, const PinRef& pin, const NamePath& owner,
                                      const model::Placement& placement, std::unordered_set<Name>& taken) {
    const model::Member member = memberOf(subject, pin.path()).value();
    const Name own = member.component->name;
    const Name name = *taken.insert(taken.contains(own) ? freeName(own.text(), taken) : own).first;
    const std::string type =
        model::nameText(member.type != nullptr ? member.type->path() : member.component->type.path);
    model::edit::AddComponent addition = member.component->isSignal
                                             ? signalFor(subject, name, member.role, type)
                                             : model::edit::AddComponent{{}, name, declaredRoleOf(member), type};
    addition.owner = owner;
    addition.placement = placement;
    // It has an element for each that the pin stands for.
    model::Traits traits{model::traitsOf(*pin.part->member().component).dimensions};
    for (std::size_t count = member.component->dimensions.size(); count > 0; --count) {
        traits.dimensions.push_back("size(" + model::nameText(pin.path()) + ", " +
                                    std::to_string(traits.dimensions.size() + 1) + ')');
    }
    std::vector<model::Edit> edits{addition};
    if (!traits.dimensions.empty()) {
        edits.emplace_back(model::edit::SetTraits{owner, name, traits});
    }
    edits.emplace_back(model::edit::AddLink{owner, {quotedIfNeeded(name), model::nameText(pin.path())}});
    return edits;
}

std::vector<model::Edit> bringOut(const FlowsheetScene& scene, const PinRef& pin, const model::Placement& placement) {
    std::unordered_set<Name> taken = namesIn(scene.subject());
    return terminalLike(scene.subject(), pin, scene.subject().entry->path(), placement, taken);
}

} // namespace weir::gui
