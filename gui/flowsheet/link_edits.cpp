#include "gui/flowsheet/link_edits.h"

#include "core/model/expression_text.h"
#include "core/model/link_rules.h"
#include "core/notation/modelica/clause_text.h"
#include "core/notation/modelica/parser.h"
#include "gui/canvas/canvas_view.h"
#include "gui/canvas/geometry.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/session/session.h"
#include "gui/session/subject_members.h"
#include "gui/style/wording.h"

#include <QRegularExpression>

namespace weir::gui {
namespace {

/// The parameter that counts the links of an array of terminals, if Modelica's `connectorSizing` says that one does.
std::optional<NamePath> counterOf(const Subject& subject, const PinRef& pin) {
    const std::optional<model::Member> terminal = memberOf(subject, pin.path());
    if (!terminal || terminal->component->dimensions.size() != 1 || pin.part->isPort()) {
        return std::nullopt;
    }
    NamePath path = model::pathOf(*terminal->component->dimensions.front());
    path.insert(path.begin(), pin.part->name());
    const std::optional<model::Member> counter = path.size() == 2 ? memberOf(subject, path) : std::nullopt;
    const model::ExpressionPtr flag =
        counter ? model::valueWithin(counter->component->annotation, NamePath{Name("Dialog"), Name("connectorSizing")})
                : nullptr;
    return flag && model::textOf(*flag) == "true" ? std::optional(path) : std::nullopt;
}

struct End {
    std::string text;
    bool isGuessed = false; ///< It has subscripts that the user must choose.
};

/// Adds to `edits` what makes room for it in an array that grows with its links.
End endAt(const Subject& subject, const PinRef& pin, std::vector<model::Edit>& edits) {
    End end;
    const NamePath path = pin.path();
    const std::optional<NamePath> counter = counterOf(subject, pin);
    const auto given = counter ? model::valueOf(*subject.snapshot, *subject.entry, *counter) : std::nullopt;
    const std::optional<double> count = given ? model::literalNumber(*given->expression) : std::nullopt;
    for (std::size_t depth = 1; depth <= path.size(); ++depth) {
        const std::optional<model::Member> member = memberOf(subject, std::span(path).first(depth));
        const std::size_t dimensions = member ? member->component->dimensions.size() : 0;
        end.text += (depth > 1 ? "." : "") + quotedIfNeeded(path[depth - 1]);
        if (depth == path.size() && count) {
            end.text += '[' + model::numberText(*count + 1) + ']';
            edits.emplace_back(model::edit::SetValue{subject.entry->path(), *counter, model::numberText(*count + 1)});
        } else if (dimensions > 0) {
            end.text += '[' + QStringList(static_cast<qsizetype>(dimensions), "1").join(", ").toStdString() + ']';
            end.isGuessed = true;
        }
    }
    return end;
}

/// Throws an `Error` if the text is no link between terminals that fit.
model::edit::AddLink linkIn(const Subject& subject, const QString& text) {
    static const QRegularExpression keyword(R"(\sfor\s)");
    const model::ExpressionPtr list =
        notation::modelica::parseExpression({'{' + text.section(keyword, 0, 0).toStdString() + '}'});
    const model::Expressions ends = model::operandsOf(*list);
    if (ends.size() < 2) {
        throw Error({}, "a link has two or more ends, with commas between them");
    }
    model::edit::AddLink link{.owner = subject.entry->path(), .loop = text.section(keyword, 1).trimmed().toStdString()};
    for (const model::ExpressionPtr& end : ends) {
        const NamePath path = model::pathOf(*end);
        const NamePath first = model::pathOf(*ends.front());
        if (path.empty() || !memberOf(subject, path)) {
            throw Error({}, "there is no terminal named '" + model::textOf(*end) + "'");
        }
        if (const auto misfit =
                path != first ? model::linkMisfit(*subject.snapshot, *subject.entry, first, path) : std::nullopt) {
            throw Error({}, *misfit);
        }
        link.ends.push_back(model::textOf(*end));
    }
    return link;
}

/// Says how a link is typed, and returns what makes one of the text. `before` are made in the same step.
std::function<void(const QString&)> linkMaker(FlowsheetScene& scene, const std::vector<model::Edit>& before,
                                              const std::string& label) {
    emit scene.hinted(QObject::tr("Give the indices, or a loop such as: r[k].n, r[k+1].p for k in 1:N-1"));
    return [&scene, before, label](const QString& text) {
        emit scene.hinted({});
        scene.session().attempt([&] {
            std::vector<model::Edit> edits = before;
            edits.emplace_back(linkIn(scene.subject(), text));
            scene.commit(edits, label);
        });
    };
}

} // namespace

const model::For<model::Equation>* loopOf(const LinkItem& link) {
    const auto* loop = std::get_if<model::For<model::Equation>>(
        &link.member.supplier->definition->equations[link.member.equation].node);
    return loop != nullptr && loop->body.size() == 1 &&
                   std::get_if<model::Link>(&loop->body.front().node) == link.member.link
               ? loop
               : nullptr;
}

std::vector<model::Edit> linkBetween(FlowsheetScene& scene, const PinRef& from, const PinRef& to) {
    std::vector<model::Edit> edits;
    const End first = endAt(scene.subject(), from, edits);
    const End second = endAt(scene.subject(), to, edits);
    if (first.isGuessed || second.isGuessed) {
        scene.canvas()->askInPlace(to.anchor().point, toQt(first.text + ", " + second.text),
                                   linkMaker(scene, edits, "Add link"));
        return {};
    }
    edits.insert(edits.begin(), model::edit::AddLink{scene.subject().entry->path(), {first.text, second.text}});
    return edits;
}

QString textOf(const LinkItem& link) {
    QStringList ends;
    for (const model::ExpressionPtr& end : link.member.link->ends) {
        ends << toQt(model::textOf(*end));
    }
    const auto* loop = loopOf(link);
    return ends.join(", ") +
           (loop != nullptr ? " for " + toQt(notation::modelica::iteratorsText(loop->iterators)) : "");
}

void rewriteLink(FlowsheetScene& scene, const LinkItem& link) {
    if (link.member.isEnclosed && loopOf(link) == nullptr) {
        emit scene.hinted(QObject::tr("This link is part of a longer text. Change it under Source"));
        return;
    }
    const model::edit::RemoveLink removal{link.member.supplier->path(), link.member.equation};
    scene.canvas()->editInPlace(link.route().boundingRect().center(), textOf(link),
                                linkMaker(scene, {removal}, "Change link"));
}

std::vector<model::Edit> routeAlong(const LinkItem& link, const QPolygonF& route) {
    const NamePath owner = link.member.supplier->path();
    std::vector<model::Point> corners;
    for (qsizetype index = 1; index + 1 < route.size(); ++index) {
        corners.push_back(toModel(route[index]));
    }
    if (link.end == 1) {
        return {model::edit::RouteLink{owner, link.member.equation, corners, lineOf(link, route)}};
    }
    const model::Expressions& ends = link.member.link->ends;
    return {model::edit::RemoveLink{owner, link.member.equation, link.end},
            model::edit::AddLink{owner, {model::textOf(*ends.front()), model::textOf(*ends[link.end])}, corners}};
}

model::DrawnLine lineOf(const LinkItem& link, const QPolygonF& route) {
    const auto onGrid = [](double coordinate, double first, double last) {
        const bool isOfEnd = std::abs(coordinate - first) < 0.01 || std::abs(coordinate - last) < 0.01;
        return isOfEnd ? coordinate : std::round(coordinate / model::modelicaScale) * model::modelicaScale;
    };
    const QColor colour = (*link.first).colour;
    model::DrawnLine line{.colour = colour.isValid() ? colour.name().toStdString() : ""};
    for (const QPointF& point : route) {
        line.points.push_back({onGrid(point.x(), route.front().x(), route.back().x()),
                               onGrid(point.y(), route.front().y(), route.back().y())});
    }
    return line;
}

} // namespace weir::gui
