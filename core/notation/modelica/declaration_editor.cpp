#include "core/notation/modelica/declaration_editor.h"

#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/notation/modelica/clause_text.h"
#include "core/notation/modelica/grammar.h"
#include "core/notation/modelica/modifier_editor.h"
#include "core/notation/modelica/parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace weir::notation::modelica {
namespace {

using namespace model;

/// In the order that the grammar asks for.
constexpr auto prefixWords = std::to_array<std::string_view>(
    {"inner", "outer", "replaceable", "flow", "stream", "discrete", "parameter", "constant", "input", "output"});

void revisePrefix(TokenEditor& text, const Component& component, std::string_view word, bool isWanted) {
    const auto* own = std::ranges::find(prefixWords, word);
    std::uint32_t place = component.type.range.begin;
    while (std::find(own + 1, prefixWords.end(), text.tokenBefore(place).text()) != prefixWords.end()) {
        place = text.tokenBefore(place).begin;
    }
    const SourceRange before = text.tokenBefore(place);
    if (isWanted) {
        text.insert(place, std::string(word) + ' ');
    } else {
        const bool isSpaceNext = before.file->text()[before.end] == ' ';
        text.replace({before.file, before.begin, before.end + (isSpaceNext ? 1 : 0)}, "");
    }
}

void reviseDimensions(TokenEditor& text, const Component& component, std::span<const std::string> dimensions) {
    if (text.tokenAfter(component.type.range.end).text() == "[") {
        throw Error(component.type.range, "the size is written after the class, so it can be changed only in the text");
    }
    Expressions parsed;
    for (const std::string& dimension : dimensions) {
        parsed.push_back(parseSubscript({dimension}));
    }
    const SourceRange name = component.nameRange;
    text.replace({name.file, name.end, text.afterList("[", name.end)}, dimensionsText(parsed));
}

void reviseCondition(TokenEditor& text, const Component& component, const std::string& condition) {
    const std::uint32_t begin = std::max(text.afterList("[", component.nameRange.end), component.modifier.range.end);
    if (component.condition) {
        text.removeTokens(begin, text.tokenBefore(text.descriptionAfter(component.condition->range.end).begin).end);
    }
    if (!condition.empty()) {
        text.insert(begin, " if " + textOf(*parseExpression({condition})));
    }
}

const ElementModifier* elementFor(const Modifier& modifier, std::span<const Name> path) {
    for (const ElementModifier& element : modifier.elements) {
        if (element.path.size() != 1 || element.path.front() != path.front()) {
            continue;
        }
        return path.size() == 1
                   ? &element
                   : elementFor(element.component ? element.component->modifier : element.modifier, path.subspan(1));
    }
    return nullptr;
}

} // namespace

void reviseTraits(TokenEditor& text, const Component& component, const Traits& traits, bool sharesClause) {
    const Traits before = traitsOf(component);
    const auto prefix = [&](std::string_view word, bool was, bool is) {
        if (was != is && sharesClause) {
            throw Error(component.type.range,
                        "several components share this clause; give this one a declaration of its own first");
        }
        if (was != is) {
            revisePrefix(text, component, word, is);
        }
    };
    prefix("inner", before.isInner, traits.isInner);
    prefix("outer", before.isOuter, traits.isOuter);
    prefix("flow", before.coupling == Coupling::Flow, traits.coupling == Coupling::Flow);
    prefix("stream", before.coupling == Coupling::Stream, traits.coupling == Coupling::Stream);
    if (traits.dimensions != before.dimensions) {
        reviseDimensions(text, component, traits.dimensions);
    }
    if (traits.condition != before.condition) {
        reviseCondition(text, component, traits.condition);
    }
}

void reviseRedeclaration(TokenEditor& text, const Modifier& modifier, std::uint32_t place, std::span<const Name> path,
                         const std::optional<std::string>& type, std::optional<ClassKind> kind) {
    const ElementModifier* element = elementFor(modifier, path);
    const bool isRedeclared = element != nullptr && (element->component || element->definition);
    const std::string name = nameText(path.last(1));
    Setting setting{.path = {path.begin(), path.end()}, .isRedeclaration = true};
    if (isRedeclared && type) {
        text.replace(element->component ? element->component->type.range
                                        : elementAt(element->definition->superclasses, 0).type.range,
                     *type);
    } else if (isRedeclared) {
        reviseModifier(text, modifier, place, {setting});
    } else if (type) {
        setting.value = kind ? fmt::format("redeclare {} {} = {}", grammar::wordsFor(*kind), name, *type)
                             : fmt::format("redeclare {} {}", *type, name);
        // The values that it is given already stay.
        element != nullptr ? text.replace(element->range, *setting.value)
                           : reviseModifier(text, modifier, place, {setting});
    }
}

} // namespace weir::notation::modelica
