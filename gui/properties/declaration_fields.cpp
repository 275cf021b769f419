#include "gui/properties/declaration_fields.h"

#include "core/model/expression_text.h"
#include "core/notation/modelica/parser.h"
#include "core/notation/weir/vocabulary.h"
#include "gui/properties/value_check.h"
#include "gui/style/wording.h"
#include "gui/symbol/symbol_cache.h"

#include <QObject>

namespace weir::gui {
namespace {

Field conditionField(const Subject& subject, const model::Component& component) {
    const model::Traits traits = model::traitsOf(component);
    return {.label = QObject::tr("exists if"),
            .text = toQt(traits.condition),
            .editFor = [subject, name = component.name, traits](const QString& text) -> model::Edit {
                model::Traits changed = traits;
                changed.condition = text.toStdString();
                if (!text.isEmpty()) {
                    requireKnownNames(subject, *notation::modelica::parseExpression({changed.condition}));
                }
                return model::edit::SetTraits{subject.entry->path(), name, changed};
            }};
}

Field positionField(const Subject& subject, const model::Component& component) {
    const model::Placement& placement = component.placement;
    return {.label = QObject::tr("position"),
            .text = placement.position ? numberText(*placement.position, 3) : QString(),
            .doc = QObject::tr("Along that side, from 0 to 1"),
            .editFor = [owner = subject.entry->path(), name = component.name,
                        placement](const QString& text) -> model::Edit {
                bool isNumber = false;
                const double share = text.toDouble(&isNumber);
                if (!text.isEmpty() && !(isNumber && share >= 0 && share <= 1)) {
                    throw Error({}, "this must be a number from 0 to 1");
                }
                model::Placement changed = placement;
                changed.position = isNumber ? std::optional(share) : std::nullopt;
                return model::edit::PlaceComponent{owner, name, changed};
            }};
}

const model::ElementModifier* redeclarationIn(const model::Modifier& modifier, std::span<const Name> path) {
    for (const model::ElementModifier& element : modifier.elements) {
        if (element.path.size() == 1 && element.path.front() == path.front()) {
            const bool redeclares =
                element.component || (element.definition && !element.definition->superclasses.empty());
            return path.size() == 1
                       ? (redeclares ? &element : nullptr)
                       : redeclarationIn(element.component ? element.component->modifier : element.modifier,
                                         path.subspan(1));
        }
    }
    return nullptr;
}

struct Replacement {
    const model::TypeName* type = nullptr;
    const model::ClassEntry* giver = nullptr;
};

/// The redeclaration that holds for a path as seen from `entry`, if any does.
Replacement replacementOf(const model::Snapshot& snapshot, const model::ClassEntry& entry, std::span<const Name> path) {
    for (const model::ClassEntry* base : model::lineageOf(snapshot, entry)) {
        const model::ElementModifier* found = nullptr;
        for (const model::Component& component : base->definition->components) {
            found = path.size() > 1 && component.name == path.front()
                        ? redeclarationIn(component.modifier, path.subspan(1))
                        : found;
        }
        for (const model::Superclass& superclass : base->definition->superclasses) {
            found = found != nullptr ? found : redeclarationIn(superclass.modifier, path);
        }
        if (found != nullptr) {
            return {found->component ? &found->component->type : &found->definition->superclasses.front().type, base};
        }
    }
    return {};
}

/// `declared` holds unless something replaces it.
Field replacementField(const Subject& subject, const model::ClassEntry& type, const NamePath& path,
                       const std::string& doc, Replacement declared) {
    Replacement given = replacementOf(*subject.snapshot, *subject.entry, path);
    given = given.giver != nullptr ? given : replacementOf(*subject.snapshot, type, std::span(path).last(1));
    given = given.giver != nullptr ? given : declared;
    const bool isOwn = given.giver == subject.entry;
    return {.section = QObject::tr("Classes"),
            .label = toQt(path.back()),
            .text = given.type != nullptr ? toQt(dotted(given.type->path)) : QString(),
            .doc = toQt(doc),
            .giver = isOwn ? QString() : toQt(given.giver->definition->name),
            .isOwn = isOwn,
            .isLocked = !subject.isEditable,
            .editFor = [subject, path](const QString& text) -> model::Edit {
                return model::edit::Redeclare{subject.entry->path(), path,
                                              text.isEmpty() ? std::nullopt
                                                             : std::optional(classNameFor(subject, text))};
            }};
}

} // namespace

Field sizeField(const Subject& subject, const model::Component& component) {
    const model::Traits traits = model::traitsOf(component);
    QStringList sizes;
    for (const std::string& dimension : traits.dimensions) {
        sizes << toQt(dimension);
    }
    return {.label = QObject::tr("size"),
            .text = sizes.join(", "),
            .doc = QObject::tr("Makes it indexed, such as 3 or N"),
            .editFor = [subject, name = component.name, traits](const QString& text) -> model::Edit {
                model::Traits changed = traits;
                changed.dimensions.clear();
                // As subscripts, sizes may be parted by commas, and may be left open with a colon.
                const auto indexed =
                    text.isEmpty() ? nullptr : notation::modelica::parseExpression({"x[" + text.toStdString() + ']'});
                for (const model::ExpressionPtr& size : indexed ? model::operandsOf(*indexed) : model::Expressions()) {
                    requireKnownNames(subject, *size);
                    changed.dimensions.push_back(model::textOf(*size));
                }
                return model::edit::SetTraits{subject.entry->path(), name, changed};
            }};
}

Field sideField(const Subject& subject, const model::Component& component) {
    namespace format = notation::weir_format;
    const model::Placement& placement = component.placement;
    Field field{.label = QObject::tr("side"),
                .text = placement.side ? toQt(format::wordFor(*placement.side, format::sides)) : QString(),
                .editFor = [owner = subject.entry->path(), name = component.name,
                            placement](const QString& text) -> model::Edit {
                    const auto* word =
                        std::ranges::find(format::sides, text.toStdString(), &format::Word<model::Side>::text);
                    if (word == format::sides.end()) {
                        throw Error({}, "the side must be left, right, top or bottom");
                    }
                    model::Placement changed = placement;
                    changed.side = word->meaning;
                    return model::edit::PlaceComponent{owner, name, changed};
                }};
    for (const auto& word : format::sides) {
        field.choices << toQt(word.text);
    }
    return field;
}

Field descriptionField(const Subject& subject, Name component, const std::string& doc) {
    // Only the first line is shown, and the others stay as they are.
    const std::size_t end = std::min(doc.find('\n'), doc.size());
    return {.label = QObject::tr("description"),
            .text = toQt(doc.substr(0, end)),
            .editFor = [owner = subject.entry->path(), component,
                        rest = doc.substr(end)](const QString& text) -> model::Edit {
                return model::edit::SetDoc{owner, component, text.toStdString() + rest};
            }};
}

std::vector<Field> declarationFields(const Subject& subject, const model::Member& part) {
    if (!subject.isEditable || part.supplier != subject.entry) {
        return {};
    }
    const model::Component& component = *part.component;
    std::vector<Field> fields{descriptionField(subject, component.name, component.doc)};
    if (isLinkable(part)) {
        fields.push_back(sideField(subject, component));
        fields.push_back(positionField(subject, component));
    }
    fields.push_back(sizeField(subject, component));
    fields.push_back(conditionField(subject, component));
    for (Field& field : fields) {
        field.section = QObject::tr("Declaration");
    }
    return fields;
}

std::vector<Field> replacementFields(const Subject& subject, const model::ClassEntry& type, const NamePath& prefix) {
    std::vector<Field> fields;
    std::vector<Name> met;
    const auto add = [&](const auto& element, const model::TypeName* declared, const model::ClassEntry* base) {
        const bool isFirst = std::ranges::count(met, element.name) == 0;
        met.push_back(element.name);
        if (isFirst && element.prefixes.isReplaceable && !element.prefixes.isProtected && base != subject.entry) {
            NamePath path = prefix;
            path.push_back(element.name);
            fields.push_back(replacementField(subject, type, path, element.doc, {declared, base}));
        }
    };
    for (const model::ClassEntry* base : model::lineageOf(*subject.snapshot, type)) {
        for (const model::ClassPtr& nested : base->definition->classes) {
            add(*nested, nested->superclasses.empty() ? nullptr : &nested->superclasses.front().type, base);
        }
        for (const model::Component& component : base->definition->components) {
            if (component.prefixes.isReplaceable) {
                add(component, &component.type, base);
            }
        }
    }
    return fields;
}

} // namespace weir::gui
