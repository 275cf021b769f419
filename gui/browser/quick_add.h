// Type a name on the canvas to add a part: a small search that opens where the part will go.
#pragma once

#include "gui/browser/class_catalogue.h"

#include <QFrame>

class QLineEdit;

namespace weir::gui {

class HintedTree;
class SymbolCache;

/// Deletes itself when a class is chosen, on Escape, and when it loses the keyboard.
class QuickAdd : public QFrame {
    Q_OBJECT

public:
    QuickAdd(const Session& session, SymbolCache& symbols, ClassCatalogue& catalogue, QWidget& canvas);

    /// What is offered until something is typed.
    void suggest(std::vector<ClassCatalogue::Entry> entries) { suggested_ = std::move(entries); }
    void open(QPoint at, const QString& text);

signals:
    void chosen(const weir::gui::Location& type);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void showMatches();
    void finish(bool isAccepted);

    const Session& session_;
    SymbolCache& symbols_;
    ClassCatalogue& catalogue_;
    HintedTree* list_;
    QLineEdit* search_;
    std::vector<ClassCatalogue::Entry> matches_;
    std::vector<ClassCatalogue::Entry> suggested_;
};

} // namespace weir::gui
