#include "gui/properties/properties_pane.h"

#include "gui/properties/choice_edit.h"
#include "gui/session/session.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QGridLayout>

namespace weir::gui {
namespace {

enum Column { NameColumn, ValueColumn, UnitColumn, ResetColumn, ColumnCount };

/// It wraps, and never makes the pane wider.
QLabel* paragraph(const char* role, const QString& text) {
    QLabel* label = labelAs(role, text);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    label->setWordWrap(true);
    return label;
}

bool haveSameShape(const Properties& first, const Properties& second) {
    return first.title == second.title && first.subtitle == second.subtitle &&
           first.documentation == second.documentation &&
           std::equal(first.fields.begin(), first.fields.end(), second.fields.begin(), second.fields.end(),
                      [](const Field& one, const Field& other) {
                          return one.label == other.label && one.section == other.section && one.unit == other.unit;
                      });
}

} // namespace

PropertiesPane::PropertiesPane(Session& session) : session_(session) {
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumWidth(200);
    rebuild();
}

void PropertiesPane::display(const std::optional<Subject>& subject, std::optional<Properties> properties) {
    subject_ = subject;
    const Properties before = std::exchange(properties_, properties ? std::move(*properties)
                                                         : subject  ? propertiesOf(*subject, {})
                                                                    : Properties());
    // After an edit the same editors are kept, so that the Tab key leads on to the next.
    if (!haveSameShape(before, properties_)) {
        rebuild();
    }
    for (std::size_t index = 0; index < rows_.size(); ++index) {
        showField(index);
    }
}

void PropertiesPane::rebuild() {
    if (QWidget* old = widget()) {
        clearLayout(*grid_);
        takeWidget();
        old->deleteLater();
    }
    rows_.clear();
    auto* page = withRole(new QWidget, "paper");
    grid_ = new QGridLayout(page);
    grid_->setContentsMargins(12, 10, 8, 12);
    grid_->setHorizontalSpacing(6);
    grid_->setVerticalSpacing(2);
    grid_->setColumnStretch(ValueColumn, 1);
    const auto addAcross = [this](QWidget* widget) { grid_->addWidget(widget, grid_->rowCount(), 0, 1, ColumnCount); };
    if (properties_.title.isEmpty()) {
        addAcross(paragraph("muted",
                            tr("Select a part, or a class of the library, to see its values and its documentation.")));
    } else {
        addAcross(paragraph("title", properties_.title));
    }
    if (!properties_.subtitle.isEmpty()) {
        addAcross(paragraph("muted", QString(properties_.subtitle).replace('.', ".\u200b")));
    }
    for (std::size_t index = 0; index < properties_.fields.size(); ++index) {
        if (index == 0 || properties_.fields[index].section != properties_.fields[index - 1].section) {
            addAcross(paragraph("heading", properties_.fields[index].section));
        }
        addRow(index);
        addAcross(rows_.back().note);
    }
    if (!properties_.documentation.isEmpty()) {
        addAcross(paragraph("heading", tr("Documentation")));
        QLabel* documentation = paragraph("text", properties_.documentation);
        documentation->setTextFormat(Qt::RichText);
        documentation->setTextInteractionFlags(Qt::TextSelectableByMouse);
        addAcross(documentation);
    }
    grid_->setRowStretch(grid_->rowCount(), 1);
    setWidget(page);
}

void PropertiesPane::addRow(std::size_t index) {
    const Field& field = properties_.fields[index];
    const Row& row = rows_.emplace_back(Row{new ChoiceEdit, new QToolButton, paragraph("note", {})});
    row.editor->setObjectName(field.label);
    row.editor->setAccessibleName(field.label);
    row.editor->setMinimumWidth(50);
    row.reset->setObjectName("reset " + field.label);
    row.reset->setIcon(actionIcon("reset"));
    row.reset->setIconSize({14, 14});
    row.reset->setFocusPolicy(Qt::NoFocus);
    row.reset->setToolTip(tr("Reset to the inherited value"));
    QSizePolicy policy = row.reset->sizePolicy();
    policy.setRetainSizeWhenHidden(!field.isLocked);
    row.reset->setSizePolicy(policy);
    QLabel* name = labelAs("text", fontMetrics().elidedText(field.label, Qt::ElideMiddle, 96));
    name->setMinimumWidth(40);
    name->setToolTip(field.label.toHtmlEscaped());
    const int line = grid_->rowCount();
    grid_->addWidget(name, line, NameColumn);
    // A value with choices has no unit, and needs the room.
    const bool hasUnitColumn = !field.unit.isEmpty() || field.choices.empty();
    grid_->addWidget(row.editor, line, ValueColumn, 1, hasUnitColumn ? 1 : 2);
    if (hasUnitColumn) {
        QLabel* unit = labelAs("muted", fontMetrics().elidedText(field.unit, Qt::ElideRight, 44));
        unit->setToolTip(field.unit.toHtmlEscaped());
        grid_->addWidget(unit, line, UnitColumn);
    }
    grid_->addWidget(row.reset, line, ResetColumn);
    connect(row.editor, &QLineEdit::textEdited, this,
            [this, index](const QString& text) { validate(index, text.trimmed()); });
    connect(row.editor, &QLineEdit::editingFinished, this, [this, index] {
        if (const QString text = rows_[index].editor->text().trimmed(); text != properties_.fields[index].text) {
            commit(index, text);
        }
    });
    connect(row.reset, &QToolButton::clicked, this, [this, index] { commit(index, {}); });
}

void PropertiesPane::showField(std::size_t index) {
    const Field& field = properties_.fields[index];
    const Row& row = rows_[index];
    if (row.editor->text() != field.text) {
        row.editor->setText(field.text);
        row.editor->setCursorPosition(0);
    }
    row.editor->setModified(false);
    row.editor->setToolTip(field.text.toHtmlEscaped());
    row.editor->setReadOnly(field.isLocked);
    row.editor->setChoices(field.isLocked ? QStringList() : field.choices);
    setStyleFlag(*row.editor, "inherited", !field.giver.isEmpty());
    row.reset->setVisible(field.isOwn && !field.isLocked);
    validate(index, std::nullopt);
}

std::optional<model::Edit> PropertiesPane::validate(std::size_t index, const std::optional<QString>& text) {
    const Field& field = properties_.fields[index];
    QString note = field.giver.isEmpty()
                       ? field.doc
                       : (field.doc.isEmpty() ? tr("From %1") : field.doc + tr(" · from %1")).arg(field.giver);
    std::optional<model::Edit> edit;
    try {
        edit = text ? std::optional(field.editFor(*text)) : std::nullopt;
    } catch (const Error& error) {
        note = sentence(error.what());
    }
    rows_[index].note->setText(note);
    rows_[index].note->setVisible(!note.isEmpty());
    setStyleFlag(*rows_[index].note, "wrong", text && !edit);
    setStyleFlag(*rows_[index].editor, "wrong", text && !edit);
    return edit;
}

void PropertiesPane::commit(std::size_t index, const QString& text) {
    const std::optional<model::Edit> edit = validate(index, text);
    const Subject subject = *subject_;
    if (edit && !session_.apply(*subject.entry, *edit)) {
        showField(index);
    }
}

} // namespace weir::gui
