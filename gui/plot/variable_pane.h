// The variables of a run as a tree of its parts, with their values at the cursor. A tick plots one.
#pragma once

#include <QWidget>

class QLineEdit;
class QTreeWidgetItem;

namespace weir::gui {

class CurveChoice;
class HintedTree;
class RunControl;

class VariablePane : public QWidget {
    Q_OBJECT

public:
    VariablePane(const RunControl& run, CurveChoice& choice);

private:
    void rebuild();
    /// Adds what lies directly within `prefix`. Deeper levels are added when they are opened.
    void addChildren(QTreeWidgetItem& parent, const std::string& prefix);
    QTreeWidgetItem* itemFor(std::size_t column, const QString& text) const;
    void showValues();

    const RunControl& run_;
    CurveChoice& choice_;
    HintedTree* tree_;
    QLineEdit* search_;
};

} // namespace weir::gui
