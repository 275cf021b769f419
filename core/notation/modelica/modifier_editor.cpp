#include "core/notation/modelica/modifier_editor.h"

#include "core/model/expression_text.h"
#include "core/model/members.h"

#include <algorithm>

namespace weir::notation::modelica {
namespace {

using model::ElementModifier;
using model::Modifier;

/// Moves out of `settings` those that `belongs` picks, without the first `depth` names of their paths.
template <typename Belongs>
Settings extract(Settings& settings, std::size_t depth, Belongs belongs) {
    Settings taken;
    std::erase_if(settings, [&](const Setting& each) {
        if (!belongs(each)) {
            return false;
        }
        taken.push_back({{each.path.begin() + static_cast<std::ptrdiff_t>(depth), each.path.end()},
                         each.value,
                         each.isForEach,
                         each.isRedeclaration});
        return true;
    });
    return taken;
}

/// The settings that have a path, without brackets around them.
std::string listText(Settings settings) {
    std::erase_if(settings, [](const Setting& each) { return !each.value || each.path.empty(); });
    std::string text;
    while (!settings.empty()) {
        const Name name = settings.front().path.front();
        text += text.empty() ? "" : ", ";
        text += settings.front().isForEach ? "each " : "";
        Settings inner = extract(settings, 1, [&](const Setting& each) { return each.path.front() == name; });
        std::ranges::for_each(inner, [](Setting& each) { each.isForEach = false; });
        const auto own = std::ranges::find(inner, NamePath(), &Setting::path);
        if (own != inner.end() && own->isRedeclaration) {
            text += *own->value;
            continue;
        }
        text += model::nameText({&name, 1}) + argumentsText(inner) + (own != inner.end() ? '=' + *own->value : "");
    }
    return text;
}

/// The element in which a setting has its value, or else the first that could hold it.
const ElementModifier* holderOf(const Modifier& modifier, const Setting& setting) {
    const ElementModifier* first = nullptr;
    for (const ElementModifier& element : modifier.elements) {
        const std::size_t depth = element.path.size();
        if ((element.definition && !setting.isRedeclaration) || depth > setting.path.size() ||
            !std::equal(element.path.begin(), element.path.end(), setting.path.begin())) {
            continue;
        }
        if (model::valueWithin(element.component ? element.component->modifier : element.modifier,
                               std::span(setting.path).subspan(depth))) {
            return &element;
        }
        first = first != nullptr ? first : &element;
    }
    return first;
}

class Reviser {
public:
    explicit Reviser(TokenEditor& editor) : editor_(editor) {}

    /// Returns whether anything is left of the modifier.
    bool revise(const Modifier& modifier, std::uint32_t place, Settings settings, std::string_view equals) {
        const Settings own = extract(settings, 0, [](const Setting& each) { return each.path.empty(); });
        const std::uint32_t listEnd = modifier.range.file != nullptr ? editor_.afterList("(", place) : place;
        bool hasArguments = true;
        if (listEnd == place) {
            editor_.insert(place, argumentsText(settings));
            hasArguments = !argumentsText(settings).empty();
        } else if (!settings.empty()) {
            hasArguments = reviseList(modifier, place, listEnd, std::move(settings));
        }
        const bool hadValue = modifier.value || modifier.removesValue;
        if (own.empty()) {
            return hasArguments || hadValue;
        }
        const std::optional<std::string>& value = own.front().value;
        if (hadValue && value) {
            editor_.replace(editor_.tokenAfter(editor_.tokenAfter(listEnd).end).through(modifier.range), *value);
        } else if (value) {
            editor_.insert(listEnd, std::string(equals) + *value);
        } else if (hadValue) {
            editor_.removeTokens(listEnd, modifier.range.end);
        }
        return hasArguments || value;
    }

private:
    /// Returns whether the element still says anything.
    bool reviseElement(const Modifier& parent, const ElementModifier& element, Settings& settings) {
        const Settings inner = extract(settings, element.path.size(),
                                       [&](const Setting& each) { return holderOf(parent, each) == &element; });
        if (inner.size() == 1 && inner.front().isRedeclaration && inner.front().path.empty()) {
            return false;
        }
        if (element.component && !inner.empty()) {
            revise(element.component->modifier, editor_.afterList("[", element.range.end), inner, "=");
        }
        return inner.empty() || element.component || revise(element.modifier, element.range.end, inner, "=");
    }

    bool reviseList(const Modifier& modifier, std::uint32_t place, std::uint32_t listEnd, Settings settings) {
        const SourceRange open = editor_.tokenAfter(place);
        std::optional<std::uint32_t> lastKept;
        auto element = modifier.elements.begin();
        for (SourceRange before = open; editor_.tokenAfter(before.end).end < listEnd && before.end < listEnd;) {
            const SourceRange after = editor_.nextOf(",)", before.end);
            const std::uint32_t end = editor_.tokenBefore(after.begin).end;
            // What `break` removes is in the list, but is no element.
            const bool isElement = element != modifier.elements.end() && element->range.begin < end;
            if (!isElement || reviseElement(modifier, *element++, settings)) {
                lastKept = end;
            } else if (lastKept) {
                editor_.removeTokens(before.begin, end);
            } else {
                editor_.removeTokens(before.end, after.text() == "," ? after.end : end);
                if (const SourceRange gap{open.file, after.end, editor_.tokenAfter(after.end).begin};
                    after.text() == "," && gap.text() == " ") {
                    editor_.replace(gap, "");
                }
            }
            before = after;
        }
        const std::string added = listText(std::move(settings));
        if (!added.empty()) {
            editor_.insert(lastKept.value_or(open.end), (lastKept ? ", " : "") + added);
        } else if (!lastKept && editor_.tokenBefore(place).text() != "annotation") {
            editor_.removeTokens(place, listEnd);
        }
        return lastKept || !added.empty();
    }

    TokenEditor& editor_;
};

} // namespace

void reviseModifier(TokenEditor& editor, const Modifier& modifier, std::uint32_t place, const Settings& settings) {
    Reviser(editor).revise(modifier, place, settings, " = ");
}

std::string argumentsText(const Settings& settings) {
    const std::string list = listText(settings);
    return list.empty() ? list : '(' + list + ')';
}

} // namespace weir::notation::modelica
