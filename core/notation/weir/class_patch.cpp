#include "core/notation/weir/class_patch.h"

#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/notation/modelica/parser.h"
#include "core/notation/weir/reading.h"
#include "core/notation/weir/respelling.h"

#include <algorithm>

namespace weir::notation::weir_format {
namespace {

using namespace model;
using yaml::Kind;
using yaml::Patch;

bool hasKeys(const Patch& patch) {
    return patch.kind() == Kind::Mapping && (patch.source() == nullptr || !isBracedArray(*patch.source()));
}

bool hasWrittenType(const Component& component) {
    return component.type.range.end > component.type.range.begin;
}

Patch valueFor(std::string_view name, const std::string& value) {
    if (isTextAttribute(name) && value.starts_with('"')) {
        const ExpressionPtr parsed = modelica::parseExpression({value});
        if (const auto* text = parsed->as<StringLiteral>(); text != nullptr && !text->value.starts_with('"')) {
            return Patch::scalar(text->value);
        }
    }
    return Patch::scalar(isTextAttribute(name) ? value : withBareNames(value));
}

/// Changes the entry of a `set` that gives this path its value, however it is nested. False if there is none.
bool changeSetting(Patch* settings, std::span<const Name> path, const std::optional<std::string>& value) {
    for (Patch* entry : settings != nullptr ? settings->children() : std::vector<Patch*>()) {
        const NamePath written = splitDotted(entry->key());
        if (written.size() > path.size() || !std::equal(written.begin(), written.end(), path.begin())) {
            continue;
        }
        if (written.size() == path.size() && !hasKeys(*entry)) {
            value ? entry->assign(valueFor(path.back().text(), *value)) : entry->remove();
            return true;
        }
        if (hasKeys(*entry) && changeSetting(entry, path.subspan(written.size()), value)) {
            settings->eraseIfEmpty(entry->key());
            return true;
        }
    }
    return false;
}

/// Writes `v: {start: 1}` as `v.start: 1`, so that the key `v` is free for a value.
void spreadOut(Patch& settings, const std::string& key) {
    if (Patch* nested = settings.find(key); nested != nullptr && nested->source() != nullptr) {
        for (const yaml::Entry& entry : nested->source()->entries) {
            settings.put(key + '.' + entry.key.text, Patch(entry.value).contents());
        }
    }
}

void setWithin(Patch& holder, std::span<const Name> path, const std::optional<std::string>& value,
               std::span<const std::string_view> order = {}) {
    if (!changeSetting(holder.find("set"), path, value) && value) {
        Patch& settings = holder.ensure("set", Kind::Mapping, yaml::Style::Flow, order);
        const std::string key = withBareNames(nameText(path));
        spreadOut(settings, key);
        settings.put(key, valueFor(path.back().text(), *value));
    }
    holder.eraseIfEmpty("set");
}

/// The type that a variable has if this is all that is said of it. Nothing if the value might be taken for a type.
std::optional<std::string_view> impliedType(const std::string& value) {
    ExpressionPtr parsed = modelica::parseExpression({value});
    while (const auto* array = parsed->as<ArrayConstructor>()) {
        parsed = ExpressionPtr(array->elements.front());
    }
    if (parsed->as<Reference>() != nullptr) {
        return std::nullopt;
    }
    return parsed->as<BooleanLiteral>() ? "Boolean" : parsed->as<StringLiteral>() ? "String" : "Real";
}

bool contains(const Patch& patch, SourceRange range) {
    return patch.source() != nullptr && patch.source()->range.begin <= range.begin &&
           range.end <= patch.source()->range.end;
}

} // namespace

std::vector<Patch*> itemsOf(Patch* list) {
    if (list == nullptr || list->isNull()) {
        return {};
    }
    return list->kind() == Kind::Sequence ? list->children() : std::vector{list};
}

Patch& ClassPatch::put(std::string_view key, Patch value) {
    if (body_.children().empty()) {
        body_.assign(Patch::collection(Kind::Mapping, yaml::Style::Block));
    }
    return body_.put(key, std::move(value), classKeys);
}

Patch& ClassPatch::ensure(std::string_view key, Kind kind, yaml::Style style) {
    return body_.find(key) == nullptr ? put(key, Patch::collection(kind, style)) : body_.ensure(key, kind, style);
}

Role ClassPatch::roleOf(Name component) {
    componentIn(definition_, component);
    return std::ranges::find_if(sections,
                                [&](const Word<Role>& each) {
                                    Patch* section = body_.find(each.text);
                                    return section != nullptr && section->find(component.text()) != nullptr;
                                })
        ->meaning;
}

Patch& ClassPatch::declaration(Name name) {
    return *body_.find(wordFor(roleOf(name), sections))->find(name.text());
}

Patch& ClassPatch::component(Name name) {
    Patch& written = declaration(name);
    if (!hasKeys(written) && !written.isNull()) {
        written.wrap(isPart(roleOf(name))                             ? "class"
                     : hasWrittenType(componentIn(definition_, name)) ? "type"
                                                                      : "value");
    }
    return written;
}

void ClassPatch::setOwnValue(const Component& variable, std::string_view key, const std::optional<std::string>& value) {
    const std::string type = dotted(variable.type.path);
    const bool decidesType =
        !hasWrittenType(variable) && (key == "value" || (key == "start" && !variable.modifier.value));
    const std::optional<std::string_view> implied = value && decidesType ? impliedType(*value) : std::nullopt;
    Patch& written = declaration(variable.name);
    if (key == "value" && implied == type && !hasKeys(written) && !written.isNull()) {
        written.assign(valueFor(key, *value));
        return;
    }
    Patch& keys = component(variable.name);
    if (decidesType && implied.value_or("Real") != type) {
        keys.put("type", Patch::scalar(type));
    }
    if (value) {
        keys.put(key, valueFor(key, *value));
    } else {
        keys.erase(key);
    }
}

void ClassPatch::setValue(const edit::SetValue& edit) {
    const auto own = std::ranges::find(definition_.components, edit.path.front(), &Component::name);
    if (own == definition_.components.end()) {
        Patch& superclass = *itemsOf(body_.find("extends")).at(edit.superclass);
        if (changeSetting(superclass.find("set"), edit.path, edit.value)) {
            superclass.eraseIfEmpty("set");
        } else if (edit.superclass == 0 && superclass.find("set") == nullptr) {
            setWithin(body_, edit.path, edit.value, classKeys);
        } else if (edit.superclass == 0 && changeSetting(body_.find("set"), edit.path, edit.value)) {
            body_.eraseIfEmpty("set");
        } else if (edit.value) {
            if (superclass.kind() == Kind::Scalar) {
                superclass.wrap("class");
            }
            setWithin(superclass, edit.path, edit.value);
        }
        return;
    }
    const std::span<const Name> rest = std::span(edit.path).subspan(1);
    const bool isVariable = !isPart(roleOf(own->name));
    if (rest.empty() && !isVariable) {
        throw Error(own->nameRange, "a module or a terminal has no value; give values to what is within it");
    }
    const std::string_view key = rest.empty() ? std::string_view("value") : rest.front().text();
    const bool hasOwnKey = rest.empty() || (isVariable && rest.size() == 1 && std::ranges::count(attributes, key) > 0);
    Patch& written = declaration(own->name);
    if (!edit.value && !hasKeys(written) && (!rest.empty() || !own->modifier.value)) {
        return;
    }
    if (!hasOwnKey) {
        setWithin(component(own->name), rest, edit.value);
    } else if (changeSetting(written.find("set"), rest, edit.value)) {
        written.eraseIfEmpty("set");
    } else {
        setOwnValue(*own, key, edit.value);
    }
}

void ClassPatch::setTraits(const edit::SetTraits& edit) {
    const Traits before = traitsOf(componentIn(definition_, edit.name));
    const Traits& after = edit.traits;
    const auto update = [&](std::string_view key, bool differs, bool isSet, Patch value) {
        if (differs) {
            isSet ? void(component(edit.name).put(key, std::move(value))) : component(edit.name).erase(key);
        }
    };
    const auto flag = [&](std::string_view key, bool was, bool is) {
        update(key, was != is, is, Patch::scalar("true"));
    };
    update("size", before.dimensions != after.dimensions, !after.dimensions.empty(),
           after.dimensions.size() == 1 ? Patch::scalar(after.dimensions.front()) : Patch::list(after.dimensions));
    update("condition", before.condition != after.condition, !after.condition.empty(), Patch::scalar(after.condition));
    flag("flow", before.coupling == Coupling::Flow, after.coupling == Coupling::Flow);
    flag("stream", before.coupling == Coupling::Stream, after.coupling == Coupling::Stream);
    flag("inner", before.isInner, after.isInner);
    flag("outer", before.isOuter, after.isOuter);
}

void ClassPatch::redeclare(const edit::Redeclare& edit) {
    const bool isOwn = std::ranges::count(definition_.components, edit.path.front(), &Component::name) > 0;
    if (edit.path.size() != (isOwn ? 2 : 1)) {
        throw Error(definition_.nameRange, "a class this far within can be replaced only in the text");
    }
    Patch* holder = isOwn ? &component(edit.path.front()) : itemsOf(body_.find("extends")).at(edit.superclass);
    if (!isOwn && edit.superclass == 0 && holder->find("replace") == nullptr) {
        holder = &body_;
    } else if (holder->kind() == Kind::Scalar && !holder->isNull()) {
        holder->wrap("class");
    }
    const std::string& name = edit.path.back().text();
    Patch& replacements = holder->ensure("replace", Kind::Mapping, yaml::Style::Flow);
    Patch* present = replacements.find(name);
    if (!edit.type) {
        replacements.erase(name);
        holder->eraseIfEmpty("replace");
    } else if (Patch type = Patch::scalar(withBareNames(*edit.type)); edit.kind) {
        Patch& keys = replacements.put(name, Patch::collection(Kind::Mapping));
        keys.put("kind", Patch::scalar(std::string(wordFor(*edit.kind, classKinds))));
        keys.put("is", std::move(type));
    } else if (present != nullptr && hasKeys(*present)) {
        present->put("class", std::move(type));
    } else {
        replacements.put(name, std::move(type));
    }
}

Patch* ClassPatch::link(const Equation& equation) {
    for (Patch* item : itemsOf(body_.find("links"))) {
        if (item->source() != nullptr && item->source()->range == equation.range) {
            return item;
        }
    }
    return nullptr;
}

std::vector<Patch*> ClassPatch::wayTo(const Equation& equation) {
    std::vector<Patch*> way;
    for (Patch* inner = body_.find("equations"); inner != nullptr && contains(*inner, equation.range);) {
        const std::vector<Patch*> children = way.emplace_back(inner)->children();
        const auto next =
            std::ranges::find_if(children, [&](const Patch* each) { return contains(*each, equation.range); });
        inner = next != children.end() ? *next : nullptr;
    }
    return way;
}

void ClassPatch::removeAlong(std::span<Patch* const> way) {
    for (auto patch = way.rbegin(); patch != way.rend() && (*patch)->children().empty(); ++patch) {
        (*patch)->remove();
    }
}

void ClassPatch::removeEnds(const Equation& equation, const Link& link, std::span<const std::size_t> ends) {
    if (ends.empty()) {
        return;
    }
    if (Patch* written = this->link(equation)) {
        Patch& list = written->kind() == Kind::Mapping ? *written->find("join") : *written;
        for (Patch* end : list.children()) {
            if (std::ranges::count(ends, end->source() - list.source()->items.data()) > 0) {
                end->remove();
            }
        }
        if (list.children().size() < 2) {
            written->remove();
            body_.eraseIfEmpty("links");
        }
        return;
    }
    // An earlier edit of the same run may have taken it away.
    if (const std::vector<Patch*> way = wayTo(equation); !way.empty() && way.back()->kind() == Kind::Scalar) {
        const auto isWithin = [&](const Equation& each) { return contains(*way.back(), each.range); };
        if (std::get_if<Link>(&equation.node) != &link || std::ranges::count_if(definition_.equations, isWithin) > 1) {
            throw Error(equation.range, "this link is part of a longer text, so it can be removed only there");
        }
        removeAlong(way);
    }
}

} // namespace weir::notation::weir_format
