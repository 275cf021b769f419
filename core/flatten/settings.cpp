#include "core/flatten/settings.h"

#include "core/base/suggestion.h"
#include "core/flatten/expressions/bindings.h"
#include "core/flatten/expressions/evaluate.h"

#include <algorithm>

namespace weir::flatten {
namespace {

std::string withoutSubscripts(std::string_view name) {
    std::string text;
    int depth = 0;
    for (const char c : name) {
        depth += static_cast<int>(c == '[');
        if (depth == 0) {
            text += c;
        }
        depth -= static_cast<int>(c == ']');
    }
    return text;
}

[[noreturn]] void refuse(std::string_view name, std::string_view reason) {
    throw Error(Place(), fmt::format("cannot set '{}': {}", name, reason), Severity::Usage);
}

void checkSettable(const Member& member, std::string_view name) {
    if (member.prefixes.variability == Variability::Constant) {
        refuse(name, "it is a constant");
    }
    for (const Member* at = &member; at != nullptr; at = at->owner().member) {
        if (std::any_of(at->modification.begin(), at->modification.end(),
                        [](const Layer& each) { return each.isFinal; })) {
            refuse(name, "it is final");
        }
    }
}

/// A bare word may be a literal of the wanted enumeration, and 0 and 1 are Booleans, as in results.
std::optional<Value> shorthand(const model::Expression& expression, Type type) {
    const auto* reference = expression.as<model::Reference>();
    if (reference != nullptr && type.is(TypeKind::Enumeration)) {
        if (const auto position = type.detail->positionOf(reference->parts.back().name)) {
            return Value::known(type, static_cast<double>(*position + 1));
        }
    }
    const auto* number = expression.as<model::IntegerLiteral>();
    if (number != nullptr && type.is(TypeKind::Boolean) && (number->value == 0 || number->value == 1)) {
        return Value::boolean(number->value == 1);
    }
    return std::nullopt;
}

} // namespace

Settings::Settings(std::span<const Setting> settings) {
    for (const Setting& setting : settings) {
        entries_[setting.name] = {setting.value};
        hasDots_ = hasDots_ || setting.name.find('.') != std::string::npos;
    }
}

bool Settings::mention(Name name) const {
    if (entries_.empty()) {
        return false;
    }
    const auto [known, isNew] = mentions_.try_emplace(name);
    if (isNew) {
        const std::string text = name.text().substr(0, name.text().find_first_of("[]"));
        known->second = std::any_of(entries_.begin(), entries_.end(),
                                    [&](const auto& entry) { return entry.first.find(text) != std::string::npos; });
    }
    return known->second;
}

bool Settings::reachInto(const std::string& path) const {
    const auto begins = [&](const std::string& prefix) {
        const auto entry = entries_.lower_bound(prefix);
        return entry != entries_.end() && entry->first.starts_with(prefix);
    };
    return hasDots_ && (begins(path + '.') || begins(withoutSubscripts(path) + '.'));
}

std::optional<std::string> Settings::wholeName(const Translation& translation, const Member& member,
                                               std::string_view suffix) const {
    if (!mention(member.name())) {
        return std::nullopt;
    }
    std::string path = translation.pathOf(member).append(suffix);
    if (!entries_.contains(path)) {
        path = withoutSubscripts(path);
    }
    return entries_.contains(path) ? std::optional(path) : std::nullopt;
}

bool Settings::name(const Translation& translation, const Member& member, std::string_view suffix) const {
    if (wholeName(translation, member, suffix)) {
        return true;
    }
    if (member.shape.empty() || !mention(member.name())) {
        return false;
    }
    const std::string prefix = translation.pathOf(member) + "[";
    for (auto entry = entries_.lower_bound(prefix); entry != entries_.end() && entry->first.starts_with(prefix);
         ++entry) {
        if (entry->first.ends_with("]" + std::string(suffix))) {
            return true;
        }
    }
    return false;
}

Value Settings::valueOf(Translation& translation, const std::string& name, Type type, const Shape& shape) {
    Entry& entry = entries_.at(name);
    entry.isUsed = true;
    try {
        const auto brief = shorthand(*entry.value, type);
        const Value value = brief ? *brief : evaluate(translation, {translation.tree.root->frame}, *entry.value);
        if (variabilityOf(value) > Variability::Parameter) {
            fail({}, "the value changes during the run");
        }
        return fitted(value, type, shape, true, {}, name);
    } catch (const Error& error) {
        refuse(name, error.what());
    }
}

Value Settings::apply(Translation& translation, const Member& member, std::string_view suffix,
                      const std::function<Value()>& written) {
    if (!name(translation, member, suffix)) {
        return written();
    }
    const Type type = *member.facts().primitive;
    const auto whole = wholeName(translation, member, suffix);
    Value value = whole ? valueOf(translation, *whole, type, member.shape) : written();
    for (std::size_t offset = 0; value.isArray() && offset < value.parts().size(); ++offset) {
        const std::string element = translation.model.variables[member.variable(offset)].name + std::string(suffix);
        if (entries_.contains(element)) {
            value.changeParts()[offset] = valueOf(translation, element, type, {});
        }
    }
    checkSettable(member, whole.value_or(translation.pathOf(member)));
    return value;
}

std::vector<bool> Settings::elementsNamed(const Translation& translation, const Member& member) const {
    std::vector<bool> named(elementCount(member.shape), wholeName(translation, member, "").has_value());
    for (std::size_t offset = 0; offset < named.size(); ++offset) {
        named[offset] = named[offset] || entries_.contains(translation.model.variables[member.variable(offset)].name);
    }
    return named;
}

std::optional<Value> Settings::arrayFor(Translation& translation, const Member& member) {
    const auto whole = wholeName(translation, member, "");
    if (!whole) {
        return std::nullopt;
    }
    try {
        const Value value = evaluate(translation, {translation.tree.root->frame}, *entries_.at(*whole).value);
        return value.rank() == member.dimensions.size() ? std::optional(value) : std::nullopt;
    } catch (const Error& error) {
        refuse(*whole, error.what());
    }
}

void Settings::reportUnused(Translation& translation) const {
    for (const auto& [name, entry] : entries_) {
        if (entry.isUsed) {
            continue;
        }
        std::vector<std::string> names;
        for (const flat::Variable& variable : translation.model.variables) {
            names.push_back(variable.name);
        }
        translation.diagnostics.add(
            {Severity::Usage,
             fmt::format("cannot set '{}': {} has no such parameter or variable", name, translation.model.name),
             Place(), didYouMean(name, names)});
    }
}

} // namespace weir::flatten
