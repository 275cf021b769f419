#include "core/notation/modelica/note_editor.h"

#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "core/notation/modelica/annotation_settings.h"
#include "core/notation/modelica/annotations.h"

#include <algorithm>

namespace weir::notation::modelica {
namespace {

using namespace model;

NamePath graphicsPath() {
    return {Name("Diagram"), Name("graphics")};
}

} // namespace

Settings addNote(TokenEditor& text, const Class& definition, const edit::AddNote& edit) {
    const std::string note = noteText(edit.text, edit.area);
    if (const std::span<const ExpressionPtr> graphics = graphicsIn(definition.annotation); !graphics.empty()) {
        text.insert(graphics.back()->range.end, ", " + note);
        return {};
    }
    const ExpressionPtr written = valueWithin(definition.annotation, graphicsPath());
    if (written && written->as<ArrayConstructor>() == nullptr) {
        throw Error(written->range, "these graphics are no plain list, so a note can be added only in the text");
    }
    return {{graphicsPath(), '{' + note + '}'}};
}

Settings reviseNote(TokenEditor& text, const Class& definition, const edit::SetNote& edit) {
    const DiagramNote& before = elementAt(definition.notes, edit.index);
    const std::span<const ExpressionPtr> graphics = graphicsIn(definition.annotation);
    const auto shape = std::ranges::find(graphics, before.range, &Expression::range);
    if (edit.text.empty() && graphics.size() == 1) {
        return {{graphicsPath(), std::nullopt}};
    }
    if (edit.text.empty()) {
        const bool isFirst = shape == graphics.begin();
        text.removeTokens(isFirst ? before.range.begin : shape[-1]->range.end,
                          isFirst ? text.nextOf(",", before.range.end).end : before.range.end);
        return {};
    }
    const Call& call = *(*shape)->as<Call>();
    if (edit.text != before.text) {
        text.replace(argumentIn(call, "textString")->range, stringText(edit.text));
    }
    if (edit.area != before.area) {
        text.replace(argumentIn(call, "extent")->range,
                     extentText(edit.area, pointIn(argumentIn(call, "origin")).value_or(Point())));
    }
    return {};
}

} // namespace weir::notation::modelica
