#include "core/notation/weir/diagram_keys.h"

#include "core/model/edit_targets.h"
#include "core/notation/modelica/annotations.h"

namespace weir::notation::weir_format {
namespace {

using namespace model;
using yaml::Patch;

constexpr Extent usualNote{160, 40};

DiagramNote noteIn(const yaml::Node& node, Diagnostics& problems) {
    Fields fields(node, "a note", problems);
    DiagramNote note{.area = {{}, usualNote}, .range = node.range};
    fields.require("text", [&](const yaml::Node& text) { note.text = textIn(text); });
    fields.read("at", note.area.corner, pointIn);
    fields.read("extent", note.area.extent, extentIn);
    fields.finish();
    return note;
}

Area borderIn(const yaml::Node& node, Diagnostics& problems) {
    Fields fields(node, "a border", problems);
    Area border;
    fields.read("at", border.corner, pointIn);
    fields.require("extent", [&](const yaml::Node& extent) { border.extent = extentIn(extent); });
    fields.finish();
    return border;
}

/// Writes what differs from `before`.
void putArea(Patch& keys, const std::optional<Area>& before, const Area& after) {
    if (!before || before->corner != after.corner) {
        keys.put("at", pointPatch(after.corner));
    }
    if (!before || before->extent != after.extent) {
        keys.put("extent", pointPatch({after.extent.width, after.extent.height}));
    }
}

Patch notePatch(const std::string& text, const Area& area) {
    Patch keys = Patch::collection(yaml::Kind::Mapping);
    keys.put("text", Patch::scalar(text));
    putArea(keys, std::nullopt, area);
    return keys;
}

Patch borderPatch(const Area& border) {
    Patch keys = Patch::collection(yaml::Kind::Mapping);
    putArea(keys, std::nullopt, border);
    return keys;
}

} // namespace

void readDiagram(Fields& fields, Class& definition) {
    definition.border = modelica::borderIn(definition.annotation);
    fields.with("border", [&](const yaml::Node& node) { definition.border = borderIn(node, fields.problems()); });
    fields.eachItem("notes",
                    [&](const yaml::Node& node) { definition.notes.push_back(noteIn(node, fields.problems())); });
}

void writeDiagram(Keys& keys, const Class& definition) {
    if (definition.border && definition.border != modelica::borderIn(definition.annotation)) {
        keys.add("border", borderPatch(*definition.border));
    }
    Patch notes = blockList();
    for (const DiagramNote& note : definition.notes) {
        if (!note.isAnnotated) {
            notes.append(notePatch(note.text, note.area));
        }
    }
    keys.collection("notes", std::move(notes));
}

void change(ClassPatch target, const edit::AddNote& edit) {
    target.ensure("notes", yaml::Kind::Sequence).append(notePatch(edit.text, edit.area));
}

void change(ClassPatch target, const edit::SetNote& edit) {
    const DiagramNote& before = elementAt(target.definition().notes, edit.index);
    Patch& keys = *itemsOf(target.body().find("notes"))[edit.index];
    if (edit.text.empty()) {
        keys.remove();
        target.body().eraseIfEmpty("notes");
    } else {
        keys.put("text", Patch::scalar(edit.text));
        putArea(keys, before.area, edit.area);
    }
}

void change(ClassPatch target, const edit::SetBorder& edit) {
    if (Patch* keys = target.body().find("border")) {
        putArea(*keys, target.definition().border, edit.border);
    } else {
        target.put("border", borderPatch(edit.border));
    }
}

} // namespace weir::notation::weir_format
