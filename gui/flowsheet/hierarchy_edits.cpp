#include "gui/flowsheet/hierarchy_edits.h"

#include "core/model/expression_text.h"
#include "core/model/link_rules.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/module_values.h"
#include "gui/session/session.h"
#include "gui/style/wording.h"

#include <map>

namespace weir::gui {
namespace {

model::Side sideFacing(QPoint direction) {
    using enum model::Side;
    return direction.x() < 0 ? Left : direction.x() > 0 ? Right : direction.y() < 0 ? Top : Bottom;
}

/// A terminal, input or output for `owner` that is like the pin, and named after it.
model::edit::AddComponent terminalLike(const Subject& subject, const PinRef& pin, const NamePath& owner, QPointF at,
                                       std::unordered_set<Name>& taken) {
    const model::Member member = model::findComponent(*subject.snapshot, *subject.entry, pin.path()).value();
    const Name own = member.component->name;
    const Name name = *taken.insert(taken.contains(own) ? freeName(own.text(), taken) : own).first;
    return {owner,
            name,
            member.role,
            model::nameText(member.type != nullptr ? member.type->path() : member.component->type.path),
            {.at = model::Point{at.x(), at.y()}, .side = sideFacing(pin.anchor().direction)}};
}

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
    std::vector<Setting> settings = settingsOf(*module.component).value_or(std::vector<Setting>());
    for (Setting& setting : settings) {
        if (!model::findComponent(snapshot, *module.type, std::span(setting.path).first(1))) {
            names << QObject::tr("the value of %1").arg(toQt(dotted(setting.path)));
            setting.path.insert(setting.path.begin(), part);
            edits.emplace_back(model::edit::SetValue{subject.entry->path(), setting.path, std::nullopt});
        }
    }
    return {edits, names};
}

/// A name in the expression that is a component of the class, and will not be one of the new class.
std::optional<Name> nameLeftBehind(const FlowsheetScene& scene, const model::Expression& expression) {
    if (const NamePath path = model::pathOf(expression); !path.empty()) {
        const NodeItem* node = scene.findNode({path.front()});
        if ((node == nullptr || !node->isSelected()) && namesIn(scene.subject()).contains(path.front())) {
            return path.front();
        }
    }
    for (const model::ExpressionPtr& operand : model::operandsOf(expression)) {
        if (const auto name = nameLeftBehind(scene, *operand)) {
            return name;
        }
    }
    return std::nullopt;
}

QString whyUnmovable(const FlowsheetScene& scene, const PartItem& part) {
    const auto settings = settingsOf(*part.member().component);
    if (!part.isMovable() || !part.opens() || !settings) {
        return QObject::tr("%1 is not a plain module of this class, so it cannot be moved").arg(toQt(part.name()));
    }
    for (const Setting& setting : *settings) {
        if (const auto name = nameLeftBehind(scene, *setting.value)) {
            return QObject::tr("A value of %1 uses %2, which would stay outside").arg(toQt(part.name()), toQt(*name));
        }
    }
    for (const LinkItem* link : scene.links()) {
        const bool touches = link->first.part == &part || link->second.part == &part;
        const auto isWhole = [](const model::ExpressionPtr& end) {
            return model::operandsOf(*end).empty() && model::pathOf(*end).size() <= 2;
        };
        const model::Expressions& ends = link->member.link->ends;
        if (touches && (link->member.isEnclosed || !std::all_of(ends.begin(), ends.end(), isWhole))) {
            return QObject::tr("%1 has an indexed or conditional link, which cannot be moved").arg(toQt(part.name()));
        }
    }
    return {};
}

/// Collects the edits that put the selection into a class of its own.
class Extraction {
public:
    Extraction(const FlowsheetScene& scene, Name className)
        : instance(freeName(partStemOf(className), namesIn(scene.subject()))), subject_(scene.subject()),
          outer_(subject_.entry->path()), inner_{className} {
        edits.emplace_back(model::edit::AddClass{{}, className});
        for (const PartItem* part : scene.selectedParts()) {
            addLike(*part->member().component,
                    {inner_, part->name(), model::Role::Module, model::nameText(part->member().type->path()),
                     part->placement()},
                    edits);
            taken_.insert(part->name());
            area_ |= part->body().translated(part->pos());
        }
        const QPointF centre = snapped(area_.center());
        edits.emplace_back(model::edit::AddComponent{outer_,
                                                     instance,
                                                     model::Role::Module,
                                                     quotedIfNeeded(className),
                                                     {.at = model::Point{centre.x(), centre.y()}}});
        for (const LinkItem* link : scene.links()) {
            relink(*link);
        }
        for (const PartItem* part : scene.selectedParts()) {
            edits.emplace_back(model::edit::RemoveComponent{outer_, part->name()});
        }
    }

    const Name instance;
    std::vector<model::Edit> edits;

private:
    void relink(const LinkItem& link) {
        const bool isFirstInside = link.first.part->isSelected();
        const bool isSecondInside = link.second.part->isSelected();
        if (isFirstInside && isSecondInside) {
            edits.emplace_back(model::edit::AddLink{
                inner_, {model::nameText(link.first.path()), model::nameText(link.second.path())}, {}});
        } else if (isFirstInside || isSecondInside) {
            const Name terminal = terminalFor(isFirstInside ? link.first : link.second);
            const NamePath outside = (isFirstInside ? link.second : link.first).path();
            edits.emplace_back(model::edit::AddLink{
                outer_, {model::nameText(outside), model::nameText(NamePath{instance, terminal})}, {}});
        }
    }

    /// It stands beyond the selection, straight out from the pin.
    Name terminalFor(const PinRef& pin) {
        Name& name = terminals_[dotted(pin.path())];
        if (name.empty()) {
            const QRectF border = grown(area_, 6 * gridStep);
            const Anchor anchor = pin.anchor();
            const QPointF far = anchor.point + QPointF(anchor.direction) * (border.width() + border.height());
            const QPointF at(std::clamp(far.x(), border.left(), border.right()),
                             std::clamp(far.y(), border.top(), border.bottom()));
            const model::edit::AddComponent addition = terminalLike(subject_, pin, inner_, snapped(at), taken_);
            name = addition.name;
            edits.emplace_back(addition);
            edits.emplace_back(model::edit::AddLink{inner_, {quotedIfNeeded(name), model::nameText(pin.path())}, {}});
        }
        return name;
    }

    const Subject& subject_;
    NamePath outer_;
    NamePath inner_;
    QRectF area_;
    std::unordered_set<Name> taken_;
    std::map<std::string, Name> terminals_;
};

} // namespace

void changeClass(FlowsheetScene& scene, Name part, const Location& type) {
    const Subject subject = scene.subject();
    const std::optional<std::string> typeName = partTypeName(scene, type);
    if (!typeName) {
        return;
    }
    Session& session = scene.session();
    const model::DocumentId document = session.store().idOf(*subject.entry->document);
    session.store().beginGroup(document, "Change the class of " + part.text());
    if (session.apply(*subject.entry, model::edit::SetType{subject.entry->path(), part, *typeName})) {
        const Subject changed = session.find(subject.location).value();
        if (const auto [edits, names] = misfitsOf(changed, part); session.apply(*changed.entry, edits)) {
            emit scene.hinted(QObject::tr("No longer fits, and was taken away: %1").arg(names.join(", ")));
        }
    }
    session.store().endGroup(document);
}

void makeModule(FlowsheetScene& scene, Name className) {
    for (const PartItem* part : scene.selectedParts()) {
        if (const QString reason = whyUnmovable(scene, *part); !reason.isEmpty()) {
            emit scene.hinted(reason);
            return;
        }
    }
    const Extraction extraction(scene, className);
    if (scene.session().apply(*scene.subject().entry, extraction.edits, "Make " + className.text())) {
        scene.select(std::vector(1, NamePath{extraction.instance}));
    }
}

std::vector<model::Edit> bringOut(const Subject& subject, const PinRef& pin, QPointF at) {
    std::unordered_set<Name> taken = namesIn(subject);
    const model::edit::AddComponent addition = terminalLike(subject, pin, subject.entry->path(), at, taken);
    return {addition,
            model::edit::AddLink{addition.owner, {quotedIfNeeded(addition.name), model::nameText(pin.path())}, {}}};
}

} // namespace weir::gui
