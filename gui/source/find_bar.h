// Finds and replaces in a text, from a small panel at the top right of its editor.
#pragma once

#include <QFrame>

#include <vector>

class QLabel;
class QLineEdit;
class QToolButton;

namespace weir::gui {

class CodeEditor;

class FindBar : public QFrame {
    Q_OBJECT

public:
    explicit FindBar(CodeEditor& editor);

    /// Begins with the selected text, if that is on one line.
    void open();

signals:
    /// Asks for these matches to be replaced, as one step of the history.
    void replacing(const std::vector<std::pair<std::uint32_t, std::uint32_t>>& matches, const QString& text);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    enum class Way { Here, Next, Previous };

    QToolButton* addButton(const QString& name, const QString& text, const QString& tip);
    /// Marks every match, and tells how many there are.
    void search();
    void goTo(Way way);
    void replace(bool isAll);
    void close();

    CodeEditor& editor_;
    QLineEdit* wanted_;
    QLineEdit* replacement_;
    QLabel* count_;
    QToolButton* matchesCase_;
    QToolButton* wholeWords_;
    QList<QWidget*> forReplacing_;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> matches_;
};

} // namespace weir::gui
