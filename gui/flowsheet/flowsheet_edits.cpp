#include "gui/flowsheet/flowsheet_edits.h"

#include "core/base/text_file.h"
#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/notation/mdl/formula_text.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/border_item.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/hierarchy_edits.h"
#include "gui/flowsheet/link_edits.h"
#include "gui/flowsheet/note_item.h"
#include "gui/flowsheet/part_layout.h"
#include "gui/session/session.h"
#include "gui/session/subject_members.h"
#include "gui/style/wording.h"

#include <QDir>

#include <map>
#include <ranges>
#include <set>

namespace weir::gui {
namespace {

bool contains(const model::Snapshot& snapshot, const model::ClassEntry& outer, const model::ClassEntry& inner) {
    std::vector pending{&outer};
    std::unordered_set<const model::ClassEntry*> seen{&outer};
    while (!pending.empty()) {
        const model::ClassEntry* next = pending.back();
        pending.pop_back();
        const auto lineage = model::lineageOf(snapshot, *next);
        if (std::find(lineage.begin(), lineage.end(), &inner) != lineage.end()) {
            return true;
        }
        for (const model::Member& member : model::componentsOf(snapshot, *next)) {
            if (member.type != nullptr && member.role == model::Role::Module && seen.insert(member.type).second) {
                pending.push_back(member.type);
            }
        }
    }
    return false;
}

std::string textAnnotated(const model::Class& definition, std::string_view key) {
    const model::Modifier* given = definition.annotation.find(key);
    const auto* text = given != nullptr && given->value ? given->value->as<model::StringLiteral>() : nullptr;
    return text != nullptr ? text->value : std::string();
}

/// Adds the edits for one more part, and returns its name.
Name declarePart(const FlowsheetScene& scene, const model::ClassEntry& type, QPointF at, ClassUse& use) {
    const Subject& subject = scene.subject();
    const model::Class& definition = *type.definition;
    const NamePath owner = subject.entry->path();
    const std::unordered_set<Name> taken = namesIn(subject);
    // Others find an `inner` part, such as the world of a mechanism, by the very name that its class asks for.
    const bool isInner = textAnnotated(definition, "defaultComponentPrefixes").find("inner") != std::string::npos;
    const Name asked(textAnnotated(definition, "defaultComponentName"));
    const Name name = isInner && !asked.empty() && !taken.contains(asked)
                          ? asked
                          : freeName(partStemOf(subject, definition.name), taken);
    model::Placement placement{.at = toModel(scene.snap(at))};
    if (isTerminal(definition) && (scene.border().attracts(at) || scene.showsOwnSymbol())) {
        placement = scene.border().nearestTo(at);
        // With no modules to surround, the border would not stay where the user saw it.
        if (scene.parts().empty() && !scene.showsOwnSymbol() && !isModelica(*subject.entry)) {
            use.edits.emplace_back(model::edit::SetBorder{owner, toModel(scene.border().area())});
        }
    }
    use.edits.emplace_back(model::edit::AddComponent{
        owner, name, isTerminal(definition) ? model::Role::Terminal : model::Role::Module, use.name, placement});
    if (isInner) {
        use.edits.emplace_back(model::edit::SetTraits{owner, name, {.isInner = true}});
    }
    return name;
}

void reorient(FlowsheetScene& scene, const std::string& label, const std::function<void(model::Placement&)>& change) {
    std::vector<model::Edit> edits;
    for (const PartItem* part : scene.selectedParts()) {
        if (refusesInherited(scene, part->member().supplier, toQt(part->name()))) {
            return;
        }
        model::Placement placement = part->placement();
        change(placement);
        placement.rotation = std::fmod(std::fmod(placement.rotation, 360) + 360, 360);
        edits.emplace_back(model::edit::PlaceComponent{scene.subject().entry->path(), part->name(), placement});
    }
    scene.session().apply(*scene.subject().entry, edits, label);
}

/// Later links and later ends go first, so that the numbers of the earlier ones still hold.
std::vector<model::Edit> linkRemovals(const NamePath& owner, const std::vector<LinkItem*>& links) {
    std::map<std::size_t, std::set<std::size_t, std::greater<>>, std::greater<>> ends;
    for (const LinkItem* link : links) {
        ends[link->member.equation].insert(link->end);
    }
    std::vector<model::Edit> edits;
    for (const auto& [equation, numbers] : ends) {
        for (const std::size_t end : numbers) {
            edits.emplace_back(model::edit::RemoveLink{owner, equation, end});
        }
    }
    return edits;
}

} // namespace

ClassUse useOf(const Session& session, const Subject& subject, const model::ClassEntry& wanted) {
    if (!subject.isEditable) {
        throw Error({}, subject.entry->definition->name.text() + " belongs to a library, and is read-only");
    }
    if (const std::optional<std::string> name = model::shortestName(*subject.snapshot, *subject.entry, wanted)) {
        return {*name};
    }
    const model::Store& store = session.store();
    const model::Document& document = *subject.entry->document;
    const model::DocumentId other = store.idOf(*wanted.document);
    const std::string& name = wanted.definition->name.text();
    if (subject.snapshot->findGlobal(wanted.path().front(), &document) != nullptr || !other) {
        throw Error({}, "another class named " + wanted.path().front().text() + " hides this one here");
    }
    if (isModelica(*subject.entry)) {
        throw Error({}, name + " is in another file, which a Modelica file sees only as part of a library");
    }
    if (!store.hasFile(other)) {
        throw Error({}, name + " is in a file that must be saved before another can use it");
    }
    model::edit::SetUses uses;
    for (const model::Use& use : document.uses) {
        uses.paths.push_back(use.path);
    }
    const QString path = toQt(canonicalPath(store.path(other)));
    const QDir folder = QFileInfo(toQt(canonicalPath(document.source->path()))).dir();
    uses.paths.push_back((store.hasFile(store.idOf(document)) ? folder.relativeFilePath(path) : path).toStdString());
    return {model::nameText(wanted.path()), {uses}};
}

void requireNoCircle(const Subject& subject, const model::ClassEntry& type) {
    if (contains(*subject.snapshot, type, *subject.entry)) {
        throw Error({}, subject.entry->definition->name.text() + " would then contain itself");
    }
}

bool refusesInherited(FlowsheetScene& scene, const model::ClassEntry* supplier, const QString& what) {
    if (supplier != scene.subject().entry) {
        emit scene.hinted(QObject::tr("%1 is inherited from %2, and can be changed only there")
                              .arg(what, toQt(supplier->definition->name)));
    }
    return supplier != scene.subject().entry;
}

void addPart(FlowsheetScene& scene, const Location& type, QPointF at) {
    const Subject subject = scene.subject();
    const std::optional<Subject> dropped = scene.session().find(type);
    if (!dropped) {
        return;
    }
    const model::Class& definition = *dropped->entry->definition;
    scene.session().attempt([&] {
        if (definition.isPartial && definition.kind == subject.entry->definition->kind) {
            if (scene.commit(inheritance(scene.session(), subject, *dropped->entry),
                             "Extend " + definition.name.text())) {
                emit scene.hinted(QObject::tr("%1 is partial, so %2 now extends it")
                                      .arg(toQt(definition.name), toQt(subject.entry->definition->name)));
            }
            return;
        }
        if (const std::optional<std::string> refusal = whyNoPart(definition)) {
            throw Error({}, *refusal);
        }
        requireNoCircle(subject, *dropped->entry);
        ClassUse use = useOf(scene.session(), subject, *dropped->entry);
        if (const Name name = declarePart(scene, *dropped->entry, at, use);
            scene.commit(use.edits, "Add " + name.text())) {
            scene.select(std::vector(1, NamePath{name}));
        }
    });
}

void removeSelection(FlowsheetScene& scene) {
    const NamePath owner = scene.subject().entry->path();
    std::vector<LinkItem*> links = scene.selectedLinks();
    std::erase_if(
        links, [](const LinkItem* link) { return link->first.part->isSelected() || link->second.part->isSelected(); });
    for (const LinkItem* link : links) {
        if (refusesInherited(scene, link->member.supplier, QObject::tr("The link"))) {
            return;
        }
        if (model::linksWithin(link->member.supplier->definition->equations[link->member.equation]).size() > 1) {
            emit scene.hinted(QObject::tr("This link is made together with others. Change it under Source"));
            return;
        }
    }
    std::vector<model::Edit> edits = linkRemovals(owner, links);
    for (const PartItem* part : scene.selectedParts()) {
        if (refusesInherited(scene, part->member().supplier, toQt(part->name()))) {
            return;
        }
        edits.emplace_back(model::edit::RemoveComponent{owner, part->name()});
    }
    const std::vector<NoteItem*> notes = scene.selectedNotes();
    for (const NoteItem* note : std::views::reverse(notes)) {
        if (!note->isMovable()) {
            emit scene.hinted(QObject::tr("The note is inherited, and can be changed only where it is written"));
            return;
        }
        edits.emplace_back(model::edit::SetNote{owner, note->index()});
    }
    scene.select({});
    scene.session().apply(*scene.subject().entry, edits, edits.size() > 1 ? "Delete" : "");
}

void renamePart(FlowsheetScene& scene, Name name, Name to) {
    const auto* part = static_cast<const PartItem*>(scene.findNode({name}));
    if (part != nullptr && !refusesInherited(scene, part->member().supplier, toQt(name)) &&
        scene.session().apply(*scene.subject().entry,
                              model::edit::RenameComponent{scene.subject().entry->path(), name, to})) {
        scene.select(std::vector(1, NamePath{to}));
    }
}

void rotateSelection(FlowsheetScene& scene, double degrees) {
    reorient(scene, "Rotate", [&](model::Placement& placement) { placement.rotation += degrees; });
}

void flipSelection(FlowsheetScene& scene, Qt::Orientation orientation) {
    reorient(scene, "Flip", [&](model::Placement& placement) {
        placement.isFlipped = !placement.isFlipped;
        placement.rotation = (orientation == Qt::Vertical ? 180 : 0) - placement.rotation;
    });
}

void resetSizes(FlowsheetScene& scene) {
    reorient(scene, "Reset size", [](model::Placement& placement) { placement.extent.reset(); });
}

void rerouteSelection(FlowsheetScene& scene) {
    const Router router = scene.routerWithout({});
    std::vector<model::Edit> edits;
    for (const LinkItem* link : scene.selectedLinks()) {
        if (scene.canReroute(*link) && link->end == 1) {
            const model::DrawnLine line =
                isModelica(*scene.subject().entry) ? lineOf(*link, router.route(link->wire())) : model::DrawnLine();
            edits.emplace_back(model::edit::RouteLink{scene.subject().entry->path(), link->member.equation, {}, line});
        }
    }
    scene.commit(edits, "Reroute");
}

void layOutAgain(FlowsheetScene& scene) {
    const std::vector<QPointF> centres = layOutParts(scene.parts(), scene.links());
    const NamePath owner = scene.subject().entry->path();
    const QPointF origin =
        scene.border().isShown() ? scene.border().area().topLeft() + QPointF(2, 2) * gridStep : QPointF();
    std::vector<model::Edit> edits;
    for (std::size_t index = 0; index < centres.size(); ++index) {
        if (const PartItem& part = *scene.parts()[index]; part.isMovable() && !part.isOnBorder()) {
            model::Placement placement = part.placement();
            placement.at = toModel(scene.snap(origin + centres[index]));
            edits.emplace_back(model::edit::PlaceComponent{owner, part.name(), placement});
        }
    }
    // A Modelica line stops holding by itself once its ends have moved.
    for (const LinkItem* link : scene.links()) {
        if (scene.canReroute(*link) && link->end == 1 && !link->member.link->route.empty() && !link->isAnnotated()) {
            edits.emplace_back(model::edit::RouteLink{owner, link->member.equation});
        }
    }
    scene.commit(edits, "Lay out");
}

std::unordered_set<Name> namesIn(const Subject& subject) {
    const std::vector<Name> classes = subject.snapshot->memberNames(*subject.entry);
    std::unordered_set<Name> names(classes.begin(), classes.end());
    for (const model::Member& member : model::componentsOf(*subject.snapshot, *subject.entry)) {
        names.insert(member.component->name);
    }
    return names;
}

std::string partStemOf(const Subject& subject, Name type) {
    QString stem = toQt(type);
    for (qsizetype index = 0; index < stem.size() && stem[index].isUpper(); ++index) {
        if (index == 0 || index + 1 == stem.size() || !stem[index + 1].isLower()) {
            stem[index] = stem[index].toLower();
        }
    }
    return subject.entry->definition->entity ? notation::mdl::asSlotName(stem.toStdString()) : stem.toStdString();
}

Name freeName(const std::string& stem, const std::unordered_set<Name>& taken) {
    for (int number = 1;; ++number) {
        if (const Name name(stem + std::to_string(number)); !taken.contains(name)) {
            return name;
        }
    }
}

} // namespace weir::gui
