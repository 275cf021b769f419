#include "gui/properties/value_check.h"

#include "core/base/suggestion.h"
#include "core/model/expression_text.h"
#include "core/model/lookup.h"
#include "core/notation/modelica/parser.h"
#include "gui/session/subject_members.h"
#include "gui/style/wording.h"

#include <algorithm>

namespace weir::gui {
namespace {

class NameCheck {
public:
    explicit NameCheck(const Subject& subject) : subject_(subject), lookup_(*subject.snapshot) {}

    void check(const model::Expression& expression) {
        const auto* call = expression.as<model::Call>();
        const auto* array = expression.as<model::ArrayConstructor>();
        for (const model::Iterator& iterator : call != nullptr    ? call->iterators
                                               : array != nullptr ? array->iterators
                                                                  : std::vector<model::Iterator>()) {
            iterators_.push_back(iterator.name);
        }
        if (const NamePath path = model::pathOf(expression); !path.empty()) {
            check(path);
        }
        for (const model::ExpressionPtr& operand : model::operandsOf(expression)) {
            check(*operand);
        }
    }

private:
    void check(const NamePath& path) {
        const std::span<const Name> names = path;
        std::optional<model::Member> reached = memberOf(subject_, names.first(1));
        if (!reached && !isKnownOutside(path.front())) {
            refuse(path.front(), *subject_.entry);
        }
        // What a chart or a bus holds is known only once it is translated.
        for (std::size_t depth = 1; reached && reached->role == model::Role::Module && depth < path.size(); ++depth) {
            const model::ClassEntry* holder = reached->type;
            reached = memberOf(subject_, names.first(depth + 1));
            if (!reached && holder != nullptr && !holder->definition->chart && !holder->definition->entity &&
                lookup_.nestedClass(*holder, path[depth]) == nullptr) {
                refuse(path[depth], *holder);
            }
        }
    }

    bool isKnownOutside(Name name) {
        const model::TypeName type{{name}};
        if (name == "time" || std::ranges::count(iterators_, name) > 0 || model::isPredefined(type) ||
            lookup_.resolve(*subject_.entry, type) != nullptr) {
            return true;
        }
        const auto brings = [&](const model::Import& import) {
            const model::ClassEntry* package =
                import.alias.empty() ? lookup_.resolve(*subject_.entry, {import.path, true}) : nullptr;
            return import.alias == name || (package != nullptr && lookup_.component(*package, type.path));
        };
        for (const model::ClassEntry* level = subject_.entry; level != nullptr; level = level->parent) {
            if (lookup_.component(*level, type.path) || std::ranges::any_of(level->definition->imports, brings)) {
                return true;
            }
        }
        return false;
    }

    [[noreturn]] void refuse(Name name, const model::ClassEntry& holder) {
        std::vector<std::string> known;
        for (const model::Member& member : lookup_.components(holder)) {
            known.push_back(member.component->name.text());
        }
        const std::optional<std::string> nearest = closestSpelling(name.text(), known);
        throw Error({}, holder.definition->name.text() + " has nothing named '" + name.text() + "'" +
                            (nearest ? "; did you mean '" + *nearest + "'?" : ""));
    }

    const Subject& subject_;
    model::Lookup lookup_;
    std::vector<Name> iterators_;
};

/// The predefined type beneath the variable; empty for any other.
std::string scalarTypeOf(const Subject& subject, const model::Member& member) {
    if (member.type == nullptr) {
        return dotted(member.component->type.path);
    }
    for (const model::ClassEntry* base : model::lineageOf(*subject.snapshot, *member.type)) {
        for (const model::Superclass& superclass : base->definition->superclasses) {
            if (model::isPredefined(superclass.type)) {
                return dotted(superclass.type.path);
            }
        }
    }
    return {};
}

} // namespace

void requireKnownNames(const Subject& subject, const model::Expression& expression) {
    if (!subject.entry->definition->entity && subject.chart == nullptr) {
        NameCheck(subject).check(expression);
    }
}

void checkValue(const Subject& subject, const model::Member& target, const std::string& text) {
    const model::ExpressionPtr value = notation::modelica::parseExpression({text});
    requireKnownNames(subject, *value);
    const std::string type = scalarTypeOf(subject, target);
    const std::optional<double> number = model::literalNumber(*value);
    const bool isBoolean = value->as<model::BooleanLiteral>() != nullptr;
    const bool isString = value->as<model::StringLiteral>() != nullptr;
    if (type == "Boolean" && (number || isString)) {
        throw Error({}, "this must be true or false");
    }
    if (type == "String" && (number || isBoolean)) {
        throw Error({}, "this must be text in double quotes");
    }
    if ((type == "Real" || type == "Integer") && (isBoolean || isString)) {
        throw Error({}, "this must be a number");
    }
    if (type == "Integer" && number && *number != std::floor(*number)) {
        throw Error({}, "this must be a whole number");
    }
}

QStringList choicesFor(const Subject& subject, const model::Member& target) {
    if (scalarTypeOf(subject, target) == "Boolean") {
        return {"true", "false"};
    }
    QStringList choices;
    for (const model::ClassEntry* base : target.type != nullptr ? model::lineageOf(*subject.snapshot, *target.type)
                                                                : std::vector<const model::ClassEntry*>()) {
        for (const model::EnumerationLiteral& literal : base->definition->literals) {
            const auto type = model::shortestName(*subject.snapshot, *subject.entry, *base);
            choices << toQt(type.value_or(model::nameText(base->path())) + '.' + quotedIfNeeded(literal.name));
        }
    }
    return choices;
}

std::string classNameFor(const Subject& subject, const QString& typed) {
    std::string name = typed.toStdString();
    if (model::isPredefined({splitDotted(name)}) ||
        model::resolve(*subject.snapshot, *subject.entry, name) != nullptr) {
        return name;
    }
    const model::ClassEntry& meant = model::findClass(*subject.snapshot, subject.entry->document, name);
    return model::shortestName(*subject.snapshot, *subject.entry, meant).value_or(model::nameText(meant.path()));
}

} // namespace weir::gui
