// Free text on a flowsheet, and typing it in place.
#pragma once

#include "core/model/edit.h"
#include "gui/canvas/items.h"

namespace weir::gui {

class FlowsheetScene;

class NoteItem : public NodeItem {
public:
    /// `index` is its place among the notes of `supplier`, the class that has it.
    NoteItem(const model::DiagramNote& note, Name supplier, std::size_t index);

    const model::DiagramNote& note() const { return note_; }
    std::size_t index() const { return index_; }

    QRectF body() const override;
    QRectF reach() const override { return body(); }
    std::vector<QRectF> obstacles() const override;
    QPainterPath shape() const override;

protected:
    void draw(QPainter& painter, const Theme& theme) const override;

private:
    const model::DiagramNote& note_;
    std::size_t index_;
};

/// Lets the user type a new note with its top left corner here.
void writeNote(FlowsheetScene& scene, QPointF at);
/// Lets the user type over a note. Taking all its text away deletes it.
void rewriteNote(FlowsheetScene& scene, const NoteItem& item);

} // namespace weir::gui
