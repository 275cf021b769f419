#include "gui/properties/fields.h"

#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "core/study/model_choice.h"
#include "gui/properties/declaration_fields.h"
#include "gui/properties/value_check.h"
#include "gui/session/subject_members.h"
#include "gui/style/wording.h"

#include <QObject>
#include <QRegularExpression>

namespace weir::gui {
namespace {

NamePath with(NamePath path, std::string_view name) {
    path.emplace_back(name);
    return path;
}

std::string stringOf(const model::ExpressionPtr& expression) {
    const auto* literal = expression ? expression->as<model::StringLiteral>() : nullptr;
    return literal != nullptr ? literal->value : std::string();
}

/// Modelica's HTML is shown without its pictures, so that nothing is ever loaded.
QString documentationOf(const model::Class& definition) {
    static const QRegularExpression unwanted(R"(<img\b[^>]*>|<link\b[^>]*>|</?html>)",
                                             QRegularExpression::CaseInsensitiveOption);
    const model::Modifier* annotation = definition.annotation.find("Documentation");
    const model::Modifier* info = annotation != nullptr ? annotation->find("info") : nullptr;
    // A long dotted name may break at its dots, or it would be cut off.
    static const QRegularExpression dot(R"((?<=\w)\.(?=[A-Za-z]))");
    return documentationHtml(definition.doc) +
           toQt(info != nullptr ? stringOf(info->value) : "").remove(unwanted).replace(dot, ".\u200b");
}

/// With what the superclasses say, where that is more than a title: they hold the rest of the equations.
QString documentationOf(const model::Snapshot& snapshot, const model::ClassEntry& entry) {
    QString html = documentationOf(*entry.definition);
    for (const model::ClassEntry* ancestor : model::lineageOf(snapshot, entry)) {
        if (ancestor != &entry && toQt(ancestor->definition->doc).trimmed().contains('\n')) {
            html += "<p style='margin:10px 0 2px 0'><i>" +
                    QObject::tr("From %1").arg(toQt(ancestor->definition->name).toHtmlEscaped()) + "</i></p>" +
                    documentationHtml(ancestor->definition->doc);
        }
    }
    return html;
}

bool isLinked(const Subject& subject, const NamePath& path) {
    for (const model::LinkMember& member : model::linksOf(*subject.snapshot, *subject.entry)) {
        for (const model::ExpressionPtr& end : member.link->ends) {
            if (model::pathOf(*end) == path) {
                return true;
            }
        }
    }
    return false;
}

/// A start that a parameter gives is changed through that parameter.
bool hasOwnStart(const Subject& subject, const NamePath& path) {
    const auto fixed = model::valueOf(*subject.snapshot, *subject.entry, with(path, "fixed"));
    const auto start = model::valueOf(*subject.snapshot, *subject.entry, with(path, "start"));
    return fixed && fixed->text == "true" &&
           (!start || start->giver == subject.entry || model::pathOf(*start->expression).empty());
}

std::vector<Field> valueFields(const Subject& subject, const model::ClassEntry& type, const NamePath& prefix) {
    std::vector<Field> parameters = replacementFields(subject, type, prefix);
    std::vector<Field> others;
    std::vector<model::Member> members = model::componentsOf(*subject.snapshot, type);
    std::erase_if(members, [](const model::Member& member) { return member.role == model::Role::Module; });
    std::stable_partition(members.begin(), members.end(),
                          [&](const model::Member& member) { return member.supplier == &type; });
    for (const model::Member& member : members) {
        const NamePath path = with(prefix, member.component->name.text());
        if (member.component->prefixes.isProtected) {
            continue;
        }
        if (member.role == model::Role::Parameter) {
            parameters.emplace_back(valueField(subject, member, path, path)).section = QObject::tr("Parameters");
        } else if (member.role == model::Role::Input && (member.component->isSignal || member.component->entity) &&
                   !prefix.empty() && !isLinked(subject, path)) {
            others.emplace_back(valueField(subject, member, path, path)).section =
                member.component->isSignal ? QObject::tr("Inputs with no link") : QObject::tr("Defaults of inputs");
        } else if (member.role != model::Role::Terminal && hasOwnStart(subject, path)) {
            others.emplace_back(valueField(subject, member, path, with(path, "start"))).section =
                QObject::tr("Initial values");
        }
    }
    std::stable_sort(others.begin(), others.end(),
                     [](const Field& first, const Field& second) { return first.section < second.section; });
    parameters.insert(parameters.end(), others.begin(), others.end());
    return parameters;
}

struct Option {
    std::optional<double> model::Experiment::*member;
    QString label;
    QString unit;
    QString doc;
    bool isPositive;
};

Field experimentField(const Subject& subject, const Option& option) {
    const model::Experiment experiment = subject.entry->definition->experiment.value_or(model::Experiment());
    const std::optional<double> value = experiment.*option.member;
    return {.section = QObject::tr("Experiment"),
            .label = option.label,
            .text = value ? toQt(model::numberText(*value)) : QString(),
            .unit = option.unit,
            .doc = option.doc,
            .isOwn = value.has_value(),
            .isLocked = !subject.isEditable,
            .editFor = [owner = subject.entry->path(), experiment, option](const QString& text) -> model::Edit {
                bool isNumber = false;
                const double number = text.toDouble(&isNumber);
                if (!text.isEmpty() && (!isNumber || !std::isfinite(number) || (option.isPositive && number <= 0))) {
                    throw Error({}, option.isPositive ? "this must be a number above zero" : "this must be a number");
                }
                model::Experiment changed = experiment;
                changed.*option.member = text.isEmpty() ? std::nullopt : std::optional(number);
                return model::edit::SetExperiment{owner, changed};
            }};
}

void addExperiment(const Subject& subject, std::vector<Field>& fields) {
    using model::Experiment;
    for (const Option& option : {
             Option{&Experiment::start, "start", "s", QObject::tr("Time at which a run begins; else 0"), false},
             Option{&Experiment::stop, "stop", "s", QObject::tr("Time at which it ends; else 1"), false},
             Option{&Experiment::interval, "interval", "s", QObject::tr("Between results; else a 500th of the run"),
                    true},
             Option{&Experiment::tolerance, "tolerance", "", QObject::tr("Relative error allowed; else 1e-6"), true},
             Option{&Experiment::speed, "speed", "×", QObject::tr("Pace in the window; else the fastest"), true},
         }) {
        if (Field field = experimentField(subject, option); subject.isEditable || field.isOwn) {
            fields.push_back(std::move(field));
        }
    }
}

} // namespace

Field valueField(const Subject& subject, const model::Member& member, const NamePath& variable, const NamePath& path) {
    const auto given = model::valueOf(*subject.snapshot, *subject.entry, path);
    const auto unit = model::valueOf(*subject.snapshot, *subject.entry, with(variable, "unit"));
    const bool isOwn = given && given->giver == subject.entry;
    const model::Component& component = *member.component;
    return {.label = toQt(component.name),
            .text = given ? toQt(given->text) : QString(),
            .unit = unitText(unit ? stringOf(unit->expression) : ""),
            .doc = toQt(component.doc),
            .giver = given && !isOwn ? toQt(given->giver->definition->name) : QString(),
            .isOwn = isOwn && member.supplier != subject.entry,
            .isLocked = !subject.isEditable || component.prefixes.isFinal,
            .editFor = [subject, member, owner = subject.entry->path(), path](const QString& text) -> model::Edit {
                if (text.isEmpty()) {
                    return model::edit::SetValue{owner, path, std::nullopt};
                }
                checkValue(subject, member, text.toStdString());
                return model::edit::SetValue{owner, path, text.toStdString()};
            },
            .choices = choicesFor(subject, member)};
}

Properties propertiesOf(const Subject& subject, Name part) {
    const auto member = part.empty() ? std::nullopt : memberOf(subject, std::span(&part, 1));
    if (member) {
        Properties properties{
            toQt(part), toQt(member->type != nullptr ? member->type->fullName() : dotted(member->component->type.path)),
            documentationHtml(member->component->doc)};
        if (member->type != nullptr) {
            properties.documentation += documentationOf(*subject.snapshot, *member->type);
            properties.fields = valueFields(subject, *member->type, {part});
        }
        std::ranges::move(declarationFields(subject, *member), std::back_inserter(properties.fields));
        return properties;
    }
    const model::Class& definition = *subject.entry->definition;
    QStringList superclasses;
    for (const model::Superclass& superclass : definition.superclasses) {
        superclasses << toQt(dotted(superclass.type.path));
    }
    QStringList lines{subject.entry->parent != nullptr
                          ? QObject::tr("in %1").arg(toQt(subject.entry->parent->fullName()))
                          : QString(),
                      superclasses.empty() ? QString() : QObject::tr("extends %1").arg(superclasses.join(", "))};
    lines.removeAll(QString());
    Properties properties{toQt(definition.name), lines.join('\n'), documentationOf(*subject.snapshot, *subject.entry),
                          valueFields(subject, *subject.entry, {})};
    if (subject.entry == subject.root && study::isRunnable(definition)) {
        addExperiment(subject, properties.fields);
    }
    return properties;
}

} // namespace weir::gui
