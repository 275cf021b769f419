#include "gui/definition/sheet.h"

#include "gui/properties/choice_edit.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QGridLayout>

namespace weir::gui {

Sheet::Sheet(const SheetContents& contents, Apply apply)
    : contents_{contents.title, contents.columns, {}}, apply_(std::move(apply)), grid_(new QGridLayout),
      complaint_(labelAs("note")) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(2);
    column->addWidget(labelAs("heading", contents.title));
    column->addLayout(grid_);
    column->addWidget(complaint_);
    grid_->setHorizontalSpacing(4);
    grid_->setVerticalSpacing(3);
    for (const auto& [title, stretch] : contents.columns) {
        grid_->setColumnStretch(static_cast<int>(titles_.size()), stretch);
        QLabel* label = labelAs("caption", title);
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        grid_->addWidget(label, 0, static_cast<int>(titles_.size()));
        titles_.push_back(label);
    }
    complaint_->setObjectName("complaint");
    complaint_->setWordWrap(true);
    complaint_->setProperty("wrong", true);
    complaint_->hide();
}

void Sheet::display(std::vector<SheetRow> rows) {
    contents_.rows = std::move(rows);
    while (lines_.size() < contents_.rows.size()) {
        addLine();
    }
    for (std::size_t row = 0; row < lines_.size(); ++row) {
        showLine(row);
    }
    const bool hasEntries =
        std::ranges::any_of(contents_.rows, [](const SheetRow& row) { return row.cells.size() > 1; });
    for (QLabel* title : titles_) {
        title->setVisible(hasEntries);
    }
    complain({});
}

std::vector<QWidget*> Sheet::editors() const {
    std::vector<QWidget*> all;
    for (const Line& line : lines_) {
        all.insert(all.end(), line.editors.begin(), line.editors.end());
    }
    return all;
}

void Sheet::addLine() {
    const std::size_t row = lines_.size();
    Line& line = lines_.emplace_back(Line{{}, new QToolButton});
    for (std::size_t column = 0; column < contents_.columns.size(); ++column) {
        ChoiceEdit* editor = line.editors.emplace_back(new ChoiceEdit);
        editor->setObjectName(
            QString("%1 %2 %3").arg(contents_.title).arg(row + 1).arg(contents_.columns[column].title).trimmed());
        editor->setAccessibleName(editor->objectName());
        editor->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        editor->setMinimumWidth(36);
        grid_->addWidget(editor, static_cast<int>(row) + 1, static_cast<int>(column));
        connect(editor, &QLineEdit::textEdited, this, [this, row, column] { take(row, column, false); });
        connect(editor, &QLineEdit::editingFinished, this, [this, row, column] { take(row, column, true); });
        connect(editor, &QLineEdit::returnPressed, this, [this, row, column] {
            // Enter goes down a row, so that a list can be typed in one go. The edit comes first.
            take(row, column, true);
            if (complaint_->isHidden() && row + 1 < contents_.rows.size()) {
                lines_[row + 1].editors.front()->setFocus();
            }
        });
    }
    line.remove->setObjectName(QString("delete %1 %2").arg(contents_.title).arg(row + 1));
    line.remove->setIcon(actionIcon("close"));
    line.remove->setIconSize({14, 14});
    line.remove->setFocusPolicy(Qt::NoFocus);
    line.remove->setToolTip(tr("Delete"));
    grid_->addWidget(line.remove, static_cast<int>(row) + 1, static_cast<int>(contents_.columns.size()));
    grid_->setColumnMinimumWidth(static_cast<int>(contents_.columns.size()), 26);
    connect(line.remove, &QToolButton::clicked, this, [this, row] {
        try {
            apply_(Edits(contents_.rows[row].removal));
        } catch (const Error& error) {
            complain(sentence(error.what()));
        }
    });
}

void Sheet::showLine(std::size_t row) {
    const SheetRow none;
    const SheetRow& shown = row < contents_.rows.size() ? contents_.rows[row] : none;
    for (std::size_t column = 0; column < lines_[row].editors.size(); ++column) {
        ChoiceEdit& editor = *lines_[row].editors[column];
        const Cell cell = column < shown.cells.size() ? shown.cells[column] : Cell();
        if (editor.text() != cell.text) {
            editor.setText(cell.text);
            editor.setCursorPosition(0);
        }
        editor.setModified(false);
        editor.setReadOnly(!cell.editsFor);
        editor.setFocusPolicy(cell.editsFor ? Qt::StrongFocus : Qt::ClickFocus);
        editor.setChoices(cell.editsFor ? cell.choices : QStringList());
        editor.setPlaceholderText(cell.prompt);
        editor.setToolTip(shown.remark.toHtmlEscaped());
        editor.setVisible(column < shown.cells.size());
        setStyleFlag(editor, "inherited", shown.isInherited);
        setStyleFlag(editor, "wrong", false);
    }
    lines_[row].remove->setVisible(!shown.removal.empty());
}

void Sheet::take(std::size_t row, std::size_t column, bool commits) {
    ChoiceEdit& editor = *lines_[row].editors[column];
    if (row >= contents_.rows.size() || column >= contents_.rows[row].cells.size() || !editor.isModified()) {
        return;
    }
    const Cell cell = contents_.rows[row].cells[column];
    const QString text = editor.text().trimmed();
    try {
        const Edits edits = cell.editsFor && text != cell.text ? cell.editsFor(text) : Edits();
        complain({});
        setStyleFlag(editor, "wrong", false);
        if (commits && !edits.empty()) {
            editor.setModified(false);
            apply_(edits);
        }
    } catch (const Error& error) {
        editor.setModified(true);
        complain(sentence(error.what()));
        setStyleFlag(editor, "wrong", true);
    }
}

void Sheet::complain(const QString& message) {
    complaint_->setText(message);
    complaint_->setVisible(!message.isEmpty());
}

} // namespace weir::gui
