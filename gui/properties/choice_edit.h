// A field for any text, with a list of the usual values behind an arrow.
#pragma once

#include <QLineEdit>

namespace weir::gui {

class ChoiceEdit : public QLineEdit {
public:
    /// Choosing one is the same as typing it and pressing Enter. With none there is no arrow.
    void setChoices(const QStringList& choices);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void offer();

    QStringList choices_;
    QAction* arrow_ = nullptr;
};

} // namespace weir::gui
