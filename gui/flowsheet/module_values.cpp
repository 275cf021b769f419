#include "gui/flowsheet/module_values.h"

#include "core/model/expression_text.h"

#include <algorithm>

namespace weir::gui {
namespace {

bool collect(const model::Modifier& modifier, const NamePath& path, std::vector<Setting>& settings) {
    if (modifier.value) {
        settings.push_back({path, modifier.value});
    }
    return std::all_of(modifier.elements.begin(), modifier.elements.end(), [&](const model::ElementModifier& element) {
        NamePath deeper = path;
        deeper.insert(deeper.end(), element.path.begin(), element.path.end());
        return !element.component && !element.definition && collect(element.modifier, deeper, settings);
    });
}

} // namespace

std::optional<std::vector<Setting>> settingsOf(const model::Component& module) {
    std::vector<Setting> settings;
    const bool isPlain = module.dimensions.empty() && !module.condition && !module.prefixes.isInner &&
                         !module.prefixes.isOuter && !module.modifier.value && collect(module.modifier, {}, settings);
    return isPlain ? std::optional(settings) : std::nullopt;
}

void addLike(const model::Component& module, const model::edit::AddComponent& addition,
             std::vector<model::Edit>& edits) {
    edits.emplace_back(addition);
    std::vector<Setting> settings = settingsOf(module).value();
    for (Setting& setting : settings) {
        setting.path.insert(setting.path.begin(), addition.name);
        edits.emplace_back(model::edit::SetValue{addition.owner, setting.path, model::textOf(*setting.value)});
    }
    if (!module.doc.empty()) {
        edits.emplace_back(model::edit::SetDoc{addition.owner, addition.name, module.doc});
    }
}

} // namespace weir::gui
