#include "gui/flowsheet/clipboard.h"

#include "core/model/expression_text.h"
#include "core/notation/notations.h"
#include "gui/canvas/clearance.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/module_values.h"
#include "gui/session/session.h"
#include "gui/style/wording.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QRegularExpression>

namespace weir::gui {
namespace {

QString scalar(const std::string& text) {
    static const QRegularExpression plain(R"(^-?[\w.][\w.+*/()-]*$)");
    return plain.match(toQt(text)).hasMatch() ? toQt(text) : '\'' + toQt(text).replace('\'', "''") + '\'';
}

std::optional<QString> entryFor(const PartItem& part) {
    const model::Component& component = *part.member().component;
    const auto settings = settingsOf(component);
    if (!part.opens() || !settings) {
        return std::nullopt;
    }
    QStringList values;
    for (const auto& [path, value] : *settings) {
        values << scalar(model::nameText(path)) + ": " + scalar(model::textOf(*value));
    }
    const model::Placement placement = part.placement();
    return "  " + scalar(part.name().text()) + ": {class: " + scalar(model::nameText(part.member().type->path())) +
           (values.empty() ? "" : ", set: {" + values.join(", ") + '}') +
           (component.doc.empty() ? "" : ", doc: " + scalar(component.doc)) +
           QString(", at: [%1, %2]").arg(placement.at->x).arg(placement.at->y) +
           (placement.rotation != 0 ? QString(", rotation: %1").arg(placement.rotation) : "") +
           (placement.isFlipped ? ", flip: true" : "") + "}\n";
}

/// The clipboard's text as the one class of a file; one with no class if the text is something else.
model::Document readClipboard() {
    const QString body = QGuiApplication::clipboard()->text().replace('\n', "\n    ");
    const auto source =
        std::make_shared<SourceFile>("clipboard", ("weir: 1\nclasses:\n  Copy:\n    " + body + '\n').toStdString());
    for (const auto& notation : notation::allNotations()) {
        if (notation->suffix() == ".weir") {
            model::Document document = notation->read(source);
            return document.problems.empty() ? document : model::Document();
        }
    }
    return {};
}

/// Moves the middle of the copy to `at`, or as near as there is room.
QPointF shiftFor(const model::Class& copy, const FlowsheetScene& scene, QPointF at) {
    QPolygonF centres;
    for (const model::Component& component : copy.components) {
        const model::Point centre = component.placement.at.value_or(model::Point());
        centres << QPointF(centre.x, centre.y);
    }
    Clearance clearance;
    for (const PartItem* part : scene.parts()) {
        clearance.occupy(part->body().translated(part->pos()));
    }
    const QPointF shift = snapped(at - centres.boundingRect().center());
    return shift + clearance.shiftToFree(grown(centres.boundingRect(), 5 * gridStep).translated(shift));
}

void addLinks(const model::Class& copy, const NamePath& owner, std::unordered_map<Name, Name>& names,
              std::vector<model::Edit>& edits) {
    for (const model::Equation& equation : copy.equations) {
        const auto* link = std::get_if<model::Link>(&equation.node);
        std::vector<std::string> ends;
        for (const model::ExpressionPtr& end : link != nullptr ? link->ends : model::Expressions()) {
            if (const auto* original = end->as<model::Reference>();
                original != nullptr && names.contains(original->parts.front().name)) {
                model::Reference renamed = *original;
                renamed.parts.front().name = names[renamed.parts.front().name];
                ends.push_back(model::textOf({renamed}));
            }
        }
        if (ends.size() >= 2) {
            edits.emplace_back(model::edit::AddLink{owner, ends, {}});
        }
    }
}

} // namespace

bool copySelection(FlowsheetScene& scene) {
    QString modules;
    for (const PartItem* part : scene.selectedParts()) {
        const std::optional<QString> entry = entryFor(*part);
        if (!entry) {
            emit scene.hinted(
                QObject::tr("%1 is more than a module with values. Copy it under Source").arg(toQt(part->name())));
            return false;
        }
        modules += *entry;
    }
    QString links;
    for (const LinkItem* link : scene.links()) {
        if (link->first.part->isSelected() && link->second.part->isSelected() && !link->member.isEnclosed) {
            const model::Expressions& ends = link->member.link->ends;
            links +=
                "  - [" + scalar(model::textOf(*ends.front())) + ", " + scalar(model::textOf(*ends[link->end])) + "]\n";
        }
    }
    if (!modules.isEmpty()) {
        QGuiApplication::clipboard()->setText("modules:\n" + modules + (links.isEmpty() ? "" : "links:\n" + links));
    }
    return !modules.isEmpty();
}

void paste(FlowsheetScene& scene, QPointF at) {
    const model::Document document = readClipboard();
    if (document.classes.empty() || document.classes.front()->components.empty()) {
        emit scene.hinted(QObject::tr("The clipboard holds no modules"));
        return;
    }
    const Subject subject = scene.subject();
    const model::Class& copy = *document.classes.front();
    const NamePath owner = subject.entry->path();
    const QPointF shift = shiftFor(copy, scene, at);
    std::unordered_set<Name> taken = namesIn(subject);
    std::unordered_map<Name, Name> names;
    std::vector<model::Edit> edits;
    std::vector<NamePath> pasted;
    for (const model::Component& component : copy.components) {
        const std::string& old = component.name.text();
        const Name name = taken.contains(component.name)
                              ? freeName(old.substr(0, old.find_last_not_of("0123456789") + 1), taken)
                              : component.name;
        taken.insert(names[component.name] = name);
        pasted.push_back({name});
        model::Placement placement = component.placement;
        if (placement.at) {
            placement.at = {placement.at->x + shift.x(), placement.at->y + shift.y()};
        }
        if (!settingsOf(component) || model::resolve(*subject.snapshot, *subject.entry, component.type) == nullptr) {
            emit scene.hinted(QObject::tr("%1 cannot be pasted here as a module of the class %2")
                                  .arg(toQt(old), toQt(dotted(component.type.path))));
            return;
        }
        addLike(component, {owner, name, model::Role::Module, model::nameText(component.type.path), placement}, edits);
    }
    addLinks(copy, owner, names, edits);
    if (scene.session().apply(*subject.entry, edits, "Paste")) {
        scene.select(pasted);
    }
}

} // namespace weir::gui
