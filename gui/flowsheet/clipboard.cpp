#include "gui/flowsheet/clipboard.h"

#include "core/model/expression_text.h"
#include "core/model/lookup.h"
#include "core/notation/modelica/clause_text.h"
#include "core/notation/weir/class_writer.h"
#include "core/notation/weir/weir_notation.h"
#include "gui/canvas/clearance.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/note_item.h"
#include "gui/flowsheet/replicas.h"
#include "gui/session/session.h"
#include "gui/session/subject_members.h"
#include "gui/style/wording.h"

#include <QClipboard>
#include <QGuiApplication>

namespace weir::gui {
namespace {

/// The lines that make the clipboard's text the one class of a file.
constexpr auto heading = "weir: 1\nclasses:\n  Copy:\n    ";

using Loop = model::For<model::Equation>;

/// Gives an inherited part the values that the subclasses on the way to the subject give it.
void addLaterValues(const Subject& subject, model::Component& part) {
    std::vector<Setting> settings;
    const auto add = [&](const Setting& setting) {
        if (std::ranges::count(settings, setting.path, &Setting::path) == 0) {
            settings.push_back(setting);
        }
    };
    for (const model::ClassEntry* heir : model::lineageOf(*subject.snapshot, *subject.entry)) {
        for (const model::Superclass& superclass : heir->definition->superclasses) {
            for (const auto& [path, value] : settingsOf({.modifier = superclass.modifier})) {
                if (path.size() > 1 && path.front() == part.name) {
                    add({{path.begin() + 1, path.end()}, value});
                }
            }
        }
    }
    if (settings.empty()) {
        return;
    }
    std::ranges::for_each(settingsOf(part), add);
    std::erase_if(part.modifier.elements,
                  [](const model::ElementModifier& each) { return !each.component && !each.definition; });
    for (const auto& [path, value] : settings) {
        if (!path.empty()) {
            part.modifier.elements.push_back({.path = path, .modifier = {.value = value}});
        }
    }
}

model::Component copyOf(const Subject& subject, const PartItem& part) {
    model::Component copy = withFullNames(*subject.snapshot, *part.member().supplier, *part.member().component);
    if (part.member().type != nullptr) {
        copy.type = {part.member().type->path()};
    }
    if (part.member().supplier != subject.entry) {
        addLaterValues(subject, copy);
    }
    copy.placement = part.placement();
    if (!part.isPort()) {
        copy.placement.side = std::nullopt;
        copy.placement.position = std::nullopt;
    }
    copy.annotation = {};
    copy.entity = nullptr;
    return copy;
}

/// Of a link with several ends, the ends at selected parts stay linked whichever of them is the first.
std::vector<model::Equation> linksAmong(const FlowsheetScene& scene, const std::unordered_set<Name>& selected) {
    std::vector<model::Equation> links;
    for (const model::LinkMember& member : model::linksOf(*scene.subject().snapshot, *scene.subject().entry)) {
        model::Link link = *member.link;
        if (std::erase_if(link.ends, [&](const auto& end) { return !selected.contains(model::pathOf(*end).front()); }) >
            0) {
            link.route.clear();
        }
        const auto* loop = std::get_if<Loop>(&member.supplier->definition->equations[member.equation].node);
        if (link.ends.size() < 2) {
            continue;
        }
        if (!member.isEnclosed) {
            links.push_back({std::move(link)});
        } else if (loop != nullptr && std::ranges::any_of(loop->body, [&](const model::Equation& each) {
                       return std::get_if<model::Link>(&each.node) == member.link;
                   })) {
            links.push_back({Loop{loop->iterators, {model::Equation{std::move(link)}}}});
        } else {
            throw Error({}, "a link between these parts stands within a condition, so copy them under Source");
        }
    }
    return links;
}

/// The clipboard's text as the one class of a file; one with no class if the text is something else.
model::Document readClipboard() {
    const QString body = QGuiApplication::clipboard()->text().replace('\n', "\n    ");
    model::Document document = notation::weir_format::WeirNotation().read(
        std::make_shared<SourceFile>("clipboard", (heading + body + '\n').toStdString()));
    return document.problems.empty() ? document : model::Document();
}

/// Moves the middle of the copy to `at`, or as near as there is room.
QPointF shiftFor(const model::Class& copy, const FlowsheetScene& scene, QPointF at) {
    QPolygonF centres;
    for (const model::Component& component : copy.components) {
        if (component.placement.at) {
            centres << toQt(*component.placement.at);
        }
    }
    for (const model::DiagramNote& note : copy.notes) {
        centres << toQt(note.area).center();
    }
    Clearance clearance;
    for (const NodeItem* node : scene.nodes()) {
        clearance.occupy(node->body().translated(node->pos()));
    }
    const QPointF shift = snapped(at - centres.boundingRect().center());
    return scene.snap(shift + clearance.shiftToFree(grown(centres.boundingRect(), 5 * gridStep).translated(shift)));
}

std::unordered_map<Name, Name> freeNamesFor(const model::Class& copy, const Subject& subject) {
    const std::unordered_set<Name> present = namesIn(subject);
    std::unordered_set<Name> taken = present;
    for (const model::Component& component : copy.components) {
        taken.insert(component.name);
    }
    std::unordered_map<Name, Name> names;
    for (const model::Component& component : copy.components) {
        const std::string& old = component.name.text();
        taken.insert(names[component.name] =
                         present.contains(component.name)
                             ? freeName(old.substr(0, old.find_last_not_of("0123456789") + 1), taken)
                             : component.name);
    }
    return names;
}

/// Throws an `Error` if its class is not known here.
model::edit::AddComponent additionOf(const Subject& subject, const model::Component& part, Name name, QPointF shift) {
    const model::Member member = model::Lookup(*subject.snapshot).member(part, *subject.entry);
    if (member.type == nullptr && !model::isPredefined(part.type)) {
        throw Error({},
                    part.name.text() + " cannot be pasted, as there is no class " + dotted(part.type.path) + " here");
    }
    model::edit::AddComponent addition{subject.entry->path(), name, declaredRoleOf(member),
                                       model::nameText(part.type.path)};
    if (member.type != nullptr) {
        requireNoCircle(subject, *member.type);
        addition.type = model::shortestName(*subject.snapshot, *subject.entry, *member.type).value_or(addition.type);
    } else if (part.isSignal) {
        addition = signalFor(subject, name, member.role, addition.type);
    }
    addition.placement = part.placement;
    if (part.placement.at) {
        addition.placement.at = toModel(toQt(*part.placement.at) + shift);
    }
    return addition;
}

model::edit::AddLink additionOf(const model::Equation& equation, const NamePath& owner,
                                const std::unordered_map<Name, Name>& names, QPointF shift) {
    const auto* loop = std::get_if<Loop>(&equation.node);
    const auto* link =
        std::get_if<model::Link>(loop != nullptr && loop->body.size() == 1 ? &loop->body[0].node : &equation.node);
    if (link == nullptr) {
        throw Error({}, "the clipboard holds equations, which can be pasted only under Source");
    }
    model::edit::AddLink addition{.owner = owner,
                                  .loop = loop != nullptr ? notation::modelica::iteratorsText(loop->iterators) : ""};
    for (const model::ExpressionPtr& end : link->ends) {
        addition.ends.push_back(renamedIn(model::textOf(*end), names));
    }
    for (const model::Point corner : link->route) {
        addition.route.push_back(toModel(toQt(corner) + shift));
    }
    return addition;
}

void pasteClass(FlowsheetScene& scene, const model::Class& copy, QPointF at) {
    const Subject subject = scene.subject();
    const NamePath owner = subject.entry->path();
    const QPointF shift = shiftFor(copy, scene, at);
    const std::unordered_map<Name, Name> names = freeNamesFor(copy, subject);
    Replicas replicas(names);
    std::vector<NamePath> pasted;
    QStringList losses;
    for (const model::Component& part : copy.components) {
        replicas.add(part, additionOf(subject, part, names.at(part.name), shift));
        pasted.push_back({names.at(part.name)});
        if (const std::string loss = whatCannotBeReplicated(part); !loss.empty()) {
            losses << QObject::tr("%1 is no longer %2").arg(toQt(names.at(part.name)), toQt(loss));
        }
    }
    std::vector<model::Edit> edits = replicas.edits();
    for (const model::Equation& equation : copy.equations) {
        edits.emplace_back(additionOf(equation, owner, names, shift));
    }
    for (const model::DiagramNote& note : copy.notes) {
        edits.emplace_back(model::edit::AddNote{owner, note.text, toModel(toQt(note.area).translated(shift))});
    }
    if (scene.commit(edits, "Paste")) {
        for (const NoteItem* note : std::span(scene.notes()).last(std::min(copy.notes.size(), scene.notes().size()))) {
            pasted.push_back(note->path());
        }
        scene.select(pasted);
        emit scene.hinted(losses.join(". "));
    }
}

} // namespace

bool copySelection(FlowsheetScene& scene) {
    const auto copy =
        std::make_shared<model::Class>(model::Class{.name = Name("Copy"), .nameClash = model::NameClash::FirstWins});
    const std::vector<PartItem*> parts = scene.selectedParts();
    notation::weir_format::Roles roles;
    std::unordered_set<Name> selected;
    copy->components.reserve(parts.size());
    for (const PartItem* part : parts) {
        roles[&copy->components.emplace_back(copyOf(scene.subject(), *part))] = declaredRoleOf(part->member());
        selected.insert(part->name());
    }
    for (const NoteItem* note : scene.selectedNotes()) {
        copy->notes.push_back({note->note().text, note->note().area});
    }
    return (!parts.empty() || !copy->notes.empty()) && scene.session().attempt([&] {
        copy->equations = linksAmong(scene, selected);
        const QString text = toQt(notation::weir_format::fileText(std::vector<model::ClassPtr>{copy}, {}, roles));
        QGuiApplication::clipboard()->setText(text.section("Copy:\n    ", 1).replace("\n    ", "\n"));
    });
}

void paste(FlowsheetScene& scene, QPointF at) {
    const model::Document document = readClipboard();
    if (document.classes.empty() ||
        (document.classes.front()->components.empty() && document.classes.front()->notes.empty())) {
        emit scene.hinted(QObject::tr("The clipboard holds no modules"));
        return;
    }
    scene.session().attempt([&] { pasteClass(scene, *document.classes.front(), at); });
}

} // namespace weir::gui
