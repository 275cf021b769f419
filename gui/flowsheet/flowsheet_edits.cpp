#include "gui/flowsheet/flowsheet_edits.h"

#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/part_layout.h"
#include "gui/session/session.h"
#include "gui/style/wording.h"

#include <map>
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

/// Says so if the element is written in a superclass.
bool isInherited(FlowsheetScene& scene, const model::ClassEntry* supplier, const QString& what) {
    if (supplier != scene.subject().entry) {
        emit scene.hinted(QObject::tr("%1 is inherited from %2, and can be changed only there")
                              .arg(what, toQt(supplier->definition->name)));
    }
    return supplier != scene.subject().entry;
}

void reorient(FlowsheetScene& scene, const std::string& label, const std::function<void(model::Placement&)>& change) {
    std::vector<model::Edit> edits;
    for (const PartItem* part : scene.selectedParts()) {
        if (isInherited(scene, part->member().supplier, toQt(part->name()))) {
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

std::optional<std::string> partTypeName(FlowsheetScene& scene, const Location& type) {
    const Subject& subject = scene.subject();
    const std::optional<Subject> wanted = scene.session().find(type);
    if (!wanted) {
        return std::nullopt;
    }
    const model::Class& definition = *wanted->entry->definition;
    const auto typeName = model::shortestName(*subject.snapshot, *subject.entry, *wanted->entry);
    std::optional<std::string> refusal = whyNoPart(definition);
    if (!refusal && !subject.isEditable) {
        refusal = subject.entry->definition->name.text() + " belongs to a library, and is read-only";
    } else if (!refusal && !typeName) {
        refusal = definition.name.text() + " is in another file, which this one must name under 'uses'";
    } else if (!refusal && contains(*subject.snapshot, *wanted->entry, *subject.entry)) {
        refusal = subject.entry->definition->name.text() + " would then contain itself";
    }
    if (refusal) {
        emit scene.hinted(toQt(*refusal));
    }
    return refusal ? std::nullopt : typeName;
}

void addPart(FlowsheetScene& scene, const Location& type, QPointF at) {
    const std::optional<std::string> typeName = partTypeName(scene, type);
    if (!typeName) {
        return;
    }
    const Subject subject = scene.subject();
    const Subject dropped = scene.session().find(type).value();
    const model::Class& definition = *dropped.entry->definition;
    const Name name = freeName(partStemOf(definition.name), namesIn(subject));
    const model::Role role = isTerminal(definition) ? model::Role::Terminal : model::Role::Module;
    if (scene.session().apply(
            *subject.entry, model::edit::AddComponent{
                                subject.entry->path(), name, role, *typeName, {.at = model::Point{at.x(), at.y()}}})) {
        scene.select(std::vector(1, NamePath{name}));
    }
}

void removeSelection(FlowsheetScene& scene) {
    const NamePath owner = scene.subject().entry->path();
    std::vector<LinkItem*> links = scene.selectedLinks();
    std::erase_if(
        links, [](const LinkItem* link) { return link->first.part->isSelected() || link->second.part->isSelected(); });
    for (const LinkItem* link : links) {
        if (isInherited(scene, link->member.supplier, QObject::tr("The link"))) {
            return;
        }
        if (link->member.isEnclosed) {
            emit scene.hinted(QObject::tr("This link is made by a loop or a condition. Change it under Source"));
            return;
        }
    }
    std::vector<model::Edit> edits = linkRemovals(owner, links);
    for (const PartItem* part : scene.selectedParts()) {
        if (isInherited(scene, part->member().supplier, toQt(part->name()))) {
            return;
        }
        edits.emplace_back(model::edit::RemoveComponent{owner, part->name()});
    }
    scene.session().apply(*scene.subject().entry, edits, edits.size() > 1 ? "Delete" : "");
}

void renamePart(FlowsheetScene& scene, Name name, Name to) {
    const auto* part = static_cast<const PartItem*>(scene.findNode({name}));
    if (part != nullptr && !isInherited(scene, part->member().supplier, toQt(name)) &&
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

void rerouteSelection(FlowsheetScene& scene) {
    std::vector<model::Edit> edits;
    for (const LinkItem* link : scene.selectedLinks()) {
        if (scene.canReroute(*link) && !link->member.link->route.empty()) {
            edits.emplace_back(model::edit::RouteLink{scene.subject().entry->path(), link->member.equation, {}});
        }
    }
    scene.session().apply(*scene.subject().entry, edits, "Reroute");
}

void layOutAgain(FlowsheetScene& scene) {
    const std::vector<QPointF> centres = layOutParts(scene.parts(), scene.links());
    std::vector<DiagramScene::Move> moves;
    for (std::size_t index = 0; index < centres.size(); ++index) {
        moves.push_back({scene.parts()[index], centres[index] - scene.parts()[index]->pos()});
    }
    scene.move(std::move(moves), "Lay out");
}

std::unordered_set<Name> namesIn(const Subject& subject) {
    const std::vector<Name> classes = subject.snapshot->memberNames(*subject.entry);
    std::unordered_set<Name> names(classes.begin(), classes.end());
    for (const model::Member& member : model::componentsOf(*subject.snapshot, *subject.entry)) {
        names.insert(member.component->name);
    }
    return names;
}

std::string partStemOf(Name type) {
    QString stem = toQt(type);
    for (qsizetype index = 0; index < stem.size() && stem[index].isUpper(); ++index) {
        if (index == 0 || index + 1 == stem.size() || !stem[index + 1].isLower()) {
            stem[index] = stem[index].toLower();
        }
    }
    return stem.toStdString();
}

Name freeName(const std::string& stem, const std::unordered_set<Name>& taken) {
    for (int number = 1;; ++number) {
        if (const Name name(stem + std::to_string(number)); !taken.contains(name)) {
            return name;
        }
    }
}

} // namespace weir::gui
