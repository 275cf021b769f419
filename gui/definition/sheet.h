// A table of fields, one row for each thing of a kind that a class has. Typing in its last row adds another.
#pragma once

#include "core/model/edit.h"

#include <QWidget>

class QGridLayout;
class QLabel;
class QToolButton;

namespace weir::gui {

class ChoiceEdit;

using Edits = std::vector<model::Edit>;

struct Cell {
    QString text;
    /// From what was typed. Throws an `Error` if that cannot be. Without it the cell is locked.
    std::function<Edits(const QString&)> editsFor;
    QStringList choices;
    QString prompt; ///< Shown while it is empty.
};

struct SheetRow {
    std::vector<Cell> cells; ///< Those that it lacks are locked.
    Edits removal;           ///< Empty if it cannot be deleted.
    QString remark;          ///< Shown as its tip.
    bool isInherited = false;
};

struct SheetContents {
    struct Column {
        QString title;
        int stretch = 1;
    };

    QString title;
    std::vector<Column> columns;
    std::vector<SheetRow> rows;
};

class Sheet : public QWidget {
public:
    using Apply = std::function<void(const Edits&)>;

    /// It keeps this title and these columns. `apply` throws an `Error` to refuse.
    Sheet(const SheetContents& contents, Apply apply);

    /// The same editors are kept, so that the Tab key leads on after an edit.
    void display(std::vector<SheetRow> rows);
    /// In the order that the Tab key should take.
    std::vector<QWidget*> editors() const;

private:
    struct Line {
        std::vector<ChoiceEdit*> editors;
        QToolButton* remove = nullptr;
    };

    void addLine();
    void showLine(std::size_t row);
    /// Shows why the typed text cannot be, or with `commits` makes its edits.
    void take(std::size_t row, std::size_t column, bool commits);
    void complain(const QString& message);

    SheetContents contents_;
    Apply apply_;
    QGridLayout* grid_;
    QLabel* complaint_;
    std::vector<QLabel*> titles_;
    std::vector<Line> lines_;
};

} // namespace weir::gui
