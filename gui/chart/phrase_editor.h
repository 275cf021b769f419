// A small editor that lies on the canvas, for a condition, a step's actions or a name. It completes names, and checks
// the text at each key.
#pragma once

#include "core/base/name.h"

#include <QFrame>

#include <functional>

class QLabel;
class QListWidget;
class QPlainTextEdit;

namespace weir::gui {

struct Phrase {
    QString text;
    QString prompt;
    bool hasLines = false;
    /// Throws an `Error` if the text cannot be accepted.
    std::function<void(const QString&)> parse;
    /// Throws an `Error` for a fault that may yet be mended elsewhere, such as a name that is not declared. May be
    /// null.
    std::function<void(const QString&)> check;
    /// What may follow these names and a dot. May be null.
    std::function<std::vector<std::string>(const NamePath&)> names;
    /// Gets a text that was changed, and returns whether it was taken.
    std::function<bool(const QString&)> accept;
    /// What comes after Enter, with the text as it then is. May be null.
    std::function<void(const QString&)> next;
};

/// Deletes itself when it is done. Enter accepts the text, as does a click elsewhere, and Esc abandons it.
class PhraseEditor : public QFrame {
    Q_OBJECT

public:
    explicit PhraseEditor(Phrase phrase);

    void showAt(QWidget& canvas, QPoint corner);
    /// False if the text cannot be accepted, and then the editor stays.
    bool finish(bool goesOn);
    void abandon();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* /*event*/) override {}

private:
    QString text() const;
    bool handleKey(const QKeyEvent& key);
    /// Returns whether the text can be accepted.
    bool review();
    void offerNames();
    void complete();
    void fit();

    Phrase phrase_;
    QPlainTextEdit* field_;
    QListWidget* names_;
    QLabel* note_;
    QPoint corner_;
    qsizetype typedOfName_ = 0; ///< The letters before the cursor that a completion replaces.
    bool hasChosenName_ = false;
    bool isDone_ = false;
};

} // namespace weir::gui
