#include "gui/flowsheet/note_item.h"

#include "gui/canvas/canvas_view.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/session/subject_members.h"
#include "gui/style/wording.h"

#include <QKeyEvent>
#include <QPainter>
#include <QPlainTextEdit>
#include <QPointer>

namespace weir::gui {
namespace {

constexpr double padding = 8;
constexpr double widestNote = 240;

/// Wide enough for the text up to a limit, and then as high as it takes. Modelica breaks no lines.
model::Extent extentFor(const QString& text, double leastWidth, bool wraps) {
    const double room = std::max(leastWidth, widestNote) - 2 * padding;
    const QSizeF size =
        QFontMetricsF(diagramFont()).boundingRect(QRectF(0, 0, room, 0), wraps ? Qt::TextWordWrap : 0, text).size();
    const auto fitted = [](double length) { return std::ceil((length + 2 * padding) / gridStep) * gridStep; };
    return {std::max(leastWidth, fitted(size.width())), fitted(size.height() - padding / 2)};
}

/// Enter ends the typing, and so does a click elsewhere.
class NoteEditor : public QPlainTextEdit {
public:
    NoteEditor(CanvasView& canvas, const QRectF& area, const QString& text, std::function<void(const QString&)> accept)
        : QPlainTextEdit(text, &canvas), canvas_(canvas), accept_(std::move(accept)) {
        setObjectName("note");
        setProperty("role", "popup");
        setAttribute(Qt::WA_NoMousePropagation);
        setPlaceholderText(tr("Type a note"));
        const QRect place = canvas.mapFromScene(area).boundingRect();
        resize(place.size().expandedTo({220, 72}).boundedTo(canvas.size()));
        move(std::clamp(place.left(), 0, canvas.width() - width()),
             std::clamp(place.top(), 0, canvas.height() - height()));
        selectAll();
        show();
        setFocus();
        canvas.showHint(tr("Enter ends the note, and Shift+Enter begins a new line"));
    }

protected:
    void keyPressEvent(QKeyEvent* event) override {
        const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
        if (isEnter && event->modifiers().testFlag(Qt::ShiftModifier)) {
            insertPlainText("\n");
        } else if (isEnter || event->key() == Qt::Key_Escape) {
            finish(isEnter);
        } else {
            QPlainTextEdit::keyPressEvent(event);
        }
        event->accept();
    }

    void focusOutEvent(QFocusEvent* event) override {
        QPlainTextEdit::focusOutEvent(event);
        if (event->reason() != Qt::PopupFocusReason && event->reason() != Qt::ActiveWindowFocusReason) {
            finish(true);
        }
    }

private:
    void finish(bool isAccepted) {
        if (const auto accept = std::exchange(accept_, nullptr)) {
            if (hasFocus()) {
                canvas_.setFocus();
            }
            canvas_.showHint({});
            hide();
            deleteLater();
            if (isAccepted) {
                accept(toPlainText().trimmed());
            }
        }
    }

    CanvasView& canvas_;
    std::function<void(const QString&)> accept_;
};

} // namespace

NoteItem::NoteItem(const model::DiagramNote& note, Name supplier, std::size_t index)
    : NodeItem({supplier, Name("note " + std::to_string(index))}, note.range), note_(note), index_(index) {
    setPos(toQt(note.area).center());
    setZValue(-1.6);
}

QRectF NoteItem::body() const {
    return centredBox(toQt(note_.area).size());
}

std::vector<QRectF> NoteItem::obstacles() const {
    return note_.isAnnotated ? std::vector<QRectF>() : std::vector{body()};
}

QPainterPath NoteItem::shape() const {
    QPainterPath outline;
    outline.addRect(body());
    return outline;
}

void NoteItem::draw(QPainter& painter, const Theme& theme) const {
    if (note_.isAnnotated) {
        return;
    }
    painter.save();
    painter.setOpacity(painter.opacity() * (isMovable() ? 1 : 0.8));
    painter.setPen(QPen(theme.tint(theme.ink, 0.2), 1));
    painter.setBrush(theme.panel);
    painter.drawRoundedRect(body(), 3, 3);
    painter.setFont(diagramFont());
    painter.setPen(theme.tint(theme.ink, 0.85));
    painter.drawText(body().adjusted(padding, padding - 1, -padding, 0), Qt::TextWordWrap, toQt(note_.text));
    painter.restore();
}

void writeNote(FlowsheetScene& scene, QPointF at) {
    const QPointF corner = scene.snap(at);
    new NoteEditor(
        *scene.canvas(), QRectF(corner, QSizeF()), {}, [own = QPointer(&scene), corner](const QString& text) {
            if (own && !text.isEmpty()) {
                const model::ClassEntry& owner = *own->subject().entry;
                own->commit({model::edit::AddNote{
                    owner.path(), text.toStdString(), {toModel(corner), extentFor(text, 0, !isModelica(owner))}}});
            }
        });
}

void rewriteNote(FlowsheetScene& scene, const NoteItem& item) {
    const auto accept = [own = QPointer(&scene), index = item.index(), before = item.note()](const QString& text) {
        if (!own || text == toQt(before.text)) {
            return;
        }
        model::Area area = before.area;
        const model::Extent needed = extentFor(text, area.extent.width, true);
        area.extent =
            before.isAnnotated ? area.extent : model::Extent{needed.width, std::max(needed.height, area.extent.height)};
        own->commit({model::edit::SetNote{own->subject().entry->path(), index, text.toStdString(), area}});
    };
    new NoteEditor(*scene.canvas(), toQt(item.note().area), toQt(item.note().text), accept);
}

} // namespace weir::gui
