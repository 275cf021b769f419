#include "gui/flowsheet/extraction.h"

#include "core/model/expression_text.h"
#include "core/model/mentions.h"
#include "core/notation/modelica/clause_text.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/border_item.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/hierarchy_edits.h"
#include "gui/flowsheet/link_edits.h"
#include "gui/flowsheet/replicas.h"
#include "gui/session/session.h"
#include "gui/session/subject_members.h"

#include <fmt/core.h>

#include <map>

namespace weir::gui {
namespace {

/// Beside the class that the modules leave; or within it, if that has a file of a package folder to itself.
NamePath homeFor(const model::ClassEntry& entry) {
    const bool sharesFile = entry.parent != nullptr && entry.parent->document == entry.document;
    return sharesFile ? entry.parent->path() : entry.document->within.empty() ? NamePath() : entry.path();
}

/// Collects the edits. Throws an `Error` for what cannot be moved.
class Extraction {
public:
    Extraction(const FlowsheetScene& scene, Name className)
        : instance(freeName(partStemOf(scene.subject(), className), namesIn(scene.subject()))),
          subject_(scene.subject()), parts_(scene.selectedParts()), outer_(subject_.entry->path()),
          inner_(homeFor(*subject_.entry)) {
        edits.emplace_back(model::edit::AddClass{inner_, className});
        inner_.push_back(className);
        for (const PartItem* part : parts_) {
            moved_.insert(part->name());
            area_ |= part->body().translated(part->pos());
        }
        taken_ = moved_;
        requireNoOtherUse();
        edits.emplace_back(model::edit::AddComponent{outer_,
                                                     instance,
                                                     model::Role::Module,
                                                     quotedIfNeeded(className),
                                                     {.at = toModel(scene.snap(area_.center()))}});
        moveParts();
        for (const LinkItem* link : scene.links()) {
            relink(*link);
        }
        keepPlotting();
        for (const PartItem* part : parts_) {
            edits.emplace_back(model::edit::RemoveComponent{outer_, part->name()});
        }
    }

    const Name instance;
    std::vector<model::Edit> edits;

private:
    /// Links are made anew. An equation or another part's value would be left naming something that is gone.
    void requireNoOtherUse() const {
        std::map<std::uint32_t, std::uint32_t> accounted;
        for (const PartItem* part : parts_) {
            accounted.emplace(part->range().end, part->range().begin);
        }
        for (const model::LinkMember& link : model::linksOf(*subject_.snapshot, *subject_.entry)) {
            for (const model::ExpressionPtr& end :
                 link.supplier == subject_.entry ? link.link->ends : model::Expressions()) {
                accounted.emplace(end->range.end, end->range.begin);
            }
        }
        model::forEachMention(*subject_.snapshot, *subject_.entry->document, [&](const model::Mention& mention) {
            const auto around = accounted.lower_bound(mention.range.end);
            if (mention.entry == subject_.entry && mention.component != nullptr &&
                moved_.contains(mention.component->name) &&
                (around == accounted.end() || around->second > mention.range.begin)) {
                throw Error(mention.range, fmt::format("line {} uses {}, so that cannot be moved",
                                                       Place(mention.range).line, mention.component->name.text()));
            }
        });
    }

    void moveParts() {
        Replicas replicas;
        for (const PartItem* part : parts_) {
            const model::Component copy = withFullNames(*subject_.snapshot, *subject_.entry, *part->member().component);
            const std::string& name = copy.name.text();
            if (!part->isMovable() || part->isPort()) {
                throw Error({}, name + " is not a module of this class itself, so it cannot be moved");
            }
            if (const std::string what = copy.prefixes.isInner ? "inner" : whatCannotBeReplicated(copy);
                !what.empty()) {
                throw Error({}, fmt::format("{} is {}, so it cannot be moved", name, what));
            }
            for (const Setting& setting : settingsOf(copy)) {
                handIn(setting.value);
            }
            for (const model::ExpressionPtr& dimension : copy.dimensions) {
                handIn(dimension);
            }
            handIn(copy.condition);
            model::Placement placement = part->placement();
            placement.side.reset();
            placement.position.reset();
            replicas.add(copy,
                         {inner_, copy.name, model::Role::Module, notation::modelica::typeText(copy.type), placement});
        }
        std::ranges::move(replicas.edits(), std::back_inserter(edits));
    }

    /// Gives the new class a parameter for each of the old one's that the expression uses.
    void handIn(const model::ExpressionPtr& expression) {
        if (!expression) {
            return;
        }
        for (const model::ExpressionPtr& operand : model::operandsOf(*expression)) {
            handIn(operand);
        }
        const NamePath path = model::pathOf(*expression);
        const auto used = path.empty() ? std::nullopt : memberOf(subject_, std::span(path).first(1));
        if (!used || !taken_.insert(path.front()).second) {
            return;
        }
        const model::Component& original = *used->component;
        if (used->role != model::Role::Parameter && used->role != model::Role::Constant) {
            throw Error({}, fmt::format("a value uses {}, which would stay outside", original.name.text()));
        }
        const Name name = original.name;
        edits.emplace_back(model::edit::AddComponent{
            inner_, name, model::Role::Parameter,
            model::nameText(used->type != nullptr ? used->type->path() : original.type.path)});
        if (!original.dimensions.empty()) {
            edits.emplace_back(
                model::edit::SetTraits{inner_, name, {std::vector<std::string>(original.dimensions.size(), ":")}});
        }
        if (const model::Modifier* unit = original.modifier.find("unit"); unit != nullptr && unit->value) {
            edits.emplace_back(model::edit::SetValue{inner_, {name, Name("unit")}, model::textOf(*unit->value)});
        }
        edits.emplace_back(model::edit::SetDoc{inner_, name, original.doc});
        edits.emplace_back(model::edit::SetValue{outer_, {instance, name}, quotedIfNeeded(name)});
    }

    void relink(const LinkItem& link) {
        const bool isFirstInside = link.first.part->isSelected();
        const bool isSecondInside = link.second.part->isSelected();
        if (!isFirstInside && !isSecondInside) {
            return;
        }
        const model::ExpressionPtr& first = link.member.link->ends.front();
        const model::ExpressionPtr& second = link.member.link->ends[link.end];
        model::edit::AddLink addition{isFirstInside && isSecondInside ? inner_ : outer_,
                                      {model::textOf(*first), model::textOf(*second)}};
        if (const auto* loop = loopOf(link)) {
            addition.loop = notation::modelica::iteratorsText(loop->iterators);
            for (const model::Iterator& iterator :
                 addition.owner == inner_ ? loop->iterators : std::vector<model::Iterator>()) {
                handIn(iterator.values);
            }
        } else if (link.member.isEnclosed) {
            throw Error({}, "a link of these parts is part of a longer text, so they cannot be moved");
        }
        if (addition.owner == inner_) {
            handIn(first);
            handIn(second);
            addition.line = lineOf(link, link.route());
        } else {
            addition.ends[isFirstInside ? 0 : 1] =
                outerEnd(isFirstInside ? link.first : link.second, isFirstInside ? *first : *second);
        }
        edits.emplace_back(std::move(addition));
    }

    /// The new terminal for the pin, with the subscripts that `end` has. It stands straight out from the pin.
    std::string outerEnd(const PinRef& pin, const model::Expression& end) {
        Name& name = terminals_[dotted(pin.path())];
        if (name.empty()) {
            const QRectF around = grown(area_, 6 * gridStep);
            const BorderItem border(QRectF(snapped(around.topLeft()), snapped(around.bottomRight())), false);
            model::Placement placement = border.facing(pin.anchor());
            if (isModelica(*subject_.entry)) {
                placement.at = toModel(border.pointOf(*placement.side, *placement.position));
            }
            const std::vector<model::Edit> made = terminalLike(subject_, pin, inner_, placement, taken_);
            name = std::get<model::edit::AddComponent>(made.front()).name;
            edits.insert(edits.end(), made.begin(), made.end());
        }
        const std::vector<model::ReferencePart>& parts = end.as<model::Reference>()->parts;
        model::Reference outer{{{instance}, {name}}};
        for (const model::ReferencePart& part : std::span(parts).first(std::min<std::size_t>(parts.size(), 2))) {
            outer.parts[1].subscripts.insert(outer.parts[1].subscripts.end(), part.subscripts.begin(),
                                             part.subscripts.end());
        }
        outer.parts.insert(outer.parts.end(), parts.begin() + std::min<std::ptrdiff_t>(std::ssize(parts), 2),
                           parts.end());
        return model::textOf({outer});
    }

    void keepPlotting() {
        model::Experiment experiment = subject_.entry->definition->experiment.value_or(model::Experiment());
        bool isChanged = false;
        for (std::string& variable : experiment.plot) {
            const std::string& first = splitDotted(variable).front().text();
            if (moved_.contains(Name(first.substr(0, first.find('['))))) {
                variable.insert(0, instance.text() + '.');
                isChanged = true;
            }
        }
        if (isChanged) {
            edits.emplace_back(model::edit::SetExperiment{outer_, std::move(experiment)});
        }
    }

    const Subject& subject_;
    std::vector<PartItem*> parts_;
    NamePath outer_;
    NamePath inner_;
    QRectF area_;
    std::unordered_set<Name> moved_;
    std::unordered_set<Name> taken_; ///< In the new class.
    std::map<std::string, Name> terminals_;
};

} // namespace

void makeModule(FlowsheetScene& scene, Name className) {
    scene.session().attempt([&] {
        const Extraction extraction(scene, className);
        if (scene.commit(extraction.edits, "Make " + className.text())) {
            scene.select(std::vector(1, NamePath{extraction.instance}));
        }
    });
}

} // namespace weir::gui
